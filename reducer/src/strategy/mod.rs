//! Reduction one step at a time, each step as the papers define it.
//!
//! ```
//! use lamgraph_reducer::strategy::{Ending, Stepper, Strategy};
//! use lamgraph_reducer::{Budget, Graph, lam::Program};
//!
//! let mut graph = Graph::new();
//! let term = Program::new().parse_term(&mut graph, r"(\x. x) ((\y. y) a)")?;
//!
//! let mut stepper = Stepper::new(Strategy::Parallel, term);
//! let ending = stepper.finish(&mut graph, &mut Budget::default())?;
//! assert_eq!((ending, stepper.term(&mut graph)), (Ending::NormalForm, graph.free("a")));
//! assert_eq!((stepper.counts().steps, stepper.counts().beta), (1, 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod context;
pub(crate) mod convert;
mod cycle;
mod development;
mod eta;
mod finish;
mod inline;
mod join;
mod leaping;
mod owners;
mod reducts;
mod stepper;
mod tally;
mod value;
mod watch;
mod zipper;

use std::fmt;
use std::str::FromStr;

pub use cycle::Cycle;
pub use eta::eta_normalize;
pub use finish::{Finished, finish_by_value};
pub use reducts::Reducts;
pub use stepper::{Counts, Redex, Step, Stepper, rule_at};
pub use watch::LoopWatch;

// For lamgraph's own crates, which are released together. No other program should rely on these.
#[doc(hidden)]
pub use {
    context::{Context, Contexts, Frame},
    inline::{Inliner, unfold_definitions},
    join::{Joined, join},
};

/// Which redexes one step contracts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// One redex: weak, left to right, and variables are values.
    Cbv,
    /// Every redex now present, under binders too: the complete development.
    Parallel,
    /// As `Parallel`, but only the redexes whose arguments are values.
    ParallelCbv,
    /// The leftmost outermost redex.
    Normal,
    /// As `Normal`, stopping at a weak head form.
    Cbn,
    /// The leftmost outermost redex node, at every place where it is shared.
    Graph,
    /// The leftmost innermost redex: a function and its argument are normal before the call.
    Applicative,
}

impl Strategy {
    /// Every strategy.
    pub const ALL: &[Self] = &[
        Self::Cbv,
        Self::Parallel,
        Self::ParallelCbv,
        Self::Normal,
        Self::Cbn,
        Self::Graph,
        Self::Applicative,
    ];

    /// Its name on the command line and in traces.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cbv => "cbv",
            Self::Parallel => "parallel",
            Self::ParallelCbv => "parallel-cbv",
            Self::Normal => "normal",
            Self::Cbn => "cbn",
            Self::Graph => "graph",
            Self::Applicative => "applicative",
        }
    }

    /// What one step does, in a line.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Cbv => "call by value: one redex, left to right, never under a binder",
            Self::Parallel => "every redex at once, under binders too",
            Self::ParallelCbv => "every redex whose argument is a value, under binders too",
            Self::Normal => "the leftmost outermost redex",
            Self::Cbn => "call by name: the head redex, up to a weak head form",
            Self::Graph => "the leftmost outermost redex, at every place that shares it",
            Self::Applicative => "the leftmost innermost redex, under binders too",
        }
    }

    /// Whether a step contracts one occurrence of its redex, and leaves any others.
    pub fn is_sequential(self) -> bool {
        matches!(
            self,
            Self::Cbv | Self::Normal | Self::Cbn | Self::Applicative
        )
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

/// A name that is no [`Strategy`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no strategy {0:?}; choose from {names}", names = names())]
pub struct UnknownStrategy(String);

fn names() -> String {
    let names: Vec<_> = Strategy::ALL.iter().map(|known| known.name()).collect();
    names.join(", ")
}

impl FromStr for Strategy {
    type Err = UnknownStrategy;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().find(|known| known.name() == name);
        found.copied().ok_or_else(|| UnknownStrategy(name.into()))
    }
}

/// Why a reduction has no further step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// No redex is left anywhere.
    NormalForm,
    /// A call-by-value strategy reached a value, which may hold redexes under its binders.
    Value,
    /// Call by name has no redex at the head.
    WeakHeadForm,
    /// A call-by-value strategy can go no further with a term that is no value, such as `f a`.
    Stuck,
    /// The term is `abort`.
    Aborted,
    /// The allowed number of steps was taken.
    StepLimit,
    /// The fuel ran out.
    FuelLimit,
    /// The memory ran out.
    MemoryLimit,
    /// The time ran out.
    TimeLimit,
    /// The job was cancelled.
    Interrupted,
    /// A term came round again, so the steps would go on for ever: see [`Cycle`].
    Loop,
}

impl Ending {
    /// Whether the strategy itself has no further step, whatever the limits.
    pub fn is_finished(self) -> bool {
        matches!(
            self,
            Self::NormalForm | Self::Value | Self::WeakHeadForm | Self::Stuck | Self::Aborted
        )
    }
}

impl From<crate::Stopped> for Ending {
    fn from(stopped: crate::Stopped) -> Self {
        match stopped {
            crate::Stopped::Memory(_) => Self::MemoryLimit,
            crate::Stopped::Time(_) => Self::TimeLimit,
            crate::Stopped::Cancelled => Self::Interrupted,
            _ => Self::FuelLimit,
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::NormalForm => "normal form",
            Self::Value => "value",
            Self::WeakHeadForm => "weak head form",
            Self::Stuck => "stuck",
            Self::Aborted => "aborted",
            Self::StepLimit => "step limit",
            Self::FuelLimit => "fuel limit",
            Self::MemoryLimit => "memory limit",
            Self::TimeLimit => "time limit",
            Self::Interrupted => "interrupted",
            Self::Loop => "loop",
        })
    }
}
