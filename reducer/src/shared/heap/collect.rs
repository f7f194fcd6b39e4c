//! Reclaims dead cells by copying the live ones to a second space (Cheney's algorithm), and back.
//!
//! There are no generations. Lazy evaluation updates old thunks to point at young ones, which would
//! drag every dead stream into the old space.

use std::cell::Cell;

use super::{FIELDS, FIRST_CELL, Header, Heap, Lengths, SLACK, SPARE, Value};
use crate::shared::knobs::{
    GENEROUS_SPACE, MEMORY_PRESSURE, ROOMY_GROWTH, ROOMY_SPACE, SMALLEST_SPACE,
};

/// A cell up to this long is copied as if it were this long, which is much faster.
const SHORT_CELL: usize = 8;

/// Values that are held outside the heap.
pub(crate) trait Roots {
    /// Passes every value that must survive to [`Collector::keep`].
    fn keep(&mut self, collector: &mut Collector<'_>);
    /// Afterwards, drops or updates every other value with [`Collector::update`].
    fn sweep(&mut self, collector: &Collector<'_>);
    /// The memory that the holder takes, in bytes.
    fn bytes(&self) -> usize;
}

pub(crate) struct NoRoots;

impl Roots for NoRoots {
    fn keep(&mut self, _: &mut Collector<'_>) {}

    fn sweep(&mut self, _: &Collector<'_>) {}

    fn bytes(&self) -> usize {
        0
    }
}

pub(crate) struct Collector<'a> {
    from: &'a mut [Value],
    to: &'a mut [Value],
    top: usize,
    lengths: &'a Lengths,
    roots: Cell<usize>,
    pub(crate) is_under_pressure: bool,
}

impl Collector<'_> {
    #[inline]
    pub(crate) fn keep(&mut self, root: &mut Value) {
        self.keep_all(std::slice::from_mut(root));
    }

    pub(crate) fn keep_all(&mut self, roots: &mut [Value]) {
        self.count_roots(roots.len());
        let mut top = self.top;
        for root in roots.iter_mut().filter(|it| it.is_cell()) {
            *root = copy(*root, self.from, self.to, &mut top, self.lengths);
        }
        self.top = top;
    }

    /// Notes values that the next collection will have to look at too.
    #[inline]
    pub(crate) fn count_roots(&self, count: usize) {
        self.roots.set(self.roots.get() + count);
    }

    /// Points `value` to its new place, if something else kept it. Returns whether that was so.
    #[inline]
    pub(crate) fn update(&self, value: &mut Value) -> bool {
        self.survivor(*value).map(|moved| *value = moved).is_some()
    }

    #[inline]
    fn survivor(&self, mut value: Value) -> Option<Value> {
        while value.is_cell() {
            match Header(self.from[value.offset()].0) {
                Header::INDIRECTION => value = self.from[value.offset() + SPARE],
                Header::MOVED => return Some(self.from[value.offset() + SPARE]),
                _ => return None,
            }
        }
        Some(value)
    }

    fn copy_what_is_reachable(&mut self) {
        let (from, to, mut top) = (&mut *self.from, &mut *self.to, self.top);
        let mut cell = FIRST_CELL;
        while cell < top {
            let end = cell + FIELDS + self.lengths.fields(Header(to[cell].0));
            for word in cell + SPARE..end {
                if to[word].is_cell() {
                    to[word] = copy(to[word], from, to, &mut top, self.lengths);
                }
            }
            cell = end;
        }
        self.top = top;
    }
}

#[inline(always)]
fn copy(
    mut value: Value,
    from: &mut [Value],
    to: &mut [Value],
    top: &mut usize,
    lengths: &Lengths,
) -> Value {
    while value.is_cell() {
        let start = value.offset();
        let cell = &from[start..start + SHORT_CELL];
        match Header(cell[0].0) {
            Header::INDIRECTION => value = cell[SPARE],
            Header::MOVED => return cell[SPARE],
            header => {
                let (moved, length) = (Value::cell(*top), FIELDS + lengths.fields(header));
                to[*top..*top + SHORT_CELL].copy_from_slice(cell);
                if header == Header::SPACIOUS_HOLE {
                    to[*top] = Header::HOLE.word();
                } else if length > SHORT_CELL {
                    to[*top..][..length].copy_from_slice(&from[start..][..length]);
                }
                *top += length;
                (from[start], from[start + SPARE]) = (Header::MOVED.word(), moved);
                return moved;
            }
        }
    }
    value
}

impl Heap {
    /// Keeps what `roots` reach. Gives the size that the heap should now have, for
    /// [`Heap::grow_to`]. An eager collection leaves as little room as it can, for tests.
    pub(crate) fn collect(
        &mut self,
        roots: &mut [&mut dyn Roots],
        lengths: &Lengths,
        is_eager: bool,
    ) -> usize {
        let mut to = std::mem::take(&mut self.idle_space);
        if to.len() < self.top + SLACK {
            // Zeroed integers come straight from the system, so only the pages in use cost anything.
            drop(to);
            let zeroed = vec![0; self.top.max(self.size) + 2 * SLACK];
            to = zeroed.into_iter().map(Value).collect();
        }
        if self.words.len() < self.top + SHORT_CELL {
            self.reserve(0);
        }
        let mut collector = Collector {
            from: &mut self.words,
            to: &mut to,
            top: FIRST_CELL,
            lengths,
            roots: Cell::new(0),
            is_under_pressure: is_eager || self.live_words > MEMORY_PRESSURE,
        };
        roots
            .iter_mut()
            .for_each(|holder| holder.keep(&mut collector));
        collector.copy_what_is_reachable();
        roots.iter_mut().for_each(|holder| holder.sweep(&collector));
        let (live, scanned) = (collector.top, collector.roots.get());

        (self.top, self.limit, self.size, self.live_words) = (live, live, live, live);
        // Going back keeps the second space as small as the live cells, and the first in cache.
        self.words[..live].copy_from_slice(&to[..live]);
        self.idle_space = to;
        if is_eager {
            return live + live / 16 + 16;
        }
        // Each collection is paid for by as many fresh words as it had to look at.
        let paid_for = live + scanned;
        let generosity = if paid_for < GENEROUS_SPACE { 3 } else { 1 };
        let roomy = (ROOMY_GROWTH * paid_for).clamp(SMALLEST_SPACE, ROOMY_SPACE);
        (live + generosity * paid_for).max(roomy)
    }

    pub(crate) fn grow_to(&mut self, size: usize) {
        if size + SLACK > self.words.len() {
            self.words
                .reserve_exact(size + 4 * SLACK - self.words.len());
        } else if self.words.len() > 4 * size.max(ROOMY_SPACE) {
            self.words.truncate(size + SLACK);
            self.words.shrink_to_fit();
            self.idle_space = Vec::new();
        }
        self.size = size;
    }

    /// Raises the limit past `count` more words, unless a collection is due. Returns whether it did.
    pub(crate) fn advance_limit(&mut self, count: usize) -> bool {
        let wanted = (self.top + count + SMALLEST_SPACE).min(self.size);
        if wanted + SLACK > self.words.len() {
            self.words.resize(wanted + SLACK, Value::NONE);
        }
        self.limit = self.size.min(self.words.len() - SLACK);
        self.top + count <= self.limit
    }
}

impl Roots for Value {
    fn keep(&mut self, collector: &mut Collector<'_>) {
        collector.keep(self);
    }

    fn sweep(&mut self, _: &Collector<'_>) {}

    fn bytes(&self) -> usize {
        0
    }
}

impl Roots for super::Stack {
    fn keep(&mut self, collector: &mut Collector<'_>) {
        collector.keep_all(self.contents_mut());
    }

    fn sweep(&mut self, _: &Collector<'_>) {}

    fn bytes(&self) -> usize {
        size_of_val(&*self.words)
    }
}

#[cfg(test)]
mod tests {
    use super::super::Shape;
    use super::*;

    #[test]
    fn garbage_and_indirections_go_and_sharing_stays() {
        let (mut heap, variable) = (Heap::default(), Value::level(0));
        heap.allocate(Shape::Neutral, &[variable, variable]);
        let shared = heap.allocate(Shape::Application, &[variable; 20]);
        let thunk = heap.allocate(Shape::Application, &[shared]);
        heap.redirect(thunk, shared);
        let mut root = heap.allocate(Shape::Application, &[thunk, shared]);
        heap.collect(&mut [&mut root], &Lengths::default(), false);
        assert_eq!(heap.top, FIRST_CELL + 2 * FIELDS + 22);
        assert_eq!(heap.field(root, 0), heap.field(root, 1));
        assert_eq!(heap.fields(heap.field(root, 0)), [variable; 20]);
    }
}
