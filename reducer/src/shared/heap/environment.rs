//! Linked environments, for the rare function that uses too many variables to copy
//! them. Each link also skips ahead (Myers's random-access stack), so a look-up is logarithmic.

use super::{Heap, Shape, Value};

// The fields of a link.
const VALUE: usize = 0;
const NEXT: usize = 1;
const SKIP: usize = 2;
const LENGTH: usize = 3;

impl Heap {
    /// `environment` with `value` as index 0. The empty one is [`Value::NONE`].
    pub(crate) fn extend(&mut self, environment: Value, value: Value) -> Value {
        let once = self.skip(environment);
        let twice = self.skip(once);
        let lengths = [environment, once, twice].map(|link| self.length(link));
        let strides_match = lengths[0] - lengths[1] == lengths[1] - lengths[2];
        let skip = if strides_match { twice } else { environment };
        let length = Value::number(lengths[0] + 1);
        self.allocate(Shape::Record, &[value, environment, skip, length])
    }

    pub(crate) fn look_up(&self, mut environment: Value, index: u32) -> Value {
        let wanted = self.length(environment) - index;
        while self.length(environment) > wanted {
            let skip = self.skip(environment);
            let overshoots = self.length(skip) < wanted;
            environment = self.field(environment, if overshoots { NEXT } else { SKIP });
        }
        self.field(environment, VALUE)
    }

    fn skip(&self, link: Value) -> Value {
        match link {
            Value::NONE => Value::NONE,
            _ => self.field(link, SKIP),
        }
    }

    fn length(&self, link: Value) -> u32 {
        match link {
            Value::NONE => 0,
            _ => self.field(link, LENGTH).as_number(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_index_is_found() {
        let (mut heap, mut environment) = (Heap::default(), Value::NONE);
        for level in 0..100 {
            environment = heap.extend(environment, Value::level(level));
            for index in 0..=level {
                assert_eq!(
                    heap.look_up(environment, index),
                    Value::level(level - index)
                );
            }
        }
    }
}
