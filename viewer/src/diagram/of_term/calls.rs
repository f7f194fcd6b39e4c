//! Draws an application as one head with all its arguments.

use crate::diagram::{Diagram, Edge, Kind, Port, Vertex};

impl Diagram {
    pub(super) fn join_calls(&mut self) {
        let mut frame_of = vec![None; self.vertices.len()];
        for (index, frame) in self.frames.iter().enumerate() {
            frame
                .members
                .iter()
                .for_each(|&member| frame_of[member] = Some(index));
        }
        // The vertex that each has become part of. An unshared function comes after its one user.
        let mut host: Vec<_> = (0..self.vertices.len()).collect();
        let mut edges = Vec::with_capacity(self.edges.len());
        for outer in 0..self.vertices.len() {
            if host[outer] != outer {
                continue;
            }
            let (mut inner, mut own) = (outer, Vec::new());
            while let (Kind::Application, &[function, argument]) =
                (self.vertices[inner].kind, self.edges_from(inner))
            {
                let head = &self.vertices[function.to];
                let is_leaf = self.edges_from(function.to).is_empty();
                let joins = (is_leaf || head.kind == Kind::Application)
                    && !head.is_folded
                    && !head.is_shared()
                    && frame_of[function.to] == frame_of[outer];
                if !joins {
                    break;
                }
                own.push(argument);
                (inner, host[function.to]) = (function.to, outer);
            }
            own.extend(self.edges_from(inner).iter().rev());
            let count = own.len();
            edges.extend(
                own.into_iter()
                    .rev()
                    .enumerate()
                    .map(|(position, edge)| Edge {
                        from: outer,
                        port: Port::fanned(position, count),
                        ..edge
                    }),
            );
        }
        let mut numbers = vec![0; host.len()];
        let mut vertices: Vec<Vertex> = Vec::new();
        for (index, vertex) in std::mem::take(&mut self.vertices).into_iter().enumerate() {
            if host[index] == index {
                numbers[index] = vertices.len();
                vertices.push(vertex);
            } else {
                numbers[index] = numbers[host[index]];
                vertices[numbers[index]].take_head(vertex);
            }
        }
        let members = self.frames.iter_mut().flat_map(|frame| &mut frame.members);
        let binders = vertices.iter_mut().flat_map(|vertex| &mut vertex.binders);
        let ends = edges
            .iter_mut()
            .flat_map(|edge| [&mut edge.from, &mut edge.to]);
        members
            .chain(binders)
            .chain(ends)
            .for_each(|index| *index = numbers[*index]);
        (self.vertices, self.edges) = (vertices, edges);
    }
}

impl Vertex {
    fn take_head(&mut self, head: Self) {
        (self.kind, self.label, self.binders) = (head.kind, head.label, head.binders);
        self.offer = self.offer.or(head.offer);
        self.is_redex |= head.is_redex;
        self.is_result |= head.is_result;
        self.is_landing |= head.is_landing;
    }
}
