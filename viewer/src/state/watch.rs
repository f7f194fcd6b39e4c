//! Notices when files change on the disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

#[derive(Debug, Default)]
struct Shared {
    /// The files, and whether any other source beside them counts too.
    wanted: Mutex<(BTreeSet<PathBuf>, bool)>,
    has_changed: AtomicBool,
}

/// It watches folders, as most editors save by putting a new file in the place of the old.
#[derive(Debug)]
pub(crate) struct Watch {
    watcher: RecommendedWatcher,
    folders: BTreeSet<PathBuf>,
    shared: Arc<Shared>,
}

impl Watch {
    /// `wake` is called from another thread at each change.
    pub(crate) fn new(wake: impl Fn() + Send + 'static) -> notify::Result<Self> {
        let shared = Arc::new(Shared::default());
        let seen = shared.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let (files, takes_any) = &*seen.wanted.lock().unwrap_or_else(PoisonError::into_inner);
            let counts = |path: &PathBuf| files.contains(path) || *takes_any && is_source(path);
            if event.is_ok_and(|it| {
                !matches!(it.kind, EventKind::Access(_)) && it.paths.iter().any(counts)
            }) {
                seen.has_changed.store(true, Ordering::Relaxed);
                wake();
            }
        })?;
        Ok(Self {
            watcher,
            folders: BTreeSet::new(),
            shared,
        })
    }

    /// Watches `paths` in place of the last ones. With `takes_any`, a source beside them counts too:
    /// a file that does not load cannot say what it imports.
    pub(super) fn follow(&mut self, paths: &[PathBuf], takes_any: bool) {
        let in_real_folder = |path: &Path| {
            let path = std::path::absolute(path).ok()?;
            Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
        };
        // A link can change, and so can its target.
        let both = paths
            .iter()
            .flat_map(|path| [in_real_folder(path), path.canonicalize().ok()]);
        let files: BTreeSet<_> = both.flatten().collect();
        let folders: BTreeSet<_> = files
            .iter()
            .filter_map(|it| Some(it.parent()?.to_owned()))
            .collect();
        *self
            .shared
            .wanted
            .lock()
            .unwrap_or_else(PoisonError::into_inner) = (files, takes_any);
        // A folder that cannot be watched is still read again on request.
        for folder in self.folders.difference(&folders) {
            drop(self.watcher.unwatch(folder));
        }
        for folder in folders.difference(&self.folders) {
            drop(self.watcher.watch(folder, RecursiveMode::NonRecursive));
        }
        self.folders = folders;
    }

    /// Whether anything has changed since the last call.
    pub(super) fn has_changed(&self) -> bool {
        self.shared.has_changed.swap(false, Ordering::Relaxed)
    }
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "lam") || lamgraph_checker::Checker::knows(path)
}
