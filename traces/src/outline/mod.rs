//! The top of a term's tree, up to some number of nodes: what a line of text has room for.
//! Each part is folded as it is reached.

mod text;

use std::collections::VecDeque;
use std::ops::Range;

use lamgraph_reducer::fold::Glossary;
use lamgraph_reducer::strategy::{Frame, Redex};
use lamgraph_reducer::{Graph, Node, OperatorId, Rule, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

pub use text::Excerpt;
pub(crate) use text::Writer;

const ELLIPSIS: &str = "…";

/// One node of the tree that is shown. Children stand after their parent.
struct Piece {
    shape: Shape,
    children: Range<usize>,
    is_redex: bool,
    folding: Folding,
    /// The node above it, if that is a term.
    parent: Option<Term>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Folding {
    Allowed,
    ToDigits,
    /// The next step works in it.
    Forbidden,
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

/// Redexes that are contracted wherever they stand in a term, and the parts of it that hold one.
#[derive(Default)]
pub(crate) struct Marked {
    redexes: FxHashSet<Term>,
    holders: FxHashSet<Term>,
}

impl Marked {
    pub(crate) fn new(graph: &Graph, root: Term, redexes: &[Redex]) -> Self {
        let Some(oldest) = redexes.iter().map(|it| it.redex).min() else {
            return Self::default();
        };
        let has_eta = redexes.iter().any(|it| it.rule == Rule::Eta);
        let redexes: FxHashSet<Term> = redexes.iter().map(|it| it.redex).collect();
        let mut holders = redexes.clone();
        let may_hold = |node| node > oldest && (has_eta || !graph.is_plainly_normal(node));
        for node in graph.nodes_where(root, may_hold) {
            if graph.children(node).iter().any(|it| holders.contains(it)) {
                holders.insert(node);
            }
        }
        Self { redexes, holders }
    }
}

/// A graph of the outline's own, in which it folds terms as it opens them.
#[derive(Clone, Debug)]
pub(crate) struct Folder {
    pub(crate) graph: Graph,
    pub(crate) glossary: Glossary,
}

pub(crate) struct Outline<'a> {
    graph: &'a mut Graph,
    glossary: &'a mut Glossary,
    pieces: Vec<Piece>,
    focus: Term,
    /// What to show in place of a term, if not the term itself.
    simplify: fn(&Graph, Term) -> Option<Term>,
}

impl<'a> Outline<'a> {
    /// The piece of the whole term.
    pub(crate) const ROOT: usize = 0;

    pub(crate) fn new(folder: &'a mut Folder, focus: Term) -> Self {
        let mut outline = Self {
            graph: &mut folder.graph,
            glossary: &mut folder.glossary,
            pieces: Vec::new(),
            focus,
            simplify: |_, _| None,
        };
        outline.add(&[focus], None);
        outline
    }

    pub(crate) fn simplified_by(self, simplify: fn(&Graph, Term) -> Option<Term>) -> Self {
        Self { simplify, ..self }
    }

    pub(crate) fn mark(&mut self, piece: usize) {
        self.pieces[piece].is_redex = true;
    }

    /// Shows the top of `piece` as it is, unless it has digits.
    pub(crate) fn unfold(&mut self, piece: usize) {
        self.pieces[piece].folding = Folding::ToDigits;
    }

    fn add(&mut self, terms: &[Term], parent: Option<Term>) -> Range<usize> {
        let first = self.pieces.len();
        self.pieces.extend(terms.iter().map(|&term| Piece {
            shape: Shape::Whole(term),
            children: 0..0,
            is_redex: false,
            folding: Folding::Allowed,
            parent,
        }));
        first..self.pieces.len()
    }

    fn branch(&mut self, piece: usize, shape: Shape, children: &[Term]) -> Range<usize> {
        let parent = match self.pieces[piece].shape {
            Shape::Whole(term) => Some(term),
            _ => None,
        };
        let children = self.add(children, parent);
        (self.pieces[piece].shape, self.pieces[piece].children) = (shape, children.clone());
        children
    }

    /// Puts `frames`, outermost first, around the focus. Gives the piece of the focus, and the
    /// pieces beside the way to it, nearest first.
    pub(crate) fn enclose<'f>(
        &mut self,
        frames: impl Iterator<Item = &'f Frame>,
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
        marked: &Marked,
    ) {
        let mut waiting: VecDeque<_> = starts.collect();
        while let Some(piece) = waiting.pop_front() {
            let Shape::Whole(term) = self.pieces[piece].shape else {
                continue;
            };
            let term = (self.simplify)(self.graph, term).unwrap_or(term);
            self.pieces[piece].is_redex |= marked.redexes.contains(&term);
            let term = self.folded(piece, term, marked).unwrap_or(term);
            self.pieces[piece].shape = Shape::Whole(term);
            let graph = &*self.graph;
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
            let head = graph
                .head_position(term)
                .filter(|_| self.pieces[piece].is_redex);
            let parts = graph.children(term).to_vec();
            let children = self.branch(piece, shape, &parts);
            if let Some(position) = head {
                self.pieces[children.start + position].folding = Folding::Forbidden;
            }
            waiting.extend(children);
        }
    }

    fn folded(&mut self, piece: usize, term: Term, marked: &Marked) -> Option<Term> {
        let Piece {
            folding,
            parent,
            is_redex,
            ..
        } = self.pieces[piece];
        if is_redex || folding == Folding::Forbidden || marked.holders.contains(&term) {
            return None;
        }
        let folded = self.glossary.fold_root(self.graph, term, parent)?;
        let is_digits =
            matches!(self.graph.node(folded), Node::Def(it) if self.glossary.number(it).is_some());
        (folding == Folding::Allowed || is_digits).then_some(folded)
    }

    /// The tree in a small graph of its own, for the printer, which walks all that it is given.
    pub(crate) fn copy(&self) -> (Graph, Term) {
        let (graph, mut copy) = (&*self.graph, Graph::new());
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
