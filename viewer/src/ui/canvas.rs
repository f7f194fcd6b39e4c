//! The picture: panning, zooming and pointing.

use egui::accesskit::Role;
use egui::emath::RectTransform;
use egui::{CursorIcon, Pos2, Rect, Response, Sense, Ui, Vec2, vec2};
use lamgraph_reducer::Graph;

use super::{controls, overview, paint, palette, tooltip};
use crate::diagram::{Diagram, Identity, LABEL_SIZE};
use crate::scene::{Drawing, legend};
use crate::state::{Stage, TermView};
use crate::theme::Palette;

/// How far from a vertex the pointer may be, on screen.
const REACH: f32 = 5.0;

pub(super) struct Canvas {
    pub response: Response,
    pub hovered: Option<usize>,
    /// What the user asked to fold or unfold.
    pub toggled: Option<Identity>,
}

/// Fills the rest of `ui` with the picture of a term.
pub(super) fn term(ui: &mut Ui, graph: &Graph, view: &mut TermView, has_legend: bool) {
    let canvas = show(ui, &mut view.stage, has_legend);
    if let Some(vertex) = canvas.hovered {
        let is_folded = view.stage.picture.diagram.vertices[vertex].is_folded;
        let can_fold = !view.stage.picture.diagram.edges_from(vertex).is_empty()
            && view.stage.picture.diagram.vertices[vertex].spot().is_some();
        let hint = if is_folded {
            Some("Double-click to unfold")
        } else {
            can_fold.then_some("Double-click to fold")
        };
        tooltip::in_corner(&canvas.response, view.describe(graph, vertex), hint);
    }
    if let Some(identity) = canvas.toggled {
        view.toggle_fold(graph, identity);
    }
}

/// Fills the rest of `ui` with a picture.
pub(super) fn show(ui: &mut Ui, stage: &mut Stage, has_legend: bool) -> Canvas {
    let palette = &stage.picture.diagram.palette(palette(ui));
    let (whole, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
    controls::announce(&response, Role::Canvas, || "Picture".to_owned());
    let mut area = whole;
    ui.painter().rect_filled(whole, 0.0, palette.canvas);
    if has_legend {
        area.max.y -= show_legend(ui, &stage.picture.diagram, palette, whole);
    }
    stage.set_viewport(area);
    steer(ui, &response, stage);

    let transform = stage.camera.transform();
    let vertex_at = |point| {
        stage
            .picture
            .vertex_at(transform.inverse() * point, REACH / transform.scale().x)
    };
    let identity = |vertex: usize| stage.picture.diagram.vertices[vertex].identity;
    let pointer = response
        .hover_pos()
        .filter(|&point| area.contains(point) && !response.dragged());
    let hovered = pointer
        .and_then(vertex_at)
        .filter(|_| stage.motion().is_none());
    let clicked = response
        .interact_pointer_pos()
        .and_then(vertex_at)
        .map(identity);
    let toggled = clicked.filter(|_| response.double_clicked() || response.secondary_clicked());
    let pointed = hovered.map(identity);
    if response.clicked() {
        stage.selected = clicked.filter(|_| toggled.is_none());
    }
    if std::mem::replace(&mut stage.hovered_in_picture, pointed) != pointed || response.clicked() {
        ui.ctx().request_repaint();
    }
    if hovered.is_some() {
        ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
    }

    let vertices = |identity: Option<Identity>| {
        identity.map_or_else(Vec::new, |it| stage.picture.vertices_of(it).collect())
    };
    let drawing = Drawing {
        motion: stage.motion(),
        visible: stage.camera.visible(),
        has_labels: LABEL_SIZE * transform.scale().x >= paint::LEAST_TEXT,
        selected: &vertices(stage.selected),
        hovered: &vertices(stage.pointed_at()),
        ..Drawing::still(&stage.picture, palette)
    };
    paint::figures(&ui.painter_at(area), drawing.figures(), transform);
    overview::show(ui, stage, area, &response);
    Canvas {
        response,
        hovered,
        toggled,
    }
}

/// Paints the key along the bottom of `whole`, and returns the height to keep clear for it.
fn show_legend(ui: &Ui, diagram: &Diagram, palette: &Palette, whole: Rect) -> f32 {
    let (key, size) = legend(diagram, palette, Pos2::ZERO, whole.width() - 24.0);
    let corner = whole.left_bottom() + vec2(12.0, -4.0 - size.y);
    // Not from `whole`, which may have no size and so gives no scale.
    let [from, to] = [Pos2::ZERO, corner].map(|min| Rect::from_min_size(min, Vec2::splat(1024.0)));
    paint::figures(&ui.painter_at(whole), key, RectTransform::from_to(from, to));
    // By the width alone, so that the picture keeps still as entries come and go.
    let longest = if diagram.is_net { 800.0 } else { 660.0 };
    if whole.width() < longest { 44.0 } else { 26.0 }
}

fn steer(ui: &Ui, response: &Response, stage: &mut Stage) {
    if response.dragged() && response.drag_delta() != Vec2::ZERO {
        stage.camera.pan(response.drag_delta());
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
    }
    if let Some(pointer) = response.hover_pos() {
        let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
        let factor = pinch * (scroll.y / 300.0).exp();
        if factor != 1.0 {
            stage.camera.zoom(factor, Some(pointer));
        }
        if scroll.x != 0.0 {
            stage.camera.pan(vec2(scroll.x, 0.0));
        }
    }
}
