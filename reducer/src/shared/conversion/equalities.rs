//! Values that were found equal, as a union-find forest. What holds with η is kept apart from what
//! holds without.

use super::pair::both;
use crate::shared::heap::{Note, Value};
use crate::shared::machine::Machine;

/// Whether conversion takes `λx. f x` to equal `f`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eta {
    /// βη-conversion.
    On,
    /// β-conversion.
    Off,
}

fn note(eta: Eta) -> Note {
    match eta {
        Eta::On => Note::EtaEqual,
        Eta::Off => Note::Equal,
    }
}

impl Machine {
    /// Neither side may be an indirection.
    #[inline]
    pub(super) fn are_known_equal(&mut self, [left, right]: [Value; 2], eta: Eta) -> bool {
        self.representative(left, eta) == self.representative(right, eta)
    }

    pub(crate) fn remember_equal(&mut self, sides: [Value; 2], eta: Eta) {
        let [left, right] = both(sides, |side| {
            self.representative(self.heap.follow(side), eta)
        });
        if left != right && !self.link_equal(left, right, eta) {
            self.link_equal(right, left, eta);
        }
    }

    #[inline(always)]
    fn representative(&mut self, value: Value, eta: Eta) -> Value {
        let value = self.original(value);
        match self.parent(value, eta) {
            None => value,
            Some(_) => self.root_above(value, eta),
        }
    }

    fn root_above(&mut self, mut value: Value, eta: Eta) -> Value {
        while let Some(parent) = self.parent(value, eta) {
            let Some(grandparent) = self.parent(parent, eta) else {
                return parent;
            };
            self.link_equal(value, grandparent, eta);
            value = grandparent;
        }
        value
    }

    #[inline(always)]
    fn parent(&self, value: Value, eta: Eta) -> Option<Value> {
        let holder = if value.is_pointer() {
            value
        } else {
            self.code.holder(value)?
        };
        self.heap.note(holder, note(eta))
    }

    /// Records that `from` equals `to`, if there is a place for that. A thunk's note is lost when
    /// it is evaluated, so nothing links to one; and an anchor would keep a cell alive for good.
    fn link_equal(&mut self, from: Value, mut to: Value, eta: Eta) -> bool {
        if to.is_pointer() && !(from.is_pointer() && self.heap.settle(&mut to)) {
            return false;
        }
        let holder = self.code.anchor(&mut self.heap, from);
        holder
            .map(|holder| self.heap.set_note(holder, note(eta), to))
            .is_some()
    }
}
