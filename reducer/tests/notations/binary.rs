//! Terms with no names: de Bruijn text and binary lambda calculus.

use lamgraph_reducer::Graph;
use lamgraph_reducer::lam::{Program, Syntax};
use lamgraph_reducer::print::{self, Lambdas, NotBinary, Printer};

use crate::{assert_read_as, evaluate};

const S: &str = r"\x y z. x z (y z)";

fn reading(syntax: Syntax) -> Program {
    let mut program = Program::new();
    program.set_syntax(syntax);
    program
}

#[test]
fn indices_count_from_where_they_are_said_to() {
    let from_zero = [
        (r"\ \ \ 2 0 (1 0)", S),
        ("λ.λ.λ.2 0(1 0)", S),
        (r"\lambda\,\lambda\,1", r"\x y. x"),
        ("k = λλ1\nk a b\n(λ x 0) y", "a; x y"),
        ("λ let k = 0 in λ k 1", r"\x y. x x"),
    ];
    assert_read_as(&reading(Syntax::DeBruijn), &from_zero);
    assert_read_as(&reading(Syntax::DeBruijnFromOne), &[("λλλ3 1 (2 1)", S)]);
}

#[test]
fn bits_may_be_spaced_and_each_line_may_start_a_term() {
    let rows = [
        ("00000001011110100111010", S),
        (
            "-- S\n00 00 00 01 01 1110 10\n  01 110 10 # done\n0010",
            r"\x y z. x z (y z); \x. x",
        ),
    ];
    assert_read_as(&reading(Syntax::Blc), &rows);
}

#[test]
fn the_bits_that_fill_a_byte_are_dropped_and_other_leftovers_are_warned_of() {
    let packed = |bytes: &[u8]| Syntax::Blc8.read(bytes).unwrap();
    let rows = [
        (&*packed(&[0b0010_1010]), r"\x. x"),
        (&*packed(&[0x01, 0x7A, 0x74]), S),
    ];
    assert_read_as(&reading(Syntax::Blc8), &rows);
    for (syntax, text, left) in [
        (Syntax::Blc8, &*packed(b" hi"), "2 bytes"),
        (Syntax::Blc, "0010 110", "3 bits"),
    ] {
        let (_, parsed) = evaluate(reading(syntax), &mut Graph::new(), text);
        assert!(parsed.warnings[0].message.contains(left));
    }
}

#[test]
fn a_fault_is_named_at_its_place() {
    for (syntax, text, place, cause) in [
        (Syntax::Blc, "00 110", "110", "variable 2"),
        (Syntax::Blc, "0100", "", "middle of a term"),
        (Syntax::Blc, "00é", "é", "blc8"),
        (Syntax::DeBruijn, "λ λ 2 1", "2", "debruijn1"),
        (Syntax::DeBruijn, "λλ10", "10", "a space"),
        (Syntax::DeBruijnFromOne, "λ 0", "0", "--from debruijn"),
    ] {
        let error = reading(syntax).parse(&mut Graph::new(), text).unwrap_err();
        assert_eq!(&text[error.span.range()], place);
        assert!(format!("{error:?}").contains(cause), "{error:?}");
    }
}

#[test]
fn what_is_written_reads_back_at_any_depth() {
    for text in [S, "0", "50000", r"\a b. b (\c. c a (\d. a d)) b"] {
        let (graph, mut bits) = (&mut Graph::new(), String::new());
        let term = evaluate(Program::new(), graph, text).0[0];
        print::blc(graph, term, &mut bits).unwrap();
        let indices = Printer::new(graph).lambdas(Lambdas::DeBruijn).text(term);
        assert_eq!(evaluate(reading(Syntax::Blc), graph, &bits).0, [term]);
        assert_eq!(
            evaluate(reading(Syntax::DeBruijn), graph, &indices).0,
            [term]
        );
    }
}

#[test]
fn an_open_term_has_no_bits() {
    let (graph, mut bits) = (&mut Graph::new(), String::new());
    let term = evaluate(Program::new(), graph, r"\x. x y").0[0];
    assert_eq!(
        print::blc(graph, term, &mut bits),
        Err(NotBinary::Free("y".into()))
    );
    assert_eq!(bits, "");
}
