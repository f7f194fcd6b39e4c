//! The picture: panning, zooming and pointing.

use egui::accesskit::Role;
use egui::emath::RectTransform;
use egui::{CursorIcon, Pos2, Rect, Response, Sense, Ui, Vec2, vec2};
use lamgraph_reducer::{Graph, Rule};

use super::{controls, overview, paint, palette, tooltip};
use crate::diagram::{Diagram, Identity, Kind, LABEL_SIZE};
use crate::scene::{Drawing, legend};
use crate::state::{Stage, TermView};
use crate::term::Offer;
use crate::theme::Palette;

/// How far from a vertex the pointer may be, on screen.
const REACH: f32 = 5.0;
/// More vertices than this, at less than this zoom, are drawn as dots: they could hardly be read.
const CROWD: usize = 1_200;
const CROWD_ZOOM: f32 = 0.4;
/// How wide the legend of a busy picture is in one row.
const LONGEST_LEGEND: f32 = 860.0;

pub(super) struct Canvas {
    pub response: Response,
    pub hovered: Option<usize>,
    pub clicked: Option<usize>,
    /// What the user asked to fold or unfold.
    pub toggled: Option<Identity>,
}

/// What a click at something would do.
pub(super) fn hint(offer: Offer) -> &'static str {
    match offer {
        Offer::Contract(_, Rule::Unfold) => "Click to unfold it, as the next step",
        Offer::Contract(..) => "Click to contract it, as the next step",
        Offer::SpellOut(_) => "Click to see what it stands for",
    }
}

/// Fills the rest of `ui` with the picture of a term. Returns the way to a redex that was clicked.
pub(super) fn term(
    ui: &mut Ui,
    graph: &mut Graph,
    view: &mut TermView,
    has_guides: bool,
) -> Option<Vec<usize>> {
    let canvas = show(ui, &mut view.stage, has_guides);
    let diagram = &view.stage.picture.diagram;
    let offer = canvas
        .clicked
        .and_then(|vertex| diagram.vertices[vertex].offer);
    if let Some(index) = canvas.hovered {
        let vertex = &diagram.vertices[index];
        let can_fold = !diagram.edges_from(index).is_empty() && vertex.spot().is_some();
        let hint = match vertex.offer {
            Some(offer) => Some(hint(offer)),
            None if vertex.is_folded => Some("Double-click to unfold"),
            None => can_fold.then_some("Double-click to fold"),
        };
        tooltip::in_corner(&canvas.response, view.describe(graph, index), hint);
    }
    if let Some(identity) = canvas.toggled {
        view.toggle_fold(graph, identity);
    }
    view.take(graph, offer?, true)
}

/// Fills the rest of `ui` with a picture. Its guides are the legend and the corner map.
pub(super) fn show(ui: &mut Ui, stage: &mut Stage, has_guides: bool) -> Canvas {
    let palette = &stage.picture.diagram.palette(palette(ui));
    let (whole, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
    controls::announce(&response, Role::Canvas, || stage.picture.diagram.in_words());
    let mut area = whole;
    ui.painter().rect_filled(whole, 0.0, palette.canvas);
    if has_guides {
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
    let pressed = response.interact_pointer_pos().and_then(vertex_at);
    let is_double = response.double_clicked() && !stage.has_acted;
    let toggled = pressed
        .map(identity)
        .filter(|_| is_double || response.secondary_clicked());
    let is_single = response.clicked() && !response.double_clicked() && !response.triple_clicked();
    let (pointed, clicked) = (hovered.map(identity), pressed.filter(|_| is_single));
    if response.clicked() {
        let vertices = &stage.picture.diagram.vertices;
        let acts = |vertex: usize| {
            vertices[vertex].offer.is_some() || vertices[vertex].kind == Kind::Reduct
        };
        stage.selected = clicked.filter(|&it| !acts(it)).map(identity);
        if is_single {
            stage.has_acted = clicked.is_some_and(acts);
        }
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
    let zoom = transform.scale().x;
    let is_coarse = stage.picture.diagram.vertices.len() > CROWD && zoom < CROWD_ZOOM;
    let drawing = Drawing {
        motion: stage.motion(),
        visible: stage.camera.visible(),
        has_labels: !is_coarse && LABEL_SIZE * zoom >= paint::LEAST_TEXT,
        selected: &vertices(stage.selected),
        hovered: &vertices(stage.pointed_at()),
        ..Drawing::still(&stage.picture, palette)
    };
    paint::figures(
        &ui.painter_at(area),
        drawing.figures(),
        transform,
        is_coarse,
    );
    if has_guides {
        overview::show(ui, stage, area, &response);
    }
    Canvas {
        response,
        hovered,
        clicked,
        toggled,
    }
}

/// Paints the key along the bottom of `whole`, and returns the height to keep clear for it.
fn show_legend(ui: &Ui, diagram: &Diagram, palette: &Palette, whole: Rect) -> f32 {
    let (key, size) = legend(diagram, palette, Pos2::ZERO, whole.width() - 24.0);
    // By the width alone as a rule, so that the picture keeps still as entries come and go.
    let rows = (LONGEST_LEGEND / whole.width().max(1.0)).ceil();
    let height = (20.0 * rows).max(size.y) + 6.0;
    if height > 0.2 * whole.height() && diagram.routes.is_empty() {
        return 0.0;
    }
    let corner = whole.left_bottom() + vec2(12.0, -4.0 - size.y);
    // Not from `whole`, which may have no size and so gives no scale.
    let [from, to] = [Pos2::ZERO, corner].map(|min| Rect::from_min_size(min, Vec2::splat(1024.0)));
    paint::figures(
        &ui.painter_at(whole),
        key,
        RectTransform::from_to(from, to),
        false,
    );
    height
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
