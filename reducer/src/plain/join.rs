//! Whether two call-by-value reductions meet, by writing both sequences down.

use rustc_hash::FxHashSet;

use crate::strategy::{Ending, Joined, Stepper, Strategy, unfold_definitions};
use crate::{Budget, Graph, Stopped, Term};

/// As [`strategy::join`](crate::strategy::join), one step of [`Strategy::Cbv`] at a time.
pub fn join(
    graph: &mut Graph,
    left: (Term, u64),
    right: (Term, u64),
    budget: &mut Budget,
) -> Result<Joined, Stopped> {
    let left = Sequence::run(graph, left, budget)?;
    let right = Sequence::run(graph, right, budget)?;
    Ok(Joined {
        meet: !left.terms.is_disjoint(&right.terms),
        last: [left.last, right.last],
        steps: [left.steps, right.steps],
        endings: [left.ending, right.ending],
    })
}

struct Sequence {
    terms: FxHashSet<Term>,
    last: Term,
    steps: u64,
    ending: Ending,
}

impl Sequence {
    fn run(
        graph: &mut Graph,
        (term, max_steps): (Term, u64),
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let mut stepper = Stepper::new(Strategy::Cbv, unfold_definitions(graph, term));
        let mut terms = FxHashSet::default();
        loop {
            let (last, steps) = (stepper.term(graph), stepper.counts().steps);
            // A term that comes round again has nothing new after it.
            let is_over = !terms.insert(last) || steps == max_steps;
            let ending = stepper.ending(graph);
            if let Some(ending) = ending.or(is_over.then_some(Ending::StepLimit)) {
                return Ok(Self {
                    terms,
                    last,
                    steps,
                    ending,
                });
            }
            stepper.step(graph, budget)?;
        }
    }
}
