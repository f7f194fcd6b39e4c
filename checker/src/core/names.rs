//! The top-level names that a file sees. It shares the tables of its imports, so an import costs by
//! what it adds, and a long chain of files takes linear time and memory.

use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::Index;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::FileId;

/// What one file added.
#[derive(Clone)]
struct Layer<K> {
    names: Vec<K>,
    imports: Vec<FileId>,
}

impl<K> Layer<K> {
    fn over(imports: Vec<FileId>) -> Self {
        let names = Vec::new();
        Self { names, imports }
    }
}

/// What each name stands for. Nothing shadows: a name keeps its first meaning.
pub(crate) struct Names<K, V> {
    table: im::HashMap<K, V, FxBuildHasher>,
    /// The files whose names are all in the table, as are those of their imports.
    files: im::HashMap<FileId, Arc<Layer<K>>, FxBuildHasher>,
    own: Layer<K>,
    /// Whether a name has arrived with a second meaning, here or in an import. A file's names may
    /// then mean other things in this table than in that file.
    has_dropped_meaning: bool,
}

impl<K: Clone, V: Clone> Clone for Names<K, V> {
    fn clone(&self) -> Self {
        Self {
            table: self.table.clone(),
            files: self.files.clone(),
            own: self.own.clone(),
            ..*self
        }
    }
}

impl<K, V> Default for Names<K, V> {
    fn default() -> Self {
        Self {
            table: im::HashMap::default(),
            files: im::HashMap::default(),
            own: Layer::over(Vec::new()),
            has_dropped_meaning: false,
        }
    }
}

impl<K: Clone + Eq + Hash, V: Clone> Names<K, V> {
    pub(crate) fn len(&self) -> usize {
        self.table.len()
    }

    pub(crate) fn get<Q>(&self, name: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ?Sized,
    {
        self.table.get(name)
    }

    /// `name` must be new, or one of this file's own.
    pub(crate) fn define(&mut self, name: K, meaning: V) {
        if self.table.insert(name.clone(), meaning).is_none() {
            self.own.names.push(name);
        }
    }

    /// Ends `file`, so that others can include it.
    pub(crate) fn seal(&mut self, file: FileId) {
        let layer = std::mem::replace(&mut self.own, Layer::over(vec![file]));
        self.files.insert(file, Arc::new(layer));
    }

    /// Adds the names of a sealed file. Gives those that have another meaning there.
    pub(crate) fn include(&mut self, imported: &Self, is_same: impl Fn(&V, &V) -> bool) -> Vec<K> {
        debug_assert!(imported.own.names.is_empty(), "an import is sealed");
        let is_importer_smaller = self.len() < imported.len();
        let (larger, smaller) = match is_importer_smaller {
            true => (imported, &*self),
            false => (&*self, imported),
        };
        let (mut table, mut files) = (larger.table.clone(), larger.files.clone());
        let may_skip = !self.has_dropped_meaning && !imported.has_dropped_meaning;
        let mut missing = vec![&smaller.own];
        for (file, layer) in smaller.layers(|file| !(may_skip && larger.files.contains_key(&file)))
        {
            if !files.contains_key(&file) {
                files.insert(file, layer.clone());
            }
            missing.push(layer);
        }
        let mut clashes = Vec::new();
        for name in missing.iter().rev().flat_map(|layer| &layer.names) {
            let (meaning, other) = (&smaller.table[name], larger.table.get(name));
            let is_clash = other.is_some_and(|other| !is_same(meaning, other));
            if is_clash {
                clashes.push(name.clone());
            }
            if other.is_none() || is_clash && is_importer_smaller {
                table.insert(name.clone(), meaning.clone());
            }
        }
        (self.table, self.files) = (table, files);
        self.has_dropped_meaning = !may_skip || !clashes.is_empty();
        self.own.imports.extend(&imported.own.imports);
        clashes
    }

    /// Every name: the file's own from the last back, then those of its imports. One that two files
    /// passed on under a qualifier comes twice.
    pub(crate) fn latest_first(&self) -> impl Iterator<Item = (&K, &V)> {
        let imported = self.layers(|_| true).map(|(_, layer)| &**layer);
        let layers = std::iter::once(&self.own).chain(imported);
        let names = layers.flat_map(|layer| layer.names.iter().rev());
        names.map(|name| (name, &self.table[name]))
    }

    pub(crate) fn oldest_first(&self) -> impl Iterator<Item = (&K, &V)> {
        Vec::from_iter(self.latest_first()).into_iter().rev()
    }

    /// The files that are reached through wanted ones, each once.
    fn layers(
        &self,
        is_wanted: impl Fn(FileId) -> bool,
    ) -> impl Iterator<Item = (FileId, &Arc<Layer<K>>)> {
        let (mut pending, mut seen) = (self.own.imports.clone(), FxHashSet::default());
        std::iter::from_fn(move || {
            let mut candidates = std::iter::from_fn(|| pending.pop());
            let file = candidates.find(|&file| is_wanted(file) && seen.insert(file))?;
            let layer = &self.files[&file];
            pending.extend(&layer.imports);
            Some((file, layer))
        })
    }
}

impl<K: Clone + Eq + Hash, V: Clone> Index<&K> for Names<K, V> {
    type Output = V;

    fn index(&self, name: &K) -> &V {
        &self.table[name]
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::collections::{BTreeMap, BTreeSet};

    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;

    thread_local!(static COPIES: Cell<usize> = const { Cell::new(0) });

    struct Counted;

    impl Clone for Counted {
        fn clone(&self) -> Self {
            COPIES.set(COPIES.get() + 1);
            Self
        }
    }

    #[test]
    fn a_lattice_of_imports_copies_each_meaning_a_few_times() {
        let copies = |count: usize| {
            COPIES.set(0);
            let mut files: Vec<Names<usize, Counted>> = Vec::new();
            for file in 0..count {
                let mut names = Names::default();
                for import in [file / 2, file.wrapping_sub(1), file.wrapping_sub(2)] {
                    if let Some(imported) = files.get(import) {
                        assert_eq!(names.include(imported, |_, _| unreachable!()), []);
                    }
                }
                names.define(file, Counted);
                names.seal(FileId(file as u32));
                files.push(names);
            }
            assert_eq!(files[count - 1].len(), count);
            COPIES.get()
        };
        let (few, many) = (copies(300), copies(3000));
        assert!(many < 25 * few, "{few}, then {many}");
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        /// A file is a list of imports and definitions.
        #[test]
        fn names_and_clashes_are_those_of_copying_every_import(
            project in prop::collection::vec(
                prop::collection::vec(any::<(bool, Index)>(), 0..8), 1..30),
        ) {
            let mut files: Vec<(Names<usize, u32>, BTreeMap<usize, u32>)> = Vec::new();
            for (file, items) in (0..).zip(project) {
                let (mut names, mut copied) = (Names::default(), BTreeMap::new());
                for (is_import, choice) in items {
                    if is_import && !files.is_empty() {
                        let (imported, all) = choice.get(&files);
                        let found = BTreeSet::from_iter(names.include(imported, u32::eq));
                        let mut clashes = all.clone();
                        clashes.retain(|&name, &mut it| *copied.entry(name).or_insert(it) != it);
                        prop_assert!(copied.iter().all(|(name, &it)| names[name] == it));
                        prop_assert_eq!(found, BTreeSet::from_iter(clashes.into_keys()));
                    } else if *copied.entry(choice.index(200)).or_insert(file) == file {
                        names.define(choice.index(200), file);
                    }
                }
                names.seal(FileId(file));
                let listed = names.latest_first().map(|(&name, &it)| (name, it));
                prop_assert_eq!(&BTreeMap::from_iter(listed), &copied);
                files.push((names, copied));
            }
        }
    }
}
