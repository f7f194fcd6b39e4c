//! Builds one native function in Cranelift's IR.
//!
//! Every function has the same signature and ends in a tail call, so native code uses no native
//! stack. Its arguments are the heap's address, then [`Registers`], then a value.

use std::mem::offset_of;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, AbiParam, BlockArg, InstBuilder, MemFlags, Signature};
use cranelift_codegen::isa::CallConv;

use super::runtime::Context;
use crate::shared::compile::OVERDRAWN;
use crate::shared::heap::{FIELDS, Header, SPARE};

pub(super) type Label = ir::Block;
/// A machine value, or an address, at run time. A value is widened to 64 bits, so that it can be
/// added to the heap's address as it is; only constants and bits are 32 bits wide.
pub(super) type Operand = ir::Value;

pub(super) const WORD: i32 = 4;

#[derive(Clone, Copy)]
pub(super) struct Registers {
    /// The next cell, as a value.
    pub(super) free: Operand,
    /// The address just past the top word of the stack.
    pub(super) top: Operand,
    pub(super) meter: Operand,
}

/// Code that the paths of one function share. Each takes the registers and a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tail {
    /// This function's own start.
    Again,
    /// Gives a weak head form to whatever waits on the stack.
    Deliver,
    /// Goes on with any value.
    Enter,
    /// Returns to the interpreter.
    Leave,
    /// Calls the address that it is given too.
    Jump,
}

pub(super) struct Assembler<'f> {
    pub(super) cursor: FuncCursor<'f>,
    pub(super) heap: Operand,
    pub(super) tails: [Option<Label>; 5],
    /// The start of the body, after the checks of the limits.
    body: Label,
    pub(super) allocates: bool,
    pub(super) pushes: bool,
}

pub(super) fn signature() -> Signature {
    let mut signature = Signature::new(CallConv::Tail);
    signature.params.extend([I64; 5].map(AbiParam::new));
    signature.returns.push(AbiParam::new(I64));
    signature
}

impl<'f> Assembler<'f> {
    /// Starts on the body of `function`, and gives its registers and its value.
    pub(super) fn new(function: &'f mut ir::Function) -> (Self, Registers, Operand) {
        function.signature = signature();
        let (entry, body) = (function.dfg.make_block(), function.dfg.make_block());
        let [heap, free, top, meter, value] =
            [I64; 5].map(|it| function.dfg.append_block_param(entry, it));
        let mut assembler = Self {
            cursor: FuncCursor::new(function),
            heap,
            tails: [None; 5],
            body,
            allocates: false,
            pushes: false,
        };
        assembler.begin(entry);
        assembler.go(Tail::Again, Registers { free, top, meter }, value);
        let again = assembler.tail(Tail::Again);
        let (registers, value) = assembler.parameters(again);
        assembler.begin(body);
        (assembler, registers, value)
    }

    /// Writes the function's start, once it is known what the body needs to have checked.
    pub(super) fn write_checks(&mut self) {
        let again = self.tail(Tail::Again);
        self.begin(again);
        let (registers, value) = self.parameters(again);
        let mask = self.cursor.ins().iconst(I64, OVERDRAWN as i64);
        let is_overdrawn = self.cursor.ins().band(registers.meter, mask);
        self.go_if(is_overdrawn, Tail::Leave, registers, value);
        if self.allocates {
            let limit = self.context(I32, offset_of!(Context, heap_limit));
            let is_full = self
                .cursor
                .ins()
                .icmp(IntCC::UnsignedGreaterThan, registers.free, limit);
            self.go_if(is_full, Tail::Leave, registers, value);
        }
        if self.pushes {
            let limit = self.context(I64, offset_of!(Context, stack_limit));
            let is_full = self
                .cursor
                .ins()
                .icmp(IntCC::UnsignedGreaterThan, registers.top, limit);
            self.go_if(is_full, Tail::Leave, registers, value);
        }
        self.jump(self.body, &[]);
    }

    pub(super) fn label(&mut self) -> Label {
        self.cursor.func.dfg.make_block()
    }

    pub(super) fn label_with(&mut self, kind: ir::Type) -> (Label, Operand) {
        let label = self.label();
        (label, self.parameter(label, kind))
    }

    pub(super) fn parameter(&mut self, label: Label, kind: ir::Type) -> Operand {
        self.cursor.func.dfg.append_block_param(label, kind)
    }

    pub(super) fn begin(&mut self, label: Label) {
        self.cursor.func.layout.append_block(label);
        self.cursor.goto_bottom(label);
    }

    /// As [`Assembler::begin`], out of the way of the likely paths.
    pub(super) fn begin_cold(&mut self, label: Label) {
        self.begin(label);
        self.cursor.func.layout.set_cold(label);
    }

    pub(super) fn tail(&mut self, tail: Tail) -> Label {
        self.tails[tail as usize].unwrap_or_else(|| {
            let label = self.label();
            let target = (tail == Tail::Jump).then_some(I64);
            for kind in [I64; 4].into_iter().chain(target) {
                self.parameter(label, kind);
            }
            *self.tails[tail as usize].insert(label)
        })
    }

    pub(super) fn parameters(&self, tail: Label) -> (Registers, Operand) {
        let all = self.cursor.func.dfg.block_params(tail);
        (
            Registers {
                free: all[0],
                top: all[1],
                meter: all[2],
            },
            all[3],
        )
    }

    fn arguments(
        &mut self,
        Registers { free, top, meter }: Registers,
        value: Operand,
    ) -> [BlockArg; 4] {
        [free, top, meter, self.wide(value)].map(BlockArg::Value)
    }

    pub(super) fn wide(&mut self, operand: Operand) -> Operand {
        match self.cursor.func.dfg.value_type(operand) {
            I64 => operand,
            _ => self.cursor.ins().uextend(I64, operand),
        }
    }

    fn narrow(&mut self, operand: Operand) -> Operand {
        match self.cursor.func.dfg.value_type(operand) {
            I32 => operand,
            _ => self.cursor.ins().ireduce(I32, operand),
        }
    }

    pub(super) fn and(&mut self, left: Operand, right: Operand) -> Operand {
        let (left, right) = (self.narrow(left), self.narrow(right));
        self.cursor.ins().band(left, right)
    }

    pub(super) fn or(&mut self, left: Operand, right: Operand) -> Operand {
        let (left, right) = (self.narrow(left), self.narrow(right));
        self.cursor.ins().bor(left, right)
    }

    pub(super) fn go(&mut self, tail: Tail, registers: Registers, value: Operand) {
        let label = self.tail(tail);
        let arguments = self.arguments(registers, value);
        self.cursor.ins().jump(label, &arguments);
    }

    pub(super) fn go_if(
        &mut self,
        condition: Operand,
        tail: Tail,
        registers: Registers,
        value: Operand,
    ) {
        let (label, otherwise) = (self.tail(tail), self.label());
        let arguments = self.arguments(registers, value);
        self.cursor
            .ins()
            .brif(condition, label, &arguments, otherwise, &[]);
        self.begin(otherwise);
    }

    pub(super) fn go_to_address(&mut self, address: Operand, registers: Registers, value: Operand) {
        let (label, [free, top, meter, value]) =
            (self.tail(Tail::Jump), self.arguments(registers, value));
        self.cursor
            .ins()
            .jump(label, &[free, top, meter, value, address.into()]);
    }

    pub(super) fn jump(&mut self, label: Label, operands: &[Operand]) {
        let operands: Vec<BlockArg> = operands.iter().map(|&it| self.wide(it).into()).collect();
        self.cursor.ins().jump(label, &operands);
    }

    pub(super) fn jump_if(&mut self, condition: Operand, label: Label) {
        let otherwise = self.label();
        self.cursor
            .ins()
            .brif(condition, label, &[], otherwise, &[]);
        self.begin(otherwise);
    }

    /// Goes on with the case that `condition` is zero. Gives the label for the other.
    pub(super) fn fork(&mut self, condition: Operand) -> Label {
        let label = self.label();
        self.jump_if(condition, label);
        label
    }

    pub(super) fn word(&mut self, word: u32) -> Operand {
        self.cursor.ins().iconst(I32, i64::from(word))
    }

    pub(super) fn is(&mut self, operand: Operand, word: u32) -> Operand {
        self.compare(IntCC::Equal, operand, word)
    }

    pub(super) fn compare(&mut self, relation: IntCC, operand: Operand, word: u32) -> Operand {
        let (operand, word) = (self.narrow(operand), self.word(word));
        self.cursor.ins().icmp(relation, operand, word)
    }

    pub(super) fn is_frame(&mut self, word: Operand) -> Operand {
        self.compare(IntCC::SignedLessThan, word, 0)
    }

    pub(super) fn bits(&mut self, operand: Operand, mask: u32) -> Operand {
        let mask = self.word(mask);
        self.and(operand, mask)
    }

    /// Whether the bits of `mask` are `kind`.
    pub(super) fn has_kind(&mut self, operand: Operand, mask: u32, kind: u32) -> Operand {
        let bits = self.bits(operand, mask);
        self.is(bits, kind)
    }

    pub(super) fn add(&mut self, operand: Operand, amount: i64) -> Operand {
        if amount == 0 {
            return operand;
        }
        self.cursor.ins().iadd_imm(operand, amount)
    }

    /// A field of the [`Context`].
    pub(super) fn context(&mut self, kind: ir::Type, offset: usize) -> Operand {
        let context = self.cursor.ins().get_pinned_reg(I64);
        self.load(kind, context, offset as i32)
    }

    pub(super) fn load(&mut self, kind: ir::Type, address: Operand, offset: i32) -> Operand {
        let flags = MemFlags::new().with_notrap();
        match kind {
            I32 => self.cursor.ins().uload32(flags, address, offset),
            _ => self.cursor.ins().load(kind, flags, address, offset),
        }
    }

    /// Stores a machine word.
    pub(super) fn store(&mut self, operand: Operand, address: Operand, offset: i32) {
        let word = self.narrow(operand);
        self.store_wide(word, address, offset);
    }

    /// Stores all of `operand`.
    pub(super) fn store_wide(&mut self, operand: Operand, address: Operand, offset: i32) {
        self.cursor
            .ins()
            .store(MemFlags::new().with_notrap(), operand, address, offset);
    }

    /// Adds one to the counter with this `index`, among those at `address`.
    pub(super) fn increment(&mut self, address: Operand, index: usize) {
        let offset = (index * size_of::<u64>()) as i32;
        let count = self.load(I64, address, offset);
        let count = self.add(count, 1);
        self.store_wide(count, address, offset);
    }

    pub(super) fn address_of(&mut self, cell: Operand) -> Operand {
        let offset = self.wide(cell);
        self.cursor.ins().iadd(self.heap, offset)
    }

    pub(super) fn load_word(&mut self, cell: Operand, position: usize) -> Operand {
        let address = self.address_of(cell);
        self.load(I32, address, WORD * position as i32)
    }

    pub(super) fn load_field(&mut self, cell: Operand, position: usize) -> Operand {
        self.load_word(cell, FIELDS + position)
    }

    pub(super) fn store_word(&mut self, operand: Operand, cell: Operand, position: usize) {
        let address = self.address_of(cell);
        self.store(operand, address, WORD * position as i32);
    }

    pub(super) fn set_header(&mut self, cell: Operand, header: Header) {
        let header = self.word(header.0);
        self.store_word(header, cell, 0);
    }

    /// Writes a cell that starts `offset` words after `free`. Its spare word is empty.
    pub(super) fn write_cell(
        &mut self,
        free: Operand,
        offset: usize,
        header: Header,
        fields: &[Operand],
    ) {
        self.allocates = true;
        self.fill_cell(free, offset, header, fields);
    }

    fn fill_cell(&mut self, free: Operand, offset: usize, header: Header, fields: &[Operand]) {
        let header_and_spare = self.cursor.ins().iconst(I64, i64::from(header.0));
        let address = self.address_of(free);
        self.store_wide(header_and_spare, address, WORD * offset as i32);
        for (position, &field) in fields.iter().enumerate() {
            self.store_word(field, free, offset + FIELDS + position);
        }
    }

    pub(super) fn overwrite_cell(&mut self, cell: Operand, header: Header, fields: &[Operand]) {
        self.fill_cell(cell, 0, header, fields);
    }

    pub(super) fn redirect(&mut self, cell: Operand, value: Operand) {
        self.set_header(cell, Header::INDIRECTION);
        self.store_word(value, cell, SPARE);
    }
}
