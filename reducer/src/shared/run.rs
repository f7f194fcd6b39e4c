//! The inner loop: a push/enter machine for the common cases, which leaves the rest to its caller.
//!
//! It reads and writes fixed windows of the heap and the stack, so that one bounds check serves a
//! whole step. Both arrays keep some slack past their limits for that.

use std::cell::Cell;

use super::attribution::Attribution;
use super::code::{
    CHUNK, Chunk, MOST_ARGUMENTS, NEAR_FIELDS, NEW_CELLS, Registers, Size, Source, Template,
    argument, as_cells, capture,
};
use super::constants::Constants;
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

/// The start of a cell. Any cell can be read this far, whatever its length.
type Near = [Cell<Value>; FIELDS + NEAR_FIELDS];

/// What to evaluate next; or why to stop, and at what.
type Step = Result<Value, (Exit, Value)>;

/// The machine, in the form that the compiler keeps in registers. Every method is inlined.
struct Loop<'a, const IS_PROFILING: bool> {
    heap: &'a [Cell<Value>],
    stack: &'a [Cell<Value>],
    // These two stay far below 2^32, which spares the checks for overflow.
    top: u32,
    base: u32,
    free: &'a mut usize,
    limit: &'a usize,
    fuel: &'a mut i32,
    unfoldings_left: &'a mut u64,
    remembers_everything: &'a bool,
    templates: &'a [Template],
    chunks: &'a Vec<Chunk>,
    sources: &'a Vec<Source>,
    constants: &'a mut Constants,
    registers: &'a mut Registers,
    attribution: &'a mut Attribution,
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
        let mut state = Loop::<IS_PROFILING> {
            heap: as_cells(&mut self.heap.words),
            stack: as_cells(&mut self.stack.words),
            top: self.stack.top as u32,
            base: self.stack.base as u32,
            free: &mut self.heap.top,
            limit: &self.heap.limit,
            fuel: &mut self.fuel,
            unfoldings_left: &mut self.unfoldings_left,
            remembers_everything: &self.remembers_everything,
            templates: &self.code.templates,
            chunks: &self.code.chunks,
            sources: &self.code.sources,
            constants: &mut self.code.constants,
            registers: &mut self.registers.0,
            attribution: &mut self.attribution,
        };
        let stop = loop {
            match state.step(current) {
                Ok(next) => current = next,
                Err(stop) => break stop,
            }
        };
        (self.stack.top, self.stack.base) = (state.top as usize, state.base as usize);
        stop
    }
}

impl<'a, const IS_PROFILING: bool> Loop<'a, IS_PROFILING> {
    #[inline(always)]
    fn step(&mut self, value: Value) -> Step {
        if !value.is_pointer() {
            return if value.is_constant() {
                self.constant(value).ok_or((Exit::Constant, value))
            } else if value.is_operator() && self.waiting() > 0 {
                Err((Exit::Operator, value))
            } else {
                self.deliver(value)
            };
        }
        let cell = self.near(value);
        let header = Header(cell[0].get());
        if header.is(Shape::Thunk) {
            self.enter_thunk(value, cell, header)
        } else if header.is(Shape::Closure) && self.waiting() > 0 {
            self.enter_closure(value, cell)
        } else if header == Header::INDIRECTION {
            Ok(cell[SPARE].get())
        } else if header == Header::HOLE {
            Err((Exit::Hole, value))
        } else if header.is(Shape::Form) && self.waiting() > 0 {
            Err((Exit::Operator, value))
        } else {
            self.deliver(value)
        }
    }

    /// How many arguments wait above the innermost frame.
    #[inline(always)]
    fn waiting(&self) -> u32 {
        self.top - self.base
    }

    #[inline(always)]
    fn near(&self, cell: Value) -> &'a Near {
        window(self.heap, cell.offset())
    }

    #[inline(always)]
    fn constant(&mut self, constant: Value) -> Option<Value> {
        self.constants.enter(constant, self.unfoldings_left)
    }

    /// Gives a weak head form to what waits for it. An argument makes it a neutral.
    #[inline(always)]
    fn deliver(&mut self, value: Value) -> Step {
        if self.waiting() > 0 {
            let free = *self.free;
            if free + FIELDS + 2 > *self.limit {
                return Err((Exit::HeapFull, value));
            }
            self.top -= 1;
            let neutral = [
                Header::NEUTRAL.0,
                Value::NONE,
                value,
                self.stack[self.top as usize].get(),
            ];
            let cell = window::<{ FIELDS + 2 }>(self.heap, free);
            for (to, word) in cell.iter().zip(neutral) {
                to.set(word);
            }
            *self.free = free + neutral.len();
            return Ok(Value::cell(free));
        }
        if self.base == BOTTOM as u32 {
            return Err((Exit::Done, value));
        }
        let below = self.base.wrapping_sub(FRAME as u32);
        let [outer, waiting] = window(self.stack, below as usize);
        let [header, spare] = window(self.heap, waiting.get().offset());
        if Header(header.get()) != Header::HOLE {
            return Err((Exit::Scrutinee, value));
        }
        header.set(Header::INDIRECTION.0);
        spare.set(value);
        (self.top, self.base) = (below, outer.get().number());
        Ok(value)
    }

    #[inline(always)]
    fn enter_thunk(&mut self, thunk: Value, cell: &'a Near, header: Header) -> Step {
        if header == Header::UNARY_THUNK && cell[FIELDS].get().is_level() {
            cell[0].set(Header::NEUTRAL.0);
            return self.deliver(thunk);
        }
        // Inlined twice, so that the commonest case has no loop and no arithmetic.
        match header {
            Header::UNARY_THUNK => self.apply(thunk, cell, Header::UNARY_THUNK),
            _ => self.apply(thunk, cell, header),
        }
    }

    #[inline(always)]
    fn apply(&mut self, thunk: Value, cell: &'a Near, header: Header) -> Step {
        let (mut head, arguments) = (cell[FIELDS].get(), header.payload() as u32 - 1);
        if self.top as usize + arguments as usize + SLACK > self.stack.len() {
            return Err((Exit::StackFull, thunk));
        }
        if head.is_constant() {
            head = self.constant(head).unwrap_or(head);
        }
        if head.is_pointer() && arguments > 0 {
            let function = self.near(head);
            let code = Header(function[0].get());
            if code.is(Shape::Closure) {
                if header.was_opened() {
                    self.await_value(thunk, cell);
                    self.push_arguments(thunk, cell, arguments);
                    let template = &self.templates[code.payload() + arguments as usize];
                    return self.call::<false>(head, function, template, false);
                }
                let template = &self.templates[code.payload()];
                let wanted = u32::from(template.arguments);
                if wanted > arguments && wanted <= arguments + self.waiting() {
                    // A partial application holds no work to share. With the rest of its arguments
                    // at hand, it need not be built unless it is used again.
                    cell[0].set(header.opened().0);
                    cell[FIELDS].set(head);
                    self.push_arguments(thunk, cell, arguments);
                    return self.call::<true>(head, function, template, true);
                }
            }
        }
        self.await_value(thunk, cell);
        self.push_arguments(thunk, cell, arguments);
        Ok(head)
    }

    /// Arranges for `thunk` to be updated with the value that is computed next.
    #[inline(always)]
    fn await_value(&mut self, thunk: Value, cell: &Near) {
        if self.waiting() == 0 && self.base > BOTTOM as u32 {
            let waiting = self.stack[self.base as usize - 1].get();
            if Header(self.heap[waiting.offset()].get()) == Header::HOLE {
                // Both get the same value, so one frame serves and loops need no stack.
                cell[0].set(Header::INDIRECTION.0);
                return cell[SPARE].set(waiting);
            }
        }
        cell[0].set(Header::HOLE.0);
        let [outer, waiting] = window(self.stack, self.top as usize);
        outer.set(Value::level(self.base));
        waiting.set(thunk);
        self.top += FRAME as u32;
        self.base = self.top;
    }

    #[inline(always)]
    fn push_arguments(&mut self, thunk: Value, cell: &Near, count: u32) {
        let top = self.top as usize;
        self.stack[top].set(cell[FIELDS + 1].get());
        for position in 1..count as usize {
            self.stack[top + position].set(self.heap[thunk.offset() + FIELDS + 1 + position].get());
        }
        self.top += count;
    }

    #[inline(always)]
    fn enter_closure(&mut self, closure: Value, cell: &Near) -> Step {
        let first = Header(cell[0].get()).payload();
        let template = &self.templates[first];
        if self.waiting() < template.arguments.into() {
            let partial = &self.templates[first + self.waiting() as usize];
            return self.call::<true>(closure, cell, partial, false);
        }
        self.call::<true>(closure, cell, template, true)
    }

    /// Copies out one of the closure's templates. Branching on the number of arguments lets the
    /// processor guess where the stack will be, and run ahead of the template's loading.
    #[inline(always)]
    fn call<const IS_BETA: bool>(
        &mut self,
        closure: Value,
        cell: &Near,
        template: &Template,
        is_full: bool,
    ) -> Step {
        let called = match template.arguments {
            1 => self.call_with::<1, IS_BETA>(closure, cell, template, is_full),
            2 => self.call_with::<2, IS_BETA>(closure, cell, template, is_full),
            3 => self.call_with::<3, IS_BETA>(closure, cell, template, is_full),
            _ => self.call_with::<MOST_ARGUMENTS, IS_BETA>(closure, cell, template, is_full),
        };
        called.ok_or((if IS_BETA { Exit::Call } else { Exit::PaidCall }, closure))
    }

    /// Does nothing, if the call needs the general path.
    #[inline(always)]
    fn call_with<const COUNT: usize, const IS_BETA: bool>(
        &mut self,
        closure: Value,
        cell: &Near,
        template: &Template,
        is_full: bool,
    ) -> Option<Value> {
        let below = self.top.wrapping_sub(COUNT as u32);
        let slots = self.stack.get(below as usize..below as usize + CHUNK)?;
        let mut all_bits = u32::MAX;
        for position in 0..COUNT {
            let value = slots[COUNT - 1 - position].get();
            self.registers[argument(position)] = value;
            all_bits &= value.0;
        }
        let (header, first) = (Header(cell[0].get()), slots[COUNT - 1].get());
        let is_memorable = is_full && Value(all_bits).is_leaf();
        if *self.fuel < template.price
            || is_memorable && (header.was_opened() || *self.remembers_everything)
        {
            return None;
        }
        let next = match template.size {
            Size::Bare => first,
            _ => self.build(closure, cell, template, below)?,
        };
        if is_memorable {
            cell[0].set(header.opened().0);
        }
        if IS_BETA {
            *self.fuel -= template.price;
            if IS_PROFILING {
                let owner = self.sources[template.source as usize].owner;
                self.attribution.record(owner, template.beta);
            }
        }
        template.fill_stack(self.registers, slots);
        self.top = below + template.stack_words;
        Some(next)
    }

    /// Makes the cells of a call whose arguments started at `below`, and gives its head.
    #[inline(always)]
    fn build(
        &mut self,
        closure: Value,
        cell: &Near,
        template: &Template,
        below: u32,
    ) -> Option<Value> {
        let (registers, free) = (&mut *self.registers, *self.free as u32 as usize);
        let new_free = free + template.heap_words as usize;
        if new_free > *self.limit {
            return None;
        }
        for position in 0..NEAR_FIELDS {
            registers[capture(position)] = cell[FIELDS + position].get();
        }
        registers[NEW_CELLS as usize] = Value::cell(free);
        if template.size != Size::Small {
            let pushed = &self.stack[below as usize..];
            if template.stack_words as usize + SLACK > pushed.len() {
                return None;
            }
            for position in NEAR_FIELDS..template.captures.into() {
                registers[capture(position)] =
                    self.heap[closure.offset() + FIELDS + position].get();
            }
            template.fill_rest(self.chunks, registers, &self.heap[free..], pushed);
        }
        template.fill_heap(registers, window(self.heap, free));
        *self.free = new_free;
        Some(template.head(registers))
    }
}
