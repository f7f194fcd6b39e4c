//! The part of a term that is shown, copied to a small graph of its own.
//!
//! Drawing and printing work on the copy, so they cost by what is visible and fold the same parts.

use std::collections::VecDeque;

use lamgraph_reducer::{Graph, Node, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// A redex deeper than this is shown without the top of the term.
const MAX_DEPTH: usize = 120;
/// The levels that are then kept above it.
const CONTEXT_DEPTH: usize = 24;
/// How many more nodes one unfolding shows.
const UNFOLDING: usize = 80;

/// What the user has folded and unfolded. A fold follows its subterm through the steps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Folds {
    closed: FxHashSet<Term>,
    opened: FxHashSet<Term>,
    /// Start at the root even when the redex is far below.
    pub keeps_root: bool,
}

impl Folds {
    pub(crate) fn set(&mut self, term: Term, is_folded: bool) {
        if is_folded {
            self.opened.remove(&term);
            self.closed.insert(term);
        } else if !self.closed.remove(&term) {
            self.opened.insert(term);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.closed.is_empty() && self.opened.is_empty() && !self.keeps_root
    }
}

#[derive(Debug)]
pub(crate) struct Excerpt {
    /// Holds the copy, in which definitions and folded parts are free variables.
    pub graph: Graph,
    pub root: Term,
    /// The way down to `root` through the levels that are left out above it.
    pub skipped: Vec<usize>,
    /// The names that those levels bind, outermost first.
    pub context: Vec<String>,
    originals: FxHashMap<Term, Term>,
    folded: FxHashSet<Term>,
}

impl Excerpt {
    /// About `budget` nodes of `root`: those along `path`, those near its end, and those near the top.
    pub(crate) fn take(
        graph: &Graph,
        root: Term,
        path: &[usize],
        folds: &Folds,
        budget: usize,
    ) -> Self {
        let is_deep = path.len() > MAX_DEPTH;
        let (skipped, path) = match (is_deep, folds.keeps_root) {
            (false, _) => (&[][..], path),
            (true, true) => (&[][..], &[][..]),
            (true, false) => path.split_at(path.len() - CONTEXT_DEPTH),
        };
        let (mut top, mut binders) = (root, Vec::new());
        for &position in skipped {
            binders.extend(graph.hint(top));
            top = graph.children(top)[position];
        }
        let in_reach = &binders[binders
            .len()
            .saturating_sub(graph.loose_bound(top) as usize)..];

        let mut opener = Opener {
            graph,
            folds,
            open: FxHashSet::default(),
        };
        let mut focus = top;
        for &position in path {
            if folds.closed.contains(&focus) {
                break;
            }
            opener.open.insert(focus);
            focus = graph.children(focus)[position];
        }
        if focus != top {
            opener.spread(focus, budget / 4);
        }
        opener.spread(top, budget);
        let mut unfolded: Vec<_> = folds.opened.iter().copied().collect();
        unfolded.sort_unstable();
        unfolded
            .into_iter()
            .for_each(|term| opener.spread(term, UNFOLDING));

        let mut excerpt = Self {
            graph: Graph::new(),
            root: top,
            skipped: skipped.to_vec(),
            context: in_reach
                .iter()
                .map(|&name| graph.text(name).to_owned())
                .collect(),
            originals: FxHashMap::default(),
            folded: FxHashSet::default(),
        };
        excerpt.copy(graph, top, &opener.open);
        excerpt
    }

    /// The node of the whole term that `copy` stands for.
    pub(crate) fn original(&self, copy: Term) -> Term {
        self.originals[&copy]
    }

    pub(crate) fn is_folded(&self, copy: Term) -> bool {
        self.folded.contains(&copy)
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.folded.is_empty() && self.skipped.is_empty()
    }

    fn copy(&mut self, graph: &Graph, top: Term, open: &FxHashSet<Term>) {
        // A form cannot be made without its binders, so a fold comes below them.
        let is_open = |term| open.contains(&term) || matches!(graph.node(term), Node::Bind(_));
        let mut nodes = graph.nodes_where(top, is_open);
        let children: Vec<_> = nodes
            .iter()
            .flat_map(|&term| graph.children(term).to_vec())
            .collect();
        nodes.extend(children.into_iter().chain([top]));
        nodes.sort_unstable();
        nodes.dedup();

        let mut copies: FxHashMap<Term, Term> = FxHashMap::default();
        for term in nodes {
            let children = graph.children(term);
            let copy = if children.is_empty() || is_open(term) {
                let children: Vec<_> = children.iter().map(|child| copies[child]).collect();
                self.copy_node(graph, term, &children)
            } else {
                let placeholder = self.stand_in("…");
                self.folded.insert(placeholder);
                placeholder
            };
            copies.insert(term, copy);
            self.originals.insert(copy, term);
        }
        self.root = copies[&top];
    }

    fn copy_node(&mut self, graph: &Graph, term: Term, children: &[Term]) -> Term {
        match (graph.node(term), graph.hint(term)) {
            (Node::Var(index), _) => self.graph.var(index),
            (Node::Free(name), _) => self.stand_in(graph.text(name)),
            (Node::Def(definition), _) => self.stand_in(graph.definition_name(definition)),
            (Node::App(..), _) => self.graph.app(children[0], children[1]),
            (Node::Form(operator, _), _) => {
                let operator = self.graph.intern_operator(graph.operator(operator).clone());
                self.graph.form(operator, children)
            }
            (node, Some(hint)) => {
                let hint = self.graph.symbol(graph.text(hint));
                match node {
                    Node::Lam(_) => self.graph.lam(hint, children[0]),
                    _ => self.graph.bind(hint, children[0]),
                }
            }
            _ => self.stand_in("?"),
        }
    }

    fn stand_in(&mut self, name: &str) -> Term {
        let name = self.graph.symbol(name);
        self.graph.fresh(name)
    }
}

struct Opener<'a> {
    graph: &'a Graph,
    folds: &'a Folds,
    open: FxHashSet<Term>,
}

impl Opener<'_> {
    /// Opens nodes from `start`, nearest first, until they show about `budget` vertices.
    fn spread(&mut self, start: Term, budget: usize) {
        let mut seen = FxHashSet::default();
        let mut pending = VecDeque::from([start]);
        let mut shown = 1;
        while let Some(term) = pending.pop_front() {
            let is_wanted = shown < budget || self.open.contains(&term);
            if !is_wanted || self.folds.closed.contains(&term) {
                continue;
            }
            self.open.insert(term);
            for &child in self.graph.children(term).iter() {
                if self.graph.children(child).is_empty() {
                    shown += 1;
                } else if seen.insert(child) {
                    shown += 1;
                    pending.push_back(child);
                }
            }
        }
    }
}
