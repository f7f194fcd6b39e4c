//! The machine's memory: words, cells, the stack and the collector. Nothing here knows of code.

mod bounds;
mod cell;
mod collect;
mod environment;
mod notes;
mod stack;
mod validate;
mod value;

pub(super) use cell::*;
pub(super) use collect::{Collector, NoRoots, Roots};
pub(super) use notes::Note;
pub(super) use stack::Stack;
pub(super) use value::*;

use super::knobs::{FIRST_SPACE, SMALLEST_SPACE};

/// The heap and the stack keep this many words past their limits, so that code may write first and
/// check afterwards, or write a few words too many.
pub(super) const SLACK: usize = 256;

/// Keeps offset 0 free for [`Value::NONE`].
const FIRST_CELL: usize = 2;

/// A value, as a part of a chain `f (g (h …))`. Read-back and conversion follow chains in loops of
/// their own.
#[derive(Clone, Copy)]
pub(super) enum Link {
    /// A variable with one argument.
    Application { head: Value, argument: Value },
    /// A thunk that calls no closed term. Conversion may have a shortcut for one that does.
    Unevaluated,
    /// Anything else, and whatever has a note or a bound.
    End,
}

/// The cells, in one array that is filled from the bottom.
pub(super) struct Heap {
    pub(super) words: Vec<Value>,
    /// Where the next cell goes.
    pub(super) top: usize,
    /// Cells may go up to here. At least [`SLACK`] words follow it.
    pub(super) limit: usize,
    /// A collection is due once `top` passes this. The limit follows a step at a time, so that a job
    /// touches no memory that it does not use.
    pub(super) size: usize,
    /// What the last collection kept.
    pub(super) live_words: usize,
    idle_space: Vec<Value>,
}

impl Default for Heap {
    fn default() -> Self {
        Self {
            words: vec![Value::NONE; FIRST_SPACE + SLACK],
            top: FIRST_CELL,
            limit: FIRST_SPACE,
            size: FIRST_SPACE,
            live_words: 0,
            idle_space: Vec::new(),
        }
    }
}

impl Heap {
    /// An empty heap, in this one's memory if that is small.
    pub(super) fn emptied(self) -> Self {
        if self.words.len().max(self.size) > 2 * SMALLEST_SPACE {
            return Self::default();
        }
        Self {
            top: FIRST_CELL,
            live_words: 0,
            ..self
        }
    }

    /// Makes room for `count` more words, without collecting: no value moves.
    #[inline]
    pub(super) fn reserve(&mut self, count: usize) {
        if self.top + count + SLACK > self.words.len() {
            self.words.resize(self.top + count + 2 * SLACK, Value::NONE);
        }
    }

    /// A cell whose header holds its length.
    #[inline]
    pub(super) fn allocate(&mut self, shape: Shape, fields: &[Value]) -> Value {
        self.allocate_with(Header::new(shape, fields.len()), fields)
    }

    #[inline]
    pub(super) fn allocate_with(&mut self, header: Header, fields: &[Value]) -> Value {
        let (start, length) = (self.top, FIELDS + fields.len());
        self.reserve(length);
        let cell = &mut self.words[start..start + length];
        (cell[0], cell[SPARE]) = (header.word(), Value::NONE);
        cell[FIELDS..].copy_from_slice(fields);
        self.top += length;
        Value::cell(start)
    }

    /// A thunk that stays as it is when `thunk` is evaluated. A constant always does.
    pub(super) fn duplicate(&mut self, thunk: Value, lengths: &Lengths) -> Value {
        if !thunk.is_pointer() {
            return thunk;
        }
        let (start, length) = (self.top, FIELDS + lengths.fields(self.header(thunk)));
        self.reserve(length);
        (self.words).copy_within(thunk.offset()..thunk.offset() + length, start);
        self.top += length;
        Value::cell(start)
    }

    #[inline]
    pub(super) fn header(&self, cell: Value) -> Header {
        debug_assert!(cell.is_cell() && cell.offset() < self.top, "{cell:?}");
        Header(self.words[cell.offset()].0)
    }

    #[inline]
    pub(super) fn set_header(&mut self, cell: Value, header: Header) {
        self.words[cell.offset()] = header.word();
    }

    /// The header of a cell, or of a value that is its own.
    #[inline]
    pub(super) fn header_of(&self, value: Value) -> Option<Header> {
        if value.is_pointer() {
            Some(self.header(value))
        } else {
            Header::of_immediate(value)
        }
    }

    #[inline]
    pub(super) fn shape(&self, value: Value) -> Option<Shape> {
        self.header_of(value).map(Header::shape)
    }

    #[inline]
    pub(super) fn field(&self, cell: Value, position: usize) -> Value {
        self.words[cell.offset() + FIELDS + position]
    }

    #[inline]
    pub(super) fn set_field(&mut self, cell: Value, position: usize, value: Value) {
        self.words[cell.offset() + FIELDS + position] = value;
    }

    /// The fields of a cell whose header holds its length.
    #[inline]
    pub(super) fn fields(&self, cell: Value) -> &[Value] {
        debug_assert!(self.header(cell).0 & 3 != 2, "its header holds an index");
        &self.words[cell.offset() + FIELDS..][..self.header(cell).payload()]
    }

    /// The fields of any value: none, unless it is a cell.
    #[inline]
    pub(super) fn contents(&self, value: Value, lengths: &Lengths) -> &[Value] {
        if !value.is_pointer() {
            return &[];
        }
        &self.words[value.offset() + FIELDS..][..lengths.fields(self.header(value))]
    }

    /// Makes `cell` stand for `value`.
    #[inline]
    pub(super) fn redirect(&mut self, cell: Value, value: Value) {
        debug_assert_ne!(cell, value);
        self.set_header(cell, Header::INDIRECTION);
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
            return !value.is_constant();
        }
        let header = self.header(*value);
        if header == Header::UNARY && self.field(*value, 0).is_variable() {
            self.set_header(*value, Header::NEUTRAL);
            return true;
        }
        !header.is_thunk()
    }

    #[inline(always)]
    pub(super) fn as_link(&self, value: Value) -> Link {
        match self.as_plain_cell(value) {
            Some((header, head, argument)) if header.is_unary() && head.is_variable() => {
                Link::Application { head, argument }
            }
            Some((header, head, _)) if header.is(Shape::Application) && head.0 & 3 != 2 => {
                Link::Unevaluated
            }
            Some((header, ..)) if header.is(Shape::Suspension) && header.is_flagged() => {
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
            left.1 == right.1 && left.1.is_variable() && left.0.is_unary() && right.0.is_unary();
        are_links.then_some((left.2, right.2))
    }

    /// The header and the next two words, if `value` is a cell with nothing in its spare word.
    #[inline(always)]
    fn as_plain_cell(&self, value: Value) -> Option<(Header, Value, Value)> {
        let start = value.is_pointer().then_some(value.offset())?;
        match self.words[start..start + FIELDS + 2] {
            [header, Value::NONE, first, second] => Some((Header(header.0), first, second)),
            _ => None,
        }
    }

    #[inline]
    fn spare(&self, cell: Value) -> Value {
        self.words[cell.offset() + SPARE]
    }
}
