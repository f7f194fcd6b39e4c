//! The picture: panning, zooming, pointing and the overview.

use egui::emath::RectTransform;
use egui::{
    CursorIcon, Rect, Response, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, pos2, vec2,
};
use lamgraph_reducer::Graph;

use super::{paint, palette};
use crate::diagram::{Identity, LABEL_SIZE};
use crate::scene::{Drawing, legend};
use crate::state::{Description, Stage, TermView};
use crate::wording::{commas, tree_size};

const OVERVIEW: Vec2 = vec2(84.0, 110.0);
const CARD: f32 = 270.0;
/// How far from a vertex the pointer may be, on screen.
const REACH: f32 = 5.0;

pub struct Canvas {
    pub response: Response,
    pub hovered: Option<usize>,
    /// What the user asked to fold or unfold.
    pub toggled: Option<Identity>,
}

impl Canvas {
    /// Shows `description` in the corner away from the pointer, where it hides little of the picture.
    pub fn explain(&self, description: &Description, hint: Option<&str>) {
        let area = self.response.rect.shrink(8.0);
        let is_on_left = self
            .response
            .hover_pos()
            .is_some_and(|pointer| pointer.x < area.left() + CARD + 24.0);
        let corner = if is_on_left {
            area.right_top() - vec2(CARD + 14.0, 0.0)
        } else {
            area.left_top()
        };
        tooltip(
            &self.response,
            description,
            hint,
            Some(corner).filter(|_| area.width() > 2.0 * CARD + 40.0),
        );
    }
}

/// Fills the rest of `ui` with the picture of a term.
pub fn term(ui: &mut Ui, graph: &Graph, view: &mut TermView, has_legend: bool) {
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
        canvas.explain(view.describe(graph, vertex), hint);
    }
    if let Some(identity) = canvas.toggled {
        view.toggle_fold(graph, identity);
    }
}

/// Fills the rest of `ui` with a picture.
pub fn show(ui: &mut Ui, stage: &mut Stage, has_legend: bool) -> Canvas {
    let palette = &stage.picture.diagram.palette(palette(ui));
    let (whole, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Canvas, true, "Picture"));
    let mut area = whole;
    ui.painter().rect_filled(whole, 0.0, palette.canvas);
    if has_legend {
        let (key, size) = legend(
            &stage.picture.diagram,
            palette,
            pos2(0.0, 0.0),
            whole.width() - 24.0,
        );
        // Its room depends on the width alone, so that the picture keeps still as entries come and go.
        let longest = if stage.picture.diagram.is_net {
            800.0
        } else {
            660.0
        };
        let room = if whole.width() < longest { 44.0 } else { 26.0 };
        area.max.y -= room;
        let corner = vec2(whole.left() + 12.0, whole.bottom() - 4.0 - size.y);
        paint::figures(
            &ui.painter_at(whole),
            key,
            RectTransform::from_to(whole, whole.translate(corner)),
        );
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
    if std::mem::replace(&mut stage.hovered[0], pointed) != pointed || response.clicked() {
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
    overview(ui, stage, area, &response);
    Canvas {
        response,
        hovered,
        toggled,
    }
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

/// The whole picture in a corner, while much of it is out of view. A click or a drag goes there.
fn overview(ui: &Ui, stage: &mut Stage, canvas: Rect, parent: &Response) {
    let (bounds, visible) = (stage.picture.bounds.expand(10.0), stage.camera.visible());
    let is_mostly_seen =
        bounds.intersects(visible) && visible.intersect(bounds).area() > 0.8 * bounds.area();
    if is_mostly_seen
        || canvas.width() < 4.0 * OVERVIEW.x
        || (stage.is_moving() && visible.size().y > 0.5 * bounds.height())
    {
        return;
    }
    let palette = palette(ui);
    let frame = Rect::from_min_size(canvas.right_bottom() - OVERVIEW - vec2(10.0, 6.0), OVERVIEW);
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

/// At `corner`, or else by the pointer.
pub fn tooltip(
    response: &Response,
    description: &Description,
    hint: Option<&str>,
    corner: Option<egui::Pos2>,
) {
    let anchor = corner.map_or(egui::PopupAnchor::Pointer, egui::PopupAnchor::Position);
    let (context, layer) = (response.ctx.clone(), response.layer_id);
    let tooltip = egui::Tooltip::always_open(context, layer, response.id, anchor);
    tooltip
        .gap(if corner.is_some() { 0.0 } else { 18.0 })
        .width(CARD)
        .show(|ui| {
            ui.set_max_width(CARD);
            ui.weak(&description.heading);
            ui.label(
                egui::RichText::new(&description.text)
                    .monospace()
                    .size(13.0),
            );
            if let Some(size) = description.size {
                ui.label(format!(
                    "size {} as a graph, {} as a tree",
                    commas(size.nodes),
                    tree_size(size.tree)
                ));
            }
            if let Some(hint) = hint {
                ui.label(egui::RichText::new(hint).small().weak());
            }
        });
}
