//! Comparisons in which one side is a large normal form.

use lamgraph_reducer::{Budget, Engine, Eta, Limits, Monitor, Stopped, Verdict};

use crate::{Bench, fuel};

const PLENTY: u64 = 10_000_000;
const OMEGA: &str = r"((\x. x x) (\x. x x))";

#[test]
fn a_literal_costs_no_more_than_reading_the_other_side() {
    let mut alone = Bench::numerals();
    alone.normal("parigot c10k");
    for (literal, verdict) in [
        ("10000", Verdict::Equal),
        ("9999", Verdict::Different),
        ("10001", Verdict::Different),
    ] {
        for [left, right] in [["parigot c10k", literal], [literal, "parigot c10k"]] {
            let mut bench = Bench::numerals();
            assert_eq!(bench.compare(left, right, Eta::On, PLENTY), verdict);
            assert_eq!(bench.engine.counts(), alone.engine.counts());
        }
    }
}

#[test]
fn a_literal_beside_two_terms_does_not_change_their_verdict() {
    let terms = [
        "a",
        "b",
        "a b",
        "a b b",
        "b a",
        r"\x. a x",
        r"\x y. a x y",
        r"\x y. a y x",
        r"\x. a b x",
        r"\x. x",
        r"\x y. x y",
        r"\x y. y",
        r"a (\x. b x)",
        r"a (\x. b x) a",
        "a b a",
    ];
    for eta in [Eta::On, Eta::Off] {
        for (left, right) in terms.iter().flat_map(|left| terms.map(|it| (left, it))) {
            let mut bench = Bench::numerals();
            let expected = bench.compare(left, right, eta, PLENTY);
            let computed = format!(r"k ((\u. u) ({left})) 3000");
            let verdict = bench.compare(&computed, &format!("k ({right}) 3000"), eta, PLENTY);
            assert_eq!(verdict, expected, "{left} and {right}, η {eta:?}");
        }
    }
}

#[test]
fn a_side_with_no_normal_form_is_still_told_from_a_literal() {
    let stream = r"((\f. (\x. f (x x)) (\x. f (x x))) (\r s z. s r r))";
    for other in [format!(r"\s z. z {OMEGA}"), format!("k {stream}")] {
        for steps in [100, PLENTY] {
            let mut bench = Bench::numerals();
            let verdict = bench.compare(&other, "10000", Eta::On, steps);
            assert_eq!(verdict, Verdict::Different, "{other}");
            assert!(bench.engine.counts().beta < 500_000, "{other}");
        }
    }
}

#[test]
fn limits_hold_against_a_literal() {
    let mut bench = Bench::numerals();
    let [endless, right, literal] = [OMEGA, "parigot c10k", "10000"].map(|it| bench.term(it));
    let mut compare = |other, mut budget| {
        Engine::new().convert(&mut bench.graph, other, literal, Eta::On, &mut budget)
    };
    let verdict = compare(endless, fuel(2_000_000));
    assert_eq!(verdict, Verdict::Undecided(Stopped::Fuel(2_000_000)));
    let verdict = compare(right, fuel(1000));
    assert_eq!(verdict, Verdict::Undecided(Stopped::Fuel(1000)));
    let verdict = compare(right, Budget::new(Limits::default().with_memory(1 << 16)));
    assert_eq!(verdict, Verdict::Undecided(Stopped::Memory(1 << 16)));
    let monitor = Monitor::new();
    monitor.cancel();
    let verdict = compare(right, Budget::default().watched_by(&monitor));
    assert_eq!(verdict, Verdict::Undecided(Stopped::Cancelled));
}
