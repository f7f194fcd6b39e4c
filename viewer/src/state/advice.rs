//! Finds a method that finishes, for a reduction that did not.

use std::fmt;
use std::time::Duration;

use lamgraph_reducer::strategy::{Ending, Stepper, Strategy};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Limits, Monitor, Term};

use super::Method;
use crate::wording::counted;

/// For each method that is tried.
const PATIENCE: Duration = Duration::from_millis(400);
const FUEL: u64 = 200_000;
const MAX_STEPS: usize = 5_000;
/// A parallel step costs by the whole term, and may double it.
const MAX_PARALLEL_STEPS: usize = 300;
const MORE_BYTES: usize = 32 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Advice {
    pub method: Method,
    pub steps: usize,
}

impl Advice {
    /// The strategy other than `failed` that reaches the normal form of `term` in the fewest steps,
    /// or else the shared engine, if any does so soon.
    pub(super) fn seek(
        graph: &Graph,
        term: Term,
        failed: Method,
        eta: Eta,
        monitor: &Monitor,
    ) -> Option<Self> {
        let trial = || {
            let limits = Limits::default().with_fuel(FUEL).with_timeout(PATIENCE);
            let limits = limits.with_memory(graph.bytes() + MORE_BYTES);
            (graph.clone(), Budget::new(limits).watched_by(monitor))
        };
        let mut best: Option<Self> = None;
        for strategy in [
            Strategy::Parallel,
            Strategy::Graph,
            Strategy::Normal,
            Strategy::Applicative,
        ] {
            let method = Method::Steps(strategy);
            let most = if strategy == Strategy::Parallel {
                MAX_PARALLEL_STEPS
            } else {
                MAX_STEPS
            };
            let most = best.map_or(most, |best| best.steps.saturating_sub(1));
            let ((mut graph, mut budget), mut stepper) =
                (trial(), Stepper::new(strategy, term).with_eta(eta));
            let mut is_taken =
                |_: &usize| matches!(stepper.step(&mut graph, &mut budget), Ok(Some(_)));
            let steps = (0..most)
                .take_while(|it| method != failed && is_taken(it))
                .count();
            if stepper.ending(&mut graph) == Some(Ending::NormalForm) {
                best = Some(Self { method, steps });
            }
        }
        best.or_else(|| {
            let (mut graph, mut budget) = trial();
            Engine::new()
                .normalize(&mut graph, term, &mut budget)
                .ok()?;
            Some(Self {
                method: Method::NormalForm,
                steps: 0,
            })
        })
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.method {
            Method::NormalForm => write!(out, "normal-form gives the result"),
            method => write!(
                out,
                "{method} finishes in {}",
                counted(self.steps as u64, "step")
            ),
        }
    }
}
