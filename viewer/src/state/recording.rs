//! A whole reduction, of terms or of nets. It never changes, so threads share it.

use std::path::Path;
use std::sync::Arc;

use lamgraph_reducer::strategy::Ending;
use lamgraph_reducer::{Graph, Term};
use lamgraph_traces::net::NetTrace;
use lamgraph_traces::{Source, Trace};

use super::Method;
use crate::wording::counted;

#[derive(Clone, Debug)]
pub(crate) enum Recording {
    Terms(Arc<Trace>),
    Net(Arc<NetTrace>),
}

/// The term that a reduction came from, to reduce it another way.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub recording: Recording,
    /// In the recording's graph.
    pub term: Term,
}

impl Recording {
    pub(crate) fn graph(&self) -> &Graph {
        match self {
            Self::Terms(trace) => trace.graph(),
            Self::Net(trace) => trace.graph(),
        }
    }

    pub(crate) fn source(&self) -> &Source {
        match self {
            Self::Terms(trace) => trace.source(),
            Self::Net(trace) => trace.source(),
        }
    }

    pub(crate) fn start(&self) -> Term {
        match self {
            Self::Terms(trace) => trace.start(),
            Self::Net(trace) => trace.start(),
        }
    }

    pub(crate) fn method(&self) -> Method {
        match self {
            Self::Terms(trace) => Method::Steps(trace.strategy()),
            Self::Net(trace) => Method::Optimal(trace.schedule()),
        }
    }

    pub(crate) fn last_step(&self) -> usize {
        match self {
            Self::Terms(trace) => trace.len(),
            Self::Net(trace) => trace.len(),
        }
    }

    pub(crate) fn ending(&self) -> Ending {
        match self {
            Self::Terms(trace) => trace.ending(),
            Self::Net(trace) => trace.ending(),
        }
    }

    /// The rule of the step with this number.
    pub(crate) fn rule(&self, step: usize) -> Option<String> {
        match self {
            Self::Terms(trace) => trace.step(step).map(|step| step.label()),
            Self::Net(trace) => trace.step(step).map(|step| step.label()),
        }
    }

    /// What the whole reduction took.
    pub(crate) fn totals(&self) -> String {
        let (beta, others) = match self {
            Self::Terms(trace) => {
                let counts = trace.counts();
                (counts.beta, counted(counts.unfoldings, "unfolding"))
            }
            Self::Net(trace) => {
                let counts = trace.counts();
                (counts.beta, counted(counts.bookkeeping, "bookkeeping step"))
            }
        };
        format!("In all: {}, {others}", counted(beta, "β step"))
    }

    pub(crate) fn save(&self, path: &Path) -> Result<(), String> {
        let saved = match self {
            Self::Terms(trace) => trace.save(path),
            Self::Net(trace) => trace.save(path),
        };
        saved.map_err(|error| error.to_string())
    }
}
