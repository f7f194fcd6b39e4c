//! Reclaims dead cells by copying the live ones to a second space (Cheney's algorithm).
//!
//! There are no generations. Lazy evaluation updates old thunks to point at young ones, which would
//! drag every dead stream into the old space.

use std::cell::Cell;

use super::heap::{FIRST_CELL, SMALLEST_SPACE};
use super::machine::Machine;
use super::run::SLACK;
use super::template::Template;
use super::value::{FIELDS, Header, SPARE, Shape, Value};

/// With more live words than this, results that were used only once are let go.
const PRESSURE: usize = 1 << 16;

/// Up to this many live words, the heap grows fourfold; past it, it doubles.
const GENEROUS: usize = 1 << 23;

/// A small live set gets sixteen times its size, up to this many words, which still stay in cache.
const ROOMY_SPACE: usize = 16 * SMALLEST_SPACE;

/// Values that a job holds while the machine runs.
pub(super) trait Roots {
    /// Passes every value that must survive to [`Collector::keep`].
    fn keep(&mut self, collector: &mut Collector<'_>);
    /// Afterwards, drops or updates every other value with [`Collector::update`].
    fn sweep(&mut self, collector: &Collector<'_>);
    /// The memory that the job holds, in bytes.
    fn bytes(&self) -> usize;
}

pub(super) struct Collector<'a> {
    from: &'a mut [Value],
    to: &'a mut [Value],
    top: usize,
    templates: &'a [Template],
    roots: Cell<usize>,
    pub(super) is_under_pressure: bool,
}

impl Collector<'_> {
    #[inline]
    pub(super) fn keep(&mut self, root: &mut Value) {
        self.count_roots(1);
        *root = self.copy(*root);
    }

    /// Notes values that the next collection will have to look at too.
    #[inline]
    pub(super) fn count_roots(&self, count: usize) {
        self.roots.set(self.roots.get() + count);
    }

    /// Points `value` to its new place, if something else kept it. Returns whether that was so.
    #[inline]
    pub(super) fn update(&self, value: &mut Value) -> bool {
        self.survivor(*value).map(|moved| *value = moved).is_some()
    }

    #[inline]
    fn survivor(&self, mut value: Value) -> Option<Value> {
        while value.is_cell() {
            match Header(self.from[value.offset()]).shape() {
                Shape::Indirection => value = self.from[value.offset() + SPARE],
                Shape::Moved => return Some(self.from[value.offset() + SPARE]),
                _ => return None,
            }
        }
        Some(value)
    }

    #[inline(always)]
    fn copy(&mut self, mut value: Value) -> Value {
        while value.is_cell() {
            let start = value.offset();
            let header = Header(self.from[start]);
            match header.shape() {
                Shape::Indirection => value = self.from[start + SPARE],
                Shape::Moved => return self.from[start + SPARE],
                _ => {
                    let (moved, length) = (Value::cell(self.top), self.length(header));
                    // A copy of a fixed size is much faster, and both spaces have the slack for it.
                    if length <= SLACK {
                        self.to[self.top..][..SLACK].copy_from_slice(&self.from[start..][..SLACK]);
                    } else {
                        self.to[self.top..][..length]
                            .copy_from_slice(&self.from[start..][..length]);
                    }
                    self.top += length;
                    (self.from[start], self.from[start + SPARE]) = (Header::MOVED.0, moved);
                    return moved;
                }
            }
        }
        value
    }

    #[inline]
    fn length(&self, header: Header) -> usize {
        match header.shape() {
            Shape::Closure => FIELDS + usize::from(self.templates[header.payload()].captures),
            _ => FIELDS + header.payload(),
        }
    }

    fn copy_what_is_reachable(&mut self) {
        let mut cell = FIRST_CELL;
        while cell < self.top {
            let end = cell + self.length(Header(self.to[cell]));
            for word in cell + SPARE..end {
                if self.to[word].is_cell() {
                    self.to[word] = self.copy(self.to[word]);
                }
            }
            cell = end;
        }
    }
}

impl Machine {
    /// Collects, keeping `current` and the job's roots. Returns the size that the heap should have.
    pub(super) fn collect(&mut self, current: &mut Value, roots: &mut dyn Roots) -> usize {
        let mut to = std::mem::take(&mut self.idle_space);
        if to.len() < self.heap.top + SLACK {
            // Zeroed integers come straight from the system, so only the pages in use cost anything.
            let zeroed = vec![0; self.heap.top.max(self.heap.limit) + SLACK];
            to = zeroed.into_iter().map(Value).collect();
        }
        let mut collector = Collector {
            from: &mut self.heap.words,
            to: &mut to,
            top: FIRST_CELL,
            templates: &self.code.templates,
            roots: Cell::new(0),
            is_under_pressure: self.is_eager || self.live_words > PRESSURE,
        };
        collector.keep(current);
        for value in self.stack.live_mut() {
            collector.keep(value);
        }
        roots.keep(&mut collector);
        self.code.constants.keep(&mut collector);
        collector.copy_what_is_reachable();
        roots.sweep(&collector);
        self.code.constants.sweep(&collector);
        let scanned = collector.roots.get() + self.code.constants.len();

        self.live_words = collector.top;
        (self.heap.top, self.heap.limit) = (self.live_words, self.live_words);
        let from = std::mem::replace(&mut self.heap.words, to);
        if from.capacity() <= 2 * ROOMY_SPACE {
            self.idle_space = from;
        }
        if self.is_eager {
            return self.live_words + self.live_words / 16 + 16;
        }
        // Each collection is paid for by as many fresh words as it had to look at.
        let paid_for = self.live_words + scanned;
        let generosity = if paid_for < GENEROUS { 3 } else { 1 };
        let roomy = (16 * paid_for).clamp(SMALLEST_SPACE, ROOMY_SPACE);
        (self.live_words + generosity * paid_for).max(roomy)
    }
}
