//! The term over a picture, which a click turns into a box to edit it in.

use egui::{Button, Key, Modifiers, RichText, ScrollArea, Stroke, Ui};

use super::Wish;
use crate::state::{Pane, Retyping};
use crate::ui::{controls, palette};

/// A longer term would make the box slow.
const MAX_BYTES: usize = 20_000;

pub(super) fn label(ui: &mut Ui, pane: &mut Pane) {
    let title = RichText::new(&pane.title).monospace().size(16.0);
    let button = Button::new((
        egui::AtomExt::atom_shrink(title, true),
        RichText::new("✎").weak(),
    ));
    let button = ui.add(button.frame_when_inactive(false).truncate());
    let button = button.accessible_name(format!("Edit the term {}", pane.title));
    if button.on_hover_text("Edit the term").clicked() {
        let text = pane.text();
        let error = (text.len() > MAX_BYTES)
            .then(|| "The term is too long to edit here; type another.".to_owned());
        let text = if error.is_some() { String::new() } else { text };
        pane.retyping = Some(Retyping { text, error });
        ui.memory_mut(|memory| memory.request_focus(id(pane)));
    }
}

fn id(pane: &Pane) -> egui::Id {
    egui::Id::unique(("title", pane.id))
}

/// A row with the box, and any error under it.
pub(super) fn editor(ui: &mut Ui, pane: &mut Pane) -> Option<Wish> {
    let id = id(pane);
    let retyping = pane.retyping.as_mut()?;
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let is_pressed =
        |key| ui.input_mut(|it| it.modifiers.is_none() && it.consume_key(Modifiers::NONE, key));
    let (mut is_entered, mut is_dropped) =
        (has_focus && is_pressed(Key::Enter), is_pressed(Key::Escape));
    ui.horizontal_top(|ui| {
        let editor = controls::term_box(&mut retyping.text, id, 16.0)
            .margin(4)
            .desired_rows(1);
        let width = ui.available_width() - 122.0;
        ui.visuals_mut().widgets.inactive.bg_stroke = Stroke::new(1.0, palette(ui).rule);
        ScrollArea::vertical()
            .max_height(120.0)
            .max_width(width)
            .min_scrolled_height(120.0)
            .show(ui, |ui| {
                ui.add(editor.desired_width(width))
                    .accessible_name("New term");
            });
        is_entered |= ui.button("Reduce").on_hover_text("Enter").clicked();
        let close = controls::quiet_button(ui, "✕").accessible_name("Keep the old term");
        is_dropped |= close.on_hover_text("Keep the old term (Esc)").clicked();
    });
    if let Some(error) = &retyping.error {
        controls::message(ui, error, palette(ui).error);
    }
    if is_dropped {
        pane.retyping = None;
    }
    is_entered.then_some(Wish::Retype)
}
