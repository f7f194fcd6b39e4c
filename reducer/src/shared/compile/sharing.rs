//! Finds what a block's body uses more than once.
//!
//! A body's *scope* is its open nodes down to the next binders. Equal subterms are one node, and
//! a node with two uses must get one cell, so that it is evaluated once. A node whose part of the
//! scope shares nothing is a *tree*, and may be left to a block of its own.

use super::table::NodeTable;
use crate::graph::Kind;
use crate::shared::knobs::{LARGE_SUBTERM, MOST_COPIES};
use crate::{Graph, Term};

// What is known of a node whatever block it is in: two flags, under how often it was spelt out.
const IS_TREE: u32 = 1;
const IS_LARGE: u32 = 2;
const ONE_COPY: u32 = 4;

/// A node of the scope.
#[derive(Clone, Copy)]
pub(super) struct Part {
    node: Term,
    pub(super) is_shared: bool,
    pub(super) is_tree: bool,
    /// Whether what is below it was left unvisited.
    is_leaf: bool,
    size: u8,
    /// Where its cell is among the new ones, once it has one.
    pub(super) offset: Option<u32>,
}

#[derive(Default)]
pub(super) struct Scope {
    parts: Vec<Part>,
    /// A node's place in `parts`. An entry is stale unless that part is the node.
    places: NodeTable,
    marks: NodeTable,
    pending: Vec<Term>,
    children: Vec<Term>,
    /// Whether a scope has had two cells for one node, because it spelt it in two ways.
    pub(super) has_split_a_node: bool,
}

/// Whether `node` needs no cell: it is a variable, or has one value for the whole job.
#[inline]
pub(super) fn is_atom(graph: &Graph, node: Term) -> bool {
    graph.is_closed(node) || graph.kind(node) == Kind::Var
}

impl Scope {
    pub(super) fn new(is_by_spelling: bool) -> Self {
        Self {
            places: NodeTable::new(is_by_spelling),
            marks: NodeTable::new(is_by_spelling),
            ..Self::default()
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.parts.capacity() * size_of::<Part>() + self.places.bytes() + self.marks.bytes()
    }

    /// The part for `node`. One that the analysis did not reach is inside a tree.
    pub(super) fn part(&mut self, node: Term) -> &mut Part {
        let mut place = *self.places.entry(node) as usize;
        let is_another = |part: &Part| self.places.key(part.node) != self.places.key(node);
        if self.parts.get(place).is_none_or(is_another) {
            place = self.parts.len();
            *self.places.entry(node) = place as u32;
            self.parts.push(Part {
                node,
                is_shared: false,
                is_tree: true,
                is_leaf: true,
                size: 1,
                offset: None,
            });
        }
        &mut self.parts[place]
    }

    pub(super) fn is_large(&mut self, node: Term) -> bool {
        *self.marks.entry(node) & IS_LARGE != 0
    }

    /// Whether `node` has been spelt out in so many blocks that others must refer to it.
    pub(super) fn is_exhausted(&mut self, node: Term) -> bool {
        *self.marks.entry(node) / ONE_COPY >= MOST_COPIES
    }

    pub(super) fn count_copy(&mut self, node: Term) {
        if self.is_large(node) && !self.is_exhausted(node) {
            *self.marks.entry(node) += ONE_COPY;
        }
    }

    /// Starts on the scope of `root`.
    pub(super) fn analyse(&mut self, graph: &Graph, root: Term) {
        self.parts.clear();
        if is_atom(graph, root)
            || graph.kind(root).binds()
            || *self.marks.entry(root) & IS_TREE != 0
        {
            return;
        }
        self.pending.push(root);
        while let Some(node) = self.pending.pop() {
            let known = self.parts.len();
            self.part(node);
            if self.parts.len() == known {
                self.part(node).is_shared = true;
                continue;
            }
            if graph.kind(node).binds() {
                continue;
            }
            let is_large_tree =
                *self.marks.entry(node) & (IS_TREE | IS_LARGE) == IS_TREE | IS_LARGE;
            if node != root && (is_large_tree || self.is_exhausted(node)) {
                self.parts[known].size = LARGE_SUBTERM;
                continue;
            }
            self.parts[known].is_leaf = false;
            self.list_children(graph, node);
            self.pending.extend_from_slice(&self.children);
        }
        // A node is younger than its children.
        self.parts.sort_unstable_by_key(|part| part.node);
        self.has_split_a_node |= (self.parts.windows(2)).any(|pair| pair[0].node == pair[1].node);
        for place in 0..self.parts.len() {
            *self.places.entry(self.parts[place].node) = place as u32;
            if !self.parts[place].is_leaf {
                self.measure(graph, place);
            }
        }
    }

    /// The children of `node` that need cells. Equal branches of a match count once, as only one
    /// is taken.
    fn list_children(&mut self, graph: &Graph, node: Term) {
        self.children.clear();
        let children = graph.children(node);
        let is_case = graph
            .as_form(node)
            .is_some_and(|form| form.0.scrutinee() == Some(0));
        let (first, rest) = children.split_at(usize::from(is_case));
        self.children
            .extend(rest.iter().filter(|&&child| !is_atom(graph, child)));
        if is_case {
            let key = |child: &Term| self.places.key(*child);
            self.children.sort_unstable_by_key(key);
            self.children.dedup_by_key(|child| key(child));
        }
        self.children
            .extend(first.iter().filter(|&&child| !is_atom(graph, child)));
    }

    fn measure(&mut self, graph: &Graph, place: usize) {
        let node = self.parts[place].node;
        let (mut size, mut is_tree) = (1, true);
        self.list_children(graph, node);
        for position in 0..self.children.len() {
            let child = *self.part(self.children[position]);
            size = LARGE_SUBTERM.min(size + child.size);
            is_tree &= child.is_tree && !child.is_shared;
        }
        (self.parts[place].size, self.parts[place].is_tree) = (size, is_tree);
        let marks = self.marks.entry(node);
        *marks |= if is_tree { IS_TREE } else { 0 };
        *marks |= if size == LARGE_SUBTERM { IS_LARGE } else { 0 };
    }
}
