//! Trace files from other people.

use lamgraph_reducer::{Budget, Limits};
use lamgraph_traces::{Cause, Document, Mismatch, Trace};

use crate::forgery::{assert_cut_short_anywhere, assert_edits_refused, assert_refused};

pub const FROZEN: &str = include_str!("../frozen/trace-1.ron");
const FROZEN_LOOP: &str = include_str!("../frozen/trace-2-loop.ron");
const FROZEN_ETA: &str = include_str!("../frozen/trace-2-eta.ron");
const FROZEN_OPERATORS: &str = include_str!("../frozen/trace-1-operators.ron");

#[test]
fn version_1_opens() {
    for (text, steps) in [(FROZEN, 3), (FROZEN_OPERATORS, 4)] {
        let trace = Trace::from_ron(text).unwrap();
        for mut trace in [Trace::from_ron(&trace.to_ron()).unwrap(), trace] {
            assert_eq!(trace.len(), steps);
            assert_eq!(trace.verify(&mut Budget::default()), Ok(None));
        }
    }
    let commented = format!("\u{feff}// a note\n/* and ( more */ {FROZEN}").replace('\n', "\r\n");
    assert!(Document::read(commented.as_bytes()).is_ok());
    let wide: Vec<_> = commented
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert!(Document::read(&wide[..]).is_ok());
}

#[test]
fn version_2_opens() {
    for (text, cycle, eta) in [(FROZEN_LOOP, Some((1, 3)), 0), (FROZEN_ETA, None, 1)] {
        let mut trace = Trace::from_ron(text).unwrap();
        assert_eq!(trace.cycle().map(|it| (it.start, it.end)), cycle);
        assert_eq!(trace.counts().eta, eta);
        assert_eq!(trace.verify(&mut Budget::default()), Ok(None));
    }
}

#[test]
fn a_false_cycle_is_refused_or_does_not_verify() {
    assert_edits_refused(
        FROZEN_LOOP,
        &[("Loop(1)", "Loop(3)", "not before the last")],
    );
    for wrong in ["Loop(0)", "Loop(2)"] {
        let mut trace = Trace::from_ron(&FROZEN_LOOP.replace("Loop(1)", wrong)).unwrap();
        let wrong = trace.verify(&mut Budget::default()).unwrap().unwrap();
        assert_eq!(wrong.mismatch, Mismatch::Cycle);
    }
    let mut trace = Trace::from_ron(&FROZEN_ETA.replace("eta: true,", "")).unwrap();
    assert!(trace.verify(&mut Budget::default()).unwrap().is_some());
}

#[test]
fn what_is_written_needs_no_extension_and_a_file_may_name_one() {
    #[derive(serde::Deserialize)]
    struct Definition {
        body: Option<u32>,
    }
    #[derive(serde::Deserialize)]
    struct Trace {
        definitions: std::collections::BTreeMap<String, Definition>,
    }
    assert!(ron::from_str::<Trace>(FROZEN).is_err());
    let written = lamgraph_traces::Trace::from_ron(FROZEN).unwrap().to_ron();
    let plainly_read = ron::from_str::<Trace>(&written).unwrap();
    assert!(plainly_read.definitions["id"].body.is_some());

    let frozen = ["../frozen/net-trace-1.ron", "../frozen/profile-1.ron"]
        .map(|name| std::fs::read_to_string(format!("tests/traces/{name}")).unwrap());
    for text in [FROZEN, &written, &frozen[0], &frozen[1]] {
        let declared =
            format!("#![enable(implicit_some)]\n// (\n# ! [enable(unwrap_newtypes)] {text}");
        assert!(Document::read(declared.as_bytes()).is_ok());
    }
}

#[test]
fn a_file_cut_anywhere_is_cut_short() {
    assert_cut_short_anywhere(FROZEN);
    assert_cut_short_anywhere(FROZEN_OPERATORS);
}

#[test]
fn each_fault_is_named() {
    assert_refused(" \n", "the file is empty");
    let deep = format!("start: {}", "(".repeat(100_000));
    let rows = [
        (
            "version: 1,",
            "version: 4, future: <>,",
            "version 4, which is newer",
        ),
        ("version: 1", "version: 99999999999999999999", "newer"),
        ("version: 1", "version: 0", "no format version 0"),
        ("Trace(", "Movie(", "but a `Movie`"),
        ("version: 1,", "", "no trace or profile"),
        ("\"cbv\"", "\"lazy\"", "no strategy \"lazy\""),
        ("start: ", &deep, "too deeply nested: line 26"),
        ("App(3, 4)", "App(3 4)", "line 18, column 14"),
        ("App(3, 4)", "App(3, 4", "line 19"),
        ("App(3, 4)", "App(3, 5)", "node 5: the table is cyclic"),
        ("App(3, 4)", "App(3, 6)", "node 5: the table is cyclic"),
        (
            "App(3, 4)",
            "App(3, 7)",
            "node 5: its child 7 stands after it",
        ),
        ("App(3, 4)", "App(3, 99)", "node 5: node 99 is dangling"),
        ("App(3, 4)", "App(0, 4)", "node 0 is dangling"),
        ("    4: Free(\"a\"),\n", "", "node 4 is dangling"),
        ("4: Free", "3: Free", "the numbers must rise"),
        (
            "start: 6",
            "start: 60",
            "the start term: node 60 is dangling",
        ),
        (
            "start: 6",
            "start: 1",
            "the start term: a variable is out of scope",
        ),
        (
            "Var(0)",
            "Var(1)",
            "definition \"id\": a variable is out of scope",
        ),
        (
            "Var(0)",
            "Var(4000000000)",
            "node 1: a variable is out of scope",
        ),
        ("In(1, 4)", "In(1, 1)", "step 2: a variable is out of scope"),
        (
            "Function(1, 4)",
            "Function(1, 1)",
            "context 2: a variable is out of scope",
        ),
        ("Argument(0, 2)", "Argument(2, 2)", "cyclic"),
        ("In(1, 4)", "In(9, 4)", "step 2: context 9 is dangling"),
        (
            "Unfold(3, 2)",
            "Unfold(3, 20)",
            "step 1: node 20 is dangling",
        ),
        ("[Unfold(3, 2)]", "[]", "step 1: it contracts no redex"),
        ("2: (root", "5: (root", "step 2 is missing"),
        ("Def(\"id\")", "Def(\"di\")", "\"di\" is dangling"),
        ("(body: 2),", "(body: 2), \"id\": (),", "defined twice"),
        ("Free(\"a\")", r#"Free("\u{1b}[2J")"#, "control character"),
        ("Lam(\"x\", 1)", "Bind(\"x\", 1)", "`Bind`"),
    ];
    assert_edits_refused(FROZEN, &rows);
    let rows = [
        (
            "Form(2, [1, 1, 3])",
            "Form(2, [1, 1])",
            "takes 3 operands, not 2",
        ),
        (
            "Form(2, [1, 1, 3])",
            "Form(2, [1, 1, 1])",
            "0 `Bind`s where 1 are needed",
        ),
        (
            "Form(2, [1, 1, 3])",
            "Form(20, [])",
            "operator 20 is dangling",
        ),
        ("fields: 1)", "fields: 4294967295)", "too many fields"),
        ("Operand(1, 8, 1,", "Operand(1, 8, 2,", "no operand 2"),
        (
            "Operand(1, 8, 1, [9]),\n    3: Bind",
            "Operand(1, 4, 0, []),\n    3: Lam",
            "a `Bind` must stand here",
        ),
        (
            "Bind(2, \"x\")",
            "Bind(0, \"x\")",
            "a `Bind` cannot stand here",
        ),
    ];
    assert_edits_refused(FROZEN_OPERATORS, &rows);
}

#[test]
fn an_endless_stream_is_refused_at_its_start() {
    let error = Document::read(std::io::repeat(0)).unwrap_err();
    assert!(matches!(error.cause(), Cause::Foreign));
}

#[test]
fn no_change_of_a_digit_panics() {
    let mut still_valid = 0;
    for text in [FROZEN, FROZEN_OPERATORS] {
        for (at, _) in text.match_indices(|it: char| it.is_ascii_digit()) {
            for digit in '0'..='9' {
                let changed = format!("{}{digit}{}", &text[..at], &text[at + 1..]);
                let Ok(mut trace) = Trace::from_ron(&changed) else {
                    continue;
                };
                let _ = trace.verify(&mut Budget::new(Limits::default().with_fuel(100)));
                for steps in 0..=trace.len() {
                    let term = trace.term(steps);
                    assert!(trace.graph().is_closed(term));
                    assert!(!trace.excerpts(9).term(steps).marked("[", "]").is_empty());
                }
                still_valid += 1;
            }
        }
    }
    assert!(still_valid > 100);
}
