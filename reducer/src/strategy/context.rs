//! Terms with a hole. Steps that happen deep in a term share what lies above them.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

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

/// A term with one hole, in one table of [`Contexts`]. Equal contexts are the same value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Context(u32);

impl Context {
    /// The hole alone.
    pub const EMPTY: Self = Self(0);

    /// A small number that is unique in its table; 0 for [`Context::EMPTY`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Hash-consed contexts over one graph. Each is an outer context with one frame in its hole.
#[derive(Clone, Debug, Default)]
pub struct Contexts {
    entries: Vec<(Context, Frame)>,
    table: HashTable<Context>,
}

impl Contexts {
    /// `outer` with `frame` in its hole.
    pub fn extend(&mut self, outer: Context, frame: Frame) -> Context {
        let Self { entries, table } = self;
        let entry = (outer, frame);
        let hash = FxBuildHasher.hash_one(&entry);
        if let Some(&known) = table.find(hash, |known| entries[known.index() - 1] == entry) {
            return known;
        }
        entries.push(entry);
        let context = Context(entries.len() as u32);
        table.insert_unique(hash, context, |known| {
            FxBuildHasher.hash_one(&entries[known.index() - 1])
        });
        context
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
        size_of_val(&*self.entries) + self.table.capacity() * (size_of::<Context>() + 1)
    }
}
