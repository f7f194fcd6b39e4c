//! The one way from a checker to the reducer. Every call runs under the limits and can be recorded.

use std::time::Instant;

use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{Budget, Counts, Eta, Graph, Stopped, Term, Unfold, Verdict};

use super::{Checked, Conversion, Diagnostic, Outcome, Session, Span, Work};

/// About how many characters of a term go in a note.
const NOTE_LENGTH: usize = 300;
/// The steps allowed to a normal form that is wanted only for a note.
const NOTE_FUEL: u64 = 200_000;

/// The counters at the start of a call that is being recorded.
struct Start {
    time: Instant,
    counts: Counts,
    nodes: usize,
}

/// A finished call.
struct Call {
    work: Work,
    span: Span,
    sides: [Term; 2],
    eta: Eta,
    result: Result<bool, Stopped>,
    steps: Steps,
}

/// The steps taken outside the shared engine.
#[derive(Clone, Copy, Default)]
struct Steps {
    all: u64,
    unfoldings: u64,
}

impl Session {
    /// Whether two closed terms are βη-equal. Running out of a limit is an error, never an answer.
    pub(crate) fn convert_eta(&mut self, span: Span, left: Term, right: Term) -> Checked<bool> {
        self.compare(span, [left, right], Eta::On)
    }

    /// Whether two closed terms are β-equal.
    pub(crate) fn convert(&mut self, span: Span, left: Term, right: Term) -> Checked<bool> {
        self.compare(span, [left, right], Eta::Off)
    }

    fn compare(&mut self, span: Span, sides: [Term; 2], eta: Eta) -> Checked<bool> {
        let [left, right] = sides;
        if left == right {
            return Ok(true);
        }
        let start = self.start();
        let result = match self
            .engine
            .convert(&mut self.graph, left, right, eta, &mut self.budget)
        {
            Verdict::Equal => Ok(true),
            Verdict::Different => Ok(false),
            Verdict::Undecided(stopped) => Err(stopped),
        };
        self.finish(
            start,
            Call {
                work: Work::Convert,
                span,
                sides,
                eta,
                result,
                steps: Steps::default(),
            },
        )
    }

    /// `term` reduced until no rule applies at its head.
    pub(crate) fn weak_head(&mut self, span: Span, term: Term, unfold: Unfold) -> Checked<Term> {
        if self.graph.is_plainly_normal(term) {
            return Ok(term);
        }
        let (start, spent) = (self.start(), self.budget.spent());
        let (graph, mut steps) = (&mut self.graph, Steps::default());
        let reduced =
            graph.weak_head_counting(term, unfold, &mut self.budget, &mut steps.unfoldings);
        steps.all = self.budget.spent() - spent;
        self.finish_reduction(start, Work::Head, span, term, reduced, steps)
    }

    /// The normal form of a closed term.
    pub(crate) fn normalize(&mut self, span: Span, term: Term) -> Checked<Term> {
        let start = self.start();
        let normal = self
            .engine
            .normalize(&mut self.graph, term, &mut self.budget);
        self.finish_reduction(start, Work::Normalize, span, term, normal, Steps::default())
    }

    /// The normal form of `term` for a note, if it comes cheaply. It is not recorded.
    pub(crate) fn normal_form_for_note(&mut self, term: Term) -> Option<Term> {
        let mut budget = self.budget_of(NOTE_FUEL);
        let normal = self.engine.normalize(&mut self.graph, term, &mut budget);
        self.engine.take_beta_by_definition();
        normal.ok()
    }

    /// Runs a comparison by one of the reducer's strategies. `run` says whether the sides met;
    /// [`Session::attribute_join`] then records its steps.
    pub(crate) fn join(
        &mut self,
        span: Span,
        left: Term,
        right: Term,
        run: impl FnOnce(&mut Graph, &mut Budget) -> Result<bool, Stopped>,
    ) -> Checked<bool> {
        let (start, steps) = (self.start(), Steps::default());
        let result = run(&mut self.graph, &mut self.budget);
        let (work, sides, eta) = (Work::Join, [left, right], Eta::Off);
        self.finish(
            start,
            Call {
                work,
                span,
                sides,
                eta,
                result,
                steps,
            },
        )
    }

    /// `term` as text for a note, cut short if it is long.
    pub(crate) fn show(&self, term: Term) -> String {
        Printer::new(&self.graph).limit(NOTE_LENGTH).text(term)
    }

    fn start(&self) -> Option<Start> {
        self.recording.is_some().then(|| Start {
            time: Instant::now(),
            counts: self.engine.counts(),
            nodes: self.graph.node_count(),
        })
    }

    fn finish_reduction(
        &mut self,
        start: Option<Start>,
        work: Work,
        span: Span,
        term: Term,
        reduced: Result<Term, Stopped>,
        steps: Steps,
    ) -> Checked<Term> {
        if reduced == Ok(term) {
            return Ok(term);
        }
        let (sides, result) = ([term, reduced.unwrap_or(term)], reduced.map(|_| true));
        self.finish(
            start,
            Call {
                work,
                span,
                sides,
                eta: Eta::Off,
                result,
                steps,
            },
        )?;
        Ok(sides[1])
    }

    fn finish(&mut self, start: Option<Start>, call: Call) -> Checked<bool> {
        if let (Some(start), Some(recording)) = (start, &mut self.recording) {
            let counts = self.engine.counts();
            recording.conversions.push(Conversion {
                work: call.work,
                span: call.span,
                definition: self.current.map(|(index, _)| index),
                left: call.sides[0],
                right: call.sides[1],
                eta: call.eta == Eta::On,
                outcome: match call.result {
                    Ok(true) => Outcome::Equal,
                    Ok(false) => Outcome::Different,
                    Err(stopped) => Outcome::Undecided(stopped),
                },
                time: start.time.elapsed(),
                beta: call.steps.all - call.steps.unfoldings + counts.beta - start.counts.beta,
                unfoldings: call.steps.unfoldings + counts.unfoldings - start.counts.unfoldings,
                reused: counts.reused - start.counts.reused,
                nodes: (self.graph.node_count() - start.nodes) as u64,
                beta_by_definition: self.engine.take_beta_by_definition(),
            });
        }
        call.result
            .map_err(|stopped| self.undecided(&call, stopped))
    }

    fn undecided(&self, call: &Call, stopped: Stopped) -> Diagnostic {
        let [left, right] = call.sides.map(|side| self.show(side));
        let (subject, rows) = match call.work {
            Work::Convert | Work::Join => {
                ("this conversion", vec![("left", left), ("right", right)])
            }
            Work::Head | Work::Normalize => ("this reduction", vec![("reducing", left)]),
        };
        self.stopped(call.span, subject, stopped).table(&rows)
    }
}
