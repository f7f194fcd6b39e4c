//! The cells, in one array that is filled from the bottom.

use super::run::SLACK;
use super::value::{FIELDS, Header, SPARE, Shape, Value};

/// Small enough that both spaces stay in a core's own cache.
pub(super) const SMALLEST_SPACE: usize = 1 << 16;

/// Most jobs are tiny, and should not pay for more.
const FIRST_SPACE: usize = 1 << 10;

/// Keeps offset 0 free for [`Value::NONE`].
pub(super) const FIRST_CELL: usize = 2;

/// The fields of a note: what has been learnt about a cell.
#[derive(Clone, Copy)]
pub(super) enum Note {
    /// The node that it was read back as.
    Term,
    /// The binder depth at which that was.
    Depth,
    /// A value that it was found β-equal to.
    Equal,
    /// A value that it was found βη-equal to.
    EtaEqual,
    /// For a closure, the latest of its remembered applications.
    Memo,
}

const NOTE_FIELDS: usize = 5;

/// A value, as a part of a chain `f (g (h …))`. Read-back and conversion follow chains in loops of
/// their own, and take notes only where each stretch starts: going over the rest of one again costs
/// less than a note for every link would.
#[derive(Clone, Copy)]
pub(super) enum Link {
    /// A rigid head with one argument.
    Application { head: Value, argument: Value },
    /// A thunk, unless it calls a closed term: conversion may have a shortcut for that.
    Unevaluated,
    /// Anything else, and whatever has a note or a bound.
    End,
}

/// The most links in one stretch of a chain.
pub(super) const STRETCH: usize = 32;

pub(super) struct Heap {
    pub(super) words: Vec<Value>,
    /// Where the next cell goes.
    pub(super) top: usize,
    /// A collection is due once `top` passes this. It leaves [`SLACK`] words free.
    pub(super) limit: usize,
}

impl Default for Heap {
    fn default() -> Self {
        Self {
            words: vec![Value::NONE; FIRST_SPACE + SLACK],
            top: FIRST_CELL,
            limit: FIRST_SPACE,
        }
    }
}

impl Heap {
    /// Makes room for `count` more words, without collecting: no value moves.
    #[inline]
    pub(super) fn reserve(&mut self, count: usize) {
        if self.top + count + SLACK > self.words.len() {
            self.words.resize(self.top + count + 256, Value::NONE);
        }
    }

    #[inline]
    pub(super) fn allocate(&mut self, shape: Shape, fields: &[Value]) -> Value {
        self.allocate_with(Header::new(shape, fields.len()), fields)
    }

    #[inline]
    pub(super) fn allocate_with(&mut self, header: Header, fields: &[Value]) -> Value {
        let (start, length) = (self.top, FIELDS + fields.len());
        self.reserve(length);
        let cell = &mut self.words[start..start + length];
        (cell[0], cell[SPARE]) = (header.0, Value::NONE);
        cell[FIELDS..].copy_from_slice(fields);
        self.top += length;
        Value::cell(start)
    }

    /// A thunk that stays as it is when `thunk` is evaluated. A constant always does.
    pub(super) fn duplicate(&mut self, thunk: Value) -> Value {
        if !thunk.is_pointer() {
            return thunk;
        }
        let (start, length) = (self.top, FIELDS + self.header(thunk).payload());
        self.reserve(length);
        self.words
            .copy_within(thunk.offset()..thunk.offset() + length, start);
        self.top += length;
        Value::cell(start)
    }

    #[inline]
    pub(super) fn header(&self, cell: Value) -> Header {
        Header(self.words[cell.offset()])
    }

    /// The shape of `value`, if it is a cell.
    #[inline]
    pub(super) fn shape(&self, value: Value) -> Option<Shape> {
        value.is_pointer().then(|| self.header(value).shape())
    }

    #[inline]
    pub(super) fn field(&self, cell: Value, position: usize) -> Value {
        self.words[cell.offset() + FIELDS + position]
    }

    #[inline]
    pub(super) fn set_field(&mut self, cell: Value, position: usize, value: Value) {
        self.words[cell.offset() + FIELDS + position] = value;
    }

    /// The fields of a cell that is not a closure.
    #[inline]
    pub(super) fn fields(&self, cell: Value) -> &[Value] {
        self.first_fields(cell, self.header(cell).payload())
    }

    #[inline]
    pub(super) fn first_fields(&self, cell: Value, count: usize) -> &[Value] {
        &self.words[cell.offset() + FIELDS..][..count]
    }

    /// Makes `cell` stand for `value`.
    #[inline]
    pub(super) fn redirect(&mut self, cell: Value, value: Value) {
        self.words[cell.offset()] = Header::INDIRECTION.0;
        self.words[cell.offset() + SPARE] = value;
    }

    /// `value`, past any indirections.
    #[inline]
    pub(super) fn follow(&self, mut value: Value) -> Value {
        while value.is_pointer() && self.header(value) == Header::INDIRECTION {
            value = self.spare(value);
        }
        value
    }

    /// Whether `value` is in weak head form, once what needs no machine has been done to it.
    #[inline]
    pub(super) fn settle(&mut self, value: &mut Value) -> bool {
        *value = self.follow(*value);
        if !value.is_pointer() {
            return value.is_leaf();
        }
        let header = self.header(*value);
        if header == Header::UNARY_THUNK && self.field(*value, 0).is_rigid() {
            self.words[value.offset()] = Header::NEUTRAL.0;
            return true;
        }
        !header.is(Shape::Thunk)
    }

    #[inline(always)]
    pub(super) fn as_link(&self, value: Value) -> Link {
        match self.as_plain_cell(value) {
            Some((header, head, argument)) if header.is_unary() && head.is_rigid() => {
                Link::Application { head, argument }
            }
            Some((header, head, _)) if header.is(Shape::Thunk) && !head.is_constant() => {
                Link::Unevaluated
            }
            _ => Link::End,
        }
    }

    /// The arguments, if both are links with the same head.
    #[inline(always)]
    pub(super) fn below_equal_links(&self, left: Value, right: Value) -> Option<(Value, Value)> {
        let (left, right) = (self.as_plain_cell(left)?, self.as_plain_cell(right)?);
        let are_links =
            left.1 == right.1 && left.1.is_rigid() && left.0.is_unary() && right.0.is_unary();
        are_links.then_some((left.2, right.2))
    }

    /// The header and the first two fields, if `value` is a cell with nothing in its spare word.
    #[inline(always)]
    fn as_plain_cell(&self, value: Value) -> Option<(Header, Value, Value)> {
        let start = value.is_pointer().then_some(value.offset())?;
        match self.words[start..start + FIELDS + 2] {
            [header, Value::NONE, first, second] => Some((Header(header), first, second)),
            _ => None,
        }
    }

    #[inline]
    fn spare(&self, cell: Value) -> Value {
        self.words[cell.offset() + SPARE]
    }

    #[inline]
    pub(super) fn note(&self, cell: Value, field: Note) -> Option<Value> {
        let note = Some(self.spare(cell)).filter(|spare| spare.is_cell())?;
        Some(self.field(note, field as usize)).filter(|&value| value != Value::NONE)
    }

    #[inline]
    pub(super) fn set_note(&mut self, cell: Value, field: Note, value: Value) {
        let mut note = self.spare(cell);
        if !note.is_cell() {
            let bound = note;
            note = self.allocate(Shape::Record, &[Value::NONE; NOTE_FIELDS]);
            self.words[note.offset() + SPARE] = bound;
            self.words[cell.offset() + SPARE] = note;
        }
        self.set_field(note, field as usize, value);
    }

    /// The cell's level bound, if it has been worked out.
    #[inline]
    pub(super) fn bound(&self, cell: Value) -> Option<u32> {
        let bound = self.spare(self.bound_holder(cell));
        bound.is_level().then(|| bound.number())
    }

    #[inline]
    pub(super) fn set_bound(&mut self, cell: Value, bound: u32) {
        let holder = self.bound_holder(cell);
        self.words[holder.offset() + SPARE] = Value::level(bound);
    }

    /// A note takes the bound with it when it takes the spare word.
    #[inline]
    fn bound_holder(&self, cell: Value) -> Value {
        let spare = self.spare(cell);
        if spare.is_cell() { spare } else { cell }
    }
}
