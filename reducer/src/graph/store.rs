//! Hash-consing: finds the one slot that holds a node, or makes it.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use slotmap::{DefaultKey, Key, KeyData, SlotMap};

use super::facts::Facts;
use super::{Symbol, Term};

#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub(super) facts: Facts,
    pub(super) first: u32,
    /// For a binder this is its hint, which is no part of its identity.
    pub(super) second: u32,
    /// The oldest node whose youngest child is this one.
    first_parent: Option<Term>,
}

impl Record {
    #[inline]
    fn identity(&self) -> (u8, u32, u32) {
        let kind = self.facts.kind();
        let second = if kind.binds() { 0 } else { self.second };
        (kind as u8, self.first, second)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Store {
    slots: SlotMap<DefaultKey, Record>,
    /// The nodes that are not found through `first_parent` or `small_variables`.
    table: HashTable<Term>,
    small_variables: [Option<Term>; 32],
}

/// No slot is ever freed, so each keeps its first version and a term needs only the index. slotmap
/// does not promise this layout, so its version is pinned and the tests below check it.
#[inline]
fn key(term: Term) -> DefaultKey {
    KeyData::from_ffi(1 << 32 | u64::from(term.raw())).into()
}

impl Store {
    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    pub(super) fn bytes(&self) -> usize {
        let slot = size_of::<Record>() + size_of::<u32>();
        self.slots.len() * slot + self.table.capacity() * (size_of::<Term>() + 1)
    }

    #[inline]
    pub(super) fn get(&self, term: Term) -> &Record {
        &self.slots[key(term)]
    }

    pub(super) fn set_hint(&mut self, term: Term, hint: Symbol) {
        let record = &mut self.slots[key(term)];
        if record.facts.kind().binds() {
            record.second = hint.0;
        }
    }

    #[inline]
    pub(super) fn variable(&mut self, index: u32) -> Term {
        if let Some(&Some(term)) = self.small_variables.get(index as usize) {
            return term;
        }
        let term = self.intern(Facts::variable(index), index, 0, None);
        if let Some(cached) = self.small_variables.get_mut(index as usize) {
            *cached = Some(term);
        }
        term
    }

    /// A node whose youngest child has no parent yet cannot exist already, so building a long
    /// chain never touches the hash table.
    #[inline(always)]
    pub(super) fn intern(
        &mut self,
        facts: Facts,
        first: u32,
        second: u32,
        youngest_child: Option<Term>,
    ) -> Term {
        let record = Record {
            facts,
            first,
            second,
            first_parent: None,
        };
        let Some(child) = youngest_child else {
            return self.intern_by_hash(record);
        };
        let next = Term::from_raw(self.slots.len() as u32 + 1);
        let parent = *self.slots[key(child)].first_parent.get_or_insert(next);
        if parent == next {
            self.push(record)
        } else if self.get(parent).identity() == record.identity() {
            parent
        } else {
            self.intern_by_hash(record)
        }
    }

    /// Applies each of `functions`, which are older, to the result before. `newest` is the latest node
    /// and has no parent, so every application is new and is the first parent of the last.
    #[inline(always)]
    pub(super) fn extend_chain(
        &mut self,
        mut newest: Term,
        functions: impl Iterator<Item = Term>,
    ) -> Term {
        let after = |term: Term| Term::from_raw(term.raw() + 1);
        let record = &mut self.slots[key(newest)];
        record.first_parent = Some(after(newest));
        let mut facts = record.facts;
        for function in functions {
            facts = Facts::application(self.get(function).facts, facts);
            let (first, second) = (function.raw(), newest.raw());
            newest = after(newest);
            self.push(Record {
                facts,
                first,
                second,
                first_parent: Some(after(newest)),
            });
        }
        self.slots[key(newest)].first_parent = None;
        newest
    }

    #[inline(never)]
    fn intern_by_hash(&mut self, record: Record) -> Term {
        let identity = record.identity();
        let hash = FxBuildHasher.hash_one(identity);
        let same = |&term: &Term| self.get(term).identity() == identity;
        if let Some(&term) = self.table.find(hash, same) {
            return term;
        }
        let term = self.push(record);
        let slots = &self.slots;
        self.table.insert_unique(hash, term, |&term| {
            FxBuildHasher.hash_one(slots[key(term)].identity())
        });
        term
    }

    #[inline(always)]
    fn push(&mut self, record: Record) -> Term {
        Term::from_raw(self.slots.insert(record).data().as_ffi() as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slots_are_numbered_from_one_in_order_and_a_key_follows_from_its_number() {
        let mut slots: SlotMap<DefaultKey, u32> = SlotMap::new();
        for number in 1..=100_000 {
            if number == 1000 {
                slots = slots.clone();
            }
            let given = slots.insert(number);
            assert_eq!(given.data().as_ffi() as u32, number);
            assert_eq!(key(Term::from_raw(number)), given);
        }
        assert_eq!(slots[key(Term::from_raw(7))], 7);
        assert_eq!(slots.get(key(Term::from_raw(100_001))), None);
    }

    #[test]
    fn a_slot_is_a_record_and_four_bytes() {
        let mut store = Store::default();
        let terms = [store.variable(0), store.variable(1)];
        let [first, second] = terms.map(|term| std::ptr::from_ref(store.get(term)).addr());
        assert_eq!(second - first, size_of::<Record>() + size_of::<u32>());
    }
}
