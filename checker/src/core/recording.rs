//! What each conversion cost, kept when [`Options::record`](super::Options::record) is on.

use std::time::Duration;

use lamgraph_reducer::{Definition, Stopped, Term};

use super::{Session, Span};

/// What the reducer was asked to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Work {
    /// Decide whether two terms are convertible.
    Convert,
    /// Run two terms by value until they meet.
    Join,
    /// Reduce one term at its head. The right side is the result.
    Head,
    /// Normalize one term. The right side is the result.
    Normalize,
}

/// How a [`Conversion`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The sides are equal, as they always are after a reduction of one term.
    Equal,
    /// They are not.
    Different,
    /// A limit ran out.
    Undecided(Stopped),
}

/// One call of the reducer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// What was asked.
    pub work: Work,
    /// The source that caused it.
    pub span: Span,
    /// The definition being checked, as an index into [`Recording::definitions`].
    pub definition: Option<usize>,
    /// One side, in the checker's graph.
    pub left: Term,
    /// The other side.
    pub right: Term,
    /// Whether η was on.
    pub eta: bool,
    /// How it ended.
    pub outcome: Outcome,
    /// How long it took.
    pub time: Duration,
    /// β steps; for [`Work::Head`] and [`Work::Join`], those of the calculi's own rules too.
    pub beta: u64,
    /// Definitions unfolded.
    pub unfoldings: u64,
    /// Times that earlier work was used again.
    pub reused: u64,
    /// Nodes added to the graph.
    pub nodes: u64,
    /// The β steps, by the definition whose code took them.
    pub beta_by_definition: Vec<(Option<Definition>, u64)>,
}

/// The check of one top-level definition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TimedDefinition {
    /// Its name.
    pub name: String,
    /// Where it stands.
    pub span: Span,
    /// How long it took, conversions included.
    pub time: Duration,
    /// How many nodes the graph held when it began.
    pub first_node: usize,
}

/// Every definition and conversion of a check, in order.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Recording {
    /// The definitions, those of imported files too.
    pub definitions: Vec<TimedDefinition>,
    /// The conversions.
    pub conversions: Vec<Conversion>,
}

impl Session {
    /// Gives the last [`Session::join`] its steps, by the definition that took them.
    pub(crate) fn attribute_join(&mut self, steps: Vec<(Option<Definition>, u64)>) {
        let recorded = self.recording.as_mut();
        if let Some(join) = recorded.and_then(|it| it.conversions.last_mut()) {
            join.beta = steps.iter().map(|&(_, count)| count).sum();
            join.beta_by_definition = steps;
        }
    }
}
