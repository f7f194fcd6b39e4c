//! Which levels a value can mention. Only a function that is about to be opened needs to know, so
//! bounds are worked out on demand, and kept in the cells.

use super::machine::Machine;
use super::value::{Shape, Value};

impl Machine {
    /// A number above every level that `value` can reach. `depth` is known to be one.
    pub(super) fn level_bound(&mut self, value: Value, depth: u32) -> u32 {
        if let Some(bound) = self.known_bound(value) {
            return bound.min(depth);
        }
        // Each cell is followed by a mark that says whether its fields have been visited.
        let (entering, leaving) = (Value::level(0), Value::level(1));
        let mut pending = std::mem::take(&mut self.scratch);
        pending.clear();
        pending.extend([self.heap.follow(value), entering]);
        while let (Some(mark), Some(cell)) = (pending.pop(), pending.pop()) {
            if mark == leaving {
                let bounds = self
                    .contents(cell)
                    .iter()
                    .map(|&field| self.known_bound(field));
                let bound = bounds.flatten().max().unwrap_or(0);
                self.heap.set_bound(cell, bound);
            } else if self.known_bound(cell).is_none() {
                // Safe until the real one is known, should a cycle lead back here.
                self.heap.set_bound(cell, depth);
                pending.extend([cell, leaving]);
                for &field in self.contents(cell) {
                    if self.known_bound(field).is_none() {
                        pending.extend([self.heap.follow(field), entering]);
                    }
                }
            }
        }
        self.scratch = pending;
        self.known_bound(value).unwrap_or(depth).min(depth)
    }

    #[inline]
    fn known_bound(&self, value: Value) -> Option<u32> {
        if value == Value::NONE {
            return Some(0);
        }
        match self.heap.follow(value) {
            cell if cell.is_pointer() => self.heap.bound(cell),
            level if level.is_level() => Some(level.number() + 1),
            _ => Some(0),
        }
    }

    /// The values that a cell holds.
    pub(super) fn contents(&self, cell: Value) -> &[Value] {
        let header = self.heap.header(cell);
        match header.shape() {
            Shape::Closure => {
                let captures = self.code.templates[header.payload()].captures;
                self.heap.first_fields(cell, captures.into())
            }
            Shape::Record => self.heap.link_contents(cell),
            _ => self.heap.fields(cell),
        }
    }
}
