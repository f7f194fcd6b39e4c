//! Compiled functions. A call copies a template into the heap and onto the stack, filling each word
//! from a register, so no instruction is ever decoded.

use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::Constants;
use super::value::Value;
use crate::graph::{Kind, Loose};
use crate::{Definition, Graph, Term};

/// The most arguments that one call takes. A longer run of binders takes several calls.
pub(super) const MOST_ARGUMENTS: usize = 6;

/// Register 0 always holds zero.
pub(super) const ZERO: u32 = 0;
/// The first cell that this call allocates.
pub(super) const NEW_CELLS: u32 = 1;
/// The first argument; the others follow.
pub(super) const ARGUMENTS: u32 = 2;
/// The first captured value. In a wide template, the environment and then what is looked up in it.
pub(super) const CAPTURES: u32 = ARGUMENTS + MOST_ARGUMENTS as u32;

/// One word of a template: a register's value plus a constant.
#[derive(Clone, Copy, Debug)]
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

    pub(super) fn register(register: u32) -> Self {
        Self { register, plus: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    NotCompiled,
    Ready,
    /// Its body reaches too many binders out for flat closures, and uses a linked environment.
    Wide,
}

/// How to call a function with some number of arguments.
///
/// A closure names the template for a full call. That for `n` arguments, too few, is `n` further on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Template {
    /// Where its words start: those for the heap, then those for the stack.
    pub(super) start: u32,
    pub(super) heap_words: u32,
    pub(super) stack_words: u32,
    /// What to evaluate next.
    pub(super) head: Word,
    pub(super) state: State,
    pub(super) arguments: u8,
    pub(super) captures: u8,
    /// Its β steps: none if the binders are `Bind`s.
    pub(super) cost: u8,
    pub(super) function: Term,
    pub(super) owner: Option<Definition>,
}

#[derive(Default)]
pub(super) struct Code {
    pub(super) templates: Vec<Template>,
    pub(super) words: Vec<Word>,
    pub(super) constants: Constants,
    /// For each wide template, the indices that it looks up.
    pub(super) lookups: FxHashMap<usize, Vec<u32>>,
    /// The large open nodes that some template spells out.
    pub(super) spelt_out: FxHashSet<Term>,
    by_function: FxHashMap<Term, u32>,
}

impl Code {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.templates)
            + size_of_val(&*self.words)
            + self.constants.bytes()
            + self.by_function.capacity() * 9
            + self.spelt_out.capacity() * 5
            + self.lookups.capacity() * 64
    }

    /// The first template of `function`, a `Lam` or a `Bind`. Nothing is compiled until it is called.
    pub(super) fn function(
        &mut self,
        graph: &Graph,
        function: Term,
        owner: Option<Definition>,
    ) -> usize {
        let first = self.by_function.entry(function).or_insert_with(|| {
            let kind = graph.kind(function);
            let binders =
                std::iter::successors(Some(function), |&at| graph.children(at).first().copied());
            let arity = binders
                .take(MOST_ARGUMENTS)
                .take_while(|&binder| graph.kind(binder) == kind)
                .count() as u8;
            let captures = match graph.loose(function) {
                Loose::Narrow(mask) => mask.count_ones() as u8,
                Loose::Wide(_) => 1,
            };
            let first = self.templates.len() as u32;
            let counts = std::iter::once(arity).chain(1..arity);
            self.templates.extend(counts.map(|arguments| Template {
                start: 0,
                heap_words: 0,
                stack_words: 0,
                head: Word::fixed(Value::NONE),
                state: State::NotCompiled,
                arguments,
                captures,
                cost: if kind == Kind::Lam { arguments } else { 0 },
                function,
                owner,
            }));
            first
        });
        *first as usize
    }
}

/// The set bits of `mask`, lowest first: the order in which a closure holds its variables.
pub(super) fn indices(mask: u32) -> impl Iterator<Item = u32> {
    let without_lowest = |&rest: &u32| Some(rest & rest.wrapping_sub(1));
    std::iter::successors(Some(mask), without_lowest)
        .take_while(|&rest| rest != 0)
        .map(u32::trailing_zeros)
}
