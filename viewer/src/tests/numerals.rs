use egui::Key;

use super::{Window, text_of};
use crate::state::Page;

#[test]
fn parigot_100_shows_its_two_sizes_and_why_it_has_404_nodes() {
    let mut window = Window::open(&[]);
    window.click("Numerals");
    for other in ["Church", "Scott", "Stump-Fu"] {
        window.click(other);
    }
    window.enter("Number", "99");
    window.press(Key::ArrowRight);
    assert!(window.shows("Parigot 100") && window.shows("404") && window.shows("7.6×10³⁰"));
    assert!(!window.shows("Church 100"));
    let column = window.session().numerals.shown().next().unwrap();
    assert_eq!(column.view.account, "404 = 99 × 4 in the frame + 8");
    let end = column.series.value().unwrap().last().unwrap();
    assert_eq!((end.step, end.tree.unwrap().floor()), (100, 30.0));
}

#[test]
fn an_operation_opens_as_a_trace() {
    let mut window = Window::open(&["--number", "2"]);
    window.click("Trace Church add 2 2");
    assert_eq!(window.session().page, Page::Trace);
    window.press(Key::End);
    assert_eq!(window.view().listing.text(), "λs z. s (s (s (s z)))");
    assert!(window.shows("normal form: Church 4"));
}

#[test]
fn a_file_adds_an_encoding_if_it_defines_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("nested.lam");
    let mut window = Window::open(&["--number", "4"]);
    for (text, is_good) in [
        (r"zero = \x. x;", false),
        (r"zero = \x. x; succ = \n p. p n n;", true),
    ] {
        std::fs::write(&path, text).unwrap();
        window.click("Add…");
        window.enter("Path", text_of(&path));
        assert_eq!(
            (
                window.shows("nested 4"),
                window.shows("must define zero and succ")
            ),
            (is_good, !is_good)
        );
    }
}
