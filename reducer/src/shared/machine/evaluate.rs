//! Drives the interpreter: does what it stopped for, and starts it again.

use super::interpreter::Exit;
use super::{Job, Machine};
use crate::Stopped;
use crate::shared::compile::Meter;
use crate::shared::heap::{FIELDS, Roots, Shape, Stack, Value};
use crate::shared::knobs::{EVALUATIONS_TO_MEMOISE_CLOSED, STEPS_TO_MEMOISE_CLOSED};

/// How far one evaluation may go before it pauses.
#[derive(Clone, Copy)]
pub(crate) struct Quota {
    pub(crate) steps: u64,
    pub(crate) unfoldings: u64,
    /// Whether to pause at a [`Progress::KnownCall`].
    pub(crate) stops_at_known_calls: bool,
}

impl Quota {
    pub(crate) const UNLIMITED: Self = Self::steps(u64::MAX);

    #[inline]
    pub(crate) const fn steps(steps: u64) -> Self {
        Self {
            steps,
            unfoldings: u64::MAX,
            stops_at_known_calls: false,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    WeakHead,
    /// The quota ran out. The value is a thunk that carries on from there.
    Paused,
    /// As `Paused`, where all that is left is to apply a function whose normal form is known to
    /// bare variables.
    KnownCall,
}

impl Job<'_> {
    /// Says that the next evaluation is of a part of a larger value, which may be met again.
    #[inline]
    pub(crate) fn begin_part(&mut self) {
        self.evaluations += 1;
        if self.evaluations > EVALUATIONS_TO_MEMOISE_CLOSED {
            self.memoises_closed_until = self.steps + STEPS_TO_MEMOISE_CLOSED;
        }
    }

    /// [`Job::evaluate`], to the end.
    #[inline(always)]
    pub(crate) fn weak_head(
        &mut self,
        value: Value,
        roots: &mut dyn Roots,
    ) -> Result<Value, Stopped> {
        Ok(self.evaluate(value, Quota::UNLIMITED, roots)?.1)
    }

    /// Evaluates `value`. The stack is left empty and no work is lost, unless a limit ends the job:
    /// the machine is then thrown away.
    #[inline(always)]
    pub(crate) fn evaluate(
        &mut self,
        value: Value,
        quota: Quota,
        roots: &mut dyn Roots,
    ) -> Result<(Progress, Value), Stopped> {
        let last = Quota {
            steps: self.steps.saturating_add(quota.steps),
            unfoldings: self.unfoldings.saturating_add(quota.unfoldings),
            ..quota
        };
        let (exit, mut value) = self.run_within(value, quota.steps, quota.unfoldings);
        if exit == Exit::Done {
            return Ok((Progress::WeakHead, value));
        }
        match self.drive(exit, &mut value, last, roots) {
            Ok(Progress::WeakHead) => Ok((Progress::WeakHead, value)),
            outcome @ (Ok(_) | Err(Stopped::Diverges)) => {
                let paused = self.machine.freeze(value);
                outcome.map(|progress| (progress, paused))
            }
            Err(limit) => Err(limit),
        }
    }

    /// Runs the interpreter, no further than the next poll.
    #[inline(always)]
    fn run_within(&mut self, value: Value, steps: u64, unfoldings: u64) -> (Exit, Value) {
        self.machine.memoises_closed = self.steps < self.memoises_closed_until;
        let mut steps = steps.min(self.next_poll.saturating_sub(self.steps));
        if self.machine.memoises_closed {
            steps = steps.min(self.memoises_closed_until - self.steps);
        }
        let start = Meter::allowing(steps, unfoldings);
        self.machine.meter = start;
        let stop = self.machine.run(value);
        self.count(self.machine.meter.spent_since(start));
        stop
    }

    /// Goes on until the job's counts reach `last`.
    #[inline(never)]
    fn drive(
        &mut self,
        mut exit: Exit,
        current: &mut Value,
        last: Quota,
        roots: &mut dyn Roots,
    ) -> Result<Progress, Stopped> {
        loop {
            if self.is_poll_due() {
                self.poll(roots.bytes())?;
            }
            let stack_size = self.machine.stack.words.len();
            match exit {
                Exit::Done => return Ok(Progress::WeakHead),
                Exit::Hole => return Err(Stopped::Diverges),
                Exit::Call | Exit::Match | Exit::Operator if self.steps >= last.steps => {
                    return Ok(Progress::Paused);
                }
                Exit::Call | Exit::Constant
                    if self.unfoldings >= last.unfoldings && self.machine.unfolds(*current) =>
                {
                    return Ok(Progress::Paused);
                }
                Exit::Call if last.stops_at_known_calls && self.is_known_call(*current) => {
                    return Ok(Progress::KnownCall);
                }
                Exit::Call => self.call(current, true, roots)?,
                Exit::Thunk => self.force(current, roots)?,
                Exit::Match => self.resume_match(current, roots)?,
                Exit::Operator => *current = self.apply_operator(*current)?,
                Exit::Constant => *current = self.enter_constant(*current),
                Exit::HeapFull => self.make_room(FIELDS + 2, current, roots)?,
                Exit::StackFull => {
                    let words = self.machine.contents(*current).len();
                    self.machine.stack.reserve(words + 2);
                }
            }
            if self.machine.stack.words.len() > stack_size {
                self.poll(roots.bytes())?;
            }
            self.make_room(0, current, roots)?;
            let steps = last.steps.saturating_sub(self.steps);
            let unfoldings = last.unfoldings.saturating_sub(self.unfoldings);
            (exit, *current) = self.run_within(*current, steps, unfoldings);
        }
    }
}

impl Machine {
    /// Whether going on with this constant or function unfolds a definition.
    fn unfolds(&self, value: Value) -> bool {
        match self.function_of(value) {
            Some(block) => self.code.block(block).cost.unfoldings() > 0,
            None => value.is_constant() && value.is_definition(),
        }
    }

    /// Moves the stack into the heap, so that each thunk under evaluation resumes where it stopped.
    /// Gives a value for the whole.
    pub(super) fn freeze(&mut self, mut current: Value) -> Value {
        let Self {
            heap,
            stack,
            scratch,
            ..
        } = self;
        while stack.top > Stack::EMPTY {
            let above = stack
                .contents()
                .iter()
                .rev()
                .take_while(|&&word| word != Value::UPDATE);
            let count = above.count();
            scratch.clear();
            scratch.push(current);
            scratch.extend_from_slice(stack.pop_many(count));
            let has_frames = scratch.iter().any(|word| word.is_frame());
            let shape = if has_frames {
                Shape::Resumption
            } else {
                Shape::Application
            };
            current = heap.allocate(shape, scratch);
            if let Some(hole) = stack.exposed_hole() {
                stack.pop_many(2);
                heap.redirect(hole, current);
            }
        }
        current
    }
}
