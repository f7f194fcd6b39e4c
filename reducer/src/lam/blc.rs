//! Tromp's binary lambda calculus: `00` is a λ, `01` an application, and `1…10` a variable.

use super::scope::name_at_depth;
use super::{MAX_BINDERS, Parsed, Statement, SyntaxError, Warning};
use crate::print::counted;
use crate::text::Span;
use crate::{Graph, Term};

/// The bits of `bytes` as text, most significant first.
pub(super) fn bits_of(bytes: &[u8]) -> String {
    let bits = |byte: u8| {
        (0..8)
            .rev()
            .map(move |at| char::from(b'0' + (byte >> at & 1)))
    };
    bytes.iter().copied().flat_map(bits).collect()
}

/// Reads a term from each line that starts one. If the bits came from bytes, those that fill the
/// last byte mean nothing.
pub(super) fn parse(graph: &mut Graph, text: &str, is_packed: bool) -> Result<Parsed, SyntaxError> {
    let (mut bits, mut parsed) = (Bits { text, position: 0 }, Parsed::default());
    while bits.skip_blanks() {
        let statement = bits.term(graph)?;
        parsed.terms.push(statement);
        if is_packed {
            bits.position = bits.position.next_multiple_of(8).min(text.len());
        }
        parsed.warnings.extend(bits.rest_of_line(is_packed)?);
    }
    Ok(parsed)
}

struct Bits<'a> {
    text: &'a str,
    position: usize,
}

enum Waiting {
    Body,
    Function,
    Argument(Term),
}

impl Bits<'_> {
    fn term(&mut self, graph: &mut Graph) -> Result<Statement, SyntaxError> {
        let start = self.position;
        let (mut waiting, mut depth) = (Vec::new(), 0);
        loop {
            self.skip_blanks();
            let at = self.position;
            if !self.next()? {
                let is_application = self.next()?;
                waiting.push(if is_application {
                    Waiting::Function
                } else {
                    Waiting::Body
                });
                depth += usize::from(!is_application);
                if depth > MAX_BINDERS {
                    return Err(SyntaxError::too_many_binders(self.since(at)));
                }
                continue;
            }
            let mut index = 0;
            while self.next()? {
                index += 1;
            }
            if index >= depth {
                let around = counted(depth as u64, "function");
                let message = format!("this is variable {}, under only {around}", index + 1);
                return Err(SyntaxError::new(self.since(at), message));
            }
            let mut term = graph.var(index as u32);
            loop {
                term = match waiting.pop() {
                    Some(Waiting::Function) => break waiting.push(Waiting::Argument(term)),
                    Some(Waiting::Argument(function)) => graph.app(function, term),
                    Some(Waiting::Body) => {
                        depth -= 1;
                        let hint = graph.symbol(name_at_depth(depth));
                        graph.lam(hint, term)
                    }
                    None => {
                        let span = self.since(start);
                        return Ok(Statement { term, span });
                    }
                };
            }
        }
    }

    /// Passes over the bits that follow a term on its line, and says so.
    fn rest_of_line(&mut self, is_packed: bool) -> Result<Option<Warning>, SyntaxError> {
        let rest = &self.text[self.position..];
        let (start, mut end) = (self.position, self.position);
        let (line_end, mut count) = (start + rest.find('\n').unwrap_or(rest.len()), 0);
        while self.skip_blanks() && self.position < line_end {
            self.next()?;
            (end, count) = (self.position, count + 1);
        }
        let amount = match is_packed {
            true => counted(count / 8, "byte"),
            false => counted(count, "bit"),
        };
        let message = format!("the term is complete, with {amount} left over");
        let help = "a BLC machine would give them to it as input; here they are not read";
        Ok((count > 0).then(|| Warning::new((start..end).into(), message, help)))
    }

    /// Whether anything is left after the spaces and comments.
    fn skip_blanks(&mut self) -> bool {
        loop {
            let rest = self.text[self.position..].trim_start();
            self.position = self.text.len() - rest.len();
            if !["--", "#", "//"].iter().any(|it| rest.starts_with(it)) {
                return !rest.is_empty();
            }
            self.position += rest.find('\n').unwrap_or(rest.len());
        }
    }

    fn next(&mut self) -> Result<bool, SyntaxError> {
        self.skip_blanks();
        let Some(character) = self.text[self.position..].chars().next() else {
            let end = self.text.trim_end().len();
            let message = "the bits end in the middle of a term";
            return Err(SyntaxError::new((end..end).into(), message));
        };
        let at = self.position;
        self.position += character.len_utf8();
        match character {
            '0' | '1' => Ok(character == '1'),
            _ => {
                let message = format!("expected 0 or 1, found `{}`", character.escape_debug());
                let help = "for bits packed in bytes pass --from blc8, and for λ text --from lam";
                Err(SyntaxError::new(self.since(at), message).with_help(help))
            }
        }
    }

    fn since(&self, start: usize) -> Span {
        (start..self.position).into()
    }
}
