//! The optimal engine: Lévy-optimal reduction of sharing graphs.
//!
//! It never copies a redex, not even one that only a later substitution will create, so it takes
//! the least number of β steps. It pays in bookkeeping, which is counted apart.
//!
//! ```
//! use lamgraph_reducer::optimal::OptimalEngine;
//! use lamgraph_reducer::{Budget, Graph, lam::Program};
//!
//! let (mut graph, mut program) = (Graph::new(), Program::new());
//! // This applies the identity 2^65536 times.
//! let tower = program.parse_term(&mut graph, r"2 2 2 2 2 (\x. x) a")?;
//!
//! let mut engine = OptimalEngine::new();
//! let normal = engine.normalize(&mut graph, tower, &mut Budget::default())?;
//! assert_eq!(normal, graph.free("a"));
//! assert!(engine.counts().beta < 100);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod agent;
mod context;
mod convert;
mod decode;
mod dispatch;
mod interaction;
mod library;
mod machine;
mod need;
mod net;
mod numbering;
mod path;
mod pieces;
mod race;
mod read_back;
mod rules;
mod stepper;
mod translate;

pub use agent::{Agent, AgentKind, Change, End};
pub use interaction::{Interaction, Rule};
pub use race::{Race, Winner};
// For `lamgraph-traces`, whose `NetTrace` is the way to step through a net.
#[doc(hidden)]
pub use stepper::{Plan, Stepper};

use crate::{Budget, Eta, Graph, Stopped, Term, Verdict};
use library::Library;
use machine::Machine;
use net::Net;
use path::Paths;
use read_back::read_back;

/// Why the optimal engine gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// A limit ran out.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The term, or a definition that it names, is outside the pure λ-calculus.
    #[error(
        "holds a constructor, a match, a recursor or a type, and the optimal engine reduces \
         only pure lambda terms"
    )]
    NotPure,
    /// A level left 31 bits, or an index reached [`MAX_INDEX`](crate::MAX_INDEX).
    #[error("nests deeper than the optimal engine can count (2^31 arguments or 2^26 binders)")]
    TooDeep,
}

/// The work of an [`OptimalEngine`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// β steps: each contracts a whole family of redexes.
    pub beta: u64,
    /// All other interactions.
    pub bookkeeping: u64,
    /// The most nodes that a net held at once.
    pub peak_nodes: usize,
}

/// Reduces pure terms optimally. Nothing but the counts is kept from one call to the next.
#[derive(Clone, Debug, Default)]
pub struct OptimalEngine {
    counts: Counts,
}

impl OptimalEngine {
    /// An engine that has done nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The work of all its calls so far, whether or not they ended in an answer.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The β-normal form of `term`, with every definition unfolded. Fuel pays for β steps.
    ///
    /// # Panics
    /// If `term` is not [closed](Graph::is_closed). It may hold free variables.
    pub fn normalize(
        &mut self,
        graph: &mut Graph,
        term: Term,
        budget: &mut Budget,
    ) -> Result<Term, Failure> {
        self.run(graph, &[term], budget, |paths| {
            let root = paths.machine.load(paths.graph, term);
            read_back(paths, root)
        })
    }

    /// Whether the two terms are convertible. A limit that runs out gives [`Verdict::Undecided`],
    /// never [`Failure::Stopped`].
    ///
    /// # Panics
    /// If a term is not [closed](Graph::is_closed). They may hold free variables.
    pub fn convert(
        &mut self,
        graph: &mut Graph,
        left: Term,
        right: Term,
        eta: Eta,
        budget: &mut Budget,
    ) -> Result<Verdict, Failure> {
        let compare = |paths: &mut Paths| convert::are_convertible(paths, left, right, eta);
        match self.run(graph, &[left, right], budget, compare) {
            Ok(true) => Ok(Verdict::Equal),
            Ok(false) => Ok(Verdict::Different),
            Err(Failure::Stopped(stopped)) => Ok(Verdict::Undecided(stopped)),
            Err(failure) => Err(failure),
        }
    }

    fn run<T>(
        &mut self,
        graph: &mut Graph,
        terms: &[Term],
        budget: &mut Budget,
        job: impl FnOnce(&mut Paths) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut library = Library::default();
        for &term in terms {
            library.admit(graph, term)?;
        }
        let mut machine = Machine::new(Net::new(), library);
        let outcome = job(&mut Paths::new(&mut machine, graph, budget));
        // Fuel is checked before each β step, and an answer in hand is worth more than the clock.
        let _ = machine.settle(graph, budget);
        self.counts.beta += machine.counts.beta;
        self.counts.bookkeeping += machine.counts.bookkeeping;
        self.counts.peak_nodes = self.counts.peak_nodes.max(machine.net.slots());
        outcome
    }
}
