//! A check that keeps what each conversion cost, as a [`Profile`].
//!
//! ```
//! use lamgraph_checker::{Options, profile::Profiler};
//!
//! let mut profiler = Profiler::new(Options::default());
//! profiler.check_text("a.ced", "module a. same : {(λ f. f) (λ x. x) ≃ λ x. x} = β.");
//! let profile = profiler.finish();
//! assert_eq!(profile.definitions()[0].name, "same");
//! assert_eq!(profile.total().beta, 1);
//! ```

use std::path::Path;
use std::time::{Duration, Instant};

use lamgraph_reducer::{Definition, Graph, Term};
use lamgraph_traces::Profile;
use lamgraph_traces::profile::{self, Body, CheckedDefinition, Entries, SourceFile};
use rustc_hash::FxHashMap;

use crate::core::{Call, TimedDefinition, Unsaved};
use crate::{Checker, FileId, Options, Report, Sources, Span};

/// A [`Checker`] whose work is recorded. Files that fail or run out of a limit are recorded too.
pub struct Profiler {
    checker: Checker,
    time: Duration,
}

impl Profiler {
    /// A profiler that has read nothing.
    pub fn new(options: Options) -> Self {
        let mut checker = Checker::new(options);
        checker.session.start_recording();
        Self {
            checker,
            time: Duration::ZERO,
        }
    }

    /// Has the texts that an editor holds stand in for the files that are imported.
    pub fn read_unsaved(&mut self, unsaved: Unsaved) {
        self.checker.session.unsaved = unsaved;
    }

    /// As [`Checker::check_file`].
    pub fn check_file(&mut self, path: impl AsRef<Path>) -> Report {
        self.timed(|checker| checker.check_file(path))
    }

    /// As [`Checker::check_text`].
    pub fn check_text(&mut self, path: impl AsRef<Path>, text: &str) -> Report {
        self.timed(|checker| checker.check_text(path, text))
    }

    /// The files read so far, which the spans of errors refer to.
    pub fn sources(&self) -> &Sources {
        self.checker.sources()
    }

    /// The profile of every file checked, imports included.
    pub fn finish(self) -> Profile {
        let mut session = self.checker.session;
        let recording = session.take_recording().expect("recording is on");
        let mut rows = Rows {
            // Opaque definitions stay as the conversions saw them.
            graph: session.graph,
            sources: session.sources,
            entries: Entries::default(),
            first_nodes: Vec::new(),
            files: FxHashMap::default(),
            bodies: FxHashMap::default(),
        };
        let definitions = recording.definitions.into_iter();
        rows.entries.definitions = definitions.map(|it| rows.definition(it)).collect();
        let calls = recording.calls.iter();
        rows.entries.conversions = calls.map(|it| rows.conversion(it)).collect();
        Profile::new(rows.graph, rows.entries, self.time).expect("the record is consistent")
    }

    fn timed(&mut self, check: impl FnOnce(&mut Checker) -> Report) -> Report {
        let began = Instant::now();
        let report = check(&mut self.checker);
        self.time += began.elapsed();
        report
    }
}

/// The rows of a profile, with the indices given so far.
struct Rows {
    graph: Graph,
    sources: Sources,
    entries: Entries,
    /// How many nodes the graph held when each definition began.
    first_nodes: Vec<usize>,
    files: FxHashMap<FileId, usize>,
    bodies: FxHashMap<Definition, usize>,
}

impl Rows {
    fn definition(&mut self, timed: TimedDefinition) -> CheckedDefinition {
        self.first_nodes.push(timed.first_node);
        CheckedDefinition::new(printable(timed.name), self.span(timed.span), timed.time)
    }

    fn body(&mut self, definition: Definition) -> usize {
        *self.bodies.entry(definition).or_insert_with(|| {
            // Names repeat from file to file, but the age of a node tells which check made it.
            let reference = self.graph.reference(definition).index();
            let owner = self.first_nodes.partition_point(|&first| first < reference);
            let name = printable(self.graph.definition_name(definition).to_owned());
            self.entries
                .bodies
                .push(Body::new(name, owner.checked_sub(1)));
            self.entries.bodies.len() - 1
        })
    }

    fn span(&mut self, span: Span) -> profile::Span {
        let file = self.files.entry(span.file).or_insert_with(|| {
            let source = self.sources.file(span.file);
            let files = &mut self.entries.files;
            files.push(SourceFile::new(
                &source.path().to_string_lossy(),
                source.text(),
            ));
            files.len() - 1
        });
        profile::Span::new(*file, span.range())
    }

    fn conversion(&mut self, call: &Call) -> profile::Conversion {
        let (span, sides) = (self.span(call.span), closed(&mut self.graph, call.sides));
        let mut conversion = profile::Conversion::new(call.work, span, sides);
        conversion.definition = call.definition;
        conversion.verdict = call.verdict;
        conversion.cost = call.cost;
        for &(definition, beta) in &call.beta_by_definition {
            let share = definition.map(|it| (self.body(it), beta));
            conversion.beta_by_body.extend(share);
        }
        conversion
    }
}

/// A head is also reduced under binders, and a profile holds whole terms.
fn closed(graph: &mut Graph, mut sides: [Term; 2]) -> [Term; 2] {
    while sides.iter().any(|&side| !graph.is_closed(side)) {
        let hint = graph.symbol("x");
        sides = sides.map(|side| graph.lam(hint, side));
    }
    sides
}

fn printable(name: String) -> String {
    match name.contains(char::is_control) {
        true => name.replace(char::is_control, "\u{fffd}"),
        false => name,
    }
}
