//! The optimal engine, and its race with the shared one.

mod conversion;
mod corpus;
mod costs;
#[allow(dead_code, reason = "the shared engine's tests use more of it")]
#[path = "../shared/generate.rs"]
mod generate;
mod limits;
mod programs;
mod properties;
mod race;
#[allow(dead_code, reason = "the strategies' tests use more of it")]
#[path = "../strategies/tree.rs"]
mod tree;

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::optimal::{Counts, Failure, OptimalEngine};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Limits, Term, Verdict};

const NUMERALS: &str = include_str!("../../../examples/numerals.lam");
const LOOPS: &str = r"I = \x. x; omega = (\x. x x) (\x. x x); grows = (\x. x x x) (\x. x x x);";

fn fuel(steps: u64) -> Budget {
    Budget::new(Limits::default().with_fuel(steps))
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LAMGRAPH_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

#[derive(Clone)]
struct Bench {
    graph: Graph,
    program: Program,
}

impl Bench {
    /// The numeral workloads, a few loops, and `definitions`.
    fn new(definitions: &str) -> Self {
        let (mut graph, mut program) = (Graph::new(), Program::new());
        for text in [NUMERALS, LOOPS, definitions] {
            program.parse(&mut graph, text).unwrap();
        }
        Self { graph, program }
    }

    fn term(&mut self, text: &str) -> Term {
        self.program.parse_term(&mut self.graph, text).unwrap()
    }

    fn try_normal(&mut self, text: &str, mut budget: Budget) -> (Result<Term, Failure>, Counts) {
        let (term, mut engine) = (self.term(text), OptimalEngine::new());
        let outcome = engine.normalize(&mut self.graph, term, &mut budget);
        (outcome, engine.counts())
    }

    /// The counts for `text`, whose normal form must be what the shared engine makes of `expected`.
    fn assert_normal(&mut self, text: &str, expected: &str) -> Counts {
        let expected = self.term(expected);
        let expected = Engine::new().normalize(&mut self.graph, expected, &mut Budget::default());
        let (found, counts) = self.try_normal(text, Budget::default());
        assert_eq!(found, Ok(expected.unwrap()), "{text}");
        counts
    }

    fn assert_as_shared(&mut self, text: &str) -> Counts {
        self.assert_normal(text, text)
    }

    fn compare(&mut self, left: &str, right: &str, eta: Eta, steps: u64) -> Verdict {
        let (left, right) = (self.term(left), self.term(right));
        let verdict =
            OptimalEngine::new().convert(&mut self.graph, left, right, eta, &mut fuel(steps));
        verdict.unwrap()
    }
}
