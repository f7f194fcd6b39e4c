//! What has been learnt about a cell. Its spare word is empty, or holds its level bound, or points
//! to a record of notes, whose own spare word then holds the bound.

use super::{Heap, SPARE, Shape, Value};
use crate::{Graph, Term};

/// The fields of a record of notes.
#[derive(Clone, Copy)]
pub(crate) enum Note {
    /// The number of the node, or of the respelling, that it was read back as.
    NormalForm,
    /// Twice the binder depth at which that was, and one more for a respelling.
    Depth,
    /// A value that it was found β-equal to.
    Equal,
    /// A value that it was found βη-equal to.
    EtaEqual,
    /// For a function, the latest of its remembered calls.
    Memo,
}

const NOTE_FIELDS: usize = Note::Memo as usize + 1;

impl Heap {
    #[inline]
    pub(crate) fn note(&self, cell: Value, field: Note) -> Option<Value> {
        debug_assert_ne!(self.header(cell).shape(), Shape::Indirection);
        let notes = Some(self.spare(cell)).filter(|spare| spare.is_cell())?;
        Some(self.field(notes, field as usize)).filter(|&value| value != Value::NONE)
    }

    #[inline]
    pub(crate) fn set_note(&mut self, cell: Value, field: Note, value: Value) {
        debug_assert_ne!(self.header(cell).shape(), Shape::Indirection);
        let mut notes = self.spare(cell);
        if !notes.is_cell() {
            let bound = notes;
            notes = self.allocate(Shape::Record, &[Value::NONE; NOTE_FIELDS]);
            self.words[notes.offset() + SPARE] = bound;
            self.words[cell.offset() + SPARE] = notes;
        }
        self.set_field(notes, field as usize, value);
    }

    /// Gives the closure `copy` the very notes of `cell`, with one more field for their original.
    pub(crate) fn share_notes(&mut self, cell: Value, copy: Value) {
        if self.noted_original(cell).is_none() {
            let (spare, mut fields) = (self.spare(cell), [Value::NONE; NOTE_FIELDS + 1]);
            if spare.is_cell() {
                fields[..NOTE_FIELDS].copy_from_slice(self.fields(spare));
            }
            fields[NOTE_FIELDS] = cell;
            let (bound, notes) = (self.bound(cell), self.allocate(Shape::Record, &fields));
            self.words[cell.offset() + SPARE] = notes;
            self.set_bound(cell, bound);
        }
        self.words[copy.offset() + SPARE] = self.spare(cell);
    }

    /// The closure that `cell` is a copy of, or else itself.
    pub(crate) fn original(&self, cell: Value) -> Value {
        self.noted_original(cell).unwrap_or(cell)
    }

    fn noted_original(&self, cell: Value) -> Option<Value> {
        let has_notes = self.header(cell).is(Shape::Closure) && self.spare(cell).is_cell();
        has_notes.then(|| self.fields(self.spare(cell)).get(NOTE_FIELDS).copied())?
    }

    /// The term that `cell` was read back as, and at what depth.
    #[inline]
    pub(crate) fn normal_form(&self, graph: &Graph, cell: Value) -> Option<(Term, u32)> {
        let number = self.note(cell, Note::NormalForm)?.as_number();
        let depth = self.note(cell, Note::Depth)?.as_number();
        let term = match depth & 1 {
            0 => Term::from_raw(number),
            _ => graph.respellings().at(number),
        };
        Some((term, depth >> 1))
    }

    #[inline]
    pub(crate) fn set_normal_form(&mut self, cell: Value, term: Term, depth: u32) {
        let number = term.respelling().unwrap_or(term.raw());
        let depth = depth << 1 | u32::from(term.respelling().is_some());
        self.set_note(cell, Note::NormalForm, Value::number(number));
        self.set_note(cell, Note::Depth, Value::number(depth));
    }

    /// The cell's level bound, if it has been worked out.
    #[inline]
    pub(super) fn bound(&self, cell: Value) -> Option<u32> {
        let bound = self.spare(self.bound_holder(cell));
        (bound != Value::NONE).then(|| bound.as_number())
    }

    #[inline]
    pub(super) fn set_bound(&mut self, cell: Value, bound: Option<u32>) {
        let holder = self.bound_holder(cell);
        self.words[holder.offset() + SPARE] = bound.map_or(Value::NONE, Value::number);
    }

    #[inline]
    fn bound_holder(&self, cell: Value) -> Value {
        let spare = self.spare(cell);
        if spare.is_cell() { spare } else { cell }
    }
}
