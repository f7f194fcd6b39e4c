//! Values that were found equal, as a union-find forest. What holds with η is kept apart from what
//! holds without.

use super::Eta;
use super::heap::Note;
use super::machine::Machine;
use super::value::{Tag, Value};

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

    pub(super) fn remember_equal(&mut self, sides: [Value; 2], eta: Eta) {
        let [left, right] = sides.map(|side| self.representative(self.heap.follow(side), eta));
        if left != right && !self.link(left, right, eta) {
            self.link(right, left, eta);
        }
    }

    #[inline(always)]
    fn representative(&mut self, value: Value, eta: Eta) -> Value {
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
            self.link(value, grandparent, eta);
            value = grandparent;
        }
        value
    }

    #[inline(always)]
    fn parent(&self, value: Value, eta: Eta) -> Option<Value> {
        if value.is_pointer() {
            return self.heap.note(value, note(eta));
        }
        let constant = value
            .is_constant()
            .then(|| &self.code.constants.entries[value.offset()])?;
        Some(constant.equal[eta as usize]).filter(|&equal| equal != Value::NONE)
    }

    /// Records that `from` equals `to`, if there is a place for that. A thunk's note is lost when
    /// it is evaluated, so nothing links to one.
    fn link(&mut self, from: Value, mut to: Value, eta: Eta) -> bool {
        match from.tag() {
            _ if to.is_pointer() && !self.heap.settle(&mut to) => return false,
            Tag::Cell(_) => self.heap.set_note(from, note(eta), to),
            Tag::Constant(_) if !to.is_pointer() => {
                self.code.constants.get(from).equal[eta as usize] = to;
            }
            _ => return false,
        }
        true
    }
}
