//! Stands in for the native tier where it is not built: nothing ever gets native code.

use super::compile::{Code, Meter};
use super::heap::{BlockId, Header, Heap, Stack, Value};
use crate::calls::Detail;

#[expect(dead_code, reason = "only native code reads it")]
pub(super) struct State<'a> {
    pub(super) heap: &'a mut Heap,
    pub(super) stack: &'a mut Stack,
    pub(super) code: &'a Code,
    pub(super) meter: &'a mut Meter,
    pub(super) memoises_all: bool,
}

#[derive(Default)]
pub(super) struct Tier {}

impl Tier {
    pub(super) fn bytes(&self) -> usize {
        0
    }

    pub(super) fn functions(&self) -> u64 {
        0
    }

    pub(super) fn sample(
        &mut self,
        _: &Code,
        _: BlockId,
        _: [Option<Header>; 2],
        _: usize,
        _: Detail,
    ) -> bool {
        false
    }

    pub(super) fn is_active(&self) -> bool {
        false
    }

    pub(super) fn run(&mut self, _: State<'_>, value: Value) -> (Value, bool) {
        (value, false)
    }

    pub(super) fn drain_counters(
        &mut self,
        _: impl FnMut(BlockId, u64),
        _: impl FnMut(usize, u64),
    ) {
    }
}
