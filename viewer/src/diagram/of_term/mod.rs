//! The diagram of a term: first its vertices and edges, then their labels, then their marks.

mod labels;
mod marks;

use lamgraph_reducer::{Graph, Node, Term};
use rustc_hash::FxHashMap;

use super::{Diagram, Edge, Identity, Kind, Port, Role, Vertex};
use crate::term::{Census, Excerpt, Marks, Progress, Spot};
use crate::wording::commas;

/// What is drawn once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Sharing {
    /// Every node but a leaf, which is written beside each use to keep the edges short.
    #[default]
    Graph,
    /// Every node, so that the vertices are exactly the graph's.
    LeavesToo,
    /// Nothing.
    Tree,
}

/// A term with all that is known of it.
pub(crate) struct TermSubject<'a> {
    pub graph: &'a Graph,
    pub excerpt: &'a Excerpt,
    pub marks: &'a Marks,
    pub census: &'a Census,
    /// Of the term before the last step.
    pub earlier: Option<&'a Census>,
}

impl Diagram {
    pub(crate) fn of_term(subject: &TermSubject<'_>, sharing: Sharing) -> Self {
        let mut builder = Builder {
            subject,
            sharing,
            diagram: Self::default(),
            sources: Vec::new(),
        };
        builder.unfold();
        builder.label();
        builder.mark();
        builder.diagram
    }
}

/// Where a vertex comes from.
#[derive(Clone, Copy)]
struct Source {
    /// The node in the excerpt; none for what is left out above.
    copy: Option<Term>,
    redex: Progress,
    result: Progress,
}

struct Builder<'a> {
    subject: &'a TermSubject<'a>,
    sharing: Sharing,
    diagram: Diagram,
    sources: Vec<Source>,
}

impl Builder<'_> {
    /// Makes the vertices and edges, breadth first.
    fn unfold(&mut self) {
        let TermSubject {
            graph,
            excerpt,
            marks,
            ..
        } = *self.subject;
        let root = Source {
            copy: Some(excerpt.root),
            redex: Progress::start(&marks.redexes, excerpt),
            result: Progress::start(&marks.results, excerpt),
        };
        if !excerpt.skipped.is_empty() {
            let label = format!("{} levels above", commas(excerpt.skipped.len()));
            self.diagram
                .vertices
                .push(Vertex::new(Identity::Above, Kind::Above, &label));
            self.sources.push(Source { copy: None, ..root });
            self.connect(0, 1, Role::Body, (0, 1));
        }
        self.add(root, Spot::node(excerpt.original(excerpt.root)));

        let mut drawn = FxHashMap::default();
        let mut next = 0;
        while let Some(&source) = self.sources.get(next) {
            let from = next;
            next += 1;
            let Some(copy) = source.copy else { continue };
            let children = excerpt.graph.children(copy);
            for (position, &child) in children.iter().enumerate() {
                let term = excerpt.original(child);
                let is_apart =
                    graph.children(term).is_empty() && self.sharing != Sharing::LeavesToo;
                let fresh = self.sources.len();
                let to = match is_apart || self.sharing == Sharing::Tree {
                    true => fresh,
                    false => *drawn.entry(child).or_insert(fresh),
                };
                if to == fresh {
                    let source = Source {
                        copy: Some(child),
                        redex: source.redex.into_child(&marks.redexes, position),
                        result: source.result.into_child(&marks.results, position),
                    };
                    let leaf_of = is_apart.then(|| (excerpt.original(copy), position));
                    self.add(source, Spot { term, leaf_of });
                }
                self.connect(
                    from,
                    to,
                    role(&excerpt.graph, copy, position),
                    (position, children.len()),
                );
            }
        }
    }

    fn add(&mut self, source: Source, spot: Spot) {
        let kind = match self.subject.graph.node(spot.term) {
            Node::Var(_) => Kind::Variable,
            Node::Free(_) => Kind::Free,
            Node::Def(_) => Kind::Definition,
            Node::Lam(_) => Kind::Lambda,
            Node::Bind(_) => Kind::Binder,
            Node::App(..) => Kind::Application,
            _ => Kind::Form,
        };
        self.diagram
            .vertices
            .push(Vertex::new(Identity::Spot(spot), kind, ""));
        self.sources.push(source);
    }

    fn connect(&mut self, from: usize, to: usize, role: Role, (position, count): (usize, usize)) {
        let side = (2 * position + 1) as f32 / count as f32 - 1.0;
        let edge = Edge::new(from, to, role, Port::slanted(1.7 * side));
        self.diagram.edges.push(edge);
    }
}

/// The child whose value decides a form is drawn as a function is.
fn role(graph: &Graph, parent: Term, position: usize) -> Role {
    match graph.node(parent) {
        Node::App(..) if position == 0 => Role::Function,
        Node::App(..) => Role::Argument,
        Node::Form(operator, _) if graph.operator(operator).scrutinee() == Some(position) => {
            Role::Function
        }
        _ => Role::Body,
    }
}
