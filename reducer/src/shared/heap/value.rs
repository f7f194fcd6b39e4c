//! One machine word.
//!
//! ```text
//!  31 30                        5  4  3  2  1  0
//! | 0| offset in words                    | 0  0|  cell; all zeros is NONE
//! | 0| de Bruijn level                    | 0  1|  variable that a function was opened with
//! | 0| node of the graph                  | 1  1|  free variable, opaque name, bare type former
//! | 0| block                     | 0| 0  0  1  0|  closed function
//! | 0| constructor               | 0| 0  1  1  0|  constructor with no fields
//! | 0| constant                  | d| 1  0  1  0|  other closed term; d if it is a definition
//! | 0| 0                         | 0| 1  1  1  0|  abort
//! | 1| kind of frame             | 0| 1  1  1  0|  top of a stack frame
//! | 1| number                             | 0  1|  plain number in a record or a form
//! ```
//!
//! So a variable is odd, a frame is negative, and a closed function or a bare constructor is its
//! own [`Header`](super::Header).

use crate::Term;

/// A pointer to a cell, or something small enough to need none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Value(pub(crate) u32);

/// A piece of compiled code: the body of a function, of a thunk or of a branch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct BlockId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ConstructorId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MatchId(pub(crate) u32);

/// What a [`Value`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Cell,
    Level(u32),
    Atom(Term),
    Function(BlockId),
    Constructor(ConstructorId),
    Constant(usize),
    Abort,
    Frame,
    Number(u32),
}

/// Where the index starts, in a value or a header that has one.
pub(crate) const INDEX_SHIFT: u32 = 5;
/// The bits that tell apart the values and headers that have an index.
pub(crate) const KIND_MASK: u32 = 0b1111;
/// Set in a constant that is a definition.
pub(crate) const DEFINITION_BIT: u32 = 1 << 4;

pub(crate) const FUNCTION_KIND: u32 = 0b0010;
pub(crate) const CONSTRUCTOR_KIND: u32 = 0b0110;
pub(crate) const CONSTANT_KIND: u32 = 0b1010;
const ABORT_KIND: u32 = 0b1110;
const SIGN: u32 = 1 << 31;

/// How many kinds of frame are not matches.
const PLAIN_FRAMES: u32 = 2;

impl Value {
    /// No cell starts at offset 0.
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ABORT: Self = Self(ABORT_KIND);
    /// The frame at the bottom of the stack.
    pub(crate) const BOTTOM: Self = Self::frame(0);
    /// The top of a frame that updates a thunk.
    pub(crate) const UPDATE: Self = Self::frame(1);

    /// Offsets, levels, nodes and numbers must stay below this.
    pub(crate) const MOST: usize = 1 << 29;
    /// Blocks, constants, constructors and matches must stay below this.
    pub(crate) const MOST_INDEX: usize = 1 << 26;

    #[inline]
    pub(crate) fn cell(offset: usize) -> Self {
        Self((offset as u32) << 2)
    }

    #[inline]
    pub(crate) fn level(level: u32) -> Self {
        Self(level << 2 | 1)
    }

    pub(crate) fn atom(term: Term) -> Self {
        Self(term.raw() << 2 | 3)
    }

    pub(crate) fn function(block: BlockId) -> Self {
        Self(block.0 << INDEX_SHIFT | FUNCTION_KIND)
    }

    pub(crate) fn constructor(constructor: ConstructorId) -> Self {
        Self(constructor.0 << INDEX_SHIFT | CONSTRUCTOR_KIND)
    }

    pub(crate) fn constant(index: usize, is_definition: bool) -> Self {
        let flag = if is_definition { DEFINITION_BIT } else { 0 };
        Self((index as u32) << INDEX_SHIFT | flag | CONSTANT_KIND)
    }

    const fn frame(kind: u32) -> Self {
        Self(SIGN | kind << INDEX_SHIFT | ABORT_KIND)
    }

    /// The top of a frame that waits for the scrutinee of `site`.
    pub(crate) fn match_frame(site: MatchId) -> Self {
        Self::frame(site.0 + PLAIN_FRAMES)
    }

    #[inline]
    pub(crate) fn number(number: u32) -> Self {
        Self(SIGN | number << 2 | 1)
    }

    #[inline]
    pub(crate) fn tag(self) -> Tag {
        match (self.0 & 3, self.0 & KIND_MASK) {
            (0, _) => Tag::Cell,
            (1, _) if self.is_frame() => Tag::Number(self.as_number()),
            (1, _) => Tag::Level(self.0 >> 2),
            (3, _) => Tag::Atom(Term::from_raw(self.0 >> 2)),
            (_, FUNCTION_KIND) => Tag::Function(BlockId(self.index() as u32)),
            (_, CONSTRUCTOR_KIND) => Tag::Constructor(ConstructorId(self.index() as u32)),
            (_, CONSTANT_KIND) => Tag::Constant(self.index()),
            _ if self.is_frame() => Tag::Frame,
            _ => Tag::Abort,
        }
    }

    /// Whether this is a cell, or [`Value::NONE`].
    #[inline]
    pub(crate) fn is_pointer(self) -> bool {
        self.0 & 3 == 0
    }

    #[inline]
    pub(crate) fn is_cell(self) -> bool {
        self.is_pointer() && self != Self::NONE
    }

    /// Whether this is a level or an atom, which stays stuck whatever it is applied to.
    #[inline]
    pub(crate) fn is_variable(self) -> bool {
        self.0 & 1 == 1
    }

    /// The last bit of this is set if the value may be in the key of a memo: if it is a variable, or
    /// if it needs no cell and `closed_too` is 1.
    #[inline]
    pub(crate) fn key_bit(self, closed_too: u32) -> u32 {
        self.0 | self.0 >> 1 & closed_too
    }

    #[inline]
    pub(crate) fn is_function(self) -> bool {
        self.0 & KIND_MASK == FUNCTION_KIND
    }

    #[inline]
    pub(crate) fn is_constant(self) -> bool {
        self.0 & KIND_MASK == CONSTANT_KIND
    }

    /// Whether this constant is a definition.
    #[inline]
    pub(crate) fn is_definition(self) -> bool {
        self.0 & DEFINITION_BIT != 0
    }

    /// Whether this word of the stack is the top of a frame, and not an argument.
    #[inline]
    pub(crate) fn is_frame(self) -> bool {
        self.0 & SIGN != 0
    }

    #[inline]
    pub(crate) fn as_level(self) -> Option<u32> {
        (self.0 & (SIGN | 3) == 1).then_some(self.0 >> 2)
    }

    /// The match that this word of the stack waits for, if any.
    #[inline]
    pub(crate) fn as_match(self) -> Option<MatchId> {
        let first = Self::frame(PLAIN_FRAMES).0;
        Some(MatchId(self.0.checked_sub(first)? >> INDEX_SHIFT))
    }

    #[inline]
    pub(crate) fn as_number(self) -> u32 {
        (self.0 & !SIGN) >> 2
    }

    #[inline]
    pub(crate) fn offset(self) -> usize {
        (self.0 >> 2) as usize
    }

    /// The block, constructor, constant or kind of frame.
    #[inline]
    pub(crate) fn index(self) -> usize {
        ((self.0 & !SIGN) >> INDEX_SHIFT) as usize
    }
}

impl BlockId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_word_keeps_its_largest_payload() {
        let (large, index) = (Value::MOST as u32 - 1, Value::MOST_INDEX as u32 - 3);
        let (term, constructor) = (Term::from_raw(large), ConstructorId(index));
        for (value, tag) in [
            (Value::cell(large as usize), Tag::Cell),
            (Value::level(large), Tag::Level(large)),
            (Value::atom(term), Tag::Atom(term)),
            (
                Value::function(BlockId(index)),
                Tag::Function(BlockId(index)),
            ),
            (
                Value::constructor(constructor),
                Tag::Constructor(constructor),
            ),
            (
                Value::constant(index as usize, true),
                Tag::Constant(index as usize),
            ),
            (Value::ABORT, Tag::Abort),
        ] {
            assert_eq!(value.tag(), tag);
            assert!(!value.is_frame() && value.as_match().is_none());
            assert_eq!(
                value.is_variable(),
                matches!(tag, Tag::Level(_) | Tag::Atom(_))
            );
        }
        assert_eq!(Value::number(large).tag(), Tag::Number(large));
        assert_eq!(Value::number(7).as_level(), None);
        assert_eq!(
            Value::match_frame(MatchId(index)).as_match(),
            Some(MatchId(index))
        );
        assert_eq!(Value::UPDATE.as_match(), None);
    }
}
