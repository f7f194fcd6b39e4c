//! What there is to show of one term: its counts, the part that fits, its marks and its text.

mod census;
mod excerpt;
mod listing;
mod wrap;

use lamgraph_reducer::{Graph, Node, Term};
use rustc_hash::FxHashSet;

pub(crate) use census::{Census, TreeSizes};
pub(crate) use excerpt::{Excerpt, Folds};
pub(crate) use listing::{Listing, Span, Tone};
pub(crate) use wrap::{Row, wrap};

/// The nodes that one step concerns.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sites {
    pub nodes: FxHashSet<Term>,
    /// The way from the root to the only occurrence that is meant; `None` if all of them are.
    pub path: Option<Vec<usize>>,
    /// The last node on the path before its end, and the position taken there.
    last_edge: Option<(Term, usize)>,
}

impl Sites {
    /// Keeps `path` only if it leads from `root` to one of `nodes`, as a file may say anything.
    pub(crate) fn new(
        graph: &Graph,
        root: Term,
        mut nodes: FxHashSet<Term>,
        path: Option<Vec<usize>>,
    ) -> Self {
        let mut last_edge = None;
        let path = path.filter(|path| {
            let end = path.iter().try_fold(root, |term, &position| {
                last_edge = Some((term, position));
                graph.children(term).get(position).copied()
            });
            end.is_some_and(|end| nodes.contains(&end))
        });
        if path.is_none() {
            // One `Var` node is many variables, and nothing says which is meant.
            nodes.retain(|&term| !matches!(graph.node(term), Node::Var(_)));
        }
        Self {
            last_edge: path.as_ref().and(last_edge),
            nodes,
            path,
        }
    }

    /// The occurrence at the end of `path`.
    pub(crate) fn at(graph: &Graph, root: Term, path: &[usize]) -> Self {
        let end = path.iter().try_fold(root, |term, &position| {
            graph.children(term).get(position).copied()
        });
        Self::new(graph, root, end.into_iter().collect(), Some(path.to_vec()))
    }

    /// Whether an occurrence that `spot` stands for is meant.
    pub(crate) fn covers(&self, spot: Spot) -> bool {
        let is_elsewhere = self
            .last_edge
            .zip(spot.leaf_of)
            .is_some_and(|(meant, found)| meant != found);
        self.nodes.contains(&spot.term) && !is_elsewhere
    }
}

/// The steps on either side of a term.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    pub redexes: Sites,
    /// What is marked as a redex is in fact where the term differs from another.
    pub is_difference: bool,
    pub results: Sites,
    /// The term before the last step.
    pub previous: Option<Term>,
}

/// Something to point at. A leaf is told apart by where it stands, as one `Var` node is many
/// variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Spot {
    pub term: Term,
    pub leaf_of: Option<(Term, usize)>,
}

impl Spot {
    pub(crate) fn node(term: Term) -> Self {
        Self {
            term,
            leaf_of: None,
        }
    }
}

/// How far an occurrence has followed the path of some [`Sites`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Progress(Option<usize>);

impl Progress {
    /// At the root of `excerpt`.
    pub(crate) fn start(sites: &Sites, excerpt: &Excerpt) -> Self {
        let is_on_the_way = sites
            .path
            .as_ref()
            .is_some_and(|path| path.starts_with(&excerpt.skipped));
        Self(is_on_the_way.then_some(excerpt.skipped.len()))
    }

    pub(crate) fn into_child(self, sites: &Sites, position: usize) -> Self {
        let follows = |depth: &usize| {
            sites.path.as_ref().and_then(|path| path.get(*depth)) == Some(&position)
        };
        Self(self.0.filter(follows).map(|depth| depth + 1))
    }

    /// Whether this occurrence of `term` is one of `sites`.
    pub(crate) fn is_at(self, sites: &Sites, term: Term) -> bool {
        sites.nodes.contains(&term)
            && sites
                .path
                .as_ref()
                .is_none_or(|path| self.0 == Some(path.len()))
    }
}
