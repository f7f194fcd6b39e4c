//! The public face of a check: files in, reports out.

use std::path::Path;

use lamgraph_reducer::print::with_units;
use lamgraph_reducer::text::MAX_SOURCE_BYTES;
use lamgraph_reducer::{Graph, Term};

use crate::core::{EXTENSIONS, FileId, Options, Report, Session, Sources, extension};
use crate::{cdle::Cdle, system_s::SystemS, trellys::Trellys, tvec::Tvec};

/// Checks files of the four calculi in one graph. A file that several import is checked once.
pub struct Checker {
    pub(crate) session: Session,
    cdle: Cdle,
    system_s: SystemS,
    tvec: Tvec,
    trellys: Trellys,
}

impl Checker {
    /// A checker that has read nothing. Its clock starts now.
    pub fn new(options: Options) -> Self {
        Self::in_graph(options, Graph::new())
    }

    /// As [`Checker::new`], adding to a graph that holds other terms already.
    pub fn in_graph(options: Options, graph: Graph) -> Self {
        Self {
            session: Session::new(options, graph),
            cdle: Cdle::default(),
            system_s: SystemS::default(),
            tvec: Tvec::default(),
            trellys: Trellys::default(),
        }
    }

    /// Whether `path` has one of the [`EXTENSIONS`].
    pub fn knows(path: &Path) -> bool {
        EXTENSIONS.contains(&extension(path))
    }

    /// Checks the file at `path` in the calculus that its extension names.
    pub fn check_file(&mut self, path: impl AsRef<Path>) -> Report {
        let path = path.as_ref();
        self.session.prepare_for_root(path);
        match self.session.open(path) {
            Ok(file) => self.check(path, file),
            Err(error) => {
                let message = format!("cannot read {}: {error}", path.display());
                self.session.unusable(path, message)
            }
        }
    }

    /// Checks `text` as if it were the file at `path`.
    pub fn check_text(&mut self, path: impl AsRef<Path>, text: &str) -> Report {
        let path = path.as_ref();
        if text.len() > MAX_SOURCE_BYTES {
            let message = format!("the text is larger than {}", with_units(MAX_SOURCE_BYTES));
            return self.session.unusable(path, message);
        }
        self.session.prepare_for_root(path);
        let file = self.session.sources.add(path.to_owned(), text);
        self.check(path, file)
    }

    /// The erased definitions in scope at the end of a file that this checker has reported on, by
    /// name, as terms of [`Checker::graph`].
    pub fn definitions(&mut self, report: &Report) -> Vec<(String, Term)> {
        self.session.definitions(report)
    }

    /// The files read so far, which spans refer to.
    pub fn sources(&self) -> &Sources {
        &self.session.sources
    }

    /// The graph that holds every type and erased term.
    pub fn graph(&self) -> &Graph {
        &self.session.graph
    }

    /// The graph, to go on working in. Definitions that were `opaque` now unfold.
    pub fn into_graph(self) -> Graph {
        self.session.into_graph()
    }

    fn check(&mut self, path: &Path, file: FileId) -> Report {
        if !Self::knows(path) {
            let name = path.display();
            let message = format!("{name} is not a .ced, .self, .tvec or .trellys file");
            return self.session.unusable(path, message);
        }
        let started = self.session.on_deep_stack(|session| match extension(path) {
            "ced" => drop(session.load(&mut self.cdle, file)),
            "self" => drop(session.load(&mut self.system_s, file)),
            "tvec" => drop(session.load(&mut self.tvec, file)),
            _ => drop(session.load(&mut self.trellys, file)),
        });
        match started {
            Ok(()) => self.session.report_on(path, file),
            Err(error) => {
                let message = format!(
                    "the system has no memory for the checker's stack: {error}; \
                     raise its limit (ulimit -v)"
                );
                self.session.out_of_room(path, message)
            }
        }
    }
}
