//! Native code that belongs to no block: the steps that the interpreter takes between blocks.

use std::mem::offset_of;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlags, Signature};
use cranelift_codegen::isa::CallConv;

use super::assembler::{Assembler, Operand, Registers, Tail, WORD, signature};
use super::runtime::{Address, Context, DONE, MOST_NATIVE_WORDS};
use crate::calls::Detail;
use crate::shared::compile::Cost;
use crate::shared::heap::{
    CONSTANT_KIND, CONSTRUCTOR_KIND, DEFINITION_BIT, FIELDS, FUNCTION_KIND, Header, INDEX_SHIFT,
    KIND_MASK, SPARE, Shape, Value,
};

impl Assembler<'_> {
    /// Writes the tails that were used. `enter` is the routine of that name, unless this is it.
    pub(super) fn finish(mut self, enter: Option<Address>) {
        self.write_checks();
        // These two lead to each other.
        if [Tail::Deliver, Tail::Enter]
            .iter()
            .any(|&it| self.tails[it as usize].is_some())
        {
            self.tail(Tail::Deliver);
        }
        for tail in [Tail::Deliver, Tail::Enter, Tail::Leave, Tail::Jump] {
            let Some(label) = self.tails[tail as usize] else {
                continue;
            };
            let (registers, value) = self.parameters(label);
            match tail {
                Tail::Leave => self.begin_cold(label),
                _ => self.begin(label),
            }
            match tail {
                Tail::Deliver => self.write_deliver(registers, value),
                Tail::Enter => self.write_enter(registers, value, enter),
                Tail::Leave => self.write_return(registers, value, 0),
                _ => {
                    let address = self.cursor.func.dfg.block_params(label)[4];
                    let signature = self.cursor.func.import_signature(signature());
                    let arguments = [
                        self.heap,
                        registers.free,
                        registers.top,
                        registers.meter,
                        value,
                    ];
                    self.cursor
                        .ins()
                        .return_call_indirect(signature, address, &arguments);
                }
            }
        }
    }

    fn write_deliver(&mut self, registers: Registers, value: Operand) {
        let top = self.load(I32, registers.top, -WORD);
        let is_update = self.is(top, Value::UPDATE.0);
        let update = self.fork(is_update);
        let is_argument = self.compare(IntCC::SignedGreaterThanOrEqual, top, 0);
        self.go_if(is_argument, Tail::Enter, registers, value);
        let frame = self.bits(top, u32::MAX >> 1);
        let address = self.look_up(offset_of!(Context, returns), I64, frame);
        self.go_to_address(address, registers, value);

        self.begin(update);
        let hole = self.load(I32, registers.top, -2 * WORD);
        self.redirect(hole, value);
        let top = self.add(registers.top, (-2 * WORD).into());
        self.go(Tail::Deliver, Registers { top, ..registers }, value);
    }

    /// Jumps to the code of a closure or a suspension, or returns a constructor to its frame.
    /// Anything else is for the routine.
    fn write_enter(&mut self, registers: Registers, value: Operand, routine: Option<Address>) {
        let (has_code, header) = self.label_with(I64);
        let tag = self.bits(value, 3);
        let immediate = self.fork(tag);
        let loaded = self.load_word(value, 0);
        let is_coded = self.has_kind(loaded, 7, FUNCTION_KIND);
        let cell_with_code = self.fork(is_coded);
        let is_other = self.compare(IntCC::NotEqual, loaded, Header::INDIRECTION.0);
        let (other, (has_no_code, word)) = (self.label(), self.label_with(I64));
        let other_cell = self.fork(is_other);
        let target = self.load_word(value, SPARE);
        self.go(Tail::Enter, registers, target);

        self.begin(cell_with_code);
        self.jump(has_code, &[loaded]);

        self.begin(immediate);
        let kind = self.bits(value, KIND_MASK);
        let is_no_function = self.compare(IntCC::NotEqual, kind, FUNCTION_KIND);
        let other_immediate = self.fork(is_no_function);
        self.jump(has_code, &[value]);

        for (label, word) in [(other_cell, loaded), (other_immediate, value)] {
            self.begin(label);
            self.jump(has_no_code, &[word]);
        }
        self.begin(has_no_code);
        let kind = self.bits(word, KIND_MASK);
        let is_no_constructor = self.compare(IntCC::NotEqual, kind, CONSTRUCTOR_KIND);
        self.jump_if(is_no_constructor, other);
        self.first_argument(registers, value);
        self.jump(other, &[]);

        self.begin(has_code);
        let address = self.look_up(offset_of!(Context, entries), I64, header);
        self.go_to_address(address, registers, value);

        self.begin(other);
        let Some(routine) = routine else {
            return self.go(Tail::Again, registers, value);
        };
        let address = self.cursor.ins().iconst(I64, routine.get());
        self.go_to_address(address, registers, value);
    }

    fn write_return(&mut self, registers: Registers, value: Operand, flags: u64) {
        let context = self.cursor.ins().get_pinned_reg(I64);
        self.store(registers.free, context, offset_of!(Context, free) as i32);
        self.store_wide(registers.top, context, offset_of!(Context, top) as i32);
        self.store_wide(registers.meter, context, offset_of!(Context, meter) as i32);

        let result = self.add(value, flags as i64);
        self.cursor.ins().return_(&[result]);
    }

    /// The entry of one of the context's tables, for the index that `word` holds.
    fn look_up(&mut self, table: usize, kind: ir::Type, word: Operand) -> Operand {
        let address = self.entry_of(table, kind, word);
        self.load(kind, address, 0)
    }

    /// The address of that entry.
    fn entry_of(&mut self, table: usize, kind: ir::Type, word: Operand) -> Operand {
        let index = self.cursor.ins().ushr_imm(word, i64::from(INDEX_SHIFT));
        let index = self.wide(index);
        let offset = self
            .cursor
            .ins()
            .ishl_imm(index, i64::from(kind.bytes().ilog2()));
        let table = self.context(I64, table);
        self.cursor.ins().iadd(table, offset)
    }

    /// Makes the thunk a hole, or shares the update frame on top of the stack. Gives the address
    /// of the frame, which the caller must write, and its hole.
    pub(super) fn await_value(
        &mut self,
        top: Operand,
        thunk: Operand,
        header: Header,
    ) -> (Operand, Operand) {
        let (join, frame) = self.label_with(I64);
        let hole = self.parameter(join, I64);
        let word = self.load(I32, top, -WORD);
        let is_update = self.is(word, Value::UPDATE.0);
        let shared = self.fork(is_update);
        self.set_header(thunk, header);
        self.jump(join, &[top, thunk]);

        self.begin(shared);
        let (below, waiting) = (
            self.add(top, (-2 * WORD).into()),
            self.load(I32, top, -2 * WORD),
        );
        self.redirect(thunk, waiting);
        self.jump(join, &[below, waiting]);
        self.begin(join);
        (frame, hole)
    }

    /// As [`Assembler::await_value`], and writes the frame. Gives the new top.
    fn push_update(&mut self, top: Operand, thunk: Operand, header: Header) -> Operand {
        let ((frame, hole), update) = (
            self.await_value(top, thunk, header),
            self.word(Value::UPDATE.0),
        );
        self.store(hole, frame, 0);
        self.store(update, frame, WORD);
        self.add(frame, (2 * WORD).into())
    }

    fn push(&mut self, registers: Registers, value: Operand) -> Registers {
        self.store(value, registers.top, 0);
        let top = self.add(registers.top, WORD.into());
        Registers { top, ..registers }
    }

    fn enter_unary(&mut self, registers: Registers, thunk: Operand, stuck: ir::Block) {
        let head = self.load_field(thunk, 0);
        let is_variable = self.bits(head, 1);
        let neutral = self.fork(is_variable);
        let (argument, top) = (
            self.load_field(thunk, 1),
            self.push_update(registers.top, thunk, Header::SPACIOUS_HOLE),
        );
        let pushed = self.push(Registers { top, ..registers }, argument);
        self.descend_spine(pushed, head);

        self.begin(neutral);
        self.set_header(thunk, Header::NEUTRAL);
        self.jump(stuck, &[]);
    }

    /// Enters `head`, for which an argument waits. A spine `((f a) b) c` of thunks gets a tight loop.
    fn descend_spine(&mut self, registers: Registers, head: Operand) {
        let limit = self.context(I64, offset_of!(Context, stack_limit));
        let (next, top) = self.label_with(I64);
        let thunk = self.parameter(next, I64);
        self.jump(next, &[registers.top, head]);

        self.begin(next);
        let (registers, tag) = (Registers { top, ..registers }, self.bits(thunk, 3));
        self.go_if(tag, Tail::Enter, registers, thunk);
        let header = self.load_word(thunk, 0);
        let is_other = self.compare(IntCC::NotEqual, header, Header::UNARY.0);
        self.go_if(is_other, Tail::Enter, registers, thunk);
        let [head, argument] = [0, 1].map(|position| self.load_field(thunk, position));
        let is_variable = self.bits(head, 1);
        self.go_if(is_variable, Tail::Again, registers, thunk);
        let is_full = (self.cursor.ins()).icmp(IntCC::UnsignedGreaterThan, top, limit);
        self.go_if(is_full, Tail::Leave, registers, thunk);
        self.set_header(thunk, Header::SPACIOUS_HOLE);
        for (place, word) in (0..).zip([thunk, self.word(Value::UPDATE.0), argument]) {
            self.store(word, top, WORD * place);
        }
        let top = self.add(top, (3 * WORD).into());
        self.jump(next, &[top, head]);
    }

    fn enter_application(&mut self, registers: Registers, thunk: Operand, header: Operand) {
        let longest = Header::new(Shape::Application, MOST_NATIVE_WORDS - FIELDS);
        let is_too_long = self.compare(IntCC::UnsignedGreaterThan, header, longest.0);
        self.go_if(is_too_long, Tail::Leave, registers, thunk);
        let bytes = self
            .cursor
            .ins()
            .ushr_imm(header, i64::from(INDEX_SHIFT - WORD.ilog2()));
        let (end, head) = (
            self.cursor.ins().iadd(thunk, bytes),
            self.load_field(thunk, 0),
        );
        let (first_top, second) = (
            self.push_update(registers.top, thunk, Header::HOLE),
            self.add(thunk, WORD.into()),
        );
        let (next, top) = self.label_with(I64);
        let place = self.parameter(next, I64);
        self.jump(next, &[first_top, second]);

        self.begin(next);
        let is_done = self.cursor.ins().icmp(IntCC::Equal, place, end);
        self.go_if(is_done, Tail::Enter, Registers { top, ..registers }, head);
        let argument = self.load_field(place, 0);
        let (pushed, place) = (
            self.push(Registers { top, ..registers }, argument),
            self.add(place, WORD.into()),
        );
        self.jump(next, &[pushed.top, place]);
    }

    fn enter_constant(&mut self, registers: Registers, constant: Operand, detail: Detail) {
        let value = self.look_up(offset_of!(Context, constants), I32, constant);
        let is_missing = self.is(value, Value::NONE.0);
        self.go_if(is_missing, Tail::Leave, registers, constant);
        if detail == Detail::Calls {
            let counter = self.entry_of(offset_of!(Context, uses), I64, constant);
            self.increment(counter, 0);
        }
        let flag = self.bits(constant, DEFINITION_BIT);
        let flag = self.wide(flag);
        let cost = self.cursor.ins().ishl_imm(
            flag,
            i64::from(Cost::UNFOLDING.0.ilog2() - DEFINITION_BIT.ilog2()),
        );
        let meter = self.cursor.ins().iadd(registers.meter, cost);
        self.go(Tail::Enter, Registers { meter, ..registers }, value);
    }

    /// Sends `value` on its way if a frame waits for it, and otherwise gives the first argument.
    pub(super) fn first_argument(&mut self, registers: Registers, value: Operand) -> Operand {
        let argument = self.load(I32, registers.top, -WORD);
        let is_frame = self.is_frame(argument);
        self.go_if(is_frame, Tail::Deliver, registers, value);
        argument
    }

    fn enter_stuck(&mut self, registers: Registers, value: Operand) {
        let argument = self.first_argument(registers, value);
        self.write_cell(registers.free, 0, Header::NEUTRAL, &[value, argument]);
        let free = self.add(registers.free, i64::from(WORD) * (FIELDS as i64 + 2));
        let top = self.add(registers.top, (-WORD).into());
        self.go(
            Tail::Again,
            Registers {
                free,
                top,
                ..registers
            },
            registers.free,
        );
    }

    fn enter_fixpoint(&mut self, registers: Registers, fixpoint: Operand) {
        self.first_argument(registers, fixpoint);
        let meter = self.add(registers.meter, Cost::MATCH.0 as i64);
        let (pushed, body) = (
            self.push(Registers { meter, ..registers }, fixpoint),
            self.load_field(fixpoint, 1),
        );
        self.go(Tail::Enter, pushed, body);
    }
}

/// Goes on with any value. It is quickest for those that have no code.
pub(super) fn write_enter(function: &mut ir::Function, detail: Detail) {
    let (mut out, registers, value) = Assembler::new(function);
    out.pushes = true;
    let tag = out.bits(value, 3);
    let (immediate, stuck) = (out.fork(tag), out.label());
    let header = out.load_word(value, 0);
    let is_unary = out.is(header, Header::UNARY.0);
    let (unary, shape) = (out.fork(is_unary), out.bits(header, KIND_MASK));
    let is_application = out.is(shape, Shape::Application as u32);
    let application = out.fork(is_application);
    for inert in [Shape::Constructed, Shape::Neutral, Shape::Form] {
        let is_inert = out.is(shape, inert as u32);
        out.jump_if(is_inert, stuck);
    }
    for coded in [Shape::Suspension, Shape::Closure, Shape::Indirection] {
        let is_coded = out.is(shape, coded as u32);
        out.go_if(is_coded, Tail::Enter, registers, value);
    }
    // A profile has no counter for this step.
    if detail != Detail::Totals {
        out.go(Tail::Leave, registers, value);
    } else {
        let is_other = out.compare(IntCC::NotEqual, shape, Shape::Fixpoint as u32);
        out.go_if(is_other, Tail::Leave, registers, value);
        out.enter_fixpoint(registers, value);
    }

    out.begin(immediate);
    let (is_variable, kind) = (out.bits(value, 1), out.bits(value, KIND_MASK));
    out.jump_if(is_variable, stuck);
    let is_constructor = out.is(kind, CONSTRUCTOR_KIND);
    out.jump_if(is_constructor, stuck);
    let is_function = out.is(kind, FUNCTION_KIND);
    out.go_if(is_function, Tail::Enter, registers, value);
    let is_abort = out.compare(IntCC::NotEqual, kind, CONSTANT_KIND);
    out.go_if(is_abort, Tail::Leave, registers, value);
    out.enter_constant(registers, value, detail);

    out.begin(unary);
    out.enter_unary(registers, value, stuck);
    out.begin(application);
    out.enter_application(registers, value, header);
    out.begin(stuck);
    out.enter_stuck(registers, value);
    out.finish(None);
}

/// Returns to the interpreter; `is_done` if it is for the bottom frame.
pub(super) fn write_leave(function: &mut ir::Function, is_done: bool) {
    let (mut out, registers, value) = Assembler::new(function);
    out.write_return(registers, value, if is_done { DONE } else { 0 });
    out.finish(None);
}

/// The function that Rust calls, with the context and a value.
pub(super) fn write_start(function: &mut ir::Function, enter: Address) {
    function.signature = Signature::new(CallConv::SystemV);
    function
        .signature
        .params
        .extend([I64, I32].map(AbiParam::new));
    function.signature.returns.push(AbiParam::new(I64));
    let (entry, callee) = (
        function.dfg.make_block(),
        function.import_signature(signature()),
    );
    let [context, value] = [I64, I32].map(|kind| function.dfg.append_block_param(entry, kind));
    function.layout.append_block(entry);
    let mut cursor = FuncCursor::new(function).at_bottom(entry);
    // Rust expects the pinned register back as it was, and Cranelift does not see to that.
    let callers = cursor.ins().get_pinned_reg(I64);
    cursor.ins().set_pinned_reg(context);
    let [heap, free, top, meter] = [
        (I64, offset_of!(Context, heap)),
        (I32, offset_of!(Context, free)),
        (I64, offset_of!(Context, top)),
        (I64, offset_of!(Context, meter)),
    ]
    .map(|(kind, offset)| {
        cursor
            .ins()
            .load(kind, MemFlags::trusted(), context, offset as i32)
    });
    let [free, value] = [free, value].map(|word| cursor.ins().uextend(I64, word));
    let address = cursor.ins().iconst(I64, enter.get());
    let call = cursor
        .ins()
        .call_indirect(callee, address, &[heap, free, top, meter, value]);
    let result = cursor.func.dfg.first_result(call);
    cursor.ins().set_pinned_reg(callers);
    cursor.ins().return_(&[result]);
}
