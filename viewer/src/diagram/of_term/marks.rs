//! The marks on a term's vertices: redexes, results, sharing, and what the last step made.

use lamgraph_reducer::Rule;
use lamgraph_reducer::print::with_commas;
use rustc_hash::FxHashSet;

use super::{Builder, Sharing, TermSubject};
use crate::diagram::{Badge, Kind, Role};
use crate::term::{Progress, Sites};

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
                known.badge =
                    (!is_tree).then(|| Badge::Uses(format!("×{}", with_commas(uses.into()))));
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
