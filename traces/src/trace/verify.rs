//! Recomputes a trace, and finds the first step that its strategy would not take.

use lamgraph_reducer::strategy::{Ending, Redex, Stepper};
use lamgraph_reducer::{Budget, Stopped, Term};

use super::Trace;
use super::step::label;

/// The first fault in a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wrong {
    /// The number of the step; for a wrong ending, that of the last step.
    pub step: usize,
    /// How it differs from what the strategy does.
    pub mismatch: Mismatch,
}

/// How a recorded step differs from the recomputed one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mismatch {
    /// The step should lead to this term of the trace's graph.
    Term(Term),
    /// The term is right, but not the rules. The step should have this [label](super::Step::label).
    Rules(String),
    /// The term and the rules are right, but not the redexes, their results or their place.
    Redexes,
    /// There should be no such step, as the reduction has ended in this way.
    NoStep(Ending),
    /// The steps are right, but the reduction ends in this way, or goes on if `None`.
    Ending(Option<Ending>),
    /// The steps are right, but the last term does not repeat the one that the ending names.
    Cycle,
}

impl Trace {
    /// Takes every step again from the start term. `Ok(None)` means that all are as recorded.
    /// A chosen step may contract any redex. The [source](Trace::source) plays no part.
    pub fn verify(&mut self, budget: &mut Budget) -> Result<Option<Wrong>, Stopped> {
        let mut stepper = self.stepper_from(0, self.taker(1));
        for step in 1..=self.len() {
            if let Some(mismatch) = self.recompute(&mut stepper, step, budget)? {
                return Ok(Some(Wrong { step, mismatch }));
            } else if self
                .earlier
                .binary_search_by_key(&step, |it| it.end)
                .is_ok()
            {
                stepper = self.stepper_from(step, self.taker(step + 1));
            }
        }
        let ending = stepper.ending(&mut self.graph);
        let mismatch = if ending != self.ending.is_finished().then_some(self.ending) {
            Some(Mismatch::Ending(ending))
        } else if let Some(start) = self.repeated {
            (!self.goes_round(&mut stepper, start, budget)?).then_some(Mismatch::Cycle)
        } else {
            None
        };
        let step = self.len();
        Ok(mismatch.map(|mismatch| Wrong { step, mismatch }))
    }

    /// Whether the step after the last is the one that was taken from term `start`.
    fn goes_round(
        &mut self,
        stepper: &mut Stepper,
        start: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stopped> {
        let Some(mut step) = stepper.step(&mut self.graph, budget)? else {
            return Ok(false);
        };
        let (context, _) = step.split(&mut self.contexts);
        let first = super::Step::new(self, start + 1).redexes().to_vec();
        let first = self.move_from(start, self.roots[start + 1].context, &first);
        Ok(first == self.move_from(self.len(), context, step.redexes()))
    }

    fn recompute(
        &mut self,
        stepper: &mut Stepper,
        number: usize,
        budget: &mut Budget,
    ) -> Result<Option<Mismatch>, Stopped> {
        let recorded = super::Step::new(self, number);
        let step = match recorded.is_chosen().then(|| recorded.path()).flatten() {
            Some(path) => match stepper.step_at(&mut self.graph, &path, budget)? {
                None => return Ok(Some(Mismatch::Redexes)),
                step => step,
            },
            None => stepper.step(&mut self.graph, budget)?,
        };
        let Some(mut step) = step else {
            return Ok(stepper.ending(&mut self.graph).map(Mismatch::NoStep));
        };
        let root = self.roots[number];
        let is_same_root = step.split(&mut self.contexts) == (root.context, root.filling);
        let recorded = super::Step::new(self, number).redexes();
        if is_same_root && step.redexes() == recorded {
            return Ok(None);
        }
        // The order of a parallel step's redexes follows the age of nodes, which a file forgets.
        let (expected, recorded) = (by_age(step.redexes()), by_age(recorded));
        let (label, recorded_label) =
            (label(&self.graph, &expected), label(&self.graph, &recorded));
        let term = stepper.term(&mut self.graph);
        Ok(if is_same_root && expected == recorded {
            None
        } else if term != self.term(number) {
            Some(Mismatch::Term(term))
        } else if label != recorded_label {
            Some(Mismatch::Rules(label))
        } else {
            Some(Mismatch::Redexes)
        })
    }
}

fn by_age(redexes: &[Redex]) -> Vec<Redex> {
    let mut sorted = redexes.to_vec();
    sorted.sort_by_key(|redex| redex.redex);
    sorted
}
