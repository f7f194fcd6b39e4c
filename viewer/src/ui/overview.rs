//! The whole picture in a corner, while much of it is out of view. A click or a drag goes there.

use egui::emath::RectTransform;
use egui::{Align2, Id, Rect, Response, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};

use super::palette;
use crate::state::Stage;

const SIZE: Vec2 = vec2(84.0, 110.0);

/// A place for the map that hides no vertex: where it was, if it can stay or is being dragged in.
fn free_corner(ui: &Ui, id: Id, stage: &Stage, canvas: Rect) -> Option<Rect> {
    let place = |corner: Align2| corner.align_size_within_rect(SIZE, canvas.shrink(8.0));
    let (to_picture, picture) = (stage.camera.transform().inverse(), &stage.picture);
    let is_free = |&corner: &Align2| {
        let covered = to_picture
            .transform_rect(place(corner))
            .expand2(vec2(24.0, 14.0));
        !picture
            .layout
            .centres
            .iter()
            .any(|&centre| covered.contains(centre))
    };
    let last = ui.data(|data| data.get_temp::<Align2>(id));
    let is_held = ui
        .ctx()
        .read_response(id)
        .is_some_and(|it| it.is_pointer_button_down_on());
    let others = [
        Align2::RIGHT_BOTTOM,
        Align2::LEFT_BOTTOM,
        Align2::RIGHT_TOP,
        Align2::LEFT_TOP,
    ];
    let corner =
        (last.filter(|_| is_held)).or_else(|| last.into_iter().chain(others).find(is_free))?;
    ui.data_mut(|data| data.insert_temp(id, corner));
    Some(place(corner))
}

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
    let id = parent.id.with("overview");
    let Some(frame) = free_corner(ui, id, stage, canvas) else {
        return;
    };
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

    let response = ui.interact(frame, id, Sense::CLICK | Sense::DRAG);
    if let Some(pointer) = response.interact_pointer_pos() {
        stage
            .camera
            .look_at(to_map.inverse().transform_pos_clamped(pointer), 0.0);
    }
}
