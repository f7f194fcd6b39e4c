//! What is drawn once, and what stands for many. These need no window.

use super::pictures::{labels, picture};
use super::{FACTORIAL, session};
use crate::diagram::Vertex;
use crate::scene::{Drawing, Figure};
use crate::state::Session;
use crate::theme::Palette;

fn shared(session: &Session) -> usize {
    labels(picture(session), Vertex::is_shared).len()
}

fn account(session: &Session) -> &str {
    &session.desk.panes[0].view().unwrap().account
}

#[test]
fn what_is_written_twice_stays_apart_until_a_step_copies_it() {
    for (term, counts) in [
        (r"(\x. f (g x) (g x)) a", [0, 0]),
        (r"(\x. f (g x) (g a)) a", [0, 0]),
        (r"(\x. f x x) (g a)", [0, 1]),
        (r"(\x. x x) (\x. x x x)", [0, 1]),
        (r"(\x. f x x) (h (g a) (g a))", [0, 2]),
    ] {
        let found = ["0", "1"]
            .map(|step| shared(&session(&["-e", term, "--step", step, "--max-steps", "2"])));
        assert_eq!(found, counts, "{term}");
    }
    assert_eq!(
        shared(&session(&["-e", "f (g a) (g a)", "--share", "equal"])),
        1
    );
}

#[test]
fn no_variable_has_two_names_at_any_step() {
    for arguments in [
        &["-e", "mul 2 3", "--no-names"][..],
        &["-e", FACTORIAL, "--max-steps", "90"],
    ] {
        let mut session = session(arguments);
        for step in 0..=session.desk.last_step() {
            session.desk.go_to(step);
            let doubled = labels(picture(&session), |it| {
                it.binders.len() > 1 || it.label.contains('#')
            });
            assert_eq!(doubled, [""; 0], "{arguments:?}, step {step}");
        }
    }
}

#[test]
fn the_figure_agrees_with_the_picture_or_says_why_not() {
    for (options, expected) in [
        (&["--share", "everything"][..], "all 6 drawn"),
        (&["--share", "equal"], "all 6 drawn"),
        (&[], "9 drawn: equal parts apart, leaves at each use"),
        (&["--tree"], "9 drawn: nothing shared"),
    ] {
        let session = session(&[&["-e", "f (g a) (g a)"], options].concat());
        assert!(
            account(&session).contains(expected),
            "{}",
            account(&session)
        );
    }
}

#[test]
fn pointing_at_a_shared_node_lights_each_edge_into_it() {
    let session = session(&["-e", r"(\x. f x x x) (g a)", "--step", "1"]);
    let (picture, palette) = (picture(&session), &Palette::LIGHT);
    let hovered = &[picture
        .diagram
        .vertices
        .iter()
        .position(Vertex::is_shared)
        .unwrap()];
    let figures = Drawing {
        hovered,
        ..Drawing::still(picture, palette)
    }
    .figures();
    let lit = figures.iter().filter_map(|figure| match figure {
        Figure::Curve(points, stroke) if stroke.color == palette.shared => points.last(),
        _ => None,
    });
    let mut landings: Vec<_> = lit.map(|it| it.x.round() as i32).collect();
    landings.sort_unstable();
    landings.dedup();
    assert_eq!(landings.len(), 3);
}

#[test]
fn a_call_is_one_head_with_its_arguments() {
    let session = session(&["-e", r"f a (g b c) ((\x y. x) d e)", "--calls"]);
    let diagram = &picture(&session).diagram;
    let heads = (0..diagram.vertices.len())
        .map(|it| (&*diagram.vertices[it].label, diagram.edges_from(it).len()));
    let heads: Vec<_> = heads.filter(|it| it.1 > 1).collect();
    assert_eq!(heads, [("f", 3), ("@", 3), ("g", 2)]);
    assert_eq!(
        labels(picture(&session), |it| it.is_redex && it.is_available()),
        ["@"]
    );
}

#[test]
fn a_run_of_equal_units_is_found_in_any_encoding() {
    for (term, numerals, unit) in [
        ("100", "church", 1),
        ("100", "scott", 3),
        ("100", "parigot", 4),
        ("100", "stump-fu", 7),
        (r"100 (\n p q. q n (p n) n) base", "church", 6),
        (r"100 (cons (item a)) nil", "church", 1),
        (r"100 (\rest. even (odd rest)) end", "church", 2),
    ] {
        let session = session(&[
            "-e",
            term,
            "--numerals",
            numerals,
            "--strategy",
            "normal-form",
        ]);
        let diagram = &picture(&session).diagram;
        let frames: Vec<_> = diagram
            .frames
            .iter()
            .map(|it| (it.times, it.nodes))
            .collect();
        assert_eq!(frames, [(99, unit)], "{term} in {numerals}");
        assert!(diagram.vertices.len() < 30);
        let area =
            picture(&session).frame_area(&diagram.frames[0], &picture(&session).layout.centres);
        let inside = picture(&session)
            .layout
            .centres
            .iter()
            .filter(|&&it| area.contains(it));
        assert!(term.contains("item") || inside.count() == diagram.frames[0].members.len());
    }
}

#[test]
fn a_unit_that_differs_ends_the_run() {
    let session = session(&["-e", "20 f (g (30 f a))", "--strategy", "normal-form"]);
    let times: Vec<_> = picture(&session)
        .diagram
        .frames
        .iter()
        .map(|it| it.times)
        .collect();
    assert_eq!(times, [19, 29]);
}

#[test]
fn a_long_numeral_drawn_in_full_fills_the_window() {
    let session = session(&[
        "-e",
        "parigot 60",
        "--strategy",
        "normal-form",
        "--no-repeats",
    ]);
    let aspect = picture(&session).bounds.aspect_ratio();
    assert!(
        (1.0..2.0).contains(&aspect) && shared(&session) >= 59,
        "{aspect}"
    );
}

#[test]
fn no_glow_is_painted_over_what_is_fading() {
    let mut session = session(&["-e", "S K K a", "--step", "1"]);
    session.advance(10.0);
    session.desk.step_by(1);
    session.advance(0.1);
    let stage = session.desk.panes[0].stage();
    let drawing = Drawing {
        motion: stage.motion(),
        ..Drawing::still(&stage.picture, &Palette::LIGHT)
    };
    let figures = drawing.figures();
    let last_glow = figures
        .iter()
        .rposition(|it| matches!(it, Figure::Curve(_, stroke) if stroke.width > 10.0));
    let first_fading = figures
        .iter()
        .position(|it| matches!(it, Figure::Curve(_, stroke) if !stroke.color.is_opaque()));
    assert!(last_glow.unwrap() < first_fading.unwrap());
}
