//! Whether two call-by-value reductions meet: the equality of Trellys.
//!
//! A term has one next step, so two sequences that meet run together until one of them stops.
//! They therefore meet exactly if the last term of one stands in the other.

use super::leaping::{Outcome, Shared, Walk};
use super::{Ending, Inliner};
use crate::{Budget, Graph, Stopped, Term};

/// What [`join`] found. Each pair is the left side, then the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Joined {
    /// Whether some term stands in both sequences.
    pub meet: bool,
    /// The last term of each sequence, with definitions unfolded.
    pub last: [Term; 2],
    /// How many steps each took. One that goes round a cycle is cut short when that is noticed.
    pub steps: [u64; 2],
    /// Why each ended; [`Ending::StepLimit`] if more steps would take it further.
    pub endings: [Ending; 2],
}

/// Reduces each term by value for at most its number of steps, and tells whether the two
/// sequences meet. Definitions stand for their bodies, and cost no step.
pub fn join(
    graph: &mut Graph,
    inliner: &mut Inliner,
    left: (Term, u64),
    right: (Term, u64),
    budget: &mut Budget,
) -> Result<Joined, Stopped> {
    let sides = [left, right].map(|(term, steps)| (inliner.inline(graph, term), steps));
    let mut tally = inliner.tally.take();
    if let Some(tally) = &mut tally {
        tally.owners.claim_bodies(graph, inliner, left.0);
        tally.owners.claim_bodies(graph, inliner, right.0);
    }

    let mut shared = Shared::new(std::mem::take(&mut inliner.values), tally);
    let unspent = budget.clone();
    let sequences = Sequence::run(graph, &mut shared, sides[0], budget)
        .and_then(|left| Ok([left, Sequence::run(graph, &mut shared, sides[1], budget)?]));
    // Looking for the meeting takes steps again, which are neither paid for nor counted.
    inliner.tally = shared.tally.take();
    let [left, right] = sequences?;
    let meet = left.last == right.last
        || left.holds_last_of(&right, graph, &mut shared, &unspent)?
        || right.holds_last_of(&left, graph, &mut shared, &unspent)?;
    inliner.values = shared.values;
    Ok(Joined {
        meet,
        last: [left.last, right.last],
        steps: [left.steps, right.steps],
        endings: [left.ending(), right.ending()],
    })
}

struct Sequence {
    first: Term,
    last: Term,
    steps: u64,
    /// The last of its terms.
    tail: Walk,
}

impl Sequence {
    fn run(
        graph: &mut Graph,
        shared: &mut Shared,
        (first, most): (Term, u64),
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let mut reduction = shared.reduce(first);
        let tail = reduction.finish(graph, most, budget)?;
        Ok(Self {
            first,
            last: reduction.term,
            steps: reduction.counts.steps,
            tail,
        })
    }

    fn ending(&self) -> Ending {
        match self.tail.outcome {
            Outcome::Ended(ending) => ending,
            Outcome::Repeats(_) | Outcome::Paused => Ending::StepLimit,
        }
    }

    /// Whether the last term of `other`, which is not its own last, stands in this sequence.
    fn holds_last_of(
        &self,
        other: &Self,
        graph: &mut Graph,
        shared: &mut Shared,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        if other.ending() != Ending::StepLimit {
            return Ok(false);
        }
        if self
            .tail
            .terms
            .contains_key(&shared.split(graph, other.last))
        {
            return Ok(true);
        }
        let is_whole = self.tail.terms.len() as u64 >= self.steps;
        Ok(!is_whole && self.search(other.last, graph, shared, budget)?)
    }

    /// Shanks's baby steps and giant steps. The stepper lists a stride of the terms from `wanted`
    /// on, and the machine goes through this sequence a stride at a time. If it passes `wanted`,
    /// it lands in the list, and the stepper goes over that stride again.
    fn search(
        &self,
        wanted: Term,
        graph: &mut Graph,
        shared: &mut Shared,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        // A landing costs about a step of the stepper for every 8 nodes, and 128 to start.
        let landing = 128 + graph.nodes(wanted).len() as u64 / 8;
        let stride = self.steps.saturating_mul(landing).isqrt().min(self.steps);
        let ahead = shared
            .reduce(wanted)
            .walk(graph, stride, &mut budget.clone())?;
        let wanted = shared.split(graph, wanted);

        let (mut term, mut left, mut has_missed) = (self.first, self.steps, false);
        while left > 0 {
            let (before, steps) = (term, stride.min(left));
            (term, left) = (
                shared.term_after(graph, (before, steps), budget)?,
                left - steps,
            );
            if ahead.terms.contains_key(&shared.split(graph, term)) {
                let passed = shared
                    .reduce(before)
                    .walk(graph, steps, &mut budget.clone())?;
                // After a miss it has joined the list below `wanted`. Only a cycle leads back into
                // the list, and one that goes by `wanted` does so in the stride that returns.
                if passed.terms.contains_key(&wanted) || has_missed {
                    return Ok(passed.terms.contains_key(&wanted));
                }
                has_missed = true;
            }
        }
        Ok(false)
    }
}
