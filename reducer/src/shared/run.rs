//! The inner loop: a push/enter machine for the common cases, which leaves the rest to its caller.
//!
//! It reads and writes fixed windows of the heap and the stack, so that one bounds check serves a
//! whole step. Both arrays keep some slack past their limits for that.

use std::cell::Cell;

use super::code::{
    CHUNK, Chunk, MOST_ARGUMENTS, NEAR_FIELDS, NEW_CELLS, Registers, Size, Template, argument,
    as_cells, capture,
};
use super::machine::Machine;
use super::stack::{BOTTOM, FRAME};
use super::value::{FIELDS, Header, SPARE, Shape, Value};

/// The words that a step may touch past those that it needs.
pub(super) const SLACK: usize = 8;

/// Why the inner loop ended. In each case it gives the value that it had reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    /// The stack is empty, and this is the weak head form.
    Done,
    /// A closure to call, with something to prepare first.
    Call,
    /// The same, for a partial application whose β steps were counted when it was called through.
    PaidCall,
    /// A constant with no value yet, or a definition past the allowance of unfoldings.
    Constant,
    /// An operator, or a form with arguments.
    Operator,
    /// A value for a frame that waits for a scrutinee.
    Scrutinee,
    /// A thunk that needs its own value.
    Hole,
    HeapFull,
    StackFull,
}

#[inline(always)]
pub(super) fn window<const WORDS: usize>(
    words: &[Cell<Value>],
    start: usize,
) -> &[Cell<Value>; WORDS] {
    words[start..start + WORDS]
        .try_into()
        .expect("the length is WORDS")
}

impl Machine {
    #[inline]
    pub(super) fn run(&mut self, current: Value) -> (Exit, Value) {
        match self.attribution.is_on {
            true => self.run_loop::<true>(current),
            false => self.run_loop::<false>(current),
        }
    }

    #[inline(never)]
    fn run_loop<const IS_PROFILING: bool>(&mut self, mut current: Value) -> (Exit, Value) {
        let heap = as_cells(&mut self.heap.words);
        let stack = as_cells(&mut self.stack.words);
        let registers = &mut self.registers.0;
        // These stay far below 2^32, which spares the checks for overflow.
        let (mut top, mut base) = (self.stack.top as u32, self.stack.base as u32);
        let near_cell = |value: Value| window::<{ FIELDS + NEAR_FIELDS }>(heap, value.offset());

        let exit = 'machine: loop {
            'step: {
                if !current.is_pointer() {
                    if current.is_constant() {
                        match self
                            .code
                            .constants
                            .enter(current, &mut self.unfoldings_left)
                        {
                            Some(value) => current = value,
                            None => break 'machine Exit::Constant,
                        }
                        continue 'machine;
                    } else if current.is_operator() && top > base {
                        break 'machine Exit::Operator;
                    }
                    break 'step;
                }
                let mut cell = near_cell(current);
                let mut header = Header(cell[0].get());
                let mut call = Exit::Call;

                if header.is(Shape::Thunk) {
                    let (thunk, fields) = (current, header.payload() as u32);
                    let mut head = cell[FIELDS].get();
                    if head.is_level() && header == Header::UNARY_THUNK {
                        cell[0].set(Header::NEUTRAL.0);
                        break 'step;
                    }
                    if header.was_opened() {
                        call = Exit::PaidCall;
                    }
                    if top as usize + fields as usize + SLACK > stack.len() {
                        break 'machine Exit::StackFull;
                    }
                    if head.is_constant() {
                        head = self
                            .code
                            .constants
                            .enter(head, &mut self.unfoldings_left)
                            .unwrap_or(head);
                    }
                    let function = head.is_pointer().then(|| near_cell(head));
                    let function =
                        function.filter(|function| Header(function[0].get()).is(Shape::Closure));
                    let is_called_through = |function: &[Cell<Value>; _]| {
                        let wanted =
                            self.code.templates[Header(function[0].get()).payload()].arguments;
                        let missing = u32::from(wanted).wrapping_sub(fields);
                        missing < top - base && fields > 1
                    };
                    if call == Exit::Call && function.is_some_and(is_called_through) {
                        // A partial application holds no work to share. With the rest of its
                        // arguments at hand, it need not be built unless it is used again.
                        cell[0].set(header.opened().0);
                        cell[FIELDS].set(head);
                    } else if top == base
                        && base > BOTTOM as u32
                        && Header(heap[stack[base as usize - 1].get().offset()].get())
                            == Header::HOLE
                    {
                        // Both get the same value, so one frame serves and loops need no stack.
                        cell[0].set(Header::INDIRECTION.0);
                        cell[SPARE].set(stack[base as usize - 1].get());
                    } else {
                        cell[0].set(Header::HOLE.0);
                        let [outer, waiting] = window(stack, top as usize);
                        outer.set(Value::level(base));
                        waiting.set(thunk);
                        top += FRAME as u32;
                        base = top;
                    }
                    stack[top as usize].set(cell[FIELDS + 1].get());
                    for position in 2..fields as usize {
                        stack[top as usize + position - 1]
                            .set(heap[thunk.offset() + FIELDS + position].get());
                    }
                    top += fields - 1;
                    current = head;
                    let Some(function) = function else {
                        continue 'machine;
                    };
                    (cell, header) = (function, Header(function[0].get()));
                } else if !header.is(Shape::Closure) {
                    if header == Header::INDIRECTION {
                        current = cell[SPARE].get();
                        continue 'machine;
                    } else if header == Header::HOLE {
                        break 'machine Exit::Hole;
                    } else if header != Header::NEUTRAL && top > base {
                        break 'machine Exit::Operator;
                    }
                    break 'step;
                }

                if top == base {
                    break 'step;
                }
                let mut template = &self.code.templates[header.payload()];
                let lowest = top.wrapping_sub(MOST_ARGUMENTS as u32) as usize;
                let Some(near_top) = stack.get(lowest..lowest + MOST_ARGUMENTS + CHUNK) else {
                    break 'machine call;
                };
                if top - base < u32::from(template.arguments) {
                    template = &self.code.templates[header.payload() + (top - base) as usize];
                } else if are_leaves(near_top, template.arguments) {
                    if header.was_opened() || self.remembers_everything {
                        break 'machine call;
                    }
                    header = header.opened();
                }
                let free = self.heap.top as u32 as usize;
                if self.fuel < template.price
                    || free + template.heap_words as usize > self.heap.limit
                {
                    break 'machine call;
                }
                for position in 0..MOST_ARGUMENTS {
                    registers[argument(position)] = near_top[MOST_ARGUMENTS - 1 - position].get();
                }
                for position in 0..NEAR_FIELDS {
                    registers[capture(position)] = cell[FIELDS + position].get();
                }
                registers[NEW_CELLS as usize] = Value::cell(free);
                if template.size != Size::Small {
                    let (heap, pushed) = (
                        (heap, free),
                        &stack[top as usize - usize::from(template.arguments)..],
                    );
                    if !start_large_call(
                        template,
                        &self.code.chunks,
                        current,
                        registers,
                        heap,
                        pushed,
                    ) {
                        break 'machine call;
                    }
                }
                cell[0].set(header.0);
                self.fuel -= if call == Exit::Call {
                    template.price
                } else {
                    0
                };
                if IS_PROFILING && call == Exit::Call {
                    let owner = self.code.sources[template.source as usize].owner;
                    self.attribution.record(owner, template.beta);
                }
                if template.heap_words > 0 {
                    template.fill_heap(registers, window(heap, free));
                    self.heap.top = free + template.heap_words as usize;
                }
                let pushed =
                    &near_top[usize::from(template.arguments).wrapping_neg() % MOST_ARGUMENTS..];
                current = template.fill_stack(registers, pushed);
                top = top + template.stack_words - u32::from(template.arguments);
                continue 'machine;
            }

            // `current` is in weak head form. Any arguments that are left make it a neutral.
            if top > base {
                let free = self.heap.top;
                if free + FIELDS + 2 > self.heap.limit {
                    break Exit::HeapFull;
                }
                top -= 1;
                let neutral = [
                    Header::NEUTRAL.0,
                    Value::NONE,
                    current,
                    stack[top as usize].get(),
                ];
                window::<4>(heap, free)
                    .iter()
                    .zip(neutral)
                    .for_each(|(to, word)| to.set(word));
                self.heap.top = free + neutral.len();
                current = Value::cell(free);
            } else if base == BOTTOM as u32 {
                break Exit::Done;
            } else {
                let [outer, waiting] = window(stack, base.wrapping_sub(FRAME as u32) as usize);
                let [header, spare] = window(heap, waiting.get().offset());
                if Header(header.get()) != Header::HOLE {
                    break Exit::Scrutinee;
                }
                header.set(Header::INDIRECTION.0);
                spare.set(current);
                (top, base) = (base - FRAME as u32, outer.get().number());
            }
        };
        (self.stack.top, self.stack.base) = (top as usize, base as usize);
        (exit, current)
    }
}

/// Does the part of a call that a small template lacks, if the stack has room.
#[inline(never)]
fn start_large_call(
    template: &Template,
    chunks: &[Chunk],
    closure: Value,
    registers: &mut Registers,
    (heap, free): (&[Cell<Value>], usize),
    pushed: &[Cell<Value>],
) -> bool {
    if template.stack_words as usize + SLACK > pushed.len() {
        return false;
    }
    for position in NEAR_FIELDS..template.captures.into() {
        registers[capture(position)] = heap[closure.offset() + FIELDS + position].get();
    }
    template.fill_rest(chunks, registers, &heap[free..], pushed);
    true
}

/// Whether the `count` arguments that end the first [`MOST_ARGUMENTS`] words are all leaves.
#[inline(always)]
fn are_leaves(words: &[Cell<Value>], count: u8) -> bool {
    let is_leaf = |position: usize| words[MOST_ARGUMENTS - position].get().is_leaf();
    is_leaf(1)
        && (count < 2 || is_leaf(2) && (count < 3 || is_leaf(3) && (count < 4 || is_leaf(4))))
}
