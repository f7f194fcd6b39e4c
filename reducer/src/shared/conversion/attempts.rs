//! How much time speculation may take.
//!
//! Comparing the arguments of two calls is only an attempt: they may differ, or have no normal form,
//! and the calls still be equal. So attempts run on an allowance, which ordinary comparison earns.
//! One that runs out is cut short and tried again, for twice as long, when the ordinary comparison
//! of its pair drags on. Time is counted in steps and pairs.

use super::pair::Pair;
use crate::shared::heap::Collector;
use crate::shared::knobs::{
    MOST_ALLOWANCE, MOST_BACKOFF, PROBE_COST, STARTING_ALLOWANCE, WORK_PER_ALLOWANCE,
};

/// The work that pays for one probe and the shortest attempt.
pub(super) const WORK_PER_PROBE: u64 = 2 * PROBE_COST * WORK_PER_ALLOWANCE;

/// An attempt that was cut short.
struct Postponed {
    /// Where its pair was: what replaced that pair is at or above this height.
    height: usize,
    arguments: Vec<Pair>,
    allowed: u64,
    due: u64,
}

pub(super) struct Attempts {
    /// For each open attempt, outermost first, the height of the pairs below its arguments.
    open: Vec<usize>,
    /// The arguments of the outermost attempt.
    arguments: Vec<Pair>,
    /// Whether the outermost attempt is the postponed one.
    is_retry: bool,
    started: u64,
    deadline: u64,
    postponed: Option<Postponed>,
    /// The allowance has been used up to this time, counted from `head_start` before the comparison.
    paid_until: u64,
    head_start: u64,
    backoff: u64,
    /// Whether one was given up for the memory that it held, since the last success.
    was_costly: bool,
}

impl Attempts {
    pub(super) fn new(fuel: u64) -> Self {
        Self {
            open: Vec::new(),
            arguments: Vec::new(),
            is_retry: false,
            started: 0,
            deadline: 0,
            postponed: None,
            paid_until: 0,
            backoff: 1,
            was_costly: false,
            head_start: WORK_PER_ALLOWANCE * STARTING_ALLOWANCE.min(fuel / 4 + 4 * PROBE_COST),
        }
    }

    #[inline]
    pub(super) fn is_active(&self) -> bool {
        !self.open.is_empty() || self.postponed.is_some()
    }

    pub(super) fn has_postponed(&self) -> bool {
        self.postponed.is_some()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.open)
    }

    pub(super) fn keep(&mut self, collector: &mut Collector<'_>) {
        let is_spared = self.spares_postponed(collector);
        let postponed = self.postponed.iter_mut().filter(|_| is_spared);
        let pairs = (self.arguments.iter_mut()).chain(postponed.flat_map(|at| &mut at.arguments));
        for side in pairs.flat_map(|pair| &mut pair.sides) {
            collector.keep(side);
        }
    }

    /// Under pressure, an attempt is given up if it alone would keep its arguments alive.
    pub(super) fn sweep(&mut self, collector: &Collector<'_>) {
        if self.spares_postponed(collector) {
            return;
        }
        let given_up = self.postponed.take_if(|postponed| {
            let mut sides = (postponed.arguments.iter_mut()).flat_map(|pair| &mut pair.sides);
            !sides.all(|side| collector.update(side))
        });
        self.was_costly |= given_up.is_some();
    }

    fn spares_postponed(&self, collector: &Collector<'_>) -> bool {
        !collector.is_under_pressure && !self.was_costly
    }

    #[inline]
    pub(super) fn can_probe(&self, now: u64) -> bool {
        !self.open.is_empty() || self.allowance(now) >= 2 * PROBE_COST
    }

    /// An open attempt pays for the probes inside it with its time.
    pub(super) fn pay_for_probe(&mut self, now: u64) {
        if self.open.is_empty() {
            self.pay(now, PROBE_COST);
        }
    }

    /// How long evaluation may go on before an attempt must be cut short or tried again.
    #[inline]
    pub(super) fn steps_until_review(&self, now: u64) -> u64 {
        let next = match &self.postponed {
            _ if !self.open.is_empty() => self.deadline,
            Some(postponed) => postponed.due,
            None => return u64::MAX,
        };
        next.saturating_sub(now).max(1)
    }

    /// Opens an attempt on the last of `pairs`, which is equal if all of `arguments` are.
    pub(super) fn start(&mut self, now: u64, pairs: &mut Vec<Pair>, arguments: Vec<Pair>) {
        if self.open.is_empty() {
            (self.started, self.deadline) = (now, now + self.allowance(now).max(PROBE_COST));
            self.is_retry = false;
            self.arguments.clone_from(&arguments);
        }
        self.open.push(pairs.len());
        pairs.extend(arguments);
    }

    /// Ends the attempts that have succeeded, and starts a postponed one if it is due. If the open
    /// ones are out of time, gives the height from which their pairs must be abandoned.
    #[must_use]
    pub(super) fn review(&mut self, now: u64, pairs: &mut Vec<Pair>) -> Option<usize> {
        self.close_successes(pairs);
        self.postponed
            .take_if(|postponed| pairs.len() <= postponed.height);
        if let Some(&height) = self.open.first() {
            return (now >= self.deadline).then(|| {
                self.cut_short(now, height);
                height
            });
        }
        let postponed = self.postponed.as_ref().filter(|at| now >= at.due)?;
        (self.started, self.deadline) = (now, now + postponed.allowed);
        self.is_retry = true;
        self.open.push(pairs.len());
        pairs.extend_from_slice(&postponed.arguments);
        None
    }

    fn close_successes(&mut self, pairs: &mut Vec<Pair>) {
        while self.open.pop_if(|height| *height == pairs.len()).is_some() {
            if self.open.is_empty() {
                self.arguments.clear();
                (self.backoff, self.was_costly) = (1, false);
            }
            if !(self.open.is_empty() && self.is_retry) {
                pairs.pop();
            } else if let Some(postponed) = self.postponed.take() {
                pairs.truncate(postponed.height);
            }
        }
    }

    fn cut_short(&mut self, now: u64, height: usize) {
        let allowed = 2 * (now - self.started).max(STARTING_ALLOWANCE);
        let due = now + WORK_PER_ALLOWANCE / 2 * allowed * self.backoff;
        let arguments = std::mem::take(&mut self.arguments);
        match &mut self.postponed {
            Some(postponed) if self.is_retry => (postponed.allowed, postponed.due) = (allowed, due),
            None if !self.is_retry => {
                self.postponed = Some(Postponed {
                    height: height - 1,
                    arguments,
                    allowed,
                    due,
                });
            }
            _ => {}
        }
        self.pay_for_failure(now);
        self.backoff = MOST_BACKOFF.min(2 * self.backoff);
    }

    /// Gives up the innermost attempt, if one is open: its arguments differ. Gives the height from
    /// which its pairs must be abandoned.
    #[must_use]
    pub(super) fn fail(&mut self, now: u64) -> Option<usize> {
        let height = self.open.pop()?;
        if self.open.is_empty() {
            self.arguments.clear();
            self.postponed.take_if(|_| self.is_retry);
            self.pay_for_failure(now);
        }
        Some(height)
    }

    #[inline]
    fn allowance(&self, now: u64) -> u64 {
        ((now + self.head_start).saturating_sub(self.paid_until) / WORK_PER_ALLOWANCE)
            .min(MOST_ALLOWANCE)
    }

    fn pay(&mut self, now: u64, amount: u64) {
        let earliest = (now + self.head_start).saturating_sub(MOST_ALLOWANCE * WORK_PER_ALLOWANCE);
        self.paid_until =
            self.paid_until.max(earliest) + amount * WORK_PER_ALLOWANCE * self.backoff;
    }

    /// Ends the outermost attempt, which has not succeeded. Its work earns nothing.
    fn pay_for_failure(&mut self, now: u64) {
        let wasted = now - self.started;
        self.paid_until += wasted;
        if !self.is_retry {
            self.pay(now, wasted);
        }
        self.open.clear();
    }
}
