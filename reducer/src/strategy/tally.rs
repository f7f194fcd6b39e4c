//! The steps of joins, by the definition that they were taken in.

use std::collections::BTreeMap;

use super::owners::Owners;
use super::{Inliner, Redex};
use crate::by_value::Profile;
use crate::{Definition, Graph, Term};

#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    pub(super) owners: Owners,
    steps: BTreeMap<Option<Definition>, u64>,
}

impl Tally {
    /// Counts a step of the stepper, which made the nodes past `old_node_count`.
    pub(super) fn add_step(&mut self, graph: &Graph, fired: Redex, old_node_count: usize) {
        let owner = self.owners.follow(graph, fired, old_node_count);
        self.add_steps(owner, 1);
    }
}

impl Profile for Tally {
    fn owner(&self, graph: &Graph, code: Term) -> Option<Definition> {
        self.owners.of(graph, code)
    }

    fn claim_copies(&mut self, graph: &Graph, old_node_count: usize, owner: Definition) {
        self.owners.claim_copies(graph, old_node_count, owner);
    }

    fn add_steps(&mut self, owner: Option<Definition>, steps: u64) {
        if steps > 0 {
            *self.steps.entry(owner).or_default() += steps;
        }
    }
}

impl Inliner {
    /// Starts or stops counting the steps of each [`join`](super::join()) by definition.
    pub fn set_profiling(&mut self, is_on: bool) {
        self.tally = is_on.then(|| self.tally.take().unwrap_or_default());
    }

    /// The steps of the joins since the last call, stopped ones included, as
    /// [`Engine::take_beta_by_definition`](crate::Engine::take_beta_by_definition) gives them.
    pub fn take_beta_by_definition(&mut self) -> Vec<(Option<Definition>, u64)> {
        let steps = self.tally.as_mut().map(|it| std::mem::take(&mut it.steps));
        steps.into_iter().flatten().collect()
    }
}
