//! Why a file cannot be read or written.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::MAX_BYTES;
use super::syntax::MAX_NESTING;

/// A file that cannot be read or written. It displays as a whole message.
#[derive(Debug)]
pub struct FileError {
    path: Option<PathBuf>,
    cause: Cause,
}

/// What is wrong with a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The system could not read it.
    #[error("cannot read it: {0}")]
    Unreadable(io::Error),
    /// The system could not write it. What was there before is unchanged.
    #[error("cannot write it: {0}")]
    Unwritable(io::Error),
    /// It does not start with a kind and a version.
    #[error("this is no trace or profile: those start like `Trace(version: 1,`")]
    Foreign,
    /// Its first word is no kind that this release knows.
    #[error("this is no trace or profile, but a `{0}`")]
    UnknownKind(String),
    /// It is of another kind than the one asked for.
    #[error("this is a `{found}` file, where a `{kind}` file is needed")]
    #[non_exhaustive]
    WrongKind {
        /// Its first word.
        found: String,
        /// The kind that was asked for.
        kind: &'static str,
    },
    /// A later release wrote it, in this version of the format.
    #[error(
        "the file is of format version {0}, which is newer than this release reads: update lamgraph"
    )]
    Newer(String),
    /// It holds nothing.
    #[error("the file is empty")]
    Empty,
    /// It is longer than any that is read.
    #[error("the file is larger than the limit of {} GiB", MAX_BYTES >> 30)]
    TooLarge,
    /// It ends before its brackets close.
    #[error("the file is cut short: it ends before its closing `)`")]
    CutShort,
    /// Its brackets nest deeper than the format ever does.
    #[error("the file is too deeply nested: line {line} is more than {MAX_NESTING} brackets deep")]
    #[non_exhaustive]
    TooDeep {
        /// Where, from 1.
        line: usize,
    },
    /// It is not RON, or not of the shape that its kind has.
    #[error("line {line}, column {column}: {message}")]
    #[non_exhaustive]
    Syntax {
        /// The line, from 1.
        line: usize,
        /// The character in that line, from 1.
        column: usize,
        /// What was expected there.
        message: String,
    },
    /// Its parts do not fit together: a cycle, a dangling number, a variable out of scope.
    #[error("{0}")]
    Invalid(String),
    /// Its monitor was cancelled.
    #[error("interrupted")]
    Cancelled,
}

impl FileError {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Cause::Invalid(message.into()).into()
    }

    /// `why` is what is wrong at `place`, such as "node 5".
    pub(crate) fn at(place: impl fmt::Display, why: impl fmt::Display) -> Self {
        Self::invalid(format!("{place}: {why}"))
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        let path = Some(path.to_owned());
        Self { path, ..self }
    }

    /// What is wrong.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }
}

impl From<Cause> for FileError {
    fn from(cause: Cause) -> Self {
        Self { path: None, cause }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.path {
            Some(path) => write!(out, "{}: {}", path.display(), self.cause),
            None => self.cause.fmt(out),
        }
    }
}

impl std::error::Error for FileError {}
