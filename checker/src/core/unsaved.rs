//! Reading a file from an editor or from the disk, and telling whether it has changed since.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::files;

/// The texts that an editor holds, which stand in for their files.
#[derive(Clone, Debug, Default)]
pub struct Unsaved(HashMap<PathBuf, Arc<str>>);

impl Unsaved {
    /// Has `text` stand in for the file at `path`, which need not exist.
    pub fn insert(&mut self, path: &Path, text: Arc<str>) {
        self.0.insert(files::real_path(path), text);
    }

    /// The text that stands in for the file at `path`.
    pub fn get(&self, path: &Path) -> Option<&Arc<str>> {
        match self.0.is_empty() {
            true => None,
            false => self.0.get(&files::real_path(path)),
        }
    }

    /// Whether there is a file at `path`, saved or not.
    pub(crate) fn has_file(&self, path: &Path) -> bool {
        path.is_file() || self.get(path).is_some()
    }

    /// The text at `path`, and the stamp that it had if it came from the disk.
    pub(crate) fn read(&self, path: &Path) -> io::Result<(Arc<str>, Option<Stamp>)> {
        if let Some(text) = self.get(path) {
            return Ok((text.clone(), None));
        }
        let stamp = Stamp::of(path);
        Ok((files::read(path)?.into(), stamp))
    }

    /// Whether reading the `real` path would still give `text`.
    pub(crate) fn still_holds(&self, real: &Path, text: &str, stamp: Option<Stamp>) -> bool {
        match self.0.get(real) {
            Some(unsaved) => **unsaved == *text,
            None if stamp.is_some() && stamp == Stamp::of(real) => true,
            None => files::read(real).is_ok_and(|now| now == text),
        }
    }
}

/// When a file was last written, and its length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Stamp(SystemTime, u64);

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self(metadata.modified().ok()?, metadata.len()))
    }
}
