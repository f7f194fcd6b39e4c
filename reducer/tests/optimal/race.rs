//! The race. Each job is one that only the expected winner can finish.

use std::time::Duration;

use lamgraph_reducer::optimal::{Race, Winner};
use lamgraph_reducer::{Budget, Eta, Limits, Monitor, Stopped, Term, Verdict};

use crate::limits::define_constructor;
use crate::{Bench, fuel};

fn race(
    bench: &mut Bench,
    text: &str,
    budget: &mut Budget,
) -> (Result<Term, Stopped>, Option<Winner>) {
    let (term, mut race) = (bench.term(text), Race::new());
    let outcome = race.normalize(&mut bench.graph, term, budget);
    (outcome, race.winner())
}

#[test]
fn the_optimal_engine_wins_a_tower_and_its_answer_is_in_the_callers_graph() {
    let (mut bench, mut budget) = (Bench::new(""), Budget::default());
    let (normal, winner) = race(&mut bench, r"200 2 I (\y. mul 3 4 (g y))", &mut budget);
    assert_eq!(winner, Some(Winner::Optimal));
    let twelve = format!(r"\y z. {} z {}", "g y (".repeat(12), ")".repeat(12));
    assert_eq!(normal, Ok(bench.term(&twelve)));
    assert!((600..700).contains(&budget.spent()));
}

#[test]
fn the_shared_engine_takes_what_the_other_refuses() {
    let mut bench = Bench::new("");
    let zero = define_constructor(&mut bench, "zero");
    let outcome = race(&mut bench, "I zero", &mut Budget::default());
    assert_eq!(outcome, (Ok(zero), Some(Winner::Shared)));
}

#[test]
fn one_engine_running_out_does_not_end_the_race() {
    let mut bench = Bench::new("");
    let outcome = race(&mut bench, "100 2 I a", &mut fuel(400));
    assert_eq!(outcome, (Ok(bench.term("a")), Some(Winner::Optimal)));
}

#[test]
fn the_callers_limits_and_monitor_stop_both() {
    let (mut bench, limits) = (Bench::new(""), Limits::default());
    let (soon, monitor) = (Duration::from_millis(30), Monitor::new());
    for (mut budget, stopped) in [
        (fuel(100), Stopped::Fuel(100)),
        (Budget::new(limits.with_timeout(soon)), Stopped::Time(soon)),
        (
            Budget::new(limits.with_memory(1 << 20)),
            Stopped::Memory(1 << 20),
        ),
    ] {
        let outcome = race(&mut bench, "100 2 f a", &mut budget);
        assert_eq!(outcome, (Err(stopped), None));
    }
    let mut watched = Budget::default().watched_by(&monitor);
    let outcome = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(soon);
            monitor.cancel();
        });
        race(&mut bench, "omega", &mut watched)
    });
    assert_eq!(outcome, (Err(Stopped::Cancelled), None));
}

#[test]
fn a_verdict_comes_from_whichever_can_give_one() {
    let mut bench = Bench::new(r"endless = \x. omega x;");
    for (left, right, expected, winner) in [
        ("200 2 I a", "a", Verdict::Equal, Some(Winner::Optimal)),
        ("200 2 I a", "b", Verdict::Different, Some(Winner::Optimal)),
        (
            "endless (I a)",
            "endless a",
            Verdict::Equal,
            Some(Winner::Shared),
        ),
        (
            "omega",
            "grows",
            Verdict::Undecided(Stopped::Fuel(1000)),
            None,
        ),
    ] {
        let (left, right, mut race) = (bench.term(left), bench.term(right), Race::new());
        let verdict = race.convert(&mut bench.graph, left, right, Eta::On, &mut fuel(1000));
        assert_eq!((verdict, race.winner()), (expected, winner));
    }
}
