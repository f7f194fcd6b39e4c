//! Compiled functions. A call copies a template into the heap and onto the stack, filling each word
//! from a register, so no instruction is ever decoded.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::constants::Constants;
use super::table::NodeTable;
use super::value::Value;
use crate::graph::{Kind, Loose};
use crate::{Definition, Graph, Term};

/// The most arguments that one call takes. A longer run of binders takes several calls.
pub(super) const MOST_ARGUMENTS: usize = 4;

/// Register 0 always holds zero.
pub(super) const ZERO: u32 = 0;
/// The first cell that this call allocates.
pub(super) const NEW_CELLS: u32 = 1;

/// The register of an argument. Arguments and captures alternate so that they are copied a word at
/// a time: a wide load of words that were just stored one by one stalls the processor.
pub(super) const fn argument(position: usize) -> usize {
    2 + 2 * position
}

/// The register of a captured value. A wide template has its environment in the first, and what it
/// looks up there in the others.
pub(super) const fn capture(position: usize) -> usize {
    3 + 2 * position
}

/// One for each `u8`, so that indexing needs no check.
pub(super) type Registers = [Value; 256];

/// One word of a template: a register's value plus a constant.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Word {
    pub(super) register: u32,
    pub(super) plus: u32,
}

impl Word {
    pub(super) fn fixed(value: Value) -> Self {
        Self {
            register: ZERO,
            plus: value.0,
        }
    }

    pub(super) fn register(register: usize) -> Self {
        Self {
            register: register as u32,
            plus: 0,
        }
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
    fn pack(words: &[Word]) -> Self {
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
        Value(registers[usize::from(self.registers[position])].0 + self.plus[position])
    }
}

/// How many of a closure's captures the inner loop reads without asking how many there are.
pub(super) const NEAR_FIELDS: usize = 3;

/// A price that the inner loop can never pay, which sends the call to the general path.
const UNAFFORDABLE: i32 = 1 << 30;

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
    start: u32,
    pub(super) heap_words: u32,
    pub(super) stack_words: u32,
    /// `beta`, once the inner loop can make the call.
    pub(super) price: i32,
    pub(super) size: Size,
    pub(super) arguments: u8,
    pub(super) captures: u8,
    /// Its β steps: none if the binders are `Bind`s.
    pub(super) beta: u8,
    /// Its place in [`Code::sources`].
    pub(super) source: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Size {
    /// It makes no cell, captures nothing, and goes on with its first argument, as most functions
    /// on encoded data do: `λb t f. b f t`, `λp. p first`.
    Bare,
    /// Its own two chunks and [`NEAR_FIELDS`] captures are all that it needs.
    Small,
    Large,
    /// Its body reaches too many binders out for flat closures, and uses a linked environment.
    Wide,
    NotCompiled,
}

/// Where a function came from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    pub(super) function: Term,
    pub(super) owner: Option<Definition>,
}

/// A function's body before it is packed into chunks.
#[derive(Default)]
pub(super) struct Body {
    pub(super) heap: Vec<Word>,
    /// What to evaluate next, then the words for the stack.
    pub(super) tail: Vec<Word>,
    /// For a wide body, the indices that it looks up.
    pub(super) lookups: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Code {
    pub(super) templates: Vec<Template>,
    pub(super) sources: Vec<Source>,
    pub(super) chunks: Vec<Chunk>,
    pub(super) constants: Constants,
    /// The bodies of the wide templates.
    pub(super) wide: FxHashMap<usize, Body>,
    wide_bytes: usize,
    /// For a function, one more than its first template. For another open node, whether it is large
    /// and some template spells it out.
    by_node: NodeTable,
    pub(super) workspace: super::compile::Workspace,
}

impl Code {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.templates)
            + size_of_val(&*self.sources)
            + size_of_val(&*self.chunks)
            + self.constants.bytes()
            + self.by_node.bytes()
            + self.wide_bytes
    }

    pub(super) fn source(&self, template: usize) -> Source {
        self.sources[self.templates[template].source as usize]
    }

    pub(super) fn is_spelt_out(&mut self, node: Term) -> bool {
        *self.by_node.entry(node) != 0
    }

    pub(super) fn set_spelt_out(&mut self, node: Term) {
        *self.by_node.entry(node) = 1;
    }

    /// The first template of `function`, a `Lam` or a `Bind`. Nothing is compiled until it is called.
    pub(super) fn function(
        &mut self,
        graph: &Graph,
        function: Term,
        owner: Option<Definition>,
    ) -> usize {
        let entry = self.by_node.entry(function);
        if *entry == 0 {
            *entry = self.templates.len() as u32 + 1;
            let kind = graph.kind(function);
            let inner = |&binder: &Term| {
                Some(graph.children(binder)[0]).filter(|&at| graph.kind(at) == kind)
            };
            let arity = std::iter::successors(Some(function), inner)
                .take(MOST_ARGUMENTS)
                .count() as u8;
            let captures = match graph.loose(function) {
                Loose::Narrow(mask) => mask.count_ones() as u8,
                Loose::Wide(_) => 1,
            };
            let counts = std::iter::once(arity).chain(1..arity);
            self.templates.extend(counts.map(|arguments| Template {
                cells: Chunk::default(),
                tail: Chunk::default(),
                start: 0,
                heap_words: 0,
                stack_words: 0,
                price: UNAFFORDABLE,
                size: Size::NotCompiled,
                arguments,
                captures,
                beta: if kind == Kind::Lam { arguments } else { 0 },
                source: self.sources.len() as u32,
            }));
            self.sources.push(Source { function, owner });
        }
        *entry as usize - 1
    }

    pub(super) fn install(&mut self, index: usize, body: &mut Body, is_wide: bool) {
        let template = &mut self.templates[index];
        template.heap_words = body.heap.len() as u32;
        template.stack_words = body.tail.len() as u32 - 1;
        if is_wide {
            template.size = Size::Wide;
            self.wide_bytes += 256 + 2 * size_of::<Word>() * (body.heap.len() + body.tail.len());
            self.wide.insert(index, std::mem::take(body));
            return;
        }
        let (mut heap, mut tail) = (body.heap.chunks(CHUNK), body.tail.chunks(CHUNK));
        template.cells = Chunk::pack(heap.next().unwrap_or_default());
        template.tail = Chunk::pack(tail.next().unwrap_or_default());
        (template.start, template.price) = (self.chunks.len() as u32, template.beta.into());
        template.size = match (heap.len() + tail.len(), usize::from(template.captures)) {
            (0, 0) if body.heap.is_empty() && body.tail[0].register as usize == argument(0) => {
                Size::Bare
            }
            (0, ..=NEAR_FIELDS) => Size::Small,
            _ => Size::Large,
        };
        self.chunks.extend(heap.chain(tail).map(Chunk::pack));
    }
}

impl Template {
    /// Writes what its own chunks leave out. `heap` and `stack` start where its words do, and may
    /// get up to a chunk of rubbish after them.
    #[inline(always)]
    pub(super) fn fill_rest(
        &self,
        chunks: &[Chunk],
        registers: &Registers,
        heap: &[Cell<Value>],
        stack: &[Cell<Value>],
    ) {
        let for_heap = (self.heap_words as usize).saturating_sub(1) / CHUNK;
        let (for_heap, rest) = chunks[self.start as usize..].split_at(for_heap);
        fill(for_heap, registers, &heap[CHUNK..]);
        if self.stack_words as usize >= CHUNK {
            fill(
                &rest[..self.stack_words as usize / CHUNK],
                registers,
                &stack[CHUNK - 1..],
            );
        }
    }

    #[inline(always)]
    pub(super) fn fill_heap(&self, registers: &Registers, heap: &[Cell<Value>; CHUNK]) {
        self.cells.fill(registers, heap);
    }

    /// What to evaluate next.
    #[inline(always)]
    pub(super) fn head(&self, registers: &Registers) -> Value {
        self.tail.word(0, registers)
    }

    /// Writes its first words for the stack.
    #[inline(always)]
    pub(super) fn fill_stack(&self, registers: &Registers, stack: &[Cell<Value>]) {
        if self.stack_words > 0 {
            stack[0].set(self.tail.word(1, registers));
            if self.stack_words > 1 {
                stack[1].set(self.tail.word(2, registers));
                stack[2].set(self.tail.word(3, registers));
            }
        }
    }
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

/// The set bits of `mask`, lowest first: the order in which a closure holds its variables.
pub(super) fn indices(mask: u32) -> impl Iterator<Item = u32> {
    let without_lowest = |&rest: &u32| Some(rest & rest.wrapping_sub(1));
    std::iter::successors(Some(mask), without_lowest)
        .take_while(|&rest| rest != 0)
        .map(u32::trailing_zeros)
}
