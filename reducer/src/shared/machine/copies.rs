//! What the machine does about [copies](crate::shared::compile) of its code. All that decides how
//! many steps it takes looks at their originals, so a call tree is of the work of a plain run.

use super::{Job, Machine};
use crate::Graph;
use crate::calls::{Chain, Detail};
use crate::shared::heap::{Shape, Value};

impl Machine {
    #[inline]
    pub(super) fn has_copies(&self) -> bool {
        self.settings.attribution.detail == Detail::Calls
    }

    /// What `value` is a copy of, or else itself.
    #[inline]
    pub(crate) fn original(&self, value: Value) -> Value {
        match self.has_copies() {
            true => self.find_original(value),
            false => value,
        }
    }

    #[inline(never)]
    fn find_original(&self, value: Value) -> Value {
        match value.is_cell() {
            true => self.heap.original(value),
            false => self.code.original_of(value).map_or(value, |it| it.0),
        }
    }

    /// Whether the two are one value, or copies of one.
    #[inline]
    pub(crate) fn are_same(&self, left: Value, right: Value) -> bool {
        left == right || self.has_copies() && self.find_original(left) == self.find_original(right)
    }

    /// The original `value`, as the code of `chain` has it.
    #[inline]
    pub(crate) fn in_chain(&mut self, graph: &Graph, value: Value, chain: Option<Chain>) -> Value {
        let chains = &mut self.settings.attribution.ledger.chains;
        chain.map_or(value, |it| self.code.mentioned_by(graph, chains, it, value))
    }

    /// Counts a use of `constant`, which has this value. The original of a copy keeps the one that
    /// it has.
    pub(crate) fn record_use(&mut self, constant: Value, value: Value) {
        let constants = &mut self.code.constants;
        let Some((original, chain)) = constants.get(constant).original else {
            return constants.record_use(constant, value);
        };
        let known = constants.value(original).unwrap_or_else(|| {
            constants.entries[original.index()].evaluated_by = chain;
            value
        });
        constants.record_use(original, known);
    }

    /// `value`, which the chain `from` computed, as `to` would have. A function is copied, since its
    /// steps are yet to come: `double = mul two` must not charge every caller's to the first.
    /// `None` if it is still a thunk.
    fn moved(&mut self, value: Value, from: Chain, to: Chain) -> Option<Value> {
        let value = self.heap.follow(value);
        if from == to || !value.is_pointer() {
            return Some(self.moved_word(value, from, to));
        }
        let header = self.heap.header(value);
        if !header.is(Shape::Closure) {
            return (!header.is_thunk() && !header.is(Shape::Hole)).then_some(value);
        }
        let (original, chain) = self.code.source(header.block()).original?;
        let chain = self
            .settings
            .attribution
            .ledger
            .chains
            .moved(chain, from, to);
        let header = header.with_block(self.code.copy_of_block(original, chain));
        let fields = self.contents(value).to_vec().into_iter();
        let fields: Vec<_> = fields.map(|it| self.moved_word(it, from, to)).collect();
        // With its flag set, a call on variables is for the slow path, which asks the original.
        let copy = self.heap.allocate_with(header.flagged(), &fields);
        self.heap.share_notes(value, copy);
        Some(copy)
    }

    fn moved_word(&mut self, value: Value, from: Chain, to: Chain) -> Value {
        self.code
            .original_of(value)
            .map_or(value, |(original, chain)| {
                let chain = self
                    .settings
                    .attribution
                    .ledger
                    .chains
                    .moved(chain, from, to);
                self.code.copy_of(original, chain)
            })
    }
}

impl Job<'_> {
    /// As [`Job::enter_constant`], for a `copy` of the constant `original`.
    pub(super) fn enter_copy(&mut self, copy: Value, (original, chain): (Value, Chain)) -> Value {
        self.machine.settings.attribution.uses.add(copy.index(), 1);
        let known = self.machine.code.constants.value(original);
        let value = known.unwrap_or_else(|| self.instantiate_constant(copy));
        let machine = &mut *self.machine;
        machine.record_use(copy, value);
        let from = machine.code.constants.get(original).evaluated_by;
        let Some(own) = machine.moved(value, from, chain) else {
            return value;
        };
        let values = &mut machine.code.constants.values;
        if values[original.index()] != Value::NONE {
            values[copy.index()] = own;
        }
        own
    }
}
