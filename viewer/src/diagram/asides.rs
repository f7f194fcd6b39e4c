//! The wires of a net that go off to one side: to a variable, or round a cycle.

use super::{Diagram, Edge, Kind, Role};
use crate::layout::Layout;

fn is_aside(edge: &Edge) -> bool {
    edge.role == Role::Binding || edge.port.turns_back()
}

impl Diagram {
    /// The vertices whose second and last wire is an aside, which may pass on either side.
    pub(super) fn asides(&self) -> impl Iterator<Item = usize> {
        let has_aside = |&vertex: &usize| match self.edges_from(vertex) {
            [first, second] => is_aside(second) && !is_aside(first),
            _ => false,
        };
        (0..if self.is_net { self.vertices.len() } else { 0 }).filter(has_aside)
    }

    /// Turns ports to the side that their wires come from, so that none cross at a vertex.
    pub(super) fn turn_ports(&mut self, layout: &Layout) {
        let mut agreement = vec![0.0; self.vertices.len()];
        for (index, edge) in self.edges.iter_mut().enumerate() {
            let (from, to) = (layout.centres[edge.from].x, layout.centres[edge.to].x);
            if is_aside(edge) && layout.mirrored[edge.from] {
                edge.port.heading.x *= -1.0;
                if edge.role == Role::Binding {
                    edge.port.offset.x *= -1.0;
                }
            }
            if edge.port.turns_back() {
                agreement[edge.from] += 1e3 * edge.port.heading.x * edge.port.offset.x;
            }
            agreement[edge.to] +=
                (layout.approach(index).unwrap_or(from + edge.port.offset.x) - to) * edge.landing.x;
        }
        for (vertex, agreement) in self.vertices.iter_mut().zip(agreement) {
            vertex.is_mirrored = matches!(vertex.kind, Kind::FanIn | Kind::Variable | Kind::Point)
                && agreement < 0.0;
        }
        for edge in &mut self.edges {
            if self.vertices[edge.to].is_mirrored {
                edge.landing.x *= -1.0;
            }
            if self.vertices[edge.from].is_mirrored && edge.port.turns_back() {
                edge.port.offset.x *= -1.0;
            }
        }
    }
}
