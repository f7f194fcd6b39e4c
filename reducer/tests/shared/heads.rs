//! Weak head forms by the machine.

use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{Budget, Eta, Term, Verdict};

use crate::{Bench, NUMERALS, fuel};

fn head(bench: &mut Bench, text: &str) -> Term {
    let term = bench.term(text);
    bench
        .engine
        .weak_head(&mut bench.graph, term, &mut Budget::default())
        .unwrap()
}

#[test]
fn nothing_beneath_the_head_is_evaluated() {
    let mut bench = Bench::new(r"id = \x. x; omega = (\x. x x) (\x. x x);");
    for (term, expected) in [
        (
            r"(\x. f (x x) omega) (\x. x x)",
            r"f ((\x. x x) (\x. x x)) omega",
        ),
        (r"(\x y. id x y) (id a)", r"\y. id (id a) y"),
        ("id id", r"\x. x"),
    ] {
        let found = head(&mut bench, term);
        assert_eq!(
            found,
            bench.term(expected),
            "{}",
            Printer::new(&bench.graph).text(found)
        );
    }
}

#[test]
fn a_value_that_holds_itself_still_has_a_head() {
    let mut bench = Bench::new(r"ones = (\x. c (x x)) (\x. ones);");
    assert_eq!(
        bench.compare("ones", "c (c (c d))", Eta::Off, 1000),
        Verdict::Different
    );
    let found = head(&mut bench, "ones");
    assert_eq!(bench.graph.spine(found).0, bench.term("c"));
}

#[test]
fn what_is_beneath_the_head_keeps_its_sharing() {
    let mut bench = Bench::new(NUMERALS);
    let found = head(&mut bench, r"c1k (\k t. k (f t t)) (\t. t) a");
    assert!(bench.graph.size(found).nodes < 2100);
}

#[test]
fn a_heavy_head_is_computed_once() {
    let mut bench = Bench::new(NUMERALS);
    let (term, found) = (
        bench.term("c100k not true true false"),
        head(&mut bench, "c100k not true true false"),
    );
    // Enough other work to put the collector under pressure.
    bench.normal("parigot c10k");
    let expected = bench.term("true");
    for other in [found, expected] {
        let verdict = bench
            .engine
            .convert(&mut bench.graph, term, other, Eta::On, &mut fuel(10));
        assert_eq!(verdict, Verdict::Equal);
    }
    let beta = bench.engine.counts().beta;
    assert_eq!(head(&mut bench, "c100k not true true false"), found);
    assert_eq!(bench.engine.counts().beta, beta);
}
