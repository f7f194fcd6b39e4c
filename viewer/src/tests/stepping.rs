use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::Window;

const TWICE: [&str; 2] = ["--sample", "twice-cbv"];

/// It never ends, and never repeats a term, as Ω would.
const GROWING: &str = r"(\x. x x x) (\x. x x x)";

#[test]
fn the_keys_step_and_stop_at_the_ends() {
    let mut window = Window::open(&TWICE);
    let last = window.pane().last_step();
    for (key, step) in [
        (Key::ArrowLeft, 0),
        (Key::ArrowRight, 1),
        (Key::PageDown, 2),
        (Key::ArrowLeft, 1),
        (Key::End, last),
        (Key::ArrowRight, last),
        (Key::Home, 0),
    ] {
        window.press(key);
        assert_eq!(window.steps(), [step], "{key:?}");
    }
    window
        .0
        .key_press_modifiers(Modifiers::SHIFT, Key::ArrowRight);
    window.settle();
    assert_eq!(window.steps(), [10]);
}

#[test]
fn the_buttons_step_and_each_step_names_its_rule() {
    let mut window = Window::open(&["-e", "I a"]);
    assert!(window.shows("next: unfold I"));
    window.click("Step forward");
    assert!(window.shows("by unfold I") && window.shows("next: β"));
    window.click("Last step");
    assert!(window.shows("by β") && window.shows("normal form"));
    window.click("Step back");
    assert_eq!(window.view().listing.text(), "(λx. x) a");
    window.click("First step");
    assert_eq!(window.steps(), [0]);
}

#[test]
fn playing_follows_the_speed_and_stops_at_the_end() {
    let mut window = Window::open(&["-e", GROWING, "--max-steps", "40"]);
    window.press(Key::Space);
    window.0.run_steps(20);
    assert_eq!(
        window.steps(),
        [3],
        "one step at once, and then one a second"
    );
    window.press(Key::Space);
    window.0.run_steps(20);
    assert_eq!(window.steps(), [3]);

    (0..5).for_each(|_| window.press(Key::ArrowUp));
    window.click("Play");
    window.0.run_steps(3);
    assert_eq!(window.steps(), [40]);
    assert!(!window.session().desk.is_playing() && window.shows("stopped: step limit"));
}

#[test]
fn the_scrubber_the_step_box_and_the_plot_go_to_a_step() {
    let mut window = Window::open(&["-e", GROWING, "--max-steps", "2000"]);
    window.click("Scrubber");
    assert_eq!(window.steps(), [1000]);
    window.press(Key::ArrowRight);
    assert_eq!(window.steps(), [1001]);

    window.enter("Go to step", "1,234");
    assert_eq!(window.steps(), [1234]);

    let plot = window.0.get_by_label("Sizes by step").rect();
    window.click_at(plot.right_center() - vec2(2.0, 0.0), 1);
    assert_eq!(window.steps(), [2000]);
    window.click_at(plot.center(), 1);
    assert!(
        (950..1100).contains(&window.steps()[0]),
        "{:?}",
        window.steps()
    );
}

#[test]
fn two_strategies_step_together_or_apart() {
    let mut window = Window::open(&TWICE);
    window.click("Compare");
    window.click_containing("parallel every redex at once");
    assert_eq!(window.steps(), [0, 0]);
    window.press(Key::End);
    assert_eq!(window.steps(), [18, 5]);
    window.press(Key::ArrowLeft);
    assert_eq!(window.steps(), [17, 5], "the shorter one waits");

    window.click("Right");
    window.press(Key::Home);
    assert_eq!(window.steps(), [17, 0]);
    window
        .0
        .get_all_by_label("Close this side")
        .next()
        .unwrap()
        .click();
    window.settle();
    assert_eq!(
        (window.steps(), window.pane().method.to_string()),
        (vec![0], "parallel".into())
    );
}

#[test]
fn another_strategy_starts_from_the_same_term() {
    let mut window = Window::open(&["-e", "K a omega", "--strategy", "normal-form"]);
    assert_eq!(
        (window.view().listing.text(), window.pane().last_step()),
        ("a".into(), 0)
    );
    window.click("Strategy");
    window.click_containing("cbn call by name");
    assert_eq!(
        (window.view().listing.text(), window.pane().last_step()),
        ("K a omega".into(), 3)
    );
}

#[test]
fn the_theme_switches_and_the_keys_are_listed() {
    let mut window = Window::open(&TWICE);
    window.click("Light theme");
    assert_eq!(window.0.ctx.theme(), egui::Theme::Light);
    window.click("Keys");
    assert!(window.shows("play, pause"));
}

/// A tiling window manager or a large zoom can leave less room than the window asks for.
#[test]
fn every_page_comes_back_whole_from_a_tiny_window() {
    let proof = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/tvec/nat.tvec");
    for (arguments, control) in [
        (&[][..], "Reduce"),
        (&TWICE, "Follow"),
        (&["--sample", "lamping", "--compare", "cbv"], "β only"),
        (&["--number", "5"], "Parigot 5"),
        (&["--profile", proof], "Step through both sides"),
    ] {
        let mut window = Window::open(arguments);
        let before = window.0.state().nodes_in_view();
        for size in [(300.0, 200.0), (40.0, 700.0), (1.0, 1.0), (1024.0, 700.0)] {
            window.0.set_size(size.into());
            window.settle();
        }
        assert!(window.shows(control));
        assert_eq!(window.0.state().nodes_in_view(), before, "{arguments:?}");
    }
}
