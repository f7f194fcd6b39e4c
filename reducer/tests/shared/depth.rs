//! Terms far deeper than a thread's stack could follow by recursion.

use lamgraph_reducer::print::{self, Printer};
use lamgraph_reducer::{Eta, Verdict};

use crate::Bench;

const DEEP: usize = 50_000;

fn survives(text: &str, normal_nodes: usize) {
    let mut bench = Bench::new("");
    let normal = bench.normal(text);
    assert_eq!(bench.graph.size(normal).nodes, normal_nodes);
    let printed = Printer::new(&bench.graph).text(normal);
    assert_eq!(bench.term(&printed), normal);
    assert_eq!(
        bench.compare(text, &printed, Eta::On, u64::MAX),
        Verdict::Equal
    );
    assert!(Printer::new(&bench.graph).shared().text(normal).len() <= printed.len());
    print::dot(&bench.graph, normal, &mut std::io::sink()).unwrap();
}

#[test]
fn arguments() {
    survives(
        &format!(r"(\f. {}x{}) g", "f (".repeat(DEEP), ")".repeat(DEEP)),
        DEEP + 2,
    );
}

#[test]
fn functions() {
    survives(&format!(r"(\x. f{}) y", " x".repeat(DEEP)), DEEP + 2);
}

#[test]
fn binders_whose_variables_are_all_used() {
    let names: Vec<String> = (0..DEEP).map(|number| format!("x{number}")).collect();
    survives(
        &format!(r"(\f {0}. f {0}) g", names.join(" ")),
        3 * DEEP + 1,
    );
}

#[test]
fn binders_under_one_variable() {
    survives(
        &format!(
            r"\f. {}(\y. y) f{}",
            r"f (\x. ".repeat(DEEP),
            ")".repeat(DEEP)
        ),
        3 * DEEP + 2,
    );
}

#[test]
fn redexes_and_parentheses() {
    survives(
        &format!("{}y{}", r"(\x. x) ((".repeat(DEEP), "))".repeat(DEEP)),
        1,
    );
}

#[test]
fn lets() {
    survives(
        &format!(r"\a. {}x", "let x = a in let a = x in ".repeat(DEEP)),
        2,
    );
    survives(
        &format!("{}b{}", "let x = ".repeat(DEEP), " in x".repeat(DEEP)),
        1,
    );
}
