//! Why a rule does not apply. The kernel gives the facts, and leaves it to others to show them.

use lamgraph_reducer::Term;
use lamgraph_reducer::strategy::Joined;

use crate::core::{Diagnostic, Span};
use crate::family::kernel::Mode;

/// The result of a rule.
pub(crate) type Judged<T> = Result<T, Box<Refusal>>;

#[derive(Debug)]
pub(crate) struct Refusal {
    pub(crate) error: Diagnostic,
    pub(crate) facts: Facts,
    /// The premises `Γ ⊢ A : ⋆` that the error breaks, the innermost first.
    pub(crate) premises: Vec<&'static str>,
}

/// The terms are annotated, unless they are said to be erased.
#[derive(Debug)]
pub(crate) enum Facts {
    None,
    /// The type of what the error is about.
    Found(Term),
    Expected(Term),
    Mismatch {
        expected: Term,
        found: Term,
    },
    /// A function of this type takes its argument in this mode, and was given one in the other.
    WrongMode(Term, Mode),
    /// An erased term.
    NoValue(Term),
    /// The erased sides of a `join`, and how far they got.
    Apart([Term; 2], Joined),
}

pub(crate) fn refusal(span: Span, message: impl Into<String>, facts: Facts) -> Box<Refusal> {
    let (error, premises) = (Diagnostic::ill_typed(span, message), Vec::new());
    Box::new(Refusal {
        error,
        facts,
        premises,
    })
}

/// The error for a term that no source elaborates to.
pub(super) fn malformed(span: Span) -> Box<Refusal> {
    refusal(
        span,
        "no typing rule applies to a part of this",
        Facts::None,
    )
}

impl From<Diagnostic> for Box<Refusal> {
    fn from(error: Diagnostic) -> Self {
        let (facts, premises) = (Facts::None, Vec::new());
        Self::new(Refusal {
            error,
            facts,
            premises,
        })
    }
}

impl Refusal {
    pub(crate) fn note(mut self: Box<Self>, note: impl Into<String>) -> Box<Self> {
        self.error.notes.push(note.into());
        self
    }

    pub(super) fn breaking(mut self: Box<Self>, premise: &'static str) -> Box<Self> {
        self.premises.push(premise);
        self
    }
}
