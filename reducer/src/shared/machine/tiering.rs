//! When blocks get native code, and how control passes between it and the interpreter.
//!
//! The interpreter counts down each block's runs, and at zero hands over to its native code. If it
//! has none, the slow path runs it and takes a sample. After any step of the slow path, native code
//! has the first turn.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Machine;
use super::interpreter::Exit;
use crate::calls::Detail;
use crate::shared::heap::{BlockId, Header, Value};
use crate::shared::knobs::{
    RUNS_BETWEEN_SAMPLES, SAMPLES_TO_COMPILE, SAMPLES_TO_START, STEPS_WORTH_A_STAY,
};
use crate::shared::native::{State, Tier};

pub(crate) static IS_NATIVE_CODE_FORBIDDEN: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, Default)]
pub(crate) enum Tiering {
    #[default]
    WhenHot,
    Never,
    /// After this many runs, each of them sampled. For tests.
    After(usize),
}

impl Machine {
    /// Runs until a step needs the slow path.
    #[inline(always)]
    pub(super) fn run(&mut self, current: Value) -> (Exit, Value) {
        match self.tier.is_active() && !self.memoises_closed {
            true => self.run_both(current),
            false => self.run_interpreter(current),
        }
    }

    #[inline(always)]
    fn run_interpreter(&mut self, current: Value) -> (Exit, Value) {
        match self.settings.attribution.is_on() {
            true => self.interpret::<true>(current),
            false => self.interpret::<false>(current),
        }
    }

    /// Native code and the interpreter take turns.
    fn run_both(&mut self, mut current: Value) -> (Exit, Value) {
        self.handover = None;
        loop {
            let (before, start) = (self.meter, (current, self.stack.top));
            let state = State {
                heap: &mut self.heap,
                stack: &mut self.stack,
                code: &self.code,
                meter: &mut self.meter,
                memoises_all: self.memoises_all,
            };
            let (exit, is_done);
            (current, is_done) = self.tier.run(state, current);
            if is_done {
                return (Exit::Done, current);
            }
            self.runs_before_native = match self.meter.spent_since(before).steps() {
                ..STEPS_WORTH_A_STAY => self.runs_before_native.saturating_add(1),
                _ => self.runs_before_native / 2,
            };
            if let Some(block) = self.handover.take() {
                let was_refused = start == (current, self.stack.top);
                let runs = self.runs_between_samples().min(self.runs_before_native);
                self.code.blocks[block.index()].runs_left = runs.max(was_refused.into());
            }
            (exit, current) = self.run_interpreter(current);
            if self.handover.is_none() {
                return (exit, current);
            }
        }
    }

    pub(super) fn runs_between_samples(&self) -> u8 {
        match self.settings.tiering {
            Tiering::After(_) => 0,
            _ => RUNS_BETWEEN_SAMPLES,
        }
    }

    /// Notes a run of `block` that gave `head`, and starts its countdown again.
    pub(super) fn sample(&mut self, block: BlockId, mut head: Value) {
        let runs = self.runs_between_samples();
        if self.code.block(block).has_native_code {
            // Native code has no turn while calls on closed terms are remembered.
            self.code.blocks[block.index()].runs_left = match self.memoises_closed {
                true => runs,
                false => runs.min(self.runs_before_native),
            };
            return;
        }
        self.samples += 1;
        let hot = match self.settings.tiering {
            Tiering::WhenHot if IS_NATIVE_CODE_FORBIDDEN.load(Relaxed) => None,
            Tiering::WhenHot if self.samples < SAMPLES_TO_START => Some(usize::MAX),
            Tiering::WhenHot => Some(SAMPLES_TO_COMPILE),
            Tiering::After(runs) => Some(runs),
            Tiering::Never => None,
        };
        if head.is_constant() {
            head = self.code.constants.value(head).unwrap_or(head);
        }
        let (head, detail) = (self.heap.follow(head), self.settings.attribution.detail);
        let header = self.heap.header_of(head);
        let callee = header.filter(|&it| it == Header::UNARY).and_then(|_| {
            self.heap
                .header_of(self.heap.follow(self.heap.field(head, 0)))
        });
        let is_native = hot.is_some_and(|hot| {
            self.tier
                .sample(&self.code, block, [header, callee], hot, detail)
        });
        let block = &mut self.code.blocks[block.index()];
        (block.has_native_code, block.runs_left) = (is_native, if is_native { 0 } else { runs });
    }

    /// Drops the code that would not do for another [`Detail`]. Copies cannot stand beside originals
    /// that have run, and native code is compiled either to count or not to.
    pub(crate) fn prepare_for(&mut self, old: Detail, new: Detail) {
        if old == Detail::Calls || new == Detail::Calls {
            return self.forget();
        }
        self.tier = Tier::default();
        (self.code.blocks.iter_mut()).for_each(|block| block.has_native_code = false);
    }

    pub(crate) fn native_functions(&self) -> u64 {
        self.tier.functions()
    }
}
