//! The first page: a box for a term, the definitions that it can use, and the samples.

mod composer;
mod definitions;
mod samples;

use egui::{CentralPanel, Frame, Margin, Panel, Ui, vec2};

use super::palette;
use crate::state::Session;

const MAX_WIDTH: f32 = 1240.0;

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let spare = ((ui.available_width() - MAX_WIDTH) / 2.0).max(0.0);
    let page = ui.available_rect_before_wrap();
    ui.painter().rect_filled(page, 0.0, palette(ui).panel);
    ui.scope_builder(
        egui::UiBuilder::new().max_rect(page.shrink2(vec2(spare, 0.0))),
        |ui| {
            let frame = Frame::new().inner_margin(Margin::symmetric(22, 20));
            let side = Panel::right("samples")
                .exact_size(0.43 * ui.available_width())
                .resizable(false);
            // Beside the editor, a small window has no room for them.
            if ui.available_width() > 700.0 {
                side.frame(frame)
                    .show_separator_line(false)
                    .show(ui, |ui| samples::show(ui, session));
            }
            CentralPanel::no_frame().frame(frame).show(ui, |ui| {
                composer::show(ui, session);
                ui.add_space(16.0);
                definitions::show(ui, session);
            });
        },
    );
}
