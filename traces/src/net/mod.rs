//! Traces of the optimal engine: a net, and what each interaction does to it.
//!
//! ```
//! use lamgraph_reducer::lam::Program;
//! use lamgraph_reducer::{Budget, Graph};
//! use lamgraph_traces::Source;
//! use lamgraph_traces::net::{NetTrace, Schedule};
//!
//! let (mut graph, text) = (Graph::new(), r"(\x. x x) (\f x. f (f x))");
//! let term = Program::new().parse_term(&mut graph, text)?;
//! let (source, budget) = (Source::new("", "", text), &mut Budget::default());
//! let mut trace = NetTrace::record(graph, term, Schedule::Single, source, 1000, budget)?;
//! assert_eq!(trace.counts().beta, 6);
//!
//! // The first step's pair stands in the net before it.
//! let (net, first) = (trace.net(0), trace.step(1).unwrap());
//! assert!(first.fired()[0].nodes().all(|id| net.contains_key(&id)));
//! assert_eq!(trace.verify(budget)?, None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod format;
mod history;
mod verify;

use std::collections::BTreeMap;
use std::path::Path;

use lamgraph_reducer::optimal::{Agent, Change, Failure, Interaction, Rule, Stepper};
use lamgraph_reducer::strategy::Ending;
use lamgraph_reducer::{Budget, Graph, Stopped, Term};

use crate::Source;
use crate::file::{self, FileError};
use format::SavedNetTrace;
use history::History;
pub use verify::{NetMismatch, NetWrong};

pub(crate) const KIND: &str = "NetTrace";

/// The nodes of a net by id. Every wire in it is listed at both its ends.
pub type Net = BTreeMap<u32, Agent>;

/// How many interactions one step fires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schedule {
    /// One, in the engine's own order.
    Single,
    /// All the needed ones that are enabled.
    Rounds,
}

/// One step of a [`NetTrace`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NetStep {
    fired: Vec<Interaction>,
    change: Change,
}

impl NetStep {
    /// Its interactions: the active pairs of the net before it. Never empty.
    pub fn fired(&self) -> &[Interaction] {
        &self.fired
    }

    /// The nodes that it removes, adds or alters.
    pub fn change(&self) -> &Change {
        &self.change
    }

    /// Whether it takes no β step.
    pub fn is_bookkeeping(&self) -> bool {
        self.fired.iter().all(|fired| fired.rule.is_bookkeeping())
    }

    /// Its rules in words: `β`, `2 β, copy, 3 merge`.
    pub fn label(&self) -> String {
        let counted = |&rule: &Rule| {
            let name = if rule == Rule::Beta {
                "β"
            } else {
                rule.name()
            };
            match self.fired.iter().filter(|fired| fired.rule == rule).count() {
                0 => None,
                1 => Some(name.to_owned()),
                count => Some(format!("{count} {name}")),
            }
        };
        let parts: Vec<_> = Rule::ALL.iter().filter_map(counted).collect();
        parts.join(", ")
    }
}

/// The interactions of a whole [`NetTrace`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NetCounts {
    /// β steps.
    pub beta: u64,
    /// All others.
    pub bookkeeping: u64,
}

/// An optimal reduction, with every step kept.
///
/// Net 0 is that of the start term, and step `n` leads from net `n - 1` to net `n`. A node keeps
/// its id while it lasts, even as it passes through another.
#[derive(Clone, Debug)]
pub struct NetTrace {
    graph: Graph,
    source: Source,
    schedule: Schedule,
    ending: Ending,
    start: Term,
    normal_form: Option<Term>,
    history: History,
}

impl NetTrace {
    /// Reduces `term`, which must be closed, for at most `max_steps`. If the budget runs out or
    /// is cancelled, the trace holds the steps so far and [`NetTrace::ending`] says so.
    pub fn record(
        graph: Graph,
        term: Term,
        schedule: Schedule,
        source: Source,
        max_steps: usize,
        budget: &mut Budget,
    ) -> Result<Self, Failure> {
        let mut stepper = Stepper::new(&graph, term)?;
        let mut trace = Self {
            graph,
            source,
            schedule,
            ending: Ending::StepLimit,
            start: term,
            normal_form: None,
            history: History::new(stepper.agents().clone()),
        };
        let end = match schedule {
            Schedule::Single => trace.record_singly(&mut stepper, max_steps, budget),
            Schedule::Rounds => trace.record_rounds(&mut stepper, max_steps, budget),
        };
        match end {
            Ok(Some(normal)) => {
                (trace.ending, trace.normal_form) = (Ending::NormalForm, Some(normal));
            }
            Ok(None) | Err(Failure::Stopped(Stopped::Diverges)) => {}
            Err(Failure::Stopped(stopped)) => trace.ending = stopped.into(),
            Err(failure) => return Err(failure),
        }
        Ok(trace)
    }

    fn record_singly(
        &mut self,
        stepper: &mut Stepper,
        max_steps: usize,
        budget: &mut Budget,
    ) -> Result<Option<Term>, Failure> {
        let plan = stepper.plan(&mut self.graph, max_steps, budget);
        // The steps that were found in time are kept, though there is none left to take them in.
        let mut overtime = Budget::new(budget.limits());
        let budget = match plan.end {
            Some(Err(Failure::Stopped(Stopped::Time(_)))) => &mut overtime,
            _ => budget,
        };
        for interaction in plan.interactions {
            self.take_step(stepper, vec![interaction], budget)?;
        }
        plan.end.transpose()
    }

    fn record_rounds(
        &mut self,
        stepper: &mut Stepper,
        max_steps: usize,
        budget: &mut Budget,
    ) -> Result<Option<Term>, Failure> {
        loop {
            let plan = stepper.round(&mut self.graph, budget);
            if plan.end.is_some() || self.len() == max_steps {
                return plan.end.transpose();
            }
            self.take_step(stepper, plan.interactions, budget)?;
        }
    }

    fn take_step(
        &mut self,
        stepper: &mut Stepper,
        fired: Vec<Interaction>,
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        let change = stepper.fire(&self.graph, &fired, budget)?;
        self.history.push(NetStep { fired, change });
        Ok(budget.spend(0, self.graph.bytes() + self.history.bytes())?)
    }

    /// Reads the trace at `path`. Its nets are well formed; [`NetTrace::verify`] checks its steps.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        file::load(path.as_ref(), Self::from_ron)
    }

    /// As [`NetTrace::load`], from the text of a file.
    pub fn from_ron(text: &str) -> Result<Self, FileError> {
        file::parse::<SavedNetTrace<'_>>(text, KIND)?.restore()
    }

    /// Writes the trace to `path`, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        file::save(path.as_ref(), KIND, &SavedNetTrace::of(self))
    }

    /// What [`NetTrace::save`] writes.
    pub fn to_ron(&self) -> String {
        file::to_text(KIND, &SavedNetTrace::of(self))
    }

    /// The graph that holds its terms, and the names and folded terms in its nets.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Where the start term came from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// How many interactions a step fires.
    pub fn schedule(&self) -> Schedule {
        self.schedule
    }

    /// Why there is no further step: a normal form, or a limit.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// The interactions of all its steps.
    pub fn counts(&self) -> NetCounts {
        self.history.counts
    }

    /// How many steps it has.
    pub fn len(&self) -> usize {
        self.history.steps.len()
    }

    /// Whether it holds the first net alone.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The term that net 0 stands for.
    pub fn start(&self) -> Term {
        self.start
    }

    /// The term that the last net stands for, if the trace got that far.
    pub fn normal_form(&self) -> Option<Term> {
        self.normal_form
    }

    /// The step with this number, from 1 to [`NetTrace::len`].
    pub fn step(&self, number: usize) -> Option<&NetStep> {
        self.history.steps.get(number.checked_sub(1)?)
    }

    /// The net after `steps` steps, or the last if there are fewer. It costs by the size of the
    /// net, however long the trace is.
    pub fn net(&self, steps: usize) -> Net {
        self.history.net(steps.min(self.len()))
    }

    /// The terms that the nets after these rising numbers of steps stand for, with `effort` for
    /// each as in [`Stepper::term`]. It takes the steps again, and gives `None` past a wrong one.
    pub fn terms(&mut self, after: &[usize], effort: usize) -> Vec<Option<Term>> {
        let mut stepper = Stepper::new(&self.graph, self.start).ok();
        let mut taken = 0;
        let term_after = |&steps: &usize| {
            if steps >= self.history.steps.len() && self.normal_form.is_some() {
                return self.normal_form;
            }
            for step in self.history.steps.iter().take(steps).skip(taken) {
                let budget = &mut Budget::default();
                let change = stepper.as_mut()?.fire(&self.graph, &step.fired, budget);
                stepper.take_if(|_| change.as_ref() != Ok(&step.change));
            }
            taken = steps;
            stepper.as_ref()?.term(&mut self.graph, effort)
        };
        after.iter().map(term_after).collect()
    }
}
