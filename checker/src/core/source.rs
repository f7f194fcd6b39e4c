//! The files of a check, and places in them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lamgraph_reducer::text::LineIndex;

/// A file among some [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub(super) u32);

impl FileId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// The span of the bytes in `range`.
    pub(crate) fn span(self, range: std::ops::Range<usize>) -> Span {
        Span {
            file: self,
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    /// The empty span at the start, for what concerns the whole file.
    pub(crate) fn start(self) -> Span {
        self.span(0..0)
    }
}

/// Some bytes of a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Span {
    /// The file.
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The bytes, as an index into [`SourceFile::text`].
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `part`, which lies within it.
    pub(crate) fn until(self, part: Self) -> Self {
        Self {
            end: part.end.max(self.start),
            ..self
        }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self {
            end: last.end.max(self.end),
            ..self
        }
    }
}

/// Where a span starts, as people count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place<'sources> {
    /// The file's path.
    pub path: &'sources Path,
    /// The line, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
}

impl std::fmt::Display for Place<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

/// One file.
#[derive(Clone, Debug)]
pub struct SourceFile {
    path: PathBuf,
    text: Arc<str>,
    lines: LineIndex,
}

impl SourceFile {
    /// The path by which it was first reached.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its decoded text; empty if it could not be read.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text, to hold while the session changes.
    pub(crate) fn shared_text(&self) -> Arc<str> {
        self.text.clone()
    }
}

/// Every file that a check has read.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub(crate) fn add(&mut self, path: PathBuf, text: &str) -> FileId {
        self.files.push(SourceFile {
            path,
            text: text.into(),
            lines: LineIndex::default(),
        });
        FileId(self.files.len() as u32 - 1)
    }

    pub(crate) fn has(&self, file: FileId) -> bool {
        file.index() < self.files.len()
    }

    /// The spans into `file` that are kept must lie in text that both versions share.
    pub(crate) fn replace_text(&mut self, file: FileId, text: Arc<str>) {
        let source = &mut self.files[file.index()];
        (source.text, source.lines) = (text, LineIndex::default());
    }

    /// The file with this identifier.
    pub fn file(&self, file: FileId) -> &SourceFile {
        &self.files[file.index()]
    }

    /// The text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[span.range()]
    }

    /// Where `span` starts.
    pub fn place(&self, span: Span) -> Place<'_> {
        let file = self.file(span.file);
        let (line, column) = file.lines.line_and_column(&file.text, span.start as usize);
        Place {
            path: &file.path,
            line,
            column,
        }
    }
}
