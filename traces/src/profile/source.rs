//! The source files of a profile, and places in them.

use std::fmt;
use std::ops::Range;

use lamgraph_reducer::text::LineIndex;

/// A file as it was when it was checked.
#[derive(Clone, Debug)]
pub struct SourceFile {
    path: String,
    text: String,
    lines: LineIndex,
}

impl SourceFile {
    /// The file at `path`, which holds `text`. Control characters in the path are replaced.
    #[doc(hidden)]
    pub fn new(path: &str, text: impl Into<String>) -> Self {
        Self {
            path: path.replace(char::is_control, "\u{fffd}"),
            text: text.into(),
            lines: LineIndex::default(),
        }
    }

    /// The path by which the checker reached it.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn place(&self, offset: usize) -> Place<'_> {
        let (line, column) = self.lines.line_and_column(&self.text, offset);
        Place {
            path: &self.path,
            line,
            column,
        }
    }
}

/// Some bytes of a file's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The index of the file.
    pub file: usize,
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// These bytes of the file with this index.
    pub fn new(file: usize, Range { start, end }: Range<usize>) -> Self {
        Self { file, start, end }
    }

    /// The bytes, as an index into [`SourceFile::text`].
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// Where a span starts. It displays as `path:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place<'profile> {
    /// The file's path.
    pub path: &'profile str,
    /// The line, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.path, self.line, self.column)
    }
}
