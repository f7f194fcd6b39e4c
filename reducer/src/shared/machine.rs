//! Evaluation to weak head form: drives the inner loop, and keeps it within its budget.

use super::Counts;
use super::attribution::Attribution;
use super::code::Code;
use super::collect::Roots;
use super::heap::Heap;
use super::run::{Exit, SLACK};
use super::stack::{FRAME, Stack};
use super::value::{Header, Shape, Value};
use crate::{Budget, Graph, Node, Stopped, Term};

/// The clock and the monitor are consulted at least once in this many steps.
const STEPS_BETWEEN_POLLS: u64 = 1 << 18;

#[derive(Default)]
pub(super) struct Machine {
    pub(super) heap: Heap,
    pub(super) idle_space: Vec<Value>,
    /// What the last collection kept.
    pub(super) live_words: usize,
    pub(super) is_eager: bool,
    pub(super) stack: Stack,
    pub(super) code: Code,
    /// Steps and unfoldings that the inner loop may still take.
    pub(super) fuel: i32,
    pub(super) unfoldings_left: u64,
    /// Whether applications to bare variables are remembered the first time.
    pub(super) remembers_everything: bool,
    pub(super) memo_hits: u32,
    pub(super) attribution: Attribution,
    pub(super) scratch: Vec<Value>,
}

/// How far one evaluation may go before it pauses.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub(super) steps: u64,
    pub(super) unfoldings: u64,
}

impl Allowance {
    #[inline]
    pub(super) fn steps(steps: u64) -> Self {
        Self {
            steps,
            unfoldings: u64::MAX,
        }
    }
}

pub(super) enum Progress {
    WeakHead(Value),
    /// The allowance ran out. This thunk carries on from there.
    Paused(Value),
}

/// One job on the machine.
pub(super) struct Job<'a> {
    pub(super) machine: &'a mut Machine,
    pub(super) graph: &'a mut Graph,
    pub(super) budget: &'a mut Budget,
    /// What this job has done. Until it ends, `beta` counts every step, matches too.
    pub(super) counts: Counts,
    /// The steps that the budget has been told of.
    paid: u64,
    /// The inner loop stops at this many steps, for a poll or for want of fuel.
    next_poll: u64,
}

impl<'a> Job<'a> {
    pub(super) fn new(
        machine: &'a mut Machine,
        graph: &'a mut Graph,
        budget: &'a mut Budget,
    ) -> Self {
        (machine.remembers_everything, machine.memo_hits) = (false, 0);
        Self {
            next_poll: budget.remaining().min(STEPS_BETWEEN_POLLS),
            machine,
            graph,
            budget,
            counts: Counts::default(),
            paid: 0,
        }
    }

    pub(super) fn finish(mut self) -> Counts {
        // The answer stands even if the clock ran out since the last poll.
        let _ = self.pay(0, 0);
        self.counts.beta -= self.counts.matches;
        self.counts
    }

    pub(super) fn value_of(&mut self, closed: Term) -> Value {
        self.machine.code.constants.value(self.graph, closed, None)
    }

    pub(super) fn fuel_left(&self) -> u64 {
        self.budget.remaining() - (self.counts.beta - self.paid)
    }

    /// Checks every limit, for a job that holds `job_bytes` of its own.
    pub(super) fn poll(&mut self, job_bytes: usize) -> Result<(), Stopped> {
        self.pay(0, job_bytes)
    }

    fn pay(&mut self, extra_steps: u64, extra_bytes: usize) -> Result<(), Stopped> {
        let machine = &*self.machine;
        let words = machine.heap.limit.max(machine.heap.top)
            + machine.live_words
            + machine.stack.words.len();
        let bytes =
            words * size_of::<Value>() + machine.code.bytes() + self.graph.bytes() + extra_bytes;
        let unpaid = self.counts.beta - std::mem::replace(&mut self.paid, self.counts.beta);
        self.budget.spend(unpaid + extra_steps, bytes)?;
        self.next_poll = self.paid + self.budget.remaining().min(STEPS_BETWEEN_POLLS);
        let limits = self.budget.limits();
        let largest = (machine.heap.words.len().max(machine.stack.words.len()))
            .max(self.graph.node_count())
            .max(machine.code.templates.len() * 2);
        if largest > Value::MOST / 8 * 7 {
            return Err(Stopped::Memory(bytes.min(limits.memory)));
        }
        // Recursive definitions can unfold for ever with no β step.
        if self.counts.unfoldings > limits.fuel.saturating_add(STEPS_BETWEEN_POLLS) {
            return Err(Stopped::Fuel(limits.fuel));
        }
        Ok(())
    }

    /// Collects if that is due. Every value in use must be `current`, on the stack or in `roots`.
    #[inline]
    pub(super) fn make_room(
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
        let size = self.machine.collect(current, roots) + words;
        let growth = (size + SLACK).saturating_sub(self.machine.heap.words.len());
        self.poll(roots.bytes() + (size - self.machine.heap.top) * size_of::<Value>())?;
        let heap = &mut self.machine.heap;
        heap.words.reserve_exact(growth + 1024);
        heap.words.resize(heap.words.len() + growth, Value::NONE);
        heap.limit = size;
        Ok(())
    }

    /// [`Job::evaluate`], to the end.
    #[inline(always)]
    pub(super) fn weak_head(
        &mut self,
        value: Value,
        roots: &mut dyn Roots,
    ) -> Result<Value, Stopped> {
        let (Progress::WeakHead(head) | Progress::Paused(head)) =
            self.evaluate(value, Allowance::steps(u64::MAX), roots)?;
        Ok(head)
    }

    /// Runs the inner loop, no further than the next poll.
    #[inline(always)]
    fn run_within(&mut self, value: Value, steps: u64, unfoldings: u64) -> (Exit, Value) {
        let fuel = steps.min(self.next_poll.saturating_sub(self.counts.beta));
        (self.machine.fuel, self.machine.unfoldings_left) = (fuel as i32, unfoldings);
        let stop = self.machine.run(value);
        self.counts.beta += fuel - self.machine.fuel as u64;
        self.counts.unfoldings += unfoldings - self.machine.unfoldings_left;
        stop
    }

    /// Evaluates `value`. The stack is left empty and no work is lost, unless a limit ends the job:
    /// the machine is then thrown away.
    #[inline(always)]
    pub(super) fn evaluate(
        &mut self,
        value: Value,
        allowance: Allowance,
        roots: &mut dyn Roots,
    ) -> Result<Progress, Stopped> {
        let last = Allowance {
            steps: self.counts.beta.saturating_add(allowance.steps),
            unfoldings: self.counts.unfoldings.saturating_add(allowance.unfoldings),
        };
        let (exit, mut value) = self.run_within(value, allowance.steps, allowance.unfoldings);
        if exit == Exit::Done {
            return Ok(Progress::WeakHead(value));
        }
        match self.drive(exit, &mut value, last, roots) {
            Ok(true) => Ok(Progress::WeakHead(value)),
            outcome @ (Ok(false) | Err(Stopped::Diverges)) => {
                let paused = self.freeze(value);
                outcome.map(|_| Progress::Paused(paused))
            }
            Err(limit) => Err(limit),
        }
    }

    /// Does what the inner loop stopped for and starts it again, until the job's counts reach `last`.
    /// Returns whether it reached a weak head form.
    #[inline(never)]
    fn drive(
        &mut self,
        mut exit: Exit,
        current: &mut Value,
        last: Allowance,
        roots: &mut dyn Roots,
    ) -> Result<bool, Stopped> {
        loop {
            if self.counts.beta - self.paid > STEPS_BETWEEN_POLLS / 2 {
                self.poll(roots.bytes())?;
            }
            let stack_size = self.machine.stack.words.len();
            match exit {
                Exit::Done => return Ok(true),
                Exit::Hole => return Err(Stopped::Diverges),
                Exit::Call | Exit::Scrutinee | Exit::Operator if self.counts.beta >= last.steps => {
                    return Ok(false);
                }
                Exit::Constant
                    if self.machine.code.constants.get(*current).value != Value::NONE =>
                {
                    return Ok(false);
                }
                Exit::Call => self.call(current, true, roots)?,
                Exit::PaidCall => self.call(current, false, roots)?,
                Exit::Scrutinee => *current = self.resume_form(*current)?,
                Exit::Operator => *current = self.enter_operator(*current)?,
                Exit::Constant => self.instantiate_constant(*current),
                Exit::HeapFull => self.make_room(FRAME + 2, current, roots)?,
                Exit::StackFull => {
                    let fields = self.machine.heap.fields(*current).len();
                    self.machine.stack.reserve(FRAME + fields);
                }
            }
            if self.machine.stack.words.len() > stack_size {
                self.poll(roots.bytes())?;
            }
            self.make_room(0, current, roots)?;
            let steps = last.steps.saturating_sub(self.counts.beta);
            let unfoldings = last.unfoldings - self.counts.unfoldings;
            (exit, *current) = self.run_within(*current, steps, unfoldings);
        }
    }

    /// Pays for steps that are taken outside the inner loop.
    pub(super) fn charge(&mut self, steps: u64) -> Result<(), Stopped> {
        if steps > self.fuel_left() {
            return self.pay(steps, 0);
        }
        self.counts.beta += steps;
        Ok(())
    }

    fn instantiate_constant(&mut self, constant: Value) {
        let (graph, machine) = (&*self.graph, &mut *self.machine);
        let entry = machine.code.constants.get(constant);
        let (term, owner) = (entry.term, entry.owner);
        let mut value_of = |term| machine.code.constants.value(graph, term, owner);
        let fields = &mut machine.scratch;
        fields.clear();
        match graph.node(term) {
            Node::Def(definition) => fields.extend(graph.unfolding(definition).map(value_of)),
            Node::App(function, argument) => fields.extend([function, argument].map(value_of)),
            Node::Form(operator, operands) => {
                fields.push(Value::operator(operator));
                fields.extend(operands.iter().rev().map(|&operand| value_of(operand)));
            }
            _ => {}
        }
        let header = match fields.len() {
            0 => Header::new(Shape::Closure, machine.code.function(graph, term, owner)),
            count => Header::new(Shape::Thunk, count),
        };
        let value = machine.heap.allocate_with(header, fields);
        machine.code.constants.get(constant).set_value(value);
    }

    /// Moves the stack into the heap, so that each thunk under evaluation resumes where it stopped.
    /// Gives a value for the whole.
    pub(super) fn freeze(&mut self, mut current: Value) -> Value {
        loop {
            let Machine {
                heap,
                stack,
                scratch,
                ..
            } = &mut *self.machine;
            let is_bare = stack.top == stack.base;
            if is_bare && !stack.has_frame() {
                return current;
            }
            scratch.clear();
            scratch.push(current);
            scratch.extend_from_slice(stack.arguments());
            current = heap.allocate(Shape::Thunk, scratch);
            stack.top = stack.base;
            if stack.has_frame() {
                let waiting = stack.pop_frame();
                if heap.header(waiting) == Header::HOLE {
                    heap.redirect(waiting, current);
                } else {
                    current = self.freeze_form(waiting, current);
                }
            }
        }
    }
}
