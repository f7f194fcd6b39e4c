//! Results that are exponential as trees take linear work.

use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{Engine, Eta, Verdict};

use crate::Bench;

/// β steps and uses of remembered results: together, a bound on what the engine did.
fn work(bench: &Bench) -> u64 {
    bench.engine.counts().beta + bench.engine.counts().reused
}

const ROUTES_TO_10K: [&str; 8] = [
    "10000",
    "parigot c10k",
    "c10k' ps pz",
    "padd (parigot (mul c1k c5)) 5000",
    "pmul (parigot c100) (parigot c100')",
    "pmul 100 100",
    "ppred (ps (parigot c10k))",
    "c1k ppred 11000",
];

#[test]
fn parigot_n_has_4n_plus_4_nodes_however_it_is_reached() {
    for route in ROUTES_TO_10K {
        let mut bench = Bench::numerals();
        let normal = bench.normal(route);
        assert_eq!(bench.graph.size(normal).nodes, 40_004, "{route}");
        assert_eq!(
            normal,
            Encoding::Parigot.build(&mut bench.graph, 10_000),
            "{route}"
        );
        assert!(
            work(&bench) < 150_000,
            "{route}: {:?}",
            bench.engine.counts()
        );
        assert!(bench.graph.node_count() < 70_000, "{route}");
    }
}

#[test]
fn parigot_is_linear_under_binders_and_with_memory_reclaimed_very_often() {
    for term in [r"\a b. parigot c1k b a", r"\x. x (parigot c1k)", "c1k ps x"] {
        let mut bench = Bench::numerals();
        bench.engine = Engine::reclaiming_eagerly();
        bench.normal(term);
        assert!(work(&bench) < 15_000, "{term}: {:?}", bench.engine.counts());
    }
}

#[test]
fn parigot_numerals_convert_in_linear_work() {
    for (left, right) in ROUTES_TO_10K
        .iter()
        .zip(ROUTES_TO_10K.iter().cycle().skip(3))
    {
        let mut bench = Bench::numerals();
        assert_eq!(
            bench.compare(left, right, Eta::On, 300_000),
            Verdict::Equal,
            "{left}, {right}"
        );
        assert!(
            work(&bench) < 500_000,
            "{left}, {right}: {:?}",
            bench.engine.counts()
        );
        let next = format!("ps ({right})");
        assert_eq!(
            bench.compare(left, &next, Eta::On, 300_000),
            Verdict::Different
        );
    }
}

#[test]
fn explosions_cost_what_their_graphs_do() {
    for (term, nodes) in [
        ("explode c10k", 10_002),
        ("explodeUnder c100", 15_253),
        (r"\a. c100 ps a", 20_305),
        ("fullTree c1k", 2004),
    ] {
        let mut bench = Bench::numerals();
        let normal = bench.normal(term);
        assert_eq!(bench.graph.size(normal).nodes, nodes, "{term}");
        assert!(
            work(&bench) < 8 * nodes as u64,
            "{term}: {:?}",
            bench.engine.counts()
        );
        assert!(bench.graph.node_count() < nodes + 500, "{term}");
    }
}

#[test]
fn explosions_convert_without_unsharing() {
    for function in ["explode", "explodeUnder", "fullTree"] {
        let mut bench = Bench::numerals();
        let (left, right) = (
            format!("{function} c100"),
            format!(r"(\n. {function} (\s z. n s z)) (mul c20 c5)"),
        );
        let normal = bench.normal(&right);
        let shared = Printer::new(&bench.graph).shared().text(normal);
        bench.engine = Engine::new();
        assert_eq!(
            bench.compare(&left, &shared, Eta::On, 1_000_000),
            Verdict::Equal,
            "{function}"
        );
    }
}

#[test]
fn a_repeated_subterm_is_evaluated_once() {
    let beta = |term| {
        let mut bench = Bench::numerals();
        bench.normal(term);
        bench.engine.counts().beta
    };
    assert_eq!(
        beta(r"\x. f (c100 not x)"),
        beta(r"\x. f (c100 not x) (c100 not x)")
    );
    assert_eq!(
        beta(r"f (c100 not true)"),
        beta(r"f (c100 not true) (\y. c100 not true)")
    );
}

#[test]
fn eta_padding_loses_no_sharing() {
    let beta = |function: &str, uses: usize| {
        let mut bench = Bench::numerals();
        let calls: String = (0..uses).map(|at| format!(" (p x{at} y)")).collect();
        bench.normal(&format!(r"(\p. f{calls}) (({function}) c1k)"));
        bench.engine.counts().beta
    };
    for function in [r"\n z. n (\x. x) g z", r"\n a b. n (\x. x) g a b"] {
        let (few, many) = (beta(function, 3), beta(function, 103));
        assert!(few > 1000 && many - few <= 100 * 8, "{few}, {many}");
    }
}

#[test]
fn a_padded_function_keeps_its_names() {
    let mut bench =
        Bench::new(r"pad = \g v left right. g v left right; other = \g v a b. v g a b;");
    assert_eq!(bench.normal_text("other f w"), r"\a b. w f a b");
    assert_eq!(bench.normal_text("pad f w"), r"\left right. f w left right");
}

#[test]
fn every_tail_of_a_chain_is_read_and_compared_in_linear_work() {
    let tails = |count| format!(r"\g x. {count} (\k t. t (k (g t))) (\t. t) x");
    let reversed = |count| format!(r"\g x. {count} (\k t. k (g t) t) (\t. t) x");
    for shape in [tails, reversed] {
        let mut bench = Bench::numerals();
        let normal = bench.normal(&shape("c10k"));
        assert_eq!(bench.graph.size(normal).nodes, 20_004);
        let (left, right) = (shape("c10k"), shape("mul c2 (mul c1k c5)"));
        assert_eq!(
            bench.compare(&left, &right, Eta::On, 1_000_000),
            Verdict::Equal
        );
        assert!(work(&bench) < 300_000, "{:?}", bench.engine.counts());
    }
}

#[test]
fn only_contractions_count_as_beta_steps() {
    for (term, steps) in [
        (r"\x. x", 0),
        (r"(\x. x) (\y. y)", 1),
        (r"\z. (\x y. x) z z", 2),
        (r"(\x. x x) ((\y. y) a)", 2),
    ] {
        let mut bench = Bench::new("");
        bench.normal(term);
        assert_eq!(bench.engine.counts().beta, steps, "{term}");
    }
}

#[test]
fn beta_steps_are_attributed_to_the_definitions_that_hold_the_functions() {
    let mut bench = Bench::new(r"twice = \f x. f (f x); swap = \p a b. p b a;");
    bench.engine.set_profiling(true);
    bench.normal(r"(\p. twice swap p l r) q");
    let by_definition = bench.engine.take_beta_by_definition();
    let [twice, swap] = ["twice", "swap"].map(|name| bench.program.definition(name));
    assert_eq!(by_definition, [(None, 1), (twice, 2), (swap, 6)]);
    assert_eq!(bench.engine.counts().beta, 9);
    assert!(bench.engine.take_beta_by_definition().is_empty());
}

#[test]
fn every_encoding_is_what_its_successor_builds() {
    let builders = [
        (Encoding::Church, "c20"),
        (Encoding::Scott, "scott c20"),
        (Encoding::Parigot, "parigot c20"),
        (Encoding::StumpFu, "stumpFu c20"),
    ];
    let mut bench = Bench::numerals();
    for (encoding, term) in builders {
        let normal = bench.normal(term);
        assert_eq!(normal, encoding.build(&mut bench.graph, 20));
        for &other in Encoding::ALL {
            assert_eq!(
                other.recognise(&bench.graph, normal),
                (other == encoding).then_some(20)
            );
        }
    }
    let wrong_count = bench.normal(r"\s z. s c2 fz");
    assert_eq!(Encoding::StumpFu.recognise(&bench.graph, wrong_count), None);
}

#[test]
fn tree_sizes_are_exact_then_close() {
    let mut bench = Bench::numerals();
    let mut tree = |term| {
        let term = bench.normal(term);
        bench.graph.size(term).tree
    };
    assert_eq!(tree("61").exact(), Some(6 * (1 << 61) - 3));
    assert_eq!(tree("62").exact(), None);
    assert_eq!(tree("10").to_string(), "6,141");
    assert_eq!(tree("100").to_string(), "7.6e30");
    assert_eq!(tree("10000").to_string(), "1.2e3011");
}

#[test]
fn a_function_that_doubles_on_a_closed_argument_costs_what_its_graph_does() {
    let level = |k| {
        format!(
            r"t{0} = \n. f (t{k} n) (\y. id (t{k} n)); a{0} = f a{k} (\y. a{k});",
            k + 1
        )
    };
    let levels: String = (0..60).map(level).collect();
    for argument in ["z", r"\x. x", "g z"] {
        let source = format!(r"id = \x. x; t0 = \n. n; a0 = {argument}; {levels}");
        let (mut reader, mut comparer) = (Bench::new(&source), Bench::new(&source));
        let normal = reader.try_normal("t60 a0", crate::fuel(100_000));
        assert_eq!(normal, Ok(reader.normal("a60")), "{argument}");
        assert_eq!(
            comparer.compare("t60 a0", "a60", Eta::On, 100_000),
            Verdict::Equal,
            "{argument}"
        );
    }
}

#[test]
fn stump_fu_numerals_are_read_in_linear_work() {
    for (term, count) in [("stumpFu c1k", 1000), ("stumpFu c100k", 100_000)] {
        let mut bench = Bench::numerals();
        let normal = bench.try_normal(term, crate::fuel(13 * count));
        assert_eq!(
            normal,
            Ok(Encoding::StumpFu.build(&mut bench.graph, count)),
            "{term}"
        );
    }
}
