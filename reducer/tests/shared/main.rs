//! The shared engine, the `.lam` reader and the printers.

mod branches;
mod calls;
mod contexts;
mod conversion;
mod corpus;
mod datatypes;
mod depth;
mod folding;
mod generate;
mod heads;
mod lets;
mod limits;
mod literals;
mod names;
mod native;
mod printing;
mod properties;
mod reading;
mod sharing;
#[path = "../strategies/tree.rs"]
mod tree;
mod typed;

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Limits, Stopped, Term, Verdict};

const NUMERALS: &str = include_str!("../../../examples/numerals.lam");

fn fuel(steps: u64) -> Budget {
    Budget::new(Limits::default().with_fuel(steps))
}

struct Bench {
    graph: Graph,
    program: Program,
    engine: Engine,
}

impl Bench {
    fn new(definitions: &str) -> Self {
        let (mut graph, mut program) = (Graph::new(), Program::new());
        program.parse(&mut graph, definitions).unwrap();
        Self {
            graph,
            program,
            engine: Engine::new(),
        }
    }

    /// The numeral workloads, with Parigot literals.
    fn numerals() -> Self {
        let bench = Self::new(NUMERALS);
        Self {
            program: bench.program.with_numerals(Encoding::Parigot),
            ..bench
        }
    }

    fn term(&mut self, text: &str) -> Term {
        self.program.parse_term(&mut self.graph, text).unwrap()
    }

    fn try_normal(&mut self, text: &str, mut budget: Budget) -> Result<Term, Stopped> {
        let term = self.term(text);
        self.engine.normalize(&mut self.graph, term, &mut budget)
    }

    fn normal(&mut self, text: &str) -> Term {
        self.try_normal(text, Budget::default()).unwrap()
    }

    fn normal_text(&mut self, text: &str) -> String {
        let term = self.normal(text);
        Printer::new(&self.graph).text(term)
    }

    fn compare(&mut self, left: &str, right: &str, eta: Eta, steps: u64) -> Verdict {
        let (left, right) = (self.term(left), self.term(right));
        self.engine
            .convert(&mut self.graph, left, right, eta, &mut fuel(steps))
    }
}
