//! The one way from a checker to the reducer. Every call runs under the limits and can be recorded.

use lamgraph_reducer::print::Printer;
use lamgraph_reducer::strategy::{self, Joined};
use lamgraph_reducer::{Eta, Stopped, Term, Unfold, Verdict, plain};
use lamgraph_traces::profile::Work;

use super::{Call, Checked, Diagnostic, Route, Session, Span};

/// About how many characters of a term go in a note.
const NOTE_LENGTH: usize = 300;
/// The steps allowed to a normal form that is wanted only for a note.
const NOTE_FUEL: u64 = 200_000;
/// The steps of substitution, about a millisecond's worth, after which a head goes to the machine.
const SUBSTITUTION_STEPS: u64 = 2_000;

impl Session {
    /// Whether two closed terms convert. Running out of a limit is an error, never an answer.
    pub(crate) fn convert(
        &mut self,
        span: Span,
        left: Term,
        right: Term,
        eta: Eta,
    ) -> Checked<bool> {
        self.convert_by(span, [left, right], eta, self.options.recheck)
    }

    /// [`Session::convert`] for an elaborator, whose answers decide nothing: always on the machine.
    pub(crate) fn convert_on_machine(
        &mut self,
        span: Span,
        left: Term,
        right: Term,
        eta: Eta,
    ) -> Checked<bool> {
        self.convert_by(span, [left, right], eta, false)
    }

    fn convert_by(
        &mut self,
        span: Span,
        [left, right]: [Term; 2],
        eta: Eta,
        is_plain: bool,
    ) -> Checked<bool> {
        if left == right {
            return Ok(true);
        }
        let work = if eta == Eta::On {
            Work::ConvertEta
        } else {
            Work::Convert
        };
        let call = self.begin_call(work, span, [left, right]);
        let (graph, budget) = (&mut self.graph, &mut self.budget);
        let verdict = match is_plain {
            true => plain::convert(graph, left, right, eta, budget),
            false => self.engine.convert(graph, left, right, eta, budget),
        };
        let answer = match verdict {
            Verdict::Equal => Ok(true),
            Verdict::Different => Ok(false),
            Verdict::Undecided(stopped) => Err(stopped),
        };
        self.end_call(call, answer, |&are_equal| are_equal)
    }

    /// Whether a few `steps` of plain substitution show that two terms convert. It is not recorded.
    pub(crate) fn plainly_converts(
        &mut self,
        left: Term,
        right: Term,
        eta: Eta,
        steps: u64,
    ) -> bool {
        let budget = &mut self.budget_of(steps);
        plain::convert(&mut self.graph, left, right, eta, budget) == Verdict::Equal
    }

    /// Runs each side by value for at most its number of `steps`, to see whether they meet.
    pub(crate) fn join(
        &mut self,
        span: Span,
        sides: [Term; 2],
        steps: [u64; 2],
    ) -> Checked<Joined> {
        let mut call = self.begin_call(Work::Join, span, sides);
        let [left, right] = [0, 1].map(|side| (sides[side], steps[side]));
        let (spent, graph, budget) = (self.budget.spent(), &mut self.graph, &mut self.budget);
        let joined = match self.options.recheck {
            true => plain::join(graph, left, right, budget),
            false => strategy::join(graph, &mut self.inliner, left, right, budget),
        };
        call.cost.beta = budget.spent() - spent;
        call.route = Route::Join(joined.map_or(steps[0], |it| it.steps[0]));
        self.end_call(call, joined, |joined| joined.meet)
    }

    /// α-equivalence, where a definition stands for its body.
    pub(crate) fn are_identical(&mut self, left: Term, right: Term) -> bool {
        left == right || self.inlined(left) == self.inlined(right)
    }

    /// `term` with each definition replaced by its body.
    pub(crate) fn inlined(&mut self, term: Term) -> Term {
        self.inliner.inline(&mut self.graph, term)
    }

    /// `term` reduced until no rule applies at its head.
    pub(crate) fn weak_head(&mut self, span: Span, term: Term, unfold: Unfold) -> Checked<Term> {
        if self.graph.is_plainly_normal(term) {
            return Ok(term);
        }
        let mut call = self.begin_call(Work::Head, span, [term; 2]);
        let (spent, budget, cost) = (self.budget.spent(), &mut self.budget, &mut call.cost);
        let reduced = match self.options.recheck && unfold == Unfold::Always {
            true => plain::weak_head(&mut self.graph, term, budget),
            false => (self.graph).weak_head_counting(term, unfold, budget, &mut cost.unfoldings),
        };
        cost.beta = budget.spent() - spent - cost.unfoldings;
        call.route = Route::Substitution;
        self.end_reduction(call, reduced)
    }

    /// [`Session::weak_head`] with every definition unfolded. Substitution keeps the parts as they
    /// were written, so it is tried first; a heavy head goes to the machine.
    pub(crate) fn weak_head_quickly(&mut self, span: Span, term: Term) -> Checked<Term> {
        if self.budget.remaining() <= SUBSTITUTION_STEPS {
            return self.weak_head(span, term, Unfold::Always);
        }
        let recorded = self.recording.as_ref().map_or(0, |it| it.calls.len());
        let outer = self.begin_trial(SUBSTITUTION_STEPS);
        let light = self.weak_head(span, term, Unfold::Always);
        self.end_trial(span, outer)?;
        if light.is_ok() {
            return light;
        }
        self.recording
            .iter_mut()
            .for_each(|it| it.calls.truncate(recorded));
        let call = self.begin_call(Work::Head, span, [term; 2]);
        let (graph, budget) = (&mut self.graph, &mut self.budget);
        // The machine takes closed terms, so each loose index is a free variable meanwhile.
        let name = graph.symbol("x");
        let loose: Vec<_> = (0..graph.loose_bound(term))
            .map(|_| graph.fresh(name))
            .collect();
        let closed = graph.instantiate_many(term, &loose);
        let head = self.engine.weak_head(graph, closed, budget).map(|head| {
            let bound = loose
                .iter()
                .rfold(head, |body, &it| graph.bind_over(it, body));
            loose.iter().fold(bound, |at, _| graph.children(at)[0])
        });
        self.end_reduction(call, head)
    }

    /// The normal form of a closed term.
    pub(crate) fn normalize(&mut self, span: Span, term: Term) -> Checked<Term> {
        let call = self.begin_call(Work::Normalize, span, [term; 2]);
        let (graph, budget) = (&mut self.graph, &mut self.budget);
        let normal = self.engine.normalize(graph, term, budget);
        self.end_reduction(call, normal)
    }

    /// The normal form of `term` for a note, if it comes cheaply. It is not recorded.
    pub(crate) fn normal_form_for_note(&mut self, term: Term) -> Option<Term> {
        let mut budget = self.budget_of(NOTE_FUEL);
        let normal = self.engine.normalize(&mut self.graph, term, &mut budget);
        self.engine.take_account();
        normal.ok()
    }

    /// A reduction that changed nothing is not recorded.
    fn end_reduction(&mut self, mut call: Call, reduced: Result<Term, Stopped>) -> Checked<Term> {
        match reduced {
            Ok(term) if term == call.sides[0] => return Ok(term),
            Ok(term) => call.sides[1] = term,
            Err(_) => {}
        }
        self.end_call(call, reduced, |_| true)
    }

    fn end_call<T>(
        &mut self,
        call: Call,
        result: Result<T, Stopped>,
        are_equal: fn(&T) -> bool,
    ) -> Checked<T> {
        let answer = result.as_ref().ok().map(are_equal);
        let result = result.map_err(|stopped| self.undecided(&call, stopped));
        self.record(call, answer);
        result
    }

    fn undecided(&self, call: &Call, stopped: Stopped) -> Diagnostic {
        let show = |side| Printer::new(&self.graph).limit(NOTE_LENGTH).text(side);
        let [left, right] = call.sides.map(show);
        let (subject, rows) = match call.work.compares() {
            true => ("this conversion", vec![("left", left), ("right", right)]),
            false => ("this reduction", vec![("reducing", left)]),
        };
        self.stopped(call.span, subject, stopped).table(&rows)
    }
}
