//! Hash-consing: finds the one slot that holds a node, or makes it.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use slotmap::{DefaultKey, Key, KeyData, SlotMap};

use super::Term;
use super::facts::{Facts, Kind};
use super::respellings::Respellings;

#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub(super) facts: Facts,
    /// As it was first spelt: the spellings of an application's children; that of a binder's body,
    /// and its hint; a form's operator and list; or the numbers of a leaf.
    words: [u32; 2],
    /// The oldest node whose youngest child is this one.
    first_parent: Option<NonZeroU32>,
}

impl Record {
    /// What it is with no regard to names.
    #[inline]
    fn identity(&self, respellings: &Respellings) -> (u8, u32, u32) {
        let (kind, [first, second]) = (self.facts.kind(), self.words);
        let node = |word| respellings.term(word).raw();
        match kind {
            Kind::App => (kind as u8, node(first), node(second)),
            Kind::Lam | Kind::Bind => (kind as u8, node(first), 0),
            _ => (kind as u8, first, second),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Store {
    slots: SlotMap<DefaultKey, Record>,
    /// The nodes that are not found through `first_parent` or `small_variables`.
    table: HashTable<NonZeroU32>,
    small_variables: [Option<Term>; 32],
    pub(super) respellings: Respellings,
}

/// No slot is ever freed, so each keeps its first version and a term needs only the index. slotmap
/// does not promise this layout, so its version is pinned and the tests below check it.
#[inline]
fn key(slot: NonZeroU32) -> DefaultKey {
    KeyData::from_ffi(1 << 32 | u64::from(slot.get())).into()
}

impl Store {
    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    pub(super) fn bytes(&self) -> usize {
        let slot = size_of::<Record>() + size_of::<u32>();
        let table = self.table.capacity() * (size_of::<NonZeroU32>() + 1);
        self.slots.len() * slot + table + self.respellings.bytes()
    }

    #[inline]
    pub(super) fn get(&self, term: Term) -> &Record {
        &self.slots[key(term.slot())]
    }

    /// The kind of `term`, and its words as it spells them.
    #[inline]
    pub(super) fn open(&self, term: Term) -> (Kind, [u32; 2]) {
        let record = self.get(term);
        let respelt = term.respelling().map(|it| self.respellings.words(it));
        (record.facts.kind(), respelt.unwrap_or(record.words))
    }

    pub(super) fn set_hint(&mut self, binder: Term, hint: u32) {
        match binder.respelling() {
            Some(place) => self.respellings.set_hint(place, hint),
            None => self.slots[key(binder.slot())].words[1] = hint,
        }
    }

    #[inline]
    pub(super) fn variable(&mut self, index: u32) -> Term {
        if let Some(&Some(term)) = self.small_variables.get(index as usize) {
            return term;
        }
        let term = self.intern(Facts::variable(index), [index, 0], None);
        if let Some(cached) = self.small_variables.get_mut(index as usize) {
            *cached = Some(term);
        }
        term
    }

    /// A node whose youngest child has no parent yet cannot exist already, so building a long
    /// chain never touches the hash table.
    #[inline]
    pub(super) fn intern(
        &mut self,
        facts: Facts,
        words: [u32; 2],
        youngest_child: Option<Term>,
    ) -> Term {
        let record = Record {
            facts,
            words,
            first_parent: None,
        };
        let Some(child) = youngest_child else {
            return self.intern_by_hash(record, None);
        };
        let next = Term::from_raw(self.slots.len() as u32 + 1).slot();
        let parent = *self.slots[key(child.slot())]
            .first_parent
            .get_or_insert(next);
        if parent == next {
            return self.push(record);
        }
        let known = &self.slots[key(parent)];
        if known.words == words && known.facts.kind() == facts.kind() {
            return Term::from_raw(parent.get());
        }
        self.intern_by_hash(record, Some(parent))
    }

    /// Applies each of `functions`, which are older, to the result before. `newest` is the latest node
    /// and has no parent, so every application is new and is the first parent of the last.
    #[inline(always)]
    pub(super) fn extend_chain(
        &mut self,
        mut newest: Term,
        mut next_function: impl FnMut(&Respellings) -> Option<Term>,
    ) -> Term {
        let after = |term: Term| Term::from_raw(term.raw() + 1);
        let record = &mut self.slots[key(newest.slot())];
        record.first_parent = Some(after(newest).slot());
        let mut facts = record.facts;
        while let Some(function) = next_function(&self.respellings) {
            facts = Facts::application(self.get(function).facts, facts);
            let words = [function.spelling().0, newest.spelling().0];
            newest = after(newest);
            self.push(Record {
                facts,
                words,
                first_parent: Some(after(newest).slot()),
            });
        }
        self.slots[key(newest.slot())].first_parent = None;
        newest
    }

    /// `first_parent` is the one node that may be `record` and not be in the table.
    #[inline(never)]
    fn intern_by_hash(&mut self, record: Record, first_parent: Option<NonZeroU32>) -> Term {
        let identity = record.identity(&self.respellings);
        let hash = FxBuildHasher.hash_one(identity);
        let same =
            |&slot: &NonZeroU32| self.slots[key(slot)].identity(&self.respellings) == identity;
        let known = first_parent.filter(same);
        if let Some(slot) = known.or_else(|| self.table.find(hash, same).copied()) {
            return self.spelt_with(Term::from_raw(slot.get()), record.words);
        }
        let term = self.push(record);
        let (slots, respellings) = (&self.slots, &self.respellings);
        self.table.insert_unique(hash, term.slot(), |&slot| {
            FxBuildHasher.hash_one(slots[key(slot)].identity(respellings))
        });
        term
    }

    /// The node `term`, with `words` that differ from its own at most in names.
    #[inline]
    pub(super) fn spelt_with(&mut self, term: Term, words: [u32; 2]) -> Term {
        if self.get(term).words == words {
            return term;
        }
        self.respellings.intern(term, words, self.slots.len())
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
            assert_eq!(key(Term::from_raw(number).slot()), given);
        }
        assert_eq!(slots[key(Term::from_raw(7).slot())], 7);
        assert_eq!(slots.get(key(Term::from_raw(100_001).slot())), None);
    }

    #[test]
    fn a_slot_is_a_record_and_four_bytes() {
        let mut store = Store::default();
        let terms = [store.variable(0), store.variable(1)];
        let [first, second] = terms.map(|term| std::ptr::from_ref(store.get(term)).addr());
        assert_eq!(second - first, size_of::<Record>() + size_of::<u32>());
    }
}
