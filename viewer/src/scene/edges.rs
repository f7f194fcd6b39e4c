//! The shapes of edges.

use egui::{Pos2, Rect, Stroke, Vec2, pos2, vec2};

use super::{Drawing, Figure};
use crate::diagram::{Picture, Role};
use crate::layout::{HEIGHT, PITCH};
use crate::theme::Palette;

/// An edge that goes further sideways than this is not one curve.
const FAR: f32 = 130.0;

/// Functions are heavy, arguments thin and blue: they differ in print and to every eye.
pub(super) fn stroke(role: Role, palette: &Palette) -> Stroke {
    match role {
        Role::Function => Stroke::new(3.2, palette.edge),
        Role::Argument => Stroke::new(1.7, palette.accent),
        Role::Body => Stroke::new(1.5, palette.edge),
        Role::Unseen => Stroke::NONE,
        Role::Binding => Stroke::new(1.0, palette.tint(palette.faint, 0.7)),
    }
}

/// The course of an edge when its ends are at `centres`.
pub(super) fn route(picture: &Picture, index: usize, centres: &[Pos2]) -> Vec<Pos2> {
    let edge = &picture.diagram.edges[index];
    let start = centres[edge.from] + edge.port.offset;
    let end = centres[edge.to] + edge.landing;
    let mut points = vec![start];
    let Some(lane) = picture.layout.lanes[index] else {
        bend(&mut points, edge.port.heading, end);
        return points;
    };
    // While its ends move, the lane moves with them.
    let moved = |vertex: usize| centres[vertex] - picture.layout.centres[vertex];
    let is_far = (lane.x - picture.layout.centres[edge.from].x).abs() > FAR;
    let top = pos2(lane.x, lane.top - HEIGHT / if is_far { 2.0 } else { 4.0 }) + moved(edge.from);
    // The further it has yet to go sideways, the longer it keeps clear of its neighbours.
    let clearance =
        (0.1 * (lane.x - picture.layout.centres[edge.to].x).abs() - 4.0).min(HEIGHT / 4.0);
    let bottom = pos2(lane.x, lane.bottom + clearance) + moved(edge.to);
    // If they move apart, it gives way to a straight line rather than swing wide.
    let strain = ((moved(edge.from) - moved(edge.to)).length() / PITCH).min(1.0);
    let (top, bottom) = (
        top.lerp(start.lerp(end, 0.3), strain),
        bottom.lerp(start.lerp(end, 0.7), strain),
    );
    for (heading, to) in [
        (edge.port.heading, top),
        (Vec2::DOWN, bottom),
        (Vec2::DOWN, end),
    ] {
        bend(&mut points, heading, to);
    }
    points
}

/// Adds a piece that sets out along `heading` and comes down on `end`.
fn bend(points: &mut Vec<Pos2>, heading: Vec2, end: Pos2) {
    let start = points[points.len() - 1];
    let span = end - start;
    if span.x.abs() > FAR && heading.y > 0.0 && (0.0..PITCH).contains(&span.y) {
        // It runs along the gap between two layers, clear of the vertices in both.
        let along = vec2(span.x.signum() * 40.0, 0.0);
        let (first, last) = (
            pos2(start.x, end.y - 11.0) + along,
            pos2(end.x, end.y - 7.0) - along,
        );
        points.extend([
            start + heading * (0.9 * (first.y - start.y).max(0.0) / heading.y).min(20.0),
            first - 0.6 * along,
            first,
        ]);
        points.extend([first.lerp(last, 0.3), first.lerp(last, 0.7), last]);
        return points.extend([last + 0.6 * along, end - vec2(0.0, 7.0), end]);
    }
    let drop = span.y.abs().max(8.0);
    let is_outward = heading.x * span.x > 0.0;
    let pull = match heading.y > 0.0 {
        true if is_outward => 0.4 * drop,
        true => (0.55 * drop).min(30.0),
        false => 0.6 * HEIGHT + (0.25 * span.x.abs()).min(16.0),
    };
    let arrival = if is_outward && heading.y > 0.0 {
        vec2(0.12 * span.x, 0.55 * drop)
    } else {
        vec2(
            0.0,
            if heading.y < 0.0 {
                1.3 * drop
            } else {
                (0.55 * drop).min(30.0)
            },
        )
    };
    points.extend([start + heading * pull, end - arrival, end]);
}

impl Drawing<'_> {
    pub(super) fn edge(
        &self,
        out: &mut Vec<Figure>,
        picture: &Picture,
        index: usize,
        centres: &[Pos2],
        opacity: f32,
    ) {
        let edge = &picture.diagram.edges[index];
        let (from, to) = (centres[edge.from], centres[edge.to]);
        if edge.role == Role::Unseen
            || from.y.max(to.y) < self.visible.top()
            || from.y.min(to.y) > self.visible.bottom()
        {
            return;
        }
        let points = route(picture, index, centres);
        if Rect::from_points(&points).intersects(self.visible) {
            let mut stroke = stroke(edge.role, self.palette);
            if edge.is_active {
                stroke = Stroke::new(4.0, self.palette.redex);
            }
            stroke.color = stroke.color.gamma_multiply(opacity);
            out.push(Figure::Curve(points, stroke));
        }
    }

    /// Ties a variable that is pointed at to its binders, and a binder to its variables.
    pub(super) fn bindings(&self, out: &mut Vec<Figure>, centres: &[Pos2]) {
        if self.hovered.is_empty() {
            return;
        }
        let stroke = Stroke::new(2.0, self.palette.accent.gamma_multiply(0.45));
        for (variable, vertex) in self.picture.diagram.vertices.iter().enumerate() {
            for &binder in &vertex.binders {
                if self.hovered.contains(&variable) || self.hovered.contains(&binder) {
                    let (low, high) = (centres[variable], centres[binder]);
                    let swing = vec2(if low.x < high.x { -55.0 } else { 55.0 }, 0.0);
                    let points = vec![low, low + swing, pos2(low.x, high.y) + swing, high];
                    out.push(Figure::Curve(points, stroke));
                }
            }
        }
    }
}
