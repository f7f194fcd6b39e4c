//! Where imports are looked for. That depends on the file asked for, the root.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::project::configured_folders;
use super::{Checked, Diagnostic, FileId, Session, Span, Unsaved, files};

/// An import that was not beside its file, so another root may lead it elsewhere.
#[derive(Clone)]
struct Distant {
    importer: FileId,
    relative: PathBuf,
    found: Option<PathBuf>,
}

#[derive(Clone, Default)]
pub(super) struct Search {
    root_folder: PathBuf,
    /// For each folder, the folders that its project's options name.
    configured: FxHashMap<PathBuf, Vec<PathBuf>>,
    /// By the first part of their paths, so that one look at a new root rules out many.
    distant: FxHashMap<PathBuf, Vec<Distant>>,
    /// Every file that an import has led to.
    found: FxHashSet<PathBuf>,
}

impl Search {
    fn configured(&mut self, folder: &Path) -> &[PathBuf] {
        let known = self.configured.entry(folder.to_owned());
        known.or_insert_with(|| configured_folders(folder))
    }

    /// The folders whose place in the search differs between two root folders.
    fn changed_folders(&mut self, old: &Path, new: &Path) -> Vec<PathBuf> {
        let [before, after] = [old, new].map(|folder| self.configured(folder).to_vec());
        let mut changed = vec![old.to_owned(), new.to_owned()];
        if before != after {
            changed.extend(before.into_iter().chain(after));
        }
        changed
    }
}

impl Session {
    /// Forgets each file whose imports would be found elsewhere from the folder of `root`, so that
    /// a verdict never depends on what was checked before.
    pub(crate) fn prepare_for_root(&mut self, root: &Path) {
        let new = folder_of(root);
        let old = std::mem::replace(&mut self.search.root_folder, new.to_owned());
        if old == new || self.search.distant.is_empty() {
            return;
        }
        let changed = self.search.changed_folders(&old, new);
        let mut distant = std::mem::take(&mut self.search.distant);
        let may_move = |start: &Path| changed.iter().any(|folder| folder.join(start).exists());
        let mut stale = FxHashSet::default();
        for import in distant
            .iter()
            .filter(|it| may_move(it.0))
            .flat_map(|it| it.1)
        {
            let folders = self.folders_for(import.importer);
            let found = locate(&self.unsaved, &import.relative, &folders)
                .map(|path| files::real_path(&path));
            stale.extend((found != import.found).then_some(import.importer));
        }
        if !stale.is_empty() {
            self.modules.forget(&mut stale);
            for imports in distant.values_mut() {
                imports.retain(|import| !stale.contains(&import.importer));
            }
        }
        self.search.distant = distant;
    }

    /// The path of an import of the current file.
    pub(super) fn find_import(&mut self, span: Span, relative: &Path) -> Checked<PathBuf> {
        let importer = self.modules.importer();
        let folders = self.folders_for(importer);
        let path = locate(&self.unsaved, relative, &folders);
        if path != Some(folders[0].join(relative)) {
            let start = relative.components().take(1).collect();
            self.search.distant.entry(start).or_default().push(Distant {
                importer,
                relative: relative.to_owned(),
                found: path.as_deref().map(files::real_path),
            });
        }
        self.search.found.extend(path.clone());
        path.ok_or_else(|| missing(span, relative, &folders))
    }

    pub(crate) fn imported_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.search.found.iter()
    }

    /// The importer's folder, the root's, those of the options, and for Cedille those that the
    /// `.cedille/options` nearest to the root and to the importer name.
    fn folders_for(&mut self, importer: FileId) -> Vec<PathBuf> {
        let path = self.sources.file(importer).path();
        let (own, roots) = (folder_of(path), self.search.root_folder.clone());
        let mut folders = vec![own.to_owned(), roots.clone()];
        folders.extend_from_slice(&self.options.include);
        if files::extension(path) == "ced" {
            for folder in [&roots, own] {
                folders.extend_from_slice(self.search.configured(folder));
            }
        }
        folders
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

fn locate(unsaved: &Unsaved, relative: &Path, folders: &[PathBuf]) -> Option<PathBuf> {
    let mut paths = folders.iter().map(|folder| folder.join(relative));
    paths.find(|path| unsaved.has_file(path))
}

fn missing(span: Span, relative: &Path, folders: &[PathBuf]) -> Diagnostic {
    let error = Diagnostic::input(span, format!("cannot find {}", relative.display()));
    let mut seen = FxHashSet::default();
    let paths = folders.iter().map(|folder| folder.join(relative));
    paths
        .filter(|path| seen.insert(path.clone()))
        .fold(error, |error, path| {
            error.note(format!("looked for {}", path.display()))
        })
}
