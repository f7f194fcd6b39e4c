//! What conversion decides, and how lazily.

use lamgraph_reducer::{Engine, Eta, Stopped, Verdict};

use crate::{Bench, NUMERALS, fuel};

const LOOPS: &str = r"
    omega = (\x. x x) (\x. x x);
    grows = (\x. x x x) (\x. x x x);
    id = \x. x;
    slow = \x. c1k id x;
    first = \x y. x;
    endless = \x. omega x;
    alias = endless a;
    wrapper = \x y. endless y;
    add = \m n. m n (\p. s (add p n));
";

fn verdict(left: &str, right: &str) -> Verdict {
    Bench::new(&format!("{NUMERALS}{LOOPS}")).compare(left, right, Eta::On, 2_000_000)
}

#[test]
fn the_recorded_cases_hold() {
    for row in include_str!("conversion.tsv").lines().skip(1) {
        let [expected, left, right, why] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("malformed row: {row}")
        };
        for (left, right) in [(left, right), (right, left)] {
            for engine in [Engine::new(), Engine::reclaiming_eagerly()] {
                let found = Bench {
                    engine,
                    ..Bench::new("")
                }
                .compare(left, right, Eta::On, 5000);
                let holds = match expected {
                    "equal" => found == Verdict::Equal,
                    "different" => found == Verdict::Different,
                    "not-equal" => found != Verdict::Equal,
                    "not-different" => found != Verdict::Different,
                    other => panic!("unknown expectation {other}"),
                };
                assert!(holds, "{why}: {found:?}");
            }
        }
    }
}

#[test]
fn what_holds_only_with_eta_is_not_remembered_without_it() {
    let mut bench = Bench::new("");
    for (eta, expected) in [(Eta::On, Verdict::Equal), (Eta::Off, Verdict::Different)] {
        assert_eq!(bench.compare(r"g (\x. f x)", "g f", eta, 100), expected);
    }
}

#[test]
fn a_definition_on_convertible_arguments_is_not_unfolded() {
    for (left, right) in [
        ("endless (id a)", "endless a"),
        (r"\x. endless (id x)", r"\x. endless x"),
        (r"(\x. endless x) a", "endless a"),
        ("alias", "endless a"),
        ("wrapper b (id a)", "wrapper c a"),
        (r"\m n. add m (id n)", "add"),
        (
            r"\x. f ((\y. y y x) (\y. y y x)) (id x)",
            r"\x. f ((\y. y y x) (\y. y y x)) x",
        ),
    ] {
        assert_eq!(verdict(left, right), Verdict::Equal, "{left}");
        assert_eq!(verdict(right, left), Verdict::Equal, "{left}");
    }
}

#[test]
fn arguments_that_take_long_to_compare_are_tried_again() {
    assert_eq!(
        verdict("endless (c10k not true)", "endless true"),
        Verdict::Equal
    );
}

#[test]
fn a_slow_call_is_not_unfolded_whatever_was_compared_before_it() {
    for (left, right) in [
        ("f (first x omega)", "f (first x grows)"),
        ("c1k g", "mul c2 (mul c100 c5) g"),
        ("c1k (g x)", "mul c2 (mul c100 c5) (g x)"),
    ] {
        for binders in ["", r"\g x y."] {
            let ending = |one: &str, other: &str| {
                verdict(
                    &format!("{binders} {left} ({one})"),
                    &format!("{binders} {right} ({other})"),
                )
            };
            assert_eq!(
                ending("endless (id x)", "endless x"),
                Verdict::Equal,
                "{left}"
            );
            assert_eq!(
                ending("slow (id x)", "slow y"),
                Verdict::Different,
                "{left}"
            );
            assert_eq!(
                ending("slow first x x", "slow first x y"),
                Verdict::Equal,
                "{left}"
            );
        }
    }
}

#[test]
fn one_different_link_is_found_anywhere_in_a_chain() {
    for engine in [Engine::new(), Engine::reclaiming_eagerly()] {
        let mut bench = Bench {
            engine,
            ..Bench::new(NUMERALS)
        };
        for above in 0..70 {
            let left = format!(r"\g h x. c1k g ({above} g (h (c10 g x)))");
            for (link, below, expected) in [
                ("h", 10, Verdict::Equal),
                ("g", 10, Verdict::Different),
                ("h", 11, Verdict::Different),
            ] {
                let right =
                    format!(r"\g h x. {above} g (mul c2 (mul c100 c5) g ({link} ({below} g x)))");
                assert_eq!(
                    bench.compare(&left, &right, Eta::On, 1_000_000),
                    expected,
                    "{right}"
                );
            }
        }
    }
}

#[test]
fn arguments_that_differ_or_loop_do_not_decide() {
    assert_eq!(verdict("first a b", "first a c"), Verdict::Equal);
    assert_eq!(verdict("first a omega", "first a grows"), Verdict::Equal);
    assert_eq!(
        verdict("first a omega", "first b grows"),
        Verdict::Different
    );
    assert!(matches!(
        verdict("endless a", "endless b"),
        Verdict::Undecided(_)
    ));
}

#[test]
fn failed_attempts_do_not_repeat_work() {
    let beta = |depth: usize| {
        let tower = |base| format!("{}{base}{}", "suc (".repeat(depth), ")".repeat(depth));
        let mut bench = Bench::new(NUMERALS);
        assert_eq!(
            bench.compare(&tower("a"), &tower("b"), Eta::On, u64::MAX),
            Verdict::Different
        );
        bench.engine.counts().beta
    };
    assert!(beta(200) < 10_000, "{}", beta(200));
    assert!(beta(20_000) < 300_000, "{}", beta(20_000));
}

#[test]
fn definitions_that_only_unfold_alike_are_not_equal() {
    let around = |name| format!("{name} = {}g {name}{};", "f (".repeat(500), ")".repeat(500));
    let long = around("p") + &around("q");
    let mut bench = Bench::new(&format!(r"a = f a; b = f b; c = \x. c; d = \x. d; {long}"));
    for (left, right) in [("a", "b"), ("c", "d"), ("p", "q")] {
        assert_eq!(
            bench.compare(left, right, Eta::On, 1000),
            Verdict::Undecided(Stopped::Diverges)
        );
    }
    assert_eq!(bench.compare("a", "f (f a)", Eta::On, 1000), Verdict::Equal);
}

#[test]
fn an_opaque_definition_is_not_unfolded_whatever_was_known_before() {
    let mut bench = Bench::new(r"id = \x. x;");
    let (id, left, right) = (
        bench.program.definition("id").unwrap(),
        bench.term("id a"),
        bench.term("a"),
    );
    for (is_opaque, expected) in [
        (false, Verdict::Equal),
        (true, Verdict::Different),
        (false, Verdict::Equal),
    ] {
        bench.graph.set_opaque(id, is_opaque);
        assert_eq!(
            bench
                .engine
                .convert(&mut bench.graph, left, right, Eta::On, &mut fuel(9)),
            expected
        );
    }
}
