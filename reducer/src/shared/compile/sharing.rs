//! Finds what a block's body uses more than once.
//!
//! A body's *scope* is its open nodes down to the next binders. Equal subterms are one node, and
//! a node with two uses must get one cell, so that it is evaluated once. A node whose part of the
//! scope shares nothing is a *tree*, and may be left to a block of its own.
//!
//! A run takes one branch of a match, so what only its branches share needs no cell. Such a match is
//! *sealed*, and counts as a tree. Its branches share again if it is stuck, as all are then read.

use super::table::NodeTable;
use crate::graph::Kind;
use crate::shared::knobs::{LARGE_SUBTERM, MOST_COPIES, MOST_SEALED_PARTS};
use crate::{Graph, Term};

// What is known of a node whatever block it is in: three flags, under how often it was spelt out.
const IS_TREE: u32 = 1;
const IS_LARGE: u32 = 2;
const IS_SEALED: u32 = 4;
const ONE_COPY: u32 = 8;

/// A node of the scope.
#[derive(Clone, Copy)]
pub(super) struct Part {
    node: Term,
    uses: u32,
    /// Those that are under the branches of the match in hand.
    inner_uses: u32,
    pub(super) is_tree: bool,
    /// For a match, whether its branches can be blocks with no loss of sharing.
    pub(super) has_own_branches: bool,
    /// Whether what is below it was left unvisited.
    is_leaf: bool,
    size: u8,
    /// Where its cell is among the new ones, once it has one.
    pub(super) offset: Option<u32>,
}

impl Part {
    pub(super) fn is_shared(&self) -> bool {
        self.uses > 1
    }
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
                uses: 0,
                inner_uses: 0,
                is_tree: true,
                has_own_branches: true,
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
        self.visit_pending(graph, Some(root));
    }

    /// Starts on the scope of all the branches of `form` together.
    pub(super) fn analyse_branches(&mut self, graph: &Graph, form: Term) {
        self.parts.clear();
        if *self.marks.entry(form) & IS_SEALED != 0 {
            let branches = self.list_children(graph, form);
            self.pending.extend_from_slice(&self.children[..branches]);
            self.visit_pending(graph, None);
        }
    }

    /// With no `root`, what is known to be a tree is visited too: it was one only by itself.
    fn visit_pending(&mut self, graph: &Graph, root: Option<Term>) {
        while let Some(node) = self.pending.pop() {
            let part = self.part(node);
            part.uses += 1;
            if part.is_shared() || graph.kind(node).binds() {
                continue;
            }
            let is_large_tree =
                *self.marks.entry(node) & (IS_TREE | IS_LARGE) == IS_TREE | IS_LARGE;
            if root.is_some_and(|it| it != node) && (is_large_tree || self.is_exhausted(node)) {
                self.part(node).size = LARGE_SUBTERM;
                continue;
            }
            self.part(node).is_leaf = false;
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

    /// Lists the children of `node` that need cells, and gives how many of the first are branches of
    /// a match. Equal branches count once.
    fn list_children(&mut self, graph: &Graph, node: Term) -> usize {
        self.children.clear();
        let children = graph.children(node);
        let needs_cell = |child: &&Term| !is_atom(graph, **child);
        if (graph.as_form(node)).is_none_or(|form| form.0.scrutinee() != Some(0)) {
            self.children.extend(children.iter().filter(needs_cell));
            return 0;
        }
        self.children
            .extend(children[1..].iter().filter(needs_cell));
        let key = |child: &Term| self.places.key(*child);
        self.children.sort_unstable_by_key(key);
        self.children.dedup_by_key(|child| key(child));
        let branches = self.children.len();
        self.children
            .extend(children[..1].iter().filter(needs_cell));
        branches
    }

    fn measure(&mut self, graph: &Graph, place: usize) {
        let node = self.parts[place].node;
        let (mut size, mut is_tree, mut are_branches_trees) = (1, true, true);
        let branches = self.list_children(graph, node);
        for position in 0..self.children.len() {
            let child = *self.part(self.children[position]);
            size = LARGE_SUBTERM.min(size + child.size);
            *match position < branches {
                true => &mut are_branches_trees,
                false => &mut is_tree,
            } &= child.is_tree && !child.is_shared();
        }
        let is_sealed = !are_branches_trees && self.is_sealed(graph, branches);
        let part = &mut self.parts[place];
        part.has_own_branches = are_branches_trees || is_sealed;
        (part.size, part.is_tree) = (size, is_tree && part.has_own_branches);
        let marks = self.marks.entry(node);
        *marks |= if part.is_tree { IS_TREE } else { 0 };
        *marks |= if size == LARGE_SUBTERM { IS_LARGE } else { 0 };
        *marks |= if is_sealed { IS_SEALED } else { 0 };
    }

    /// Whether the first `branches` of the listed children are small, and nothing else uses any part
    /// of them.
    fn is_sealed(&mut self, graph: &Graph, branches: usize) -> bool {
        let mut inside = Vec::new();
        self.pending.extend_from_slice(&self.children[..branches]);
        while inside.len() <= MOST_SEALED_PARTS
            && let Some(node) = self.pending.pop()
        {
            let part = self.part(node);
            part.inner_uses += 1;
            if part.inner_uses > 1 {
                continue;
            }
            inside.push(node);
            if !part.is_leaf {
                self.list_children(graph, node);
                self.pending.extend_from_slice(&self.children);
            }
        }
        self.pending.clear();
        let mut is_sealed = inside.len() <= MOST_SEALED_PARTS;
        for node in inside {
            let part = self.part(node);
            is_sealed &= std::mem::take(&mut part.inner_uses) == part.uses;
        }
        is_sealed
    }
}
