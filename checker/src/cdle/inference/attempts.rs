//! Trying a second reading where the first one fails.
//!
//! Which subterms `ρ` sees, and which solution matching finds, depends on how far a type happens to
//! be reduced, and the releases of Cedille differ in that. So we try each, within a bound.

use crate::cdle::{Elaborator, Judged, Refusal};

/// How many steps of one definition may go into readings that fail.
const MAX_WASTED_STEPS: u64 = 200_000;

impl Elaborator<'_> {
    /// Runs `attempt`, and counts its steps as wasted if `has_failed` says so of its result.
    fn counting_waste<T>(
        &mut self,
        attempt: impl FnOnce(&mut Self) -> T,
        has_failed: fn(&T) -> bool,
    ) -> T {
        let (wasted, steps) = (self.wasted_steps, self.session.levels_entered());
        let result = attempt(self);
        if has_failed(&result) {
            self.wasted_steps = wasted + (self.session.levels_entered() - steps);
        }
        result
    }

    /// The result of the first of `readings` that succeeds, or else the refusal of the one under
    /// which most was well typed. `attempt` gives `None` for a reading that does not apply.
    pub(super) fn first_success<R, T>(
        &mut self,
        readings: impl IntoIterator<Item = R>,
        mut attempt: impl FnMut(&mut Self, R) -> Option<Judged<T>>,
    ) -> Option<Judged<T>> {
        let mut best: Option<(Box<Refusal>, Vec<_>, u64, Vec<_>)> = None;
        let (earlier_holes, start) = (self.holes.len(), self.progress);
        let observed = self.session.observation_count();
        for reading in readings {
            if best.is_some() && self.wasted_steps > MAX_WASTED_STEPS {
                break;
            }
            self.progress = start;
            let result = self.counting_waste(
                |this| attempt(this, reading),
                |it| matches!(it, Some(Err(_))),
            );
            let refusal = match result {
                None => continue,
                Some(Ok(value)) => return Some(Ok(value)),
                Some(Err(refusal)) => refusal,
            };
            let (is_final, holes) = (refusal.is_final(), self.holes.split_off(earlier_holes));
            let seen = self.session.withdraw_observations(observed);
            if is_final || best.as_ref().is_none_or(|best| self.progress > best.2) {
                best = Some((refusal, holes, self.progress, seen));
            }
            if is_final {
                break;
            }
        }
        let (refusal, holes, progress, seen) = best?;
        seen.into_iter()
            .for_each(|(span, it)| self.session.observe(span, it));
        self.holes.extend(holes);
        self.progress = progress;
        Some(Err(refusal))
    }

    /// The result of `attempt`, which begins again from `start`, if it succeeds. Else `refusal`,
    /// unless `attempt` gets past that place to an error of its own.
    pub(in crate::cdle) fn retry_after<T>(
        &mut self,
        refusal: Box<Refusal>,
        start: u64,
        attempt: impl FnOnce(&mut Self) -> Judged<T>,
    ) -> Judged<T> {
        if self.wasted_steps > MAX_WASTED_STEPS || refusal.is_final() {
            return Err(refusal);
        }
        let (holes, reached) = (
            self.holes.len(),
            std::mem::replace(&mut self.progress, start),
        );
        let observed = self.session.observation_count();
        self.counting_waste(attempt, Result::is_err)
            .map_err(|second| {
                self.holes.truncate(holes);
                if second.is_final() || self.progress > reached && second.is_after(&refusal) {
                    return second;
                }
                self.session.withdraw_observations(observed);
                self.progress = reached;
                refusal
            })
    }
}
