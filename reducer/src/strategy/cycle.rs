//! Notices that a reduction has come back to an earlier term, in constant memory.

use std::fmt;

use super::{Ending, Frame, Stepper};
use crate::print::with_commas;
use crate::{Budget, Graph, Limits, Stopped, Term};

/// A reduction that goes round for ever. It displays as `step 3 repeats step 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    /// The term after this many steps is the first to come round again.
    pub start: u64,
    /// It is back after this many steps in all.
    pub end: u64,
}

impl fmt::Display for Cycle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [start, end] = [self.start, self.end].map(with_commas);
        write!(out, "step {end} repeats step {start}")
    }
}

/// Brent's method: each step is compared with one that is marked anew at every power of two.
pub(super) struct CycleSearch {
    first: Stepper,
    pub(super) stepper: Stepper,
    mark: Option<(u64, Term, bool, Vec<Frame>)>,
}

pub(super) enum Progress {
    Stepped,
    Ended,
    Looped(Cycle),
}

impl CycleSearch {
    pub(super) fn new(stepper: Stepper) -> Self {
        Self {
            first: stepper.clone(),
            stepper,
            mark: None,
        }
    }

    pub(super) fn step(
        &mut self,
        graph: &mut Graph,
        budget: &mut Budget,
    ) -> Result<Progress, Stopped> {
        if self.stepper.step(graph, budget)?.is_none() {
            return Ok(Progress::Ended);
        }
        let taken = self.stepper.counts().steps - self.first.counts().steps;
        let last = self.stepper.last_move();
        if let Some((marked, replaced, has_unfolded, frames)) = &self.mark
            && is_same_move(last, (*replaced, *has_unfolded, frames))
        {
            let period = taken - marked;
            return self.first_cycle(graph, period).map(Progress::Looped);
        } else if taken.is_power_of_two() {
            self.mark = Some((taken, last.0, last.1, last.2.to_vec()));
        }
        Ok(Progress::Stepped)
    }

    /// Takes the steps again, which have been paid for, to see where the first round begins.
    fn first_cycle(&self, graph: &mut Graph, period: u64) -> Result<Cycle, Stopped> {
        let unlimited = Limits::default()
            .with_fuel(u64::MAX)
            .with_memory(usize::MAX)
            .with_timeout(std::time::Duration::MAX);
        let budget = &mut Budget::new(unlimited);
        let (mut behind, mut ahead) = (self.first.clone(), self.first.clone());
        for _ in 0..period {
            ahead.step(graph, budget)?;
        }
        loop {
            let [start, end] = [&behind, &ahead].map(|it| it.counts().steps);
            behind.step(graph, budget)?;
            ahead.step(graph, budget)?;
            if is_same_move(behind.last_move(), ahead.last_move()) {
                return Ok(Cycle { start, end });
            }
        }
    }
}

/// Frames are compared from the hole outwards, as that is where two steps differ soonest.
fn is_same_move(left: (Term, bool, &[Frame]), right: (Term, bool, &[Frame])) -> bool {
    (left.0, left.1, left.2.len()) == (right.0, right.1, right.2.len())
        && left.2.iter().rev().eq(right.2.iter().rev())
}

impl Stepper {
    /// As [`Stepper::finish`], but a term that comes round again ends it, with that cycle.
    pub fn finish_or_loop(
        &mut self,
        graph: &mut Graph,
        budget: &mut Budget,
    ) -> Result<Result<Ending, Cycle>, Stopped> {
        let mut search = CycleSearch::new(self.clone());
        let outcome = loop {
            match search.step(graph, budget) {
                Ok(Progress::Stepped) => {}
                Ok(Progress::Ended) => break search.stepper.finish(graph, budget).map(Ok),
                Ok(Progress::Looped(cycle)) => break Ok(Err(cycle)),
                Err(stopped) => break Err(stopped),
            }
        };
        *self = search.stepper;
        outcome
    }
}
