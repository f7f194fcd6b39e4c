//! The same function applied to equal arguments is equal, with no need to call it.
//!
//! That is only an attempt: the arguments may differ, or have no normal form, and the calls still be
//! equal. So attempts run on credit, which ordinary comparison earns. One that runs out is cut short
//! and tried again, for twice as long, when the ordinary comparison of its pair drags on. Either way
//! the work is within a constant factor of the better of the two.

use super::collect::Collector;
use super::convert::{Comparison, Pair};
use super::machine::{Allowance, Job, Progress};
use super::value::{Shape, Tag, Value};
use crate::{Node, Stopped, Term};

/// The credit that a comparison starts with, in steps and pairs.
const STARTING_CREDIT: u64 = 4096;
/// An attempt keeps its arguments alive, so credit does not build up beyond this.
const MOST_CREDIT: u64 = 1 << 20;
/// How much ordinary work earns one unit of credit.
const PRICE: u64 = 4;
/// The credit that looking for a shortcut takes.
const LOOK: u64 = 32;
/// How often one pair is stepped and looked at again before it is simply evaluated.
pub(super) const MOST_LOOKS: u8 = 8;
const STEPS_BETWEEN_LOOKS: u64 = 8;
const MOST_ARGUMENTS: usize = 64;

/// An attempt that was cut short.
struct Postponed {
    /// Where its pair was: what replaced that pair is at or above this height.
    height: usize,
    arguments: Vec<Pair>,
    allowed: u64,
    due: u64,
}

pub(super) struct Shortcuts {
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
}

impl Shortcuts {
    pub(super) fn new(fuel: u64) -> Self {
        Self {
            open: Vec::new(),
            arguments: Vec::new(),
            is_retry: false,
            started: 0,
            deadline: 0,
            postponed: None,
            paid_until: 0,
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
        let is_spared = !collector.is_under_pressure;
        let postponed = self.postponed.iter_mut().filter(|_| is_spared);
        let pairs = (self.arguments.iter_mut()).chain(postponed.flat_map(|at| &mut at.arguments));
        for side in pairs.flat_map(|pair| &mut pair.sides) {
            collector.keep(side);
        }
    }

    /// Under pressure, an attempt is given up if it alone would keep its arguments alive.
    pub(super) fn sweep(&mut self, collector: &Collector<'_>) {
        self.postponed.take_if(|postponed| {
            let mut sides = postponed
                .arguments
                .iter_mut()
                .flat_map(|pair| &mut pair.sides);
            collector.is_under_pressure && !sides.all(|side| collector.update(side))
        });
    }

    #[inline]
    fn credit(&self, now: u64) -> u64 {
        ((now + self.head_start).saturating_sub(self.paid_until) / PRICE).min(MOST_CREDIT)
    }

    fn pay(&mut self, now: u64, amount: u64) {
        let earliest = (now + self.head_start).saturating_sub(MOST_CREDIT * PRICE);
        self.paid_until = self.paid_until.max(earliest) + amount * PRICE;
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

/// An application, seen without evaluating it.
struct Call {
    head: Value,
    /// The last first.
    arguments: Vec<Value>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Head {
    /// No step will bring a definition to the head.
    Settled,
    Definition(Term),
    /// A function with arguments.
    Redex,
}

impl Job<'_> {
    #[inline]
    fn now(&self, comparison: &Comparison) -> u64 {
        self.counts.beta + comparison.visits
    }

    /// How long evaluation may go on before an attempt must be cut short or tried again.
    #[inline]
    pub(super) fn steps_until_review(&self, comparison: &Comparison) -> u64 {
        let shortcuts = &comparison.shortcuts;
        let next = match &shortcuts.postponed {
            _ if !shortcuts.open.is_empty() => shortcuts.deadline,
            Some(postponed) => postponed.due,
            None => return u64::MAX,
        };
        next.saturating_sub(self.now(comparison)).max(1)
    }

    /// Starts an attempt on the top pair, or steps it towards one. Returns whether it did either.
    #[inline]
    pub(super) fn try_shortcut(&mut self, comparison: &mut Comparison) -> Result<bool, Stopped> {
        let shortcuts = &comparison.shortcuts;
        let can_pay =
            !shortcuts.open.is_empty() || shortcuts.credit(self.now(comparison)) >= 2 * LOOK;
        if !can_pay || comparison.top().looks >= MOST_LOOKS {
            return Ok(false);
        }
        self.look_for_shortcut(comparison)
    }

    fn look_for_shortcut(&mut self, comparison: &mut Comparison) -> Result<bool, Stopped> {
        let pair = *comparison.top();
        if pair.looks == 0 && pair.sides.iter().all(|side| side.is_constant()) {
            comparison.begin(pair.sides);
        }
        comparison.top().looks += 1;
        let now = self.now(comparison);
        if comparison.shortcuts.open.is_empty() {
            comparison.shortcuts.pay(now, LOOK);
        }
        let [Some(left), Some(right)] = pair.sides.map(|side| self.as_call(side)) else {
            return Ok(false);
        };
        if !pair.was_tried
            && let Some(arguments) = self.argument_pairs(&left, &right, pair.depth)
        {
            comparison.begin(pair.sides);
            comparison.top().was_tried = true;
            let shortcuts = &mut comparison.shortcuts;
            if shortcuts.open.is_empty() {
                (shortcuts.started, shortcuts.deadline) = (now, now + shortcuts.credit(now));
                shortcuts.is_retry = false;
                shortcuts.arguments.clone_from(&arguments);
            }
            shortcuts.open.push(comparison.pairs.len());
            comparison.pairs.extend(arguments);
            return Ok(true);
        }
        // A redex may turn into the other side's definition, and so may a later definition.
        let heads = [&left, &right].map(|call| self.classify(call));
        if heads.contains(&Head::Settled) {
            return Ok(false);
        }
        comparison.top().was_tried = false;
        for side in (0..2).filter(|&side| heads[side] >= heads[1 - side]) {
            let allowance = Allowance {
                steps: STEPS_BETWEEN_LOOKS,
                unfoldings: u64::from(heads[side] != Head::Redex),
            };
            let value = comparison.top().sides[side];
            let (Progress::WeakHead(value) | Progress::Paused(value)) =
                self.evaluate(value, allowance, comparison)?;
            comparison.top().sides[side] = value;
        }
        Ok(true)
    }

    fn as_call(&mut self, mut head: Value) -> Option<Call> {
        let mut arguments = Vec::new();
        for _ in 0..MOST_ARGUMENTS {
            head = self.machine.heap.follow(head);
            if self.machine.heap.shape(head) == Some(Shape::Thunk) {
                let fields = self.machine.heap.fields(head);
                if fields[0].is_leaf() || fields.len() > MOST_ARGUMENTS {
                    return None;
                }
                arguments.extend_from_slice(&fields[1..]);
                head = fields[0];
                continue;
            }
            let constants = &mut self.machine.code.constants;
            let source = head
                .is_constant()
                .then(|| constants.get(head))
                .map(|at| (at.term, at.owner));
            match source.map(|(term, owner)| (self.graph.node(term), owner)) {
                Some((Node::App(function, argument), owner)) => {
                    arguments.push(constants.value(self.graph, argument, owner));
                    head = constants.value(self.graph, function, owner);
                }
                Some((Node::Form(..), _)) => return None,
                Some(_) => return Some(Call { head, arguments }),
                None => {
                    let is_function = self.machine.heap.shape(head) == Some(Shape::Closure);
                    return is_function.then_some(Call { head, arguments });
                }
            }
        }
        None
    }

    fn classify(&mut self, call: &Call) -> Head {
        match call.head.tag() {
            Tag::Constant(index) if self.machine.code.constants.entries[index].is_definition => {
                Head::Definition(self.machine.code.constants.entries[index].term)
            }
            _ if call.arguments.is_empty() => Head::Settled,
            _ => Head::Redex,
        }
    }

    /// What must be equal for two calls of the same code to be, the first to compare last.
    fn argument_pairs(&self, left: &Call, right: &Call, depth: u32) -> Option<Vec<Pair>> {
        if left.arguments.len() != right.arguments.len() {
            return None;
        }
        let machine = &*self.machine;
        let mut captures: [&[Value]; 2] = [&[], &[]];
        if left.head != right.head {
            let code = |head: Value| {
                head.is_pointer()
                    .then(|| machine.heap.header(head).payload())
            };
            code(left.head).filter(|&shared| code(right.head) == Some(shared))?;
            captures = [left.head, right.head].map(|head| machine.contents(head));
        }
        let parts = (left.arguments.iter().zip(&right.arguments))
            .chain(captures[0].iter().zip(captures[1]));
        let differing = parts.filter(|(left, right)| left != right);
        let pair = |(&left, &right)| {
            let is_environment = machine.heap.shape(left) == Some(Shape::Record);
            (!is_environment).then(|| Pair::new([left, right], depth))
        };
        differing.map(pair).collect()
    }

    /// Ends the attempts that have succeeded or run out of time, and starts a postponed one if due.
    pub(super) fn review_shortcuts(&mut self, comparison: &mut Comparison) {
        let now = self.now(comparison);
        let (shortcuts, pairs) = (&mut comparison.shortcuts, &mut comparison.pairs);
        while shortcuts
            .open
            .pop_if(|height| *height == pairs.len())
            .is_some()
        {
            if shortcuts.open.is_empty() {
                shortcuts.arguments.clear();
            }
            if !(shortcuts.open.is_empty() && shortcuts.is_retry) {
                pairs.pop();
            } else if let Some(postponed) = shortcuts.postponed.take() {
                pairs.truncate(postponed.height);
            }
        }
        shortcuts
            .postponed
            .take_if(|postponed| pairs.len() <= postponed.height);
        if let Some(&height) = shortcuts.open.first() {
            if now >= shortcuts.deadline {
                let allowed = 2 * (now - shortcuts.started).max(STARTING_CREDIT);
                let (arguments, due) = (
                    std::mem::take(&mut shortcuts.arguments),
                    now + PRICE / 2 * allowed,
                );
                match &mut shortcuts.postponed {
                    Some(postponed) if shortcuts.is_retry => {
                        (postponed.allowed, postponed.due) = (allowed, due)
                    }
                    None if !shortcuts.is_retry => {
                        let height = height - 1;
                        shortcuts.postponed = Some(Postponed {
                            height,
                            arguments,
                            allowed,
                            due,
                        });
                    }
                    _ => {}
                }
                shortcuts.pay_for_failure(now);
                comparison.abandon_from(height);
            }
        } else if let Some(postponed) = shortcuts.postponed.as_ref().filter(|at| now >= at.due) {
            (shortcuts.started, shortcuts.deadline) = (now, now + postponed.allowed);
            shortcuts.is_retry = true;
            shortcuts.open.push(pairs.len());
            pairs.extend_from_slice(&postponed.arguments);
        }
    }

    /// Gives up the innermost attempt, if one is open: its arguments differ.
    pub(super) fn fail_shortcut(&mut self, comparison: &mut Comparison) -> bool {
        let now = self.now(comparison);
        let shortcuts = &mut comparison.shortcuts;
        let Some(height) = shortcuts.open.pop() else {
            return false;
        };
        if shortcuts.open.is_empty() {
            shortcuts.arguments.clear();
            shortcuts.postponed.take_if(|_| shortcuts.is_retry);
            shortcuts.pay_for_failure(now);
        }
        comparison.abandon_from(height);
        true
    }
}
