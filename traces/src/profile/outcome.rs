//! What the checker decided.

use super::{Profile, Span};

/// The answer for the files of a check. Of several, the greatest stands for them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Outcome {
    /// Everything checks.
    Accepted,
    /// Nothing is known to be wrong, but a limit ran out or the check was interrupted.
    Undecided,
    /// Something is ill-typed.
    Refused,
    /// Something is missing or does not parse.
    Unusable,
}

/// An error that the checker reported.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// What it makes of its file.
    pub outcome: Outcome,
    /// What it is about.
    pub span: Span,
    /// One line.
    pub message: String,
    /// The index of the definition that was being checked, if any was.
    pub definition: Option<usize>,
    /// The index of the conversion that it reports, if it reports one.
    pub conversion: Option<usize>,
}

impl Failure {
    /// An error outside any definition. Control characters in the message are replaced.
    #[doc(hidden)]
    pub fn new(outcome: Outcome, span: Span, message: &str) -> Self {
        Self {
            outcome,
            span,
            message: message.replace(char::is_control, "\u{fffd}"),
            definition: None,
            conversion: None,
        }
    }
}

impl Profile {
    /// What the checker decided. A profile of version 1 does not say.
    pub fn outcome(&self) -> Option<Outcome> {
        self.entries.outcome
    }

    /// The errors, in the order in which they were found.
    pub fn failures(&self) -> &[Failure] {
        &self.entries.failures
    }

    /// Whether it is of terms that were reduced, and not of a check.
    pub fn is_of_program(&self) -> bool {
        self.entries.is_of_program
    }

    /// The outcome in a few words, such as "the file checks".
    #[doc(hidden)]
    pub fn outcome_text(&self) -> &'static str {
        let is_one = self.files().len() == 1;
        match self.outcome() {
            None => "the profile does not record whether the files check",
            Some(Outcome::Accepted) if self.is_of_program() => "the reduction ends",
            Some(_) if self.is_of_program() => "the reduction was stopped",
            Some(Outcome::Accepted) if is_one => "the file checks",
            Some(Outcome::Accepted) => "the files check",
            Some(Outcome::Undecided) => "the check was stopped before it could decide",
            Some(_) if is_one => "the file does not check",
            Some(_) => "the files do not check",
        }
    }
}
