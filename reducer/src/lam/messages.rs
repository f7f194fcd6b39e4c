//! What the reader has to say about a source.

use super::MAX_BINDERS;
use crate::print::with_commas;
use crate::text::Span;

/// Text that is not a `.lam` program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// What is wrong.
    pub message: String,
    /// Where.
    pub span: Span,
    /// How it might be mended.
    pub help: Option<String>,
}

impl SyntaxError {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span,
            help: None,
        }
    }

    pub(super) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub(super) fn too_many_binders(span: Span) -> Self {
        let limit = with_commas(MAX_BINDERS as u64);
        Self::new(
            span,
            format!("more than {limit} variables are in scope here"),
        )
    }
}

/// Text that was read, but perhaps not as its writer meant: most often a name that is not defined.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What was found.
    pub message: String,
    /// Where.
    pub span: Span,
    /// What was probably meant.
    pub help: String,
}

impl Warning {
    pub(super) fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span,
            help: help.into(),
        }
    }
}
