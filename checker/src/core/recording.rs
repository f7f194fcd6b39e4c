//! What each definition and each call of the reducer cost, kept for a profile.

use std::time::{Duration, Instant};

use lamgraph_reducer::calls::{Account, Detail, account_by_name, account_by_value};
use lamgraph_reducer::{Budget, Counts, Limits, Term};
use lamgraph_traces::profile::{Cost, Verdict, Work};

use super::{Diagnostic, Fault, Session, Span};

/// Once the time is up or the check is cancelled, taking steps again gets only this long.
const TIME_AFTER_A_STOP: Duration = Duration::from_secs(2);

/// One call of the reducer.
pub(crate) struct Call {
    pub(crate) work: Work,
    pub(crate) span: Span,
    /// After a reduction of one term, the right side is the result.
    pub(crate) sides: [Term; 2],
    /// The definition being checked, as an index into [`Recording::definitions`].
    pub(crate) definition: Option<usize>,
    pub(crate) verdict: Verdict,
    pub(crate) is_trial: bool,
    pub(crate) route: Route,
    /// Until it is recorded, only the steps taken outside the shared engine.
    pub(crate) cost: Cost,
    pub(crate) account: Account,
    start: Option<Start>,
}

/// How the steps of a call were taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    /// By the shared engine.
    Shared,
    /// By name, at the head.
    Substitution,
    /// By value. At most this many were the left side's.
    Join(u64),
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
    pub(crate) rules: u64,
    /// How many nodes the graph held when it began.
    pub(crate) first_node: usize,
}

/// An error, with the indices of the definition that it ended and of the call that it reports.
pub(crate) struct RecordedError {
    pub(crate) diagnostic: Diagnostic,
    pub(crate) definition: Option<usize>,
    pub(crate) call: Option<usize>,
}

/// Every definition, call and error of a check, in order, those of imported files too.
#[derive(Default)]
pub(crate) struct Recording {
    pub(crate) definitions: Vec<TimedDefinition>,
    pub(crate) calls: Vec<Call>,
    pub(crate) errors: Vec<RecordedError>,
    /// The time that went into taking steps again, which is no part of the check.
    pub(crate) overhead: Duration,
    pub(crate) detail: Detail,
    /// Fewer steps than this are not taken again for their account.
    least_steps: u64,
    /// The time and the count of rules when the last definition began, while it is being checked.
    began: Option<(Instant, u64)>,
    is_trying: bool,
}

impl Recording {
    fn current_definition(&self) -> Option<usize> {
        self.began.map(|_| self.definitions.len() - 1)
    }

    /// The call that `error` reports: the last that failed in its very place, or else the last of
    /// all if that failed within it.
    fn cause_of(&self, error: &Diagnostic) -> Option<usize> {
        let (definition, is_limit) = (self.current_definition(), error.fault == Fault::Limit);
        let own =
            (self.calls.iter().enumerate().rev()).take_while(|it| it.1.definition == definition);
        let mut candidates =
            own.filter(|(_, call)| is_limit || call.work.compares() && !call.is_trial);
        let has_failed = |call: &Call| match call.verdict {
            Verdict::Equal => false,
            Verdict::Different => error.fault == Fault::Type,
            Verdict::Undecided => is_limit,
        };
        let overlaps = |span: Span| {
            span.file == error.span.file
                && span.start < error.span.end
                && error.span.start < span.end
        };
        let last = candidates
            .clone()
            .next()
            .filter(|it| has_failed(it.1) && overlaps(it.1.span));
        let in_place = candidates.find(|(_, call)| has_failed(call) && call.span == error.span);
        in_place.or(last).map(|(index, _)| index)
    }
}

impl Session {
    /// Calls that are not the shared engine's get an account only if they take `least_steps`.
    pub(crate) fn start_recording(&mut self, detail: Detail, least_steps: u64) {
        self.engine.set_detail(detail);
        self.inliner.set_profiling(detail == Detail::Code);
        self.recording = Some(Recording {
            detail,
            least_steps,
            ..Recording::default()
        });
    }

    /// Stops recording, for good or until [`Session::resume_recording`].
    pub(crate) fn take_recording(&mut self) -> Option<Recording> {
        self.recording.take()
    }

    pub(crate) fn resume_recording(&mut self, recording: Option<Recording>) {
        self.engine.take_account();
        self.inliner.take_beta_by_definition();
        self.recording = recording;
    }

    /// Says whether the comparisons from now on are trials, whose failure would be no error.
    pub(crate) fn set_trying(&mut self, is_trying: bool) {
        if let Some(recording) = &mut self.recording {
            recording.is_trying = is_trying;
        }
    }

    /// Starts a top-level definition: it gets fresh fuel, and the calls that follow are its.
    pub(crate) fn begin_definition(&mut self, name: &str, span: Span) {
        self.end_definition();
        self.refuel();
        if let Some(recording) = &mut self.recording {
            recording.began = Some((Instant::now(), self.levels_entered));
            recording.definitions.push(TimedDefinition {
                name: name.to_owned(),
                span,
                time: Duration::ZERO,
                rules: 0,
                first_node: self.graph.node_count(),
            });
        }
    }

    /// Ends the current definition, if any. So do the next one, an import and the end of the file.
    pub(crate) fn end_definition(&mut self) {
        if let Some(recording) = &mut self.recording
            && let Some((began, rules)) = recording.began.take()
            && let Some(last) = recording.definitions.last_mut()
        {
            (last.time, last.rules) = (began.elapsed(), self.levels_entered - rules);
        }
    }

    pub(super) fn record_error(&mut self, diagnostic: &Diagnostic) {
        if let Some(recording) = &mut self.recording {
            // Text that does not parse begins no definition, so the current one may be another.
            let is_read = diagnostic.fault != Fault::Input;
            recording.errors.push(RecordedError {
                definition: recording.current_definition().filter(|_| is_read),
                call: recording.cause_of(diagnostic),
                diagnostic: diagnostic.clone(),
            });
        }
    }

    pub(super) fn begin_call(&self, work: Work, span: Span, sides: [Term; 2]) -> Call {
        Call {
            work,
            span,
            sides,
            definition: None,
            verdict: Verdict::Undecided,
            is_trial: false,
            route: Route::Shared,
            cost: Cost::default(),
            account: Account::default(),
            start: self.recording.is_some().then(|| Start {
                time: Instant::now(),
                counts: self.engine.counts(),
                nodes: self.graph.node_count(),
            }),
        }
    }

    /// `are_equal` is `None` if a limit ran out.
    pub(super) fn record(&mut self, mut call: Call, are_equal: Option<bool>) {
        let Some(start) = call.start.take() else {
            return;
        };
        let mut recording = self.recording.take().expect("it began while recording");
        (call.definition, call.is_trial) = (recording.current_definition(), recording.is_trying);
        call.verdict = match are_equal {
            Some(true) => Verdict::Equal,
            Some(false) => Verdict::Different,
            None => Verdict::Undecided,
        };
        let (ended, counts, cost) = (Instant::now(), self.engine.counts(), &mut call.cost);
        cost.conversions = 1;
        cost.time = ended - start.time;
        cost.beta += counts.beta + counts.matches - start.counts.beta - start.counts.matches;
        cost.unfoldings += counts.unfoldings - start.counts.unfoldings;
        cost.reused = counts.reused - start.counts.reused;
        cost.nodes = (self.graph.node_count() - start.nodes) as u64;
        call.account = self.account_of(&call, &recording);

        let overhead = ended.elapsed();
        recording.overhead += overhead;
        self.started += overhead;
        recording.began.iter_mut().for_each(|it| it.0 += overhead);
        recording.calls.push(call);
        self.recording = Some(recording);
    }

    fn account_of(&mut self, call: &Call, recording: &Recording) -> Account {
        let Cost {
            beta, unfoldings, ..
        } = call.cost;
        match call.route {
            Route::Shared => self.engine.take_account(),
            Route::Join(_) if recording.detail == Detail::Code => {
                // A join that is stopped has counted the steps that it could not pay for.
                Account::of_owners(self.inliner.take_beta_by_definition(), beta)
            }
            _ if beta < recording.least_steps => Account::default(),
            Route::Substitution => {
                let budget = &mut self.budget_to_repeat();
                account_by_name(&self.graph, call.sides[0], beta, unfoldings, budget)
            }
            Route::Join(left_steps) => {
                let budget = &mut self.budget_to_repeat();
                account_by_value(&mut self.graph, call.sides, left_steps, beta, budget)
            }
        }
    }

    fn budget_to_repeat(&self) -> Budget {
        let limits = Limits::default().with_memory(self.options.limits.memory);
        match &self.options.monitor {
            Some(monitor) if monitor.is_cancelled() => {
                Budget::new(limits.with_timeout(TIME_AFTER_A_STOP))
            }
            _ if self.started.elapsed() > self.options.limits.timeout => {
                Budget::new(limits.with_timeout(TIME_AFTER_A_STOP))
            }
            Some(monitor) => Budget::new(limits.with_timeout(Duration::MAX)).watched_by(monitor),
            None => Budget::new(limits.with_timeout(Duration::MAX)),
        }
    }
}
