//! The parts of the trace page that are for nets.

use egui::{RichText, Ui};

use crate::state::NetReplay;
use crate::ui::{canvas, controls, tooltip};

pub(super) fn picture(ui: &mut Ui, replay: &mut NetReplay) {
    let canvas = canvas::show(ui, &mut replay.stage, true);
    if let Some(description) = canvas.hovered.and_then(|vertex| replay.describe(vertex)) {
        tooltip::in_corner(&canvas.response, &description, None);
    }
}

/// From the right: the choices for a net.
pub(super) fn options(ui: &mut Ui, replay: &mut NetReplay) {
    let before = (replay.detail, replay.skips_bookkeeping);
    controls::options_menu(ui, |ui| controls::detail(ui, &mut replay.detail));
    ui.checkbox(&mut replay.skips_bookkeeping, "β only")
        .on_hover_text("Skip the bookkeeping: stop only where a β step comes next");
    if before != (replay.detail, replay.skips_bookkeeping) {
        replay.redraw();
    }
}

/// The term that the net stands for, and what the next step does.
pub(super) fn words(ui: &mut Ui, replay: &NetReplay, size: f32, has_heading: bool) {
    if has_heading {
        ui.horizontal(|ui| controls::heading(ui, "Reads back as"));
    }
    controls::well(ui, |ui| {
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .min_scrolled_height(20.0)
            .show(ui, |ui| {
                match replay.term() {
                    Some(text) => ui.add(
                        egui::Label::new(RichText::new(text).monospace().size(size))
                            .selectable(true),
                    ),
                    None => ui.weak("Only small early nets, and the normal form, are read back."),
                };
                ui.add_space(8.0);
                replay.explanations().for_each(|text| drop(ui.weak(text)));
            });
    });
}
