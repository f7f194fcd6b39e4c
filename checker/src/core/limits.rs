//! The limits on a check: fuel, memory, time and nesting.

use std::{io, thread};

use lamgraph_reducer::{Budget, Stopped, print::with_commas};

use super::{Checked, Diagnostic, Session, Span};

/// How deeply syntax, imports and the types that a rule walks over may nest.
pub(crate) const MAX_NESTING: usize = 25_000;

/// The checker's stack. Only the pages that a check touches are ever backed by memory.
const STACK_BYTES: usize = MAX_NESTING
    * if cfg!(debug_assertions) {
        32 << 10
    } else {
        12 << 10
    };

/// The clock is read once in this many ticks.
const TICKS_BETWEEN_CHECKS: u32 = 64;

/// A checker whose rules call one another.
pub(crate) trait Recursive {
    type Error: From<Diagnostic>;

    fn session(&mut self) -> &mut Session;

    /// Runs one level of a recursion, within the limits on depth and time.
    fn nested<T>(
        &mut self,
        span: Span,
        step: impl FnOnce(&mut Self) -> Result<T, Self::Error>,
    ) -> Result<T, Self::Error> {
        self.session().enter(span)?;
        let result = step(self);
        self.session().leave();
        let value = result?;
        // Binders are abstracted on the way out, which can be the slower half.
        self.session().tick(span)?;
        Ok(value)
    }
}

impl Session {
    /// This much fuel, with the time that the check has left.
    pub(super) fn budget_of(&self, fuel: u64) -> Budget {
        let limits = self.options.limits;
        let left = limits.timeout.saturating_sub(self.started.elapsed());
        let budget = Budget::new(limits.with_fuel(fuel).with_timeout(left));
        match &self.options.monitor {
            Some(monitor) => budget.watched_by(monitor),
            None => budget,
        }
    }

    pub(super) fn refuel(&mut self) {
        self.budget = self.budget_of(self.options.limits.fuel);
    }

    /// Allows only `fuel` more steps until [`Session::end_trial`], which takes what this gives.
    pub(crate) fn begin_trial(&mut self, fuel: u64) -> Budget {
        let small = self.budget_of(fuel.min(self.budget.remaining()));
        std::mem::replace(&mut self.budget, small)
    }

    /// Charges the trial to the definition.
    pub(crate) fn end_trial(&mut self, span: Span, outer: Budget) -> Checked<()> {
        let trial = std::mem::replace(&mut self.budget, outer);
        self.spend(span, trial.spent())
    }

    /// Fails if the time or the memory has run out, or the check was cancelled.
    pub(crate) fn check_limits(&mut self, span: Span) -> Checked<()> {
        self.spend(span, 0)
    }

    /// [`Session::check_limits`], now and then: cheap enough for every turn of a loop.
    pub(crate) fn tick(&mut self, span: Span) -> Checked<()> {
        self.ticks = self.ticks.wrapping_add(1);
        if self.ticks.is_multiple_of(TICKS_BETWEEN_CHECKS) {
            self.check_limits(span)?;
        }
        Ok(())
    }

    /// Claims `bytes` until the check is over, unless that would pass the memory limit.
    pub(crate) fn hold(&mut self, span: Span, bytes: usize) -> Checked<()> {
        self.held += bytes;
        self.check_limits(span).inspect_err(|_| self.held -= bytes)
    }

    fn spend(&mut self, span: Span, steps: u64) -> Checked<()> {
        let bytes = self.graph.bytes() + self.held;
        let spent = self.budget.spend(steps, bytes);
        spent.map_err(|stopped| self.stopped(span, "the check", stopped))
    }

    pub(super) fn stopped(&self, span: Span, subject: &str, stopped: Stopped) -> Diagnostic {
        // A budget knows only the time that was left when it was made.
        let stopped = match stopped {
            Stopped::Time(_) => Stopped::Time(self.options.limits.timeout),
            other => other,
        };
        Diagnostic::limit(span, format!("{subject} {stopped}"))
    }

    /// Goes one level down in a recursion, and ticks. On success, [`Session::leave`] must follow.
    pub(super) fn enter(&mut self, span: Span) -> Checked<()> {
        if self.depth == MAX_NESTING {
            return Err(Self::too_deep(span));
        }
        self.check_stack(span)?;
        self.depth += 1;
        self.levels_entered += 1;
        Ok(())
    }

    /// Fails if the stack is nearly full, and ticks. A kernel's terms have more levels than their
    /// source, so its recursion is bounded by this alone.
    pub(crate) fn check_stack(&mut self, span: Span) -> Checked<()> {
        // Frame sizes are the compiler's choice. The last quarter is for a parser to run in.
        if stack_position().abs_diff(self.stack_base) > STACK_BYTES / 4 * 3 {
            return Err(Diagnostic::limit(span, "this is nested too deeply"));
        }
        self.tick(span)
    }

    /// Runs `check` in a thread whose stack has room for [`MAX_NESTING`] levels.
    pub(crate) fn on_deep_stack(&mut self, check: impl FnOnce(&mut Self) + Send) -> io::Result<()> {
        Self::with_deep_stack(|base| {
            self.stack_base = base;
            check(self);
        })
    }

    /// As [`Session::on_deep_stack`], giving `check` the `stack_base` for its sessions.
    pub(crate) fn with_deep_stack(check: impl FnOnce(usize) + Send) -> io::Result<()> {
        thread::scope(|scope| {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            let running = builder.spawn_scoped(scope, || check(stack_position()))?;
            running
                .join()
                .or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// How often [`Recursive::nested`] has run: a measure of work that is the same on every run.
    pub(crate) fn levels_entered(&self) -> u64 {
        self.levels_entered
    }

    /// The error for nesting beyond [`MAX_NESTING`].
    pub(crate) fn too_deep(span: Span) -> Diagnostic {
        let limit = with_commas(MAX_NESTING as u64);
        Diagnostic::limit(span, format!("this is nested more than {limit} deep"))
    }
}

fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(&local).addr()
}
