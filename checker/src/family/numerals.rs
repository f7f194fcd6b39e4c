//! A name of digits that nothing defines is `S` applied that many times to `0`.

use lamgraph_reducer::Term;
use lamgraph_reducer::print::with_commas;
use rustc_hash::FxHashMap;

use super::Name;
use crate::core::{Checked, Diagnostic, Session, Span};

/// Numerals are unary, so each unit is a node.
const MAX_NUMERAL: usize = 1_000_000;

/// The number that `name` spells, if it is all digits.
pub(crate) fn numeral(name: &Name) -> Checked<Option<usize>> {
    if !name.text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    match name.text.parse() {
        Ok(number @ ..=MAX_NUMERAL) => Ok(Some(number)),
        _ => {
            let message = format!(
                "a numeral may be at most {}",
                with_commas(MAX_NUMERAL as u64)
            );
            Err(Diagnostic::limit(name.span, message))
        }
    }
}

/// The erased numerals built so far, from zero up, by their `S` and `0`. Each is built once.
#[derive(Default)]
pub(crate) struct Numerals(FxHashMap<[Term; 2], Vec<Term>>);

impl Numerals {
    pub(crate) fn build(
        &mut self,
        session: &mut Session,
        span: Span,
        [successor, zero]: [Term; 2],
        number: usize,
    ) -> Checked<Term> {
        let built = self
            .0
            .entry([successor, zero])
            .or_insert_with(|| vec![zero]);
        for smaller in built.len() - 1..number {
            session.tick(span)?;
            built.push(session.graph.app(successor, built[smaller]));
        }
        Ok(built[number])
    }
}
