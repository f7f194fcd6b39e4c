//! Closed terms that are not values yet. Each is evaluated once however often it is written.

use crate::calls::Chain;
use crate::shared::heap::{Collector, Roots, Value};
use crate::{Definition, Term};

pub(crate) struct Constant {
    pub(crate) term: Term,
    /// The definition in whose body it was first met.
    pub(crate) owner: Option<Definition>,
    /// Its value after one use. Holding on to the value of `main` would keep every step of its
    /// computation alive, so this one is let go under memory pressure.
    weak_value: Value,
    was_used: bool,
    pub(super) anchor: u32,
    /// The constant that it is a copy of, and the chain of calls that its term is in.
    pub(crate) original: Option<(Value, Chain)>,
    /// The chain of the copy that gave it its value.
    pub(crate) evaluated_by: Chain,
}

#[derive(Default)]
pub(crate) struct Constants {
    pub(crate) entries: Vec<Constant>,
    /// The values of those that were needed twice, so nothing is computed a third time; otherwise
    /// [`Value::NONE`].
    pub(crate) values: Vec<Value>,
    /// Empty cells that hold the notes of values which are not cells themselves.
    pub(super) anchors: Vec<Value>,
}

impl Constants {
    pub(super) fn add(
        &mut self,
        term: Term,
        owner: Option<Definition>,
        is_definition: bool,
    ) -> Value {
        self.entries.push(Constant {
            term,
            owner,
            weak_value: Value::NONE,
            was_used: false,
            anchor: 0,
            original: None,
            evaluated_by: Chain::ROOT,
        });
        self.values.push(Value::NONE);
        Value::constant(self.entries.len() - 1, is_definition)
    }

    pub(super) fn add_copy(&mut self, original: Value, chain: Chain) -> Value {
        let Constant { term, owner, .. } = *self.get(original);
        let copy = self.add(term, owner, original.is_definition());
        self.entries[copy.index()].original = Some((original, chain));
        copy
    }

    #[inline]
    pub(crate) fn get(&self, constant: Value) -> &Constant {
        &self.entries[constant.index()]
    }

    /// The value that `constant` has now, if any.
    pub(crate) fn value(&self, constant: Value) -> Option<Value> {
        let candidates = [self.values[constant.index()], self.get(constant).weak_value];
        candidates.into_iter().find(|&value| value != Value::NONE)
    }

    /// Counts a use of `constant`, which has this value.
    pub(crate) fn record_use(&mut self, constant: Value, value: Value) {
        let entry = &mut self.entries[constant.index()];
        if std::mem::replace(&mut entry.was_used, true) {
            (entry.weak_value, self.values[constant.index()]) = (Value::NONE, value);
        } else {
            entry.weak_value = value;
        }
    }
}

impl Roots for Constants {
    fn keep(&mut self, collector: &mut Collector<'_>) {
        collector.keep_all(&mut self.values);
        collector.keep_all(&mut self.anchors);
        if !collector.is_under_pressure {
            for entry in self.entries.iter_mut().filter(|at| at.weak_value.is_cell()) {
                collector.keep(&mut entry.weak_value);
            }
        }
    }

    fn sweep(&mut self, collector: &Collector<'_>) {
        if collector.is_under_pressure {
            for entry in &mut self.entries {
                if !collector.update(&mut entry.weak_value) {
                    entry.weak_value = Value::NONE;
                }
            }
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.values) + size_of_val(&*self.anchors)
    }
}
