//! What is printed reads back as the same term.

use lamgraph_reducer::print::{self, Lambdas, Printer};
use lamgraph_reducer::strategy::unfold_definitions;
use lamgraph_reducer::{Engine, Graph};

use crate::generate::Generator;
use crate::properties::seeds;
use crate::{Bench, fuel};

#[test]
fn random_terms_read_back_whatever_their_hints() {
    let mut with_lets = 0;
    for seed in seeds(600) {
        let (mut bench, mut generator) = (Bench::new(""), Generator::new(seed));
        let term = generator.closed(80).build(&mut bench.graph, &mut || false);
        for node in bench.graph.nodes(term) {
            let hint = bench
                .graph
                .symbol(["x", "x", "x1", "a", "t1", "v1"][generator.below(6)]);
            bench.graph.set_hint(node, hint);
        }
        let [tree, shared] = [
            Printer::new(&bench.graph),
            Printer::new(&bench.graph).shared(),
        ]
        .map(|it| it.text(term));
        assert_eq!(bench.term(&tree), term, "{tree}");
        if let Ok(normal) = Engine::new().normalize(&mut bench.graph, term, &mut fuel(300)) {
            assert_eq!(
                bench.try_normal(&shared, fuel(1_000_000)),
                Ok(normal),
                "{tree}\n{shared}"
            );
            with_lets += usize::from(shared.contains("let"));
        }
    }
    assert!(with_lets > 200);
}

#[test]
fn shared_text_is_linear_and_reads_back() {
    for term in [
        "10000",
        "explode c10k",
        "explodeUnder c100",
        "fullTree c1k",
        "stumpFu c1k",
    ] {
        let mut bench = Bench::numerals();
        let normal = bench.normal(term);
        let text = Printer::new(&bench.graph).shared().text(normal);
        assert!(
            text.len() < 25 * bench.graph.size(normal).nodes,
            "{term}: {} bytes",
            text.len()
        );
        bench.engine = Engine::new();
        assert_eq!(bench.normal(&text), normal, "{term}");
    }
}

#[test]
fn closed_lets_read_back_as_the_very_same_node() {
    let mut bench = Bench::new("");
    let term = bench.term(r"(\x. x x) (\x. x x) (f a) (f a)");
    let text = Printer::new(&bench.graph).shared().text(term);
    let read = bench.term(&text);
    assert_eq!(unfold_definitions(&mut bench.graph, read), term);
}

#[test]
fn parigot_numerals_are_written_by_their_predecessors() {
    let mut bench = Bench::numerals();
    let term = bench.term("3");
    let expected =
        "let\n  t1 = \\s z. s (\\s z. z) z;\n  t2 = \\s z. s t1 (t1 s z)\nin \\s z. s t2 (t2 s z)";
    assert_eq!(Printer::new(&bench.graph).shared().text(term), expected);
}

#[test]
fn results_keep_the_users_names_and_never_capture() {
    let mut bench = Bench::numerals();
    assert_eq!(bench.normal_text("not false"), r"\t f. t");
    assert_eq!(bench.normal_text("leaf"), r"\l n. l");
    assert_eq!(bench.normal_text(r"(\x y. x) y"), r"\y1. y");
    assert_eq!(bench.normal_text(r"\y. (\x y. x y) y"), r"\y y1. y y1");
}

#[test]
fn other_styles() {
    let mut bench = Bench::new("");
    let term = bench.term(r"\f x. f (\y. y x) a");
    let printer = Printer::new(&bench.graph);
    assert_eq!(
        printer.lambdas(Lambdas::DeBruijn).text(term),
        r"\ \ 1 (\ 0 1) a"
    );
    assert_eq!(
        printer.lambdas(Lambdas::Spaced).text(term),
        "λ f. λ x. f (λ y. y x) a"
    );
    assert_eq!(printer.limit(8).text(term), r"\f x. f …");
    let body = bench.graph.children(term)[0];
    assert_eq!(printer.context(&["x"]).text(body), r"\x1. x (\y. y x1) a");
}

#[test]
fn dot_draws_each_node_once_and_names_stay_text() {
    let mut graph = Graph::new();
    let name = graph.free("a\"]; \\N &lt;");
    let term = graph.app(name, name);
    let mut text = Vec::new();
    print::dot(&graph, term, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert_eq!(
        text.matches(r#"[label="a\"]; \\N &amp;lt;""#).count(),
        1,
        "{text}"
    );
    assert_eq!(text.matches("n0 -> n1").count(), 2);
    assert!(text.contains("×2"));
}
