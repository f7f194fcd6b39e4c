//! Loading files: each is checked once, and a cycle is an error.

use std::any::Any;
use std::collections::hash_map;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lamgraph_reducer::{Graph, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::unsaved::Stamp;
use super::{Checked, Diagnostic, FileId, Role, Session, Span, Use, files};

/// A checker for one kind of file. One value serves every file of a session.
pub(crate) trait Calculus: Default + Send {
    /// What an importer gets.
    type Module: Finished;

    /// Checks `file`, giving its errors to [`Session::report`]. The stack has room for
    /// [`MAX_NESTING`](super::MAX_NESTING) levels of recursion.
    fn check(&mut self, session: &mut Session, file: FileId) -> Self::Module;
}

/// A file that has been checked.
pub(crate) trait Finished: Any + Send + Sync {
    /// The erased terms in its scope, by name.
    fn definitions(&self, graph: &mut Graph) -> Vec<(String, Term)>;
}

/// What is known of one file.
#[derive(Clone, Default)]
pub(super) struct Entry {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) output: Vec<String>,
    pub(super) is_call_by_value: bool,
    imports: Vec<FileId>,
    /// Whether it has errors, or a file that it reaches has.
    reaches_errors: bool,
    /// `None` while it is being checked.
    module: Option<Arc<dyn Finished>>,
}

impl Entry {
    pub(super) fn has_errors(&self) -> bool {
        self.reaches_errors || !self.diagnostics.is_empty()
    }
}

#[derive(Clone, Default)]
pub(super) struct Modules {
    entries: FxHashMap<FileId, Entry>,
    by_real_path: FxHashMap<PathBuf, FileId>,
    /// Of the files that came from the disk.
    stamps: FxHashMap<FileId, Stamp>,
    pub(super) has_failed_import: bool,
    /// The files being checked, the root first.
    stack: Vec<FileId>,
    /// The files that can be used again, each after its imports.
    finished: Vec<FileId>,
}

impl Modules {
    pub(super) fn current(&mut self) -> &mut Entry {
        self.entries.entry(self.importer()).or_default()
    }

    pub(super) fn importer(&self) -> FileId {
        *self.stack.last().expect("a file is being checked")
    }

    pub(super) fn is_at_root(&self) -> bool {
        self.stack.len() == 1
    }

    /// Makes `root` the only file that is being checked.
    pub(super) fn begin_root(&mut self, root: FileId) {
        self.entries.insert(root, Entry::default());
        self.stack = vec![root];
    }

    /// Each by its real path.
    pub(super) fn files_read(&self) -> impl Iterator<Item = (&Path, FileId, Option<Stamp>)> {
        let files = self.by_real_path.iter();
        files.map(|(path, &file)| (&**path, file, self.stamps.get(&file).copied()))
    }

    pub(super) fn finished_count(&self) -> usize {
        self.finished.len()
    }

    /// Has the `stale` files checked anew when they are next wanted. Their importers join them.
    pub(super) fn forget(&mut self, stale: &mut FxHashSet<FileId>) {
        self.finished.retain(|&file| {
            if self.entries[&file]
                .imports
                .iter()
                .any(|it| stale.contains(it))
            {
                stale.insert(file);
            }
            !stale.contains(&file)
        });
        self.by_real_path.retain(|_, file| !stale.contains(file));
    }

    pub(super) fn finished(&self, file: FileId) -> Option<&dyn Finished> {
        self.entries.get(&file)?.module.as_deref()
    }

    pub(super) fn entry(&self, file: FileId) -> &Entry {
        &self.entries[&file]
    }

    /// `root` and the files through which it reaches errors, each after its imports.
    pub(super) fn faulty_from(&self, root: FileId) -> Vec<FileId> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::from_iter([root]));
        let mut pending = vec![(root, 0)];
        while let Some((file, next)) = pending.pop() {
            match self.entry(file).imports.get(next) {
                Some(&import) => {
                    pending.push((file, next + 1));
                    if self.entry(import).reaches_errors && seen.insert(import) {
                        pending.push((import, 0));
                    }
                }
                None => order.push(file),
            }
        }
        order
    }
}

impl Session {
    /// The module at `relative`, checked now if it is new. Its own errors are not returned: they go
    /// in the report of every file that reaches it.
    pub(crate) fn import<C: Calculus>(
        &mut self,
        calculus: &mut C,
        span: Span,
        relative: &Path,
    ) -> Checked<Arc<C::Module>> {
        self.end_definition();
        let opened = self.open_import(span, relative);
        self.modules.has_failed_import |= opened.is_err();
        let (path, file) = opened?;
        if let Some(notes) = self.notes() {
            let (target, role) = (file.start(), Role::Module);
            notes.uses.push(Use { span, target, role });
        }
        self.enter(span)?;
        let module = self.load(calculus, file);
        self.leave();
        let reaches_errors = self.modules.entry(file).reaches_errors;
        let importer = self.modules.current();
        importer.imports.push(file);
        importer.reaches_errors |= reaches_errors;
        self.refuel();
        module.ok_or_else(|| {
            Diagnostic::input(span, format!("{} is in another calculus", path.display()))
        })
    }

    fn open_import(&mut self, span: Span, relative: &Path) -> Checked<(PathBuf, FileId)> {
        let path = self.find_import(span, relative)?;
        let file = self.open(&path).map_err(|error| {
            Diagnostic::input(span, format!("cannot read {}: {error}", path.display()))
        })?;
        match self.modules.stack.iter().position(|&open| open == file) {
            Some(start) => Err(self.cycle(span, start)),
            None => Ok((path, file)),
        }
    }

    /// Reads `path`, unless it has been read under some name.
    pub(crate) fn open(&mut self, path: &Path) -> std::io::Result<FileId> {
        let real = files::real_path(path);
        if let Some(&file) = self.modules.by_real_path.get(&real) {
            return Ok(file);
        }
        let (text, stamp) = self.unsaved.read(path)?;
        let file = self.sources.add(path.to_owned(), &text);
        self.modules.stamps.extend(stamp.map(|stamp| (file, stamp)));
        self.modules.by_real_path.insert(real, file);
        Ok(file)
    }

    /// The module of `file`; `None` if another calculus has checked it.
    pub(crate) fn load<C: Calculus>(
        &mut self,
        calculus: &mut C,
        file: FileId,
    ) -> Option<Arc<C::Module>> {
        if let hash_map::Entry::Vacant(vacant) = self.modules.entries.entry(file) {
            vacant.insert(Entry::default());
            self.modules.stack.push(file);
            self.refuel();
            let module = calculus.check(self, file);
            self.end_definition();
            let entry = self.modules.current();
            entry.module = Some(Arc::new(module));
            entry.reaches_errors = entry.has_errors();
            self.modules.stack.pop();
            self.modules.finished.push(file);
        }
        let module: Arc<dyn Any + Send + Sync> = self.modules.entry(file).module.clone()?;
        module.downcast().ok()
    }

    fn cycle(&self, span: Span, start: usize) -> Diagnostic {
        let files = &self.modules.stack[start..];
        let name = |&file| self.sources.file(file).path().display().to_string();
        let names: Vec<_> = files.iter().chain(&files[..1]).map(name).collect();
        Diagnostic::ill_typed(span, "the imports form a cycle").note(names.join(" imports "))
    }
}
