//! Numerals in the term graph.

use lamgraph_reducer::Term;
use rustc_hash::FxHashMap;

use crate::core::{Checked, Session, Span};

/// The erased numerals built so far, from zero up, by their `S` and `0`. Each is built once.
#[derive(Clone, Default)]
pub(crate) struct Numerals(FxHashMap<[Term; 2], Vec<Term>>);

impl Numerals {
    /// Whether `term` is one of those built.
    pub(crate) fn contains(&self, term: Term) -> bool {
        self.0
            .values()
            .any(|built| built.binary_search(&term).is_ok())
    }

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
