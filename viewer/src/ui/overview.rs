//! The whole picture in a corner, while much of it is out of view. A click or a drag goes there.

use egui::emath::RectTransform;
use egui::{Rect, Response, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};

use super::palette;
use crate::state::Stage;

const SIZE: Vec2 = vec2(84.0, 110.0);

pub(super) fn show(ui: &Ui, stage: &mut Stage, canvas: Rect, parent: &Response) {
    let (bounds, visible) = (stage.picture.bounds.expand(10.0), stage.camera.visible());
    let is_mostly_seen =
        bounds.intersects(visible) && visible.intersect(bounds).area() > 0.8 * bounds.area();
    if is_mostly_seen
        || canvas.width() < 4.0 * SIZE.x
        || canvas.height() < 2.0 * SIZE.y
        || (stage.is_moving() && visible.size().y > 0.5 * bounds.height())
    {
        return;
    }
    let palette = palette(ui);
    let frame = Rect::from_min_size(canvas.right_bottom() - SIZE - vec2(10.0, 6.0), SIZE);
    let to_map = RectTransform::from_to(bounds, frame.shrink(5.0));
    let painter = ui.painter_at(frame.expand(1.0));
    painter.rect(
        frame,
        4.0,
        palette.panel,
        Stroke::new(1.0, palette.rule),
        StrokeKind::Inside,
    );
    let mut dots = egui::Mesh::default();
    let vertices = || {
        stage
            .picture
            .diagram
            .vertices
            .iter()
            .zip(&stage.picture.layout.centres)
    };
    for (_, &centre) in vertices() {
        dots.add_colored_rect(
            Rect::from_center_size(to_map * centre, Vec2::splat(1.5)),
            palette.faint,
        );
    }
    for (_, &centre) in vertices().filter(|(vertex, _)| vertex.is_redex) {
        dots.add_colored_rect(
            Rect::from_center_size(to_map * centre, Vec2::splat(4.0)),
            palette.redex,
        );
    }
    painter.add(dots);
    let window = to_map.transform_rect(visible).intersect(frame.shrink(2.0));
    painter.rect(
        window,
        2.0,
        palette.accent.gamma_multiply(0.15),
        Stroke::new(1.0, palette.accent),
        StrokeKind::Middle,
    );

    let response = ui.interact(
        frame,
        parent.id.with("overview"),
        Sense::CLICK | Sense::DRAG,
    );
    if let Some(pointer) = response.interact_pointer_pos() {
        stage
            .camera
            .look_at(to_map.inverse().transform_pos_clamped(pointer), 0.0);
    }
}
