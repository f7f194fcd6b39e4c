//! Long chains of `let`, whose closed values the compiler puts in.

use crate::generate::{lam, var};
use crate::properties::{assert_normalises, reference_normal_form, seeds, setting};
use crate::tree::app;
use crate::{Bench, fuel};

#[test]
fn random_chains_have_the_references_normal_forms() {
    let mut compared = 0;
    for seed in seeds(150) {
        let mut setting = setting(seed);
        let generator = &mut setting.0;
        let outside = generator.below(3) as u32;
        let groups: Vec<u32> = (0..18).map(|_| [1, 1, 1, 3][generator.below(4)]).collect();
        let mut depth = outside + groups.iter().sum::<u32>();
        let mut tree = generator.term(12, depth);
        for count in groups {
            depth -= count;
            tree = (0..count).fold(tree, |body, _| lam(body));
            for _ in 0..count + u32::from(generator.below(12) == 0) {
                let argument = match generator.below(4) {
                    0 if depth > 0 => var(generator.below(depth as usize) as u32),
                    _ => lam(generator.term(3, depth + 1)),
                };
                tree = app(tree, argument);
            }
        }
        let tree = (0..outside).fold(tree, |body, _| lam(body));
        if let Some(expected) = reference_normal_form(&tree) {
            assert_normalises(&tree, &expected, &mut setting);
            compared += 1;
        }
    }
    assert!(compared > 100, "only {compared} terms had a normal form");
}

/// `body` under `a1 = λx. a0 x` to `a{count}`.
fn chain(count: usize, body: &str) -> String {
    let binders: String = (1..=count).map(|at| format!(r"(\a{at}. ")).collect();
    let value = |at| format!(r") (\x. a{at} x)");
    binders + body + &(0..count).rev().map(value).collect::<String>()
}

#[test]
fn each_let_takes_its_step_and_its_value_keeps_its_names() {
    for outside in ["", r"\input. "] {
        let mut bench = Bench::new("");
        let text = format!(r"{outside}(\a0. {}) (\p q. p)", chain(100, "a100 a0"));
        assert_eq!(bench.normal_text(&text).replace("input ", ""), r"\q p q. p");
        assert_eq!(bench.engine.counts().beta, 101 + 101);
    }
}

#[test]
fn a_value_is_computed_once() {
    let [alone, chained] = ["f (a0 x)", "f (a20 x) (a19 y)"].map(|body| {
        let mut bench = Bench::numerals();
        bench.normal(&format!(
            r"(\a0. {}) (c1k (\b. b false true) true)",
            chain(20, body)
        ));
        bench.engine.counts().beta
    });
    assert!(alone > 3000 && chained < alone + 100, "{alone} {chained}");
}

#[test]
fn chains_inside_each_other_cost_what_the_term_does() {
    const CHAINS: usize = 300;
    let uses: String = (0..CHAINS).map(|at| format!(" v{at}")).collect();
    let text = (0..CHAINS).fold(format!("f{uses}"), |inner, at| {
        let body = chain(20, &format!(r"g (\y. {inner})"));
        format!(r"(\v{at} a0. {body}) (\x. x) h")
    });
    let mut bench = Bench::new("");
    let term = bench.term(&text);
    let nodes = bench.graph.node_count();
    let normal = (bench.engine).normalize(&mut bench.graph, term, &mut fuel(100_000));
    let expected = (0..CHAINS).fold(format!("f{}", r" (\x. x)".repeat(CHAINS)), |inner, _| {
        format!(r"g (\y. {inner})")
    });
    assert_eq!(normal, Ok(bench.term(&expected)));
    assert!(bench.graph.node_count() < 12 * nodes);
}
