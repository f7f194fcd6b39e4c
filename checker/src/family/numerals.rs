//! A name of digits that nothing defines is `S` applied that many times to `0`.

use lamgraph_reducer::print::with_commas;

use super::Name;
use crate::core::{Checked, Diagnostic};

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
