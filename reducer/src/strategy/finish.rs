//! The end of a call-by-value reduction.

use super::leaping::{Outcome, Shared};
use super::{Counts, Cycle, Ending};
use crate::{Budget, Graph, Stopped, Term};

/// Where a reduction has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finished {
    /// The last term.
    pub term: Term,
    /// The steps that led to it.
    pub counts: Counts,
    /// Why there is no further step.
    pub ending: Ending,
}

/// Takes every step of [`Strategy::Cbv`](super::Strategy::Cbv) on a compiled machine, which is
/// hundreds of times quicker than a [`Stepper`](super::Stepper) and ends just as it does. A term
/// that is seen to come round again ends it too, with that cycle.
///
/// ```
/// use lamgraph_reducer::strategy::finish_by_value;
/// use lamgraph_reducer::{Budget, Graph, lam::Program};
///
/// let mut graph = Graph::new();
/// let term = Program::new().parse_term(&mut graph, r"6 10 (\x. x) a")?;
/// let finished = finish_by_value(&mut graph, term, &mut Budget::default())?.unwrap();
/// assert_eq!((finished.term, finished.counts.steps), (graph.free("a"), 1_111_119));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn finish_by_value(
    graph: &mut Graph,
    term: Term,
    budget: &mut Budget,
) -> Result<Result<Finished, Cycle>, Stopped> {
    let (mut shared, unspent) = (Shared::default(), budget.clone());
    let mut reduction = shared.reduce(term);
    let outcome = reduction.finish(graph, u64::MAX, budget)?.outcome;
    let (last, counts) = (reduction.term, reduction.counts);
    let period = match outcome {
        Outcome::Repeats(period) => period,
        Outcome::Ended(ending) => {
            return Ok(Ok(Finished {
                term: last,
                counts,
                ending,
            }));
        }
        Outcome::Paused => return Err(Stopped::Fuel(counts.steps)),
    };

    // The first term on the cycle, by bisection. `term` is the one after `low` steps.
    let (mut term, mut low, mut high) = (term, 0, counts.steps - period);
    while low < high {
        let half = (high - low) / 2;
        let middle = shared.term_after(graph, (term, half), &unspent)?;
        if shared.term_after(graph, (middle, period), &unspent)? == middle {
            high = low + half;
        } else {
            (term, low) = (
                shared.term_after(graph, (middle, 1), &unspent)?,
                low + half + 1,
            );
        }
    }
    Ok(Err(Cycle {
        start: low,
        end: low + period,
    }))
}
