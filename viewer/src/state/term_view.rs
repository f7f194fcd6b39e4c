//! One term on show, as a picture and as text.

use std::sync::atomic::{AtomicU64, Ordering};

use lamgraph_reducer::fold::Glossary;
use lamgraph_reducer::{Graph, Node, Term, TreeSize};
use rustc_hash::FxHashSet;

use super::account::account;
use super::{Choices, Description, Stage, Transition};
use crate::diagram::{Diagram, Identity, Sharing, TermSubject};
use crate::term::{
    Census, Coincidences, Excerpt, Folds, Listing, Marks, Names, Offer, Repeats, Spot, TreeSizes,
    Wanted,
};
use crate::wording::numeral;

/// The largest tree that is drawn, or written without `let`.
pub(crate) const MAX_TREE: u64 = 3_000;
/// A larger tree than this is written with `let` until the user chooses.
const SHORT_TREE: u64 = 200;

static REVISIONS: AtomicU64 = AtomicU64::new(1);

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
    /// How what is drawn stands to the size.
    pub account: String,
    pub(super) glossary: Option<Glossary>,
    pub(super) coincidences: Coincidences,
    marks: Marks,
    census: Census,
    earlier: Census,
    trees: TreeSizes,
    described: Option<(usize, Description)>,
}

impl TermView {
    pub(crate) fn show(
        &mut self,
        graph: &mut Graph,
        root: Term,
        marks: Marks,
        transition: Transition,
    ) {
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
    pub(crate) fn redraw(&mut self, graph: &mut Graph, transition: Transition) {
        let Some((root, size)) = self.census.root().zip(self.size) else {
            return;
        };
        let (choices, is_tree) = (self.choices, self.shows_tree());
        let path = self.census.aim(graph, &self.marks.redexes);
        let (marks, census) = (&self.marks, &self.census);
        let at_work = marks.at_work(graph);
        let mut held: FxHashSet<_> = at_work.iter().chain(&marks.unfolded).copied().collect();
        let mut glossary = self.glossary.as_mut().filter(|_| choices.has_names);
        // A picture of one name would show nothing, and a numeral is there to be looked at whole.
        let folded = (glossary.as_mut().filter(|_| path.is_empty()))
            .and_then(|it| it.fold_root(graph, root, None));
        let name = folded.and_then(|it| {
            if let Node::Def(name) = graph.node(it) {
                Some(name)
            } else {
                None
            }
        });
        held.extend(name.map(|_| root));
        glossary.take_if(|it| {
            name.is_some_and(|name| it.number(name).is_some()) || numeral(graph, root).is_some()
        });
        let is_at_work = |term| census.leads_to_target(term) || held.contains(&term);
        // A function that a call has just made would fold back to that call, as if nothing had happened.
        let made = marks
            .results
            .nodes
            .iter()
            .filter(|&&it| graph.hint(it).is_some());
        let made: FxHashSet<_> = made.copied().collect();
        let may_be_call = |term| !made.contains(&term);
        let mut take = |graph: &mut Graph, wanted| {
            let names = glossary.as_deref_mut().map(|glossary| Names {
                glossary,
                is_at_work: &is_at_work,
                may_be_call: &may_be_call,
            });
            Excerpt::take(graph, root, wanted, names)
        };
        let repeats = Repeats {
            census,
            trees: &self.trees,
            is_marked: &|term| at_work.contains(&term) || marks.redexes.nodes.contains(&term),
        };
        let wanted = Wanted {
            path: &path,
            folds: &self.folds,
            budget: if is_tree {
                2 * MAX_TREE as usize
            } else {
                choices.detail
            },
            repeats: (choices.has_repeats && !is_tree).then_some(&repeats),
        };
        let mut excerpt = take(graph, wanted);
        let subject = TermSubject {
            graph,
            excerpt: &excerpt,
            marks,
            census,
            earlier: marks.previous.map(|_| &self.earlier),
            coincidences: &self.coincidences,
        };
        let sharing = if is_tree {
            Sharing::Tree
        } else {
            choices.sharing
        };
        let diagram = Diagram::of_term(&subject, sharing, choices.joins_calls);
        self.account = account(&diagram, size.nodes, is_tree, choices.joins_calls);
        self.stage.present(diagram, transition);

        // Text has no way to say that a part repeats.
        if !excerpt.repeats.is_empty() {
            excerpt = take(
                graph,
                Wanted {
                    repeats: None,
                    ..wanted
                },
            );
        }
        let tree = excerpt.graph.size(excerpt.root()).tree;
        self.can_drop_let = tree.is_at_most(MAX_TREE);
        let wants_let = choices.wants_let.unwrap_or(!tree.is_at_most(SHORT_TREE));
        self.listing = Listing::of(graph, &excerpt, marks, wants_let || !self.can_drop_let);
        self.is_whole = excerpt.is_whole();
        self.revision = REVISIONS.fetch_add(1, Ordering::Relaxed);
        self.described = None;
    }

    /// Takes an offer of the picture's, or else of the text's. Returns the way to a redex to contract.
    pub(crate) fn take(
        &mut self,
        graph: &mut Graph,
        offer: Offer,
        is_in_picture: bool,
    ) -> Option<Vec<usize>> {
        match offer {
            Offer::Contract(trail, _) if is_in_picture => {
                Some(self.stage.picture.diagram.trails.path(trail))
            }
            Offer::Contract(trail, _) => Some(self.listing.trails.path(trail)),
            Offer::SpellOut(term) => {
                self.folds.spell_out(term);
                self.redraw(graph, Transition::GLIDE);
                None
            }
        }
    }

    /// Folds what `identity` stands for, or unfolds it if it is folded.
    pub(crate) fn toggle_fold(&mut self, graph: &mut Graph, identity: Identity) {
        let picture = &self.stage.picture;
        let Some(vertex) = picture.vertices_of(identity).next() else {
            return;
        };
        let vertex = &picture.diagram.vertices[vertex];
        match identity {
            _ if let Some(Offer::SpellOut(term)) = vertex.offer => self.folds.spell_out(term),
            Identity::Spot(Spot { term, .. }) if !graph.children(term).is_empty() => {
                self.folds.set(term, !vertex.is_folded);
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
            (vertex, Description::of_node(graph, diagram, vertex))
        });
        &self.described.insert(described).1
    }
}
