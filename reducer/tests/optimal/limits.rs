//! Limits, refusals and depth.

use std::time::Duration;

use lamgraph_reducer::optimal::{Failure, OptimalEngine};
use lamgraph_reducer::{Budget, Constructor, Eta, Limits, Monitor, Operator, Stopped, Term};

use crate::{Bench, fuel};

fn stopped(text: &str, budget: Budget) -> Stopped {
    let definitions = r"spin = spin; call = \x. call x; ones = f ones; pair = \c. c a pair;
        again = I again;";
    match Bench::new(definitions).try_normal(text, budget).0 {
        Err(Failure::Stopped(stopped)) => stopped,
        other => panic!("{text} gave {other:?}"),
    }
}

/// A definition `name` of a constructor, which `.lam` cannot write.
pub fn define_constructor(bench: &mut Bench, name: &str) -> Term {
    let zero = Operator::Constructor(Constructor::new("zero", None, 0, 2, 0));
    let zero = bench.graph.intern_operator(zero);
    let zero = bench.graph.form(zero, &[]);
    bench.program.insert(name, bench.graph.define(name, zero));
    zero
}

#[test]
fn fuel_is_exactly_the_beta_steps() {
    let mut budget = fuel(6);
    let mut bench = Bench::new("");
    let term = bench.term(r"(\x. x x) 2");
    let outcome = OptimalEngine::new().normalize(&mut bench.graph, term, &mut budget);
    assert!(outcome.is_ok() && budget.remaining() == 0);
    assert_eq!(stopped(r"(\x. x x) 2", fuel(5)), Stopped::Fuel(5));
    assert_eq!(bench.try_normal("omega", fuel(300)).1.beta, 300);
}

#[test]
fn every_limit_stops_reducing_and_reading_alike() {
    let (limits, soon) = (Limits::default(), Duration::from_millis(20));
    let cancelled = Monitor::new();
    cancelled.cancel();
    for endless in [
        "grows",
        "40 2 2 I I",
        "100 2",
        r"\f. (\x. f (x x)) (\x. f (x x))",
    ] {
        let little_memory = Budget::new(limits.with_memory(100_000));
        assert_eq!(stopped(endless, little_memory), Stopped::Memory(100_000));
        let little_time = Budget::new(limits.with_timeout(soon));
        assert_eq!(stopped(endless, little_time), Stopped::Time(soon));
        let watched = Budget::default().watched_by(&cancelled);
        assert_eq!(stopped(endless, watched), Stopped::Cancelled);
    }
}

#[test]
fn a_definition_that_needs_itself_diverges() {
    for term in ["spin", "again", "call a", "ones", "pair"] {
        assert_eq!(
            stopped(term, Budget::default()),
            Stopped::Diverges,
            "{term}"
        );
    }
}

#[test]
fn what_is_not_pure_is_refused() {
    let mut bench = Bench::new("");
    define_constructor(&mut bench, "zero");
    let (outcome, _) = bench.try_normal("true a zero", Budget::default());
    assert_eq!(outcome, Err(Failure::NotPure));
    let (left, right, budget) = (bench.term("a"), bench.term("I zero"), &mut fuel(9));
    let verdict = OptimalEngine::new().convert(&mut bench.graph, left, right, Eta::On, budget);
    assert_eq!(verdict, Err(Failure::NotPure));
}

#[test]
fn an_opaque_definition_is_an_atom() {
    let mut bench = Bench::new("");
    let opaque = bench.program.definition("omega").unwrap();
    bench.graph.set_opaque(opaque, true);
    bench.assert_normal("2 omega (I omega)", "omega (omega omega)");
}

#[test]
fn depth_needs_no_stack() {
    let depth = 30_000;
    let mut bench = Bench::new("");
    bench.assert_normal(&format!("{depth} I a"), "a");
    bench.assert_normal(
        &format!("{depth} true a"),
        &format!(r"{} a", r"\x. ".repeat(depth)),
    );
    bench.assert_as_shared(&format!(r"\f x. {depth} f (I x)"));
    bench.assert_as_shared(&format!(r"\x. I x {}", "x ".repeat(depth)));
    bench.assert_as_shared(&format!(r"(\x. {} x) a", r"\y. ".repeat(depth)));
}
