//! Choosing redexes, and the graph of all reductions.

use egui::{Key, vec2};
use egui_kittest::kittest::Queryable;
use lamgraph_traces::Trace;

use super::pictures::{labels, picture};
use super::{Window, session, shown, text_of};
use crate::diagram::Vertex;
use crate::term::Offer;
use crate::theme::ADVANCE;

const TWO: [&str; 2] = ["-e", r"(\x. f x x) ((\y. y) a)"];

fn is_other(vertex: &Vertex) -> bool {
    vertex.is_available() && !vertex.is_redex
}

#[test]
fn a_click_in_the_picture_contracts_a_redex_and_can_be_undone() {
    let mut window = Window::open(&TWO);
    window.click_at(window.place_of(is_other), 1);
    assert_eq!(
        (window.text(), window.pane().last_step()),
        ("(λx. f x x) a".into(), 2)
    );
    window.click_at(window.place_of(Vertex::is_available), 1);
    assert_eq!(window.text(), "f a a");
    window.click("Undo");
    assert_eq!(window.text(), "(λx. f x x) a");
    window.press_with_control(Key::Z);
    assert_eq!((window.steps(), window.pane().last_step()), (vec![0], 3));
    assert!(!window.shows("Undo"));
}

#[test]
fn a_click_in_the_text_contracts_that_occurrence() {
    let mut window = Window::open(&["-e", r"f ((\y. y) a) ((\y. y) a)"]);
    let column = window
        .text()
        .chars()
        .collect::<Vec<_>>()
        .iter()
        .rposition(|&it| it == 'λ')
        .unwrap();
    let text = window.0.get_by_role(egui::accesskit::Role::Code).rect();
    window.click_at(
        text.left_top() + vec2(2.0 + (column as f32 + 0.5) * 15.0 * ADVANCE, 10.0),
        1,
    );
    assert_eq!(window.text(), "f ((λy. y) a) a");
}

#[test]
fn a_strategy_takes_over_and_the_trace_saves_and_verifies() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    let mut window = Window::open(&["-e", r"(\x. f x x) (g ((\y. y) a) ((\y. y) b))"]);
    window.click_at(window.place_of(is_other), 1);
    window.click("Strategy");
    window.click_containing("parallel every redex at once");
    assert_eq!((window.steps(), window.pane().last_step()), (vec![1], 2));
    window.click("Save");
    window.click("Trace as RON…");
    window.enter("Path", text_of(&path));

    let mut trace = Trace::load(&path).unwrap();
    assert_eq!(trace.verify(&mut Default::default()), Ok(None));
    assert!(trace.step(1).unwrap().is_chosen() && !trace.step(2).unwrap().is_chosen());
    assert_eq!(
        shown(&session(&[text_of(&path), "--step", "1"])),
        window.text()
    );
}

#[test]
fn a_redex_past_a_repeat_is_offered_at_its_own_place() {
    let term = format!(
        r"g ((\x. x) b) {}((\y. y) a){}",
        "(f ".repeat(40),
        ")".repeat(40)
    );
    let mut session = session(&["-e", &term]);
    let diagram = &picture(&session).diagram;
    let Some(Offer::Contract(trail, _)) = diagram
        .vertices
        .iter()
        .find(|it| is_other(it))
        .unwrap()
        .offer
    else {
        panic!("no offer");
    };
    assert_eq!(
        (diagram.frames.len(), diagram.trails.path(trail)),
        (1, vec![1; 41])
    );
    session.choose_redex(0, vec![1; 41]);
    session.collect(true);
    assert!(shown(&session).contains("(f a)") && shown(&session).contains("λx"));
}

#[test]
fn all_paths_meet_in_the_normal_form_and_a_click_takes_one() {
    let mut window = Window::open(&["-e", "S K K a"]);
    window.click("Paths");
    let diagram = &window.pane().stage().picture.diagram;
    let mut terms: Vec<_> = diagram.vertices.iter().map(|it| it.label.trim()).collect();
    terms.sort_unstable();
    assert!(terms.windows(2).all(|it| it[0] != it[1]), "{terms:?}");
    assert_eq!(diagram.vertices.iter().filter(|it| it.is_made).count(), 1);
    assert!(
        diagram
            .routes
            .iter()
            .any(|it| it.starts_with("normal, cbn"))
    );

    window.click_at(window.place_of(|it| it.label.trim() == "(λz. z) a"), 1);
    let here = labels(&window.pane().stage().picture, |it| it.is_redex);
    assert_eq!(
        (here[0].trim(), &*window.text()),
        ("(λz. z) a", "(λz. z) a")
    );
}

#[test]
fn loops_and_endless_terms_have_graphs_too() {
    for (term, has_normal_form, account) in [
        ("omega", false, "all that it reduces to: 1 term"),
        ("K a omega", true, "all that it reduces to: 3 terms"),
        (r"(\x. (\y. y) x x) (\x. (\y. y) x x)", false, "all that"),
        ("Y g", false, "too many"),
        ("parigot 9", true, "too many"),
    ] {
        let mut session = session(&["-e", term, "--paths", "--max-steps", "30"]);
        assert_eq!(
            labels(picture(&session), |it| it.is_made).len(),
            usize::from(has_normal_form),
            "{term}"
        );
        let paths = session.desk.panes[0]
            .terms()
            .unwrap()
            .paths
            .as_ref()
            .unwrap();
        assert!(
            paths.account().starts_with(account),
            "{term}: {}",
            paths.account()
        );
    }
}
