//! One term on show, as a picture and as text.

use std::sync::atomic::{AtomicU64, Ordering};

use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::{Graph, Node, Term, TreeSize};

use super::{Stage, Transition};
use crate::diagram::{Diagram, Identity, Kind, Sharing, TermSubject};
use crate::term::{Census, Excerpt, Folds, Listing, Marks, Spot, TreeSizes};
use crate::wording::brief;

/// The largest tree that is drawn, or written without `let`.
pub const MAX_TREE: u64 = 3_000;
/// A larger tree than this is written with `let` until the user chooses.
const SHORT_TREE: u64 = 200;
/// How many nodes are drawn before the rest is folded, until the user chooses.
pub const DEFAULT_DETAIL: usize = 500;
const DESCRIPTION_LENGTH: usize = 220;

static REVISIONS: AtomicU64 = AtomicU64::new(1);

/// How the user wants terms shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choices {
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

/// The size of a term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub nodes: usize,
    pub tree: TreeSize,
}

/// What hovering tells of a node.
#[derive(Clone, Debug, PartialEq)]
pub struct Description {
    pub heading: String,
    pub text: String,
    pub size: Option<Measure>,
}

#[derive(Debug, Default)]
pub struct TermView {
    pub stage: Stage,
    pub listing: Listing,
    pub choices: Choices,
    pub folds: Folds,
    /// Differs for each listing ever written, so that painting knows when to wrap it again.
    pub revision: u64,
    pub size: Option<Measure>,
    pub is_whole: bool,
    pub can_drop_let: bool,
    marks: Marks,
    census: Census,
    earlier: Census,
    trees: TreeSizes,
    described: Option<(usize, Description)>,
}

impl TermView {
    pub fn show(&mut self, graph: &Graph, root: Term, marks: Marks, transition: Transition) {
        // Stepping either way, one of the two censuses is already taken.
        if marks.previous == self.census.root() || self.earlier.root() == Some(root) {
            std::mem::swap(&mut self.census, &mut self.earlier);
        }
        self.census.take(graph, root);
        if let Some(previous) = marks.previous {
            self.earlier.take(graph, previous);
        }
        self.size = Some(Measure {
            nodes: self.census.nodes(),
            tree: self.trees.of(graph, root),
        });
        self.marks = marks;
        self.redraw(graph, transition);
    }

    /// Drops all that is known of nodes, for a graph that may number them otherwise.
    pub fn forget_nodes(&mut self) {
        (self.census, self.earlier, self.trees) = Default::default();
        self.folds = Folds::default();
        self.stage.selected = None;
    }

    pub fn can_show_tree(&self) -> bool {
        self.size.is_some_and(|size| size.tree.is_at_most(MAX_TREE))
    }

    pub fn shows_tree(&self) -> bool {
        self.choices.wants_tree && self.can_show_tree()
    }

    /// Draws the same term again, after a change of choices or folds.
    pub fn redraw(&mut self, graph: &Graph, transition: Transition) {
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
    pub fn toggle_fold(&mut self, graph: &Graph, identity: Identity) {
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

    pub fn describe(&mut self, graph: &Graph, vertex: usize) -> &Description {
        let known = self.described.take().filter(|known| known.0 == vertex);
        let described = known.unwrap_or_else(|| (vertex, self.description(graph, vertex)));
        &self.described.insert(described).1
    }

    fn description(&self, graph: &Graph, index: usize) -> Description {
        let diagram = &self.stage.picture.diagram;
        let vertex = &diagram.vertices[index];
        let Some(Spot { term, .. }) = vertex.spot() else {
            let text = "Double-click to see the top of the term instead.".to_owned();
            return Description {
                heading: vertex.label.clone(),
                text,
                size: None,
            };
        };
        let context = diagram.names_around(index, graph.loose_bound(term) as usize);
        let printer = brief(graph, DESCRIPTION_LENGTH).context(&context);
        let (shown, text) = match graph.node(term) {
            Node::Def(definition) if let Some(body) = graph.body(definition) => (
                body,
                format!(
                    "{} = {}",
                    graph.definition_name(definition),
                    printer.text(body)
                ),
            ),
            Node::Var(_) => (term, vertex.label.clone()),
            _ => (term, printer.text(term)),
        };
        let mut facts = vec![
            match vertex.kind {
                Kind::Application => "application",
                Kind::Lambda => "function",
                Kind::Binder => "binder",
                Kind::Variable if vertex.label.contains('/') => {
                    "variable of a different binder in each use"
                }
                Kind::Variable => "bound variable",
                Kind::Free => "free variable",
                Kind::Definition => "definition",
                _ => "form",
            }
            .to_owned(),
        ];
        let uses = self.census.uses(term);
        facts.extend(
            (uses > 1 && vertex.kind != Kind::Variable).then(|| format!("used {uses} times")),
        );
        facts.extend(numeral(graph, term));
        let mark = if self.marks.is_difference {
            "differs here"
        } else {
            "fires next"
        };
        facts.extend(vertex.is_redex.then(|| mark.to_owned()));
        facts.extend(vertex.is_made.then(|| "just made".to_owned()));
        let size = graph.size(shown);
        Description {
            heading: facts.join(" · "),
            text,
            size: Some(Measure {
                nodes: size.nodes,
                tree: size.tree,
            }),
        }
    }
}

/// `Parigot 3`, if `term` is a numeral. Zero is left out, as it is the same in every encoding.
pub fn numeral(graph: &Graph, term: Term) -> Option<String> {
    Encoding::ALL.iter().find_map(|encoding| {
        let number = encoding
            .recognise(graph, term)
            .filter(|&number| number > 0)?;
        Some(format!(
            "{encoding} {}",
            lamgraph_reducer::print::with_commas(number)
        ))
    })
}
