//! Specialising the entry and the update of thunks.

use super::assembler::Operand;
use super::path::{NewCell, Path, SPACIOUS_FIELDS, Symbol};
use super::profile::Samples;
use super::runtime::MOST_NATIVE_WORDS;
use super::specialise::Specialiser;
use crate::shared::compile::ZERO;
use crate::shared::heap::{BlockId, Header, Shape, Value};

impl Specialiser<'_> {
    /// Enters a real suspension of the block `id`.
    pub(super) fn force(&mut self, mut path: Path, thunk: Operand, id: BlockId) {
        if !self.may_inline(&path, id) {
            return self.end(path, Symbol::Dynamic(thunk));
        }
        let count = self.code.block(id).captures.into();
        let captures: Vec<Symbol> = (0..count)
            .map(|at| Symbol::Dynamic(self.out.load_field(thunk, at)))
            .collect();
        if self.code.block(id).is_memoised
            && let Some(are_variables) = self.are_variables(&mut path, &captures)
        {
            let memoised = self.out.fork(are_variables);
            self.end_at(memoised, &path, Symbol::Dynamic(thunk));
        }
        self.await_value(&mut path, thunk, count, !self.is_partial_application(id));
        self.run(path, id, Symbol::Dynamic(thunk), &captures, &[]);
    }

    /// Enters a real application to one argument.
    pub(super) fn force_unary(&mut self, mut path: Path, thunk: Operand, samples: &Samples) {
        let [head, argument] = [0, 1].map(|position| self.out.load_field(thunk, position));
        let is_variable = self.out.bits(head, 1);
        let neutral = self.out.fork(is_variable);
        self.end_at(neutral, &path, Symbol::Dynamic(thunk));
        self.await_value(&mut path, thunk, 2, true);
        path.stack.push(Symbol::Dynamic(argument));
        self.guess(path, head, samples, true);
    }

    /// Arranges for a real `thunk`, which has this many `fields`, to be updated. One that `may_loop`
    /// must share an update frame that is on top of the real stack.
    fn await_value(&mut self, path: &mut Path, thunk: Operand, fields: usize, may_loop: bool) {
        let header = if fields < SPACIOUS_FIELDS {
            Header::HOLE
        } else {
            Header::SPACIOUS_HOLE
        };
        let mut hole = thunk;
        if path.frame() == Some(Value::UPDATE) {
            let waiting = path.operand(&mut self.out, path.stack[path.stack.len() - 2]);
            return self.out.redirect(thunk, waiting);
        } else if path.stack.is_empty() && may_loop {
            let top = path.take_top(&mut self.out);
            (path.registers.top, hole) = self.out.await_value(top, thunk, header);
        } else {
            self.out.set_header(thunk, header);
            path.reusable = Some((thunk, fields));
        }
        path.stack
            .extend([Symbol::Dynamic(hole), Symbol::Known(Value::UPDATE)]);
    }

    /// Whether the thunk `id` has its value after one call, so that its frame need not be shared.
    fn is_partial_application(&self, id: BlockId) -> bool {
        let (block, head) = (self.code.block(id), self.code.block(id).head());
        head.register as usize == ZERO
            && Value(head.plus).is_function()
            && self.frames_of(id).next().is_none()
            && self.code.blocks[Value(head.plus).index()].parameters > block.stack_words
    }

    /// Enters a thunk that has not been written. If nothing else can see it, it needs no update.
    pub(super) fn force_new(&mut self, mut path: Path, index: usize) {
        let NewCell { header, fields, .. } = path.cells[index].clone();
        let block = header.is(Shape::Suspension).then(|| header.block());
        let fits = match block {
            Some(id) => self.may_inline(&path, id),
            None => path.stack.len() + fields.len() + 2 <= MOST_NATIVE_WORDS,
        };
        if !fits {
            return self.end(path, Symbol::New(index));
        }
        if block.is_some_and(|id| self.code.block(id).is_memoised)
            && let Some(are_variables) = self.are_variables(&mut path, &fields)
        {
            let memoised = self.out.fork(are_variables);
            self.end_at(memoised, &path, Symbol::New(index));
        }
        if path.is_reachable(index) {
            if path.frame() == Some(Value::UPDATE) {
                path.cells[index].value = Some(path.stack[path.stack.len() - 2]);
            } else {
                (path.cells[index].header, path.cells[index].fields) = (Header::HOLE, Vec::new());
                path.stack
                    .extend([Symbol::New(index), Symbol::Known(Value::UPDATE)]);
            }
        }
        let Some(id) = block else {
            path.stack.extend(&fields[1..]);
            return self.enter(path, fields[0], None);
        };
        self.run(path, id, Symbol::New(index), &fields, &[]);
    }

    pub(super) fn update(&mut self, path: &mut Path, hole: Symbol, value: Symbol) {
        if let Symbol::New(index) = path.resolve(hole) {
            path.cells[index].value = Some(value);
            return;
        }
        let hole = path.operand(&mut self.out, hole);
        let room = path
            .reusable
            .take()
            .filter(|it| it.0 == hole)
            .map(|it| it.1);
        if room.is_some()
            && path
                .unwritten_fields(value)
                .is_some_and(|it| Some(it) <= room)
        {
            path.overwrite(&mut self.out, hole, value);
        } else if room.is_none()
            && path
                .unwritten_fields(value)
                .is_some_and(|it| it <= SPACIOUS_FIELDS)
        {
            path.overwrite_if_spacious(&mut self.out, hole, value);
        } else {
            let value = path.operand(&mut self.out, value);
            self.out.redirect(hole, value);
        }
    }
}
