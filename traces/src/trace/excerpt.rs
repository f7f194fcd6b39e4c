//! A term of a trace as a line of text with its redexes marked. A line costs by its own length,
//! however large the term is.

use std::collections::VecDeque;
use std::ops::Range;

use lamgraph_reducer::print::{Lambdas, Printer, Sink};
use lamgraph_reducer::strategy::{Context, Frame};
use lamgraph_reducer::{Graph, Node, Operator, OperatorId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Trace;

const ELLIPSIS: &str = "…";
const FEWEST_NODES: usize = 6;

/// Variables bound further out than this, in the part left out, print as `#index`.
const MAX_OUTER_NAMES: usize = 256;

/// A term, with `…` for the parts that are far from its redex.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Excerpt {
    text: String,
    /// The bytes of each redex, and whether they start and end with its parentheses.
    redexes: Vec<(Range<usize>, bool)>,
}

impl Excerpt {
    /// The text, with no marks.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text with each redex that the next step contracts between `open` and `close`, which
    /// take the place of its parentheses.
    pub fn marked(&self, open: &str, close: &str) -> String {
        let mut edits = Vec::new();
        for (bytes, is_parenthesised) in &self.redexes {
            let width = usize::from(*is_parenthesised);
            edits.push((bytes.start, bytes.start + width, open));
            edits.push((bytes.end - width, bytes.end, close));
        }
        edits.sort_unstable();
        let (mut marked, mut done) = (String::new(), 0);
        for (start, end, mark) in edits {
            marked.extend([&self.text[done..start], mark]);
            done = end;
        }
        marked + &self.text[done..]
    }
}

/// Writes the terms of one [`Trace`] as [`Excerpt`]s.
#[derive(Debug)]
pub struct Excerpts<'trace> {
    trace: &'trace Trace,
    max_nodes: usize,
    /// The innermost context, at or around each, whose own frame binds a variable.
    nearest_binder: FxHashMap<Context, Context>,
}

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

impl Trace {
    /// Text for the terms, each cut down to about `max_nodes` nodes.
    pub fn excerpts(&self, max_nodes: usize) -> Excerpts<'_> {
        Excerpts {
            trace: self,
            max_nodes,
            nearest_binder: FxHashMap::default(),
        }
    }
}

impl<'trace> Excerpts<'trace> {
    /// The term after `steps` steps.
    ///
    /// # Panics
    /// If the trace has fewer steps.
    pub fn term(&mut self, steps: usize) -> Excerpt {
        let trace = self.trace;
        let redexes = trace.step(steps + 1).map_or(&[][..], |next| next.redexes());
        let (context, focus, marked_everywhere) = match redexes {
            [only] if trace.strategy.is_sequential() => {
                (trace.roots[steps + 1].context, only.redex, &[][..])
            }
            _ => (
                trace.roots[steps].context,
                trace.roots[steps].filling,
                redexes,
            ),
        };
        let near = trace.contexts.frames(context).take(self.max_nodes / 3);
        let near: Vec<_> = near.collect();
        let left_out = near.last().map_or(context, |&(outer, _)| outer);

        let mut tree = Tree::new(&trace.graph, focus);
        let (hole, beside) = tree.enclose(near.iter().rev().map(|&(_, frame)| frame));
        let marked = marked_everywhere.iter().map(|it| it.redex).collect();
        tree.open([hole].into_iter().chain(beside), self.max_nodes, &marked);
        tree.pieces[hole].is_redex |= marked_everywhere.len() < redexes.len();

        let mut writer = Writer::new(&tree);
        let (copy, root) = tree.copy();
        let names = self.names_bound_in(left_out, copy.loose_bound(root) as usize);
        let is_whole = left_out == Context::EMPTY;
        writer.text(if is_whole { "" } else { "… (" });
        Printer::new(&copy).context(&names).write(root, &mut writer);
        writer.text(if is_whole { "" } else { ") …" });
        writer.excerpt
    }

    /// The names of the innermost `count` binders of `context`, outermost first.
    fn names_bound_in(&mut self, mut context: Context, count: usize) -> Vec<&'trace str> {
        let mut names = Vec::new();
        while names.len() < count.min(MAX_OUTER_NAMES)
            && let Some((outer, Frame::Lam(hint) | Frame::Bind(hint))) =
                self.trace.contexts.frames(self.binder_of(context)).next()
        {
            names.push(self.trace.graph.text(*hint));
            context = outer;
        }
        names.reverse();
        names
    }

    fn binder_of(&mut self, mut context: Context) -> Context {
        let mut passed = Vec::new();
        for (outer, frame) in self.trace.contexts.frames(context) {
            if let Some(&known) = self.nearest_binder.get(&context) {
                context = known;
                break;
            } else if matches!(frame, Frame::Lam(_) | Frame::Bind(_)) {
                break;
            }
            passed.push(std::mem::replace(&mut context, outer));
        }
        (self.nearest_binder).extend(passed.into_iter().map(|inner| (inner, context)));
        context
    }
}

/// A closed term in at most about `width` characters. It loses its deepest parts, not its end.
pub(crate) fn abridged(graph: &Graph, term: Term, width: usize, lambdas: Lambdas) -> String {
    let mut max_nodes = width * 2 / 3;
    loop {
        let mut tree = Tree::new(graph, term);
        tree.hides_annotations = true;
        tree.open([0].into_iter(), max_nodes, &FxHashSet::default());
        let (copy, root) = tree.copy();
        let mut writer = Writer::new(&tree);
        let printer = Printer::new(&copy).lambdas(lambdas);
        printer.limit(2 * width).write(root, &mut writer);
        if writer.excerpt.text.chars().count() <= width || max_nodes <= FEWEST_NODES {
            return writer.excerpt.text;
        }
        max_nodes -= max_nodes.div_ceil(5);
    }
}

/// `T` of `(λa b. b) A T` for a type former `A`, which is how a type-level function keeps its domain.
fn without_annotation(graph: &Graph, term: Term) -> Option<Term> {
    let parts = |term| match graph.node(term) {
        Node::App(function, argument) => Some((function, argument)),
        _ => None,
    };
    let body = |term| match graph.node(term) {
        Node::Lam(body) => Some(body),
        _ => None,
    };
    let (annotation, annotated) = parts(term)?;
    let (second, domain) = parts(annotation)?;
    let drops_domain = graph.node(body(body(second)?)?) == Node::Var(0);
    (drops_domain && matches!(graph.as_form(domain)?.0, Operator::Former { .. }))
        .then_some(annotated)
}

struct Tree<'graph> {
    graph: &'graph Graph,
    pieces: Vec<Piece>,
    focus: Term,
    hides_annotations: bool,
}

impl<'graph> Tree<'graph> {
    fn new(graph: &'graph Graph, focus: Term) -> Self {
        let pieces = Vec::new();
        let mut tree = Self {
            graph,
            pieces,
            focus,
            hides_annotations: false,
        };
        tree.add(&[focus]);
        tree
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
    fn enclose<'a>(&mut self, frames: impl Iterator<Item = &'a Frame>) -> (usize, Vec<usize>) {
        let (mut hole, mut beside) = (0, Vec::new());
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
    fn open(
        &mut self,
        starts: impl Iterator<Item = usize>,
        max_nodes: usize,
        marked: &FxHashSet<Term>,
    ) {
        let graph = self.graph;
        let mut waiting: VecDeque<_> = starts.collect();
        while let Some(piece) = waiting.pop_front() {
            let Shape::Whole(mut term) = self.pieces[piece].shape else {
                continue;
            };
            if self.hides_annotations {
                term = without_annotation(graph, term).unwrap_or(term);
                self.pieces[piece].shape = Shape::Whole(term);
            }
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
    fn copy(&self) -> (Graph, Term) {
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
        (copy, terms[0])
    }
}

/// Follows the printer through the pieces.
struct Writer<'a> {
    pieces: &'a [Piece],
    graph: &'a Graph,
    open: Vec<Entered>,
    excerpt: Excerpt,
}

struct Entered {
    piece: usize,
    start: usize,
    is_parenthesised: bool,
}

impl<'a> Writer<'a> {
    fn new(tree: &'a Tree<'_>) -> Self {
        Self {
            pieces: &tree.pieces,
            graph: tree.graph,
            open: Vec::new(),
            excerpt: Excerpt::default(),
        }
    }
}

impl Sink for Writer<'_> {
    fn text(&mut self, text: &str) {
        if let Some(entered) = self.open.last_mut() {
            entered.is_parenthesised |= text == "(" && entered.start == self.excerpt.text.len();
        }
        self.excerpt.text.push_str(text);
    }

    fn enter(&mut self, _: Term, position: Option<usize>) {
        let parent = self.open.last().map(|parent| &self.pieces[parent.piece]);
        self.open.push(Entered {
            piece: (parent.zip(position)).map_or(0, |(parent, at)| parent.children.start + at),
            start: self.excerpt.text.len(),
            is_parenthesised: false,
        });
    }

    fn leave(&mut self, _: Term) {
        if let Some(left) = self.open.pop().filter(|it| self.pieces[it.piece].is_redex) {
            let bytes = left.start..self.excerpt.text.len();
            self.excerpt.redexes.push((bytes, left.is_parenthesised));
        }
    }

    fn fold(&mut self, _: Term) -> Option<String> {
        match self.pieces[self.open.last()?.piece].shape {
            Shape::Whole(term) if !self.graph.children(term).is_empty() => Some(ELLIPSIS.into()),
            _ => None,
        }
    }
}
