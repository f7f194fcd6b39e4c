//! The layout of every heap cell.
//!
//! ```text
//! shape        header holds  spare word  fields
//! Closure      block         notes       the variables that it uses, by rising index
//! Suspension   block         notes       the same
//! Constructed  constructor   notes       its fields, in order
//! Application  length        notes       head, then its arguments, the last first
//! Resumption   length        notes       head, then stack words with match frames among them
//! Neutral      2             notes       stuck function, argument
//! Partial      2             notes       constructor that wants more fields, argument
//! Form         length        notes       operator's number, then its operands in order
//! Fixpoint     2             notes       as a form: the number of `rec`, its body
//! Hole         0             notes
//! Indirection  0             the value
//! Record       length        bound       see notes.rs, environment.rs and machine/memo.rs
//! Moved        0             new place
//! ```
//!
//! Every word but the header is a [`Value`], so the collector needs only a cell's length.

use super::value::{
    BlockId, CONSTRUCTOR_KIND, ConstructorId, FUNCTION_KIND, INDEX_SHIFT, KIND_MASK, Value,
};

/// Offset of the spare word.
pub(crate) const SPARE: usize = 1;
/// Offset of the first field.
pub(crate) const FIELDS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(crate) enum Shape {
    /// A thunk that needs no code.
    Application = 0,
    Neutral = 1,
    Closure = FUNCTION_KIND,
    /// A type former, `λ[]`, or a match that is stuck.
    Form = 3,
    /// An evaluated thunk.
    Indirection = 4,
    /// A thunk under evaluation.
    Hole = 5,
    Constructed = CONSTRUCTOR_KIND,
    Record = 7,
    /// A thunk whose evaluation was paused inside a scrutinee.
    Resumption = 8,
    Partial = 9,
    /// A thunk with code of its own. Its last three bits are a closure's, as both have a block.
    Suspension = FUNCTION_KIND | 8,
    /// `rec f. u`
    Fixpoint = 11,
    /// Only during collection.
    Moved = 12,
}

/// A cell's first word: its shape in four bits, a flag, and a length or an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Header(pub(crate) u32);

/// What this says depends on the shape. A closure: it has been called on bare variables. A
/// suspension: its head is a variable. A hole: it still has room for two fields.
pub(crate) const FLAG: u32 = 1 << 4;

impl Header {
    pub(crate) const INDIRECTION: Self = Self::new(Shape::Indirection, 0);
    pub(crate) const HOLE: Self = Self::new(Shape::Hole, 0);
    pub(crate) const SPACIOUS_HOLE: Self = Self::HOLE.flagged();
    pub(crate) const MOVED: Self = Self::new(Shape::Moved, 0);
    pub(crate) const NEUTRAL: Self = Self::new(Shape::Neutral, 2);
    /// An application to one argument has the layout of a neutral.
    pub(crate) const UNARY: Self = Self::new(Shape::Application, 2);

    #[inline]
    pub(crate) const fn new(shape: Shape, payload: usize) -> Self {
        Self((payload as u32) << INDEX_SHIFT | shape as u32)
    }

    /// A closed function or a bare constructor is its own header.
    #[inline]
    pub(crate) fn of_immediate(value: Value) -> Option<Self> {
        matches!(value.0 & KIND_MASK, FUNCTION_KIND | CONSTRUCTOR_KIND).then_some(Self(value.0))
    }

    #[inline]
    pub(crate) fn shape(self) -> Shape {
        match self.0 & KIND_MASK {
            0 => Shape::Application,
            1 => Shape::Neutral,
            2 => Shape::Closure,
            3 => Shape::Form,
            4 => Shape::Indirection,
            5 => Shape::Hole,
            6 => Shape::Constructed,
            7 => Shape::Record,
            8 => Shape::Resumption,
            9 => Shape::Partial,
            10 => Shape::Suspension,
            11 => Shape::Fixpoint,
            _ => Shape::Moved,
        }
    }

    #[inline]
    pub(crate) fn is(self, shape: Shape) -> bool {
        self.0 & KIND_MASK == shape as u32
    }

    #[inline]
    pub(crate) fn is_thunk(self) -> bool {
        matches!(
            self.shape(),
            Shape::Application | Shape::Suspension | Shape::Resumption
        )
    }

    /// Whether the fields are a function and its one argument.
    #[inline]
    pub(crate) fn is_unary(self) -> bool {
        self == Self::UNARY || self == Self::NEUTRAL
    }

    #[inline]
    pub(crate) fn payload(self) -> usize {
        (self.0 >> INDEX_SHIFT) as usize
    }

    #[inline]
    pub(crate) fn block(self) -> BlockId {
        BlockId(self.0 >> INDEX_SHIFT)
    }

    /// This header of a closure or a suspension, for other code.
    pub(crate) fn with_block(self, block: BlockId) -> Self {
        Self(self.0 & (KIND_MASK | FLAG) | block.0 << INDEX_SHIFT)
    }

    #[inline]
    pub(crate) fn constructor(self) -> ConstructorId {
        ConstructorId(self.0 >> INDEX_SHIFT)
    }

    #[inline]
    pub(crate) fn is_flagged(self) -> bool {
        self.0 & FLAG != 0
    }

    #[inline]
    pub(crate) const fn flagged(self) -> Self {
        Self(self.0 | FLAG)
    }

    #[inline]
    pub(crate) fn word(self) -> Value {
        Value(self.0)
    }
}

/// How many fields the cells have whose headers hold an index.
#[derive(Default)]
pub(crate) struct Lengths {
    pub(crate) by_block: Vec<u8>,
    pub(crate) by_constructor: Vec<u32>,
}

impl Lengths {
    #[inline(always)]
    pub(crate) fn fields(&self, header: Header) -> usize {
        if header.0 & 7 == FUNCTION_KIND {
            self.by_block[header.payload()].into()
        } else if header.is(Shape::Constructed) {
            self.by_constructor[header.payload()] as usize
        } else {
            header.payload()
        }
    }
}
