//! Numeral literals. Each goes on from one below it, so that many cost little more than the largest.

use rustc_hash::FxHashMap;

use super::Program;
use super::globals::term_for;
use crate::{Graph, Term};

const STRIDE: u64 = 256;

#[derive(Default)]
pub(super) struct Literals {
    written: FxHashMap<u64, Term>,
    /// The numerals `STRIDE`, `2 * STRIDE` and so on.
    milestones: Vec<Term>,
}

impl Literals {
    pub(super) fn term(&mut self, program: &Program, graph: &mut Graph, number: u64) -> Term {
        *self.written.entry(number).or_insert_with(|| {
            let passed = (number / STRIDE) as usize;
            while self.milestones.len() < passed {
                let next = program.literal_above(graph, self.milestones.last().copied(), STRIDE);
                self.milestones.push(next);
            }
            let base = self.milestones[..passed].last().copied();
            program.literal_above(graph, base, number % STRIDE)
        })
    }
}

impl Program {
    /// The literal that is `number` above the literal `base`, or above zero.
    fn literal_above(&self, graph: &mut Graph, base: Option<Term>, number: u64) -> Term {
        match self.unary.filter(|_| self.encoding.is_none()) {
            Some(unary) => {
                let [zero, successor] = unary.map(|definition| term_for(graph, definition));
                (0..number).fold(base.unwrap_or(zero), |previous, _| {
                    graph.app(successor, previous)
                })
            }
            None => self
                .encoding
                .unwrap_or_default()
                .build_above(graph, base, number),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeral::Encoding;

    #[test]
    fn a_literal_is_the_same_whatever_was_written_before_it() {
        for &encoding in Encoding::ALL.iter() {
            let program = Program::new().with_numerals(encoding);
            let (mut graph, mut literals) = (Graph::new(), Literals::default());
            for number in [700, 0, 255, 256, 257, 1, 1024, 513, 700] {
                let term = literals.term(&program, &mut graph, number);
                assert_eq!(encoding.recognise(&graph, term), Some(number));
                assert_eq!(term, encoding.build(&mut graph, number));
            }
            assert_eq!(literals.milestones.len(), 4);
        }
    }
}
