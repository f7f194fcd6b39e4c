//! β counts, and that bookkeeping and read-back grow as they should.

use crate::Bench;

#[test]
fn beta_counts_are_levys() {
    let mut bench = Bench::new("");
    let rows: Vec<_> = include_str!("beta.tsv").lines().skip(1).collect();
    assert_eq!(rows.len(), 42);
    for row in rows {
        let [name, beta, term] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("malformed row: {row}")
        };
        let counts = bench.assert_as_shared(term);
        assert_eq!(counts.beta.to_string(), beta, "{name}");
    }
}

#[test]
fn fans_of_one_origin_are_told_apart() {
    Bench::new("").assert_normal(r"(\x. x x) (\f x. f (f x))", "4");
    Bench::new("").assert_normal(r"(\x. x x) (\f x. f (f (f x)))", "27");
}

#[test]
fn towers_collapse() {
    let mut bench = Bench::new("");
    for (tower, beta, most_bookkeeping) in [
        ("2 2 2 2 2 I I", 62, 600_000),
        ("100 100 I I", 10_103, 40_000),
        ("1000 2 I I", 3_003, 7_100),
        ("12 2 2 I I", 66, 40_000),
    ] {
        let counts = bench.assert_normal(tower, "I");
        assert_eq!(counts.beta, beta, "{tower}");
        assert!(counts.bookkeeping < most_bookkeeping, "{tower}: {counts:?}");
    }
    bench.assert_normal(r"\y. 12 2 2 I (f y)", "\\y. f y");
}

#[test]
fn parigot_numerals_are_linear() {
    let mut bench = Bench::new("");
    for n in [200, 3000] {
        let (normal, counts) = bench.try_normal(&format!("{n} ps pz"), Default::default());
        assert_eq!(bench.graph.size(normal.unwrap()).nodes as u64, 4 * n + 4);
        assert_eq!(counts.beta, 3 * n + 2);
        assert!(counts.bookkeeping < 5 * n && (counts.peak_nodes as u64) < 15 * n);
        bench.assert_as_shared(&format!("{n} ps pz"));
    }
}

#[test]
fn exponential_trees_are_read_as_graphs() {
    let mut bench = Bench::new("");
    for term in [
        "parigot c100",
        r"\a. 9 ps a",
        r"60 (\n s z. s (n (I s) z) n) pz",
        "ppred (parigot 100)",
        "padd (parigot 40) (parigot 40)",
        "pmul (parigot c10) (parigot c5)",
        "fullTree 100",
        "fullTree (mul c5 c10)",
        "explode c100",
        "explodeUnder 50",
        "explodeUnder (mul c5 c10)",
        "stumpFu c100",
    ] {
        bench.assert_as_shared(term);
    }
    let (open, _) = bench.try_normal(r"\a. 40 ps a", Default::default());
    assert_eq!(
        bench.graph.size(open.unwrap()).nodes,
        2 * 40 * 40 + 3 * 40 + 5
    );
}

#[test]
fn a_definition_is_reduced_once() {
    let chain = (1..=60).map(|n| format!("d{n} = d{} d{};", n - 1, n - 1));
    let mut bench = Bench::new(&format!("d0 = I I; {}", chain.collect::<String>()));
    assert_eq!(bench.assert_normal("d60", "I").beta, 61);
}

#[test]
fn an_input_with_an_exponential_tree_stays_shared() {
    let mut bench = Bench::new("");
    let lets: String = (1..=60)
        .map(|n| format!("t{n} = t{} t{}; ", n - 1, n - 1))
        .collect();
    for term in [
        format!("let t0 = I I; {lets} last = t60 in last"),
        format!(r"(\x. let t0 = x x; {lets} last = t60 in last) I"),
        format!(r"(\x y. let t0 = I x y; {lets} last = t60 in last) f"),
    ] {
        assert!(bench.assert_as_shared(&term).beta < 200);
    }
}

#[test]
fn a_shared_body_can_be_normal_for_one_user_and_not_for_the_next() {
    let mut bench = Bench::new("");
    for users in [
        "(k g) (k I)",
        "(k I) (k g)",
        r"(k g) (k (\p. p a)) (k h) (k 2)",
    ] {
        bench.assert_as_shared(&format!(r"(\k. f {users}) (\x. c (x (\y. x y)))"));
    }
    // The loop is an argument that only the second user has, and that user drops it.
    bench.assert_as_shared(r"(\k. f (k g a) (k (\y. b) omega)) (\x y. c (x y))");
}

#[test]
fn recursive_definitions_unfold_as_far_as_needed() {
    let mut bench = Bench::new(
        r"add = \m n. m (\p. ss (add p n)) n;
          times = \m n. m (\p. add n (times p n)) sz;
          fact = \n. n (\p. times n (fact p)) (ss sz);
          from = \n c. c n (from (suc n));",
    );
    bench.assert_normal("fact (scott 4)", "scott 24");
    bench.assert_normal(r"5 (\l. l false) (from 2) true", "7");
}
