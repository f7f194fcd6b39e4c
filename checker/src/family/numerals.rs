//! A name of digits that nothing defines is `S` applied that many times to `0`.

use lamgraph_reducer::Term;
use lamgraph_reducer::print::with_commas;

use super::Name;
use crate::core::{Checked, Diagnostic, Session, Span};

/// Numerals are unary, so each unit is a node.
const MAX_NUMERAL: u64 = 1_000_000;

/// The number that `name` spells, if it is all digits.
pub(crate) fn numeral(name: &Name) -> Checked<Option<u64>> {
    if !name.text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    match name.text.parse() {
        Ok(number @ ..=MAX_NUMERAL) => Ok(Some(number)),
        _ => {
            let message = format!("a numeral may be at most {}", with_commas(MAX_NUMERAL));
            Err(Diagnostic::limit(name.span, message))
        }
    }
}

pub(crate) fn iterate(
    session: &mut Session,
    span: Span,
    successor: Term,
    zero: Term,
    count: u64,
) -> Checked<Term> {
    (0..count).try_fold(zero, |smaller, _| {
        session.tick(span)?;
        Ok(session.graph.app(successor, smaller))
    })
}
