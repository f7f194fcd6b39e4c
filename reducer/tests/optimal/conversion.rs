//! What conversion decides, and how lazily.

use lamgraph_reducer::Verdict::{Different, Equal, Undecided};
use lamgraph_reducer::{Eta, Stopped};

use crate::Bench;

#[test]
fn the_recorded_cases_hold() {
    let mut bench = Bench::new("");
    for row in include_str!("../shared/conversion.tsv").lines().skip(1) {
        let [expected, left, right, why] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("malformed row: {row}")
        };
        for (left, right) in [(left, right), (right, left)] {
            let found = bench.compare(left, right, Eta::On, 200);
            let holds = match expected {
                "equal" => found == Equal,
                "different" => found == Different,
                "not-equal" => found != Equal,
                "not-different" => found != Different,
                other => panic!("unknown expectation {other}"),
            };
            assert!(holds, "{why}: {found:?}");
        }
    }
}

#[test]
fn heads_are_compared_before_loops_run() {
    let mut bench = Bench::new("");
    for (left, right, expected) in [
        ("I f omega", "I g grows", Different),
        ("I f omega a", "f omega (I b)", Different),
        ("I f omega a", "f omega (I a)", Equal),
        ("I f omega", "f grows", Undecided(Stopped::Fuel(500))),
        ("100 2 f a", "100 2 g a", Different),
    ] {
        assert_eq!(bench.compare(left, right, Eta::On, 500), expected, "{left}");
    }
    assert_eq!(bench.compare("300 2 I", "I", Eta::Off, 1000), Equal);
}

#[test]
fn eta_can_be_turned_off_at_any_depth() {
    let mut bench = Bench::new("");
    for prefix in ["I", "3 g", "(mul c1k 2) g"] {
        let [left, right] = ["f", r"(\x y. f x (\z. y z))"].map(|end| format!("{prefix} {end}"));
        assert_eq!(bench.compare(&left, &right, Eta::On, 500), Equal);
        assert_eq!(bench.compare(&right, &left, Eta::Off, 500), Different);
        let swapped = format!(r"{prefix} (\x y. f y x)");
        assert_eq!(bench.compare(&left, &swapped, Eta::On, 500), Different);
    }
}

#[test]
fn large_terms_are_compared_as_graphs() {
    let mut bench = Bench::new("");
    for (left, right, expected) in [
        ("parigot 100", "ps (parigot 99)", Equal),
        ("100 ps pz", "100 ps true", Different),
        ("fullTree c22", "fullTree c22'", Equal),
        ("c10k", "c10k'", Equal),
        ("I f omega c10k", "f omega c10k'", Equal),
        ("I f omega c10k", "f omega (suc c10k)", Different),
        ("c10k", "suc c10k'", Different),
    ] {
        assert_eq!(
            bench.compare(left, right, Eta::On, 5000),
            expected,
            "{left}"
        );
    }
}
