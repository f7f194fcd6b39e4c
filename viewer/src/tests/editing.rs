//! Reloading, and editing the term and the definitions.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;
use std::time::Duration;

use egui::{Key, vec2};
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use super::{Window, session, shown, text_of};
use crate::state::{Home, Notice, Page, Session};

fn file(text: &str) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("main.lam");
    fs::write(&path, text).unwrap();
    (folder, path)
}

/// Makes a change on the disk, and lets a session that watches its files take it in.
fn after_change(session: &mut Session, change: impl FnOnce()) {
    let (sender, woken) = channel();
    session.watch_files(move || sender.send(()).unwrap_or_default());
    change();
    woken.recv_timeout(Duration::from_secs(30)).unwrap();
    session.collect(true);
}

fn replace(path: &Path, text: &str) {
    let new = path.with_extension("new");
    fs::write(&new, text).unwrap();
    fs::rename(new, path).unwrap();
}

#[test]
fn a_change_to_an_import_reloads_and_keeps_the_page_the_step_and_the_view() {
    let (folder, path) = file("import base\ntwice f a");
    let base = folder.path().join("base.lam");
    fs::write(&base, r"twice = \g x. g (g x);").unwrap();
    let mut session = session(&[text_of(&path), "--step", "3", "--tree", "--compare", "cbv"]);
    session.stages()[0].camera.pan(vec2(40.0, 9.0));
    let transform = session.stages()[0].camera.transform();
    session.page = Page::Start;
    after_change(&mut session, || {
        replace(&base, r"twice = \g x. g (g (g x));")
    });
    assert_eq!(
        (shown(&session), session.page),
        ("f (f (f a))".into(), Page::Start)
    );
    let panes = &session.desk.panes;
    assert!(panes[0].choices().wants_tree && panes[1].method.to_string() == "cbv");
    assert_eq!(panes[0].stage().camera.transform(), transform);
}

#[test]
fn a_failed_reload_keeps_what_was_open_until_the_file_is_mended() {
    let (folder, path) = file("f a");
    let mut session = session(&[text_of(&path), "--allow-free"]);
    after_change(&mut session, || {
        fs::write(&path, "import later\nf c").unwrap()
    });
    assert!(matches!(&session.notice, Some(Notice::Error(it)) if it.contains("later.lam")));
    assert_eq!(shown(&session), "f a");
    after_change(&mut session, || {
        replace(&folder.path().join("later.lam"), "c = b;")
    });
    assert_eq!((shown(&session), session.notice), ("f c".into(), None));
}

#[test]
fn a_file_that_did_not_open_opens_once_it_is_mended() {
    let (_folder, path) = file("f (a");
    let mut session = session(&[text_of(&path)]);
    after_change(&mut session, || replace(&path, "f (a)"));
    assert_eq!((shown(&session), session.page), ("f a".into(), Page::Trace));
}

#[test]
fn f5_reads_the_file_again_and_keeps_the_chosen_redexes() {
    let (_folder, path) = file(r"(\x. f x x) ((\y. y) a)");
    let mut window = Window::open(&[text_of(&path)]);
    window.session().choose_redex(0, vec![1]);
    window.settle();
    fs::write(&path, r"(\x. g x x) ((\y. y) b)").unwrap();
    window.press(Key::F5);
    assert_eq!(
        (window.text(), window.steps()),
        ("(λx. g x x) b".into(), vec![1])
    );
}

#[test]
fn the_title_is_edited_in_place_with_its_error_under_it() {
    for arguments in [
        &["-e", "K a b", "--compare", "cbv"][..],
        &["--sample", "church-multiplication"],
    ] {
        let mut window = Window::open(arguments);
        let title = window.pane().title.clone();
        let label = format!("Edit the term {title}");
        window.0.get_all_by_label(&label).next().unwrap().click();
        window.settle();
        window.enter("New term", "mul (2");
        assert!(window.shows("line 1, column") && window.pane().title == title);
        assert_eq!(window.session().notice, None);
        window.enter("New term", "mul 2 2");
        assert!(
            window
                .session()
                .desk
                .panes
                .iter()
                .all(|it| it.title == "mul 2 2")
        );
        assert!(!window.shows("New term") && window.shows("next: unfold mul"));
    }
}

#[test]
fn definitions_are_reduced_as_they_are_typed_and_saved_on_request() {
    let (_folder, path) = file("pick = \\x y. x;\r\npick a b\r\n");
    let mut window = Window::open(&[text_of(&path), "--step", "3"]);
    window.click("Edit");
    window.fill("Definitions", "pick = \\x y. (y;\npick a b");
    assert!(window.shows("main.lam:1:") && window.text() == "a");
    window.fill("Definitions", "pick = \\x y. y;\npick a b");
    assert!(!window.shows("main.lam:1:") && window.text() == "b");
    assert!(fs::read_to_string(&path).unwrap().contains("y. x"));
    window.press_with_control(Key::S);
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        "pick = \\x y. y;\r\npick a b"
    );
}

#[test]
fn unsaved_edits_outlast_a_change_on_the_disk_and_another_file() {
    let ((_folder, path), (_other_folder, other)) = (file("f a"), file("g b"));
    let mut window = Window::open(&[text_of(&path)]);
    window.click("Edit");
    window.fill("Definitions", "f mine");
    fs::write(&path, "f theirs").unwrap();
    window.click("Save file");
    assert!(window.shows("has changed on the disk"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "f theirs");

    window.drop_files(&[&other]);
    window.drop_files(&[&path]);
    assert_eq!(window.text(), "f mine");
    window.click("Replace the file with my edits");
    assert_eq!(fs::read_to_string(&path).unwrap(), "f mine");
}

#[test]
fn closing_the_window_asks_about_unsaved_edits() {
    let (_folder, path) = file("f a");
    let mut window = Window::open(&[text_of(&path)]);
    window.click("Edit");
    window.fill("Definitions", "f b");
    let root = window
        .0
        .input_mut()
        .viewports
        .entry(egui::ViewportId::ROOT)
        .or_default();
    root.events.push(egui::ViewportEvent::Close);
    window.settle();
    window.click("Save edits");
    assert_eq!(fs::read_to_string(&path).unwrap(), "f b");
}

#[test]
fn definitions_can_be_added_to_the_built_in_ones_and_saved_as_a_file() {
    let (_folder, path) = file("");
    let path = path.with_file_name("new.lam");
    let mut window = Window::open(&["-e", "twice I a"]);
    window.click("Edit");
    window.fill("Definitions", "import prelude\ntwice = \\f x. f (f x);");
    assert_eq!(window.session().editor.unsaved(), [Home::BuiltIn]);
    assert!(window.shows("next: unfold twice"));
    window.click("Save file");
    window.enter("Path", text_of(&path));
    assert_eq!(window.session().editor_home(), Some(Home::File(path)));
    assert!(window.session().editor.unsaved().is_empty() && window.shows("next: unfold twice"));
}
