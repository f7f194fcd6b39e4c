//! Trying a second reading where the first one fails.
//!
//! Which subterms `ρ` sees, and which solution matching finds, depends on how far a type happens to
//! be reduced, and the releases of Cedille differ in that. So we try each, within a bound.

use crate::cdle::{Judge, Judged, Refusal};
use crate::core::Fault;

/// How many steps of one definition may go into readings that fail.
const MAX_WASTED_STEPS: u64 = 200_000;

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::cdle) struct Effort {
    steps: u64,
    wasted: u64,
}

impl Effort {
    pub(in crate::cdle) fn count_step(&mut self) {
        self.steps += 1;
    }

    fn waste_since(&mut self, before: Self) {
        self.wasted = before.wasted + (self.steps - before.steps);
    }

    fn is_spent(self) -> bool {
        self.wasted > MAX_WASTED_STEPS
    }
}

impl Judge<'_> {
    /// The result of the first of `readings` that succeeds, or else the refusal that came furthest
    /// into the text. `attempt` gives `None` for a reading that does not apply.
    pub(super) fn first_success<R, T>(
        &mut self,
        readings: impl IntoIterator<Item = R>,
        mut attempt: impl FnMut(&mut Self, R) -> Option<Judged<T>>,
    ) -> Option<Judged<T>> {
        let mut best: Option<(Box<Refusal>, Vec<_>)> = None;
        let earlier_holes = self.holes.len();
        for reading in readings {
            if best.is_some() && self.effort.is_spent() {
                break;
            }
            let before = self.effort;
            let refusal = match attempt(self, reading) {
                None => continue,
                Some(Ok(value)) => return Some(Ok(value)),
                Some(Err(refusal)) => refusal,
            };
            self.effort.waste_since(before);
            let is_final = refusal.fault() == Fault::Limit || refusal.is_repeat();
            let holes = self.holes.split_off(earlier_holes);
            if is_final || best.as_ref().is_none_or(|(best, _)| refusal.is_after(best)) {
                best = Some((refusal, holes));
            }
            if is_final {
                break;
            }
        }
        let (refusal, holes) = best?;
        self.holes.extend(holes);
        Some(Err(refusal))
    }

    /// The result of `attempt` if it succeeds, and else `refusal`.
    pub(in crate::cdle) fn retry_after<T>(
        &mut self,
        refusal: Box<Refusal>,
        attempt: impl FnOnce(&mut Self) -> Judged<T>,
    ) -> Judged<T> {
        if self.effort.is_spent() || refusal.fault() == Fault::Limit {
            return Err(refusal);
        }
        let (before, holes) = (self.effort, self.holes.len());
        attempt(self).map_err(|second| {
            self.effort.waste_since(before);
            self.holes.truncate(holes);
            if second.fault() == Fault::Limit {
                second
            } else {
                refusal
            }
        })
    }
}
