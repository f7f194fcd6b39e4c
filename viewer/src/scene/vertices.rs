//! The shapes of vertices and of their marks.

use egui::{Color32, Pos2, Rect, Stroke, Vec2, vec2};

use super::{Align, Drawing, Figure, edges};
use crate::diagram::{Kind, LABEL_SIZE, Role, TURN, Vertex};
use crate::layout::HEIGHT;
use crate::theme::ADVANCE;

const BADGE_SIZE: f32 = 13.5;
const NOTE_SIZE: f32 = 12.0;
const HALO: f32 = 6.0;

fn radius(vertex: &Vertex) -> f32 {
    match vertex.kind {
        Kind::Definition | Kind::Form | Kind::Control => 2.0,
        Kind::Lambda | Kind::Binder => 7.0,
        _ => vertex.size().y / 2.0,
    }
}

fn around(vertex: &Vertex, centre: Pos2, margin: f32, fill: Color32, stroke: Stroke) -> Figure {
    if matches!(vertex.kind, Kind::FanIn | Kind::FanOut) {
        let half = vertex.size() / 2.0;
        let down = if vertex.kind == Kind::FanIn {
            1.0
        } else {
            -1.0
        };
        let (base, side) = (-down * (half.y + margin), half.x + 2.1 * margin);
        let corners = [
            vec2(0.0, down * (half.y + 1.6 * margin)),
            vec2(-side, base),
            vec2(side, base),
        ];
        return Figure::Triangle {
            corners: corners.map(|corner| centre + corner),
            fill,
            stroke,
        };
    }
    let area = Rect::from_center_size(centre, vertex.size()).expand(margin);
    Figure::Box {
        area,
        radius: radius(vertex) + margin,
        fill,
        stroke,
    }
}

impl Drawing<'_> {
    /// The glow behind each redex, and behind all that is selected.
    pub(super) fn halos(&self, out: &mut Vec<Figure>, centres: &[Pos2], opacity: f32) {
        let diagram = &self.picture.diagram;
        let mut glow = |is_lit: &[bool], is_edge_lit: &dyn Fn(usize) -> bool, colour: Color32| {
            for index in (0..diagram.edges.len()).filter(|&index| is_edge_lit(index)) {
                let points = edges::route(self.picture, index, centres);
                out.push(Figure::Curve {
                    points,
                    stroke: Stroke::new(2.0 * HALO + 2.0, colour),
                });
            }
            for (index, vertex) in diagram.vertices.iter().enumerate() {
                if is_lit[index] && self.shows(centres[index]) {
                    out.push(around(vertex, centres[index], HALO, colour, Stroke::NONE));
                }
            }
        };
        if !self.selected.is_empty() {
            let is_lit = diagram.below(self.selected.iter().copied().filter(|_| !diagram.is_net));
            glow(
                &is_lit,
                &|edge| is_lit[diagram.edges[edge].from],
                self.palette.tint(self.palette.accent, 0.17),
            );
        }
        let mut is_lit: Vec<_> = diagram
            .vertices
            .iter()
            .map(|vertex| vertex.is_redex || vertex.hides_redex)
            .collect();
        diagram
            .edges
            .iter()
            .filter(|edge| edge.is_active)
            .for_each(|edge| is_lit[edge.to] = true);
        glow(
            &is_lit,
            &|edge| diagram.edges[edge].is_active,
            self.palette.tint(self.palette.redex, 0.38 * opacity),
        );
    }

    /// Rings around what is selected or pointed at.
    pub(super) fn pointers(&self, out: &mut Vec<Figure>, centres: &[Pos2]) {
        for (vertices, width) in [(self.selected, 2.5), (self.hovered, 1.2)] {
            for &index in vertices {
                let (vertex, stroke) = (
                    &self.picture.diagram.vertices[index],
                    Stroke::new(width, self.palette.accent),
                );
                out.push(around(
                    vertex,
                    centres[index],
                    4.5,
                    Color32::TRANSPARENT,
                    stroke,
                ));
            }
        }
    }

    fn colours(&self, vertex: &Vertex) -> (Color32, Stroke) {
        let palette = self.palette;
        let is_bare = matches!(vertex.kind, Kind::Variable | Kind::Point | Kind::Above);
        let fill = match vertex.kind {
            _ if vertex.is_made => palette.tint(palette.made, 0.35),
            _ if vertex.is_shared || vertex.is_repeat => palette.tint(palette.shared, 0.2),
            Kind::FanIn | Kind::FanOut => palette.tint(palette.shared, 0.25),
            Kind::Definition => palette.tint(palette.accent, 0.15),
            Kind::Free | Kind::Binder | Kind::Control => palette.canvas,
            Kind::Eraser => palette.edge,
            _ => palette.node,
        };
        let stroke = match vertex.kind {
            _ if vertex.is_redex => Stroke::new(2.6, palette.redex),
            _ if vertex.is_shared => Stroke::new(2.4, palette.shared),
            _ if vertex.is_result => Stroke::new(2.4, palette.made),
            _ if is_bare => Stroke::NONE,
            _ if vertex.is_repeat => Stroke::new(1.3, palette.shared),
            _ if vertex.is_made => Stroke::new(1.3, palette.made),
            Kind::FanIn | Kind::FanOut => Stroke::new(1.6, palette.shared),
            Kind::Definition => Stroke::new(1.3, palette.accent),
            Kind::Control => Stroke::new(1.0, palette.faint),
            Kind::Form => Stroke::new(1.8, palette.edge),
            _ => Stroke::new(1.2, palette.edge),
        };
        // With no labels, a bare vertex would be lost against the canvas.
        let is_lost = is_bare && !self.has_labels && fill == palette.node;
        (if is_lost { palette.rule } else { fill }, stroke)
    }

    pub(super) fn vertex(
        &self,
        out: &mut Vec<Figure>,
        vertex: &Vertex,
        centre: Pos2,
        opacity: f32,
    ) {
        let fade = |colour: Color32| colour.gamma_multiply(opacity);
        let (fill, stroke) = self.colours(vertex);
        let (fill, stroke) = (fade(fill), Stroke::new(stroke.width, fade(stroke.color)));
        let half = vertex.size() / 2.0;
        if vertex.is_folded {
            let corners = [
                vec2(0.0, 0.0),
                vec2(17.0, HEIGHT + 2.0),
                vec2(-17.0, HEIGHT + 2.0),
            ];
            let colour = if vertex.hides_redex {
                self.palette.redex
            } else {
                self.palette.faint
            };
            let (fill, stroke) = (
                fade(self.palette.tint(colour, 0.35)),
                Stroke::new(1.2, fade(colour)),
            );
            out.push(Figure::Triangle {
                corners: corners.map(|corner| centre + corner),
                fill,
                stroke,
            });
        }
        let is_minor = matches!(vertex.kind, Kind::Control | Kind::Point);
        let mut label = (centre, if is_minor { BADGE_SIZE } else { LABEL_SIZE });
        match vertex.kind {
            Kind::FanIn | Kind::FanOut => {
                let tip = if vertex.kind == Kind::FanIn {
                    half.y
                } else {
                    -half.y
                };
                out.push(around(vertex, centre, 0.0, fill, stroke));
                label = (centre - vec2(0.0, 0.3 * tip), BADGE_SIZE + 1.0);
                // Lamping marks one branch of a fan, as it matters which is which.
                let branch = centre + vec2(if vertex.is_mirrored { 12.0 } else { -12.0 }, -tip);
                let area = Rect::from_center_size(branch, Vec2::splat(7.0));
                out.push(Figure::Box {
                    area,
                    radius: 3.5,
                    fill: stroke.color,
                    stroke: Stroke::NONE,
                });
            }
            _ if half == Vec2::ZERO => {
                let corners = [
                    vec2(-1.0, 0.0),
                    vec2(-1.0, 1.33),
                    vec2(1.0, 1.33),
                    vec2(1.0, 0.0),
                ];
                let stroke = Stroke::new(
                    edges::stroke(Role::Body, self.palette).width,
                    fade(self.palette.edge),
                );
                out.push(Figure::Curve {
                    points: corners.map(|corner| centre + TURN * corner).into(),
                    stroke,
                });
            }
            _ => out.push(around(vertex, centre, 0.0, fill, stroke)),
        }
        if !self.has_labels {
            return;
        }
        if !vertex.label.is_empty() {
            out.push(Figure::text(
                label.0,
                Align::Centre,
                &vertex.label,
                label.1,
                fade(self.palette.ink),
            ));
        }
        match &vertex.badge {
            Some(badge) if vertex.is_shared => {
                let size = vec2(
                    badge.chars().count() as f32 * BADGE_SIZE * ADVANCE + 7.0,
                    17.0,
                );
                let area = Rect::from_min_size(centre + vec2(half.x - 5.0, -half.y - 6.0), size);
                out.push(Figure::Box {
                    area,
                    radius: 8.0,
                    fill: fade(self.palette.shared),
                    stroke: Stroke::NONE,
                });
                out.push(Figure::text(
                    area.center(),
                    Align::Centre,
                    badge,
                    BADGE_SIZE,
                    fade(self.palette.canvas),
                ));
            }
            // A fan's badge is the offsets of its two branches, and each goes beside its own.
            Some(offsets) if matches!(vertex.kind, Kind::FanIn | Kind::FanOut) => {
                let row = if vertex.kind == Kind::FanIn {
                    6.0 - half.y
                } else {
                    half.y - 6.0
                };
                let first = if vertex.is_mirrored { 1.0 } else { -1.0 };
                for (offset, side) in offsets
                    .split(' ')
                    .zip([first, -first])
                    .filter(|(offset, _)| *offset != "0")
                {
                    let at = centre + vec2(side * (half.x + 7.0), row);
                    out.push(Figure::text(
                        at,
                        Align::Centre,
                        offset,
                        NOTE_SIZE,
                        fade(self.palette.shared),
                    ));
                }
            }
            Some(badge) => {
                let at = centre + vec2(half.x + 1.5, -half.y + 3.0);
                out.push(Figure::text(
                    at,
                    Align::Left,
                    badge,
                    NOTE_SIZE,
                    fade(self.palette.faint),
                ));
            }
            None => {}
        }
    }
}
