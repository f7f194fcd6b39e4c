//! Terms in the user's words.

use lamgraph_reducer::strategy::{Stepper, Strategy};

use super::*;
use crate::generate::Generator;

const LIBRARY: &str = r"
K = \x y. x;  true = \x y. x;  false = \t f. f;  nil = \c n. n;  I = \x. x;
not = \b x y. b y x;  and = \p q. p q false;  if = \c t e. c t e;
pair = \a b f. f a b;  fst = \p. p true;  cons = \h t c n. c h (t c n);
suc = \n s z. s (n s z);  add = \m n s z. m s (n s z);  mul = \m n s. m (n s);
pred = \n f x. n (\g h. h (g f)) (\u. x) (\u. u);  sub = \m n. n pred m;
iszero = \n. n (\u. false) true;  leq = \m n. iszero (sub m n);  double = \n. add n n;
S = \f g x. f x (g x);  two = \s z. s (s z);
Y = \f. (\x. f (x x)) (\x. f (x x));
fact = Y (\again n. if (iszero n) 1 (mul n (again (pred n))));
length = \list. list 0 (\head tail. suc (length tail));  link = \h t e k. k h t;
twins = \n k j. I k n (j n);  oblong = \n. add n (mul n n);
";

impl Bench {
    fn folded_result(&mut self, text: &str) -> Term {
        let term = self.term(text);
        let mut glossary = self
            .program
            .glossary(&self.graph)
            .for_result_of(&self.graph, term);
        match self
            .engine
            .normalize(&mut self.graph, term, &mut fuel(20_000))
        {
            Ok(normal) => glossary.fold_result(&mut self.graph, term, normal, 0),
            Err(_) => glossary
                .fold_stuck_calls(&mut self.graph, term)
                .unwrap_or(term),
        }
    }

    fn named(&mut self, text: &str) -> String {
        let folded = self.folded_result(text);
        Printer::new(&self.graph).text(folded)
    }
}

#[test]
fn results_have_the_names_that_a_reader_expects() {
    let mut bench = Bench::new(LIBRARY);
    for (text, expected) in [
        ("I K", "K"),
        ("and true true", "true"),
        ("not true", "false"),
        (r"I (\c n. n)", "nil"),
        ("pred 1", "0"),
        ("I two", "two"),
        ("add 1 1", "2"),
        ("pair (mul 3 3) (mul 5 8)", "pair 9 40"),
        ("cons 1 (cons (fact 3) nil)", "cons 1 (cons 6 nil)"),
        (r"\x. pair x (I x)", r"\x. pair x x"),
        (
            r"\a b. leq (add a b) (mul b a)",
            r"\a b. leq (add a b) (mul b a)",
        ),
        (r"\a. fst (pair (double a) I)", r"\a. double a"),
        (r"\a. if true (leq a (add 2 2)) a", r"\a. leq a 4"),
        (r"\n. suc (I (suc n))", r"\n. suc (suc n)"),
        (r"\n. mul n n", r"\n. mul n n"),
        (r"\p. pair (fst p) (not true)", r"\p. pair (fst p) false"),
        (
            r"(\l c n. l (\h. c (suc h)) n) (cons 1 nil)",
            r"\c n. c 2 n",
        ),
        ("twins (mul 2 3)", "twins 6"),
        (r"\n. pair n (fact 3)", r"\n. pair n 6"),
        ("oblong", r"\n. add n (mul n n)"),
        ("S f g x", "f x (g x)"),
        ("mul 2 2 f x", "f (f (f (f x)))"),
        (r"\n. add (fact n) (fact 3)", r"\n. add (fact n) 6"),
        (r"\x xs. length (link x xs)", r"\x xs. suc (length xs)"),
        ("not", r"\b x y. b y x"),
    ] {
        assert_eq!(bench.named(text), expected, "{text}");
    }
}

#[test]
fn a_term_that_loops_has_no_stuck_form() {
    let mut bench = Bench::new(&format!(r"{LIBRARY} omega = (\x. x x) (\x. x x)"));
    for text in ["omega", r"\f. f omega", "Y I", "fact"] {
        let term = bench.term(text);
        let mut glossary = bench
            .program
            .glossary(&bench.graph)
            .for_result_of(&bench.graph, term);
        assert_eq!(
            glossary.fold_stuck_calls(&mut bench.graph, term),
            None,
            "{text}"
        );
    }
}

#[test]
fn digits_are_only_those_that_would_read_back() {
    let mut bench = Bench::numerals();
    assert_eq!(bench.named("parigot c10"), "10");
    assert_eq!(
        bench.named(r"\s z. s (s (s (s (s (s (s z))))))"),
        r"\s z. s (s (s (s (s (s (s z))))))"
    );
}

fn random_text(generator: &mut Generator, size: usize, binders: usize) -> String {
    const WORDS: [&str; 24] = [
        "K", "true", "false", "nil", "I", "not", "and", "if", "pair", "fst", "cons", "suc", "add",
        "mul", "pred", "iszero", "leq", "double", "S", "two", "0", "1", "3", "free",
    ];
    const NAMES: [&str; 4] = ["x", "s", "z", "pair"];
    match generator.below(4) {
        0 if size <= 1 && binders > 0 => NAMES[generator.below(binders.min(4))].to_owned(),
        _ if size <= 1 => WORDS[generator.below(WORDS.len())].to_owned(),
        0 => format!(
            r"(\{}. {})",
            NAMES[binders % 4],
            random_text(generator, size - 1, binders + 1)
        ),
        _ => {
            let right = 1 + generator.below(size / 2);
            let [function, argument] =
                [size - right, right].map(|it| random_text(generator, it, binders));
            format!("({function} {argument})")
        }
    }
}

#[test]
fn folded_text_reads_back_as_a_term_that_converts_with_the_original() {
    let (mut bench, mut changed) = (Bench::new(LIBRARY), 0);
    let mut glossary = bench.program.glossary(&bench.graph);
    for seed in 0..400 {
        let text = random_text(&mut Generator::new(seed), 2 + seed as usize % 9, 0);
        let term = bench.term(&text);
        let Ok(normal) = bench.try_normal(&text, fuel(2_000)) else {
            continue;
        };
        let mut stepper = Stepper::new(Strategy::Normal, term);
        for _ in 0..seed % 12 {
            stepper.step(&mut bench.graph, &mut fuel(10)).unwrap();
        }
        let midway = stepper.term(&mut bench.graph);
        let folded = [
            glossary.fold(&mut bench.graph, normal),
            glossary.fold_result(&mut bench.graph, term, normal, 0),
            glossary.fold(&mut bench.graph, midway),
            glossary.fold_around(&mut bench.graph, midway, &[0, 1]),
        ];
        for folded in folded {
            let shown = Printer::new(&bench.graph).shared_for_people().text(folded);
            assert_eq!(
                bench.normal(&shown),
                normal,
                "seed {seed}: {text} as {shown}"
            );
        }
        changed += usize::from(folded[1] != normal);
    }
    assert!(changed > 200, "{changed}");
}

#[test]
fn folding_costs_by_the_graph() {
    let mut bench = Bench::new(&format!("{NUMERALS}\n{LIBRARY}"));
    for text in [
        "parigot 2000",
        "40 (\\t. pair t t) nil",
        "2000 (cons 7) nil",
        "\\x. 2000 (pair x) nil",
        "2000 (\\n s z. s n) K",
    ] {
        let normal = bench.normal(text);
        let (nodes, before) = (bench.graph.size(normal).nodes, bench.graph.node_count());
        let folded = bench
            .program
            .glossary(&bench.graph)
            .fold(&mut bench.graph, normal);
        assert!(
            bench.graph.node_count() - before < 100_000 + 10 * nodes,
            "{text}"
        );
        let verdict = bench.engine.convert(
            &mut bench.graph,
            folded,
            normal,
            Eta::Off,
            &mut Budget::default(),
        );
        assert_eq!(verdict, Verdict::Equal, "{text}");
    }
}

#[test]
fn the_redex_stays_open_and_in_its_place() {
    let mut bench = Bench::new(LIBRARY);
    let term = bench.term(r"g (2 f) 2");
    let folded = bench
        .program
        .glossary(&bench.graph)
        .fold_around(&mut bench.graph, term, &[0, 1]);
    assert_eq!(
        Printer::new(&bench.graph).text(folded),
        r"g ((\s z. s (s z)) f) 2"
    );
}

#[test]
fn shared_text_for_people_shows_no_redex_that_the_term_lacks() {
    let mut bench = Bench::numerals();
    let three = bench.term("3");
    let text = Printer::new(&bench.graph).shared_for_people().text(three);
    assert!(text.contains(r"t2 = \s z. s t1 t1⟨s, z⟩"), "{text}");
    assert_eq!(bench.normal(&text), three);
}

#[test]
fn a_binder_is_renamed_only_where_it_would_capture() {
    let mut bench = Bench::new("");
    let typed = bench.term(r"(\x. x x) x");
    assert_eq!(Printer::new(&bench.graph).text(typed), r"(\x. x x) x");
    assert_eq!(bench.normal_text(r"(\y x. y x) x"), r"\x1. x x1");
    let deep = bench.normal_text(r"\x. 40 (\rest f. f x rest) x");
    assert_eq!(
        deep.matches(r"\f.").count() + deep.matches(" f.").count(),
        40
    );
}
