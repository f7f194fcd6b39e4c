//! The papers' theorems, on programs made of the examples' functions: a closed well-typed program
//! never gets stuck under `cbv`, and `cbv` and parallel reduction reach a common term.

use lamgraph_reducer::strategy::{Ending, Inliner, Stepper, Strategy as Order};
use lamgraph_reducer::{Budget, Graph, Limits, Term};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::setting::{SYSTEM_S, Setting, TRELLYS, TVEC};

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn run(graph: &mut Graph, order: Order, term: Term) -> (Ending, Term) {
    let mut stepper = Stepper::new(order, term);
    let mut budget = Budget::new(Limits::default().with_fuel(1_000_000));
    let ending = stepper.finish(graph, &mut budget).unwrap();
    let last = stepper.term(graph);
    (ending, Inliner::default().inline(graph, last))
}

/// `program` runs by value to `ending`, and under `parallel` it and its value both reach `answer`.
#[track_caller]
fn assert_runs(setting: Setting, parallel: Order, [program, answer]: [&str; 2], ending: Ending) {
    let text = format!("program := {program}; answer := {answer};");
    let (mut graph, [program, answer]) = setting.erasures(&text, ["program", "answer"]);
    let (found, value) = run(&mut graph, Order::Cbv, program);
    assert_eq!(found, ending, "{text}");
    let [directly, through_value, answer] =
        [program, value, answer].map(|it| run(&mut graph, parallel, it).1);
    assert_eq!([directly, through_value], [answer; 2], "{text}");
}

/// A function of two numbers by name, and what it computes; `None` where it aborts.
type Operation = (&'static str, fn(u64, u64) -> Option<u64>);

/// A sum of small numbers as text, and its value.
fn arithmetic(operations: &'static [Operation]) -> impl Strategy<Value = (String, Option<u64>)> {
    let leaf = (0..4u64).prop_map(|number| (number.to_string(), Some(number)));
    leaf.prop_recursive(2, 4, 2, move |inner| {
        (prop::sample::select(operations), inner.clone(), inner).prop_map(
            |((name, compute), left, right)| {
                let value = left
                    .1
                    .zip(right.1)
                    .and_then(|(left, right)| compute(left, right));
                (format!("({name} {} {})", left.0, right.0), value)
            },
        )
    })
}

fn lists() -> impl Strategy<Value = [Vec<u64>; 3]> {
    prop::array::uniform3(prop::collection::vec(0..3u64, 0..3))
}

/// The vector of `items`; `cons` gets the length of the tail, the head and the tail.
fn vector(items: &[u64], nil: &str, cons: fn(usize, u64, String) -> String) -> String {
    let from_last = items.iter().rev().enumerate();
    from_last.fold(nil.to_owned(), |tail, (length, &head)| {
        cons(length, head, tail)
    })
}

fn tvec_vector(items: &[u64]) -> String {
    vector(items, "(nil nat)", |_, head, tail| {
        format!("(cons {head} {tail})")
    })
}

fn trellys_vector(items: &[u64]) -> String {
    vector(items, "(nil [Nat] [0] [join])", |length, head, tail| {
        format!("(cons [Nat] [S {length}] [{length}] [join] {head} {tail})")
    })
}

const LARGE: Setting = TVEC.after("large eliminations; import large;");

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn system_s_arithmetic(
        prelude in prop::sample::select(&["import church;", "import parigot;"][..]),
        (program, value) in arithmetic(&[("add", |m, n| Some(m + n)), ("mul", |m, n| Some(m * n))]),
    ) {
        prop_assume!(value < Some(10));
        assert_runs(SYSTEM_S.after(prelude), Order::Parallel, [&program, &value.unwrap().to_string()], Ending::Value);
    }

    #[test]
    fn system_s_vectors([xs, ys, _] in lists()) {
        let write = |items: &[u64]| vector(items, "(nil [Nat])", |length, head, tail| format!("(cons {length} {head} {tail})"));
        let program = format!("append {} {} {} {}", xs.len(), ys.len(), write(&xs), write(&ys));
        let answer = write(&[xs, ys].concat());
        assert_runs(SYSTEM_S.after("import vector;"), Order::Parallel, [&program, &answer], Ending::Value);
    }

    #[test]
    fn tvec_arithmetic((program, value) in arithmetic(&[("plus", |m, n| Some(m + n)), ("times", |m, n| Some(m * n))])) {
        let setting = TVEC.after("import nat;");
        assert_runs(setting, Order::Parallel, [&program, &value.unwrap().to_string()], Ending::Value);
        assert_runs(setting, Order::Parallel, [&format!("plus_zero {program}"), "join 0 0"], Ending::Value);
    }

    #[test]
    fn tvec_vectors([xs, ys, zs] in lists()) {
        let ([l1, l2, l3], [v1, v2, v3]) = ([&xs, &ys, &zs].map(Vec::len), [&xs, &ys, &zs].map(|it| tvec_vector(it)));
        let (program, answer) = (format!("append [{l1}] [{l2}] {v1} {v2}"), tvec_vector(&[xs, ys].concat()));
        let plain = TVEC.after("import vector;");
        assert_runs(plain, Order::Parallel, [&program, &answer], Ending::Value);
        assert_runs(LARGE, Order::ParallelCbv, [&program, &answer], Ending::Value);
        let proof = format!("append_assoc [{l1}] [{l2}] [{l3}] {v1} {v2} {v3}");
        assert_runs(plain, Order::Parallel, [&proof, "join 0 0"], Ending::Value);
    }

    #[test]
    fn tvec_computed_types(numbers in prop::collection::vec(0..5u64, 0..5)) {
        let start = format!("(sum_from {} 0)", numbers.len());
        let apply = |function, (left, number)| format!("(unfoldS {left} {function} {number})");
        let program = format!("unfoldZ {}", numbers.iter().enumerate().rev().fold(start, apply));
        let answer = numbers.iter().sum::<u64>().to_string();
        assert_runs(LARGE, Order::ParallelCbv, [&program, &answer], Ending::Value);
    }

    #[test]
    fn trellys_arithmetic((program, value) in arithmetic(&[
        ("plus", |m, n| Some(m + n)),
        ("minus", |m, n| Some(m.saturating_sub(n))),
        ("div", u64::checked_div),
    ])) {
        let (answer, ending) = value.map_or(("abort [Nat]".to_owned(), Ending::Aborted), |it| (it.to_string(), Ending::Value));
        assert_runs(TRELLYS.after("import safediv;"), Order::ParallelCbv, [&program, &answer], ending);
    }

    #[test]
    fn trellys_safe_division(x in 0..9u64, y in 0..4u64) {
        let (setting, program) = (TRELLYS.after("import safediv;"), format!("safediv {x} {y} join"));
        match x.checked_div(y) {
            Some(quotient) => assert_runs(setting, Order::ParallelCbv, [&program, &quotient.to_string()], Ending::Value),
            None => setting.refuses(&format!("n := {program};"), "do not meet"),
        }
    }

    #[test]
    fn trellys_vectors([xs, ys, zs] in lists()) {
        let ([n1, n2, n3], [v1, v2, v3]) = ([&xs, &ys, &zs].map(Vec::len), [&xs, &ys, &zs].map(|it| trellys_vector(it)));
        let (setting, answer) = (TRELLYS.after("import vector;"), trellys_vector(&[xs, ys].concat()));
        assert_runs(setting, Order::ParallelCbv, [&format!("append [Nat] {n1} {n2} {v1} {v2}"), &answer], Ending::Value);
        let proof = format!("append_assoc [Nat] {n1} {n2} {n3} {v1} {v2} {v3}");
        assert_runs(setting, Order::ParallelCbv, [&proof, "join [0 = 0]"], Ending::Value);
    }
}

/// §5: the closed terms are values, and what their placeholders guard is not.
#[test]
fn only_the_placeholder_keeps_an_absurd_term_safe() {
    let absurd = TVEC.after("large eliminations; import absurd;");
    let (mut graph, [stuck, looping]) = absurd.erasures("", ["stuck", "looping"]);
    let [stuck, looping] = [stuck, looping].map(|name| {
        let (ending, value) = run(&mut graph, Order::Cbv, name);
        assert_eq!(
            (ending, graph.as_form(value).unwrap().0.name()),
            (Ending::Value, "λ[]")
        );
        graph.children(value)[0]
    });
    assert_eq!(run(&mut graph, Order::Cbv, stuck).0, Ending::Stuck);
    assert_eq!(graph.contract(looping).unwrap().1, looping);
}
