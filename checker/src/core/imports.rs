//! Loading files: each is checked once, and a cycle is an error.

use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lamgraph_reducer::Term;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checked, Diagnostic, FileId, Session, Span, files};

/// A checker for one kind of file. One value serves every file of a session.
pub(crate) trait Calculus: Default + Send {
    /// What an importer gets.
    type Module: Any + Send + Sync;

    /// Checks `file`, giving its errors to [`Session::report`]. The stack has room for
    /// [`MAX_NESTING`](super::MAX_NESTING) levels of 32 KiB.
    fn check(&mut self, session: &mut Session, file: FileId) -> Self::Module;
}

/// What is known of one file.
#[derive(Default)]
pub(super) struct Entry {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) definitions: Vec<(String, Term)>,
    pub(super) output: Vec<String>,
    imports: Vec<FileId>,
    /// `None` while it is being checked.
    module: Option<Arc<dyn Any + Send + Sync>>,
}

#[derive(Default)]
pub(super) struct Modules {
    entries: FxHashMap<FileId, Entry>,
    by_real_path: FxHashMap<PathBuf, FileId>,
    /// The files being checked, the root first.
    stack: Vec<FileId>,
}

impl Modules {
    pub(super) fn current(&mut self) -> &mut Entry {
        let file = self.stack.last().expect("a file is being checked");
        self.entries.entry(*file).or_default()
    }

    pub(super) fn entry(&self, file: FileId) -> &Entry {
        &self.entries[&file]
    }

    /// `root` and all that it imports, each file after its imports.
    pub(super) fn reached_from(&self, root: FileId) -> Vec<FileId> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::from_iter([root]));
        let mut pending = vec![(root, 0)];
        while let Some((file, next)) = pending.pop() {
            match self.entry(file).imports.get(next) {
                Some(&import) => {
                    pending.push((file, next + 1));
                    if seen.insert(import) {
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
    /// The folder of `file`.
    pub(crate) fn folder_of(&self, file: FileId) -> PathBuf {
        let path = self.sources.file(file).path();
        path.parent().unwrap_or(Path::new("")).to_owned()
    }

    /// Where the imports of the current file are looked for: its own folder, that of the file
    /// asked for, then those of the options.
    pub(crate) fn import_folders(&self) -> Vec<PathBuf> {
        let stack = &self.modules.stack;
        let files = stack.last().into_iter().chain(stack.first());
        let mut folders: Vec<_> = files.map(|&file| self.folder_of(file)).collect();
        folders.extend(self.options.include.iter().cloned());
        folders
    }

    /// The module in the first of `folders` that holds `relative`, checked now if it is new. Its
    /// own errors are not returned: they go in the report of every file that reaches it.
    pub(crate) fn import<C: Calculus>(
        &mut self,
        calculus: &mut C,
        span: Span,
        relative: &Path,
        folders: &[PathBuf],
    ) -> Checked<Arc<C::Module>> {
        self.end_definition();
        let path = locate(span, relative, folders)?;
        let file = self.open(&path).map_err(|error| {
            Diagnostic::input(span, format!("cannot read {}: {error}", path.display()))
        })?;
        if let Some(start) = self.modules.stack.iter().position(|&open| open == file) {
            return Err(self.cycle(span, start));
        }
        self.enter(span)?;
        let module = self.load(calculus, file);
        self.leave();
        self.modules.current().imports.push(file);
        self.refuel();
        module.ok_or_else(|| {
            Diagnostic::input(span, format!("{} is in another calculus", path.display()))
        })
    }

    /// Reads `path`, unless it has been read under some name.
    pub(super) fn open(&mut self, path: &Path) -> std::io::Result<FileId> {
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(&file) = self.modules.by_real_path.get(&real) {
            return Ok(file);
        }
        let file = self.sources.add(path.to_owned(), &files::read(path)?);
        self.modules.by_real_path.insert(real, file);
        Ok(file)
    }

    /// The module of `file`; `None` if another calculus has checked it.
    pub(super) fn load<C: Calculus>(
        &mut self,
        calculus: &mut C,
        file: FileId,
    ) -> Option<Arc<C::Module>> {
        if !self.modules.entries.contains_key(&file) {
            self.modules.entries.insert(file, Entry::default());
            self.modules.stack.push(file);
            self.refuel();
            let module = calculus.check(self, file);
            self.end_definition();
            self.modules.current().module = Some(Arc::new(module));
            self.modules.stack.pop();
        }
        self.modules.entry(file).module.clone()?.downcast().ok()
    }

    fn cycle(&self, span: Span, start: usize) -> Diagnostic {
        let files = &self.modules.stack[start..];
        let name = |&file| self.sources.file(file).path().display().to_string();
        let names: Vec<_> = files.iter().chain(&files[..1]).map(name).collect();
        Diagnostic::ill_typed(span, "the imports form a cycle").note(names.join(" imports "))
    }
}

fn locate(span: Span, relative: &Path, folders: &[PathBuf]) -> Checked<PathBuf> {
    let mut tried = Vec::new();
    for path in folders.iter().map(|folder| folder.join(relative)) {
        if path.is_file() {
            return Ok(path);
        }
        if !tried.contains(&path) {
            tried.push(path);
        }
    }
    let missing = Diagnostic::input(span, format!("cannot find {}", relative.display()));
    Err(tried.iter().fold(missing, |missing, path| {
        missing.note(format!("looked for {}", path.display()))
    }))
}
