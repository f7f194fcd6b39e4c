//! The strip over a failed conversion: what differs, and a switch to the place.

use egui::{Panel, RichText, Ui};

use crate::state::Desk;
use crate::ui::{controls, palette};
use crate::wording::one_line;

pub(super) fn show(ui: &mut Ui, desk: &mut Desk) {
    let Some(difference) = &desk.difference else {
        return;
    };
    let (palette, mut is_shown) = (palette(ui), difference.is_shown);
    let frame = controls::bar(ui).fill(palette.tint(palette.error, 0.12));
    let row = |ui: &mut Ui| {
        ui.selectable_value(&mut is_shown, true, "Where they differ");
        ui.selectable_value(&mut is_shown, false, "Reductions");
        controls::at_left(ui, |ui| {
            controls::heading(ui, "The sides differ:");
            for (part, joint, share) in [
                (&difference.parts[0], "against", 0.42),
                (&difference.parts[1], "", 0.95),
            ] {
                ui.scope(|ui| {
                    ui.set_max_width(share * ui.available_width());
                    controls::truncated(ui, RichText::new(one_line(part)).monospace());
                });
                ui.weak(joint);
            }
        });
    };
    Panel::top("difference")
        .frame(frame)
        .show(ui, |ui| controls::row_from_right(ui, row));
    desk.show_difference(is_shown);
}
