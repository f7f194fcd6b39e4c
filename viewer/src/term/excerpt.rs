//! The part of a term that is shown, with a copy in a small graph of its own.
//!
//! Drawing and printing work on this, so they cost by what is visible and fold the same parts.

use std::ops::Range;

use lamgraph_reducer::{Graph, Node, Spelling, Term};
use rustc_hash::FxHashMap;

use super::opening::Opener;
use super::{Names, Repeat, Wanted, Way};

/// A redex deeper than this is shown without the top of the term.
const MAX_DEPTH: usize = 120;
/// The levels that are then kept above it.
const CONTEXT_DEPTH: usize = 24;

/// One node that is shown.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub term: Term,
    /// `term`, or the name or the call that stands for it.
    pub shown: Term,
    /// In the excerpt's own graph.
    pub copy: Term,
    /// What is below it is left out.
    pub is_cut: bool,
    /// The repeat in whose first or last unit it is.
    pub repeat: Option<usize>,
    links: Range<usize>,
}

impl Part {
    pub(crate) fn is_named(&self) -> bool {
        self.term != self.shown
    }
}

#[derive(Debug)]
pub(crate) struct Excerpt {
    /// Holds the copy, in which definitions and what is cut are free variables.
    pub graph: Graph,
    /// Children come before their parents, so the top is last.
    pub parts: Vec<Part>,
    pub repeats: Vec<Repeat>,
    /// The way down to the top through the levels that are left out above it.
    pub skipped: Vec<usize>,
    /// The names that those levels bind, outermost first.
    pub context: Vec<String>,
    links: Vec<(usize, Way)>,
}

impl Excerpt {
    pub(crate) fn take(
        graph: &mut Graph,
        root: Term,
        wanted: Wanted<'_>,
        names: Option<Names<'_>>,
    ) -> Self {
        let path = wanted.path;
        let (skipped, path) = match (path.len() > MAX_DEPTH, wanted.folds.keeps_root) {
            (false, _) => (&[][..], path),
            (true, true) => (&[][..], &[][..]),
            (true, false) => path.split_at(path.len() - CONTEXT_DEPTH),
        };
        let (mut top, mut binders) = (root, Vec::new());
        for &position in skipped {
            binders.extend(graph.hint(top));
            top = graph.children(top)[position];
        }
        let out_of_reach = binders
            .len()
            .saturating_sub(graph.loose_bound(top) as usize);
        let in_reach = binders[out_of_reach..].iter();
        let mut excerpt = Self {
            graph: Graph::new(),
            parts: Vec::new(),
            repeats: Vec::new(),
            skipped: skipped.to_vec(),
            context: in_reach.map(|&name| graph.text(name).to_owned()).collect(),
            links: Vec::new(),
        };
        let opener = Opener::run(graph, top, Wanted { path, ..wanted }, names);
        excerpt.copy(&opener, top);
        excerpt.repeats = opener.repeats;
        excerpt
    }

    pub(crate) fn top(&self) -> usize {
        self.parts.len() - 1
    }

    /// The copy of the whole.
    pub(crate) fn root(&self) -> Term {
        self.parts[self.top()].copy
    }

    /// The parts under `part`, from left to right.
    pub(crate) fn links(&self, part: usize) -> &[(usize, Way)] {
        &self.links[self.parts[part].links.clone()]
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.skipped.is_empty() && !self.parts.iter().any(|part| part.is_cut)
    }

    fn copy(&mut self, opener: &Opener<'_>, top: Term) {
        let mut done: FxHashMap<Spelling, usize> = FxHashMap::default();
        // A node comes up twice: the second time with its children done.
        let mut pending = vec![(top, false)];
        while let Some((term, is_ready)) = pending.pop() {
            if done.contains_key(&term.spelling()) {
                continue;
            }
            let is_open = opener.is_open(term);
            let shown = opener.shown(term);
            let children = opener.graph.children(shown);
            let is_cut = !is_open && !children.is_empty();
            let below = children.iter().filter(|_| is_open);
            let below = below.map(|&child| opener.follow(term, child));
            if !is_ready {
                pending.push((term, true));
                pending.extend(below.map(|(child, _)| (child, false)));
                continue;
            }
            let start = self.links.len();
            self.links.extend(below.map(|(child, way)| {
                let way = if shown == term { way } else { Way::Unknown };
                (done[&child.spelling()], way)
            }));
            let copy = match is_cut {
                true => {
                    let name = self.graph.symbol("…");
                    self.graph.fresh(name)
                }
                false => self.copy_node(opener.graph, shown, start),
            };
            done.insert(term.spelling(), self.parts.len());
            self.parts.push(Part {
                term,
                shown,
                copy,
                is_cut,
                repeat: opener.knit.get(&term).copied(),
                links: start..self.links.len(),
            });
        }
    }

    /// A node like `term` over the parts that the links from `start` on lead to.
    fn copy_node(&mut self, graph: &Graph, term: Term, start: usize) -> Term {
        let child = |position: usize| self.parts[self.links[start + position].0].copy;
        match (graph.node(term), graph.hint(term)) {
            (Node::Var(index), _) => self.graph.var(index),
            (Node::Free(name), _) => self.graph.free(graph.text(name)),
            (Node::Def(definition), _) => self.graph.free(graph.definition_name(definition)),
            (Node::App(..), _) => self.graph.app(child(0), child(1)),
            (Node::Form(operator, operands), _) => {
                let operator = self.graph.intern_operator(graph.operator(operator).clone());
                let operands: Vec<_> = (0..operands.len()).map(child).collect();
                self.graph.form(operator, &operands)
            }
            (node, Some(hint)) => {
                let hint = self.graph.symbol(graph.text(hint));
                match node {
                    Node::Lam(_) => self.graph.lam(hint, child(0)),
                    _ => self.graph.bind(hint, child(0)),
                }
            }
            _ => self.graph.free("?"),
        }
    }
}
