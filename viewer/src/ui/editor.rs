//! The panel in which `.lam` definitions are edited.

use egui::{Frame, Key, Margin, Modifiers, Panel, RichText, ScrollArea, TextEdit, Ui};

use super::dialog::Purpose;
use super::{controls, palette};
use crate::state::{Home, Session};
use crate::theme::bold;
use crate::wording::file_name;

enum Wish {
    Save { may_replace: bool },
    Discard,
}

pub(super) fn id() -> egui::Id {
    egui::Id::unique("definitions")
}

/// Returns a file to ask for, if the user wants one.
pub(super) fn show(ui: &mut Ui, session: &mut Session) -> Option<Purpose> {
    let width = ui.available_width();
    let frame = Frame::new()
        .fill(palette(ui).panel)
        .inner_margin(Margin::symmetric(12, 8));
    let panel = Panel::left("editor").default_size((0.3 * width).max(300.0));
    let panel = panel
        .size_range(240.0..=(0.6 * width).max(240.0))
        .frame(frame);
    let home = session.editor_home();
    let shown = panel.show(ui, |ui| {
        ui.take_available_space();
        let Some(home) = &home else {
            ui.weak("This reduction has no .lam file of its own to edit.");
            return None;
        };
        contents(ui, session, home)
    });
    match (shown.inner?, home?) {
        (Wish::Save { .. }, Home::BuiltIn) => return Some(Purpose::SaveDefinitions),
        (Wish::Save { may_replace }, home) => session.save_draft(&home, may_replace),
        (Wish::Discard, home) => session.discard_draft(&home),
    }
    None
}

fn contents(ui: &mut Ui, session: &mut Session, home: &Home) -> Option<Wish> {
    let (palette, error) = (palette(ui), session.editor.error.clone());
    let draft = match session.draft(home) {
        Ok(draft) => draft,
        Err(why) => {
            ui.weak(&*why);
            return None;
        }
    };
    let has_focus = ui.memory(|memory| memory.has_focus(id()));
    let is_keyed = has_focus && ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::S));
    let mut wish = is_keyed.then_some(Wish::Save { may_replace: false });
    controls::row_from_right(ui, |ui| {
        let save = ui.add_enabled(draft.is_edited(), egui::Button::new("Save file"));
        if save.on_hover_text("Ctrl+S").clicked() {
            wish = Some(Wish::Save { may_replace: false });
        }
        if draft.is_edited()
            && controls::quiet_button(ui, "Discard")
                .on_hover_text("Go back to the saved text")
                .clicked()
        {
            wish = Some(Wish::Discard);
        }
        let name = file_name(home.path()) + if draft.is_edited() { " •" } else { "" };
        controls::at_left(ui, |ui| {
            controls::truncated(ui, RichText::new(name).font(bold(14.0)))
        });
    });
    if draft.is_outdated {
        ui.colored_label(
            palette.error,
            "The file has changed on the disk. Your edits are kept, and are what is shown.",
        );
        if ui.button("Replace the file with my edits").clicked() {
            wish = Some(Wish::Save { may_replace: true });
        }
    }
    // The room is kept either way, so that the text does not jump as errors come and go.
    let lower = Panel::bottom("errors")
        .exact_size(104.0)
        .resizable(false)
        .frame(Frame::new().inner_margin(Margin::symmetric(0, 6)));
    lower.show_separator_line(false).show(ui, |ui| {
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| match &error {
                Some(error) => controls::message(ui, error, palette.error),
                None => drop(ui.weak("What you type is reduced as you go.")),
            })
    });
    let has_changed = controls::well(ui, |ui| {
        let editor = TextEdit::multiline(&mut draft.text)
            .id(id())
            .code_editor()
            .lock_focus(false);
        let editor = editor
            .frame(Frame::NONE)
            .min_size(ui.available_size())
            .desired_width(f32::INFINITY);
        let scroll = ScrollArea::vertical()
            .auto_shrink(false)
            .min_scrolled_height(20.0);
        scroll
            .show(ui, |ui| {
                ui.add(editor).accessible_name("Definitions").changed()
            })
            .inner
    });
    if has_changed {
        session.note_edit();
    }
    wish
}
