//! A compiled function. A call copies its template into the heap and onto the stack, filling each
//! word from a register, so no instruction is ever decoded.
//!
//! The registers are the stack itself, from the call's last argument up, so arguments are never
//! copied to get there.

use std::cell::Cell;

use super::value::Value;

/// The most arguments that one call takes. A longer run of binders takes several calls.
pub(super) const MOST_ARGUMENTS: usize = 4;

/// This register holds zero. Those below it are the arguments, the last first.
pub(super) const ZERO: usize = MOST_ARGUMENTS;
/// The first cell that this call allocates.
pub(super) const NEW_CELLS: usize = ZERO + 1;

/// The register of a captured value. A wide template has its environment in the first, and what it
/// looks up there in the others.
///
/// The gaps make them be copied a word at a time: a wide load of words that were just stored one by
/// one stalls the processor.
pub(super) const fn capture(position: usize) -> usize {
    NEW_CELLS + 1 + 2 * position
}

/// One for each `u8`, so that indexing needs no check.
pub(super) const REGISTERS: usize = 256;
pub(super) type Registers = [Cell<Value>; REGISTERS];

/// One word of a template: a register's value plus a constant.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Word {
    pub(super) register: usize,
    pub(super) plus: u32,
}

impl Word {
    pub(super) fn fixed(value: Value) -> Self {
        Self {
            register: ZERO,
            plus: value.0,
        }
    }

    /// The cell that starts `offset` words into those that the call makes.
    pub(super) fn new_cell(offset: usize) -> Self {
        Self {
            register: NEW_CELLS,
            plus: Value::cell(offset).0,
        }
    }

    pub(super) fn register(register: usize) -> Self {
        Self { register, plus: 0 }
    }
}

/// Words are filled this many at a time. Writing a few too many is cheaper than counting them.
pub(super) const CHUNK: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Chunk {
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
    fn fill(&self, registers: &Registers, [first, second, third, fourth]: &[Cell<Value>; CHUNK]) {
        first.set(self.word(0, registers));
        second.set(self.word(1, registers));
        third.set(self.word(2, registers));
        fourth.set(self.word(3, registers));
    }

    #[inline(always)]
    fn word(&self, position: usize, registers: &Registers) -> Value {
        Value(self.register(position, registers).0 + self.plus[position])
    }

    #[inline(always)]
    fn register(&self, position: usize, registers: &Registers) -> Value {
        registers[usize::from(self.registers[position])].get()
    }
}

/// How to call a function with some number of arguments. Most fit here whole, in one cache line.
///
/// A closure names the template for a full call. That for `n` arguments, too few, is `n` further on.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Template {
    /// The first words for the heap.
    pub(super) cells: Chunk,
    /// What to evaluate next, then the first words for the stack.
    pub(super) tail: Chunk,
    /// Where its other chunks start: any more for the heap, then any more for the stack.
    pub(super) start: u32,
    pub(super) heap_words: u32,
    pub(super) stack_words: u32,
    /// `beta`, once the inner loop can make the call.
    pub(super) price: i32,
    pub(super) size: Size,
    pub(super) arguments: u8,
    pub(super) captures: u8,
    /// Its β steps: none if the binders are `Bind`s.
    pub(super) beta: u8,
    /// Its place among the sources.
    pub(super) source: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Size {
    /// It calls its first argument with a few of the others, as most functions on encoded data do:
    /// `λb t f. b f t`.
    Bare,
    /// Its own two chunks and [`NEAR_FIELDS`] captures are all that it needs.
    Small,
    Large,
    /// Its body reaches too many binders out for flat closures, and uses a linked environment.
    Wide,
    NotCompiled,
}

/// How many of a closure's captures a call reads without asking how many there are.
pub(super) const NEAR_FIELDS: usize = 3;

impl Template {
    /// The stack that a call may touch, from its last argument up.
    #[inline(always)]
    pub(super) fn stack_reach(&self) -> usize {
        REGISTERS + self.stack_words as usize
    }

    #[inline(always)]
    pub(super) fn fill_first_cells(&self, registers: &Registers, heap: &[Cell<Value>; CHUNK]) {
        self.cells.fill(registers, heap);
    }

    /// `heap` starts at the first new cell, and may get up to a chunk of rubbish after the last.
    #[inline(always)]
    pub(super) fn fill_other_cells(
        &self,
        chunks: &[Chunk],
        registers: &Registers,
        heap: &[Cell<Value>],
    ) {
        let chunks = &chunks[self.start as usize..][..self.other_heap_chunks()];
        fill(chunks, registers, &heap[CHUNK..]);
    }

    #[inline(always)]
    fn other_heap_chunks(&self) -> usize {
        (self.heap_words as usize).saturating_sub(1) / CHUNK
    }

    /// Replaces the arguments of a [`Size::Bare`] call with those that it passes on.
    #[inline(always)]
    pub(super) fn permute(&self, registers: &Registers) {
        let word = |position| self.tail.register(position, registers);
        push_three(registers, [word(1), word(2), word(3)]);
    }

    /// Replaces the arguments with the first few that the call passes on, and gives their function.
    #[inline(always)]
    pub(super) fn fill_tail(&self, registers: &Registers) -> Value {
        let head = self.tail.word(0, registers);
        if self.stack_words == 1 {
            registers[0].set(self.tail.word(1, registers));
        } else if self.stack_words > 1 {
            let word = |position| self.tail.word(position, registers);
            push_three(registers, [word(1), word(2), word(3)]);
        }
        head
    }

    /// As [`Template::fill_tail`], for any number. `stack` starts with the registers, so the words
    /// are filled in above them and moved down.
    #[inline(never)]
    pub(super) fn fill_long_tail(
        &self,
        chunks: &[Chunk],
        registers: &Registers,
        stack: &[Cell<Value>],
    ) -> Value {
        let count = self.stack_words as usize;
        let chunks = &chunks[self.start as usize + self.other_heap_chunks()..][..count / CHUNK];
        let above = &stack[REGISTERS..];
        fill(chunks, registers, above);
        let head = self.fill_tail(registers);
        for (slot, filled) in stack[CHUNK - 1..count].iter().zip(above) {
            slot.set(filled.get());
        }
        head
    }
}

#[inline(always)]
fn push_three(registers: &Registers, [first, second, third]: [Value; 3]) {
    registers[0].set(first);
    registers[1].set(second);
    registers[2].set(third);
}

#[inline(always)]
fn fill(chunks: &[Chunk], registers: &Registers, words: &[Cell<Value>]) {
    for (chunk, words) in chunks.iter().zip(words.as_chunks::<CHUNK>().0) {
        chunk.fill(registers, words);
    }
}

pub(super) fn as_cells(words: &mut [Value]) -> &[Cell<Value>] {
    Cell::from_mut(words).as_slice_of_cells()
}

#[inline(always)]
pub(super) fn window<const WORDS: usize>(
    words: &[Cell<Value>],
    start: usize,
) -> &[Cell<Value>; WORDS] {
    words[start..start + WORDS]
        .try_into()
        .expect("the length is WORDS")
}
