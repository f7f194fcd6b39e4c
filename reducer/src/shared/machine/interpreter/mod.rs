//! The inner loop. It takes the common steps, and returns to its caller for any other.
//!
//! It reads and writes fixed windows of the heap and the stack, so that few bounds checks serve a
//! whole step. Both arrays keep some slack past their limits for that.

mod blocks;

use std::hint::cold_path;

use super::Machine;
use super::attribution::Attribution;
use crate::shared::compile::{Block, Chunk, Cost, Matches, Meter, REGISTERS};
use crate::shared::heap::{BlockId, FIELDS, Header, SLACK, SPARE, Shape, Stack, Tag, Value};

/// Why the loop ended. In each case it gives the value that it had reached, and has not begun the
/// step that it cannot take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    /// The stack is empty, and this is the weak head form.
    Done,
    /// A function, with arguments.
    Call,
    /// A suspension.
    Thunk,
    /// A weak head form, under a match frame.
    Match,
    /// A constant.
    Constant,
    /// `abort` or `rec`, with arguments.
    Operator,
    /// A thunk that needs its own value.
    Hole,
    HeapFull,
    StackFull,
}

/// What to evaluate next; or why to stop, and at what.
type Step = Result<Value, (Exit, Value)>;

/// The machine, in the form that the compiler keeps in registers. Every method is inlined.
struct Interpreter<'a, const IS_PROFILING: bool> {
    heap: &'a mut [Value],
    stack: &'a mut [Value],
    registers: &'a mut [Value; REGISTERS],
    // These two stay far below 2^32, which spares the checks for overflow.
    top: u32,
    free: u32,
    limit: usize,
    meter: Meter,
    memoises_all: bool,
    memoises_closed: u32,
    blocks: &'a mut [Block],
    chunks: &'a [Chunk],
    matches: &'a Matches,
    constants: &'a Vec<Value>,
    attribution: &'a mut Attribution,
    handover: &'a mut Option<BlockId>,
}

impl Machine {
    #[inline(never)]
    pub(super) fn interpret<const IS_PROFILING: bool>(
        &mut self,
        mut current: Value,
    ) -> (Exit, Value) {
        let mut state = Interpreter::<IS_PROFILING> {
            heap: &mut self.heap.words,
            stack: &mut self.stack.words,
            registers: self
                .registers
                .first_chunk_mut()
                .expect("there are never fewer"),
            top: self.stack.top as u32,
            free: self.heap.top as u32,
            limit: self.heap.limit,
            meter: self.meter,
            memoises_all: self.memoises_all,
            memoises_closed: self.memoises_closed.into(),
            blocks: &mut self.code.blocks,
            chunks: &self.code.chunks,
            matches: &self.code.matches,
            constants: &self.code.constants.values,
            attribution: &mut self.settings.attribution,
            handover: &mut self.handover,
        };
        let stop = loop {
            match state.step(current) {
                Ok(next) => current = next,
                Err(stop) => break stop,
            }
        };
        (self.stack.top, self.heap.top) = (state.top as usize, state.free as usize);
        self.meter = state.meter;
        stop
    }
}

#[inline(always)]
pub(super) fn window<const LENGTH: usize>(
    words: &mut [Value],
    start: usize,
) -> &mut [Value; LENGTH] {
    (&mut words[start..start + LENGTH])
        .try_into()
        .expect("it is that long")
}

/// Copies the first few words one by one: a wide load of words that were just stored singly stalls
/// the processor. It may copy one word where none is asked for.
#[inline(always)]
fn copy(from: &[Value], start: usize, to: &mut [Value], place: usize, count: usize) {
    let (near, target) = (&from[start..start + 4], &mut to[place..place + 4]);
    target[0] = near[0];
    if count > 1 {
        target[1] = near[1];
        if count > 2 {
            target[2] = near[2];
            if count > 3 {
                target[3] = near[3];
                if count > 4 {
                    to[place + 4..place + count].copy_from_slice(&from[start + 4..start + count]);
                }
            }
        }
    }
}

impl<const IS_PROFILING: bool> Interpreter<'_, IS_PROFILING> {
    #[inline(always)]
    fn step(&mut self, value: Value) -> Step {
        let header = match value.is_pointer() {
            true => Header(self.heap[value.offset()].0),
            false if value.is_function() => Header(value.0),
            false => return self.enter_immediate(value),
        };
        if header.is(Shape::Closure) {
            self.call(value, header)
        } else if header == Header::UNARY {
            self.enter_unary(value)
        } else if header == Header::INDIRECTION {
            Ok(self.heap[value.offset() + SPARE])
        } else if header.is(Shape::Constructed) {
            self.deliver_constructor(value, header)
        } else if header.is(Shape::Suspension) {
            self.force(value, header.block())
        } else {
            self.enter_other_cell(value, header)
        }
    }

    #[inline(always)]
    fn peek(&self) -> Value {
        self.stack[self.top.wrapping_sub(1) as usize]
    }

    #[inline(always)]
    fn enter_immediate(&mut self, value: Value) -> Step {
        match value.tag() {
            Tag::Constructor(_) => self.deliver_constructor(value, Header(value.0)),
            Tag::Constant(index) => {
                let cost = if value.is_definition() {
                    Cost::UNFOLDING
                } else {
                    Cost::FREE
                };
                match (self.constants[index], self.meter.after(cost)) {
                    (Value::NONE, _) | (_, None) => Err((Exit::Constant, value)),
                    (known, Some(meter)) => {
                        self.meter = meter;
                        if IS_PROFILING {
                            self.attribution.uses.add(index, 1);
                        }
                        Ok(known)
                    }
                }
            }
            Tag::Abort if !self.peek().is_frame() => Err((Exit::Operator, value)),
            _ => self.deliver_stuck(value),
        }
    }

    #[inline(always)]
    fn enter_other_cell(&mut self, cell: Value, header: Header) -> Step {
        match header.shape() {
            Shape::Application | Shape::Resumption => {
                let (fields, count) = (cell.offset() + FIELDS, header.payload() - 1);
                if self.top as usize + count + SLACK > self.stack.len() {
                    cold_path();
                    return Err((Exit::StackFull, cell));
                }
                self.await_value(cell);
                copy(self.heap, fields + 1, self.stack, self.top as usize, count);
                self.top += count as u32;
                Ok(self.heap[fields])
            }
            Shape::Hole => Err((Exit::Hole, cell)),
            Shape::Partial | Shape::Fixpoint if !self.peek().is_frame() => {
                if self.top as usize + SLACK > self.stack.len() {
                    return Err((Exit::StackFull, cell));
                }
                let [_, _, first, second] = *window(self.heap, cell.offset());
                let (function, argument) = match header.is(Shape::Partial) {
                    true => (first, second),
                    false => {
                        self.meter = self
                            .meter
                            .after(Cost::MATCH)
                            .ok_or((Exit::Operator, cell))?;
                        if IS_PROFILING {
                            self.attribution.add_unowned(Cost::MATCH);
                        }
                        (second, cell)
                    }
                };
                self.stack[self.top as usize] = argument;
                self.top += 1;
                Ok(function)
            }
            _ => self.deliver_stuck(cell),
        }
    }

    #[inline(always)]
    fn enter_unary(&mut self, thunk: Value) -> Step {
        let [header, _, head, argument] = window(self.heap, thunk.offset());
        let (head, argument) = (*head, *argument);
        if head.is_variable() {
            *header = Header::NEUTRAL.word();
            return self.deliver_stuck(thunk);
        }
        if self.top as usize + SLACK > self.stack.len() {
            cold_path();
            return Err((Exit::StackFull, thunk));
        }
        self.await_value(thunk);
        self.stack[self.top as usize] = argument;
        self.top += 1;
        Ok(head)
    }

    /// Arranges for `thunk` to be updated with the value that is computed next.
    #[inline(always)]
    fn await_value(&mut self, thunk: Value) {
        let [header, spare] = window(self.heap, thunk.offset());
        let [waiting, top, hole, frame] = window(self.stack, self.top.wrapping_sub(2) as usize);
        if *top == Value::UPDATE {
            // Both get the same value, so one frame serves and loops need no stack.
            (*header, *spare) = (Header::INDIRECTION.word(), *waiting);
        } else {
            (*header, *hole, *frame) = (Header::HOLE.word(), thunk, Value::UPDATE);
            self.top += 2;
        }
    }

    /// Gives a stuck value the arguments that wait for it, and the result to its frame.
    #[inline(always)]
    fn deliver_stuck(&mut self, mut value: Value) -> Step {
        while !self.peek().is_frame() {
            let free = self.free as usize;
            if free + FIELDS + 2 > self.limit {
                cold_path();
                return Err((Exit::HeapFull, value));
            }
            *window(self.heap, free) = [Header::NEUTRAL.word(), Value::NONE, value, self.peek()];
            (self.top, self.free) = (self.top - 1, self.free + FIELDS as u32 + 2);
            value = Value::cell(free);
        }
        self.deliver(value)
    }

    /// Gives a weak head form to the frame on top of the stack.
    #[inline(always)]
    fn deliver(&mut self, value: Value) -> Step {
        let below = self.top.wrapping_sub(2);
        match *window(self.stack, below as usize) {
            [hole, Value::UPDATE] => {
                *window(self.heap, hole.offset()) = [Header::INDIRECTION.word(), value];
                self.top = below;
                if below == Stack::EMPTY as u32 {
                    return Err((Exit::Done, value));
                }
                Ok(value)
            }
            [_, Value::BOTTOM] => Err((Exit::Done, value)),
            _ => Err((Exit::Match, value)),
        }
    }
}
