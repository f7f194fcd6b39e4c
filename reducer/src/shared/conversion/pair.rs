//! The unit of work of a conversion.

use crate::shared::heap::Value;

/// Two values that must be equal.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) sides: [Value; 2],
    /// Above every level that either side mentions.
    pub(super) depth: u32,
    /// How often it has been probed for two calls of one function.
    pub(super) probes: u8,
    /// Whether the attempt that their present heads offer has failed.
    pub(super) was_tried: bool,
}

impl Pair {
    #[inline]
    pub(super) fn new(sides: [Value; 2], depth: u32) -> Self {
        Self {
            sides,
            depth,
            probes: 0,
            was_tried: false,
        }
    }
}

/// As `sides.map(change)`, which the compiler leaves as two calls.
#[inline(always)]
pub(super) fn both<T>([left, right]: [Value; 2], mut change: impl FnMut(Value) -> T) -> [T; 2] {
    [change(left), change(right)]
}
