//! The diagram of a term.

use egui::{Vec2, vec2};
use lamgraph_reducer::print::with_commas;
use lamgraph_reducer::{Graph, Node, Operator, Rule, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Scope;
use super::{Diagram, Edge, Identity, Kind, Port, Role, Vertex};
use crate::layout::HEIGHT;
use crate::term::{Census, Excerpt, Marks, Progress, Sites, Spot};

/// A shared open node can stand under different binders. This many sets of them are kept.
const MAX_SCOPES: usize = 4;

/// What is drawn once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sharing {
    /// Every node but a leaf, which is written beside each use to keep the edges short.
    #[default]
    Graph,
    /// Every node, so that the vertices are exactly the graph's.
    LeavesToo,
    /// Nothing.
    Tree,
}

/// A term with all that is known of it.
pub struct Subject<'a> {
    pub graph: &'a Graph,
    pub excerpt: &'a Excerpt,
    pub marks: &'a Marks,
    pub census: &'a Census,
    /// Of the term before the last step.
    pub earlier: Option<&'a Census>,
}

impl Diagram {
    pub fn of_term(subject: &Subject<'_>, sharing: Sharing) -> Self {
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
    subject: &'a Subject<'a>,
    sharing: Sharing,
    diagram: Diagram,
    sources: Vec<Source>,
}

impl Builder<'_> {
    /// Makes the vertices and edges, breadth first.
    fn unfold(&mut self) {
        let Subject {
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
            let label = format!("{} levels above", with_commas(excerpt.skipped.len() as u64));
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
        let port = match count {
            1 => Port {
                offset: vec2(0.0, HEIGHT / 2.0),
                heading: Vec2::DOWN,
            },
            _ => {
                let heading = vec2(side * 1.7, 1.0).normalized();
                Port {
                    offset: heading * (HEIGHT / 2.0),
                    heading,
                }
            }
        };
        let landing = vec2(0.0, -HEIGHT / 2.0);
        self.diagram.edges.push(Edge {
            from,
            to,
            role,
            port,
            landing,
            is_active: false,
        });
    }

    /// Hands the binders down, parents first, and names each vertex.
    fn label(&mut self) {
        let Subject { graph, excerpt, .. } = *self.subject;
        let mut order: Vec<_> = (self.sources.iter().enumerate())
            .filter_map(|(vertex, source)| Some((source.copy?, vertex)))
            .collect();
        order.sort_unstable_by_key(|&(copy, vertex)| (std::cmp::Reverse(copy), vertex));
        let globals: FxHashSet<_> = order
            .iter()
            .filter_map(|&(copy, _)| global_name(graph, excerpt.original(copy)))
            .collect();

        let mut around = vec![Vec::new(); self.sources.len()];
        let outside = excerpt
            .context
            .iter()
            .fold(Scope::default(), |outer, name| {
                self.diagram.scopes.bind(outer, name.as_str().into(), None)
            });
        around[order[0].1].push(outside);
        for (copy, vertex) in order {
            let mut scopes = std::mem::take(&mut around[vertex]);
            let (term, outer) = (excerpt.original(copy), scopes[0]);
            let is_folded = excerpt.is_folded(copy);
            let mut binders = Vec::new();
            let label = match (graph.node(term), graph.hint(term)) {
                (Node::Var(index), _) => self.variable(index, &scopes, &mut binders),
                (node, Some(hint)) => {
                    let name = match is_folded {
                        true => graph.text(hint).into(),
                        false => {
                            self.diagram
                                .scopes
                                .choose(&excerpt.graph, copy, &scopes, &globals)
                        }
                    };
                    for scope in &mut scopes {
                        *scope = self.diagram.scopes.bind(*scope, name.clone(), Some(vertex));
                    }
                    if matches!(node, Node::Lam(_)) {
                        format!("λ{name}")
                    } else {
                        format!("{name}.")
                    }
                }
                (Node::Form(operator, _), _) => operator_label(graph.operator(operator)),
                _ => global_name(graph, term).unwrap_or("@").to_owned(),
            };
            let known = &mut self.diagram.vertices[vertex];
            *known = Vertex {
                is_folded,
                binders,
                scope: outer,
                ..Vertex::new(known.identity, known.kind, &label)
            };

            for edge in self.diagram.edges_from(vertex) {
                let child = self.diagram.vertices[edge.to].spot();
                let reach = child.map_or(0, |spot| graph.loose_bound(spot.term)) as usize;
                for &scope in &scopes {
                    let known = &mut around[edge.to];
                    let agrees = |&other: &Scope| self.diagram.scopes.agree(scope, other, reach);
                    if known.len() < MAX_SCOPES && !known.iter().any(agrees) {
                        known.push(scope);
                    }
                }
            }
        }
    }

    /// The names that an index has in `scopes`, as `s` or `s/f`.
    fn variable(&self, index: u32, scopes: &[Scope], binders: &mut Vec<usize>) -> String {
        let mut names: Vec<&str> = Vec::new();
        for binding in scopes
            .iter()
            .filter_map(|&scope| self.diagram.scopes.chain(scope).nth(index as usize))
        {
            binders.extend(binding.vertex);
            if !names.contains(&&*binding.name) {
                names.push(&binding.name);
            }
        }
        if names.is_empty() {
            format!("#{index}")
        } else {
            names.join("/")
        }
    }

    fn mark(&mut self) {
        let Subject {
            graph,
            marks,
            census,
            earlier,
            ..
        } = *self.subject;
        self.diagram.marks_difference = marks.is_difference;
        let is_tree = self.sharing == Sharing::Tree;
        let mut seen = FxHashSet::default();
        let mut repeats = Vec::new();
        for vertex in self.left_to_right() {
            let (source, known) = (self.sources[vertex], &mut self.diagram.vertices[vertex]);
            let Some(spot) = known.spot() else { continue };
            let is_at = |progress: Progress, sites: &Sites| match is_tree {
                true => progress.is_at(sites, spot.term),
                false => sites.covers(spot),
            };
            known.is_redex = is_at(source.redex, &marks.redexes);
            known.is_result = is_at(source.result, &marks.results);
            known.hides_redex = known.is_folded && census.leads_to_target(spot.term);
            let uses = census.uses(spot.term);
            if uses > 1 && spot.leaf_of.is_none() {
                known.is_shared = !is_tree;
                known.badge = (!is_tree).then(|| format!("×{}", with_commas(uses.into())));
                if !seen.insert(spot.term) {
                    repeats.push(vertex);
                }
            }
        }

        let vertices = self.diagram.vertices.iter().enumerate();
        let in_result = self.diagram.below(
            vertices
                .filter(|(_, vertex)| vertex.is_result)
                .map(|(index, _)| index),
        );
        let in_repeat = self.diagram.below(repeats.into_iter());
        for (index, vertex) in self.diagram.vertices.iter_mut().enumerate() {
            // A variable that is written beside its parent is new when its parent is.
            let owner = vertex.spot().map(|spot| match spot.leaf_of {
                Some((parent, _)) if vertex.kind == Kind::Variable && !vertex.is_result => parent,
                _ => spot.term,
            });
            let is_new = owner
                .zip(earlier)
                .is_some_and(|(term, earlier)| earlier.uses(term) == 0);
            vertex.is_made = in_result[index] && is_new;
            vertex.is_repeat = in_repeat[index];
        }
        for edge in &mut self.diagram.edges {
            let from = &self.diagram.vertices[edge.from];
            let rule = from
                .spot()
                .filter(|_| from.is_redex && !marks.is_difference)
                .and_then(|spot| graph.redex(spot.term));
            edge.is_active =
                edge.role == Role::Function && rule.is_some_and(|rule| rule != Rule::Unfold);
        }
    }

    /// Each vertex once, in the order of the text.
    fn left_to_right(&self) -> Vec<usize> {
        let mut is_listed = vec![false; self.sources.len()];
        let (mut order, mut pending) = (Vec::new(), vec![0]);
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut is_listed[vertex], true) {
                order.push(vertex);
                pending.extend(
                    self.diagram
                        .edges_from(vertex)
                        .iter()
                        .rev()
                        .map(|edge| edge.to),
                );
            }
        }
        order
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

fn global_name(graph: &Graph, term: Term) -> Option<&str> {
    match graph.node(term) {
        Node::Free(name) => Some(graph.text(name)),
        Node::Def(definition) => Some(graph.definition_name(definition)),
        _ => None,
    }
}

fn operator_label(operator: &Operator) -> String {
    match operator {
        Operator::Case { arms, .. } => {
            let names: Vec<_> = arms.iter().map(|arm| arm.name.as_str()).collect();
            format!("{} {}", operator.name(), names.join("|"))
        }
        Operator::ErasedApp => "@[]".to_owned(),
        _ => operator.name().to_owned(),
    }
}
