//! How a path ends: it makes the real machine what it says, and leaves for the general case.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;

use super::assembler::{Label, Tail};
use super::path::{Path, SPACIOUS_FIELDS, Symbol};
use super::runtime::{Address, Context};
use super::specialise::{Entry, Specialiser};
use crate::calls::Detail;
use crate::shared::heap::{Header, Shape, Value};

impl Specialiser<'_> {
    /// Ends `path` with the general case. A new value that is returned to a thunk takes its place if
    /// there is room, which saves a cell and an indirection.
    pub(super) fn end(&mut self, path: Path, value: Symbol) {
        let value = path.resolve(value);
        if path.stack.is_empty()
            && path
                .unwritten_fields(value)
                .is_some_and(|it| it <= SPACIOUS_FIELDS)
        {
            let top = path.load_real(&mut self.out, 0);
            let is_other = self.out.compare(IntCC::NotEqual, top, Value::UPDATE.0);
            let (otherwise, mut in_place) = (self.out.fork(is_other), path.clone());
            let hole = path.load_real(&mut self.out, 1);
            let header = self.out.load_word(hole, 0);
            let is_cramped = self
                .out
                .compare(IntCC::NotEqual, header, Header::SPACIOUS_HOLE.0);
            self.out.jump_if(is_cramped, otherwise);
            in_place.pull(Symbol::Known(Value::UPDATE));
            in_place.pull(Symbol::Dynamic(hole));
            in_place.stack.clear();
            in_place.overwrite(&mut self.out, hole, value);
            self.commit(in_place, value);
            self.out.begin(otherwise);
        }

        self.commit(path, value);
    }

    /// If the path has done nothing, the general case would only lead back here.
    fn commit(&mut self, path: Path, value: Symbol) {
        let (value, has_run) = (path.resolve(value), !path.blocks.is_empty());
        let header = path
            .header(value)
            .filter(|it| it.is(Shape::Closure) || it.is(Shape::Constructed));
        let function = header.filter(|it| it.is(Shape::Closure)).map(Header::block);
        let has_argument = path.arguments() > 0;
        let may_have_argument = path.stack.is_empty() && !path.rests_on_frame;
        self.count_steps(&path);
        let (registers, value) = path.commit(&mut self.out, value);
        let block = match function {
            _ if !has_run => return self.out.go(Tail::Leave, registers, value),
            Some(block) if has_argument || may_have_argument => block,
            _ if header.is_some() => return self.out.go(Tail::Deliver, registers, value),
            _ => return self.out.go(Tail::Enter, registers, value),
        };
        if !has_argument {
            self.out.first_argument(registers, value);
        }
        if self.entry == Entry::Function(block) {
            return self.out.go(Tail::Again, registers, value);
        }
        let entries = self.out.context(I64, offset_of!(Context, entries));
        let address = self
            .out
            .load(I64, entries, (block.index() * size_of::<Address>()) as i32);
        self.out.go_to_address(address, registers, value);
    }

    /// As [`Specialiser::end`], at `label`, for an unlikely case. Then goes on where it was.
    pub(super) fn end_at(&mut self, label: Label, path: &Path, value: Symbol) {
        let rest = self.out.label();
        self.out.jump(rest, &[]);
        self.out.begin_cold(label);
        self.commit(path.clone(), value);
        self.out.begin(rest);
    }

    fn count_steps(&mut self, path: &Path) {
        if self.detail != Detail::Totals && path.cost.steps() > 0 {
            let counters = self.out.context(I64, offset_of!(Context, counters));
            self.out.increment(counters, self.paths.len());
            self.paths.push(path.blocks.clone());
        }
    }
}
