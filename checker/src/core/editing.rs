//! What a session does only for an editor: being copied between items, and going on from a copy.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use lamgraph_reducer::Engine;
use lamgraph_reducer::calls::Detail;
use rustc_hash::FxHashSet;

use super::{Diagnostic, FileId, Notes, Session, Unsaved};

/// The most time that a hover or an action may spend reducing.
const QUERY_TIME: Duration = Duration::from_millis(400);
/// A lighter reduction is not worth taking again to learn its chain of calls.
const STEPS_FOR_A_CHAIN: u64 = 1_000;

impl Session {
    /// A copy, with an engine that knows nothing yet.
    pub(crate) fn fork(&self) -> Self {
        Self {
            graph: self.graph.clone(),
            sources: self.sources.clone(),
            options: self.options.clone(),
            unsaved: self.unsaved.clone(),
            budget: self.budget.clone(),
            modules: self.modules.clone(),
            search: self.search.clone(),
            hidden: self.hidden.clone(),
            engine: Engine::new(),
            inliner: Default::default(),
            recording: None,
            notes: None,
            ..*self
        }
    }

    /// Starts on an empty file at `path`, whatever was being checked.
    pub(crate) fn begin_root(&mut self, path: &Path) -> FileId {
        self.prepare_for_root(path);
        let root = self.sources.add(path.to_owned(), "");
        self.modules.begin_root(root);
        root
    }

    /// Starts the clock, the notes and the recording for one item.
    pub(crate) fn begin_item(&mut self) {
        (self.started, self.notes) = (Instant::now(), Some(Notes::default()));
        self.start_recording(Detail::Calls, STEPS_FOR_A_CHAIN);
        self.refuel();
    }

    /// The item's notes, and the steps that its last definition took.
    pub(crate) fn end_item(&mut self) -> (Notes, u64) {
        self.limits_met += usize::from(self.budget.remaining() == 0);
        (self.notes.take().unwrap_or_default(), self.budget.spent())
    }

    /// Frees the heap that a heavy proof has left, which would otherwise delay the next edit.
    pub(crate) fn release_engine(&mut self) {
        self.engine = Engine::new();
    }

    /// Allows one question about a finished check this much `fuel`, and little time.
    pub(crate) fn begin_query(&mut self, fuel: u64) {
        (self.started, self.options.monitor) = (Instant::now(), None);
        self.options.limits = self.options.limits.with_fuel(fuel).with_timeout(QUERY_TIME);
        self.refuel();
    }

    /// A count that grows whenever a limit stops a definition.
    pub(crate) fn limits_met(&self) -> usize {
        self.limits_met
    }

    pub(crate) fn report_no_stack(&mut self, file: FileId, error: &io::Error) {
        let message = format!("the system has no memory for the checker's stack ({error})");
        self.report(Diagnostic::limit(file.start(), message));
    }

    /// The files that were read, and would now read otherwise.
    pub(crate) fn changed_files(&self, unsaved: &Unsaved) -> FxHashSet<FileId> {
        let files = self.modules.files_read();
        let changed = files.filter(|&(real, file, stamp)| {
            !unsaved.still_holds(real, self.sources.file(file).text(), stamp)
        });
        changed.map(|(_, file, _)| file).collect()
    }

    /// Has these files, and those that import them, checked anew when they are next wanted.
    pub(crate) fn forget_files(&mut self, files: &mut FxHashSet<FileId>) {
        self.modules.forget(files);
    }

    pub(crate) fn files_read(&self) -> Vec<PathBuf> {
        self.modules
            .files_read()
            .map(|it| it.0.to_owned())
            .collect()
    }

    /// How many imports are checked and can be used again.
    pub(crate) fn finished_files(&self) -> usize {
        self.modules.finished_count()
    }

    /// Whether an import, of any file, was missing, unreadable or part of a cycle.
    pub(crate) fn has_failed_import(&self) -> bool {
        self.modules.has_failed_import
    }

    pub(crate) fn errors_in(&self, file: FileId) -> &[Diagnostic] {
        &self.modules.entry(file).diagnostics
    }

    /// The errors of the imports of `file`, and then its own.
    pub(crate) fn errors_reached_from(&self, file: FileId) -> Vec<&Diagnostic> {
        let reached = self.modules.faulty_from(file).into_iter();
        reached.flat_map(|file| self.errors_in(file)).collect()
    }
}
