//! The named layer: terms that differ from an existing node only in the names of binders.
//!
//! A node keeps the spelling that it was first built with, so most terms need nothing here.

use std::num::NonZeroU32;

use rustc_hash::FxHashMap;

use super::Term;
use super::term::RESPELT;

/// Names can be exponentially more varied than the nodes under them. Past this many respellings
/// for each node, and [`FREE`] more, a term takes its node's first names.
const MOST_PER_NODE: usize = 4;
const FREE: usize = 1 << 18;
/// An engine keeps the place of one in 29 bits.
const MOST: u32 = 1 << 29;

/// A node, with other words than its record has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Respelling {
    node: NonZeroU32,
    words: [u32; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Respellings {
    entries: Vec<Respelling>,
    /// By node, one more than the place of its first respelling. A large term that is built again
    /// under other names then never touches the hash table.
    first_places: Vec<u32>,
    later_places: FxHashMap<Respelling, u32>,
}

impl Respellings {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.entries)
            + size_of_val(&*self.first_places)
            + self.later_places.capacity() * (size_of::<(Respelling, u32)>() + 1)
    }

    /// The term that a child's word stands for.
    #[inline]
    pub(super) fn term(&self, word: u32) -> Term {
        if word & RESPELT == 0 {
            return Term::from_raw(word);
        }
        self.at(word & !RESPELT)
    }

    /// The term with this [place](Term::respelling).
    #[inline]
    pub(crate) fn at(&self, place: u32) -> Term {
        Term::respelt(self.entries[place as usize].node, place)
    }

    #[inline]
    pub(super) fn words(&self, place: u32) -> [u32; 2] {
        self.entries[place as usize].words
    }

    /// `term` with these words, in a graph of so many `nodes`.
    #[inline(never)]
    pub(super) fn intern(&mut self, term: Term, words: [u32; 2], nodes: usize) -> Term {
        let (node, next) = (term.slot(), self.entries.len() as u32);
        let entry = Respelling { node, words };
        let is_full = self.entries.len() >= FREE + MOST_PER_NODE * nodes || next == MOST;
        if self.first_places.len() <= term.index() {
            self.first_places.resize(term.index() + 1, 0);
        }
        let place = match self.first_places[term.index()].checked_sub(1) {
            Some(first) if self.entries[first as usize] == entry => first,
            _ if is_full => return (self.later_places.get(&entry)).map_or(term, |&it| self.at(it)),
            Some(_) => *self.later_places.entry(entry).or_insert(next),
            None => {
                self.first_places[term.index()] = next + 1;
                next
            }
        };
        if place == next {
            self.entries.push(entry);
        }
        Term::respelt(node, place)
    }

    pub(super) fn set_hint(&mut self, place: u32, hint: u32) {
        let entry = &mut self.entries[place as usize];
        self.later_places.remove(entry);
        entry.words[1] = hint;
        self.later_places.insert(*entry, place);
    }
}
