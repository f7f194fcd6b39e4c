//! Parigot numerals take linear work wherever they stand, and whatever they have captured.

use lamgraph_reducer::{Eta, Verdict};

use crate::Bench;
use crate::generate::Generator;
use crate::properties::seeds;

fn work(bench: &Bench) -> u64 {
    bench.engine.counts().beta + bench.engine.counts().reused
}

fn pick<'a>(generator: &mut Generator, choices: &[&'a str]) -> &'a str {
    choices[generator.below(choices.len())]
}

/// 1,000, built so that it captures `a`, `b` or `c` and ends up using none.
fn numeral(generator: &mut Generator) -> String {
    let zero = pick(
        generator,
        &[
            "pz",
            r"(\s z. (\u. z) V)",
            r"((\u. pz) V)",
            r"(true pz (V V))",
            r"((\u. 0) (c100 V a))",
        ],
    );
    let successor = pick(
        generator,
        &[
            "ps",
            r"(\n. (\u. ps n) V)",
            r"(\n s z. (\u. s n (n s z)) V)",
            r"(\n s z. s ((\u. n) V) (n s z))",
            r"(\n s z. s n (true (n s z) V))",
            r"(\n s z. s (true n z) (false V n s z))",
            r"(\n s. (\t z. s n (t z)) (true (n s) V))",
        ],
    );
    let route = pick(
        generator,
        &[
            "c1k S Z",
            "c10 (c100 S) Z",
            "padd (c100 S Z) (c100 (c3 (c3 S)) Z)",
            "ppred (S (c1k S Z))",
        ],
    );
    let numeral = route.replace('S', successor).replace('Z', zero);
    format!(
        "({})",
        numeral.replace('V', pick(generator, &["a", "b", "c"]))
    )
}

/// A term with `N` in it, under binders for `a`, `b` and `c`.
fn context(generator: &mut Generator) -> String {
    let mut context = "N".to_owned();
    for _ in 0..generator.below(4) {
        let around = [
            r"(\d. @)",
            r"(\a. a @)",
            r"(\b c. c b @ a)",
            "(a @ b)",
            "(k (b @))",
            r"((\x. x) @)",
            r"((\x. c x (\y. x)) @)",
            r"(true @ a)",
            r"(c3 (\t. t) @)",
            r"(c (@ b a))",
            r"(\y. y (@ y))",
        ];
        let inner = context != "N";
        context = pick(generator, &around[..around.len() - 2 * usize::from(inner)])
            .replace('@', &context);
    }
    format!(r"\a b c. {context}")
}

#[test]
fn a_numeral_that_captures_a_variable_is_linear() {
    for term in [
        r"\w. c10k ps (\s z. (\u. z) w)",
        r"\k a b. k a (c10k (\n. (\u. ps n) b) pz)",
    ] {
        let mut bench = Bench::numerals();
        let normal = bench.normal(term);
        assert!((40_004..40_020).contains(&bench.graph.size(normal).nodes));
        assert!(
            work(&bench) < 200_000,
            "{term}: {:?}",
            bench.engine.counts()
        );
    }
}

#[test]
fn numerals_in_random_contexts_are_read_and_compared_in_linear_work() {
    for seed in seeds(60) {
        let generator = &mut Generator::new(seed);
        let context = context(generator);
        let [left, right, literal] =
            [&numeral(generator), &numeral(generator), "1000"].map(|it| context.replace('N', it));
        let mut bench = Bench::numerals();
        let normal = bench.normal(&left);
        assert!(work(&bench) < 40_000, "{left}: {:?}", bench.engine.counts());
        assert_eq!(normal, bench.normal(&literal), "{left}");
        for other in [right, literal] {
            let mut bench = Bench::numerals();
            assert_eq!(
                bench.compare(&left, &other, Eta::On, 1_000_000),
                Verdict::Equal,
                "{left}\n{other}"
            );
            assert!(
                work(&bench) < 100_000,
                "{left}\n{other}: {:?}",
                bench.engine.counts()
            );
        }
    }
}

#[test]
fn a_known_function_on_variables_in_any_order_is_renamed_rightly() {
    for (term, expected) in [
        (
            r"\x y. (\f. g f (f y x) (f x x) (f x y) (f x) (f x y y) (f k x)) (\p q. (\u. p q (\r. r p)) y)",
            r"\x y. g (\p q. p q (\r. r p)) (y x (\r. r y)) (x x (\r. r x)) (x y (\r. r x)) (\q. x q (\r. r x)) (x y (\r. r x) y) (k x (\r. r k))",
        ),
        (
            r"\x y. (\f. g f (f y) (f x) (\z. f z)) (\p. (\u. p u) y)",
            r"\x y. g (\p. p y) (y y) (x y) (\z. z y)",
        ),
    ] {
        let mut bench = Bench::new("");
        assert_eq!(bench.normal(term), bench.term(expected));
    }
}
