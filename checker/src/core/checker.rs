//! The public face of a check: files in, reports out.

use std::path::{Path, PathBuf};

use lamgraph_reducer::print::with_units;
use lamgraph_reducer::text::MAX_SOURCE_BYTES;
use lamgraph_reducer::{Graph, Term};

use super::limits::STACK_BYTES;
use super::{Diagnostic, FileId, Options, Recording, Session, Sources, Status, files};
use crate::{cdle::Cdle, system_s::SystemS, trellys::Trellys, tvec::Tvec};

/// The extensions of the files that can be checked.
pub const EXTENSIONS: [&str; 4] = ["ced", "self", "tvec", "trellys"];

/// The result for one file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The path asked for.
    pub path: PathBuf,
    /// The errors of its imports, then its own.
    pub errors: Vec<Diagnostic>,
    /// Its erased definitions by name, as terms of [`Checker::graph`]. A later one shadows an
    /// earlier one of the same name.
    pub definitions: Vec<(String, Term)>,
    /// Lines to print, where the [`Options`] ask for any.
    pub output: Vec<String>,
    /// Whether its definitions must run by value. A lazy engine gives them another meaning.
    pub is_call_by_value: bool,
}

impl Report {
    /// The verdict.
    pub fn status(&self) -> Status {
        let each = self.errors.iter().map(|error| error.fault.into());
        each.max().unwrap_or(Status::Accepted)
    }
}

/// Checks files of any of the four calculi in one graph. A file that several import is checked once.
pub struct Checker {
    session: Session,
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
        EXTENSIONS.contains(&files::extension(path))
    }

    /// Checks the file at `path` in the calculus that its extension names.
    pub fn check_file(&mut self, path: impl AsRef<Path>) -> Report {
        let path = path.as_ref();
        self.session.prepare_for_root(path);
        match self.session.open(path) {
            Ok(file) => self.check(path, file),
            Err(error) => {
                let file = self.session.sources.add(path.to_owned(), "");
                unusable(
                    path,
                    file,
                    format!("cannot read {}: {error}", path.display()),
                )
            }
        }
    }

    /// Checks `text` as if it were the file at `path`.
    pub fn check_text(&mut self, path: impl AsRef<Path>, text: &str) -> Report {
        let path = path.as_ref();
        if text.len() > MAX_SOURCE_BYTES {
            let file = self.session.sources.add(path.to_owned(), "");
            return unusable(
                path,
                file,
                format!("the text is larger than {}", with_units(MAX_SOURCE_BYTES)),
            );
        }
        self.session.prepare_for_root(path);
        let file = self.session.sources.add(path.to_owned(), text);
        self.check(path, file)
    }

    /// The files read so far, which spans refer to.
    pub fn sources(&self) -> &Sources {
        &self.session.sources
    }

    /// The graph that holds every type and erased term.
    pub fn graph(&self) -> &Graph {
        &self.session.graph
    }

    /// A type or a term of [`Checker::graph`] as the calculus of `file` writes it, cut short if long.
    pub fn show(&self, file: FileId, term: Term) -> String {
        match files::extension(self.sources().file(file).path()) {
            "ced" => self.cdle.show(self.graph(), term),
            _ => self.session.show(term),
        }
    }

    /// The graph, to go on working in. Definitions that were `opaque` now unfold.
    pub fn into_graph(mut self) -> Graph {
        for definition in self.session.hidden {
            self.session.graph.set_opaque(definition, false);
        }
        self.session.graph
    }

    /// What a profile is made from. Opaque definitions stay as the conversions saw them.
    pub(crate) fn into_recorded(self) -> (Graph, Sources, Option<Recording>) {
        let session = self.session;
        (session.graph, session.sources, session.recording)
    }

    /// The costs so far, if [`Options::record`] is on.
    #[doc(hidden)]
    pub fn recording(&self) -> Option<&Recording> {
        self.session.recording.as_ref()
    }

    fn check(&mut self, path: &Path, file: FileId) -> Report {
        if !Self::knows(path) {
            let message = format!(
                "{} is not a .ced, .self, .tvec or .trellys file",
                path.display()
            );
            return unusable(path, file, message);
        }
        let started = std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            let thread = thread.spawn_scoped(scope, || self.dispatch(path, file))?;
            if let Err(panic) = thread.join() {
                std::panic::resume_unwind(panic);
            }
            std::io::Result::Ok(())
        });
        if let Err(error) = started {
            return unusable(path, file, format!("cannot start the checker: {error}"));
        }
        let modules = &self.session.modules;
        let reached = modules.reached_from(file).into_iter();
        Report {
            path: path.to_owned(),
            errors: reached
                .flat_map(|file| modules.entry(file).diagnostics.iter().cloned())
                .collect(),
            definitions: modules.entry(file).definitions.clone(),
            output: modules.entry(file).output.clone(),
            is_call_by_value: modules.entry(file).is_call_by_value,
        }
    }

    fn dispatch(&mut self, path: &Path, file: FileId) {
        let session = &mut self.session;
        session.mark_stack();
        match files::extension(path) {
            "ced" => drop(session.load(&mut self.cdle, file)),
            "self" => drop(session.load(&mut self.system_s, file)),
            "tvec" => drop(session.load(&mut self.tvec, file)),
            _ => drop(session.load(&mut self.trellys, file)),
        }
    }
}

fn unusable(path: &Path, file: FileId, message: String) -> Report {
    Report {
        path: path.to_owned(),
        errors: vec![Diagnostic::input(file.start(), message)],
        definitions: Vec::new(),
        output: Vec::new(),
        is_call_by_value: false,
    }
}
