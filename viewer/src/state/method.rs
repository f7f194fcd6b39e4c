//! The ways to reduce a term, and recording with one.

use std::fmt;
use std::str::FromStr;

use lamgraph_reducer::strategy::{LoopWatch, Strategy, eta_normalize};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Monitor, Stopped, Term};
use lamgraph_traces::net::{NetTrace, Schedule};
use lamgraph_traces::{Leg, Trace};

use super::library::Prepared;
use super::{Advice, Pane};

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
}

/// How to record one term.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub method: Method,
    pub eta: Eta,
    pub max_steps: usize,
    /// What comes before a strategy takes over. Other methods start from the term itself.
    pub legs: Vec<Leg>,
}

impl Plan {
    pub(super) fn record(&self, prepared: Prepared, monitor: &Monitor) -> Result<Pane, String> {
        let Self {
            method,
            eta,
            max_steps,
            ..
        } = *self;
        let (mut graph, term, source) = (prepared.graph, prepared.term, prepared.source);
        let (budget, spare) = (&mut Budget::default().watched_by(monitor), graph.clone());
        let mut pane = match method {
            Method::Steps(strategy) => {
                let (legs, rules) = (&self.legs, (strategy, eta));
                Pane::of_trace(Trace::record_along(
                    graph, term, legs, rules, source, max_steps, budget,
                ))
            }
            Method::Optimal(schedule) => {
                let trace = NetTrace::record(graph, term, schedule, source, max_steps, budget);
                Pane::of_net(trace.map_err(|failure| format!("the term {failure}"))?)
            }
            Method::NormalForm => {
                let result = normal_form(&mut graph, term, eta, budget, monitor)?;
                let rules = (Strategy::Normal, eta);
                let trace = Trace::record_until_loop(graph, result, rules, source, 0, budget);
                let mut pane = Pane::of_trace(trace);
                (pane.method, pane.term) = (method, term);
                pane
            }
        };
        if !pane.recording.ending().is_finished() && !monitor.is_cancelled() {
            pane.advice = Advice::seek(&spare, term, method, eta, monitor);
        }
        Ok(pane)
    }
}

impl From<lamgraph_traces::Method> for Method {
    fn from(method: lamgraph_traces::Method) -> Self {
        match method {
            lamgraph_traces::Method::Steps(strategy, _) => Self::Steps(strategy),
            lamgraph_traces::Method::Optimal(schedule) => Self::Optimal(schedule),
        }
    }
}

fn normal_form(
    graph: &mut Graph,
    term: Term,
    eta: Eta,
    budget: &mut Budget,
    monitor: &Monitor,
) -> Result<Term, String> {
    let normalize = |graph: &mut Graph| Engine::new().normalize(graph, term, budget);
    let normal = LoopWatch::new(graph, monitor)
        .run(graph, term, normalize)
        .map_err(|cycle| format!("the term has no normal form: in normal order, {cycle}"))?
        .map_err(cut_short)?;
    match eta {
        Eta::On => eta_normalize(graph, normal, budget).map_err(cut_short),
        Eta::Off => Ok(normal),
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
