//! The keyboard.

use egui::{Context, Key, Modifiers, Ui};

use super::dialog::Purpose;
use super::{App, controls};
use crate::state::{Framing, Page, Pane, SPEEDS, Transition};

const HELP: [(&str, &str); 14] = [
    ("→  ←", "one step forward, back"),
    ("Page Down, Page Up", "the same, for a presenter's remote"),
    ("Shift + →  ←", "ten steps"),
    ("Home, End", "first step, last step"),
    ("Space", "play, pause"),
    ("↑  ↓", "faster, slower"),
    ("T", "tree or graph"),
    ("F, R", "fit the picture, follow the redex"),
    ("+  −, wheel, drag", "zoom and pan"),
    ("double or right click", "fold or unfold a subterm"),
    ("D", "hide or show the text and the plot"),
    ("F11", "full screen"),
    ("Ctrl + +  −", "larger or smaller controls"),
    ("Ctrl + O, S, E", "open, save the trace, export the picture"),
];

pub fn help(ui: &mut Ui) {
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
        if is_pressed(Key::Escape) {
            (self.session.notice, self.session.opening) = (None, None);
            self.session
                .desk
                .panes
                .iter_mut()
                .for_each(|pane| pane.stage_mut().selected = None);
        }
        let along =
            |modifiers| presses(modifiers, Key::ArrowRight) - presses(modifiers, Key::ArrowLeft);
        if !is_trace {
            return;
        }
        let count = 10 * along(Modifiers::SHIFT)
            + along(Modifiers::NONE)
            + presses(Modifiers::NONE, Key::PageDown)
            - presses(Modifiers::NONE, Key::PageUp);
        let desk = &mut self.session.desk;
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
        let faster =
            presses(Modifiers::NONE, Key::ArrowUp) - presses(Modifiers::NONE, Key::ArrowDown);
        let speed = SPEEDS
            .partition_point(|&speed| speed < desk.speed)
            .saturating_add_signed(faster);
        desk.speed = SPEEDS[speed.min(SPEEDS.len() - 1)];
        self.shows_details ^= is_pressed(Key::D);

        if is_pressed(Key::T) {
            let wants_tree = !desk
                .panes
                .iter()
                .filter_map(Pane::view)
                .any(|view| view.choices.wants_tree);
            for replay in desk.panes.iter_mut().filter_map(Pane::terms) {
                let (graph, view) = replay.parts();
                view.choices.wants_tree = wants_tree;
                view.redraw(graph, Transition::GLIDE);
            }
        }
        for (key, framing) in [(Key::F, Framing::Whole), (Key::R, Framing::Follow)] {
            if is_pressed(key) {
                desk.panes
                    .iter_mut()
                    .for_each(|pane| pane.stage_mut().set_framing(framing));
            }
        }
        for (key, factor) in [
            (Key::Plus, 1.3),
            (Key::Equals, 1.3),
            (Key::Minus, 1.0 / 1.3),
        ] {
            if is_pressed(key) {
                desk.panes
                    .iter_mut()
                    .for_each(|pane| pane.stage_mut().camera.zoom(factor, None));
            }
        }
    }
}
