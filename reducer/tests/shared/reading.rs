//! The `.lam` format.

use lamgraph_reducer::Graph;
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::text::{decode, line_and_column};

use crate::Bench;
use crate::generate::Generator;

fn terms(mut program: Program, text: &str) -> Vec<String> {
    let mut graph = Graph::new();
    let parsed = program.parse(&mut graph, text).unwrap();
    let print = |statement: &lamgraph_reducer::lam::Statement| {
        let term = statement.term;
        Printer::new(&graph).text(term)
    };
    parsed.terms.iter().map(print).collect()
}

#[test]
fn every_way_to_write_a_function() {
    for text in [
        r"\f x. f (f x)",
        "λf.λx.f(f x)",
        r"\f x -> f (f x)",
        r"\f\x f (f x)",
        r"\f\x.f (f x)",
        "λf\u{A0}x → f (f x)",
    ] {
        assert_eq!(terms(Program::new(), text), [r"\f x. f (f x)"], "{text}");
    }
    assert_eq!(
        terms(Program::new(), r"\f (\x x x) \y. y f"),
        [r"\f. (\x. x x) (\y. y f)"]
    );
    assert_eq!(
        terms(Program::new(), r"\2nd x' α_1. α_1 2nd x' 1"),
        [r"\2nd x' α_1. α_1 2nd x' (\s z. s z)"]
    );
}

#[test]
fn a_line_in_column_one_starts_the_next_term_only_after_a_complete_one() {
    let text =
        "a\n  b\nc -- one\n# two\n\\x.\nx (d\ne) {- {- nested -}\n-}\nid = f\nlet k =\nid\nin\nk\n";
    assert_eq!(
        terms(Program::new(), text),
        ["a b", "c", r"\x. x (d e)", "k"]
    );
}

#[test]
fn bindings_may_be_recursive_open_or_take_parameters() {
    let mut bench = Bench::new(r"last n = n zero last; two = \z s. s (\z s. s (\z s. z));");
    assert_eq!(bench.normal_text("last two"), "zero");
    assert_eq!(
        bench.normal_text(r"\end. let go n = n end go; in go two"),
        r"\end. end"
    );
    assert_eq!(
        bench.normal_text(r"\end. let go = \n. let again = go in n end again in go two"),
        r"\end. end"
    );
    assert_eq!(
        bench.normal_text(r"\a. let b = a; k = \x y. x; c = k b in \a. c a"),
        r"\a a1. a"
    );
}

#[test]
fn letters_are_variables_on_request_but_defined_names_stay_whole() {
    let text = "succ = λnfx.f(nfx); λxy'.succ xy'x1";
    assert_eq!(
        terms(Program::new().with_letters(true), text),
        [r"\x y'. succ x y' x1"]
    );
}

#[test]
fn names_from_other_calculi_may_hold_punctuation() {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    let body = graph.free("p");
    let definition = graph.define("M.add-comm", body);
    program.insert("M.add-comm", definition);
    assert_eq!(
        program.parse_term(&mut graph, "M.add-comm-- why"),
        Ok(graph.reference(definition))
    );
}

#[test]
fn placeholders_are_read_as_they_are_printed() {
    assert_eq!(
        terms(Program::new(), "(λ[]. f []) [] a"),
        ["(λ[]. f []) [] a"]
    );
    assert_eq!(Bench::new("").normal_text("(λ[]. f) [] a"), "f a");
}

#[test]
fn errors_name_their_place() {
    for (text, place, message) in [
        ("f (a b", (1, 3), "this `(` is never closed"),
        ("a\n  b)", (2, 4), "this `)` closes nothing"),
        ("λx.", (1, 4), "expected a term, found the end of the input"),
        (r"\. x", (1, 2), r"expected a variable after `\`, found `.`"),
        ("f let a = b", (1, 3), "this `let` has no `in`"),
        (
            "let in x",
            (1, 5),
            "expected `name = term` or `in`, found `in`",
        ),
        ("a = b c = d", (1, 9), "unexpected `=`"),
        ("é { 1", (1, 3), "unexpected character `{`"),
        ("a {- b", (1, 3), "this comment never ends"),
        (
            "99999999999999999999999",
            (1, 1),
            "a numeral may be at most 10,000,000",
        ),
    ] {
        let error = Program::new().parse(&mut Graph::new(), text).unwrap_err();
        assert_eq!(
            (
                line_and_column(text, error.span.start),
                error.message.as_str()
            ),
            (place, message)
        );
    }
}

#[test]
fn an_error_keeps_none_of_the_definitions_before_it() {
    let mut program = Program::new();
    assert!(program.parse(&mut Graph::new(), "a = b; c = (").is_err());
    assert!(program.definitions().is_empty());
}

#[test]
fn only_likely_slips_are_warned_of() {
    let help = |text| {
        let parsed = Program::new().parse(&mut Graph::new(), text).unwrap();
        parsed
            .warnings
            .into_iter()
            .map(|warning| warning.help)
            .collect::<String>()
    };
    assert!(help("λx.xx").starts_with("write `x x`"));
    assert!(help("λxy.x").starts_with("`xy` is one variable"));
    assert_eq!(help("succ = a; scuc b"), "did you mean `succ`?");
    assert!(help("main = later; later = a;").contains("further down"));
    assert_eq!(help(r"succ = a; \x0. f x1 y' z₂"), "");
}

#[test]
fn files_are_read_however_they_were_saved() {
    let clean = "-- café\nid = λx. x;\nid y\n";
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let marked = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
    for bytes in [
        marked.clone().into_bytes(),
        utf16(u16::to_le_bytes, &marked),
        utf16(u16::to_be_bytes, &marked),
        utf16(u16::to_le_bytes, clean),
        utf16(u16::to_be_bytes, clean),
        marked
            .chars()
            .flat_map(|at| u32::from(at).to_le_bytes())
            .collect(),
        clean.replace('\n', "\r").into_bytes(),
    ] {
        assert_eq!(decode(&bytes), clean);
    }
    let legacy = [b"-- caf\xE9", &clean.as_bytes()[8..]].concat();
    assert_eq!(decode(&legacy), clean.replace('é', "\u{FFFD}"));
}

#[test]
fn token_soup_is_read_or_refused_with_a_place_in_the_text() {
    let tokens = [
        "\\",
        "λ",
        ".",
        "(",
        ")",
        " ",
        "\n",
        "x",
        "y",
        "2",
        "let ",
        " in ",
        "=",
        ";",
        "{-",
        "-}",
        "--",
        "é",
        "def ",
        "fun ",
        "=>",
        "(lambda (",
        "(define ",
        r"\lambda ",
        r"\mathrm{",
        "}",
        "$",
        "import ",
        ",",
        "+",
        "(*",
        "*)",
        "%",
        "_",
        r"\,",
        "  ",
        "[",
        "]",
        "𝜆",
        ":=",
        "#",
        "\"",
    ];
    let (mut generator, mut read) = (Generator::new(1), 0);
    for _ in 0..60_000 {
        let text: String = (0..generator.below(12))
            .map(|_| tokens[generator.below(tokens.len())])
            .collect();
        match Program::new()
            .with_letters(read % 2 == 0)
            .parse(&mut Graph::new(), &text)
        {
            Ok(parsed) => {
                let of_terms = parsed.terms.iter().map(|it| it.span);
                for span in of_terms.chain(parsed.warnings.iter().map(|it| it.span)) {
                    assert!(text.get(span.range()).is_some(), "{text:?}");
                }
                read += 1;
            }
            Err(error) => assert!(text.get(error.span.range()).is_some(), "{text:?}"),
        }
    }
    assert!(read > 1000);
}
