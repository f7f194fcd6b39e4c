//! Errors and warnings from loading, in one form whatever kind of file they are about.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

use lamgraph_reducer::lam::{SyntaxError, Warning};
use lamgraph_reducer::text::{LineIndex, Span};
use rustc_hash::FxHashMap;

use super::name_of;
use crate::{Diagnostic, Report, Sources, Status};

/// The text of a file, or some that was typed.
#[derive(Debug)]
pub struct Text {
    name: String,
    path: Option<PathBuf>,
    text: Arc<str>,
    lines: LineIndex,
}

impl Text {
    pub(super) fn of_file(path: &Path, text: Arc<str>) -> Arc<Self> {
        Arc::new(Self {
            name: name_of(path),
            path: Some(path.to_owned()),
            text,
            lines: LineIndex::default(),
        })
    }

    pub(super) fn typed(name: &str, text: &str) -> Arc<Self> {
        Arc::new(Self {
            name: name.to_owned(),
            path: None,
            text: text.into(),
            lines: LineIndex::default(),
        })
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where it is from, unless it was typed.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// All of it.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn shared_text(&self) -> Arc<str> {
        self.text.clone()
    }

    /// The line and the column of the byte `offset`, both from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        (self.lines).line_and_column(&self.text, offset.min(self.text.len()))
    }
}

/// An error or a warning. It displays as one line, with its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Message {
    /// What was found.
    pub text: String,
    /// Where, if it has a place.
    pub place: Option<(Arc<Text>, Span)>,
    /// More about it, a line each.
    pub notes: Vec<String>,
    /// How it might be mended.
    pub help: Option<String>,
}

impl Message {
    /// A message with no place.
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            place: None,
            notes: Vec::new(),
            help: None,
        }
    }

    /// This message, about `span` of `origin`.
    #[must_use]
    pub fn at(mut self, origin: &Arc<Text>, span: Span) -> Self {
        self.place = Some((origin.clone(), span));
        self
    }

    /// The errors of a check.
    pub fn of_report(report: &Report, sources: &Sources) -> Vec<Self> {
        let mut texts = FxHashMap::default();
        let convert = |error: &Diagnostic| {
            let file = sources.file(error.span.file);
            let text = texts.entry(error.span.file);
            let text = text.or_insert_with(|| Text::of_file(file.path(), file.shared_text()));
            Self {
                notes: error.notes.clone(),
                ..Self::new(&error.message).at(text, error.span.range().into())
            }
        };
        report.errors.iter().map(convert).collect()
    }

    pub(super) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub(super) fn of_warning(origin: &Arc<Text>, warning: Warning) -> Self {
        (Self::new(warning.message).at(origin, warning.span)).with_help(warning.help)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((origin, span)) = &self.place {
            let (line, column) = origin.line_and_column(span.start);
            match origin.name() {
                "" => write!(out, "line {line}, column {column}: ")?,
                name => write!(out, "{name}:{line}:{column}: ")?,
            }
        }
        out.write_str(&self.text)
    }
}

/// Why a file or a typed text gave no definitions. It displays as its first message.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", messages[0])]
#[non_exhaustive]
pub struct LoadError {
    /// The verdict on a proof; otherwise [`Status::Unusable`].
    pub status: Status,
    /// At least one.
    pub messages: Vec<Message>,
}

impl LoadError {
    pub(super) fn unreadable(path: &Path, error: &io::Error) -> Self {
        Message::new(format!("cannot read {}: {error}", name_of(path))).into()
    }

    pub(super) fn of_syntax(origin: &Arc<Text>, error: SyntaxError) -> Self {
        let message = Message::new(error.message).at(origin, error.span);
        let help = error.help;
        Message { help, ..message }.into()
    }
}

impl From<Message> for LoadError {
    fn from(message: Message) -> Self {
        Self {
            status: Status::Unusable,
            messages: vec![message],
        }
    }
}
