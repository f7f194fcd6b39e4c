use egui::Key;
use lamgraph_traces::Document;

use super::{Window, session, text_of};
use crate::diagram::{Diagram, Direction, Identity, Kind, Motion, NetSubject, Picture};
use crate::state::Content;

const SELF_APPLIED: &str = r"(\x. x x) (\f x. f (f x))";

#[test]
fn every_agent_of_every_net_is_drawn_once_with_the_active_pairs_marked() {
    for (term, strategy) in [
        (SELF_APPLIED, "optimal"),
        ("mul 2 2 succ 0", "optimal"),
        ("2 2 2 I", "optimal-rounds"),
        ("Y (K a)", "optimal"),
    ] {
        let mut session = session(&["-e", term, "--strategy", strategy]);
        let pane = &mut session.desk.panes[0];
        let Content::Net(replay) = &pane.content else {
            panic!("{term} gave no net")
        };
        let trace = replay.trace.clone();
        for step in (0..=trace.len()).chain((1..trace.len()).step_by(3)) {
            pane.go_to(step, 0.1);
            let ids = |is_wanted: fn(&crate::diagram::Vertex) -> bool| {
                let vertices = pane
                    .stage()
                    .picture
                    .diagram
                    .vertices
                    .iter()
                    .filter(|vertex| is_wanted(vertex));
                let mut ids: Vec<_> = vertices
                    .filter_map(|it| {
                        if let Identity::Agent(id, None) = it.identity {
                            Some(id)
                        } else {
                            None
                        }
                    })
                    .collect();
                ids.sort_unstable();
                ids
            };
            assert_eq!(ids(|_| true), Vec::from_iter(trace.net(step).into_keys()));
            let mut active: Vec<_> = trace
                .step(step + 1)
                .iter()
                .flat_map(|next| next.fired())
                .flat_map(|pair| pair.nodes())
                .collect();
            active.sort_unstable();
            assert_eq!(ids(|vertex| vertex.is_redex), active);
            assert_eq!(
                10f64.powf(pane.series[step].graph).round() as usize,
                trace.net(step).len()
            );
            let picture = &pane.stage().picture;
            assert!(picture.diagram.edges.iter().all(
                |edge| picture.layout.centres[edge.from].y < picture.layout.centres[edge.to].y
            ));
        }
    }
}

#[test]
fn bookkeeping_can_be_skipped_both_ways() {
    let mut window = Window::open(&["-e", SELF_APPLIED, "--strategy", "optimal"]);
    window.click("β only");
    let mut stops = Vec::new();
    while window.session().desk.can_go_on() {
        assert!(window.shows("next: β"));
        stops.extend(window.steps());
        window.press(Key::ArrowRight);
    }
    assert_eq!(stops.len(), 6);
    assert!(window.shows("normal form") && window.steps()[0] > 6);
    window.press(Key::ArrowLeft);
    assert_eq!(window.steps(), [stops[5]]);
}

#[test]
fn a_fan_tells_its_level_and_the_net_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.ron");
    let mut window = Window::open(&["-e", SELF_APPLIED, "--strategy", "optimal"]);
    window
        .0
        .hover_at(window.place_of(|vertex| vertex.kind == Kind::FanIn));
    window.settle();
    assert!(window.shows("fan-in · level"));
    window.click("Save");
    window.click("Trace as RON…");
    window.enter("Path", text_of(&path));
    assert!(matches!(Document::load(&path), Ok(Document::Net(_))));
}

#[test]
fn a_large_net_is_drawn_around_its_active_pair() {
    let mut session = session(&[
        "-e",
        "100 100 I I",
        "--strategy",
        "optimal",
        "--max-steps",
        "600",
        "--detail",
        "40",
    ]);
    for step in (0..=599).step_by(7) {
        session.desk.go_to(step);
        let vertices = &session.desk.panes[0].stage().picture.diagram.vertices;
        assert!(vertices.len() < 150 && vertices.iter().any(|vertex| vertex.is_redex));
    }
}

#[test]
fn a_net_wired_at_random_is_still_drawn() {
    let session = session(&["-e", "mul 2 2 succ 0", "--strategy", "optimal"]);
    let Content::Net(replay) = &session.desk.panes[0].content else {
        panic!("no net")
    };
    let mut state = 1_u64;
    for step in (0..replay.trace.len()).cycle().take(200) {
        let mut net = replay.trace.net(step);
        let mut ends: Vec<_> = net
            .values()
            .flat_map(|agent| agent.ports)
            .flatten()
            .collect();
        ends.sort_by_cached_key(|_| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
            state >> 33
        });
        for pair in ends.chunks_exact(2) {
            for (near, far) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                net.get_mut(&near.agent).unwrap().ports[usize::from(near.port)] = Some(far);
            }
        }
        let subject = NetSubject {
            graph: replay.trace.graph(),
            net: &net,
            active: &[],
            is_new: &|_| false,
        };
        let (picture, _) = Motion::plan(
            Picture::default(),
            Diagram::of_net(&subject, 500),
            Direction::Sideways,
            egui::Vec2::ZERO,
        );
        let centres = &picture.layout.centres;
        assert!(centres.len() >= net.len());
        assert!(
            picture
                .diagram
                .edges
                .iter()
                .all(|edge| centres[edge.from].y < centres[edge.to].y)
        );
    }
}

#[test]
fn a_long_trace_reads_back_its_normal_form_but_no_late_net() {
    let term_at_end = |term, max_steps| {
        let mut session = session(&[
            "-e",
            term,
            "--strategy",
            "optimal",
            "--max-steps",
            max_steps,
        ]);
        session.desk.go_to(usize::MAX);
        let Content::Net(replay) = &session.desk.panes[0].content else {
            panic!("no net")
        };
        (
            session.desk.step() > 1_000,
            replay.term().map(str::to_owned),
        )
    };
    assert_eq!(term_at_end("600 I a", "100000"), (true, Some("a".into())));
    assert_eq!(term_at_end("600 I a", "1001"), (true, None));
}
