//! The profile format, and what is computed from a profile.

use std::time::Duration;

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{Budget, Graph, Monitor};
use lamgraph_traces::profile::{
    Conversion, Entries, Measure, Outcome, SourceFile, Span, Trend, Work,
};
use lamgraph_traces::{Cause, Profile, Trace};

use crate::forgery::{assert_cut_short_anywhere, assert_edits_refused, edited};

const FROZEN: &str = include_str!("../frozen/profile-1.ron");
const FROZEN_2: &str = include_str!("../frozen/profile-2.ron");

#[test]
fn version_1_opens() {
    let profile = Profile::from_ron(FROZEN).unwrap();
    let again = Profile::from_ron(&profile.to_ron()).unwrap();
    assert_eq!(again.conversions(), profile.conversions());
    assert_eq!(again.definitions(), profile.definitions());

    let failed = &profile.conversions()[0];
    assert_eq!(profile.place(failed.span).to_string(), "a;b.ced:2:22");
    assert_eq!(profile.text(failed.span), "β");
    assert_eq!(
        (profile.total().unfoldings, profile.beta_by_body()),
        (2, vec![1])
    );
    assert_eq!(profile.cost_outside_definitions()[0].conversions, 1);
    let traces = profile.traces(failed, failed.strategy(), 100, &mut Budget::default());
    assert_eq!(traces.map(|trace| trace.len()), [2, 0]);
}

#[test]
fn version_1_gets_call_trees_and_claims_no_verdict() {
    let mut profile = Profile::from_ron(FROZEN).unwrap();
    assert_eq!((profile.outcome(), profile.failures()), (None, &[][..]));
    profile.add_calls(&Monitor::new()).unwrap();
    let id = &profile.conversions()[0].calls.as_ref().unwrap().frames()[1];
    assert_eq!(
        (&*id.name, id.definition, id.calls, id.own),
        ("id", Some(0), 1, 1)
    );
}

#[test]
fn version_2_opens() {
    let profile = Profile::from_ron(FROZEN_2).unwrap();
    let again = Profile::from_ron(&profile.to_ron()).unwrap();
    assert_eq!(
        (again.conversions(), again.failures()),
        (profile.conversions(), profile.failures())
    );
    assert_eq!(
        (again.outcome(), again.definitions()[1].rules),
        (Some(Outcome::Refused), 7)
    );

    let failed = &again.conversions()[again.failures()[0].conversion.unwrap()];
    let tree = failed.calls.as_ref().unwrap();
    assert_eq!(
        (tree.total(), tree.chain(2), tree.frames()[1].total),
        (3, vec!["twice", "id"], 3)
    );
    assert_eq!(again.text(failed.places[0].0), "λ x. x");
    assert!(again.conversions()[1].is_trial && again.conversions()[2].is_by_need);
    assert_eq!(again.rerun(failed, &Monitor::new()).unwrap().calls, *tree);
    let mut folded = Vec::new();
    again.write_folded(Measure::Beta, &mut folded).unwrap();
    assert!(
        String::from_utf8(folded)
            .unwrap()
            .contains("a.ced;wrong;convert at 3:25;twice;id 2\n")
    );

    assert_cut_short_anywhere(FROZEN_2);
    let rows = [
        (
            "caller: 2",
            "caller: 3",
            "call 3 does not stand after its caller",
        ),
        (
            "conversion: Some(1)",
            "conversion: Some(9)",
            "error 1: conversion 9 is dangling",
        ),
        ("(1, 5, 12)", "(1, 5, 1200)", "no part of the text"),
        ("    4: 1,", "    40: 1,", "node 40 is dangling"),
        ("    4: 1,", "    4: 10,", "definition 10 is dangling"),
        ("do not convert", r"\u{1b}", "control character"),
    ];
    assert_edits_refused(FROZEN_2, &rows);
}

#[test]
fn stacks_add_up_to_the_whole() {
    let profile = Profile::from_ron(FROZEN).unwrap();
    let sum = |measure| -> u64 { profile.stacks(measure).iter().map(|it| it.weight).sum() };
    assert_eq!((sum(Measure::Time), sum(Measure::Beta)), (9000, 3));
    let mut folded = Vec::new();
    profile.write_folded(Measure::Beta, &mut folded).unwrap();
    assert_eq!(
        String::from_utf8(folded).unwrap(),
        "a,b.ced;wrong;convert at 2:22 2\na,b.ced;wrong;convert at 2:22;in id 1\n"
    );
}

#[test]
fn bad_files_are_refused_with_their_cause() {
    assert_cut_short_anywhere(FROZEN);
    let rows = [
        ("version: 1", "version: 7", "newer"),
        ("App(1, 2)", "App(3, 2)", "cyclic"),
        (
            "sides: (3, 6)",
            "sides: (3, 60)",
            "conversion 1: node 60 is dangling",
        ),
        ("sides: (3, 6)", "sides: (3, 4)", "out of scope"),
        ("checked: 2", "checked: 3", "definition 3 is dangling"),
        (
            "checked: 1",
            "checked: 0",
            "body 1: definition 0 is dangling",
        ),
        ("{1: 1}", "{2: 1}", "body 2 is dangling"),
        ("{1: 1}", "{1: 4}", "more β steps than it did"),
        ("(1, 0, 2)", "(2, 0, 2)", "file 2 is dangling"),
        ("(1, 0, 2)", "(1, 0, 200)", "no part of the text"),
        ("(1, 0, 2)", "(1, 2, 0)", "no part of the text"),
        ("(1, 0, 2)", "(1, 0, 6)", "no part of the text"),
        ("\"wrong\"", r#""\u{7}""#, "control character"),
    ];
    assert_edits_refused(FROZEN, &rows);
    let error = Trace::from_ron(FROZEN).unwrap_err();
    assert!(matches!(error.cause(), Cause::WrongKind { .. }));
}

#[test]
fn the_largest_numbers_do_not_overflow() {
    let largest = format!("beta: {}", u64::MAX);
    let text = edited(FROZEN, &[("beta: 3", &largest)]).replace("beta: 0", &largest);
    let profile = Profile::from_ron(&text).unwrap();
    assert_eq!(profile.total().beta, u64::MAX);
    assert_eq!(profile.stacks(Measure::Beta).len(), 3);
}

#[test]
fn a_baseline_pairs_definitions_and_ignores_noise() {
    let old = Profile::from_ron(FROZEN).unwrap();
    let trends = |from, to| -> Vec<_> {
        let changes = Profile::from_ron(&edited(FROZEN, &[(from, to)]))
            .unwrap()
            .changes_since(&old);
        let changed = changes.iter().filter(|it| it.trend() != Trend::Same);
        changed
            .map(|it| format!("{} {:?}", it.name, it.trend()))
            .collect()
    };
    assert_eq!(trends("beta: 3", "beta: 2"), ["wrong Better"]);
    assert_eq!(trends("beta: 3", "beta: 4"), ["wrong Worse"]);
    assert_eq!(
        trends("nanoseconds: 500", "nanoseconds: 50000000"),
        ["id Worse"]
    );
    assert_eq!(
        trends("\"wrong\"", "\"other\""),
        ["other Added", "wrong Removed"]
    );
    assert!(trends("nanoseconds: 500", "nanoseconds: 50000").is_empty());
    assert!(trends("a;b.ced", "copy.ced").is_empty());
}

/// The parts that differ, after a check that the path leads to them.
fn difference(work: Work, left: &str, right: &str) -> Option<[String; 2]> {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    let definitions = r"id = \x. x; omega = (\x. x x) (\x. x x);";
    program.parse(&mut graph, definitions).unwrap();
    let sides = [left, right].map(|text| program.parse_term(&mut graph, text).unwrap());
    let conversion = Conversion::new(work, Span::new(0, 0..0), sides);
    let mut entries = Entries::default();
    entries.files.push(SourceFile::new("", ""));
    entries.conversions.push(conversion);
    let saved = Profile::new(graph, entries, Duration::ZERO)
        .unwrap()
        .to_ron();
    let profile = Profile::from_ron(&saved).unwrap();

    let limits = lamgraph_reducer::Limits::default().with_fuel(100_000);
    let found = profile
        .difference(&profile.conversions()[0], &mut Budget::new(limits))
        .unwrap()?;
    let follow = |side| (found.path.iter()).fold(side, |at, &to| found.graph.children(at)[to]);
    assert_eq!(found.sides.map(follow), found.parts);
    Some(
        found
            .parts
            .map(|part| Printer::new(&found.graph).text(part)),
    )
}

#[test]
fn a_difference_is_found_where_the_heads_part() {
    for (work, left, right, parts) in [
        (Work::Convert, "f (id a) (g b)", "id f a (g c)", ["b", "c"]),
        (Work::Convert, "f a b", "f a", ["f a b", "f a"]),
        (Work::Convert, "20000 f a", "20001 f a", ["a", "f a"]),
        (
            Work::Convert,
            "f omega (id a) b",
            "f omega a (id c)",
            ["b", "c"],
        ),
        (Work::Convert, r"\x. f x", "f", [r"\x. f x", "f"]),
        (
            Work::ConvertEta,
            r"g (\x. f x) omega a",
            "g f omega b",
            ["a", "b"],
        ),
        (Work::Join, r"id (\x. id a)", r"\x. a", [r"(\x. x) a", "a"]),
        (Work::Join, r"\y. y id a", r"\y. y (\x. x) b", ["a", "b"]),
    ] {
        assert_eq!(difference(work, left, right).unwrap(), parts);
    }
    assert_eq!(difference(Work::ConvertEta, r"\x. f x", "id f"), None);
}

#[test]
fn the_dearest_span_may_be_one_of_many_cheap_conversions() {
    let mut graph = Graph::new();
    let side = Program::new()
        .parse_term(&mut graph, "f (500 g) last")
        .unwrap();
    let mut entries = Entries::default();
    entries.files.push(SourceFile::new("a.ced", "abc"));
    for (start, beta) in [(0, 2), (1, 5), (0, 3), (2, 1), (0, 3)] {
        let mut conversion = Conversion::new(Work::Convert, Span::new(0, start..3), [side; 2]);
        conversion.cost.beta = beta;
        entries.conversions.push(conversion);
    }
    let profile = Profile::new(graph, entries, Duration::ZERO).unwrap();
    let spans = profile.dearest_spans(Measure::Beta, 2);
    let spans: Vec<_> = spans
        .iter()
        .map(|&(sum, dearest)| (sum.beta, dearest))
        .collect();
    assert_eq!(spans, [(8, 2), (5, 1)]);
    assert_eq!(profile.dearest_conversions(Measure::Beta), [1, 2, 4, 0, 3]);

    let [text, _] = profile.side_texts(&profile.conversions()[0], 40);
    assert!(
        text.chars().count() <= 40 && text.contains('…') && text.ends_with(" g) last"),
        "{text}"
    );
}

#[test]
fn spans_survive_a_change_of_line_endings() {
    let saved = Profile::from_ron(FROZEN).unwrap().to_ron();
    let profile = Profile::from_ron(&saved.replace('\n', "\r\n")).unwrap();
    assert_eq!(profile.text(profile.conversions()[0].span), "β");
}
