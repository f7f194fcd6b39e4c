//! The top of a term's tree, up to some number of nodes: what a line of text has room for.

mod text;

use std::collections::VecDeque;
use std::ops::Range;

use lamgraph_reducer::strategy::Frame;
use lamgraph_reducer::{Graph, Node, OperatorId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

pub use text::Excerpt;
pub(crate) use text::Writer;

const ELLIPSIS: &str = "…";

/// One node of the tree that is shown. Children stand after their parent.
struct Piece {
    shape: Shape,
    children: Range<usize>,
    is_redex: bool,
}

#[derive(Clone, Copy)]
enum Shape {
    /// A leaf, or a term that there was no room to open.
    Whole(Term),
    App,
    Lam(Symbol),
    Bind(Symbol),
    Form(OperatorId),
}

pub(crate) struct Outline<'graph> {
    graph: &'graph Graph,
    pieces: Vec<Piece>,
    focus: Term,
    /// What to show in place of a term, if not the term itself.
    simplify: fn(&Graph, Term) -> Option<Term>,
}

impl<'graph> Outline<'graph> {
    /// The piece of the whole term.
    pub(crate) const ROOT: usize = 0;

    pub(crate) fn new(graph: &'graph Graph, focus: Term) -> Self {
        let mut outline = Self {
            graph,
            pieces: Vec::new(),
            focus,
            simplify: |_, _| None,
        };
        outline.add(&[focus]);
        outline
    }

    pub(crate) fn simplified_by(self, simplify: fn(&Graph, Term) -> Option<Term>) -> Self {
        Self { simplify, ..self }
    }

    pub(crate) fn mark(&mut self, piece: usize) {
        self.pieces[piece].is_redex = true;
    }

    fn add(&mut self, terms: &[Term]) -> Range<usize> {
        let first = self.pieces.len();
        self.pieces.extend(terms.iter().map(|&term| Piece {
            shape: Shape::Whole(term),
            children: 0..0,
            is_redex: false,
        }));
        first..self.pieces.len()
    }

    fn branch(&mut self, piece: usize, shape: Shape, children: &[Term]) -> Range<usize> {
        let children = self.add(children);
        (self.pieces[piece].shape, self.pieces[piece].children) = (shape, children.clone());
        children
    }

    /// Puts `frames`, outermost first, around the focus. Gives the piece of the focus, and the
    /// pieces beside the way to it, nearest first.
    pub(crate) fn enclose<'a>(
        &mut self,
        frames: impl Iterator<Item = &'a Frame>,
    ) -> (usize, Vec<usize>) {
        let (mut hole, mut beside) = (Self::ROOT, Vec::new());
        for frame in frames {
            let (shape, mut children) = match frame {
                Frame::Function(other) | Frame::Argument(other) => (Shape::App, vec![*other]),
                Frame::Lam(hint) => (Shape::Lam(*hint), Vec::new()),
                Frame::Bind(hint) => (Shape::Bind(*hint), Vec::new()),
                Frame::Operand(operator, _, others) => (Shape::Form(*operator), others.to_vec()),
                _ => continue,
            };
            children.insert(frame.position(), self.focus);
            let children = self.branch(hole, shape, &children);
            hole = children.start + frame.position();
            beside.extend(children.filter(|&child| child != hole));
        }
        beside.reverse();
        (hole, beside)
    }

    /// Opens the pieces at `starts`, level by level, until the tree has `max_nodes`.
    pub(crate) fn open(
        &mut self,
        starts: impl Iterator<Item = usize>,
        max_nodes: usize,
        marked: &FxHashSet<Term>,
    ) {
        let graph = self.graph;
        let mut waiting: VecDeque<_> = starts.collect();
        while let Some(piece) = waiting.pop_front() {
            let Shape::Whole(term) = self.pieces[piece].shape else {
                continue;
            };
            let term = (self.simplify)(graph, term).unwrap_or(term);
            self.pieces[piece].shape = Shape::Whole(term);
            self.pieces[piece].is_redex = marked.contains(&term);
            let shape = match (graph.node(term), graph.hint(term)) {
                // A form cannot be printed without its binders.
                (Node::Bind(_), Some(hint)) => Shape::Bind(hint),
                (Node::Form(operator, []), _) => Shape::Form(operator),
                _ if self.pieces.len() >= max_nodes => continue,
                (Node::Lam(_), Some(hint)) => Shape::Lam(hint),
                (Node::App(..), _) => Shape::App,
                (Node::Form(operator, _), _) => Shape::Form(operator),
                _ => continue,
            };
            waiting.extend(self.branch(piece, shape, &graph.children(term)));
        }
    }

    /// The tree in a small graph of its own, for the printer, which walks all that it is given.
    pub(crate) fn copy(&self) -> (Graph, Term) {
        let (graph, mut copy) = (self.graph, Graph::new());
        let mut leaves = FxHashMap::default();
        // Filled from the back, so a piece's children are copied before it.
        let mut terms = vec![copy.var(0); self.pieces.len()];
        for (index, piece) in self.pieces.iter().enumerate().rev() {
            let children = &terms[piece.children.clone()];
            terms[index] = match piece.shape {
                Shape::App => copy.app(children[0], children[1]),
                Shape::Lam(hint) | Shape::Bind(hint) => {
                    let hint = copy.symbol(graph.text(hint));
                    match piece.shape {
                        Shape::Lam(_) => copy.lam(hint, children[0]),
                        _ => copy.bind(hint, children[0]),
                    }
                }
                Shape::Form(operator) => {
                    let operator = copy.intern_operator(graph.operator(operator).clone());
                    copy.form(operator, children)
                }
                Shape::Whole(term) => *leaves.entry(term).or_insert_with(|| {
                    let name = match graph.node(term) {
                        Node::Var(index) => return copy.var(index),
                        Node::Free(name) => graph.text(name),
                        Node::Def(definition) => graph.definition_name(definition),
                        _ => ELLIPSIS,
                    };
                    let name = copy.symbol(name);
                    copy.fresh(name)
                }),
            };
        }
        (copy, terms[Self::ROOT])
    }
}
