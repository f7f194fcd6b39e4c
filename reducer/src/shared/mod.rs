//! The shared engine: a lazy machine whose results are interned in the term graph.
//!
//! Each folder imports only those before it: [`heap`], [`compile`], [`native`], [`machine`], then
//! [`read_back`] and [`conversion`], which drive the machine, and [`literal`], which chooses between
//! those two. `docs/machine.md` describes them.

mod compile;
mod conversion;
mod heap;
mod knobs;
mod literal;
mod machine;
#[cfg_attr(
    not(all(feature = "native", target_arch = "x86_64")),
    path = "native/absent.rs"
)]
mod native;
mod read_back;

use std::fmt;
use std::sync::atomic::Ordering;

pub use conversion::Eta;
pub use machine::Counts;

use crate::calls::{Account, Detail};
use crate::{Budget, Definition, Graph, Stopped, Term, Unfold};
use compile::Names;
use machine::{IS_NATIVE_CODE_FORBIDDEN, Job, Machine, Tiering};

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

/// Normalises and compares terms by need, sharing every argument and every normal form.
///
/// An engine remembers what it has learnt about the closed terms of a graph, so keep one for a whole
/// task. It stays usable after a job that was stopped.
#[derive(Default)]
pub struct Engine {
    /// The machine of the latest job. It holds the settings.
    machine: Machine,
    /// Normal forms keep names and conversion ignores them, so each has a machine of its own.
    resting: Option<Box<Machine>>,
    /// The revision of the graph that their caches describe.
    revision: u64,
    counts: Counts,
    /// The nodes that were visited to learn the size of literals.
    literal_visits: usize,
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
        engine.machine.settings.is_eager = true;
        engine
    }

    /// An engine that compiles each block to machine code at its `runs`th run, or never, for tests.
    #[doc(hidden)]
    #[must_use]
    pub fn compiling_after(mut self, runs: Option<usize>) -> Self {
        self.machine.settings.tiering = runs.map_or(Tiering::Never, Tiering::After);
        self
    }

    /// How many functions it has in machine code, for tests.
    #[doc(hidden)]
    pub fn native_functions(&self) -> u64 {
        self.machine.native_functions()
    }

    /// Stops every engine in this process from generating machine code from now on. Answers stay
    /// the same, and long computations take longer. Without the `native` feature none ever does.
    pub fn forbid_native_code() {
        IS_NATIVE_CODE_FORBIDDEN.store(true, Ordering::Relaxed);
    }

    /// The β-normal form of `term`, with every definition unfolded that is not opaque. Each binder
    /// has the name that was written for it.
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
        self.choose_machine(Names::Kept);
        let mut must_share = false;
        let normal = self.run(graph, budget, |job| {
            let normal = job.normalize(term);
            must_share = normal.is_err() && job.is_too_long_for_split_parts();
            normal
        });
        if !must_share || budget.remaining() == 0 {
            return normal;
        }
        self.machine.start_again(Names::SharedInBodies);
        let normal = self.run(graph, budget, |job| job.normalize(term));
        self.machine.start_again(Names::Kept);
        normal
    }

    /// A term that converts with `term` and has no redex or definition at its head. Nothing beneath
    /// the head is evaluated for its own sake, so it may have no normal form.
    ///
    /// The engine keeps the value, so asking about `term` again does not repeat the work.
    ///
    /// # Panics
    /// If `term` is not [closed](Graph::is_closed).
    pub fn weak_head(
        &mut self,
        graph: &mut Graph,
        term: Term,
        budget: &mut Budget,
    ) -> Result<Term, Stopped> {
        assert!(graph.is_closed(term), "only a closed term can be evaluated");
        self.choose_machine(Names::Ignored);
        let quoted = self.run(graph, budget, |job| {
            let quoted = job.quote_weak_head(term)?;
            let sides = [term, quoted.unwrap_or(term)].map(|side| job.value_of(side));
            job.machine.remember_equal(sides, Eta::On);
            job.machine.remember_equal(sides, Eta::Off);
            Ok(quoted)
        })?;
        // This unfolds a function that was quoted by its name. It does all the work only for a
        // value that holds itself, which no term stands for.
        graph.weak_head(quoted.unwrap_or(term), Unfold::Always, budget)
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
        if let Some(verdict) = self.compare_with_literal(graph, [left, right], budget) {
            return verdict;
        }
        self.choose_machine(Names::Ignored);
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

    /// Starts or stops counting steps by definition: [`Detail::Code`] or [`Detail::Totals`].
    pub fn set_profiling(&mut self, is_on: bool) {
        self.set_detail(if is_on { Detail::Code } else { Detail::Totals });
    }

    /// Says how much to note about the steps from now on. A change to or from [`Detail::Calls`] makes
    /// the engine forget what it has learnt.
    pub fn set_detail(&mut self, detail: Detail) {
        let old = std::mem::replace(&mut self.machine.settings.attribution.detail, detail);
        if old != detail {
            let machines = [Some(&mut self.machine), self.resting.as_deref_mut()];
            (machines.into_iter().flatten()).for_each(|it| it.prepare_for(old, detail));
        }
    }

    /// Who took the steps since they were last taken, here or by
    /// [`Engine::take_beta_by_definition`]. They are the β steps and the matches of [`Counts`].
    pub fn take_account(&mut self) -> Account {
        let attribution = &mut self.machine.settings.attribution;
        (attribution.ledger).take_account(attribution.detail == Detail::Calls)
    }

    /// The β steps since the last call, by the definition whose body holds the function that was
    /// called, oldest first. `None` is the job's own term. A function that is written in several
    /// definitions is one node, and counts for the first that needed it.
    pub fn take_beta_by_definition(&mut self) -> Vec<(Option<Definition>, u64)> {
        (self.machine.settings.attribution.ledger).take_beta_by_owner()
    }

    fn choose_machine(&mut self, names: Names) {
        if (self.machine.code.names == Names::Ignored) == (names == Names::Ignored) {
            return;
        }
        let resting = self.resting.get_or_insert_with(|| {
            let mut machine = Box::<Machine>::default();
            machine.start_again(names);
            machine
        });
        std::mem::swap(&mut self.machine.settings, &mut resting.settings);
        std::mem::swap(&mut self.machine, resting);
    }

    fn run<T>(
        &mut self,
        graph: &mut Graph,
        budget: &mut Budget,
        work: impl FnOnce(&mut Job<'_>) -> Result<T, Stopped>,
    ) -> Result<T, Stopped> {
        let revision = graph.revision().number();
        if std::mem::replace(&mut self.revision, revision) != revision {
            self.machine.forget();
            self.resting = None;
        }
        let mut job = Job::new(&mut self.machine, graph, budget);
        let outcome = work(&mut job);
        job.finish(&mut self.counts);
        if outcome.is_err() {
            // A runaway computation must not hold its memory against the next job.
            self.machine.forget();
        }
        outcome
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Engine")
            .field("counts", &self.counts)
            .finish_non_exhaustive()
    }
}
