//! What there is to show of one term: its counts, the part that fits, its marks and its text.

mod census;
mod coincidences;
mod excerpt;
mod folds;
mod listing;
mod opening;
mod repeats;
mod trails;
mod wrap;

use lamgraph_reducer::strategy::rule_at;
use lamgraph_reducer::{Eta, Graph, Node, Rule, Term};
use rustc_hash::FxHashSet;

pub(crate) use census::{Census, TreeSizes};
pub(crate) use coincidences::Coincidences;
pub(crate) use excerpt::{Excerpt, Part};
pub(crate) use folds::Folds;
pub(crate) use listing::{Listing, Span, Tone};
pub(crate) use opening::{Names, Wanted};
pub(crate) use repeats::{Repeat, Repeats};
pub(crate) use trails::{Trail, Trails, Way};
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
    /// The number of the last step.
    pub step: usize,
    /// What the last step put in place of names.
    pub unfolded: Vec<Term>,
    /// Whether the user may choose a redex, and if so whether an η-redex too.
    pub choosing: Option<Eta>,
}

impl Marks {
    /// What a click on `part` does, if it stands at `trail` and in the name or call of `named`.
    pub(crate) fn offer(
        &self,
        graph: &Graph,
        part: &Part,
        trail: Option<Trail>,
        named: Option<Term>,
    ) -> Option<Offer> {
        let rule = || rule_at(graph, part.term, self.choosing?).filter(|_| !part.is_cut);
        (named.map(Offer::SpellOut)).or_else(|| Some(Offer::Contract(trail?, rule()?)))
    }

    /// The redexes of the next step, and what each calls or matches.
    pub(crate) fn at_work(&self, graph: &Graph) -> FxHashSet<Term> {
        let head = |&redex: &Term| Some(graph.children(redex)[graph.head_position(redex)?]);
        let redexes = self.redexes.nodes.iter().filter(|_| !self.is_difference);
        redexes
            .clone()
            .filter_map(head)
            .chain(redexes.copied())
            .collect()
    }

    /// Whether the next step is one β, so that there is one argument to follow.
    pub(crate) fn has_one_call(&self, graph: &Graph) -> bool {
        let is_call = |&redex: &Term| graph.redex(redex) == Some(Rule::Beta);
        !self.is_difference
            && self.redexes.nodes.len() == 1
            && self.redexes.nodes.iter().all(is_call)
    }
}

/// What a click does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Offer {
    Contract(Trail, Rule),
    /// Shows this term in place of its name.
    SpellOut(Term),
}

/// Something to point at. A leaf is told apart by where it stands, as one `Var` node is many
/// variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Spot {
    pub term: Term,
    pub leaf_of: Option<(Term, usize)>,
}
