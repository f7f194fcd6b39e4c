use std::time::Duration;

use egui::{Key, vec2};
use egui_kittest::kittest::Queryable;
use lamgraph_reducer::Graph;
use lamgraph_reducer::lam::Program;
use lamgraph_traces::profile::{
    Body, CheckedDefinition, Conversion, Entries, Failure, Outcome, Profile, SourceFile, Span,
    Verdict, Work,
};

use super::{Window, text_of};
use crate::state::profile::{ProfileView, Rows, Target};
use crate::state::{Method, Page};

/// A slow conversion that holds, and a quick one with more β steps that fails.
fn open() -> Window {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    let mut entries = Entries::default();
    entries
        .files
        .push(SourceFile::new("a.ced", "slow = β.\nwrong = β.\n"));
    entries.bodies.push(Body::new("add", None));
    for (name, line, sides, milliseconds, beta) in [
        ("slow", 0..10, [r"(\x. x) a", "a"], 70, 10),
        (
            "wrong",
            11..22,
            [r"\y. (\x. f x y) a", r"\y. f a b"],
            20,
            30,
        ),
    ] {
        let time = Duration::from_millis(milliseconds);
        let sides = sides.map(|side| program.parse_term(&mut graph, side).unwrap());
        let mut conversion = Conversion::new(
            Work::ConvertEta,
            Span::new(0, line.end - 3..line.end - 1),
            sides,
        );
        (conversion.cost.time, conversion.cost.beta) = (time, beta);
        (conversion.definition, conversion.beta_by_body) =
            (Some(entries.definitions.len()), vec![(0, beta / 2)]);
        conversion.verdict = if name == "wrong" {
            Verdict::Different
        } else {
            Verdict::Equal
        };
        entries.conversions.push(conversion);
        entries
            .definitions
            .push(CheckedDefinition::new(name, Span::new(0, line), time));
    }
    let mut failure = Failure::new(Outcome::Refused, entries.conversions[1].span, "they differ");
    (failure.definition, failure.conversion) = (Some(1), Some(1));
    (entries.outcome, entries.failures) = (Some(Outcome::Refused), vec![failure]);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("profile.ron");
    Profile::new(graph, entries, Duration::from_millis(100))
        .unwrap()
        .save(&path)
        .unwrap();
    Window::open(&[text_of(&path)])
}

fn view(window: &mut Window) -> &ProfileView {
    window.session().profile.as_ref().unwrap()
}

fn names(window: &mut Window) -> Vec<String> {
    view(window)
        .table
        .lines()
        .map(|line| line.name.clone())
        .collect()
}

fn example(name: &str) -> String {
    format!(
        "{}/../examples/profiling/{name}",
        env!("CARGO_MANIFEST_DIR")
    )
}

fn left_side(window: &mut Window) -> String {
    view(window).stepping.as_ref().unwrap().sides[0]
        .view
        .listing
        .text
        .clone()
}

#[test]
fn a_profile_opens_on_its_failure_and_each_table_keeps_its_order() {
    let mut window = open();
    assert!(window.shows("100 ms in all, 90% of it in 2 conversions"));
    assert!(window.shows("the file does not check") && window.shows("they differ"));
    assert_eq!(view(&mut window).selected, Some(Target::Conversion(1)));
    assert_eq!(names(&mut window), ["wrong", "slow"]);
    window.click("Sort by time");
    assert_eq!(names(&mut window), ["slow", "wrong"]);
    window.click("Bodies");
    assert_eq!(
        view(&mut window).table.lines().next().unwrap().cost.beta,
        20
    );
    window.click("Conversions");
    assert_eq!(names(&mut window), ["slow", "wrong"]);
    window.click("Sort by time");
    assert_eq!(names(&mut window), ["wrong", "slow"]);
}

#[test]
fn a_proof_that_is_open_is_profiled_and_its_calls_are_followed() {
    let mut window = Window::open(&[&example("queue.ced")]);
    window.click("Profile");
    window.settle();
    assert!(window.shows("the files check") && window.shows("most through fill → push → append"));
    window.click("caller push");
    assert!(window.shows("caller fill") && window.shows("callee append"));
    window.click("calls of append");
    assert!(view(&mut window).text().contains("module lists."));

    window.enter("Search", "APP");
    assert!(names(&mut window).iter().all(|it| it == "append") && !window.shows("calls of push"));
    assert_eq!(view(&mut window).table.count(Rows::Bodies), 1);
}

#[test]
fn a_conversion_is_stepped_through_by_calls() {
    let mut window = Window::open(&["--profile", &example("slow.ced")]);
    window.click("Step through both sides");
    window.click("Into, left");
    let text = "at-most buffer (add (half buffer) (half buffer))";
    assert_eq!(left_side(&mut window), text);
    let term = window.0.get_all_by_label(text).next().unwrap().rect();
    window.click_at(term.lerp_inside(vec2(10.5 / text.len() as f32, 0.5)), 1);
    assert!(window.shows("= 2010"));
    window.press(Key::ArrowUp);
    assert_eq!(left_side(&mut window), "true");
    window.press(Key::ArrowLeft);
    assert_eq!(left_side(&mut window), text);
    window.click("← Profile");
    assert!(window.shows("Flame graph of calls"));
}

#[test]
fn the_flame_graph_and_the_source_select_what_is_clicked() {
    let mut window = open();
    window.click("By time");
    let flame = window.0.get_by_label("Flame graph").rect();
    let at = |share: f32, row: f32| flame.lerp_inside(vec2(share, (row + 0.5) / 5.0));
    for (place, target) in [
        (at(0.8, 3.0), Target::Conversion(1)),
        (at(0.6, 2.0), Target::Definition(0)),
        (at(0.2, 4.0), Target::Body(0)),
    ] {
        window.click_at(place, 1);
        assert_eq!(view(&mut window).selected, Some(target));
    }
    window.click_at(at(0.8, 2.0), 2);
    window.click_at(at(0.1, 3.0), 1);
    assert_eq!(
        view(&mut window).selected,
        Some(Target::Conversion(1)),
        "zoomed, it fills the width"
    );

    let line = window.0.get_by_label("line 1").rect();
    window.click_at(line.right_center() - vec2(24.0, 0.0), 1);
    assert_eq!(view(&mut window).selected, Some(Target::Conversion(0)));
}

#[test]
fn a_failed_conversion_opens_as_two_reductions_and_points_to_the_difference() {
    let mut window = open();
    window.click("Find the difference");
    assert_eq!(window.session().page, Page::Trace);
    window.press(Key::End);
    assert_eq!(window.steps(), [1, 0]);
    assert_eq!(
        window.session().desk.difference.as_ref().unwrap().parts,
        ["y", "b"]
    );

    window.click("Where they differ");
    for (pane, label) in window.session().desk.panes.iter().zip(["y", "b"]) {
        let marked = pane
            .stage()
            .picture
            .diagram
            .vertices
            .iter()
            .filter(|vertex| vertex.is_redex);
        assert_eq!(
            marked
                .map(|vertex| vertex.label.as_str())
                .collect::<Vec<_>>(),
            [label]
        );
    }
    window.click("Reductions");
    assert_eq!(window.steps(), [1, 0]);
}

#[test]
fn boxes_too_narrow_to_draw_are_summed_up_under_their_parent() {
    let mut window = open();
    window.click("By time");
    let crowds = view(&mut window).flame().crowds(30e6);
    let summary = crowds
        .iter()
        .map(|it| (it.depth, it.count, it.start, it.weight));
    // The reading beside the file, and `wrong` beside `slow`.
    assert_eq!(
        Vec::from_iter(summary),
        [(1, 1, 90e6, 10e6), (2, 1, 70e6, 20e6)]
    );
}

#[test]
fn a_difference_outlasts_a_change_of_strategy_but_not_of_term() {
    let mut window = open();
    window.click("Find the difference");
    window.session().reduce_again(1, Method::NormalForm, 1);
    window.settle();
    assert!(window.shows("The sides differ"));
    window.click("Compare");
    window.click_containing("cbn call by name");
    assert!(!window.shows("The sides differ"));
}

#[test]
fn the_source_opens_at_a_dearest_conversion_on_its_last_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("long.ced");
    let last = "_ : {(λ x. x) (λ y. y) ≃ λ z. z} = β.";
    std::fs::write(&path, format!("module long.{}{last}", "\n".repeat(99))).unwrap();
    let window = Window::open(&["--profile", text_of(&path)]);
    let line = window.0.get_by_label("line 100").rect();
    let below = window.0.get_by_label("Step through both sides").rect();
    assert!(line.bottom() < below.top());
}
