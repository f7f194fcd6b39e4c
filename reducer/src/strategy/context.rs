//! Terms with a hole. Steps that happen deep in a term share what lies above them.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHasher};

use crate::graph::are_spelt_alike;
use crate::{Graph, Node, OperatorId, Symbol, Term};

/// One node with a hole in place of one child.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Frame {
    /// The hole is applied to this argument.
    Function(Term),
    /// This function is applied to the hole.
    Argument(Term),
    /// The hole is the body of a [`Node::Lam`] with this hint.
    Lam(Symbol),
    /// The hole is the body of a [`Node::Bind`] with this hint.
    Bind(Symbol),
    /// The hole is the operand at this position of a form, and these are its other operands.
    Operand(OperatorId, u32, Box<[Term]>),
}

impl Frame {
    /// `term` without its child at `position`.
    pub(super) fn around(graph: &Graph, term: Term, position: usize) -> Self {
        match (graph.node(term), graph.hint(term)) {
            (Node::App(_, argument), _) if position == 0 => Self::Function(argument),
            (Node::App(function, _), _) => Self::Argument(function),
            (Node::Lam(_), Some(hint)) => Self::Lam(hint),
            (Node::Bind(_), Some(hint)) => Self::Bind(hint),
            (Node::Form(operator, operands), _) => {
                let others = [&operands[..position], &operands[position + 1..]].concat();
                Self::Operand(operator, position as u32, others.into())
            }
            _ => unreachable!("a leaf has no child to enter"),
        }
    }

    /// Which of the node's [children](Graph::children) the hole is.
    pub fn position(&self) -> usize {
        match self {
            Self::Function(_) | Self::Lam(_) | Self::Bind(_) => 0,
            Self::Argument(_) => 1,
            Self::Operand(_, position, _) => *position as usize,
        }
    }

    /// The node with `child` in its hole.
    pub(super) fn fill(&self, graph: &mut Graph, child: Term) -> Term {
        match self {
            Self::Function(argument) => graph.app(child, *argument),
            Self::Argument(function) => graph.app(*function, child),
            Self::Lam(hint) => graph.lam(*hint, child),
            Self::Bind(hint) => graph.bind(*hint, child),
            Self::Operand(operator, position, others) => {
                let mut operands = others.to_vec();
                operands.insert(*position as usize, child);
                graph.form(*operator, &operands)
            }
        }
    }

    /// As for nodes, a hint is no part of a frame's identity.
    fn identity(&self) -> (u8, Option<(OperatorId, u32)>, &[Term]) {
        match self {
            Self::Function(argument) => (0, None, std::slice::from_ref(argument)),
            Self::Argument(function) => (1, None, std::slice::from_ref(function)),
            Self::Lam(_) => (2, None, &[]),
            Self::Bind(_) => (3, None, &[]),
            Self::Operand(operator, position, others) => (4, Some((*operator, *position)), others),
        }
    }

    fn hint_word(&self) -> Option<u32> {
        match self {
            Self::Lam(hint) | Self::Bind(hint) => Some(hint.word),
            _ => None,
        }
    }

    /// Whether an equal frame also has the same names.
    fn is_spelt_as(&self, other: &Self) -> bool {
        self.hint_word() == other.hint_word()
            && are_spelt_alike(self.identity().2, other.identity().2)
    }
}

impl PartialEq for Frame {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Frame {}

impl Hash for Frame {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// A term with one hole, in one table of [`Contexts`]. As with terms, two are equal exactly when
/// they are α-equivalent, and each keeps its own names.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    /// The first entry that is α-equivalent to it.
    first: u32,
    entry: u32,
}

impl Context {
    /// The hole alone.
    pub const EMPTY: Self = Self { first: 0, entry: 0 };

    /// A small number that is unique in its table to it and its names; 0 for [`Context::EMPTY`].
    pub fn index(self) -> usize {
        self.entry as usize
    }
}

impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        self.first == other.first
    }
}

impl Eq for Context {}

impl Ord for Context {
    fn cmp(&self, other: &Self) -> Ordering {
        self.first.cmp(&other.first)
    }
}

impl PartialOrd for Context {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Context {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.first.hash(state);
    }
}

type Entry = (Context, Frame);

fn are_named_alike(left: &Entry, right: &Entry) -> bool {
    left.0.entry == right.0.entry && left.1.is_spelt_as(&right.1)
}

fn hash_with_names(entry: &Entry) -> u64 {
    let mut hasher = FxHasher::default();
    (entry, entry.0.entry, entry.1.hint_word()).hash(&mut hasher);
    for term in entry.1.identity().2 {
        term.spelling().hash(&mut hasher);
    }
    hasher.finish()
}

/// Hash-consed contexts over one graph. Each is an outer context with one frame in its hole.
#[derive(Clone, Debug, Default)]
pub struct Contexts {
    entries: Vec<Entry>,
    /// The first entry of each α-equivalent kind.
    firsts: HashTable<u32>,
    /// The later ones, by their names too.
    respelt: HashTable<u32>,
}

impl Contexts {
    /// `outer` with `frame` in its hole.
    pub fn extend(&mut self, outer: Context, frame: Frame) -> Context {
        let (new, next) = ((outer, frame), self.entries.len() as u32 + 1);
        let at = |&entry: &u32| &self.entries[entry as usize - 1];
        let hash = |entry: &Entry| FxBuildHasher.hash_one(entry);
        let found = (self.firsts).entry(hash(&new), |it| *at(it) == new, |it| hash(at(it)));
        let first = *found.or_insert(next).get();
        let entry = if first == next || are_named_alike(at(&first), &new) {
            first
        } else {
            let is_same = |it: &u32| *at(it) == new && are_named_alike(at(it), &new);
            let rehash = |it: &u32| hash_with_names(at(it));
            let found = self.respelt.entry(hash_with_names(&new), is_same, rehash);
            *found.or_insert(next).get()
        };
        if entry == next {
            self.entries.push(new);
        }
        Context { first, entry }
    }

    /// The frames of `context`, from the hole outwards, each with the context around it.
    pub fn frames(&self, context: Context) -> impl Iterator<Item = (Context, &Frame)> {
        let split = |context: Context| {
            let (outer, frame) = &self.entries[context.index().checked_sub(1)?];
            Some((*outer, frame))
        };
        std::iter::successors(split(context), move |&(outer, _)| split(outer))
    }

    /// `context` with `term` in its hole.
    pub fn fill(&self, graph: &mut Graph, context: Context, term: Term) -> Term {
        self.frames(context)
            .fold(term, |child, (_, frame)| frame.fill(graph, child))
    }

    /// How many contexts it holds, beside the empty one.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Roughly the memory that the table takes, in bytes.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries)
            + (self.firsts.capacity() + self.respelt.capacity()) * (size_of::<u32>() + 1)
    }
}
