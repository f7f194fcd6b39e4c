//! A check that keeps what each conversion cost, as a [`Profile`]; and the same for a program.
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

mod program;
mod rows;

use std::path::Path;
use std::time::{Duration, Instant};

use lamgraph_reducer::calls::Detail;
use lamgraph_reducer::{Graph, Term};
use lamgraph_traces::Profile;
use lamgraph_traces::profile::{
    self, CheckedDefinition, Conversion, Entries, Failure, Outcome, SourceFile, Verdict, Work,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Call, RecordedError, Route, Unsaved};
use crate::{Checker, Diagnostic, FileId, Options, Report, Sources, Span, Status};
pub use program::profile_program;

/// A [`Checker`] whose work is recorded. Files that fail or run out of a limit are recorded too.
pub struct Profiler {
    checker: Checker,
    time: Duration,
    status: Status,
    /// Those of every report. One about a file that could not be read is in no recording.
    errors: Vec<Diagnostic>,
}

impl Profiler {
    /// A profiler that has read nothing.
    pub fn new(options: Options) -> Self {
        Self::with_detail(options, Detail::Code)
    }

    /// As [`Profiler::new`], and each conversion gets its [call tree](Conversion::calls).
    pub fn with_calls(options: Options) -> Self {
        Self::with_detail(options, Detail::Calls)
    }

    fn with_detail(options: Options, detail: Detail) -> Self {
        let mut checker = Checker::new(options);
        // A call tree also counts the calls that take no step.
        (checker.session).start_recording(detail, u64::from(detail != Detail::Calls));
        Self {
            checker,
            time: Duration::ZERO,
            status: Status::Accepted,
            errors: Vec::new(),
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
        let mut recording = session.take_recording().expect("recording is on");
        let is_cancelled = session.options.monitor.is_some_and(|it| it.is_cancelled());
        let mut writer = Writer {
            // Opaque definitions stay as the conversions saw them.
            graph: session.graph,
            sources: session.sources,
            entries: Entries::default(),
            files: FxHashMap::default(),
        };
        writer.entries.outcome = Some(match self.status {
            Status::Accepted if is_cancelled => Outcome::Undecided,
            status => outcome(status),
        });
        for timed in &recording.definitions {
            let name = timed.name.replace(char::is_control, "\u{fffd}");
            let mut row = CheckedDefinition::new(name, writer.span(timed.span), timed.time);
            row.rules = timed.rules;
            writer.entries.definitions.push(row);
        }
        (recording.calls.iter()).for_each(|call| writer.add_conversion(call));

        let mut seen: FxHashSet<_> = recording
            .errors
            .iter()
            .map(|it| it.diagnostic.span)
            .collect();
        let unrecorded = self.errors.into_iter().filter(|it| seen.insert(it.span));
        recording
            .errors
            .extend(unrecorded.map(|diagnostic| RecordedError {
                diagnostic,
                definition: None,
                call: None,
            }));
        recording
            .errors
            .iter()
            .for_each(|it| writer.add_failure(it));

        let Writer {
            graph, mut entries, ..
        } = writer;
        // Names repeat from file to file, but the age of a node tells which check made it.
        let origin = |name: Term| {
            let later = (recording.definitions).partition_point(|it| it.first_node < name.index());
            later.checked_sub(1)
        };
        entries.origins = rows::origins(&graph, &entries.conversions, origin);
        let accounts = recording.calls.iter().map(|call| &call.account);
        rows::charge(&graph, &mut entries, accounts, recording.detail);
        let time = self.time.saturating_sub(recording.overhead);
        Profile::new(graph, entries, time).expect("the record is consistent")
    }

    fn timed(&mut self, check: impl FnOnce(&mut Checker) -> Report) -> Report {
        let began = Instant::now();
        let report = check(&mut self.checker);
        self.time += began.elapsed();
        self.status = self.status.max(report.status());
        self.errors.extend_from_slice(&report.errors);
        report
    }
}

/// Turns a recording into the rows of a profile.
struct Writer {
    graph: Graph,
    sources: Sources,
    entries: Entries,
    files: FxHashMap<FileId, usize>,
}

impl Writer {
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

    fn add_conversion(&mut self, call: &Call) {
        let (span, sides) = (self.span(call.span), closed(&mut self.graph, call.sides));
        let mut conversion = Conversion::new(call.work, span, sides);
        conversion.definition = call.definition;
        conversion.verdict = call.verdict;
        conversion.cost = call.cost;
        // One that went wrong was a trial too, unless an error turns out to report it.
        conversion.is_trial = call.is_trial || call.verdict != Verdict::Equal;
        match call.route {
            Route::Shared => conversion.is_by_need = call.work == Work::Head,
            Route::Substitution => {}
            Route::Join(steps) => conversion.left_steps = Some(steps),
        }
        self.entries.conversions.push(conversion);
    }

    fn add_failure(&mut self, error: &RecordedError) {
        let Diagnostic { fault, span, .. } = error.diagnostic;
        let span = self.span(span);
        let mut failure = Failure::new(outcome(fault.into()), span, &error.diagnostic.message);
        (failure.definition, failure.conversion) = (error.definition, error.call);
        if let Some(call) = error.call {
            self.entries.conversions[call].is_trial = false;
        }
        self.entries.failures.push(failure);
    }
}

fn outcome(status: Status) -> Outcome {
    match status {
        Status::Accepted => Outcome::Accepted,
        Status::Undecided => Outcome::Undecided,
        Status::Refused => Outcome::Refused,
        Status::Unusable => Outcome::Unusable,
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
