//! Handles of terms. One says both which node a term is and how its binders are named.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;

/// Set in the word of a term that is not spelt as its node first was.
pub(super) const RESPELT: u32 = 1 << 31;

/// A node of one [`Graph`](super::Graph), with the names that its binders have in one place. Two
/// terms are equal exactly when they are α-equivalent; [`Term::spelling`] tells such terms apart.
///
/// Terms are ordered by age, so a node is always greater than its children.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    node: NonZeroU32,
    spelling: Spelling,
}

/// The same for two terms of a graph only if they are α-equivalent and name every binder alike.
/// It is the key for a table whose results a person will read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spelling(pub(super) u32);

impl Spelling {
    /// A small number that is unique in the graph, for tables indexed by spelling.
    #[inline]
    pub fn index(self) -> usize {
        self.0.rotate_left(1) as usize
    }
}

impl Term {
    /// A small number that is unique to its node, for tables indexed by node.
    #[inline]
    pub fn index(self) -> usize {
        self.node.get() as usize
    }

    /// Its identity with its binders' names.
    #[inline]
    pub fn spelling(self) -> Spelling {
        self.spelling
    }

    /// The number of its node.
    #[inline]
    pub(crate) fn raw(self) -> u32 {
        self.node.get()
    }

    /// The node with this number, as it was first spelt.
    #[inline]
    pub(crate) fn from_raw(raw: u32) -> Self {
        Self {
            node: NonZeroU32::new(raw).expect("slot 0 is the slotmap's sentinel"),
            spelling: Spelling(raw),
        }
    }

    /// Its place among the graph's respellings, unless it is spelt as its node first was.
    #[inline]
    pub(crate) fn respelling(self) -> Option<u32> {
        (self.spelling.0 & RESPELT != 0).then_some(self.spelling.0 & !RESPELT)
    }

    #[inline]
    pub(super) fn respelt(node: NonZeroU32, respelling: u32) -> Self {
        let spelling = Spelling(RESPELT | respelling);
        Self { node, spelling }
    }

    #[inline]
    pub(super) fn slot(self) -> NonZeroU32 {
        self.node
    }
}

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

impl Eq for Term {}

impl Ord for Term {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.node.cmp(&other.node)
    }
}

impl PartialOrd for Term {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Term {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.node.hash(state);
    }
}

/// Whether the two lists hold the same terms with the same names.
#[inline]
pub(crate) fn are_spelt_alike(left: &[Term], right: &[Term]) -> bool {
    let spelling = |term: &Term| term.spelling;
    left.iter().map(spelling).eq(right.iter().map(spelling))
}
