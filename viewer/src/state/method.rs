//! The ways to reduce a term, and recording with one.

use std::fmt;
use std::str::FromStr;

use lamgraph_reducer::strategy::Strategy;
use lamgraph_reducer::{Budget, Engine, Monitor, Stopped};
use lamgraph_traces::Trace;
use lamgraph_traces::net::{NetTrace, Schedule};

use super::Pane;
use super::library::Prepared;

/// How to reduce a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// Step by step.
    Steps(Strategy),
    /// By the optimal engine, as a net.
    Optimal(Schedule),
    /// Straight to the normal form, with the shared engine.
    NormalForm,
}

impl Default for Method {
    fn default() -> Self {
        Self::Steps(Strategy::Normal)
    }
}

impl Method {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let stepwise = Strategy::ALL.iter().copied().map(Self::Steps);
        stepwise.chain([
            Self::Optimal(Schedule::Single),
            Self::Optimal(Schedule::Rounds),
            Self::NormalForm,
        ])
    }

    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::Steps(strategy) => strategy.summary(),
            Self::Optimal(Schedule::Single) => {
                "a net with fans, which never copies a redex: one pair a step"
            }
            Self::Optimal(_) => "the same net, with every needed pair at once",
            Self::NormalForm => "no steps: the result alone, however long the way to it",
        }
    }

    pub(super) fn record(
        self,
        prepared: Prepared,
        max_steps: usize,
        monitor: &Monitor,
    ) -> Result<Pane, String> {
        let (mut graph, term, source) = (prepared.graph, prepared.term, prepared.source);
        let budget = &mut Budget::default().watched_by(monitor);
        match self {
            Self::Steps(strategy) => {
                let trace = Trace::record(graph, term, strategy, source, max_steps, budget);
                Ok(Pane::of_trace(trace))
            }
            Self::Optimal(schedule) => {
                NetTrace::record(graph, term, schedule, source, max_steps, budget)
                    .map(Pane::of_net)
                    .map_err(|failure| format!("the term {failure}"))
            }
            Self::NormalForm => {
                let result = Engine::new().normalize(&mut graph, term, budget);
                let result = result.map_err(cut_short)?;
                let trace = Trace::record(graph, result, Strategy::Normal, source, 0, budget);
                let mut pane = Pane::of_trace(trace);
                (pane.method, pane.term) = (self, term);
                Ok(pane)
            }
        }
    }
}

/// The message for a reduction that ended with no result.
pub(super) fn cut_short(stopped: Stopped) -> String {
    format!("the reduction {stopped}")
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Steps(strategy) => strategy.name(),
            Self::Optimal(Schedule::Single) => "optimal",
            Self::Optimal(_) => "optimal-rounds",
            Self::NormalForm => "normal-form",
        })
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::all()
            .find(|method| method.to_string() == name)
            .ok_or_else(|| {
                let names: Vec<_> = Self::all().map(|method| method.to_string()).collect();
                format!("choose from {}", names.join(", "))
            })
    }
}
