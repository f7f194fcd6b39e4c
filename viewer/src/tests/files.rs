use std::fs;

use egui::Key;
use egui_kittest::kittest::Queryable;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_traces::{Trace, samples};

use super::{Window, launch, session, text_of};
use crate::state::profile::Target;
use crate::state::{Destination, Method, Notice, Page, Request};

#[test]
fn every_sample_opens_from_the_first_page() {
    let mut window = Window::open(&[]);
    for sample in samples::ALL {
        window.click("Start");
        let label = format!("Open {}", sample.title);
        window.0.get_by_label(&label).click_accesskit();
        window.settle();
        assert_eq!(window.session().notice, None);
        assert_ne!(window.session().page, Page::Start, "{}", sample.name);
        window.press(Key::End);
        assert!(window.steps()[0] > 0);
    }
}

#[test]
fn a_typed_term_is_recorded_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open(&[]);
    window.click("Strategy");
    window.click_containing("cbv call by value");
    window.enter("Term to reduce", r"twice = \f x. f (f x); twice I a");
    assert_eq!(window.pane().title, "twice I a");

    window.click("Save");
    window.click("Trace as RON…");
    window.enter("Path", text_of(&folder.path().join("mine")));
    let mut trace = Trace::load(folder.path().join("mine.ron")).unwrap();
    assert_eq!(
        (trace.strategy().name(), trace.len()),
        ("cbv", window.pane().last_step())
    );
    assert_eq!(trace.verify(&mut Default::default()), Ok(None));
}

#[test]
fn a_typed_slip_is_shown_at_its_place() {
    let mut window = Window::open(&[]);
    window.enter("Term to reduce", r"\x. x )");
    assert!(
        window.error().starts_with("line 1, column 7: "),
        "{}",
        window.error()
    );
    assert!(window.error().contains("\\x. x )\n      ^"));
    assert_eq!(window.session().page, Page::Start);
}

#[test]
fn a_bad_file_shows_its_error_and_leaves_the_open_trace_alone() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open(&["--sample", "twice-cbv", "--step", "4"]);
    let ron = samples::ALL[0].ron;
    for (name, text) in [
        (
            "cut.ron",
            Some(&ron[..ron.floor_char_boundary(ron.len() / 2)]),
        ),
        ("open.lam", Some("a = (b")),
        ("empty.lam", Some("")),
        ("wrong.ced", Some("module wrong. x : ★ = y.")),
        ("missing.lam", None),
    ] {
        let path = folder.path().join(name);
        text.into_iter()
            .for_each(|text| fs::write(&path, text).unwrap());
        window.drop_files(&[&path]);
        assert!(
            window.error().contains(name) && window.shows(name),
            "{}",
            window.error()
        );
        assert_eq!(
            (window.steps(), window.session().page),
            (vec![4], Page::Trace)
        );
        window.click("Dismiss");
        assert!(!window.shows(name));
    }
}

#[test]
fn files_open_by_dialog_and_two_that_are_dropped_stand_side_by_side() {
    let folder = tempfile::tempdir().unwrap();
    let (program, trace) = (folder.path().join("a.lam"), folder.path().join("b.saved"));
    fs::write(&program, "id = \\x. x;\nid p\nid (id q)").unwrap();
    fs::write(&trace, samples::ALL[0].ron).unwrap();
    let mut window = Window::open(&[]);
    window.click("Open…");
    window.enter("Path", text_of(&program));
    assert_eq!(window.pane().title, "id (id q)");
    window.click("Start");
    window.click("id p");
    window.click("Reduce");
    assert_eq!(
        (window.pane().title.as_str(), window.pane().last_step()),
        ("id p", 2)
    );

    window.drop_files(&[&program, &trace]);
    assert_eq!(window.steps(), [0, 0]);
}

#[test]
fn a_file_of_definitions_waits_for_a_term() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("defs.lam");
    fs::write(&path, r"flip = \f a b. f b a;").unwrap();
    let mut window = Window::open(&[text_of(&path)]);
    assert!(window.shows("In defs.lam") && window.shows("= λf a b. f b a"));
    window.enter("Term to reduce", "flip g p q");
    window.press(Key::End);
    assert_eq!(window.view().listing.text(), "g q p");
}

#[test]
fn a_recording_shows_progress_and_can_be_cancelled_or_stopped() {
    let mut window = Window::open(&["--sample", "twice-cbv", "--step", "4"]);
    let start = |window: &mut Window| {
        let session = window.session();
        (session.recipe.method, session.recipe.max_steps) = (Method::default(), usize::MAX);
        session.request(
            Request::Typed(session.library.clone(), r"(\x. x x x) (\x. x x x)".into()),
            Destination::Desk(0),
        );
        window.0.run_steps(3);
        window.session().opening.as_ref().unwrap().0.monitor.clone()
    };
    let monitor = start(&mut window);
    assert!(window.shows("Recording"));
    window.click("Cancel");
    assert!(monitor.is_cancelled());
    assert_eq!(
        (window.steps(), window.session().notice.clone()),
        (vec![4], None)
    );

    start(&mut window);
    window.click("Stop here");
    assert_eq!(window.pane().ending(), ("interrupted".into(), false));
}

#[test]
fn the_picture_is_exported_as_svg_and_png() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open(&["-e", r"(\x. x x) name"]);
    for (item, name) in [
        ("Picture as SVG…", "a.svg"),
        ("Picture as PNG…", "a.png"),
        ("Picture as PNG…", "a.bmp"),
    ] {
        window.click("Save");
        window.click(item);
        window.enter("Path", text_of(&folder.path().join(name)));
    }
    assert!(window.error().contains("must end in .svg, .png"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    let svg = fs::read_to_string(folder.path().join("a.svg")).unwrap();
    assert!(
        [">λx<", ">name<", ">redex<", "next: β  x := name<"]
            .iter()
            .all(|text| svg.contains(text))
    );
    let image = image::open(folder.path().join("a.png"))
        .unwrap()
        .into_rgba8();
    let redex = crate::theme::Palette::of(window.0.ctx.theme()).redex;
    assert!(
        image
            .pixels()
            .filter(|pixel| pixel.0 == redex.to_array())
            .count()
            > 100
    );
}

#[test]
fn a_step_past_the_end_is_an_error() {
    let session = session(&["-e", "I a", "--step", "3"]);
    assert_eq!(
        session.notice,
        Some(Notice::Error("there is no step 3: the last is 2".into()))
    );
}

#[test]
fn a_proof_in_each_calculus_gives_its_erased_definitions_and_its_profile() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    for (name, addition, sum) in [
        ("cdle/parigot.ced", "add", None),
        ("system-s/parigot.self", "add", None),
        ("tvec/nat.tvec", "plus 2 1", Some("S (S (S 0))")),
        ("trellys/nat.trellys", "plus 2 1", Some("S (S (S 0))")),
    ] {
        let mut session = session(&[text_of(&examples.join(name))]);
        assert_eq!(
            (&session.notice, session.page),
            (&None, Page::Start),
            "{name}"
        );
        (session.typed, session.recipe.max_steps) = (addition.to_owned(), 100);
        session.record_typed();
        session.collect(true);
        session.desk.go_to(100);
        let pane = &session.desk.panes[0];
        assert!(
            pane.recording.rule(1).unwrap().starts_with("unfold"),
            "{name}"
        );
        if let Some(sum) = sum {
            assert_eq!(pane.view().unwrap().listing.text(), sum);
        }

        session.page = Page::Profile;
        session.open_files([examples.join(name)]);
        session.collect(true);
        assert!(
            !session.profile.unwrap().profile.definitions().is_empty(),
            "{name}"
        );
    }
}

#[test]
fn a_file_opens_by_what_it_holds_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (trace, program) = (samples::ALL[0].ron, "id = λx. x;\nid (id a)\n");
    for (name, text, last) in [
        ("a.ron", trace, 18),
        ("a.txt", trace, 18),
        ("a.lam", program, 4),
    ] {
        let marked = format!("\u{feff} {}", text.replace('\n', "\r\n"));
        let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [wide, marked.into_bytes()] {
            let path = folder.path().join(name);
            fs::write(&path, bytes).unwrap();
            let session = session(&[text_of(&path)]);
            assert_eq!((session.notice, session.desk.last_step()), (None, last));
        }
    }
}

#[test]
fn the_term_given_with_a_file_stays_in_the_box_and_can_be_stopped() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.lam");
    fs::write(&path, "id = \\x. x;\nid p").unwrap();
    let mut session = launch(&[text_of(&path), "-e", "id q"]).session();
    assert!(session.opening.as_ref().unwrap().0.can_stop_early);
    session.collect(true);
    assert_eq!(session.typed, "id q");
}

#[test]
fn a_comparison_with_nothing_to_compare_is_not_dropped_in_silence() {
    let proof = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/tvec/nat.tvec");
    let notice = session(&[proof, "--compare", "cbv"]).notice;
    assert!(matches!(notice, Some(Notice::Warning(text)) if text.contains("--compare")));
}

#[test]
fn the_built_in_arithmetic_follows_the_numerals() {
    let mut session = session(&["-e", "add 2 3", "--numerals", "parigot"]);
    for expected in ["normal form: Parigot 5", "normal form: Scott 5"] {
        session.desk.go_to(usize::MAX);
        assert_eq!(session.desk.panes[0].ending().0, expected);
        session.recipe.reading.numerals = Some(Encoding::Scott);
        session.record_typed();
        session.collect(true);
    }
}

#[test]
fn a_loop_is_named_and_eta_steps_are_taken_on_request() {
    let ending = session(&["-e", "omega"]).desk.panes[0].ending();
    assert_eq!(ending, ("loop: step 2 repeats step 1".into(), false));
    let session = session(&["-e", r"\x. f x", "--eta", "--compare", "applicative"]);
    let rules = session
        .desk
        .panes
        .iter()
        .map(|pane| pane.recording.rule(1).unwrap());
    assert_eq!(Vec::from_iter(rules), ["η", "η"]);
}

#[test]
fn imports_and_bits_open_as_on_the_command_line() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text, steps) in [
        ("base.lam", r"def same = fun x -> x", 0),
        ("main.lam", "import base\nmain = same a", 3),
        ("bits.blc", "01 0010 0010", 1),
    ] {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        let session = session(&[text_of(&path)]);
        assert_eq!((session.notice, session.desk.last_step()), (None, steps));
    }
}

#[test]
fn a_profile_opens_at_the_definition_that_is_asked_for() {
    let proof = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/tvec/nat.tvec");
    let selected = |name| {
        let view = session(&[proof, "--profile", "--definition", name])
            .profile
            .unwrap();
        match view.selected {
            Some(Target::Definition(index)) => Some(view.profile.definitions()[index].name.clone()),
            _ => None,
        }
    };
    assert_eq!(
        ["plus", "nothing"].map(selected),
        [Some("plus".into()), None]
    );
}
