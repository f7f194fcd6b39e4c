//! One job on the machine, and how it is kept within its budget.

use super::Machine;
use crate::calls::Chain;
use crate::shared::compile::Cost;
use crate::shared::heap::{Roots, Value};
use crate::shared::knobs::{MOST_WORK_WITH_SPLIT_PARTS, STEPS_BETWEEN_POLLS};
use crate::{Budget, Graph, Stopped, Term};

/// The work that an [`Engine`](crate::Engine) has done. The same jobs give the same counts on
/// every run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// β steps. Going under a binder is not one.
    pub beta: u64,
    /// Steps of matches, recursors, `rec`, `abort` and the placeholders.
    pub matches: u64,
    /// Times that a definition's value was needed.
    pub unfoldings: u64,
    /// Times that a remembered application, normal form or equality saved redoing it.
    pub reused: u64,
}

pub(crate) struct Job<'a> {
    pub(crate) machine: &'a mut Machine,
    pub(crate) graph: &'a mut Graph,
    budget: &'a mut Budget,
    /// β steps and matches together.
    pub(crate) steps: u64,
    pub(super) unfoldings: u64,
    matches: u64,
    pub(crate) reused: u64,
    /// The steps that the budget has been told of.
    paid: u64,
    /// The interpreter stops at this many steps, for a poll or for want of fuel.
    pub(super) next_poll: u64,
    pub(super) evaluations: u64,
    /// Calls on closed terms are remembered until this many steps.
    pub(super) memoises_closed_until: u64,
    /// The steps of read-back, as far as it has reported them.
    pub(crate) reads: u64,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        machine: &'a mut Machine,
        graph: &'a mut Graph,
        budget: &'a mut Budget,
    ) -> Self {
        (
            machine.memoises_all,
            machine.memoises_closed,
            machine.memo_hits,
        ) = (false, false, 0);
        Self {
            next_poll: budget.remaining().min(STEPS_BETWEEN_POLLS),
            machine,
            graph,
            budget,
            steps: 0,
            unfoldings: 0,
            matches: 0,
            reused: 0,
            paid: 0,
            evaluations: 0,
            memoises_closed_until: 0,
            reads: 0,
        }
    }

    /// Adds what this job has done to `totals`.
    pub(crate) fn finish(mut self, totals: &mut Counts) {
        // The answer stands even if the clock ran out since the last poll.
        let _ = self.pay(0, 0);
        if self.machine.settings.attribution.is_on() {
            self.machine.settle_counts(self.graph);
        }
        totals.beta += self.steps - self.matches;
        totals.matches += self.matches;
        totals.unfoldings += self.unfoldings;
        totals.reused += self.reused;
    }

    pub(crate) fn value_of(&mut self, closed: Term) -> Value {
        let value = self.machine.code.value(self.graph, closed, None);
        let chain = self.machine.has_copies().then_some(Chain::ROOT);
        self.machine.in_chain(self.graph, value, chain)
    }

    pub(crate) fn fuel_left(&self) -> u64 {
        self.budget.remaining() - (self.steps - self.paid)
    }

    #[inline(always)]
    pub(super) fn count(&mut self, cost: Cost) {
        self.steps += cost.steps();
        self.matches += cost.matches();
        self.unfoldings += cost.unfoldings();
    }

    /// Pays for a step of the slow path.
    #[inline]
    pub(crate) fn charge(&mut self, cost: Cost) -> Result<(), Stopped> {
        if cost.steps() > self.fuel_left() {
            return self.pay(cost.steps(), 0);
        }
        self.count(cost);
        Ok(())
    }

    #[inline]
    pub(super) fn is_poll_due(&self) -> bool {
        self.steps - self.paid > STEPS_BETWEEN_POLLS / 2
    }

    /// Checks every limit, for a job that holds `job_bytes` of its own.
    pub(crate) fn poll(&mut self, job_bytes: usize) -> Result<(), Stopped> {
        self.pay(0, job_bytes)
    }

    fn pay(&mut self, extra_steps: u64, extra_bytes: usize) -> Result<(), Stopped> {
        let Machine {
            heap, stack, code, ..
        } = &*self.machine;
        let words = heap.size.max(heap.top) + heap.live_words + stack.words.len();
        let bytes = words * size_of::<Value>()
            + code.bytes()
            + self.machine.tier.bytes()
            + self.graph.bytes()
            + extra_bytes;
        let unpaid = self.steps - std::mem::replace(&mut self.paid, self.steps);
        self.budget.spend(unpaid + extra_steps, bytes)?;
        self.next_poll = self.paid + self.budget.remaining().min(STEPS_BETWEEN_POLLS);
        let limits = self.budget.limits();
        let most_words = (heap.words.len().max(stack.words.len())).max(self.graph.node_count());
        if most_words > Value::MOST / 8 * 7 || code.most_entries() > Value::MOST_INDEX / 8 * 7 {
            return Err(Stopped::Memory(bytes.min(limits.memory)));
        }
        // Recursive definitions can unfold for ever with no β step.
        if self.unfoldings > limits.fuel.saturating_add(STEPS_BETWEEN_POLLS) {
            return Err(Stopped::Fuel(limits.fuel));
        }
        if self.is_too_long_for_split_parts() {
            return Err(Stopped::Fuel(limits.fuel));
        }
        Ok(())
    }

    /// Whether the job should start again with each body's equal parts shared.
    pub(crate) fn is_too_long_for_split_parts(&self) -> bool {
        self.steps + self.reads > MOST_WORK_WITH_SPLIT_PARTS && self.machine.code.has_split_a_node()
    }

    /// Collects if that is due. Every value in use must be `current`, on the stack or in `roots`.
    #[inline]
    pub(crate) fn make_room(
        &mut self,
        words: usize,
        current: &mut Value,
        roots: &mut dyn Roots,
    ) -> Result<(), Stopped> {
        if self.machine.heap.top + words <= self.machine.heap.limit {
            return Ok(());
        }
        self.collect(words, current, roots)
    }

    #[cold]
    fn collect(
        &mut self,
        words: usize,
        current: &mut Value,
        roots: &mut dyn Roots,
    ) -> Result<(), Stopped> {
        let Machine {
            heap,
            stack,
            code,
            settings,
            ..
        } = &mut *self.machine;
        if heap.advance_limit(words) {
            return Ok(());
        }
        let holders: &mut [&mut dyn Roots] = &mut [current, stack, roots, &mut code.constants];
        let wanted = heap.collect(holders, &code.lengths, settings.is_eager);
        if cfg!(debug_assertions) || settings.is_eager {
            assert_eq!(heap.validate(stack, &code.lengths), Ok(()));
        }
        // Offsets have 29 bits, so the largest heaps grow by less.
        let size = wanted.min((Value::MOST / 4 * 3).max(heap.top + heap.top / 4)) + words;
        let growth = (size - heap.top) * size_of::<Value>();
        if size > Value::MOST / 8 * 7 {
            return Err(Stopped::Memory(
                self.budget.limits().memory.min(size * size_of::<Value>()),
            ));
        }
        self.poll(roots.bytes() + growth)?;
        self.machine.heap.grow_to(size);
        self.machine.heap.advance_limit(words);
        Ok(())
    }
}
