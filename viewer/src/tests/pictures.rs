//! What is drawn for a term. These need no window.

use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::{Constructor, Graph, Notation, Operator};

use super::session;
use crate::diagram::{Badge, Identity, Picture, Role, Sharing, Vertex};
use crate::export::{self, Format, Panel, Reel};
use crate::state::{Session, TermView, Transition};
use crate::term::Marks;
use crate::theme::Palette;

pub(super) fn picture(session: &Session) -> &Picture {
    &session.desk.panes[0].stage().picture
}

pub(super) fn labels(picture: &Picture, test: impl Fn(&Vertex) -> bool) -> Vec<&str> {
    let vertices = picture
        .diagram
        .vertices
        .iter()
        .filter(|vertex| test(vertex));
    vertices.map(|vertex| vertex.label.as_str()).collect()
}

fn view_of(graph: &mut Graph, term: lamgraph_reducer::Term) -> TermView {
    let mut view = TermView::default();
    view.show(graph, term, Marks::default(), Transition::CUT);
    view
}

#[test]
fn a_shared_node_is_drawn_once_with_its_uses() {
    let session = session(&["-e", r"(\x. f x x x) (g a)", "--step", "1"]);
    let diagram = &picture(&session).diagram;
    let badges: Vec<_> = diagram
        .vertices
        .iter()
        .filter_map(|vertex| vertex.badge.clone())
        .collect();
    assert_eq!(
        (badges, diagram.vertices.len()),
        (vec![Badge::Uses("×3".into())], 7)
    );
    let roles: Vec<_> = diagram.edges_from(0).iter().map(|edge| edge.role).collect();
    assert_eq!(roles, [Role::Function, Role::Argument]);
}

#[test]
fn with_leaves_shared_the_vertices_are_the_nodes_of_the_graph() {
    let mut graph = Graph::new();
    let term = Encoding::Parigot.build(&mut graph, 20);
    let mut view = view_of(&mut graph, term);
    assert_eq!(view.stage.picture.layout.crossings, 0);
    (view.choices.sharing, view.choices.has_repeats) = (Sharing::Everything, false);
    view.redraw(&mut graph, Transition::CUT);
    assert_eq!(view.stage.picture.diagram.vertices.len(), 84);
}

#[test]
fn variables_have_names_that_never_capture_and_agree_with_the_text() {
    let session = session(&["-e", r"\y. g ((\x y. x y) y)", "--step", "1"]);
    assert_eq!(
        labels(picture(&session), |_| true),
        ["λy", "@", "g", "λy1", "@", "y", "y1"]
    );
    assert_eq!(
        session.desk.panes[0].view().unwrap().listing.text(),
        "λy. g (λy1. y y1)"
    );
}

#[test]
fn a_node_shared_under_different_binders_shows_each_name() {
    let session = session(&["-e", r"p (\a. f (a a)) (\b. g (b b))", "--share", "equal"]);
    assert_eq!(
        labels(picture(&session), |vertex| vertex.binders.len() == 2),
        ["b/a", "b/a"]
    );
}

#[test]
fn a_parallel_step_marks_all_its_redexes_and_a_sequential_step_one_occurrence() {
    let term = r"f ((\x. x) a) ((\x. x) a) ((\x. x) b)";
    let count = |arguments: &[&str]| {
        let session = session(&[&["-e", term, "--share", "equal"], arguments].concat());
        let spans = &session.desk.panes[0].view().unwrap().listing.spans;
        (
            labels(picture(&session), |vertex| vertex.is_redex).len(),
            spans.iter().filter(|span| span.is_redex).count(),
        )
    };
    assert_eq!(count(&["--strategy", "parallel"]), (2, 3));
    assert_eq!(count(&["--strategy", "parallel", "--tree"]), (3, 3));
    assert_eq!(count(&["--strategy", "graph", "--tree"]), (2, 2));
    assert_eq!(count(&["--strategy", "normal", "--tree"]), (1, 1));
}

#[test]
fn only_what_a_step_built_is_marked_as_made() {
    let session = session(&["-e", r"h ((\x. f x x) (g a))", "--step", "1"]);
    assert_eq!(
        labels(picture(&session), |vertex| vertex.is_made),
        ["@", "@"]
    );
    assert_eq!(
        labels(picture(&session), |vertex| vertex.is_result).len(),
        1
    );
}

#[test]
fn what_a_step_leaves_alone_keeps_its_place() {
    let mut session = session(&["-e", r"f (\a b c. a (b c) (c b a)) ((\x. x) y)"]);
    let places = |picture: &Picture| -> Vec<(Identity, egui::Pos2)> {
        let kept = picture.diagram.below(
            picture
                .diagram
                .vertices
                .iter()
                .position(|it| it.label == "λa")
                .into_iter(),
        );
        let all = picture
            .diagram
            .vertices
            .iter()
            .zip(&picture.layout.centres)
            .zip(kept);
        all.filter(|(_, is_kept)| *is_kept)
            .map(|((vertex, &centre), _)| (vertex.identity, centre))
            .collect()
    };
    let before = places(picture(&session));
    session.desk.step_by(1);
    let after = places(picture(&session));
    assert_eq!((before.len(), after.len()), (14, 14));
    assert!(
        before
            .iter()
            .zip(&after)
            .all(|(old, new)| old.0 == new.0 && old.1.distance(new.1) < 0.01)
    );
}

#[test]
fn in_a_beta_step_the_body_and_the_argument_move_and_the_redex_fades() {
    let mut session = session(&["-e", r"(\x y. y x) (g a)"]);
    for (count, gone) in [(1, vec!["@", "λx", "x"]), (-1, vec![])] {
        session.advance(10.0);
        session.desk.step_by(count);
        let (motion, _) = session.desk.panes[0].stage().motion().unwrap();
        let old = motion.before.diagram.vertices.iter().zip(&motion.ends);
        let faded: Vec<_> = old
            .filter(|(_, end)| !end.1)
            .map(|(vertex, _)| vertex.label.as_str())
            .collect();
        assert_eq!(faded, gone);
    }
}

#[test]
fn a_large_term_opens_folded_and_unfolds_by_parts() {
    let mut graph = Graph::new();
    let term = Encoding::Parigot.build(&mut graph, 10_000);
    let mut view = view_of(&mut graph, term);
    view.choices.has_repeats = false;
    view.redraw(&mut graph, Transition::CUT);
    assert_eq!(view.size.unwrap().nodes, 40_004);
    let count = view.stage.picture.diagram.vertices.len();
    assert!((450..550).contains(&count) && view.listing.uses_let && !view.is_whole);
    let folded = view
        .stage
        .picture
        .diagram
        .vertices
        .iter()
        .find(|vertex| vertex.is_folded)
        .unwrap();
    view.toggle_fold(&mut graph, folded.identity);
    assert!((count + 60..count + 100).contains(&view.stage.picture.diagram.vertices.len()));
}

#[test]
fn a_redex_under_very_many_binders_is_drawn_with_its_names() {
    let mut graph = Graph::new();
    let (x, top, inner, far) = (
        graph.symbol("x"),
        graph.symbol("top"),
        graph.var(0),
        graph.var(99_999),
    );
    let identity = graph.lam(x, inner);
    let redex = graph.app(identity, far);
    let body = (1..100_000).fold(redex, |body, _| graph.lam(x, body));
    let term = graph.lam(top, body);
    let marks = Marks {
        redexes: crate::term::Sites::at(&graph, term, &vec![0; 100_000]),
        ..Marks::default()
    };
    let mut view = TermView::default();
    view.show(&mut graph, term, marks, Transition::CUT);
    assert_eq!(
        labels(&view.stage.picture, |vertex| vertex.label == "top").len(),
        1
    );
    assert_eq!(view.listing.marked_text(), "(λx. x) top");
}

#[test]
fn every_kind_of_node_is_drawn_and_its_text_stays_text_in_svg() {
    let mut graph = Graph::new();
    let (n, bound, free) = (graph.symbol("n"), graph.var(0), graph.free("<b>&\u{1}"));
    let definition = graph.define("named", free);
    let (named, binder) = (graph.reference(definition), graph.bind(n, bound));
    let arms = vec![
        Constructor::new("Z", None, 0, 2, 0),
        Constructor::new("S", None, 1, 2, 1),
    ];
    let notation = Notation::Binder {
        open: "Π ".into(),
        close: ". ".into(),
        arrow: None,
    };
    let forms = [
        (Operator::Constructor(arms[0].clone()), vec![]),
        (
            Operator::Case {
                arms,
                is_recursive: false,
            },
            vec![free, named, binder],
        ),
        (
            Operator::Former {
                name: "Π".into(),
                arity: 2,
                notation,
            },
            vec![free, binder],
        ),
        (Operator::Rec, vec![binder]),
        (Operator::ErasedLam, vec![named]),
        (Operator::ErasedApp, vec![named]),
        (Operator::Abort, vec![]),
    ];
    let forms = forms.map(|(operator, operands)| {
        let operator = graph.intern_operator(operator);
        graph.form(operator, &operands)
    });
    let term = graph.apply(free, &forms);
    let view = view_of(&mut graph, term);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("forms.svg");
    let shown = vec![Panel {
        picture: view.stage.picture,
        ..Panel::default()
    }];
    let reel = Reel {
        shown,
        moments: Vec::new(),
        palette: Palette::LIGHT,
    };
    export::write(&reel, Format::Svg, &path, &Default::default()).unwrap();
    let svg = std::fs::read_to_string(path).unwrap();
    for label in [
        "Z",
        "case Z|S",
        "Π",
        "n.",
        "n",
        "rec",
        "λ[]",
        "@[]",
        "abort",
        "named",
        "&lt;b&gt;&amp;\u{fffd}",
    ] {
        assert!(svg.contains(&format!(">{label}</text>")), "{label}");
    }
}

#[test]
fn the_fonts_have_the_symbols_of_the_calculi() {
    let context = egui::Context::default();
    crate::theme::install(&context);
    let check = |ui: &mut egui::Ui| {
        for font in [
            egui::FontId::monospace(14.0),
            egui::FontId::proportional(14.0),
            crate::theme::bold(14.0),
        ] {
            assert!(ui.fonts_mut(|fonts| fonts.has_glyphs(&font, "∀★➔➾≃◂⇝λΛΠιμσςρφχδεβη⋆→·")));
        }
    };
    context
        .run_ui(Default::default(), check)
        .drop_without_applying_deltas();
}
