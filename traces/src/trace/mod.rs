//! A reduction by one strategy, with every step kept.

mod contexts;
mod excerpt;
mod format;
mod step;
mod verify;

use std::path::Path;

use lamgraph_reducer::strategy::{Context, Contexts, Counts, Ending, Redex, Stepper, Strategy};
use lamgraph_reducer::{Budget, Graph, Term};
use serde::{Deserialize, Serialize};

use crate::file::{self, FileError};
pub use excerpt::Excerpts;
use format::SavedTrace;
pub use step::Step;
pub use verify::{Mismatch, Wrong};

pub(crate) const KIND: &str = "Trace";

/// The memory that saving takes for each node, context or step.
const BYTES_TO_SAVE_AN_ENTRY: usize = 48;

/// Where a traced term came from. It is there for the reader: no step depends on it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Source {
    /// The term, as it was written.
    pub term: String,
    /// The name of the file that holds its definitions; empty if there is none.
    pub name: String,
    /// The text of that file.
    pub text: String,
}

impl Source {
    /// `term`, over the definitions in `text`, which is the file called `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>, term: impl Into<String>) -> Self {
        Self {
            term: term.into(),
            name: name.into(),
            text: text.into(),
        }
    }
}

/// A start term and the steps from it, in a graph of their own.
///
/// Term 0 is the start, and step `n` leads from term `n - 1` to term `n`.
#[derive(Clone, Debug)]
pub struct Trace {
    graph: Graph,
    source: Source,
    strategy: Strategy,
    ending: Ending,
    counts: Counts,
    contexts: Contexts,
    /// One for each term, the start included.
    roots: Vec<Root>,
    /// Those of every step, in order.
    redexes: Vec<Redex>,
}

/// A term, as a subterm in a context. Building each whole would cost the depth at every step.
#[derive(Clone, Copy, Debug)]
struct Root {
    context: Context,
    filling: Term,
    /// Where the redexes of the step that made it end.
    redexes_end: usize,
}

impl Trace {
    /// Reduces `term`, which must be closed, for at most `max_steps`. If the budget runs out or
    /// is cancelled, the trace holds the steps so far and [`Trace::ending`] says so.
    pub fn record(
        graph: Graph,
        term: Term,
        strategy: Strategy,
        source: Source,
        max_steps: usize,
        budget: &mut Budget,
    ) -> Self {
        let mut trace = Self::without_steps(graph, term, strategy, source);
        let mut stepper = Stepper::new(strategy, term);
        let limit = loop {
            if trace.len() == max_steps {
                break Ending::StepLimit;
            }
            if let Err(stopped) = budget.spend(0, trace.bytes()) {
                break stopped.into();
            }
            match stepper.step(&mut trace.graph, budget) {
                Ok(Some(mut step)) => {
                    let (context, filling) = step.split(&mut trace.contexts);
                    trace.push_step(context, filling, step.redexes());
                }
                Ok(None) => break Ending::StepLimit,
                Err(stopped) => break stopped.into(),
            }
        };
        trace.ending = stepper.ending(&mut trace.graph).unwrap_or(limit);
        trace
    }

    /// Reads the trace at `path`. Its terms are well formed; [`Trace::verify`] checks its steps.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        file::load(path.as_ref(), Self::from_ron)
    }

    /// As [`Trace::load`], from the text of a file.
    pub fn from_ron(text: &str) -> Result<Self, FileError> {
        file::parse::<SavedTrace<'_>>(text, KIND)?.restore()
    }

    /// Writes the trace to `path`, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        file::save(path.as_ref(), KIND, &SavedTrace::of(self))
    }

    /// What [`Trace::save`] writes.
    pub fn to_ron(&self) -> String {
        file::to_text(KIND, &SavedTrace::of(self))
    }

    /// The graph that holds every term of the trace.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Where the start term came from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The strategy that took the steps.
    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    /// Why there is no further step.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// The steps, β-contractions and unfoldings of the whole trace.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// How many steps it has.
    pub fn len(&self) -> usize {
        self.roots.len() - 1
    }

    /// Whether it holds the start term alone.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Term 0.
    pub fn start(&self) -> Term {
        self.roots[0].filling
    }

    /// The term after `steps` steps. This builds the nodes between its root and the last redex,
    /// and so costs by that depth, however long the trace is.
    ///
    /// # Panics
    /// If the trace has fewer steps.
    pub fn term(&mut self, steps: usize) -> Term {
        let root = self.roots[steps];
        (self.contexts).fill(&mut self.graph, root.context, root.filling)
    }

    /// The step with this number, from 1 to [`Trace::len`].
    pub fn step(&self, number: usize) -> Option<Step<'_>> {
        (1..=self.len())
            .contains(&number)
            .then(|| Step::new(self, number))
    }

    fn without_steps(graph: Graph, term: Term, strategy: Strategy, source: Source) -> Self {
        let start = Root {
            context: Context::EMPTY,
            filling: term,
            redexes_end: 0,
        };
        Self {
            graph,
            source,
            strategy,
            ending: Ending::StepLimit,
            counts: Counts::default(),
            contexts: Contexts::default(),
            roots: vec![start],
            redexes: Vec::new(),
        }
    }

    fn push_step(&mut self, context: Context, filling: Term, redexes: &[Redex]) {
        self.counts.add_step(redexes);
        self.redexes.extend_from_slice(redexes);
        self.roots.push(Root {
            context,
            filling,
            redexes_end: self.redexes.len(),
        });
    }

    /// What the trace holds, and what it will need to be saved.
    fn bytes(&self) -> usize {
        let steps = size_of_val(&*self.roots) + size_of_val(&*self.redexes);
        let entries = self.graph.node_count() + self.contexts.count() + self.len();
        self.graph.bytes() + self.contexts.bytes() + steps + entries * BYTES_TO_SAVE_AN_ENTRY
    }
}
