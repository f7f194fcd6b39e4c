//! Runs a job on the engine that `--engine` names.

use lamgraph_reducer::{Budget, Engine, Eta, Graph, Stopped, Term, Verdict};
use serde_json::{Map, Value};

use crate::progress;

/// The keys of `--json` that say what a job cost.
pub type Costs = Map<String, Value>;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// Call by need, with every normal form shared
    Shared,
}

impl Choice {
    pub fn normalize(
        self,
        graph: &mut Graph,
        term: Term,
        budget: &mut Budget,
    ) -> Result<(Term, Costs), Stopped> {
        let mut engine = Engine::new();
        let normal_form = progress::show("normalising", || engine.normalize(graph, term, budget))?;
        Ok((normal_form, shared_costs(&engine)))
    }

    pub fn convert(
        self,
        graph: &mut Graph,
        [left, right]: [Term; 2],
        eta: Eta,
        budget: &mut Budget,
    ) -> (Verdict, Costs) {
        let mut engine = Engine::new();
        let verdict = progress::show("comparing", || {
            engine.convert(graph, left, right, eta, budget)
        });
        (verdict, shared_costs(&engine))
    }
}

fn shared_costs(engine: &Engine) -> Costs {
    costs([
        ("beta", engine.counts().beta),
        ("unfoldings", engine.counts().unfoldings),
    ])
}

pub fn costs<const KEYS: usize>(counts: [(&str, u64); KEYS]) -> Costs {
    counts
        .into_iter()
        .map(|(key, count)| (key.to_owned(), count.into()))
        .collect()
}
