//! What a conversion has still to show, and what it will have shown by then.

use super::attempts::Attempts;
use super::equalities::Eta;
use super::pair::Pair;
use crate::shared::heap::{Collector, Roots, Value};
use crate::shared::knobs::{MOST_PROBES, RECENT_PAIRS};

/// A pair whose parts are being compared. It is equal once the pairs are back down to `height`, and
/// never before: assuming it would equate terms that only unfold alike. This keeps neither alive.
#[derive(Clone, Copy)]
struct Unfinished {
    sides: [Value; 2],
    height: u32,
}

pub(super) struct Comparison {
    /// What is still to be shown, the next pair last.
    pub(super) pairs: Vec<Pair>,
    unfinished: Vec<Unfinished>,
    /// How many of those there were when all were last searched for a circle.
    searched: usize,
    pub(super) attempts: Attempts,
    /// The top pair before its evaluation, while it may yet be probed.
    pub(super) as_they_were: [Value; 2],
    /// How many pairs have been looked at.
    pub(super) visits: u64,
    pub(super) eta: Eta,
}

impl Roots for Comparison {
    fn keep(&mut self, collector: &mut Collector<'_>) {
        for side in self.pairs.iter_mut().flat_map(|pair| &mut pair.sides) {
            collector.keep(side);
        }
        for side in &mut self.as_they_were {
            collector.keep(side);
        }
        self.attempts.keep(collector);
    }

    fn sweep(&mut self, collector: &Collector<'_>) {
        self.unfinished.retain_mut(
            |Unfinished {
                 sides: [left, right],
                 ..
             }| collector.update(left) && collector.update(right),
        );
        collector.count_roots(self.unfinished.len());
        self.attempts.sweep(collector);
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.pairs) + size_of_val(&*self.unfinished) + self.attempts.bytes()
    }
}

impl Comparison {
    pub(super) fn new(sides: [Value; 2], eta: Eta, fuel: u64) -> Self {
        Self {
            pairs: vec![Pair::new(sides, 0)],
            unfinished: Vec::new(),
            searched: 0,
            attempts: Attempts::new(fuel),
            as_they_were: [Value::NONE; 2],
            visits: 0,
            eta,
        }
    }

    /// A pair all of whose parts have now been found equal.
    #[inline]
    pub(super) fn take_finished(&mut self) -> Option<[Value; 2]> {
        let height = self.pairs.len() as u32;
        let finished = self.unfinished.pop_if(|last| last.height >= height)?;
        Some(finished.sides)
    }

    #[inline]
    pub(super) fn top(&mut self) -> &mut Pair {
        self.pairs.last_mut().expect("a pair is being compared")
    }

    /// Has `sides` remembered as equal once the top pair is.
    #[inline]
    pub(super) fn begin(&mut self, sides: [Value; 2]) {
        let height = self.pairs.len() as u32 - 1;
        self.unfinished.push(Unfinished { sides, height });
    }

    /// Whether a pair keeps coming up as a part of itself, which takes no fuel and has no end.
    /// Short circles show among the recent pairs; all are searched whenever their number has doubled.
    pub(super) fn goes_in_circles(&mut self) -> bool {
        let mut reach = RECENT_PAIRS;
        if self.unfinished.len() >= 2 * self.searched {
            (reach, self.searched) = (self.unfinished.len(), self.unfinished.len());
        }
        let mut recent = self.unfinished.iter().rev().take(reach).map(|at| at.sides);
        let latest = recent.next();
        let repeats = recent.filter(|&sides| Some(sides) == latest).count();
        repeats > 4 * usize::from(MOST_PROBES) && !self.attempts.has_postponed()
    }

    /// Gives up on every pair from `height` on, and concludes nothing from them.
    pub(super) fn abandon_from(&mut self, height: usize) {
        self.pairs.truncate(height);
        while (self
            .unfinished
            .pop_if(|last| last.height as usize >= height))
        .is_some()
        {}
    }
}
