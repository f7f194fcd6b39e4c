//! Whole reductions as files.

use std::fs;
use std::ops::RangeInclusive;

use super::{Window, session, text_of};
use crate::state::Notice;
use crate::theme::Palette;

fn export(
    arguments: &[&str],
    name: &str,
    steps: Option<RangeInclusive<usize>>,
) -> Result<Vec<u8>, String> {
    let (folder, mut session) = (tempfile::tempdir().unwrap(), session(arguments));
    session.export(folder.path().join(name), steps, &Palette::LIGHT);
    session.collect(true);
    match session.notice {
        Some(Notice::Error(message)) => Err(message),
        _ => Ok(fs::read(folder.path().join(name)).unwrap()),
    }
}

fn text(arguments: &[&str], name: &str, steps: Option<RangeInclusive<usize>>) -> String {
    String::from_utf8(export(arguments, name, steps).unwrap()).unwrap()
}

#[test]
fn a_page_has_a_slide_for_each_step_that_is_asked_for() {
    let slides =
        |arguments: &[&str], steps| text(arguments, "a.html", steps).matches("<section").count();
    assert_eq!(slides(&["-e", "S K K a"], None), 8);
    assert_eq!(slides(&["-e", "S K K a"], Some(2..=4)), 3);
    assert_eq!(slides(&["-e", "S K K a"], Some(6..=usize::MAX)), 2);
    assert_eq!(slides(&["-e", "S K K a", "--by-definition"], None), 3);
    assert_eq!(
        slides(
            &[
                "-e",
                "S K K a",
                "--strategy",
                "parallel",
                "--compare",
                "normal"
            ],
            None
        ),
        8
    );
    assert_eq!(slides(&["--sample", "lamping"], Some(0..=3)), 4);
}

#[test]
fn a_long_trace_needs_a_range() {
    let arguments = ["-e", "2000 I a"];
    assert!(
        export(&arguments, "a.tex", None)
            .unwrap_err()
            .contains("--steps 0..50")
    );
    assert!(
        export(&arguments, "a.tex", Some(9_000..=9_001))
            .unwrap_err()
            .contains("no step 9,000")
    );
    assert_eq!(
        text(&arguments, "a.tex", Some(5..=7))
            .matches("\n\\step{")
            .count(),
        3
    );
}

#[test]
fn each_caption_gives_the_term() {
    for (name, title) in [
        ("a.svg", ">not true<"),
        ("a.html", "<h1>not true<"),
        ("a.tex", r"not\ true"),
    ] {
        assert!(
            text(&["-e", "not true", "--step", "2"], name, None).contains(title),
            "{name}"
        );
    }
}

#[test]
fn a_gif_loops_and_moves_from_step_to_step() {
    let bytes = export(&["-e", r"(\x. x) a"], "a.gif", None).unwrap();
    let mut decoder = gif::DecodeOptions::new().read_info(&bytes[..]).unwrap();
    let mut changed = Vec::new();
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        changed.push(
            frame
                .buffer
                .iter()
                .filter(|&&it| Some(it) != frame.transparent)
                .count(),
        );
    }
    assert_eq!(
        (changed.len(), decoder.repeat()),
        (9, gif::Repeat::Infinite)
    );
    assert!(
        changed[1..8]
            .iter()
            .all(|&count| 0 < count && count < changed[0] / 4),
        "{changed:?}"
    );
}

#[test]
fn the_menu_takes_a_range_and_asks_before_it_replaces_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("talk.html");
    fs::write(&path, "mine").unwrap();
    let mut window = Window::open(&["-e", "S K K a"]);
    for (answer, slides) in [("Cancel", 0), ("Replace", 3)] {
        window.click("Save");
        window.enter("Last step to export", "2");
        window.click("Reduction as a web page…");
        window.enter("Path", text_of(&path.with_extension("")));
        window.click(answer);
        assert_eq!(
            fs::read_to_string(&path)
                .unwrap()
                .matches("<section")
                .count(),
            slides
        );
    }
}
