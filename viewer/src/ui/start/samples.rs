//! The built-in samples, a card each.

use egui::accesskit::Role;
use egui::{Frame, Margin, RichText, ScrollArea, Sense, Stroke, Ui};
use lamgraph_traces::samples::{self, Sample};

use crate::state::{Destination, Request, Session};
use crate::theme::bold;
use crate::ui::{controls, palette};

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    ui.heading("Samples");
    ui.weak("Recorded reductions, ready to step through.");
    ui.add_space(4.0);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for sample in samples::ALL {
            if card(ui, sample) {
                session.request(Request::Sample(sample), Destination::Desk(0));
            }
        }
    });
}

fn card(ui: &mut Ui, sample: &Sample) -> bool {
    let palette = palette(ui);
    let shown = ui.scope_builder(
        egui::UiBuilder::new()
            .id_salt(sample.name)
            .sense(Sense::click()),
        |ui| {
            let is_lit = ui.response().hovered() || ui.response().has_focus();
            let outline = Stroke::new(1.0, if is_lit { palette.accent } else { palette.rule });
            Frame::new()
                .fill(palette.canvas)
                .stroke(outline)
                .corner_radius(6)
                .inner_margin(Margin::symmetric(12, 8))
                .show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    ui.spacing_mut().item_spacing.y = 3.0;
                    ui.label(RichText::new(sample.title).font(bold(13.5)));
                    ui.label(RichText::new(sample.description).small().weak());
                });
        },
    );
    let response = shown
        .response
        .on_hover_cursor(egui::CursorIcon::PointingHand);
    controls::announce(&response, Role::Button, || format!("Open {}", sample.title));
    response.clicked()
}
