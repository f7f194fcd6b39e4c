//! Names in scope. A scope is persistent: extending it leaves the original as it was.

use std::hash::Hash;

use lamgraph_reducer::Symbol;
use rustc_hash::FxBuildHasher;

/// What each name stands for. A later binding shadows an earlier one.
#[derive(Clone)]
pub(crate) struct Scope<V, K = Symbol> {
    bindings: im::HashMap<K, (u32, V), FxBuildHasher>,
    count: u32,
}

impl<V, K> Default for Scope<V, K> {
    fn default() -> Self {
        Self {
            bindings: im::HashMap::default(),
            count: 0,
        }
    }
}

impl<V: Clone, K: Clone + Eq + Hash> Scope<V, K> {
    pub(crate) fn get(&self, name: &K) -> Option<&V> {
        self.bindings.get(name).map(|(_, value)| value)
    }

    pub(crate) fn insert(&mut self, name: K, value: V) {
        self.bindings.insert(name, (self.count, value));
        self.count += 1;
    }

    /// This scope with one more binding.
    #[must_use]
    pub(crate) fn with(&self, name: K, value: V) -> Self {
        let mut extended = self.clone();
        extended.insert(name, value);
        extended
    }

    /// The bindings that are not shadowed, oldest first.
    pub(crate) fn in_order(&self) -> Vec<(&K, &V)> {
        let mut all: Vec<_> = self.bindings.iter().collect();
        all.sort_unstable_by_key(|(_, (age, _))| *age);
        all.into_iter()
            .map(|(name, (_, value))| (name, value))
            .collect()
    }
}
