use egui::{Event, Key, vec2};
use egui_kittest::kittest::Queryable;

use super::Window;
use crate::diagram::Identity;
use crate::state::Framing;
use crate::theme::ADVANCE;

const SHARED: [&str; 4] = ["-e", r"\x. f (g x x) (g x x)", "--share", "equal"];

fn selected_texts(window: &Window) -> Vec<String> {
    let view = window.view();
    let spans = view
        .listing
        .spans
        .iter()
        .filter(|span| Some(Identity::Spot(span.spot)) == view.stage.selected);
    spans
        .map(|span| String::from_iter(&view.listing.characters[span.range.clone()]))
        .collect()
}

#[test]
fn hovering_shows_the_subterm_with_its_names_and_both_sizes() {
    let mut window = Window::open(&SHARED);
    window
        .0
        .hover_at(window.place_of(|vertex| vertex.is_shared()));
    window.settle();
    assert!(window.0.query_by_label("g x x").is_some());
    assert!(window.shows("used 2 times") && window.shows("size 4 as a graph, 5 as a tree"));
}

#[test]
fn selecting_in_the_picture_selects_in_the_text_and_back() {
    let mut window = Window::open(&SHARED);
    window.click_at(window.place_of(|vertex| vertex.is_shared()), 1);
    assert_eq!(selected_texts(&window), ["(g x x)", "(g x x)"]);

    let text = window.0.get_by_role(egui::accesskit::Role::Code).rect();
    window.click_at(
        text.left_center() + vec2(2.0 + 4.5 * 15.0 * ADVANCE, 0.0),
        1,
    );
    let stage = window.pane().stage();
    let vertex = stage
        .picture
        .vertices_of(stage.selected.unwrap())
        .next()
        .unwrap();
    assert_eq!(stage.picture.diagram.vertices[vertex].label, "f");

    window.press(Key::Escape);
    assert_eq!(window.pane().stage().selected, None);
}

#[test]
fn a_double_click_folds_and_unfolds_in_picture_and_text() {
    let mut window = Window::open(&SHARED);
    window.click_at(window.place_of(|vertex| vertex.is_shared()), 2);
    assert_eq!(window.view().listing.text(), "λx. f … …");
    assert_eq!(window.pane().stage().picture.diagram.vertices.len(), 5);
    window.click_at(window.place_of(|vertex| vertex.is_folded), 2);
    assert_eq!(window.view().listing.text(), "λx. f (g x x) (g x x)");
}

#[test]
fn the_tree_repeats_what_the_graph_shares_while_it_is_small() {
    let mut window = Window::open(&["-e", "parigot 4", "--strategy", "normal-form"]);
    window.click("Tree");
    let vertices = &window.pane().stage().picture.diagram.vertices;
    assert_eq!(vertices.len(), 93);
    assert!(vertices.iter().any(|vertex| vertex.is_repeat));
    window.click("let");
    assert!(window.view().listing.text().contains("let"));

    let mut window = Window::open(&["-e", "parigot 30", "--strategy", "normal-form"]);
    window.press(Key::T);
    assert!(!window.view().shows_tree() && window.view().listing.uses_let);
}

#[test]
fn the_picture_pans_zooms_about_the_pointer_and_fits() {
    let mut window = Window::open(&SHARED);
    let shared = |window: &Window| window.place_of(|vertex| vertex.is_shared());
    let (start, fitted) = (shared(&window), window.pane().stage().camera.transform());
    window.0.drag_at(start);
    window.0.hover_at(start + vec2(20.0, 10.0));
    window.0.hover_at(start + vec2(60.0, 30.0));
    window.0.drop_at(start + vec2(60.0, 30.0));
    window.settle();
    let moved = shared(&window);
    assert!(moved.x > start.x + 30.0 && moved.y > start.y + 15.0);

    window.0.hover_at(moved);
    window.0.event(Event::Zoom(2.0));
    window.settle();
    let camera = &window.pane().stage().camera;
    assert!((camera.transform().scale().x / fitted.scale().x - 2.0).abs() < 1e-3);
    assert_eq!(camera.framing, Framing::Free);
    assert!(shared(&window).distance(moved) < 0.5);

    window.click("Fit");
    assert!(shared(&window).distance(start) < 0.5);
}

#[test]
fn the_view_follows_a_redex_deep_in_a_large_term() {
    let mut window = Window::open(&["-e", r"3000 f ((\x. x) a)", "--step", "2", "--no-repeats"]);
    let stage = window.pane().stage();
    assert!(stage.camera.visible().contains(stage.picture.focus()));
    assert_eq!(
        stage.picture.diagram.vertices[0].label,
        "2,976 levels above"
    );
    assert_eq!(window.view().listing.marked_text(), "((λx. x) a)");
    window.press(Key::F);
    assert_eq!(
        window.0.state().nodes_in_view(),
        window.pane().stage().picture.diagram.vertices.len()
    );
}
