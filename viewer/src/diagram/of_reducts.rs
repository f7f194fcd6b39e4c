//! The diagram of all the terms that one term reduces to, with the route of each strategy.

use egui::vec2;
use lamgraph_reducer::strategy::Reducts;
use rustc_hash::FxHashSet;

use super::{Diagram, Edge, Identity, Kind, Port, Role, Vertex};
use crate::wording::cut_to;

/// The terms at one distance from the start share about this many characters.
const ROW_LENGTH: usize = 130;
const LABEL_LENGTHS: [usize; 2] = [9, 44];

/// The terms that some strategies all go through.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub name: String,
    pub terms: Vec<usize>,
}

impl Diagram {
    /// `texts` are the terms, of which `current` is the one on show.
    pub(crate) fn of_reducts(
        reducts: &Reducts,
        texts: &[String],
        routes: &[Route],
        current: Option<usize>,
    ) -> Self {
        let count = texts.len();
        let mut steps = Vec::new();
        for (index, route) in routes.iter().enumerate() {
            steps.extend(
                route
                    .terms
                    .windows(2)
                    .map(|ends| (ends[0], ends[1], Some(index))),
            );
        }
        let taken: FxHashSet<_> = steps.iter().map(|step| (step.0, step.1)).collect();
        let others = (0..count).flat_map(|from| {
            reducts
                .successors(from)
                .into_iter()
                .flatten()
                .map(move |&to| (from, to))
        });
        steps.extend(
            others
                .filter(|ends| !taken.contains(ends))
                .map(|(from, to)| (from, to, None)),
        );
        steps.sort_unstable();
        steps.dedup();

        let distances: Vec<_> = (0..count).map(|term| reducts.distance(term)).collect();
        let vertex = |(index, text): (usize, &String)| {
            let abreast = distances
                .iter()
                .filter(|&&it| it == distances[index])
                .count();
            let length = (ROW_LENGTH / abreast).clamp(LABEL_LENGTHS[0], LABEL_LENGTHS[1]);
            // Wide enough for the edges that meet it to stay apart.
            let (outgoing, incoming) = (
                steps.iter().filter(|it| it.0 == index),
                steps.iter().filter(|it| it.1 == index),
            );
            let least = 2 * outgoing.clone().count().max(incoming.count());
            let is_passed = outgoing.count() > 0;
            Vertex {
                label: format!("{:^least$}", cut_to(text.clone(), length)),
                is_folded: reducts.successors(index).is_none() && !is_passed,
                is_redex: current == Some(index),
                is_made: reducts.successors(index).is_some_and(<[_]>::is_empty),
                ..Vertex::new(Identity::Reduct(index), Kind::Reduct, "")
            }
        };
        let mut diagram = Self {
            vertices: texts.iter().enumerate().map(vertex).collect(),
            routes: routes.iter().map(|route| route.name.clone()).collect(),
            ..Self::default()
        };
        let ranks = ranks(count, &steps);
        for (from, to, route) in steps {
            let is_upwards = ranks[to] <= ranks[from];
            let (upper, mut lower) = if is_upwards { (to, from) } else { (from, to) };
            if from == to {
                // The layout has no loops, so this one goes by way of a note.
                lower = diagram.vertices.len();
                diagram
                    .vertices
                    .push(Vertex::new(Identity::Reduct(from), Kind::Point, "itself"));
            }
            let is_upwards = is_upwards && from != to;
            let role = Role::Step { route, is_upwards };
            diagram
                .edges
                .push(Edge::new(upper, lower, role, Port::down(0.0)));
        }
        diagram.edges.sort_by_key(|edge| edge.from);
        for edges in diagram
            .edges
            .chunk_by_mut(|one, other| one.from == other.from)
        {
            let width = diagram.vertices[edges[0].from].size().x;
            let (count, apart) = (
                edges.len() as f32,
                (0.8 * width / edges.len() as f32).min(22.0),
            );
            for (position, edge) in edges.iter_mut().enumerate() {
                edge.port.offset += vec2(apart * (position as f32 - (count - 1.0) / 2.0), 0.0);
            }
        }
        diagram
    }
}

/// An order of the terms in which only a step that closes a cycle leads to an earlier one.
fn ranks(count: usize, steps: &[(usize, usize, Option<usize>)]) -> Vec<usize> {
    let (mut ranks, mut is_met, mut next) = (vec![0; count], vec![false; count], count);
    let mut pending = vec![(0, false)];
    while let Some((term, is_done)) = pending.pop() {
        if is_done {
            next -= 1;
            ranks[term] = next;
        } else if !std::mem::replace(&mut is_met[term], true) {
            pending.push((term, true));
            pending.extend(
                steps
                    .iter()
                    .filter(|it| it.0 == term)
                    .map(|it| (it.1, false)),
            );
        }
    }
    ranks
}
