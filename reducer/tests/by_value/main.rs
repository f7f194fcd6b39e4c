//! The compiled call-by-value machine against the stepper.

mod generate;
mod joins;
mod limits;
mod properties;

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::strategy::{
    Finished, Inliner, Joined, Stepper, Strategy, finish_by_value, join,
};
use lamgraph_reducer::{Budget, Graph, Limits, Term};

const DEFINITIONS: &str = r"
    id = \x. x;  const = \x y. x;  true = \t f. t;  false = \t f. f;  not = \b. b false true;
    pair = \a b p. p a b;  omega = (\x. x x) (\x. x x);";

fn parse<const N: usize>(texts: [&str; N]) -> (Graph, [Term; N]) {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    program.parse(&mut graph, DEFINITIONS).unwrap();
    let terms = texts.map(|text| program.parse_term(&mut graph, text).unwrap());
    (graph, terms)
}

fn fuel(steps: u64) -> Budget {
    Budget::new(Limits::default().with_fuel(steps))
}

fn finish(graph: &mut Graph, term: Term) -> Finished {
    let outcome = finish_by_value(graph, term, &mut Budget::default());
    outcome.unwrap().unwrap()
}

fn joined(graph: &mut Graph, left: (Term, u64), right: (Term, u64)) -> Joined {
    let (inliner, budget) = (&mut Inliner::default(), &mut Budget::default());
    join(graph, inliner, left, right, budget).unwrap()
}

/// The stepper's terms, from `term` on, for at most `steps`.
fn sequence(graph: &mut Graph, term: Term, steps: u64) -> Vec<Term> {
    let (mut stepper, budget) = (Stepper::new(Strategy::Cbv, term), &mut Budget::default());
    let mut terms = vec![term];
    while stepper.counts().steps < steps && stepper.step(graph, budget).unwrap().is_some() {
        terms.push(stepper.term(graph));
    }
    terms
}
