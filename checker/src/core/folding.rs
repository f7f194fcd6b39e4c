//! Terms for notes, in the words of the file. No verdict depends on this.

use lamgraph_reducer::Term;
use lamgraph_reducer::fold::{Digits, Glossary};

use super::Session;

impl Session {
    /// The definitions that `terms` reach. Others may be proofs, whose erasures look like anything.
    pub(crate) fn glossary_of(&self, terms: &[Term]) -> Glossary {
        Glossary::new(
            &self.graph,
            self.graph.definitions_reached(terms),
            Digits::None,
        )
    }

    /// What each of `sides` reduces to, folded, if that comes cheaply.
    pub(crate) fn results_for_note(&mut self, sides: [Term; 2]) -> [Option<Term>; 2] {
        let mut glossary = self.glossary_of(&sides);
        sides.map(|side| match self.normal_form_for_note(side) {
            Some(normal) => Some(glossary.fold_result(&mut self.graph, side, normal, 0)),
            None => glossary.fold_stuck_calls(&mut self.graph, side),
        })
    }
}
