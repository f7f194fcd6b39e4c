//! What a check has to say against a file.

use super::Span;

/// The kind of a [`Diagnostic`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The input cannot be used: it is missing, unreadable or does not parse.
    Input,
    /// The input is ill-typed, ill-scoped or unfinished.
    Type,
    /// A limit ran out before there was an answer.
    Limit,
}

/// The answer for a file. Of several, the greatest stands for them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Everything checks.
    Accepted,
    /// Nothing is known to be wrong, but a limit ran out.
    Undecided,
    /// Something is ill-typed.
    Refused,
    /// Something is missing or does not parse.
    Unusable,
}

impl From<Fault> for Status {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Input => Self::Unusable,
            Fault::Type => Self::Refused,
            Fault::Limit => Self::Undecided,
        }
    }
}

/// One error, with its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its kind.
    pub fault: Fault,
    /// What it is about.
    pub span: Span,
    /// One line.
    pub message: String,
    /// Lines to show under the source.
    pub notes: Vec<String>,
}

/// The result of a step that may find an error.
pub(crate) type Checked<T> = Result<T, Diagnostic>;

impl Diagnostic {
    fn new(fault: Fault, span: Span, message: impl Into<String>) -> Self {
        Self {
            fault,
            span,
            message: message.into(),
            notes: Vec::new(),
        }
    }

    pub(crate) fn input(span: Span, message: impl Into<String>) -> Self {
        Self::new(Fault::Input, span, message)
    }

    pub(crate) fn ill_typed(span: Span, message: impl Into<String>) -> Self {
        Self::new(Fault::Type, span, message)
    }

    pub(crate) fn limit(span: Span, message: impl Into<String>) -> Self {
        Self::new(Fault::Limit, span, message)
    }

    #[must_use]
    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds a note for each row, with the values lined up after their labels.
    #[must_use]
    pub(crate) fn table(mut self, rows: &[(&str, String)]) -> Self {
        let widths = rows.iter().map(|(label, _)| label.chars().count());
        let width = widths.max().unwrap_or(0);
        for (label, value) in rows {
            self.notes.push(format!("{label:width$}  {value}"));
        }
        self
    }
}
