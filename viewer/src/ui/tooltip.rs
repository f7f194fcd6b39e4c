//! The card that describes a vertex.

use egui::{Pos2, Response, RichText, vec2};

use crate::state::Description;
use crate::wording::{commas, tree_size};

const CARD: f32 = 270.0;

pub(super) fn at_pointer(response: &Response, description: &Description, hint: Option<&str>) {
    show(response, description, hint, None);
}

/// In the corner of `canvas` away from the pointer, where it hides little, if there is room.
pub(super) fn in_corner(canvas: &Response, description: &Description, hint: Option<&str>) {
    let area = canvas.rect.shrink(8.0);
    let corner = match canvas.hover_pos() {
        Some(pointer) if pointer.x < area.left() + CARD + 24.0 => {
            area.right_top() - vec2(CARD + 14.0, 0.0)
        }
        _ => area.left_top(),
    };
    let has_room = area.width() > 2.0 * CARD + 40.0;
    show(canvas, description, hint, has_room.then_some(corner));
}

fn show(response: &Response, description: &Description, hint: Option<&str>, corner: Option<Pos2>) {
    let anchor = corner.map_or(egui::PopupAnchor::Pointer, egui::PopupAnchor::Position);
    let (context, layer) = (response.ctx.clone(), response.layer_id);
    let tooltip = egui::Tooltip::always_open(context, layer, response.id, anchor);
    tooltip
        .gap(if corner.is_some() { 0.0 } else { 18.0 })
        .width(CARD)
        .show(|ui| {
            ui.set_max_width(CARD);
            ui.weak(&description.heading);
            ui.label(RichText::new(&description.text).monospace().size(13.0));
            if let Some(size) = description.size {
                ui.label(format!(
                    "size {} as a graph, {} as a tree",
                    commas(size.nodes),
                    tree_size(size.tree)
                ));
            }
            if let Some(hint) = hint {
                ui.label(RichText::new(hint).small().weak());
            }
        });
}
