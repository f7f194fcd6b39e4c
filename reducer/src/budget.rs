//! Limits on a job, and the means to watch or cancel it from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::print::{with_commas, with_units};

/// How much one job may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Reduction steps; a billion by default.
    pub fuel: u64,
    /// Bytes held by the graph and the engine together; 2 GiB by default.
    pub memory: usize,
    /// Wall-clock time; a minute by default.
    pub timeout: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            fuel: 1_000_000_000,
            memory: 2 << 30,
            timeout: Duration::from_secs(60),
        }
    }
}

impl Limits {
    /// These limits, with another amount of fuel.
    #[must_use]
    pub fn with_fuel(self, fuel: u64) -> Self {
        Self { fuel, ..self }
    }

    /// These limits, with another number of bytes.
    #[must_use]
    pub fn with_memory(self, memory: usize) -> Self {
        Self { memory, ..self }
    }

    /// These limits, with another time.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }
}

/// Why a job ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// It used all of this much fuel.
    #[error("ran out of fuel after {} steps", with_commas(*.0))]
    Fuel(u64),
    /// It needed more than this many bytes.
    #[error("needs more than {} of memory", with_units(*.0))]
    Memory(usize),
    /// It ran for longer than this.
    #[error("ran out of time after {} s", .0.as_secs_f64())]
    Time(Duration),
    /// [`Monitor::cancel`] was called.
    #[error("was interrupted")]
    Cancelled,
    /// The result has more than [`MAX_INDEX`](crate::MAX_INDEX) binders nested in each other.
    #[error("nests more than {} binders", with_commas(crate::MAX_INDEX.into()))]
    Depth,
    /// A recursive definition needs its own value, or holds itself, so no limit would be enough.
    #[error("has no normal form: a recursive definition unfolds for ever")]
    Diverges,
}

/// A handle on running jobs, to share between threads.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    is_cancelled: AtomicBool,
    steps: AtomicU64,
    bytes: AtomicUsize,
}

impl Monitor {
    /// A monitor that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every job that reports here, soon, until [`Monitor::reset`].
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }

    /// Whether [`Monitor::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Relaxed)
    }

    /// Withdraws a cancellation and zeroes the figures.
    pub fn reset(&self) {
        self.0.is_cancelled.store(false, Relaxed);
        self.0.steps.store(0, Relaxed);
        self.0.bytes.store(0, Relaxed);
    }

    /// The steps that the current job last reported.
    pub fn steps(&self) -> u64 {
        self.0.steps.load(Relaxed)
    }

    /// The most memory that the current job has reported, in bytes.
    pub fn bytes(&self) -> usize {
        self.0.bytes.load(Relaxed)
    }
}

/// What is left of some [`Limits`]. Its clock starts when it is made.
#[derive(Clone, Debug)]
pub struct Budget {
    limits: Limits,
    started: Instant,
    spent: u64,
    most_bytes: usize,
    monitor: Option<Monitor>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::default())
    }
}

impl Budget {
    /// The whole of `limits`.
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            started: Instant::now(),
            spent: 0,
            most_bytes: 0,
            monitor: None,
        }
    }

    /// This budget, reporting to `monitor` and obeying its cancellation.
    #[must_use]
    pub fn watched_by(mut self, monitor: &Monitor) -> Self {
        self.monitor = Some(monitor.clone());
        self
    }

    /// The limits that it started with.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// The fuel used so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The fuel not yet used.
    pub fn remaining(&self) -> u64 {
        self.limits.fuel - self.spent
    }

    /// Runs `part` with at most this many more `steps`, and this much `memory`.
    pub(crate) fn within<T>(
        &mut self,
        steps: u64,
        memory: usize,
        part: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let whole = self.limits;
        self.limits.fuel = self.spent + steps.min(self.remaining());
        self.limits.memory = whole.memory.min(memory);
        let outcome = part(self);
        self.limits = whole;
        outcome
    }

    /// Pays for `steps` by a job that now holds `bytes`, and checks every limit. This reads the
    /// clock, so a tight loop should pay in batches.
    pub fn spend(&mut self, steps: u64, bytes: usize) -> Result<(), Stopped> {
        let is_affordable = steps <= self.remaining();
        self.spent += steps.min(self.remaining());
        if let Some(monitor) = &self.monitor {
            monitor.0.steps.store(self.spent, Relaxed);
            // Parts of a job report in turns, each only what it holds.
            self.most_bytes = self.most_bytes.max(bytes);
            monitor.0.bytes.store(self.most_bytes, Relaxed);
            if monitor.is_cancelled() {
                return Err(Stopped::Cancelled);
            }
        }
        if !is_affordable {
            Err(Stopped::Fuel(self.limits.fuel))
        } else if bytes > self.limits.memory {
            Err(Stopped::Memory(self.limits.memory))
        } else if self.started.elapsed() > self.limits.timeout {
            Err(Stopped::Time(self.limits.timeout))
        } else {
            Ok(())
        }
    }
}
