//! Budgets, and terms that are deep or have a huge tree.

use std::time::Duration;

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::strategy::{Ending, finish_by_value};
use lamgraph_reducer::{Budget, Constructor, Graph, Limits, Monitor, Operator, Stopped};

use crate::{finish, joined, parse};

const ENDLESS: &str = "100 100 not true";

fn stop_of(text: &str, budget: &mut Budget) -> Stopped {
    let (mut graph, [term]) = parse([text]);
    finish_by_value(&mut graph, term, budget).unwrap_err()
}

#[test]
fn a_growing_stack_or_heap_runs_out_of_memory() {
    let limits = Limits::default().with_memory(4 << 20);
    for text in [r"(\x. id (x x)) (\x. id (x x))", "100 100 (pair a) b"] {
        assert_eq!(
            stop_of(text, &mut Budget::new(limits)),
            Stopped::Memory(4 << 20)
        );
    }
}

#[test]
fn garbage_takes_no_memory() {
    let (mut graph, [term]) = parse([r"6 10 (\p. p (\a b. pair b a)) (pair a b) true"]);
    let budget = &mut Budget::new(Limits::default().with_memory(3 << 20));
    let finished = finish_by_value(&mut graph, term, budget).unwrap().unwrap();
    assert_eq!(finished.term, graph.free("a"));
}

#[test]
fn time_and_cancelling_stop_the_machine() {
    let (endless, moment) = (
        Limits::default().with_fuel(u64::MAX),
        Duration::from_millis(50),
    );
    let budget = &mut Budget::new(endless.with_timeout(moment));
    assert_eq!(stop_of(ENDLESS, budget), Stopped::Time(moment));

    let monitor = Monitor::new();
    let budget = &mut Budget::new(endless).watched_by(&monitor);
    std::thread::scope(|scope| {
        let job = scope.spawn(|| stop_of(ENDLESS, budget));
        while monitor.steps() < 100_000 && !job.is_finished() {
            std::thread::yield_now();
        }
        monitor.cancel();
        assert_eq!(job.join().unwrap(), Stopped::Cancelled);
    });
}

#[test]
fn endless_unfolding_runs_out_of_fuel() {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    program.parse(&mut graph, "grow = grow a;").unwrap();
    let term = program.parse_term(&mut graph, "grow").unwrap();
    let outcome = finish_by_value(&mut graph, term, &mut crate::fuel(1_000));
    assert_eq!(outcome, Err(Stopped::Fuel(1_000)));
}

#[test]
fn deep_terms_values_and_contexts_need_no_stack() {
    let (mut graph, [deep_code, deep_value, deep_stuck]) = parse([
        "100000 id a",
        r"5 10 (\x y. x) a",
        r"5 10 (\k x. id (k x)) (\x. x x) a",
    ]);
    assert_eq!(finish(&mut graph, deep_code).term, graph.free("a"));
    let value = finish(&mut graph, deep_value).term;
    assert_eq!(graph.size(value).nodes, 100_001);
    let stuck = finish(&mut graph, deep_stuck);
    assert_eq!(
        (stuck.ending, graph.size(stuck.term).nodes),
        (Ending::Stuck, 100_003)
    );
}

#[test]
fn a_shared_term_is_not_compiled_as_its_tree() {
    let (mut graph, [delay, pair, id]) = parse(["300 id a", "pair", "id"]);
    let node = graph.intern_operator(Operator::Constructor(Constructor::new(
        "node", None, 0, 1, 2,
    )));
    let (node, variable, hint) = (graph.form(node, &[]), graph.var(0), graph.symbol("x"));
    let called = graph.app(id, variable);
    let mut tree = |head, leaf| {
        let body = (0..100).fold(leaf, |below, _| graph.apply(head, &[below, below]));
        let function = graph.lam(hint, body);
        graph.app(function, delay)
    };
    let (value, computation) = (tree(node, variable), tree(pair, called));
    let value = finish(&mut graph, value).term;
    assert_eq!(graph.size(value).nodes, 202);
    let found = joined(&mut graph, (computation, 20_000), (id, 0));
    assert_eq!((found.steps[0], found.meet), (20_000, false));
}
