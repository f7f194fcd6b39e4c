//! What is read with no flag and no warning.

use lamgraph_reducer::Graph;
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::print::{self, Printer};

use crate::{assert_read_as, evaluate};

#[track_caller]
fn assert_all_read_as(plain: &str, texts: &[&str]) {
    let rows: Vec<_> = texts.iter().map(|&text| (text, plain)).collect();
    assert_read_as(&Program::new(), &rows);
}

#[test]
fn functions() {
    assert_all_read_as(
        r"\f x. f (f x)",
        &[
            "𝜆𝑓.𝜆𝑥.𝑓 (𝑓 𝑥)",
            "𝛌f.𝝀x.f(f x)",
            "𝝺f 𝞴x f (f x)",
            "\u{F06C}f·\u{F06C}x·f\u{2061}(f\u{2061}x)",
            "λf,x. f (f x)",
            "λ f x, f (f x)",
            "λ f, λ x, f (f x)",
            "λ(f, x). f (f x)",
            r"\f x => f (f x)",
            "ƛ f ⇒ ƛ x ⇒ f (f x)",
            "^f.^x.f (f x)",
            "fun f x -> f (f x)",
            "fun f -> fun x -> f (f x)",
            "fun f x ↦ f (f x)",
            "fn f => fn x => f (f x)",
            "f => x => f(f(x))",
            "f=>x=>f(f(x));",
            "(f) => (x) => f (f (x))",
            "(f, x) => f(f(x))",
            "fn => x => fn(fn(x))",
            "lambda f: lambda x: f(f(x))",
            "lambda f, x: f(f(x))",
            "lambda f. lambda x. f (f x)",
            "(lambda (f x) (f (f x)))",
            "(lambda (f)\n  (lambda (x) ; twice\n(f (f x))))",
            "(λ (f) (λ (x) (f (f x))))",
            "(lambda f (lambda x (f (f x))))",
            "(fn [f x] (f (f x)))",
        ],
    );
}

#[test]
fn definitions() {
    assert_all_read_as(
        "a",
        &[
            "pick := λp.λq.p\npick a b",
            "pick≔λp q.p; pick a b",
            "pick p q ≝ p\npick a b",
            "pick ≡ λp.λq.p,\nsame ≜ λx.x.\nsame (pick a b)",
            "pick ::= \\p q. p\npick a b",
            "pick(p, q) = p\npick a b",
            "def pick = \\p q. p\npick a b",
            "def pick p q := p\ndef same x := x\nsame pick a b",
            "def pick λp.λq.p\ndef first (pick a)\ndef all first b\nall",
            "define pick = \\p q. p;\npick a b;",
            "var pick = p => q => p;\npick(a)(b);",
            "const pick = p => q => p\npick(a)(b)",
            "val pick = fn p => fn q => p;\nfun same x = x;\nsame pick a b;",
            "let pick = fun p q -> p;;\nlet rec same x = x;;\nsame pick a b;;",
            "let pick p q = p\nlet first = let x = a in pick x\nfirst b",
            "let pick = \\p q. p; same = \\x. x\nsame pick a b",
            "let pick = \\p q. p\nlet x = a in pick x b",
            "let pick p q = p\n    same x = x\nin same pick a b",
            "let rec pick p q = p in pick a b",
            "letrec pick = \\p q. p in pick a b",
            "Definition pick := fun p q => p.\npick a b",
            "def last = \\n. n a last\nlast (\\z s. s (\\z s. z))",
            "(define pick (lambda (p q) p))\n(pick a b)",
            "#lang racket\n;; it's (half\n(define (pick p q) p) (define x a)\n(pick x b) ; a",
            "(define ((pick p) q) p)\n#| no\nthing |#\n((pick a) b)",
            "(define pair->first (lambda (p q) p))\n(define (= p q) p)\n(= (pair->first a b) b)",
            "; combinators\n(define K (λp.λq.p))\n(K a b)",
            "(defn pick [p q] p)\n(pick a b)",
            "$pick = \\p q. p\n@all = $pick a b\n@all",
            "rec pick p q = p\npick a b",
            "is-zero? = \\p q. p\nY* = is-zero?\nY* a b",
        ],
    );
}

#[test]
fn comments() {
    assert_all_read_as(
        "f a",
        &[
            "// λ's (\nf a // more",
            "/* one\n * two /* \n */\nf /* three */ a",
            "x = a\n/* note */ f x",
            "(* an (* inner *) one *)\nf a",
            "% from a paper\nf a",
            "; a note, isn't it?\nx = a\n; another\nf x",
            "x = a\n;; Results\nf x",
            "f a   ;; the result, isn't it?",
            "# define the function\n#!/bin/sh\nf a # include this",
        ],
    );
}

#[test]
fn symbols_are_prefix_names() {
    let arithmetic = "+ = \\m n s z. m s (n s z)\n(*) := \\m n s. m (n s)\n";
    let rows = [
        ("+ 2 3", "5"),
        ("(* 2 (+ 1 2))", "6"),
        ("(* 2 3) (\\x. x) ((\\f. f) *)", "\\m n s. m (n s)"),
        ("3 (+ 2) 0", "6"),
        ("fold f z x = f z x\nfold + 1 2", "3"),
        ("<= a b = b\n∧ = <=\n∧ x y", "y"),
        ("% a b = a\n% x y", "x"),
        ("== = \\a b. a; == x y", "x"),
        ("(\\+. + a) f", "f a"),
    ];
    for (text, plain) in rows {
        assert_all_read_as(plain, &[&format!("{arithmetic}{text}")]);
    }
}

#[test]
fn layout() {
    assert_read_as(
        &Program::new(),
        &[
            ("  same = \\x. x\n  same a\n  same\n    b", "a; b"),
            ("-- note\n\tsame = \\x. x\n\tsame a", "a"),
            (" same = \\x. x\nsame\n a", "a"),
            ("same = \\x. x\n  pick p q = p\n  pick a b", "a"),
            ("same = \\x. x\n  let y = a\nsame y", "a"),
            ("same\n  = \\x.\n    x\nsame a", "a"),
            ("k = f\n  a\n  y = b\nk y", "f a b"),
            ("a\n; b", "a; b"),
            ("let x = a\n; y = b\nin x y", "a b"),
            ("(\\x x) a\ny => y", "a; \\y. y"),
        ],
    );
}

#[test]
fn latex() {
    assert_all_read_as(
        r"\f x. f (f x)",
        &[
            r"\lambda f. \lambda x. f (f x)",
            r"$\lambda f.\,\lambda x.\;f\,(f\:x)$",
            r"\[ \lambda f\ x.\ f\ \left( f~x \right) \]",
            r"\(\lambda{f}{.}\lambda {x}\ldotp\! f\quad{f\,x}\)",
            r"\lambda x_1\,x_{2}.\,x_{1}(x_1 x_2) % twice",
            r"\lambda \alpha\beta'. \alpha (\alpha\beta^{\prime})",
            r"(\\lambda f. \x. f (f x))",
            r"λf.\,λx.\,f\,(f\,x)",
            r"λf.λx.f\ (f\ x)",
            r"\overline{2}",
            "{\\displaystyle \\operatorname {succ} \\equiv \\lambda n.\\lambda f.\\lambda x.f\\ (n\\ f\\ x)}\n\
             {\\displaystyle \\operatorname {succ} \\ 1}",
            r"\begin{align*}
  \mathsf{do\_twice} &\triangleq \lambda f.\,\lambda x.\\
    &\quad f\,(f\,x) \\[2pt]
  \textbf{I} &\stackrel{\text{def}}{=} \lambda x.x.
\end{align*}
\[
  \textbf{I}\;\mathsf{do\_twice}
\]",
        ],
    );
}

#[test]
fn latex_output_reads_back() {
    for text in [
        r"\f x1 x_1 x'. f x1 (x_1 x') y2 y_2",
        r"\α lambda is_zero. α β' lambda (is_zero Ω) (\2nd. 2nd)",
        r"\x. (+) ((&&) x) (\x1' x. x1')",
        r"\x₁ 𝑞 αb. f αβ 𝑞 (β_2 x₁) αb",
    ] {
        let (graph, mut latex) = (&mut Graph::new(), String::new());
        let term = evaluate(Program::new(), graph, text).0[0];
        print::latex(graph, term, &mut latex);
        assert!(latex.is_ascii(), "{latex}");
        assert_eq!(evaluate(Program::new(), graph, &latex).0, [term], "{latex}");
    }
}

#[test]
fn a_keyword_that_is_used_as_a_name_is_a_name() {
    assert_read_as(
        &Program::new(),
        &[
            (r"(\lambda. lambda) a", "a"),
            (r"(\lambda x. lambda x) f a", "f a"),
            (r"(\lambda. (lambda (x) y)) f", "f x y"),
            (r"(\f lambda. f) a b", "a"),
            ("lambda = \\p q. p\n(lambda (a) b); b", "a; b"),
            ("lambda = a\n(\\lambda x. x) b c", "c"),
            ("def = \\x. x\ndef a", "a"),
            ("def x = x\ndef a", "a"),
            ("def x y = y\ndef a \\z. z", "\\z. z"),
            ("var n = \\v l. v n\nabs b = \\v l. l b\nvar x f g", "f x"),
            ("define = \\p q. q\n(define a b)", "b"),
            ("define p q = q\ndefine a b\n(define (a) b)", "b; b"),
            ("const x y = x\nconst a b", "a"),
            ("import = \\x. x\nimport a", "a"),
            ("import x = f x\nimport a", "f a"),
            ("(\\import.\nimport a) f", "f a"),
            ("let rec n = f n in rec a", "f a"),
            (r"(\fun fn. fun fn) f a", "f a"),
            (r"(\x y. x) a \equiv. b", "a"),
            (r"(\quad left. left) a b", "b"),
        ],
    );
    let (mut graph, mut program) = (Graph::new(), Program::new());
    program
        .parse(&mut graph, "var name = \\v l. v name\nabs b = \\v l. l b")
        .unwrap();
    assert!(program.definition("var").is_some() && program.definition("name").is_none());
}

#[test]
fn a_binder_called_lambda_is_printed_so_that_it_reads_back() {
    let graph = &mut Graph::new();
    let term = evaluate(Program::new(), graph, r"(\x lambda y. y) a").0[0];
    let text = Printer::new(graph).text(term);
    assert_eq!(evaluate(Program::new(), graph, &text).0, [term], "{text}");
}

#[test]
fn letters() {
    assert_read_as(
        &Program::new().with_letters(true),
        &[
            ("FLIP = \\fab.fba\n(\\g.FLIPg) k p q", "k q p"),
            ("S = \\nfx.f(nfx)\nS0; 2S3; S(S12)", "1; 5; 14"),
            ("SUCC ≡ λnfx.f(nfx)\nSUCC(SUCC0)", "2"),
            ("id = \\x.x\n(\\idx.idx) a b c", "a b c"),
            ("twice f x = f(fx)\ntwice ga", "g (g a)"),
            ("Kx y = x\nKab", "a"),
            ("(\\g₁pq.g₁qp)kab; x1y2", "k b a; x1 y2"),
            ("def pick = fun xy -> x\npick ab", "a"),
            ("(define (pick p q) p)\n(pick a b)", "a"),
            ("(\\def.def)(\\fn.fn)", r"\e f. e f"),
            (r"(\lambda xy.yx)ab", "b a"),
            ("(𝜆𝑥𝑦.𝑦𝑥)𝑎𝑏", "𝑏 𝑎"),
            ("import prelude\nSKKa", "a"),
        ],
    );
}

#[test]
fn the_preludes_arithmetic_is_that_of_the_literals() {
    let text =
        "import prelude\nadd 2 3; mul 2 3; succ 4; pred 4; isZero 0 a b; isZero 2 a b; parigot 3";
    for &encoding in Encoding::ALL {
        let graph = &mut Graph::new();
        let (results, _) = evaluate(Program::new().with_numerals(encoding), graph, text);
        let numbers = results[..4].iter().map(|&it| encoding.recognise(graph, it));
        assert_eq!(
            Vec::from_iter(numbers),
            [5, 6, 5, 3].map(Some),
            "{encoding}"
        );
        assert_eq!(results[4..6], [graph.free("a"), graph.free("b")]);
        assert_eq!(Encoding::Parigot.recognise(graph, results[6]), Some(3));
    }
}

#[test]
fn imports_are_found_where_statements_start() {
    let text = "import a\nimport \"my lib.lam\"; x = y; import ../b/c -- why\nimport d.e.\n\
                -- import no\nf\n  import g\n(\nimport h\n)";
    let names = Program::new().imports(text).into_iter().map(|it| it.name);
    assert_eq!(Vec::from_iter(names), ["a", "my lib.lam", "../b/c", "d.e"]);
}

#[test]
fn a_statement_keeps_its_place_in_latex() {
    let text = "% é\n$\\mathit{f}\\,\\mathrm{é}$\n\\lambda x.\\,x";
    let parsed = Program::new().parse(&mut Graph::new(), text).unwrap();
    let written = parsed.terms.iter().map(|it| &text[it.span.range()]);
    assert_eq!(
        Vec::from_iter(written),
        [r"\mathit{f}\,\mathrm{é}", r"\lambda x.\,x"]
    );
}
