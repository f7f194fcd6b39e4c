//! What each definition and each call of the reducer cost, kept for a profile.

use std::time::{Duration, Instant};

use lamgraph_reducer::{Counts, Definition, Term};
use lamgraph_traces::profile::{Cost, Verdict, Work};

use super::{Session, Span};

/// One call of the reducer.
pub(crate) struct Call {
    pub(crate) work: Work,
    pub(crate) span: Span,
    /// After a reduction of one term, the right side is the result.
    pub(crate) sides: [Term; 2],
    /// The definition being checked, as an index into [`Recording::definitions`].
    pub(crate) definition: Option<usize>,
    pub(crate) verdict: Verdict,
    /// Until it is recorded, only the steps taken outside the shared engine.
    pub(crate) cost: Cost,
    pub(crate) beta_by_definition: Vec<(Option<Definition>, u64)>,
    start: Option<Start>,
}

/// The counters at the start of a call that is being recorded.
struct Start {
    time: Instant,
    counts: Counts,
    nodes: usize,
}

/// The check of one top-level definition.
pub(crate) struct TimedDefinition {
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) time: Duration,
    /// How many nodes the graph held when it began.
    pub(crate) first_node: usize,
}

/// Every definition and call of a check, in order, those of imported files too.
#[derive(Default)]
pub(crate) struct Recording {
    pub(crate) definitions: Vec<TimedDefinition>,
    pub(crate) calls: Vec<Call>,
    /// When the last definition began, while it is being checked.
    began: Option<Instant>,
}

impl Session {
    pub(crate) fn start_recording(&mut self) {
        self.engine.set_profiling(true);
        self.inliner.set_profiling(true);
        self.recording = Some(Recording::default());
    }

    /// Stops recording, for good or until [`Session::resume_recording`].
    pub(crate) fn take_recording(&mut self) -> Option<Recording> {
        self.recording.take()
    }

    pub(crate) fn resume_recording(&mut self, recording: Option<Recording>) {
        self.engine.take_beta_by_definition();
        self.recording = recording;
    }

    /// Starts a top-level definition: it gets fresh fuel, and the calls that follow are its.
    pub(crate) fn begin_definition(&mut self, name: &str, span: Span) {
        self.end_definition();
        self.refuel();
        if let Some(recording) = &mut self.recording {
            recording.began = Some(Instant::now());
            recording.definitions.push(TimedDefinition {
                name: name.to_owned(),
                span,
                time: Duration::ZERO,
                first_node: self.graph.node_count(),
            });
        }
    }

    /// Ends the current definition, if any. So do the next one, an import and the end of the file.
    pub(crate) fn end_definition(&mut self) {
        if let Some(recording) = &mut self.recording
            && let Some(began) = recording.began.take()
            && let Some(last) = recording.definitions.last_mut()
        {
            last.time = began.elapsed();
        }
    }

    pub(super) fn begin_call(&self, work: Work, span: Span, sides: [Term; 2]) -> Call {
        Call {
            work,
            span,
            sides,
            definition: None,
            verdict: Verdict::Undecided,
            cost: Cost::default(),
            beta_by_definition: Vec::new(),
            start: self.recording.is_some().then(|| Start {
                time: Instant::now(),
                counts: self.engine.counts(),
                nodes: self.graph.node_count(),
            }),
        }
    }

    /// `are_equal` is `None` if a limit ran out.
    pub(super) fn record(&mut self, mut call: Call, are_equal: Option<bool>) {
        let (Some(start), Some(recording)) = (call.start.take(), &mut self.recording) else {
            return;
        };
        call.definition = recording.began.map(|_| recording.definitions.len() - 1);
        call.verdict = match are_equal {
            Some(true) => Verdict::Equal,
            Some(false) => Verdict::Different,
            None => Verdict::Undecided,
        };
        let (counts, cost) = (self.engine.counts(), &mut call.cost);
        cost.conversions = 1;
        cost.time = start.time.elapsed();
        cost.beta += counts.beta - start.counts.beta;
        cost.unfoldings += counts.unfoldings - start.counts.unfoldings;
        cost.reused = counts.reused - start.counts.reused;
        cost.nodes = (self.graph.node_count() - start.nodes) as u64;
        let in_engine = self.engine.take_beta_by_definition();
        call.beta_by_definition.extend(in_engine);
        recording.calls.push(call);
    }
}
