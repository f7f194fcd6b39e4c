//! Finds the next redex from where the last one was, so a step does not pay for its depth.

use rustc_hash::FxHashSet;

use super::eta::is_eta_redex;
use super::value::{Values, is_abort, name_at_head};
use super::{Context, Contexts, Frame};
use crate::{Graph, Node, Operator, Rule, Term};

/// A term, opened at one of its subterms.
#[derive(Clone, Debug)]
pub(super) struct Zipper {
    pub(super) focus: Term,
    /// What stands around the focus, outermost first.
    frames: Vec<Frame>,
    /// The context for each prefix of `frames`, as far as it has been asked for.
    interned: Vec<Context>,
    /// Normal forms that the graph does not know as such: stuck matches and opaque names.
    normal: FxHashSet<Term>,
    /// The terms that are known to hold no η-redex.
    eta_normal: FxHashSet<Term>,
}

impl Zipper {
    pub(super) fn new(root: Term) -> Self {
        Self {
            focus: root,
            frames: Vec::new(),
            interned: Vec::new(),
            normal: FxHashSet::default(),
            eta_normal: FxHashSet::default(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let known = self.normal.capacity() + self.eta_normal.capacity();
        size_of_val(&*self.frames) + known * (size_of::<Term>() + 1)
    }

    pub(super) fn frames(&self) -> &[Frame] {
        &self.frames
    }

    pub(super) fn up_to_root(&mut self, graph: &mut Graph) {
        while self.up(graph).is_some() {}
    }

    pub(super) fn root(&self, graph: &mut Graph) -> Term {
        let outwards = self.frames.iter().rev();
        outwards.fold(self.focus, |child, frame| frame.fill(graph, child))
    }

    pub(super) fn context(&mut self, contexts: &mut Contexts) -> Context {
        let mut context = self.interned.last().copied().unwrap_or(Context::EMPTY);
        for frame in &self.frames[self.interned.len()..] {
            context = contexts.extend(context, frame.clone());
            self.interned.push(context);
        }
        context
    }

    /// Moves to the end of `path` from the root, if it leads anywhere.
    pub(super) fn go_to(&mut self, graph: &mut Graph, path: &[usize]) -> Option<Term> {
        self.up_to_root(graph);
        for &position in path {
            graph.children(self.focus).get(position)?;
            self.down(graph, position);
        }
        Some(self.focus)
    }

    /// The leftmost outermost redex of the focus, which stays where it is.
    pub(super) fn peek_outermost(&mut self, graph: &mut Graph) -> Option<(Term, Rule)> {
        let root = self.focus;
        let found = self.seek_outermost(graph).map(|rule| (self.focus, rule));
        self.frames.clear();
        self.focus = root;
        found
    }

    /// Moves to the redex of call by value, or to the root if there is none. The redex of
    /// `E[abort]` is the whole term.
    pub(super) fn seek_by_value(&mut self, graph: &mut Graph, values: &mut Values) -> Option<Rule> {
        while values.contains(graph, self.focus) {
            self.up(graph)?;
        }
        while let Some(position) = values.first_unevaluated(graph, self.focus) {
            self.down(graph, position);
        }
        if name_at_head(graph, self.focus).is_some() {
            self.down_to_head(graph);
        }
        if let Some(rule) = graph.redex(self.focus) {
            return Some(rule);
        }
        let innermost = self.focus;
        self.up_to_root(graph);
        (is_abort(graph, innermost) && innermost != self.focus).then_some(Rule::Abort)
    }

    /// Moves to the head redex, or to the root if there is none.
    pub(super) fn seek_head(&mut self, graph: &mut Graph) -> Option<Rule> {
        self.up_to_new_redex(graph);
        loop {
            if let Some(rule) = graph.redex(self.focus) {
                return Some(rule);
            }
            if !self.down_to_head(graph) {
                self.up_to_root(graph);
                return None;
            }
        }
    }

    /// Moves to the leftmost outermost redex, or to the root if there is none.
    ///
    /// A scrutinee comes before the other operands even where it is written last, or a loop in a
    /// function that a recursor drops would hide the normal form.
    pub(super) fn seek_outermost(&mut self, graph: &mut Graph) -> Option<Rule> {
        self.up_to_new_redex(graph);
        loop {
            if self.is_normal(graph, self.focus) {
                self.up(graph)?;
            } else if let Some(rule) = graph.redex(self.focus) {
                return Some(rule);
            } else {
                let children = graph.children(self.focus);
                let head = graph.head_position(self.focus);
                let mut positions = head.into_iter().chain(0..children.len());
                match positions.find(|&at| !self.is_normal(graph, children[at])) {
                    Some(position) => self.down(graph, position),
                    None => drop(self.normal.insert(self.focus)),
                }
            }
        }
    }

    /// Moves to the leftmost innermost redex, or to the root if there is none.
    pub(super) fn seek_innermost(&mut self, graph: &mut Graph) -> Option<Rule> {
        loop {
            let children = graph.children(self.focus);
            if self.is_normal(graph, self.focus) {
                self.up(graph)?;
            } else if let Some(at) = children.iter().position(|&it| !self.is_normal(graph, it)) {
                self.down(graph, at);
            } else if let Some(rule) = graph.redex(self.focus) {
                return Some(rule);
            } else {
                self.normal.insert(self.focus);
            }
        }
    }

    /// Moves from the root to the leftmost η-redex, an outermost or an innermost one. It stays at
    /// the root if there is none.
    pub(super) fn seek_eta(&mut self, graph: &mut Graph, is_innermost: bool) -> Option<Rule> {
        loop {
            let children = graph.children(self.focus);
            let unsearched = children.iter().position(|it| !self.eta_normal.contains(it));
            if (unsearched.is_none() || !is_innermost) && is_eta_redex(graph, self.focus) {
                return Some(Rule::Eta);
            } else if let Some(position) = unsearched {
                self.down(graph, position);
            } else {
                self.eta_normal.insert(self.focus);
                self.up(graph)?;
            }
        }
    }

    fn is_normal(&self, graph: &Graph, term: Term) -> bool {
        graph.is_plainly_normal(term) || self.normal.contains(&term)
    }

    /// Moves to the ancestor that the last result may have made a redex: what applies it, or what
    /// matches the constructor at its head.
    fn up_to_new_redex(&mut self, graph: &mut Graph) {
        let is_applied = |zipper: &Self| matches!(zipper.frames.last(), Some(Frame::Function(_)));
        if is_applied(self) {
            if !starts_with_constructor(graph, self.focus) {
                if matches!(graph.node(self.focus), Node::Lam(_) | Node::Form(..)) {
                    self.up(graph);
                }
                return;
            }
            while is_applied(self) {
                self.up(graph);
            }
        }
        if let Some(Frame::Operand(operator, position, _)) = self.frames.last()
            && graph.operator(*operator).scrutinee() == Some(*position as usize)
        {
            self.up(graph);
        }
    }

    fn down_to_head(&mut self, graph: &Graph) -> bool {
        let position = graph.head_position(self.focus);
        position.map(|at| self.down(graph, at)).is_some()
    }

    fn down(&mut self, graph: &Graph, position: usize) {
        self.frames.push(Frame::around(graph, self.focus, position));
        self.focus = graph.children(self.focus)[position];
    }

    fn up(&mut self, graph: &mut Graph) -> Option<()> {
        self.focus = self.frames.pop()?.fill(graph, self.focus);
        self.interned.truncate(self.frames.len());
        Some(())
    }
}

fn starts_with_constructor(graph: &Graph, mut term: Term) -> bool {
    while let Node::App(function, _) = graph.node(term) {
        term = function;
    }
    matches!(graph.as_form(term), Some((Operator::Constructor(_), _)))
}
