//! The value of a part of a side, from the machines.

use std::time::Duration;

use lamgraph_reducer::strategy::finish_by_value;
use lamgraph_reducer::{Budget, Engine, Graph, Limits, Monitor, Stopped, Term};

use super::places::{Reach, ancestors};

/// A part gets this many steps for its normal form, or several times those of its conversion. It
/// may have none that the conversion needed, and then its head must do.
const LEAST_FUEL: u64 = 5_000_000;
const FUEL_FOR_A_STEP: u64 = 4;

#[derive(Debug)]
pub(super) struct Evaluator {
    reach: Reach,
    fuel: u64,
}

impl Evaluator {
    /// For a conversion that took these `steps`.
    pub(super) fn new(reach: Reach, steps: u64) -> Self {
        let fuel = steps.saturating_mul(FUEL_FOR_A_STEP).max(LEAST_FUEL);
        Self { reach, fuel }
    }

    /// The value of `part`, which may be open, and the steps that it took.
    pub(super) fn value(
        &self,
        graph: &mut Graph,
        part: Term,
        monitor: &Monitor,
    ) -> Result<(Term, u64), Stopped> {
        let name = graph.symbol("x");
        let variables: Vec<_> = (0..graph.loose_bound(part))
            .map(|_| graph.fresh(name))
            .collect();
        let closed = graph.instantiate_many(part, &variables);
        let (value, steps) = self.closed_value(graph, closed, monitor)?;
        let bound = (variables.iter()).rfold(value, |body, &it| graph.bind_over(it, body));
        Ok((
            variables.iter().fold(bound, |at, _| graph.children(at)[0]),
            steps,
        ))
    }

    /// As [`Evaluator::value`] for the part of `term` at `path`, whose variables keep their names.
    pub(super) fn open_value(
        &self,
        graph: &mut Graph,
        term: Term,
        path: &[usize],
        monitor: &Monitor,
    ) -> Result<(Term, u64), Stopped> {
        let mut above = ancestors(graph, term, path);
        let part = above.pop().unwrap_or(term);
        let names: Vec<_> = above.iter().filter_map(|&it| graph.hint(it)).collect();
        let variables: Vec<_> = names.into_iter().map(|name| graph.fresh(name)).collect();
        let closed = graph.instantiate_many(part, &variables);
        self.closed_value(graph, closed, monitor)
    }

    /// Each gets a new engine, so that its steps do not depend on what was asked before.
    fn closed_value(
        &self,
        graph: &mut Graph,
        term: Term,
        monitor: &Monitor,
    ) -> Result<(Term, u64), Stopped> {
        let limits = Limits::default()
            .with_fuel(self.fuel)
            .with_timeout(Duration::MAX);
        let mut budget = Budget::new(limits).watched_by(monitor);
        let unspent = budget.clone();
        let value = match self.reach {
            Reach::Value => {
                (finish_by_value(graph, term, &mut budget)?)
                    .map_err(|_| Stopped::Diverges)?
                    .term
            }
            _ => Engine::new()
                .normalize(graph, term, &mut budget)
                .or_else(|_| {
                    budget = unspent;
                    Engine::new().weak_head(graph, term, &mut budget)
                })?,
        };
        Ok((value, budget.spent()))
    }
}
