//! The marks on a term's vertices: redexes, results, sharing, and what the last step made.

use lamgraph_reducer::Rule;
use rustc_hash::FxHashSet;

use super::{Builder, Sharing, TermSubject};
use crate::diagram::{Badge, Kind, Role};
use crate::term::Sites;
use crate::wording::commas;

impl Builder<'_> {
    pub(super) fn mark(&mut self) {
        let TermSubject {
            graph,
            marks,
            census,
            earlier,
            ..
        } = *self.subject;
        self.diagram.marks_difference = marks.is_difference;
        for vertex in self.vertices_at(&marks.redexes) {
            self.diagram.vertices[vertex].is_redex = true;
        }
        for vertex in self.vertices_at(&marks.results) {
            self.diagram.vertices[vertex].is_result = true;
        }
        let mut uses = vec![0; self.sources.len()];
        self.diagram
            .edges
            .iter()
            .for_each(|edge| uses[edge.to] += 1);
        for (vertex, uses) in self.diagram.vertices.iter_mut().zip(uses) {
            let holds_redex = vertex
                .spot()
                .is_some_and(|it| census.leads_to_target(it.term));
            vertex.hides_redex = vertex.is_folded && holds_redex;
            vertex.badge = (uses > 1).then(|| Badge::Uses(format!("×{}", commas(uses))));
        }
        if marks.has_one_call(graph) {
            self.mark_argument();
        }

        let vertices = self.diagram.vertices.iter().enumerate();
        let in_result = self.diagram.below(
            vertices
                .filter(|(_, vertex)| vertex.is_result)
                .map(|(index, _)| index),
        );
        let in_repeat = self.diagram.below(self.repeated().into_iter());
        for (index, vertex) in self.diagram.vertices.iter_mut().enumerate() {
            // A variable that is written beside its parent is new when its parent is.
            let owner = vertex.spot().map(|spot| match spot.leaf_of {
                Some((parent, _)) if vertex.kind == Kind::Variable && !vertex.is_result => parent,
                _ => self.sources[index].named.unwrap_or(spot.term),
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

    fn vertices_at(&self, sites: &Sites) -> Vec<usize> {
        let Some(path) = &sites.path else {
            let is_site = |&vertex: &usize| {
                self.diagram.vertices[vertex]
                    .spot()
                    .is_some_and(|it| sites.covers(it))
            };
            return (0..self.sources.len()).filter(is_site).collect();
        };
        Vec::from_iter(self.vertex_at(path))
    }

    /// The vertex at the end of `path`, or the name that hides it.
    fn vertex_at(&self, path: &[usize]) -> Option<usize> {
        let excerpt = self.subject.excerpt;
        let mut rest = path.strip_prefix(&excerpt.skipped[..])?;
        let mut vertex = usize::from(!excerpt.skipped.is_empty());
        while let [position, further @ ..] = rest
            && !self.part(vertex)?.is_named()
        {
            let (_, way) = excerpt.links(self.sources[vertex].part?).get(*position)?;
            rest = further.strip_prefix(way.beyond()?)?;
            vertex = self.diagram.edges_from(vertex)[*position].to;
        }
        Some(vertex)
    }

    /// The argument of the next step, and the variables that it will replace.
    fn mark_argument(&mut self) {
        let redex = self.diagram.vertices.iter().position(|it| it.is_redex);
        if let Some(&[function, argument]) = redex.map(|redex| self.diagram.edges_from(redex)) {
            let in_argument = self.diagram.below([argument.to].into_iter());
            for (vertex, is_argument) in self.diagram.vertices.iter_mut().zip(in_argument) {
                vertex.is_argument = is_argument;
                vertex.is_landing = vertex.binders.contains(&function.to);
            }
        }
    }

    /// In the tree: the vertices that repeat one to their left.
    fn repeated(&self) -> Vec<usize> {
        let (mut seen, mut repeats) = (FxHashSet::default(), Vec::new());
        let mut pending = Vec::from_iter((self.sharing == Sharing::Tree).then_some(0));
        while let Some(vertex) = pending.pop() {
            match self.diagram.vertices[vertex].spot() {
                Some(spot) if spot.leaf_of.is_none() && !seen.insert(spot.term) => {
                    repeats.push(vertex)
                }
                _ => pending.extend(self.diagram.edges_from(vertex).iter().rev().map(|it| it.to)),
            }
        }
        repeats
    }
}
