//! The diagram of a term: first its vertices and edges, then their labels, then their marks.

mod calls;
mod labels;
mod marks;
mod sharing;

use lamgraph_reducer::{Graph, Node, Term};
use rustc_hash::FxHashMap;

pub(crate) use sharing::Sharing;

use super::{Diagram, Edge, Frame, Identity, Kind, Port, Role, Vertex};
use crate::term::{Census, Coincidences, Excerpt, Marks, Part, Spot, Trail, Trails};
use crate::wording::commas;
use sharing::{Kinship, Place};

/// A term with all that is known of it.
pub(crate) struct TermSubject<'a> {
    pub graph: &'a Graph,
    pub excerpt: &'a Excerpt,
    pub marks: &'a Marks,
    pub census: &'a Census,
    /// Of the term before the last step.
    pub earlier: Option<&'a Census>,
    pub coincidences: &'a Coincidences,
}

impl Diagram {
    /// With `joins_calls`, an application is one vertex with all its arguments.
    pub(crate) fn of_term(subject: &TermSubject<'_>, sharing: Sharing, joins_calls: bool) -> Self {
        let mut builder = Builder {
            subject,
            sharing,
            kinship: Kinship::new(subject),
            diagram: Self {
                trails: Trails::from(&subject.excerpt.skipped),
                ..Self::default()
            },
            sources: Vec::new(),
        };
        if builder.unfold().is_none() {
            return Self::of_term(subject, Sharing::Equal, joins_calls);
        }
        builder.label();
        builder.mark();
        builder.frame_repeats();
        if joins_calls {
            builder.diagram.join_calls();
        }
        builder.diagram
    }
}

/// Where a vertex comes from.
#[derive(Clone, Copy)]
struct Source {
    /// In the excerpt; none for what is left out above.
    part: Option<usize>,
    /// Of its first occurrence.
    place: Place,
    trail: Option<Trail>,
    /// The term whose name, or whose call but for the arguments, this is part of.
    named: Option<Term>,
}

struct Builder<'a> {
    subject: &'a TermSubject<'a>,
    sharing: Sharing,
    kinship: Kinship<'a>,
    diagram: Diagram,
    sources: Vec<Source>,
}

impl Builder<'_> {
    /// Makes the vertices and edges, breadth first. Gives up if too little is shared to draw it.
    fn unfold(&mut self) -> Option<()> {
        let TermSubject { graph, excerpt, .. } = *self.subject;
        let root = Source {
            part: Some(excerpt.top()),
            place: Place::default(),
            trail: Some(Trail::TOP),
            named: None,
        };
        if !excerpt.skipped.is_empty() {
            let label = format!("{} levels above", commas(excerpt.skipped.len()));
            self.diagram
                .vertices
                .push(Vertex::new(Identity::Above, Kind::Above, &label));
            self.sources.push(Source { part: None, ..root });
            self.connect(0, 1, Role::Body, (0, 1));
        }
        self.add(root, excerpt.top(), None);

        let mut drawn = FxHashMap::default();
        let (mut next, mut inner) = (0, 0);
        while let Some(&source) = self.sources.get(next) {
            let from = next;
            next += 1;
            let Some(parent) = source.part else { continue };
            let (links, Part { term, shown, .. }) = (excerpt.links(parent), &excerpt.parts[parent]);
            inner += usize::from(!links.is_empty());
            if self.sharing == Sharing::Copies && inner > 2 * excerpt.parts.len() + 100 {
                return None;
            }
            let inside = self.kinship.enter(source.place, parent, from);
            for (position, &(child, ref way)) in links.iter().enumerate() {
                let is_leaf = graph.children(excerpt.parts[child].shown).is_empty();
                let is_apart = is_leaf && self.sharing != Sharing::Everything;
                let (place, fresh) = (self.kinship.place_of(inside, child), self.sources.len());
                let key = (!is_apart).then(|| self.kinship.key(self.sharing, place, child));
                let to = key
                    .flatten()
                    .map_or(fresh, |key| *drawn.entry(key).or_insert(fresh));
                if to == fresh {
                    let source = Source {
                        part: Some(child),
                        place,
                        trail: self.diagram.trails.extend(source.trail, position, way),
                        named: source.named.filter(|_| position == 0),
                    };
                    self.add(source, child, is_apart.then_some((*term, position)));
                }
                self.connect(
                    from,
                    to,
                    role(graph, *shown, position),
                    (position, links.len()),
                );
            }
        }
        Some(())
    }

    fn add(&mut self, mut source: Source, part: usize, leaf_of: Option<(Term, usize)>) {
        let TermSubject {
            graph,
            marks,
            excerpt,
            ..
        } = *self.subject;
        let part = &excerpt.parts[part];
        let kind = match graph.node(part.shown) {
            Node::Var(_) => Kind::Variable,
            Node::Free(_) => Kind::Free,
            Node::Def(_) => Kind::Definition,
            Node::Lam(_) => Kind::Lambda,
            Node::Bind(_) => Kind::Binder,
            Node::App(..) => Kind::Application,
            _ => Kind::Form,
        };
        source.named = part.is_named().then_some(part.term).or(source.named);
        let spot = Spot {
            term: part.term,
            leaf_of,
        };
        self.diagram.vertices.push(Vertex {
            is_folded: part.is_cut,
            offer: marks.offer(graph, part, source.trail, source.named),
            ..Vertex::new(Identity::Spot(spot), kind, "")
        });
        self.sources.push(source);
    }

    fn connect(&mut self, from: usize, to: usize, role: Role, (position, count): (usize, usize)) {
        let edge = Edge::new(from, to, role, Port::fanned(position, count));
        self.diagram.edges.push(edge);
    }

    fn part(&self, vertex: usize) -> Option<&Part> {
        Some(&self.subject.excerpt.parts[self.sources[vertex].part?])
    }

    fn frame_repeats(&mut self) {
        for head in 0..self.sources.len() {
            let Some((term, repeat)) = self.part(head).and_then(|it| Some((it.term, it.repeat?)))
            else {
                continue;
            };
            let repeat = &self.subject.excerpt.repeats[repeat];
            if repeat.first[0] != term {
                continue;
            }
            let (mut members, mut done) = (vec![head], 0);
            while let Some(&member) = members.get(done) {
                done += 1;
                for edge in self.diagram.edges_from(member) {
                    let is_in_unit = self
                        .part(edge.to)
                        .is_some_and(|it| repeat.first.contains(&it.term));
                    let is_beside = self.diagram.vertices[edge.to]
                        .spot()
                        .is_some_and(|it| it.leaf_of.is_some());
                    if (is_in_unit || is_beside) && !members.contains(&edge.to) {
                        members.push(edge.to);
                    }
                }
            }
            self.diagram.frames.push(Frame {
                members,
                times: repeat.times,
                nodes: repeat.first.len(),
            });
        }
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
