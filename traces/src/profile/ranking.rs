//! Which rows come first, and which are too small to list, in a way that noise does not change.

use std::time::Duration;

use super::{Cost, Measure, Profile};

/// A shorter time may be mostly the doing of other processes.
const MEANINGFUL_TIME: Duration = Duration::from_millis(100);
/// So may a time up to this, where next to no work was counted.
const LONGEST_STALL: Duration = Duration::from_secs(1);
/// A typing rule takes about as long as this many steps.
const STEPS_FOR_A_RULE: u64 = 50;
/// Less work takes a few microseconds.
const LEAST_WORK: u64 = 2_000;
/// A row is also left out if the whole check did this many times its work.
const MOST_RATIO: u64 = 1_000;

impl Cost {
    /// The steps and the unfoldings, which are the same on every run.
    pub fn work(&self) -> u64 {
        self.beta.saturating_add(self.unfoldings)
    }

    /// [`Cost::work`], with the typing rules at their weight.
    fn effort(&self) -> u64 {
        (self.work()).saturating_add(self.rules.saturating_mul(STEPS_FOR_A_RULE))
    }

    fn is_timed(&self) -> bool {
        self.time >= LONGEST_STALL || self.time >= MEANINGFUL_TIME && self.effort() >= LEAST_WORK
    }

    /// What ranks it, the greatest first. With no `measure`, a time that is long enough to mean
    /// something does, and below that its counts.
    pub fn rank(&self, measure: Option<Measure>) -> (u64, u64) {
        match measure {
            Some(measure) => (self.by(measure), 0),
            None => (
                u64::from(self.is_timed()) * self.by(Measure::Time),
                self.effort(),
            ),
        }
    }

    /// Whether it is too small to list, in a check that cost `whole`.
    pub fn is_slight(&self, whole: &Self) -> bool {
        !self.is_timed() && self.effort() < LEAST_WORK.max(whole.effort() / MOST_RATIO)
    }
}

impl Profile {
    /// The cost of the whole check: its time, its typing rules and all its conversions.
    pub fn whole(&self) -> Cost {
        let rules = self.definitions().iter().map(|it| it.rules);
        Cost {
            time: self.time,
            rules: rules.fold(0, u64::saturating_add),
            ..self.total()
        }
    }

    /// Time if some definition took long enough for that to mean something, and otherwise steps.
    pub fn trusted_measure(&self) -> Measure {
        match self.whole_costs().iter().any(Cost::is_timed) {
            true => Measure::Time,
            false => Measure::Beta,
        }
    }

    /// Whether most of the time went elsewhere than into conversions.
    pub fn is_mostly_not_conversion(&self) -> bool {
        !self.is_of_program() && self.conversion_share() < 0.5
    }
}
