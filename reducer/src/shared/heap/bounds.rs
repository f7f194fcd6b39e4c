//! Which levels a value can mention. Only a function that is about to be opened needs to know, so
//! bounds are worked out on demand, and kept in the cells.

use super::{Heap, Lengths, Value};

impl Heap {
    /// A number above every level that `value` can reach. `depth` is known to be one, and is the
    /// answer if more than `most_cells` would have to be visited. Those that are visited are
    /// taken off. `path` is only working space.
    pub(crate) fn level_bound(
        &mut self,
        value: Value,
        depth: u32,
        most_cells: &mut usize,
        lengths: &Lengths,
        path: &mut Vec<(Value, u32, u32)>,
    ) -> u32 {
        if let Some(bound) = self.known_bound(value).or((depth == 0).then_some(0)) {
            return bound.min(depth);
        }
        // A cell, its next field, and the bound of those before.
        let (mut cell, mut position, mut bound) = (self.follow(value), 0, 0);
        // Until the real one is known `depth` is safe, should a cycle lead back here.
        self.set_bound(cell, Some(depth));
        loop {
            let Some(&field) = self.contents(cell, lengths).get(position as usize) else {
                self.set_bound(cell, Some(bound));
                let Some(parent) = path.pop() else {
                    return bound.min(depth);
                };
                (cell, position, bound) = (parent.0, parent.1, parent.2.max(bound));
                continue;
            };
            position += 1;
            if let Some(known) = self.known_bound(field) {
                bound = bound.max(known);
                continue;
            }
            path.push((cell, position, bound));
            if *most_cells == 0 {
                path.drain(..)
                    .for_each(|(cell, ..)| self.set_bound(cell, None));
                return depth;
            }
            *most_cells -= 1;
            (cell, position, bound) = (self.follow(field), 0, 0);
            self.set_bound(cell, Some(depth));
        }
    }

    #[inline]
    fn known_bound(&self, value: Value) -> Option<u32> {
        if value == Value::NONE {
            return Some(0);
        }
        match self.follow(value) {
            cell if cell.is_pointer() => self.bound(cell),
            other => Some(other.as_level().map_or(0, |level| level + 1)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::Shape;
    use super::*;

    #[test]
    fn a_walk_that_gives_up_leaves_no_wrong_bound() {
        let (mut heap, lengths, path) = (Heap::default(), Lengths::default(), &mut Vec::new());
        let link = |rest, _| heap.allocate(Shape::Neutral, &[Value::level(1), rest]);
        let chain = (0..10).fold(Value::level(4), link);
        assert_eq!(heap.level_bound(chain, 90, &mut 3, &lengths, path), 90);
        assert_eq!(heap.level_bound(chain, 90, &mut 20, &lengths, path), 5);
        assert_eq!(heap.level_bound(chain, 90, &mut 0, &lengths, path), 5);
    }
}
