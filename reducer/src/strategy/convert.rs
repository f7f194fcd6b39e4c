//! Conversion for the call-by-value calculi, where an argument that loops or aborts must not be
//! discarded, so the lazy engine's answers would be wrong.

use super::leaping::{Outcome, Shared};
use super::{Inliner, Stepper, Strategy, join};
use crate::{Budget, Graph, Stopped, Term, Verdict};

/// Whether two closed terms have a common reduct under call-by-value parallel reduction. There is
/// no η. The steps taken are those spent from `budget`.
pub fn convert_by_value(
    graph: &mut Graph,
    left: Term,
    right: Term,
    budget: &mut Budget,
) -> Verdict {
    match meet(graph, left, right, budget) {
        Ok(true) => Verdict::Equal,
        Ok(false) => Verdict::Different,
        Err(stopped) => Verdict::Undecided(stopped),
    }
}

fn meet(graph: &mut Graph, left: Term, right: Term, budget: &mut Budget) -> Result<bool, Stopped> {
    /// Sequences that meet without ending mostly do so early, and every term of them is kept.
    const STEPS_KEPT: u64 = 100_000;
    let steps = STEPS_KEPT.min(budget.remaining() / 4);
    let joined = join(
        graph,
        &mut Inliner::default(),
        (left, steps),
        (right, steps),
        budget,
    )?;
    if joined.meet {
        return Ok(true);
    }
    let mut results = joined.last;
    // Recursive functions unroll for ever under their own binders, so values are compared first.
    let mut shared = Shared::default();
    for result in &mut results {
        let mut reduction = shared.reduce(*result);
        if let Outcome::Repeats(_) = reduction.finish(graph, u64::MAX, budget)?.outcome {
            // No amount of fuel would end it.
            budget.spend(u64::MAX, 0)?;
        }
        *result = reduction.term;
    }
    if results[0] == results[1] {
        return Ok(true);
    }
    for result in &mut results {
        let mut stepper = Stepper::new(Strategy::ParallelCbv, *result);
        stepper.finish(graph, budget)?;
        *result = stepper.term(graph);
    }
    Ok(results[0] == results[1])
}
