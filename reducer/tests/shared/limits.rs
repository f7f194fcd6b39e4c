//! Every endless job ends, and says why.

use std::time::Duration;

use lamgraph_reducer::{Budget, Eta, Limits, Monitor, Stopped, Verdict};

use crate::{Bench, fuel};

const OMEGA: &str = r"(\x. x x) (\x. x x)";

fn memory(bytes: usize) -> Budget {
    Budget::new(Limits::default().with_memory(bytes))
}

#[test]
fn fuel_is_exact() {
    let three_steps = r"(\x. x) ((\y. y) ((\z. z) a))";
    assert!(Bench::new("").try_normal(three_steps, fuel(3)).is_ok());
    assert_eq!(
        Bench::new("").try_normal(three_steps, fuel(2)),
        Err(Stopped::Fuel(2))
    );
}

#[test]
fn each_kind_of_growth_meets_the_memory_limit() {
    let fix = r"(\f. (\x. f (x x)) (\x. f (x x)))";
    for term in [
        r"(\x. x x x) (\x. x x x)".to_owned(),
        format!("{fix} g"),
        format!(r"{fix} (\r y. r)"),
        format!(r"{fix} (\r y. r (g y)) a"),
    ] {
        assert_eq!(
            Bench::new("").try_normal(&term, memory(8 << 20)),
            Err(Stopped::Memory(8 << 20)),
            "{term}"
        );
    }
}

#[test]
fn calls_with_many_arguments_stop_near_the_memory_limit() {
    let (monitor, wide) = (Monitor::new(), format!(r"(\x.{})", " x".repeat(2000)));
    let outcome = Bench::new("").try_normal(&wide.repeat(2), memory(8 << 20).watched_by(&monitor));
    assert_eq!(outcome, Err(Stopped::Memory(8 << 20)));
    assert!(monitor.bytes() < 32 << 20, "{}", monitor.bytes());
}

#[test]
fn long_computations_with_small_results_run_in_little_memory() {
    for term in ["c1M not true", "not (c1M not true)", r"c1M (\x. x) a"] {
        assert!(
            Bench::numerals().try_normal(term, memory(24 << 20)).is_ok(),
            "{term}"
        );
    }
    let mut bench = Bench::numerals();
    let (left, right) = (bench.term("mul c1M c3"), bench.term("mul c3 c1M"));
    let verdict = bench.engine.convert(
        &mut bench.graph,
        left,
        right,
        Eta::On,
        &mut memory(48 << 20),
    );
    assert_eq!(verdict, Verdict::Equal);
}

#[test]
fn time_and_cancellation_stop_a_loop_and_leave_the_engine_usable() {
    let (mut bench, monitor) = (Bench::numerals(), Monitor::new());
    let brief = Limits::default()
        .with_fuel(u64::MAX)
        .with_timeout(Duration::from_millis(5));
    assert_eq!(
        bench.try_normal(OMEGA, Budget::new(brief)),
        Err(Stopped::Time(brief.timeout))
    );
    monitor.cancel();
    assert_eq!(
        bench.try_normal(OMEGA, Budget::default().watched_by(&monitor)),
        Err(Stopped::Cancelled)
    );
    assert_eq!(bench.normal_text("not false"), r"\t f. t");
}

#[test]
fn definitions_that_hold_themselves_are_seen_to_diverge() {
    let mut bench = Bench::new(r"x = x; y = y a; ones = cons one ones; f = \a. g a f;");
    for term in ["x", "y", "ones", "f"] {
        assert_eq!(
            bench.try_normal(term, Budget::default()),
            Err(Stopped::Diverges),
            "{term}"
        );
    }
    assert_eq!(bench.normal_text(r"(\u v. v) x a"), "a");
}
