//! When a shortcut may be tried, and for how long.
//!
//! A shortcut is only an attempt: the arguments may differ, or have no normal form, and the calls
//! still be equal. So attempts run on credit, which ordinary comparison earns. One that runs out is
//! cut short and tried again, for twice as long, when the ordinary comparison of its pair drags on.
//! Time is counted in steps and pairs.

use super::collect::Collector;
use super::comparison::Pair;

const STARTING_CREDIT: u64 = 4096;
/// An attempt keeps its arguments alive, so credit does not build up beyond this.
const MOST_CREDIT: u64 = 1 << 20;
/// How much ordinary work earns one unit of credit.
const PRICE: u64 = 4;
/// Each attempt in a row that runs out doubles the cost of the next, up to this factor.
const MOST_PENALTY: u64 = 16;
/// The credit that looking for a shortcut takes. An attempt gets at least as much.
const LOOK: u64 = 32;
/// The work that pays for one look and the shortest attempt.
pub(super) const EARNS_A_LOOK: u64 = 2 * LOOK * PRICE;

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
    /// Credit has been used up to this time, counted from `head_start` before the comparison.
    paid_until: u64,
    head_start: u64,
    penalty: u64,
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
            penalty: 1,
            was_costly: false,
            head_start: PRICE * STARTING_CREDIT.min(fuel / 4 + 4 * LOOK),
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
    pub(super) fn can_look(&self, now: u64) -> bool {
        !self.open.is_empty() || self.credit(now) >= 2 * LOOK
    }

    /// An open attempt pays for the looks inside it with its time.
    pub(super) fn pay_for_look(&mut self, now: u64) {
        if self.open.is_empty() {
            self.pay(now, LOOK);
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
            (self.started, self.deadline) = (now, now + self.credit(now).max(LOOK));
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
                (self.penalty, self.was_costly) = (1, false);
            }
            if !(self.open.is_empty() && self.is_retry) {
                pairs.pop();
            } else if let Some(postponed) = self.postponed.take() {
                pairs.truncate(postponed.height);
            }
        }
    }

    fn cut_short(&mut self, now: u64, height: usize) {
        let allowed = 2 * (now - self.started).max(STARTING_CREDIT);
        let due = now + PRICE / 2 * allowed * self.penalty;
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
        self.penalty = MOST_PENALTY.min(2 * self.penalty);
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
    fn credit(&self, now: u64) -> u64 {
        ((now + self.head_start).saturating_sub(self.paid_until) / PRICE).min(MOST_CREDIT)
    }

    fn pay(&mut self, now: u64, amount: u64) {
        let earliest = (now + self.head_start).saturating_sub(MOST_CREDIT * PRICE);
        self.paid_until = self.paid_until.max(earliest) + amount * PRICE * self.penalty;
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
