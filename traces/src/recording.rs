//! A recorded reduction of either kind, as a front end handles it.

use std::path::Path;
use std::sync::Arc;

use lamgraph_reducer::optimal::Failure;
use lamgraph_reducer::strategy::{Cycle, Ending, Strategy};
use lamgraph_reducer::{Budget, Eta, Graph, Term};
use lamgraph_text::{counted, with_commas};

use crate::net::{NetTrace, Schedule};
use crate::{Document, FileError, Source, Trace};

/// What one step of a [`Recording`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// A step of a strategy, with or without η.
    Steps(Strategy, Eta),
    /// Interactions of the optimal engine's net.
    Optimal(Schedule),
}

/// A whole reduction, of terms or of nets. Clones share it, and so can threads.
#[derive(Clone, Debug)]
pub enum Recording {
    /// By one of the strategies.
    Terms(Arc<Trace>),
    /// By the optimal engine.
    Net(Arc<NetTrace>),
}

/// The same call on the trace of either kind.
macro_rules! either {
    ($recording:expr, $trace:ident => $call:expr) => {
        match $recording {
            Recording::Terms($trace) => $call,
            Recording::Net($trace) => $call,
        }
    };
}

impl Recording {
    /// [`Trace::record_until_loop`] or [`NetTrace::record`], as `method` asks.
    pub fn record(
        graph: Graph,
        term: Term,
        method: Method,
        source: Source,
        max_steps: usize,
        budget: &mut Budget,
    ) -> Result<Self, Failure> {
        Ok(match method {
            Method::Steps(strategy, eta) => {
                let rules = (strategy, eta);
                let trace = Trace::record_until_loop(graph, term, rules, source, max_steps, budget);
                Self::Terms(trace.into())
            }
            Method::Optimal(schedule) => {
                let trace = NetTrace::record(graph, term, schedule, source, max_steps, budget)?;
                Self::Net(trace.into())
            }
        })
    }

    /// The reduction that `document` holds, if it is one.
    pub fn of_document(document: Document) -> Option<Self> {
        match document {
            Document::Trace(trace) => Some(Self::Terms(trace.into())),
            Document::Net(trace) => Some(Self::Net(trace.into())),
            Document::Profile(_) => None,
        }
    }

    /// The graph that holds its terms.
    pub fn graph(&self) -> &Graph {
        either!(self, trace => trace.graph())
    }

    /// Where the start term came from.
    pub fn source(&self) -> &Source {
        either!(self, trace => trace.source())
    }

    /// Term 0.
    pub fn start(&self) -> Term {
        either!(self, trace => trace.start())
    }

    /// How it was recorded.
    pub fn method(&self) -> Method {
        match self {
            Self::Terms(trace) => Method::Steps(trace.strategy(), trace.eta()),
            Self::Net(trace) => Method::Optimal(trace.schedule()),
        }
    }

    /// How many steps it has.
    pub fn last_step(&self) -> usize {
        either!(self, trace => trace.len())
    }

    /// How many steps were chosen, or taken by other strategies, before its method took over.
    pub fn earlier_steps(&self) -> usize {
        match self {
            Self::Terms(trace) => trace.earlier_steps(),
            Self::Net(_) => 0,
        }
    }

    /// Why there is no further step.
    pub fn ending(&self) -> Ending {
        either!(self, trace => trace.ending())
    }

    /// The steps that would come round for ever, if it ends in a loop.
    pub fn cycle(&self) -> Option<Cycle> {
        match self {
            Self::Terms(trace) => trace.cycle(),
            Self::Net(_) => None,
        }
    }

    /// The rules of the step with this number, in words, if there is one.
    pub fn rule(&self, step: usize) -> Option<String> {
        either!(self, trace => trace.step(step).map(|step| step.label()))
    }

    /// Writes it to `path`, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        either!(self, trace => trace.save(path))
    }

    /// What [`Recording::save`] writes.
    pub fn to_ron(&self) -> String {
        either!(self, trace => trace.to_ron())
    }

    /// The contractions of all its steps: `5 β, 2 unfoldings`.
    pub fn totals(&self) -> String {
        match self {
            Self::Terms(trace) => {
                let counts = trace.counts();
                let eta = match trace.eta() {
                    Eta::On => format!(", {} η", with_commas(counts.eta)),
                    Eta::Off => String::new(),
                };
                let unfoldings = counted(counts.unfoldings, "unfolding");
                format!("{} β{eta}, {unfoldings}", with_commas(counts.beta))
            }
            Self::Net(trace) => {
                let counts = trace.counts();
                let [beta, bookkeeping] = [counts.beta, counts.bookkeeping].map(with_commas);
                format!("{beta} β, {bookkeeping} bookkeeping")
            }
        }
    }
}
