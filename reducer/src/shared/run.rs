//! The inner loop: a push/enter machine for the common cases, which leaves the rest to its caller.
//!
//! It reads and writes fixed windows of the heap and the stack, so that one bounds check serves a
//! whole step. Both arrays keep some slack past their limits for that.

use std::cell::Cell;
use std::hint::cold_path;

use super::attribution::Attribution;
use super::code::Source;
use super::constants::Constant;
use super::machine::Machine;
use super::stack::{BOTTOM, FRAME};
use super::template::{
    CHUNK, Chunk, MOST_ARGUMENTS, NEAR_FIELDS, NEW_CELLS, REGISTERS, Registers, Size, Template,
    ZERO, as_cells, capture, window,
};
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

/// The start of a cell. Any cell can be read this far, whatever its length.
type Near = [Cell<Value>; FIELDS + NEAR_FIELDS];

/// What to evaluate next; or why to stop, and at what.
type Step = Result<Value, (Exit, Value)>;

/// The machine, in the form that the compiler keeps in registers. Every method is inlined.
struct Loop<'a, const IS_PROFILING: bool> {
    heap: &'a [Cell<Value>],
    stack: &'a [Cell<Value>],
    // These three stay far below 2^32, which spares the checks for overflow.
    top: u32,
    base: u32,
    free: u32,
    limit: usize,
    fuel: i32,
    unfoldings_left: u64,
    remembers_everything: bool,
    templates: &'a [Template],
    chunks: &'a Vec<Chunk>,
    sources: &'a Vec<Source>,
    constants: &'a mut [Constant],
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
            free: self.heap.top as u32,
            limit: self.heap.limit,
            fuel: self.fuel,
            unfoldings_left: self.unfoldings_left,
            remembers_everything: self.remembers_everything,
            templates: &self.code.templates,
            chunks: &self.code.chunks,
            sources: &self.code.sources,
            constants: &mut self.code.constants.entries,
            attribution: &mut self.attribution,
        };
        let stop = loop {
            match state.step(current) {
                Ok(next) => current = next,
                Err(stop) => break stop,
            }
        };
        (self.stack.top, self.stack.base) = (state.top as usize, state.base as usize);
        self.heap.top = state.free as usize;
        (self.fuel, self.unfoldings_left) = (state.fuel, state.unfoldings_left);
        stop
    }
}

impl<'a, const IS_PROFILING: bool> Loop<'a, IS_PROFILING> {
    #[inline(always)]
    fn step(&mut self, value: Value) -> Step {
        if !value.is_pointer() {
            return if !value.is_leaf() {
                self.constant(value).ok_or((Exit::Constant, value))
            } else if value.is_operator() && self.waiting() > 0 {
                Err((Exit::Operator, value))
            } else {
                self.deliver(value)
            };
        }
        let cell = self.near(value);
        let header = Header(cell[0].get());
        // `apply` is inlined twice, so that the commonest case has no loop and no arithmetic.
        if header == Header::UNARY_THUNK {
            self.enter_unary_thunk(value, cell)
        } else if header.is(Shape::Thunk) {
            self.apply(value, cell, header)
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
        self.constants[constant.offset()].enter(&mut self.unfoldings_left)
    }

    /// Gives a stuck value the arguments that wait for it, and the result to its frame.
    #[inline(always)]
    fn deliver(&mut self, mut value: Value) -> Step {
        while self.waiting() > 0 {
            let free = self.free as usize;
            if free + FIELDS + 2 > self.limit {
                cold_path();
                return Err((Exit::HeapFull, value));
            }
            self.top -= 1;
            let [header, spare, function, argument] = window(self.heap, free);
            header.set(Header::NEUTRAL.0);
            spare.set(Value::NONE);
            function.set(value);
            argument.set(self.stack[self.top as usize].get());
            self.free += FIELDS as u32 + 2;
            value = Value::cell(free);
        }
        self.update(value)
    }

    /// Gives a weak head form to the innermost frame, which has no arguments above it.
    #[inline(always)]
    fn update(&mut self, value: Value) -> Step {
        let below = self.base.wrapping_sub(FRAME as u32);
        let [outer, waiting] = window(self.stack, below as usize);
        let [header, spare] = window(self.heap, waiting.get().offset());
        if Header(header.get()) != Header::HOLE {
            let exit = match self.base as usize {
                BOTTOM => Exit::Done,
                _ => Exit::Scrutinee,
            };
            return Err((exit, value));
        }
        header.set(Header::INDIRECTION.0);
        spare.set(value);
        (self.top, self.base) = (below, outer.get().number());
        if self.top == BOTTOM as u32 {
            return Err((Exit::Done, value));
        }
        Ok(value)
    }

    #[inline(always)]
    fn enter_unary_thunk(&mut self, thunk: Value, cell: &'a Near) -> Step {
        if cell[FIELDS].get().is_level() {
            cell[0].set(Header::NEUTRAL.0);
            return self.deliver(thunk);
        }
        self.apply(thunk, cell, Header::UNARY_THUNK)
    }

    #[inline(always)]
    fn apply(&mut self, thunk: Value, cell: &'a Near, header: Header) -> Step {
        let (mut head, arguments) = (cell[FIELDS].get(), header.payload() as u32 - 1);
        if self.top as usize + arguments as usize + SLACK > self.stack.len() {
            cold_path();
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
                    // With the rest of its arguments at hand, a partial application need not be
                    // built unless it is used again.
                    cell[0].set(header.opened().0);
                    cell[FIELDS].set(head);
                    self.push_arguments(thunk, cell, arguments);
                    return self.call::<true>(head, function, template, true);
                }
                if wanted == 1 && header == Header::UNARY_THUNK {
                    self.await_value(thunk, cell);
                    self.push_arguments(thunk, cell, 1);
                    let called = self.try_call::<1, true>(head, function, template, true);
                    return called.ok_or((Exit::Call, head));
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
        if self.waiting() == 0 {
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
            // What it gives is a function, or a constant that is one.
            let function = self.call::<true>(closure, cell, partial, false)?;
            return if function.is_pointer() {
                self.update(function)
            } else {
                Ok(function)
            };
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
            1 => self.try_call::<1, IS_BETA>(closure, cell, template, is_full),
            2 => self.try_call::<2, IS_BETA>(closure, cell, template, is_full),
            3 => self.try_call::<3, IS_BETA>(closure, cell, template, is_full),
            _ => self.try_call::<MOST_ARGUMENTS, IS_BETA>(closure, cell, template, is_full),
        };
        called.ok_or((if IS_BETA { Exit::Call } else { Exit::PaidCall }, closure))
    }

    /// Does nothing, if the call needs the general path.
    #[inline(always)]
    fn try_call<const COUNT: usize, const IS_BETA: bool>(
        &mut self,
        closure: Value,
        cell: &Near,
        template: &Template,
        is_full: bool,
    ) -> Option<Value> {
        let below = self.top.wrapping_sub(COUNT as u32);
        let registers: &Registers = (self.stack.get(below as usize..below as usize + REGISTERS)?)
            .try_into()
            .ok()?;
        if self.fuel < template.price {
            cold_path();
            return None;
        }
        let first = registers[COUNT - 1].get();
        let is_bare = template.size == Size::Bare;
        if !is_bare && !self.has_room_for(template, below) {
            cold_path();
            return None;
        }
        // These four are all the arguments, for any `COUNT`. A loop here is not always inlined.
        let all_bits = first.0
            & registers[0].get().0
            & registers[COUNT / 2].get().0
            & registers[(COUNT - 1) / 2].get().0;
        if is_full && Value(all_bits).is_leaf() {
            let header = Header(cell[0].get());
            if header.was_opened() || self.remembers_everything {
                cold_path();
                return None;
            }
            cell[0].set(header.opened().0);
        }
        if IS_BETA {
            self.fuel -= template.price;
            if IS_PROFILING {
                let owner = self.sources[template.source as usize].owner;
                self.attribution.record(owner, template.beta);
            }
        }
        self.top = below + template.stack_words;
        if is_bare {
            template.permute(registers);
            return Some(first);
        }
        Some(self.build(closure, cell, template, registers, below))
    }

    #[inline(always)]
    fn has_room_for(&self, template: &Template, below: u32) -> bool {
        self.free as usize + template.heap_words as usize <= self.limit
            && (template.size == Size::Small
                || below as usize + template.stack_reach() <= self.stack.len())
    }

    /// Makes the cells of a call whose arguments started at `below`, and gives its head.
    #[inline(always)]
    fn build(
        &mut self,
        closure: Value,
        cell: &Near,
        template: &Template,
        registers: &Registers,
        below: u32,
    ) -> Value {
        let free = self.free as usize;
        self.free += template.heap_words;
        registers[ZERO].set(Value::NONE);
        registers[NEW_CELLS].set(Value::cell(free));
        for position in 0..NEAR_FIELDS {
            registers[capture(position)].set(cell[FIELDS + position].get());
        }
        if template.size != Size::Small {
            for position in NEAR_FIELDS..template.captures.into() {
                registers[capture(position)]
                    .set(self.heap[closure.offset() + FIELDS + position].get());
            }
            template.fill_other_cells(self.chunks, registers, &self.heap[free..]);
            if template.stack_words as usize >= CHUNK {
                template.fill_first_cells(registers, window(self.heap, free));
                return template.fill_long_tail(
                    self.chunks,
                    registers,
                    &self.stack[below as usize..],
                );
            }
        }
        if template.heap_words > 0 {
            template.fill_first_cells(registers, window(self.heap, free));
        }
        template.fill_tail(registers)
    }
}
