//! The keyboard.

use egui::{Context, Key, Modifiers, Ui};

use super::dialog::Purpose;
use super::{App, controls};
use crate::state::{Desk, Framing, MAX_NUMBER, Page, Session, ZOOM_STEP};

const HELP: [(&str, &str); 15] = [
    ("→  ←", "one step forward, back"),
    ("Page Down, Page Up", "the same, for a presenter's remote"),
    ("Shift →  ←", "ten steps"),
    ("Home, End", "first step, last step"),
    ("Space", "play, pause"),
    ("↑  ↓", "faster, slower"),
    ("T", "tree or graph"),
    ("F, R", "fit the picture, follow the redex"),
    ("+  −, wheel, drag", "zoom and pan"),
    ("double or right click", "fold or unfold a subterm"),
    ("D", "hide or show the text and the plot"),
    ("Esc", "clear the selection or the message, cancel a job"),
    ("F11", "full screen"),
    ("Ctrl +, Ctrl −", "larger or smaller controls"),
    ("Ctrl O, S, E", "open, save the trace, export the picture"),
];

pub(super) fn help(ui: &mut Ui) {
    egui::Grid::new("keys")
        .spacing([18.0, 2.0])
        .min_row_height(20.0)
        .show(ui, |ui| {
            for (keys, meaning) in HELP {
                controls::heading(ui, keys);
                ui.label(meaning);
                ui.end_row();
            }
        });
}

impl App {
    pub(super) fn handle_keys(&mut self, context: &Context) {
        if self.dialog.is_some() {
            return;
        }
        let presses = |modifiers, key| {
            context.input_mut(|input| input.count_and_consume_key(modifiers, key)) as isize
        };
        let is_trace = self.session.page == Page::Trace;
        for (key, purpose, applies) in [
            (Key::O, Purpose::Open, true),
            (
                Key::S,
                Purpose::Save(self.session.desk.solo.unwrap_or(0)),
                is_trace,
            ),
            (Key::E, Purpose::Export("svg"), self.session.has_picture()),
        ] {
            if applies && presses(Modifiers::COMMAND, key) > 0 {
                self.ask(purpose);
            }
        }
        let is_pressed = |key| presses(Modifiers::NONE, key) > 0;
        if is_pressed(Key::F11) {
            let is_full = context.input(|input| input.viewport().fullscreen.unwrap_or(false));
            context.send_viewport_cmd(egui::ViewportCommand::Fullscreen(!is_full));
        }
        if context.text_edit_focused() || egui::Popup::is_any_open(context) {
            return;
        }
        let session = &mut self.session;
        if is_pressed(Key::Escape) {
            (session.notice, session.opening) = (None, None);
            session
                .stages()
                .into_iter()
                .for_each(|stage| stage.selected = None);
        }
        if !session.has_picture() {
            return;
        }
        let along =
            |modifiers| presses(modifiers, Key::ArrowRight) - presses(modifiers, Key::ArrowLeft);
        let pages = presses(Modifiers::NONE, Key::PageDown) - presses(Modifiers::NONE, Key::PageUp);
        let count = 10 * along(Modifiers::SHIFT) + along(Modifiers::NONE) + pages;
        if is_trace {
            let faster =
                presses(Modifiers::NONE, Key::ArrowUp) - presses(Modifiers::NONE, Key::ArrowDown);
            replay_keys(&mut session.desk, count, faster, is_pressed);
            self.shows_details ^= is_pressed(Key::D);
        } else {
            session.numerals.number = session
                .numerals
                .number
                .saturating_add_signed(count)
                .min(MAX_NUMBER);
        }
        picture_keys(session, is_pressed);
    }
}

fn replay_keys(desk: &mut Desk, count: isize, faster: isize, is_pressed: impl Fn(Key) -> bool) {
    if count != 0 {
        desk.step_by(count);
    }
    for (key, step) in [(Key::Home, 0), (Key::End, usize::MAX)] {
        if is_pressed(key) {
            desk.go_to(step);
        }
    }
    if is_pressed(Key::Space) {
        desk.toggle_play();
    }
    desk.speed_up(faster);
}

fn picture_keys(session: &mut Session, is_pressed: impl Fn(Key) -> bool) {
    if is_pressed(Key::T) {
        session.toggle_trees();
    }
    for (key, framing) in [(Key::F, Framing::Whole), (Key::R, Framing::Follow)] {
        if is_pressed(key) {
            session
                .stages()
                .into_iter()
                .for_each(|stage| stage.set_framing(framing));
        }
    }
    for (key, factor) in [
        (Key::Plus, ZOOM_STEP),
        (Key::Equals, ZOOM_STEP),
        (Key::Minus, 1.0 / ZOOM_STEP),
    ] {
        if is_pressed(key) {
            session
                .stages()
                .into_iter()
                .for_each(|stage| stage.camera.zoom(factor, None));
        }
    }
}
