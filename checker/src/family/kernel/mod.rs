//! What the three kernels share. Like them, it imports nothing from a parser or an elaborator.

mod binders;
mod formers;
mod locals;
mod numerals;

pub(crate) use binders::{Mode, fresh, let_over};
pub(crate) use formers::{Formers, Product};
pub(crate) use locals::{Locals, Mark};
pub(crate) use numerals::Numerals;

use crate::core::{Checked, Diagnostic, Span};

/// A side condition of a rule.
pub(crate) fn require(holds: bool, span: Span, otherwise: &str) -> Checked<()> {
    match holds {
        true => Ok(()),
        false => Err(Diagnostic::ill_typed(span, otherwise)),
    }
}
