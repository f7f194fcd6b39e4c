//! The keyboard.

use egui::{Context, Key, Modifiers, Ui};

use super::dialog::Purpose;
use super::{App, controls, editor};
use crate::export::Format;
use crate::state::{Desk, Framing, MAX_NUMBER, Page, Session, Toggle, ZOOM_STEP};

const HELP: [(&str, &str); 20] = [
    ("→  ←", "one step forward, back"),
    ("Page Down, Page Up", "the same, for a presenter's remote"),
    ("Shift →  ←", "ten steps"),
    ("Home, End", "first step, last step"),
    ("Space", "play, pause"),
    ("↑  ↓", "faster, slower"),
    ("B", "step a definition at a time"),
    (
        "click, Ctrl Z",
        "contract a redex or open a name; undo the choice",
    ),
    ("T, P", "tree or graph, all paths"),
    ("N, A, X", "names, heads with arguments, repeats"),
    ("E", "edit the definitions"),
    ("F5", "read the files again"),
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
        .spacing([18.0, 1.0])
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
        if self.dialog.is_some() || self.question.is_some() {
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
                is_trace && !context.memory(|memory| memory.has_focus(editor::id())),
            ),
            (
                Key::E,
                Purpose::Export(Format::Svg),
                self.session.has_picture(),
            ),
        ] {
            if applies && presses(Modifiers::COMMAND, key) > 0 {
                self.exported = None;
                self.ask(purpose);
            }
        }
        let is_pressed = |key| presses(Modifiers::NONE, key) > 0;
        if is_pressed(Key::F11) {
            let is_full = context.input(|input| input.viewport().fullscreen.unwrap_or(false));
            context.send_viewport_cmd(egui::ViewportCommand::Fullscreen(!is_full));
        }
        if is_pressed(Key::F5) {
            self.session.reload();
        }
        let is_retyping = self
            .session
            .desk
            .panes
            .iter()
            .any(|it| it.retyping.is_some());
        if is_retyping && context.input(|input| input.key_pressed(Key::Escape)) {
            return;
        }
        if context.text_edit_focused() || egui::Popup::is_any_open(context) {
            return;
        }
        let session = &mut self.session;
        if is_pressed(Key::Escape) {
            session.notice = None;
            session.cancel_jobs();
            session
                .stages()
                .into_iter()
                .for_each(|stage| stage.selected = None);
        }
        if is_trace && presses(Modifiers::COMMAND, Key::Z) > 0 {
            session.desk.undo();
        }
        if session.can_edit() && is_pressed(Key::E) {
            session.toggle_editor();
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
    let toggles: [(Key, Toggle); 6] = [
        (Key::T, |it| &mut it.wants_tree),
        (Key::A, |it| &mut it.joins_calls),
        (Key::X, |it| &mut it.has_repeats),
        (Key::N, |it| &mut it.has_names),
        (Key::P, |it| &mut it.wants_paths),
        (Key::B, |it| &mut it.goes_by_definition),
    ];
    // The last three mean nothing for a numeral.
    let count = if session.page == Page::Trace { 6 } else { 3 };
    for (_, choice) in toggles
        .into_iter()
        .take(count)
        .filter(|it| is_pressed(it.0))
    {
        session.toggle(choice);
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
