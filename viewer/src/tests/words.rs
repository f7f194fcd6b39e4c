//! Terms and steps in the user's own words.

use egui::Key;

use super::pictures::{labels, picture};
use super::{FACTORIAL, Window, session, shown};
use crate::diagram::Vertex;

#[test]
fn each_binder_keeps_its_own_name_in_the_text_and_the_picture() {
    let session = session(&["-e", r"g (\p. p) (\q. q)"]);
    assert_eq!(shown(&session), "g (λp. p) (λq. q)");
    let mut binders = labels(picture(&session), |it| it.label.starts_with('λ'));
    binders.sort_unstable();
    assert_eq!(binders, ["λp", "λq"]);
}

#[test]
fn a_part_is_folded_until_a_step_works_in_it() {
    let mut session = session(&["-e", "mul 2 3"]);
    for (step, text) in [
        (0, "mul 2 3"),
        (1, "(λm n s. m (n s)) 2 3"),
        (2, "(λn s. 2 (n s)) 3"),
        (3, "λs. (λs z. s (s z)) (3 s)"),
        (8, "λs z. s (s (s (s (s (s z)))))"),
    ] {
        session.desk.go_to(step);
        assert_eq!(shown(&session), text);
    }
    let by_value = super::session(&["-e", "mul 2 3", "--strategy", "cbv", "--step", "3"]);
    assert_eq!(shown(&by_value), "λs. 2 (3 s)");
}

#[test]
fn a_result_is_called_by_its_definition() {
    let mut session = session(&["-e", "not true"]);
    session.desk.go_to(usize::MAX);
    assert_eq!(session.desk.panes[0].ending().0, "normal form: false");
}

#[test]
fn a_click_opens_a_name_and_a_double_click_folds_it_back() {
    let mut window = Window::open(&["-e", "f 2 3"]);
    window.click_at(window.place_of(|it| it.label == "2"), 1);
    assert_eq!(window.text(), "f (λs z. s (s z)) 3");
    window.click_at(window.place_of(|it| it.label == "λs"), 2);
    assert_eq!(window.text(), "f 2 3");
    window.press(Key::N);
    assert!(
        !window
            .pane()
            .stage()
            .picture
            .diagram
            .vertices
            .iter()
            .any(Vertex::is_named)
    );
}

#[test]
fn shared_text_shows_no_redex_that_the_term_lacks() {
    let text = shown(&session(&["-e", "parigot 9", "--strategy", "normal-form"]));
    assert!(
        text.contains("t1⟨s, z⟩") && !text.contains("t1 s z"),
        "{text}"
    );
}

#[test]
fn the_argument_and_where_it_lands_are_marked() {
    let session = session(&["-e", r"(\x. f x (\y. x y)) (g a)"]);
    assert_eq!(
        labels(picture(&session), |it| it.is_argument),
        ["@", "g", "a"]
    );
    assert_eq!(labels(picture(&session), |it| it.is_landing), ["x", "x"]);
    let listing = &session.desk.panes[0].view().unwrap().listing;
    let marked = listing.spans.iter().filter(|it| it.is_argument);
    let marked: Vec<_> = marked
        .map(|it| String::from_iter(&listing.characters[it.range.clone()]))
        .collect();
    assert_eq!(marked, ["x", "x", "(g a)"]);
}

#[test]
fn the_steps_so_far_are_listed_and_a_click_goes_to_one() {
    let mut window = Window::open(&["-e", "S K K a", "--step", "2"]);
    assert!(window.shows("Step 0: S K K a, unfold S") && !window.shows("Step 3:"));
    window.click("Step 1: (λx y z. x z (y z)) K K a, β  x := K");
    assert_eq!(window.steps(), [1]);
    window.click_containing("Step 2: ");
    assert_eq!(window.steps(), [2]);
}

#[test]
fn steps_are_taken_a_definition_at_a_time() {
    let mut window = Window::open(&["-e", "S K K a"]);
    window.click("by definition");
    assert!(window.shows("next: unfold S, x := K, y := K, z := a"));
    for (key, text) in [
        (Key::ArrowRight, "K a (K a)"),
        (Key::ArrowRight, "a"),
        (Key::ArrowLeft, "K a (K a)"),
    ] {
        window.press(key);
        assert_eq!(window.text(), text);
    }
}

#[test]
fn a_factorial_stays_small_enough_to_read() {
    let session = session(&["-e", FACTORIAL, "--step", "60", "--max-steps", "61"]);
    assert!(picture(&session).diagram.vertices.len() < 80);
    assert!(shown(&session).contains("fact (pred") && !shown(&session).contains("let"));
}

#[test]
fn a_recording_that_hits_its_limit_names_a_strategy_that_finishes() {
    let mut window = Window::open(&["-e", "parigot 30", "--max-steps", "4"]);
    window.click_containing("parallel finishes in");
    window.press(Key::End);
    assert!(window.shows("normal form: Parigot 30"));

    let advice = |term| session(&["-e", term, "--strategy", "cbv"]).desk.panes[0].advice;
    assert!(
        advice("K a omega").is_some() && advice("K a b").is_none() && advice("omega").is_none()
    );
}

#[test]
fn the_suggested_terms_are_short() {
    let mut window = Window::open(&[]);
    for term in [
        "S K K a",
        "not true",
        "mul 2 3",
        "(λx. f x x) (I a)",
        "K a omega",
        "pred 2",
    ] {
        window.click("Start");
        window.click(term);
        assert!(
            (2..20).contains(&window.pane().last_step()) && window.pane().ending().1,
            "{term}"
        );
    }
}

#[test]
fn a_warning_names_the_checkbox_and_moves_nothing() {
    let mut window = Window::open(&["-e", r"\xy. xy y x"]);
    let transform = window.pane().stage().camera.transform();
    assert!(window.shows("tick “one-letter names”") && !window.shows("--letters"));
    window.click("Dismiss");
    assert_eq!(window.pane().stage().camera.transform(), transform);
}

#[test]
fn a_comparison_fits_the_least_window() {
    let mut window = Window::open(&["-e", "mul 2 3", "--compare", "cbv"]);
    window.0.set_size([800.0, 520.0].into());
    for _ in 0..=8 {
        window.settle();
        let drawn = window
            .session()
            .desk
            .panes
            .iter()
            .map(|it| it.stage().picture.diagram.vertices.len())
            .sum();
        assert_eq!(window.0.state().nodes_in_view(), drawn);
        window.press(Key::ArrowRight);
    }
}
