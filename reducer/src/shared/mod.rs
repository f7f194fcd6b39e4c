//! The shared engine: a lazy machine whose results are interned in the term graph.

mod attempts;
mod attribution;
mod bounds;
mod call;
mod code;
mod collect;
mod comparison;
mod compile;
mod constants;
mod convert;
mod environment;
mod equalities;
mod heap;
mod machine;
mod operators;
mod padding;
mod read_back;
mod reader;
mod run;
mod shortcut;
mod stack;
mod table;
mod template;
mod value;

use std::fmt;

use crate::{Budget, Definition, Graph, Stopped, Term};
use machine::{Job, Machine};

/// Whether conversion takes `λx. f x` to equal `f`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eta {
    /// βη-conversion.
    On,
    /// β-conversion.
    Off,
}

/// The answer to whether two terms convert.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// They do.
    Equal,
    /// They do not.
    Different,
    /// The search stopped before it could tell.
    Undecided(Stopped),
}

/// The work that an [`Engine`] has done. The same jobs give the same counts on every run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// β steps. Going under a binder is not one.
    pub beta: u64,
    /// Steps of matches, recursors, `rec`, `abort` and the placeholders.
    pub matches: u64,
    /// Times that a definition's value was needed.
    pub unfoldings: u64,
    /// Times that a remembered application, normal form or equality saved redoing it.
    pub reused: u64,
}

/// Normalises and compares terms by need, sharing every argument and every normal form.
///
/// An engine remembers what it has learnt about the closed terms of a graph, so keep one for a whole
/// task. It stays usable after a job that was stopped.
#[derive(Default)]
pub struct Engine {
    machine: Machine,
    /// The revision of the graph that the machine's caches describe.
    revision: u64,
    counts: Counts,
}

impl Engine {
    /// An engine that knows nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A slow engine that reclaims memory and drops its caches as often as it can, for tests.
    #[doc(hidden)]
    pub fn reclaiming_eagerly() -> Self {
        let mut engine = Self::new();
        engine.machine.is_eager = true;
        engine
    }

    /// The β-normal form of `term`, with every definition unfolded that is not opaque.
    ///
    /// # Panics
    /// If `term` is not [closed](Graph::is_closed).
    pub fn normalize(
        &mut self,
        graph: &mut Graph,
        term: Term,
        budget: &mut Budget,
    ) -> Result<Term, Stopped> {
        assert!(
            graph.is_closed(term),
            "only a closed term can be normalised"
        );
        self.run(graph, budget, |job| job.normalize(term))
    }

    /// Whether the two terms convert. Neither needs a normal form.
    ///
    /// # Panics
    /// If either is not [closed](Graph::is_closed).
    pub fn convert(
        &mut self,
        graph: &mut Graph,
        left: Term,
        right: Term,
        eta: Eta,
        budget: &mut Budget,
    ) -> Verdict {
        assert!(
            graph.is_closed(left) && graph.is_closed(right),
            "only closed terms can be compared"
        );
        if left == right {
            return Verdict::Equal;
        }
        match self.run(graph, budget, |job| job.convert(left, right, eta)) {
            Ok(true) => Verdict::Equal,
            Ok(false) => Verdict::Different,
            Err(stopped) => Verdict::Undecided(stopped),
        }
    }

    /// The totals over every job so far.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Starts or stops counting β steps by definition.
    pub fn set_profiling(&mut self, is_on: bool) {
        self.machine.attribution.is_on = is_on;
    }

    /// The β steps since the last call, by the definition whose body holds the function that was
    /// called, oldest first. `None` is the job's own term. A function that is written in several
    /// definitions is one node, and counts for the first that needed it.
    pub fn take_beta_by_definition(&mut self) -> Vec<(Option<Definition>, u64)> {
        self.machine.attribution.take()
    }

    fn run<T>(
        &mut self,
        graph: &mut Graph,
        budget: &mut Budget,
        work: impl FnOnce(&mut Job<'_>) -> Result<T, Stopped>,
    ) -> Result<T, Stopped> {
        let revision = graph.revision().number();
        if std::mem::replace(&mut self.revision, revision) != revision {
            self.forget();
        }
        let mut job = Job::new(&mut self.machine, graph, budget);
        let outcome = work(&mut job);
        let counts = job.finish();
        self.counts.beta += counts.beta;
        self.counts.matches += counts.matches;
        self.counts.unfoldings += counts.unfoldings;
        self.counts.reused += counts.reused;
        if outcome.is_err() {
            // A runaway computation must not hold its memory against the next job.
            self.forget();
        }
        outcome
    }

    fn forget(&mut self) {
        let old = std::mem::take(&mut self.machine);
        self.machine.is_eager = old.is_eager;
        self.machine.attribution = old.attribution;
        if old.heap.words.len() <= 2 * heap::SMALLEST_SPACE {
            (self.machine.heap.words, self.machine.heap.limit) = (old.heap.words, old.heap.limit);
            self.machine.idle_space = old.idle_space;
        }
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Engine")
            .field("counts", &self.counts)
            .finish_non_exhaustive()
    }
}
