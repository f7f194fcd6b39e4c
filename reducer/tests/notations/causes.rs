//! What is warned of or refused, and the cause that is named.

use lamgraph_reducer::Graph;
use lamgraph_reducer::lam::{Program, Warning};

fn warnings(program: Program, text: &str) -> Vec<Warning> {
    let parsed = { program }.parse(&mut Graph::new(), text);
    parsed
        .unwrap_or_else(|error| panic!("{error} in {text}"))
        .warnings
}

#[test]
fn a_warning_names_the_likely_cause() {
    let mut wrong = Vec::new();
    for (text, place, cause) in [
        ("plus 2 3", "plus", "the prelude calls it `add`"),
        ("import prelude\nplus 2 3", "plus", "did you mean `add`?"),
        ("mul 2 3", "mul", "--prelude"),
        ("K a b", "K", "import prelude"),
        ("SKK", "SKK", "`S K K`"),
        ("True = a\ntrue", "true", "did you mean `True`?"),
        ("frobnicate a", "frobnicate", "--allow-free"),
        ("x = later\nlater = a", "later", "further down"),
        ("K a\nimport prelude", "K", "imported further down"),
        (r"\g₁ p q. g₁qp", "g₁qp", "write `g₁ q p`"),
        (r"\mnfx. m", "m", "`mnfx` is one variable"),
        (r"\f. \xy. fyx", "fyx", "`xy` is one variable"),
        ("FLIP = a\n\\g. FLIPg", "FLIPg", "write `FLIP g`"),
        ("S = a\nS0", "S0", "write `S 0`"),
        (r"\lambdax. x", "x", r"space after `\lambda`"),
        ("same \\x. x", "same", "`same = …`"),
        ("def a b", "def", "needs its `=`"),
        ("include a", "include", "`import NAME`"),
        ("f a where", "where", "let name"),
        ("2 + 3", "+", "no infix"),
        ("+ = a\n\\m n. m + n", "+", "`+ a b`"),
        (r"\n. f (n-1)", "n-1", "no infix"),
        ("a == b", "==", "conv"),
        ("k = a ; constant", "constant", "comment"),
        ("1e6", "1e6", "decimal"),
        ("0010", "0010", "--from blc"),
        ("λ 1 1", "1", "--from debruijn"),
        ("#define k a\na", "#define", "name = term"),
        ("#include <std>\na", "#include", "import NAME"),
        ("# include \"std.lam\"\na", "# include", "import NAME"),
        ("f #t", "#t", "cannot start with `#`"),
        (
            r"\lambda x.\,\mathit{foo}\,x",
            r"\mathit{foo}",
            "--allow-free",
        ),
    ] {
        let found = warnings(Program::new(), text);
        if !matches!(&found[..], [it] if &text[it.span.range()] == place && it.help.contains(cause))
        {
            wrong.push(format!("{text:?}: {found:?}"));
        }
        assert_eq!(warnings(Program::new().with_free_names(true), text), []);
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_long_free_name_gets_one_warning_and_no_letter_gets_any() {
    let names: Vec<_> = (0..500).map(|number| format!("name{number}")).collect();
    let text = format!("f {0}\ng {0}", names.join(" "));
    assert_eq!(warnings(Program::new(), &text).len(), names.len());
    assert_eq!(warnings(Program::new(), r"\list x. l x1 y' z_2 α₁ 𝑞 A"), []);
}

#[test]
fn a_word_read_as_free_letters_is_warned_of_if_it_is_like_a_name() {
    let letters = || Program::new().with_letters(true);
    assert!(warnings(letters(), "plus 2 3")[0].help.contains("`add`"));
    assert_eq!(warnings(letters(), "abc xyz"), []);
}

#[test]
fn a_refusal_names_the_real_cause() {
    let mut wrong = Vec::new();
    for (text, cause) in [
        (r"\x:Nat. x", "no types"),
        ("λ(x : A). x", "no types"),
        ("same : A -> A\nsame = \\x. x", "no types"),
        ("let x : A = a in x", "no types"),
        ("λ λ 2 1 (", "--from debruijn"),
        (r"\ \ 1 0", "--from debruijn"),
        ("λ.λ.1", "--from debruijn"),
        ("000001110011100111010", "--from blc"),
        ("same: \\x. x", "name = term"),
        ("f = a; f . f", "composition"),
        ("Lx.x", "`L` is not read as λ"),
        ("%x.x", "`%` is not read as λ"),
        ("x. x", "single quotes"),
        (r"\\x. x", "not two"),
        ("\u{8}. b", "raw string"),
        (r"(\x. x) a → a", "shows a reduction"),
        (r"(\x. x) a = a", "conv"),
        ("f = a; f x => x", "parentheses"),
        ("f(a, b) c", "with spaces"),
        ("x[x := y]", "substitution"),
        ("[x] x", "only `(` and `)`"),
        ("function(x) { return x }", "no block"),
        ("(let ((x a)) x)", "Lisp's `let`"),
        ("(lambda () a)", "one argument"),
        (":load base", "import NAME"),
        ("m + n = m", "prefix name"),
        ("f \"text\"", "no strings"),
        ("f 1.5", "whole number"),
        (r"\in. in", "keywords"),
        (r"\lambda x. \foo{x}", "macros"),
        ("a /* b", "`*/`"),
        (r"\x. let y = x; y", "in body"),
    ] {
        match Program::new().parse(&mut Graph::new(), text) {
            Err(error) if error.help.as_ref().is_some_and(|it| it.contains(cause)) => {}
            other => wrong.push(format!("{text:?}: {:?}", other.map(|it| it.warnings))),
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
