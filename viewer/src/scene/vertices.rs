//! The shapes of vertices and of their marks.

use egui::{Pos2, Rect, Stroke, Vec2, vec2};

use super::{Align, Drawing, Figure, Paint, edges};
use crate::diagram::{BRANCH, Badge, Kind, LABEL_SIZE, Role, TURN, Vertex};
use crate::layout::HEIGHT;
use crate::theme::monospace_width;
use crate::wording::signed;

const BADGE_SIZE: f32 = 13.5;
const NOTE_SIZE: f32 = 12.0;

fn radius(vertex: &Vertex) -> f32 {
    match vertex.kind {
        Kind::Definition if vertex.is_named() => 7.0,
        Kind::Definition | Kind::Form | Kind::Delimiter => 2.0,
        Kind::Lambda | Kind::Binder | Kind::Reduct => 7.0,
        _ => vertex.size().y / 2.0,
    }
}

/// Which way a fan points: 1 for down, and -1 for up.
fn pointing(fan: &Vertex) -> f32 {
    if fan.kind == Kind::FanIn { 1.0 } else { -1.0 }
}

/// The side of a fan's first branch: 1 for the right, and -1 for the left.
fn first_side(fan: &Vertex) -> f32 {
    if fan.is_mirrored { 1.0 } else { -1.0 }
}

/// The shape of `vertex`, grown by `margin`.
pub(super) fn around(vertex: &Vertex, centre: Pos2, margin: f32, paint: Paint) -> Figure {
    if !vertex.kind.is_fan() {
        let area = Rect::from_center_size(centre, vertex.size()).expand(margin);
        return Figure::Box(area, radius(vertex) + margin, paint);
    }
    let (half, down) = (vertex.size() / 2.0, pointing(vertex));
    let (base, side) = (-down * (half.y + margin), half.x + 2.1 * margin);
    let tip = vec2(0.0, down * (half.y + 1.6 * margin));
    let corners = [tip, vec2(-side, base), vec2(side, base)];
    Figure::Triangle(corners.map(|corner| centre + corner), paint)
}

impl Drawing<'_> {
    fn paint(&self, vertex: &Vertex) -> Paint {
        let palette = self.palette;
        let is_bare = matches!(vertex.kind, Kind::Variable | Kind::Point | Kind::Above);
        let fill = match vertex.kind {
            _ if vertex.is_landing => palette.tint(palette.accent, 0.35),
            _ if vertex.is_made => palette.tint(palette.made, 0.35),
            _ if vertex.is_shared() || vertex.is_repeat => palette.tint(palette.shared, 0.2),
            Kind::FanIn | Kind::FanOut => palette.tint(palette.shared, 0.25),
            Kind::Definition if vertex.is_named() => palette.canvas,
            Kind::Definition => palette.tint(palette.accent, 0.15),
            Kind::Free | Kind::Binder | Kind::Delimiter => palette.canvas,
            Kind::Eraser => palette.edge,
            _ => palette.node,
        };
        let stroke = match vertex.kind {
            _ if vertex.is_redex => Stroke::new(2.6, palette.redex),
            _ if vertex.is_landing => Stroke::new(2.4, palette.accent),
            _ if vertex.is_shared() => Stroke::new(2.4, palette.shared),
            _ if vertex.is_result => Stroke::new(2.4, palette.made),
            _ if is_bare => Stroke::NONE,
            _ if vertex.is_repeat => Stroke::new(1.3, palette.shared),
            _ if vertex.is_made => Stroke::new(1.3, palette.made),
            Kind::FanIn | Kind::FanOut => Stroke::new(1.6, palette.shared),
            Kind::Definition => Stroke::new(1.3, palette.accent),
            Kind::Delimiter => Stroke::new(1.0, palette.faint),
            Kind::Form => Stroke::new(1.8, palette.edge),
            _ => Stroke::new(1.2, palette.edge),
        };
        // With no labels, a bare vertex would be lost against the canvas.
        let is_lost = is_bare && !self.has_labels && fill == palette.node;
        Paint::new(if is_lost { palette.rule } else { fill }, stroke)
    }

    pub(super) fn vertex(
        &self,
        out: &mut Vec<Figure>,
        vertex: &Vertex,
        centre: Pos2,
        opacity: f32,
    ) {
        let palette = self.palette;
        if vertex.is_folded {
            let corners = [
                Vec2::ZERO,
                vec2(17.0, HEIGHT + 2.0),
                vec2(-17.0, HEIGHT + 2.0),
            ];
            let colour = match vertex.hides_redex {
                true => palette.redex,
                false => palette.faint,
            };
            let paint = Paint::new(palette.tint(colour, 0.35), Stroke::new(1.2, colour));
            let corners = corners.map(|corner| centre + corner);
            out.push(Figure::Triangle(corners, paint.faded(opacity)));
        }
        let paint = self.paint(vertex).faded(opacity);
        if vertex.is_landing {
            let corners = [vec2(-15.0, -5.0), vec2(-23.0, -7.0), vec2(-17.0, -15.0)];
            let shift = vec2((HEIGHT - vertex.size().x) / 2.0 + 2.0, -1.0);
            let arrow = corners.map(|corner| centre + shift + corner);
            out.push(Figure::Triangle(
                arrow,
                Paint::solid(palette.accent).faded(opacity),
            ));
        }
        if vertex.size() == Vec2::ZERO {
            let bend = [(-1.0, 0.0), (-1.0, 1.33), (1.0, 1.33), (1.0, 0.0)];
            let points = bend.map(|(x, y)| centre + TURN * vec2(x, y));
            let wire = Paint::hollow(edges::stroke(Role::Body, palette)).faded(opacity);
            out.push(Figure::Curve(points.into(), wire.stroke));
        } else {
            out.push(around(vertex, centre, 0.0, paint));
        }
        if vertex.kind.is_fan() {
            // Lamping marks one branch of a fan, as it matters which is which.
            let branch = vec2(
                first_side(vertex) * BRANCH,
                -pointing(vertex) * HEIGHT / 2.0,
            );
            let area = Rect::from_center_size(centre + branch, Vec2::splat(7.0));
            out.push(Figure::Box(area, 3.5, Paint::solid(paint.stroke.color)));
        }
        if self.has_labels {
            self.label(out, vertex, centre, opacity);
            self.badge(out, vertex, centre, opacity);
        }
    }

    fn label(&self, out: &mut Vec<Figure>, vertex: &Vertex, centre: Pos2, opacity: f32) {
        let (at, size) = match vertex.kind {
            _ if vertex.label.is_empty() => return,
            Kind::FanIn | Kind::FanOut => {
                let to_tip = vec2(0.0, pointing(vertex) * HEIGHT / 2.0);
                (centre - 0.3 * to_tip, BADGE_SIZE + 1.0)
            }
            Kind::Delimiter | Kind::Point => (centre, BADGE_SIZE),
            _ => (centre, LABEL_SIZE),
        };
        let ink = self.palette.ink.gamma_multiply(opacity);
        out.push(Figure::text(at, Align::Centre, &vertex.label, size, ink));
    }

    fn badge(&self, out: &mut Vec<Figure>, vertex: &Vertex, centre: Pos2, opacity: f32) {
        let Some(badge) = &vertex.badge else { return };
        let half = vertex.size() / 2.0;
        let [shared, canvas, faint] =
            [self.palette.shared, self.palette.canvas, self.palette.faint]
                .map(|colour| colour.gamma_multiply(opacity));
        match badge {
            Badge::Uses(uses) => {
                let size = vec2(monospace_width(uses, BADGE_SIZE) + 7.0, 17.0);
                let area = Rect::from_min_size(centre + vec2(half.x - 1.0, -half.y + 1.0), size);
                let text = Figure::text(area.center(), Align::Centre, uses, BADGE_SIZE, canvas);
                out.extend([Figure::Box(area, 8.0, Paint::solid(shared)), text]);
            }
            Badge::Level(level) => {
                let (at, text) = (centre + vec2(half.x + 1.5, 3.0 - half.y), level.to_string());
                out.push(Figure::text(at, Align::Left, &text, NOTE_SIZE, faint));
            }
            Badge::Offsets(offsets) => {
                let (first, row) = (first_side(vertex), pointing(vertex) * (6.0 - half.y));
                for (&offset, side) in offsets.iter().zip([first, -first]) {
                    if offset != 0 {
                        let text = signed(offset);
                        let out_to = half.x + monospace_width(&text, NOTE_SIZE) / 2.0;
                        let at = centre + vec2(side * out_to, row);
                        out.push(Figure::text(at, Align::Centre, &text, NOTE_SIZE, shared));
                    }
                }
            }
        }
    }
}
