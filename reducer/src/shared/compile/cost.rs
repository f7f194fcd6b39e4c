//! What running a block costs, and what a run may still spend. Three counts share one word, so that
//! one addition pays for a block and one test shows whether it could be afforded.
//!
//! ```text
//!  63  62      42  41  40       21  20       0
//! | g | steps    | g | unfoldings | matches   |      g: a meter's count has overflowed
//! ```

use std::ops::Add;

const UNFOLDINGS_SHIFT: u32 = 21;
const STEPS_SHIFT: u32 = 42;
const FIELD: u64 = (1 << 21) - 1;

/// The bits of a meter that show it overdrawn.
pub(crate) const OVERDRAWN: u64 = 1 << 63 | 1 << 41;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cost(pub(crate) u64);

impl Cost {
    pub(crate) const FREE: Self = Self(0);
    pub(crate) const MATCH: Self = Self(1 << STEPS_SHIFT | 1);
    pub(crate) const UNFOLDING: Self = Self(1 << UNFOLDINGS_SHIFT);

    pub(crate) const fn of_beta(steps: usize) -> Self {
        Self((steps as u64) << STEPS_SHIFT)
    }

    /// β steps and matches together.
    #[inline]
    pub(crate) fn steps(self) -> u64 {
        self.0 >> STEPS_SHIFT
    }

    #[inline]
    pub(crate) fn matches(self) -> u64 {
        self.0 & FIELD
    }

    #[inline]
    pub(crate) fn unfoldings(self) -> u64 {
        self.0 >> UNFOLDINGS_SHIFT & FIELD
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// Counts up from just below overflow.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Meter(pub(crate) u64);

impl Meter {
    /// The most of either count that one meter allows.
    pub(crate) const MOST: u64 = 1 << 19;

    #[inline]
    pub(crate) fn allowing(steps: u64, unfoldings: u64) -> Self {
        let steps = FIELD - steps.min(Self::MOST);
        let unfoldings = FIELD / 2 - unfoldings.min(Self::MOST);
        Self(steps << STEPS_SHIFT | unfoldings << UNFOLDINGS_SHIFT)
    }

    /// This meter after paying, if it can.
    #[inline(always)]
    pub(crate) fn after(self, cost: Cost) -> Option<Self> {
        Some(Self(self.0 + cost.0)).filter(|meter| meter.0 & OVERDRAWN == 0)
    }

    #[inline]
    pub(crate) fn spent_since(self, start: Self) -> Cost {
        Cost(self.0 - start.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_meter_allows_exactly_what_it_was_given() {
        let start = Meter::allowing(3, 1);
        let spent = start
            .after(Cost::of_beta(2) + Cost::UNFOLDING + Cost::MATCH)
            .unwrap();
        let cost = spent.spent_since(start);
        assert_eq!((cost.steps(), cost.matches(), cost.unfoldings()), (3, 1, 1));
        assert!(spent.after(Cost::FREE).is_some());
        for cost in [Cost::MATCH, Cost::of_beta(1), Cost::UNFOLDING] {
            assert!(spent.after(cost).is_none());
        }
    }
}
