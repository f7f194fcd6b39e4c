//! Evaluation to weak head form, by a lazy push/enter machine.
//!
//! The interpreter takes the common steps. It leaves each other step to the slow path, which may
//! compile, collect, and stop for a limit.

mod attribution;
mod call;
mod copies;
mod evaluate;
mod forms;
mod interpreter;
mod job;
mod memo;
mod tiering;

pub use job::Counts;

pub(super) use attribution::Taker;
pub(super) use evaluate::{Progress, Quota};
pub(super) use job::Job;
pub(super) use tiering::{IS_NATIVE_CODE_FORBIDDEN, Tiering};

use super::compile::{Code, Meter, Names, REGISTERS, Role};
use super::heap::{BlockId, Heap, Shape, Stack, Value};
use super::native::Tier;
use attribution::Attribution;

/// What lasts when a machine forgets all that it knows of a graph.
#[derive(Default)]
pub(super) struct Settings {
    /// Whether to collect and validate at every chance, for tests.
    pub(super) is_eager: bool,
    pub(super) tiering: Tiering,
    pub(super) attribution: Attribution,
}

pub(super) struct Machine {
    pub(super) heap: Heap,
    pub(super) code: Code,
    pub(super) settings: Settings,
    stack: Stack,
    tier: Tier,
    samples: usize,
    /// How often the interpreter runs a block that has native code before it hands over.
    runs_before_native: u8,
    /// The block that it stopped at to do so.
    handover: Option<BlockId>,
    /// At least [`REGISTERS`] of them.
    registers: Vec<Value>,
    meter: Meter,
    /// Whether calls on bare variables are remembered the first time.
    memoises_all: bool,
    memo_hits: u32,
    /// Whether closed terms count as bare variables for now.
    memoises_closed: bool,
    /// The variables of the call in hand, to find its memo by.
    key: Vec<Value>,
    scratch: Vec<Value>,
    bound_path: Vec<(Value, u32, u32)>,
}

impl Default for Machine {
    fn default() -> Self {
        Self {
            heap: Heap::default(),
            code: Code::default(),
            settings: Settings::default(),
            stack: Stack::default(),
            tier: Tier::default(),
            samples: 0,
            runs_before_native: 0,
            handover: None,
            registers: vec![Value::NONE; REGISTERS],
            meter: Meter::default(),
            memoises_all: false,
            memo_hits: 0,
            memoises_closed: false,
            key: Vec::new(),
            scratch: Vec::new(),
            bound_path: Vec::new(),
        }
    }
}

impl Machine {
    /// Drops all code and values.
    pub(super) fn forget(&mut self) {
        self.start_again(self.code.names);
    }

    /// As [`Machine::forget`], and treats names in this way from now on.
    pub(super) fn start_again(&mut self, names: Names) {
        let old = std::mem::take(self);
        self.code = Code::new(names);
        (self.heap, self.settings) = (old.heap.emptied(), old.settings);
    }

    /// The code of `value`, if it is a function with binders to go under.
    #[inline]
    pub(super) fn function_of(&self, value: Value) -> Option<BlockId> {
        let header = self
            .heap
            .header_of(value)
            .filter(|it| it.is(Shape::Closure))?;
        (self.code.source(header.block()).role == Role::Function).then(|| header.block())
    }

    /// The fields or the captured variables of `value`.
    #[inline]
    pub(super) fn contents(&self, value: Value) -> &[Value] {
        self.heap.contents(value, &self.code.lengths)
    }

    /// See [`Heap::level_bound`].
    #[inline]
    pub(super) fn level_bound(&mut self, value: Value, depth: u32, most_cells: &mut usize) -> u32 {
        (self.heap).level_bound(
            value,
            depth,
            most_cells,
            &self.code.lengths,
            &mut self.bound_path,
        )
    }
}
