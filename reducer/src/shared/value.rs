//! The machine's values and the layout of its heap cells.
//!
//! A cell is a [`Header`], a spare word, then fields. Every word but the header is a [`Value`], so
//! the collector needs only a cell's length.

use crate::{OperatorId, Term};

/// One word: a pointer to a cell, or something small enough to need none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Value(pub(super) u32);

/// What a [`Value`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag {
    /// The heap offset of a cell.
    Cell(usize),
    /// A variable that read-back or conversion opened a function with.
    Level(u32),
    /// A closed term, by its place among the constants. It is evaluated at most once.
    Constant(usize),
    /// A leaf that never computes: a free variable, a constructor, an opaque definition.
    Atom(Term),
    /// An operator, which takes its operands from the stack.
    Operator(OperatorId),
}

impl Value {
    /// No cell starts at offset 0.
    pub(super) const NONE: Self = Self(0);

    /// Offsets, levels and node indices must stay below this.
    pub(super) const MOST: usize = 1 << 29;

    #[inline]
    pub(super) fn cell(offset: usize) -> Self {
        Self((offset as u32) << 2)
    }

    /// Also stores a plain number where the collector will pass over it.
    #[inline]
    pub(super) fn level(level: u32) -> Self {
        Self(level << 2 | 1)
    }

    pub(super) fn constant(index: usize) -> Self {
        Self((index as u32) << 2 | 2)
    }

    pub(super) fn atom(term: Term) -> Self {
        Self(term.raw() << 3 | 3)
    }

    pub(super) fn operator(operator: OperatorId) -> Self {
        Self(operator.0 << 3 | 7)
    }

    #[inline]
    pub(super) fn tag(self) -> Tag {
        match self.0 & 7 {
            0 | 4 => Tag::Cell(self.offset()),
            1 | 5 => Tag::Level(self.number()),
            2 | 6 => Tag::Constant(self.offset()),
            3 => Tag::Atom(Term::from_raw(self.0 >> 3)),
            _ => Tag::Operator(OperatorId(self.0 >> 3)),
        }
    }

    /// Whether this is a cell, or [`Value::NONE`].
    #[inline]
    pub(super) fn is_pointer(self) -> bool {
        self.0 & 3 == 0
    }

    #[inline]
    pub(super) fn is_cell(self) -> bool {
        self.is_pointer() && self != Self::NONE
    }

    #[inline]
    pub(super) fn is_constant(self) -> bool {
        self.0 & 3 == 2
    }

    #[inline]
    pub(super) fn is_level(self) -> bool {
        self.0 & 3 == 1
    }

    #[inline]
    pub(super) fn is_operator(self) -> bool {
        self.0 & 7 == 7
    }

    /// Whether this is a bare variable or another leaf.
    #[inline]
    pub(super) fn is_leaf(self) -> bool {
        self.0 & 1 == 1
    }

    /// Whether this is a level or an atom, which stays stuck whatever it is applied to.
    #[inline]
    pub(super) fn is_rigid(self) -> bool {
        self.is_leaf() && !self.is_operator()
    }

    #[inline]
    pub(super) fn offset(self) -> usize {
        (self.0 >> 2) as usize
    }

    #[inline]
    pub(super) fn number(self) -> u32 {
        self.0 >> 2
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Not yet evaluated: a head, then its arguments, the last first.
    Thunk,
    /// A function: the values of the variables that its code uses.
    Closure,
    /// A stuck function, then its argument.
    Neutral,
    /// An operator that cannot compute, then its operands.
    Form,
    /// An evaluated thunk. The spare word is its value.
    Indirection,
    /// A thunk under evaluation.
    Hole,
    /// Plain fields: a note, a memo or a link of an environment.
    Record,
    /// Only during collection. The spare word is the new place.
    Moved,
}

/// Offset of the spare word. It is empty, or the cell's level bound, or points to its note.
pub(super) const SPARE: usize = 1;
/// Offset of the first field.
pub(super) const FIELDS: usize = 2;

/// A cell's shape, and its number of fields or, for a closure, its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Header(pub(super) Value);

/// Set on a closure once it has been applied to bare variables, and on a thunk that is a partial
/// application once it has been called through.
const OPENED: u32 = 8;

impl Header {
    pub(super) const INDIRECTION: Self = Self::new(Shape::Indirection, 0);
    pub(super) const HOLE: Self = Self::new(Shape::Hole, 0);
    pub(super) const MOVED: Self = Self::new(Shape::Moved, 0);
    pub(super) const NEUTRAL: Self = Self::new(Shape::Neutral, 2);
    /// A thunk with one argument has the layout of a neutral.
    pub(super) const UNARY_THUNK: Self = Self::new(Shape::Thunk, 2);

    #[inline]
    pub(super) const fn new(shape: Shape, payload: usize) -> Self {
        Self(Value((payload as u32) << 4 | shape as u32))
    }

    #[inline]
    pub(super) fn shape(self) -> Shape {
        match self.0.0 & 7 {
            0 => Shape::Thunk,
            1 => Shape::Closure,
            2 => Shape::Neutral,
            3 => Shape::Form,
            4 => Shape::Indirection,
            5 => Shape::Hole,
            6 => Shape::Record,
            _ => Shape::Moved,
        }
    }

    #[inline]
    pub(super) fn is(self, shape: Shape) -> bool {
        self.0.0 & 7 == shape as u32
    }

    /// Whether the fields are a function and its one argument.
    #[inline]
    pub(super) fn is_unary(self) -> bool {
        self == Self::UNARY_THUNK || self == Self::NEUTRAL
    }

    #[inline]
    pub(super) fn payload(self) -> usize {
        (self.0.0 >> 4) as usize
    }

    #[inline]
    pub(super) fn was_opened(self) -> bool {
        self.0.0 & OPENED != 0
    }

    #[inline]
    pub(super) fn opened(self) -> Self {
        Self(Value(self.0.0 | OPENED))
    }
}
