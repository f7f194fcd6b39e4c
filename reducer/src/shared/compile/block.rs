//! Compiled code. A block is a template: the cells to allocate, the words to push, and the value to
//! go on with. Each of its words is a register plus a constant, so no instruction is ever decoded.
//!
//! ```text
//! register   0     1          2       3            4 …        68 …
//! holds      zero  new cells  itself  environment  captures   parameters, then look-ups
//! ```

use super::{Cost, Variables};
use crate::calls::Chain;
use crate::shared::heap::{BlockId, MatchId, Value};
use crate::shared::knobs::MOST_CAPTURES;
use crate::{Definition, Term};

pub(crate) const ZERO: usize = 0;
/// Points to the first cell that this run of the block allocates.
pub(crate) const NEW_CELLS: usize = 1;
/// The closure that was called, or the scrutinee that is stuck.
pub(crate) const ITSELF: usize = 2;
/// Every variable in reach, linked. Only a wide block has it.
pub(crate) const ENVIRONMENT: usize = 3;
pub(crate) const CAPTURES: usize = 4;
pub(crate) const PARAMETERS: usize = CAPTURES + MOST_CAPTURES;
/// One for each `u8`, so that indexing needs no check. A block that needs more is wide.
pub(crate) const REGISTERS: usize = 256;

/// A branch of μ has these two parameters before its fields: the variable of the match as a
/// function, which no branch uses, and that function.
pub(crate) const RECURSION_PARAMETERS: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Word {
    pub(crate) register: u32,
    pub(crate) plus: u32,
}

impl Word {
    pub(crate) fn fixed(value: Value) -> Self {
        Self {
            register: ZERO as u32,
            plus: value.0,
        }
    }

    /// The cell that starts `offset` words into those that the block makes.
    pub(crate) fn new_cell(offset: usize) -> Self {
        Self {
            register: NEW_CELLS as u32,
            plus: Value::cell(offset).0,
        }
    }

    pub(crate) fn register(register: usize) -> Self {
        Self {
            register: register as u32,
            plus: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn value(self, registers: &[Value]) -> Value {
        Value(registers[self.register as usize].0.wrapping_add(self.plus))
    }
}

/// Words are filled this many at a time. Writing a few too many is cheaper than counting them.
pub(crate) const CHUNK: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Chunk {
    plus: [u32; CHUNK],
    registers: [u8; CHUNK],
}

impl Chunk {
    pub(super) fn pack(words: &[Word]) -> Self {
        let mut chunk = Self::default();
        for (position, word) in words.iter().enumerate() {
            (chunk.registers[position], chunk.plus[position]) = (word.register as u8, word.plus);
        }
        chunk
    }

    #[inline(always)]
    pub(crate) fn word(&self, position: usize) -> Word {
        Word {
            register: self.registers[position].into(),
            plus: self.plus[position],
        }
    }

    #[inline(always)]
    pub(crate) fn fill(&self, registers: &[Value; REGISTERS], out: &mut [Value; CHUNK]) {
        out[0] = self.word(0).value(registers);
        out[1] = self.word(1).value(registers);
        out[2] = self.word(2).value(registers);
        out[3] = self.word(3).value(registers);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    NotCompiled,
    /// Its words are in chunks, for the interpreter.
    Packed,
    /// It needs an environment or too many registers, and runs on the slow path.
    Wide,
}

/// What the interpreter needs of a block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub(crate) cost: Cost,
    /// The first words to push.
    pub(crate) first_pushes: Chunk,
    /// Its first chunk: those of the cells come first, then the other words to push.
    pub(crate) start: u32,
    pub(crate) heap_words: u32,
    pub(crate) stack_words: u32,
    pub(crate) parameters: u32,
    /// For a function, the block for its call with one argument too few, once there is one. Those
    /// for fewer still follow it.
    pub(crate) partials: Option<std::num::NonZeroU32>,
    pub(crate) head_plus: u32,
    pub(crate) head_register: u8,
    pub(crate) captures: u8,
    pub(crate) status: Status,
    /// How often the interpreter may run it before the slow path has a turn.
    pub(crate) runs_left: u8,
    pub(crate) has_native_code: bool,
    /// Whether its results for bare variables are worth remembering.
    pub(crate) is_memoised: bool,
    /// For code with no closure to hold the flag of that name.
    pub(crate) was_called_on_variables: bool,
}

impl Block {
    #[inline(always)]
    pub(crate) fn head(&self) -> Word {
        Word {
            register: self.head_register.into(),
            plus: self.head_plus,
        }
    }

    /// The block for a call with only `arguments` of this function's parameters.
    #[inline]
    pub(crate) fn partial(&self, arguments: usize) -> Option<BlockId> {
        Some(BlockId(
            self.partials?.get() + self.parameters - 1 - arguments as u32,
        ))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The term is a `Lam` or a `Bind`, and the block takes its run of binders.
    Function,
    /// The block takes only some of the parameters of this function, and gives a closure.
    Partial(BlockId),
    /// The term is a constructor with fields, and the block builds its cell.
    Constructor,
    /// The term is what a thunk stands for.
    Thunk,
    /// The block is a branch of a match, and takes the fields.
    Branch(MatchId),
    /// The term is a match, and the block builds its form around a scrutinee that is stuck.
    Stuck,
}

/// Where a block came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source {
    pub(crate) role: Role,
    pub(crate) term: Term,
    /// The definition that stands for a function, or else the function whose binder names it has.
    pub(crate) name: Term,
    /// The definition that its steps are charged to.
    pub(crate) owner: Option<Definition>,
    /// What its captures are.
    pub(crate) variables: Variables,
    /// The block whose anchor holds its memos, if it has no closure: nearly always itself.
    pub(crate) shares_memos_with: BlockId,
    /// The block that it is a copy of, and its chain of calls.
    pub(crate) original: Option<(BlockId, Chain)>,
    /// See [`Code::anchor`](super::Code::anchor).
    pub(super) anchor: u32,
}

/// A block's words, unpacked.
#[derive(Clone, Debug, Default)]
pub(crate) struct Body {
    pub(crate) cells: Vec<Word>,
    pub(crate) pushes: Vec<Word>,
    pub(crate) head: Word,
    /// The indices to look up in the captured environment, for the registers after the parameters.
    pub(crate) lookups: Vec<u32>,
    pub(crate) needs_environment: bool,
}
