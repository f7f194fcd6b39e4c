//! What the user has folded and opened. A fold follows its subterm through the steps.

use lamgraph_reducer::Term;
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, Default)]
pub(crate) struct Folds {
    pub(super) closed: FxHashSet<Term>,
    pub(super) opened: FxHashSet<Term>,
    /// These are written out, though they have a name.
    pub(super) spelt_out: FxHashSet<Term>,
    /// Start at the root even when the redex is far below.
    pub keeps_root: bool,
}

impl Folds {
    /// Folding what has been spelt out gives it its name back.
    pub(crate) fn set(&mut self, term: Term, is_folded: bool) {
        if !is_folded && !self.closed.remove(&term) {
            self.opened.insert(term);
        } else if is_folded && !self.spelt_out.remove(&term) {
            self.opened.remove(&term);
            self.closed.insert(term);
        }
    }

    pub(crate) fn spell_out(&mut self, term: Term) {
        self.spelt_out.insert(term);
    }

    /// Those that hold in a copy of the graph from when it had this many nodes.
    pub(crate) fn up_to(&self, nodes: usize) -> Self {
        let mut kept = self.clone();
        for set in [&mut kept.closed, &mut kept.opened, &mut kept.spelt_out] {
            set.retain(|term| term.index() <= nodes);
        }
        kept
    }

    pub(crate) fn is_empty(&self) -> bool {
        let sets = [&self.closed, &self.opened, &self.spelt_out];
        sets.iter().all(|set| set.is_empty()) && !self.keeps_root
    }
}
