//! One term on show, as a picture and as text.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};

use lamgraph_reducer::{Graph, Term, TreeSize};

use super::{Description, Stage, Transition};
use crate::diagram::{Diagram, Identity, Sharing, TermSubject};
use crate::term::{Census, Excerpt, Folds, Listing, Marks, Spot, TreeSizes};

/// The largest tree that is drawn, or written without `let`.
pub(crate) const MAX_TREE: u64 = 3_000;
/// A larger tree than this is written with `let` until the user chooses.
const SHORT_TREE: u64 = 200;
/// How many nodes are drawn before the rest is folded, until the user chooses.
pub(crate) const DEFAULT_DETAIL: usize = 500;
/// What the user may choose instead.
pub(crate) const DETAILS: RangeInclusive<usize> = 20..=10_000;

static REVISIONS: AtomicU64 = AtomicU64::new(1);

/// How the user wants terms shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choices {
    pub wants_tree: bool,
    pub shares_leaves: bool,
    pub detail: usize,
    pub wants_let: Option<bool>,
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            wants_tree: false,
            shares_leaves: false,
            detail: DEFAULT_DETAIL,
            wants_let: None,
        }
    }
}

/// A [`lamgraph_reducer::Size`] that is put together from counts kept from step to step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TermSize {
    pub nodes: usize,
    pub tree: TreeSize,
}

#[derive(Debug, Default)]
pub(crate) struct TermView {
    pub stage: Stage,
    pub listing: Listing,
    pub choices: Choices,
    pub folds: Folds,
    /// Differs for each listing ever written, so that painting knows when to wrap it again.
    pub revision: u64,
    pub size: Option<TermSize>,
    pub is_whole: bool,
    pub can_drop_let: bool,
    marks: Marks,
    census: Census,
    earlier: Census,
    trees: TreeSizes,
    described: Option<(usize, Description)>,
}

impl TermView {
    pub(crate) fn show(&mut self, graph: &Graph, root: Term, marks: Marks, transition: Transition) {
        // Stepping either way, one of the two censuses is already taken.
        if marks.previous == self.census.root() || self.earlier.root() == Some(root) {
            std::mem::swap(&mut self.census, &mut self.earlier);
        }
        self.census.take(graph, root);
        if let Some(previous) = marks.previous {
            self.earlier.take(graph, previous);
        }
        self.size = Some(TermSize {
            nodes: self.census.nodes(),
            tree: self.trees.of(graph, root),
        });
        self.marks = marks;
        self.redraw(graph, transition);
    }

    /// Drops all that is known of nodes, for a graph that may number them otherwise.
    pub(super) fn forget_nodes(&mut self) {
        (self.census, self.earlier, self.trees) = Default::default();
        self.folds = Folds::default();
        self.stage.selected = None;
    }

    pub(crate) fn can_show_tree(&self) -> bool {
        self.size.is_some_and(|size| size.tree.is_at_most(MAX_TREE))
    }

    pub(crate) fn shows_tree(&self) -> bool {
        self.choices.wants_tree && self.can_show_tree()
    }

    /// Draws the same term again, after a change of choices or folds.
    pub(crate) fn redraw(&mut self, graph: &Graph, transition: Transition) {
        let Some(root) = self.census.root() else {
            return;
        };
        let (sharing, detail) = match (self.shows_tree(), self.choices.shares_leaves) {
            (true, _) => (Sharing::Tree, 2 * MAX_TREE as usize),
            (false, true) => (Sharing::LeavesToo, self.choices.detail),
            (false, false) => (Sharing::Graph, self.choices.detail),
        };
        let path = self.census.aim(graph, &self.marks.redexes);
        let excerpt = Excerpt::take(graph, root, &path, &self.folds, detail);
        let (marks, census) = (&self.marks, &self.census);
        let earlier = marks.previous.map(|_| &self.earlier);
        let subject = TermSubject {
            graph,
            excerpt: &excerpt,
            marks,
            census,
            earlier,
        };
        self.stage
            .present(Diagram::of_term(&subject, sharing), transition);

        let tree = excerpt.graph.size(excerpt.root).tree;
        self.can_drop_let = tree.is_at_most(MAX_TREE);
        let uses_let = !self.can_drop_let
            || self
                .choices
                .wants_let
                .unwrap_or(!tree.is_at_most(SHORT_TREE));
        self.listing = Listing::of(
            graph,
            &excerpt,
            marks,
            &|term| census.uses(term) > 1,
            uses_let,
        );
        self.is_whole = excerpt.is_whole();
        self.revision = REVISIONS.fetch_add(1, Ordering::Relaxed);
        self.described = None;
    }

    /// Folds what `identity` stands for, or unfolds it if it is folded.
    pub(crate) fn toggle_fold(&mut self, graph: &Graph, identity: Identity) {
        let picture = &self.stage.picture;
        let Some(vertex) = picture.vertices_of(identity).next() else {
            return;
        };
        match identity {
            Identity::Spot(Spot { term, .. }) if !graph.children(term).is_empty() => {
                self.folds
                    .set(term, !picture.diagram.vertices[vertex].is_folded);
            }
            Identity::Above => self.folds.keeps_root = true,
            _ => return,
        }
        self.redraw(graph, Transition::GLIDE);
    }

    pub(crate) fn describe(&mut self, graph: &Graph, vertex: usize) -> &Description {
        let known = self.described.take().filter(|known| known.0 == vertex);
        let described = known.unwrap_or_else(|| {
            let diagram = &self.stage.picture.diagram;
            (
                vertex,
                Description::of_node(graph, &self.census, diagram, vertex),
            )
        });
        &self.described.insert(described).1
    }
}
