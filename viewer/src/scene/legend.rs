//! The key to the marks that a diagram has.

use egui::{Color32, Pos2, Rect, Stroke, Vec2, vec2};

use super::{AVAILABLE, Align, Figure, Paint, edges, frames};
use crate::diagram::{Diagram, Kind, Role, Vertex};
use crate::theme::{Palette, monospace_width};

const SIZE: f32 = 12.0;
const SWATCH: f32 = 16.0;
const ROW: f32 = 20.0;

enum Swatch {
    Line(Stroke),
    Dot(Color32, Stroke),
    Triangle(Color32),
    Note(&'static str, Color32),
    Card,
    Route(usize),
}

impl Swatch {
    fn draw(self, out: &mut Vec<Figure>, centre: Pos2, palette: &Palette) {
        let figure = match self {
            Self::Route(route) => {
                return out.extend(edges::tag(route, centre, palette.route(route), palette));
            }
            Self::Card => Figure::Box(
                Rect::from_center_size(centre, vec2(15.0, 12.0)),
                3.0,
                frames::paint(palette, 1.0),
            ),
            Self::Line(stroke) => {
                let points = [-0.5, -0.2, 0.2, 0.5].map(|part| centre + vec2(part * SWATCH, 0.0));
                Figure::Curve(points.into(), stroke)
            }
            Self::Dot(fill, stroke) => {
                let area = Rect::from_center_size(centre, Vec2::splat(12.0));
                Figure::Box(area, 6.0, Paint::new(fill, stroke))
            }
            Self::Triangle(colour) => {
                let corners = [vec2(0.0, -6.0), vec2(7.0, 6.0), vec2(-7.0, 6.0)];
                let paint = Paint::new(palette.tint(colour, 0.3), Stroke::new(1.2, colour));
                Figure::Triangle(corners.map(|corner| centre + corner), paint)
            }
            Self::Note(text, colour) => Figure::text(centre, Align::Centre, text, SIZE, colour),
        };
        out.push(figure);
    }
}

fn entries<'a>(diagram: &'a Diagram, palette: &Palette) -> Vec<(&'a str, Swatch)> {
    let any = |test: fn(&Vertex) -> bool| diagram.vertices.iter().any(test);
    let has = |role| diagram.edges.iter().any(|edge| edge.role == role);
    let line = |role| Swatch::Line(edges::stroke(role, palette));
    let dot =
        |colour, fill, width| Swatch::Dot(palette.tint(colour, fill), Stroke::new(width, colour));

    if !diagram.routes.is_empty() {
        let routes = diagram.routes.iter().enumerate();
        let mut entries: Vec<_> = routes
            .map(|(index, name)| (&**name, Swatch::Route(index)))
            .collect();
        entries.extend(any(|it| it.is_redex).then(|| ("this step", dot(palette.redex, 0.0, 2.6))));
        entries.extend(any(|it| it.is_made).then(|| ("normal form", dot(palette.made, 0.35, 1.2))));
        entries
            .extend(any(|it| it.is_folded).then_some(("goes on", Swatch::Triangle(palette.faint))));
        return entries;
    }
    let redex = match (diagram.is_net, diagram.marks_difference) {
        (true, _) => "active pair",
        (_, true) => "differs here",
        _ => "redex",
    };
    let entries = [
        (has(Role::Function), "function", line(Role::Function)),
        (has(Role::Argument), "argument", line(Role::Argument)),
        (has(Role::Binding), "binds", line(Role::Binding)),
        (any(Vertex::has_redex), redex, dot(palette.redex, 0.0, 2.6)),
        (
            any(|vertex| vertex.is_available() && !vertex.is_redex),
            "other redex",
            dot(palette.tint(palette.redex, AVAILABLE), 0.0, 1.6),
        ),
        (
            any(|vertex| vertex.is_landing),
            "argument lands",
            dot(palette.accent, 0.35, 2.2),
        ),
        (!diagram.frames.is_empty(), "repeats", Swatch::Card),
        (
            any(|vertex| vertex.is_result && !vertex.is_made),
            "result",
            dot(palette.made, 0.0, 2.2),
        ),
        (
            any(|vertex| vertex.is_made),
            "just made",
            dot(palette.made, 0.35, 1.2),
        ),
        (
            any(Vertex::is_shared),
            "shared ×uses",
            dot(palette.shared, 0.2, 2.2),
        ),
        (
            any(|vertex| vertex.is_repeat),
            "saved by sharing",
            dot(palette.shared, 0.2, 1.2),
        ),
        (
            any(|vertex| vertex.kind.is_fan()),
            "fan",
            Swatch::Triangle(palette.shared),
        ),
        (diagram.is_net, "level", Swatch::Note("0", palette.ink)),
        (
            any(|vertex| vertex.kind == Kind::Delimiter),
            "delimiter",
            Swatch::Note("±1", palette.ink),
        ),
        (
            any(|vertex| vertex.is_folded),
            "folded",
            Swatch::Triangle(palette.faint),
        ),
    ];
    entries
        .into_iter()
        .filter(|entry| entry.0)
        .map(|(_, name, swatch)| (name, swatch))
        .collect()
}

/// The key in rows no wider than `width`, from `corner`, and the room that it takes.
pub(crate) fn legend(
    diagram: &Diagram,
    palette: &Palette,
    corner: Pos2,
    width: f32,
) -> (Vec<Figure>, Vec2) {
    let mut figures = Vec::new();
    let (mut pen, mut size) = (Vec2::ZERO, Vec2::ZERO);
    for (name, swatch) in entries(diagram, palette) {
        let length = SWATCH + 5.0 + monospace_width(name, SIZE);
        if pen.x > 0.0 && pen.x + length > width {
            pen = vec2(0.0, pen.y + ROW);
        }
        let centre = corner + pen + vec2(SWATCH / 2.0, ROW / 2.0);
        swatch.draw(&mut figures, centre, palette);
        figures.push(Figure::text(
            centre + vec2(SWATCH / 2.0 + 5.0, 0.0),
            Align::Left,
            name,
            SIZE,
            palette.faint,
        ));
        size = size.max(pen + vec2(length, ROW));
        pen.x += length + 14.0;
    }
    (figures, size)
}
