//! Call by value at the compiled machine's speed, with the stepper's counts and results.
//!
//! The stepper *walks* and the machine *leaps*, in turns. A walk comes first, so a short reduction
//! compiles nothing, and last, so the stepper says how it ends. A walk also keeps its terms, and
//! notices if one comes round again.

use rustc_hash::FxHashMap;

use super::tally::Tally;
use super::value::Values;
use super::{Context, Contexts, Counts, Ending, Stepper, Strategy};
use crate::by_value::{Profile, Reach, leap};
use crate::{Budget, Graph, Stopped, Term};

/// About as many steps as take the time of starting the machine.
const FIRST_WALK: u64 = 128;
/// A leap takes this many times the steps so far, before the next walk looks for a cycle.
const LEAP_FACTOR: u64 = 16;
/// A walk has at least one step for this many so far. One of its steps takes the time of some 500
/// of the machine's, so this costs 3%, and finds a cycle of any length in the end.
const STEPS_FOR_EACH_WALKED: u64 = 1 << 14;

/// A call-by-value reduction under way.
pub(super) struct Reduction<'a> {
    pub(super) term: Term,
    pub(super) counts: Counts,
    shared: &'a mut Shared,
}

/// What the reductions of one job have in common.
#[derive(Default)]
pub(super) struct Shared {
    pub(super) values: Values,
    pub(super) tally: Option<Tally>,
    contexts: Contexts,
}

/// A term as its evaluation context and its redex, which identify it without building it.
pub(super) type Split = (Context, Term);

/// Some terms in a row.
pub(super) struct Walk {
    /// Each with the steps that led to it.
    pub(super) terms: FxHashMap<Split, u64>,
    pub(super) outcome: Outcome,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Ended(Ending),
    /// The last term was there this many steps before.
    Repeats(u64),
    /// All the steps were taken, and there are more.
    Paused,
}

impl Shared {
    pub(super) fn new(values: Values, tally: Option<Tally>) -> Self {
        Self {
            values,
            tally,
            contexts: Contexts::default(),
        }
    }

    pub(super) fn reduce(&mut self, term: Term) -> Reduction<'_> {
        Reduction {
            term,
            counts: Counts::default(),
            shared: self,
        }
    }

    pub(super) fn split(&mut self, graph: &mut Graph, term: Term) -> Split {
        self.with_stepper(term, |stepper, shared| {
            stepper.ending(graph);
            stepper.split(&mut shared.contexts)
        })
    }

    /// The term that `steps` lead to, or the last one. They cost time, but none of the fuel.
    pub(super) fn term_after(
        &mut self,
        graph: &mut Graph,
        (term, mut steps): (Term, u64),
        budget: &Budget,
    ) -> Result<Term, Stopped> {
        let (mut reduction, budget) = (self.reduce(term), &mut budget.clone());
        while let Outcome::Repeats(period) = reduction.run(graph, steps, u64::MAX, budget)?.outcome
        {
            steps = (steps - std::mem::take(&mut reduction.counts).steps) % period;
        }
        Ok(reduction.term)
    }

    fn with_stepper<T>(
        &mut self,
        term: Term,
        work: impl FnOnce(&mut Stepper, &mut Self) -> T,
    ) -> T {
        let mut stepper = Stepper::new(Strategy::Cbv, term);
        stepper.values = std::mem::take(&mut self.values);
        let result = work(&mut stepper, self);
        self.values = stepper.values;
        result
    }
}

impl Reduction<'_> {
    /// Goes on until it ends, is found to repeat, or has `most` steps in all. Gives the last walk.
    pub(super) fn finish(
        &mut self,
        graph: &mut Graph,
        most: u64,
        budget: &mut Budget,
    ) -> Result<Walk, Stopped> {
        self.run(graph, most, LEAP_FACTOR, budget)
    }

    fn run(
        &mut self,
        graph: &mut Graph,
        most: u64,
        leap_factor: u64,
        budget: &mut Budget,
    ) -> Result<Walk, Stopped> {
        let mut length = FIRST_WALK;
        loop {
            let walk = self.walk(graph, length.min(most - self.counts.steps), budget)?;
            if walk.outcome != Outcome::Paused || self.counts.steps == most {
                return Ok(walk);
            }
            let reach = Reach {
                most: most - self.counts.steps,
                rest_after: self.counts.steps.saturating_mul(leap_factor),
            };
            if reach.most > length {
                let Shared { values, tally, .. } = &mut *self.shared;
                let profile = tally.as_mut().map(|tally| tally as &mut dyn Profile);
                let leap = leap(graph, values, profile, (self.term, reach), budget)?;
                self.term = leap.term;
                self.count(leap.steps, leap.unfoldings);
            }
            // Doubling also bounds the number of leaps, where the machine declines many steps.
            length = (2 * length).max(self.counts.steps / STEPS_FOR_EACH_WALKED);
        }
    }

    /// Takes up to `length` steps, one at a time.
    pub(super) fn walk(
        &mut self,
        graph: &mut Graph,
        length: u64,
        budget: &mut Budget,
    ) -> Result<Walk, Stopped> {
        let (mut terms, before) = (FxHashMap::default(), self.counts.steps);
        let (outcome, term, counts) = self.shared.with_stepper(self.term, |stepper, shared| {
            let outcome = loop {
                let (ending, taken) = (stepper.ending(graph), stepper.counts().steps);
                let earlier = terms.insert(stepper.split(&mut shared.contexts), before + taken);
                match (ending, earlier) {
                    (Some(ending), _) => break Outcome::Ended(ending),
                    (_, Some(earlier)) => break Outcome::Repeats(before + taken - earlier),
                    _ if taken == length => break Outcome::Paused,
                    _ => {}
                }
                let node_count = graph.node_count();
                let step = stepper.step(graph, budget)?;
                if let (Some(step), Some(tally)) = (step, &mut shared.tally) {
                    tally.add_step(graph, step.redexes()[0], node_count);
                }
                let kept = terms.capacity() * size_of::<(Split, u64)>();
                budget.spend(0, graph.bytes() + shared.contexts.bytes() + kept)?;
            };
            Ok((outcome, stepper.term(graph), stepper.counts()))
        })?;
        self.term = term;
        self.count(counts.steps, counts.unfoldings);
        Ok(Walk { terms, outcome })
    }

    fn count(&mut self, steps: u64, unfoldings: u64) {
        self.counts.steps += steps;
        self.counts.beta += steps - unfoldings;
        self.counts.unfoldings += unfoldings;
    }
}
