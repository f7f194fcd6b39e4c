//! The key to the marks that a diagram has.

use egui::{Color32, Pos2, Rect, Stroke, Vec2, vec2};

use super::{Align, Figure, edges};
use crate::diagram::{Diagram, Kind, Role, Vertex};
use crate::theme::{ADVANCE, Palette};

const SIZE: f32 = 12.0;
const SAMPLE: f32 = 16.0;
const ROW: f32 = 20.0;

enum Sample {
    Line(Stroke),
    Dot(Color32, Stroke),
    Triangle(Color32),
    Note(&'static str, Color32),
}

fn entries(diagram: &Diagram, palette: &Palette) -> Vec<(&'static str, Sample)> {
    let any = |test: fn(&Vertex) -> bool| diagram.vertices.iter().any(test);
    let has = |role| diagram.edges.iter().any(|edge| edge.role == role);
    let line = |role| Sample::Line(edges::stroke(role, palette));
    let dot =
        |colour, fill, width| Sample::Dot(palette.tint(colour, fill), Stroke::new(width, colour));

    let redex = match (diagram.is_net, diagram.marks_difference) {
        (true, _) => "active pair",
        (_, true) => "differs here",
        _ => "redex",
    };
    let entries = [
        (has(Role::Function), "function", line(Role::Function)),
        (has(Role::Argument), "argument", line(Role::Argument)),
        (has(Role::Binding), "binds", line(Role::Binding)),
        (
            any(|vertex| vertex.is_redex || vertex.hides_redex),
            redex,
            dot(palette.redex, 0.0, 2.6),
        ),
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
            any(|vertex| vertex.is_shared),
            "shared ×uses",
            dot(palette.shared, 0.2, 2.2),
        ),
        (
            any(|vertex| vertex.is_repeat),
            "saved by sharing",
            dot(palette.shared, 0.2, 1.2),
        ),
        (
            any(|vertex| matches!(vertex.kind, Kind::FanIn | Kind::FanOut)),
            "fan",
            Sample::Triangle(palette.shared),
        ),
        (diagram.is_net, "level", Sample::Note("0", palette.ink)),
        (
            any(|vertex| vertex.kind == Kind::Control),
            "delimiter",
            Sample::Note("±1", palette.ink),
        ),
        (
            any(|vertex| vertex.is_folded),
            "folded",
            Sample::Triangle(palette.faint),
        ),
    ];
    entries
        .into_iter()
        .filter(|entry| entry.0)
        .map(|(_, name, sample)| (name, sample))
        .collect()
}

/// The key in rows no wider than `width`, from `corner`, and the room that it takes.
pub fn legend(
    diagram: &Diagram,
    palette: &Palette,
    corner: Pos2,
    width: f32,
) -> (Vec<Figure>, Vec2) {
    let mut figures = Vec::new();
    let (mut pen, mut size) = (Vec2::ZERO, Vec2::ZERO);
    for (name, sample) in entries(diagram, palette) {
        let length = SAMPLE + 5.0 + name.chars().count() as f32 * SIZE * ADVANCE;
        if pen.x > 0.0 && pen.x + length > width {
            pen = vec2(0.0, pen.y + ROW);
        }
        let centre = corner + pen + vec2(SAMPLE / 2.0, ROW / 2.0);
        figures.push(match sample {
            Sample::Line(stroke) => {
                let points = [-0.5, -0.2, 0.2, 0.5].map(|part| centre + vec2(part * SAMPLE, 0.0));
                Figure::Curve {
                    points: points.into(),
                    stroke,
                }
            }
            Sample::Dot(fill, stroke) => Figure::Box {
                area: Rect::from_center_size(centre, Vec2::splat(12.0)),
                radius: 6.0,
                fill,
                stroke,
            },
            Sample::Note(text, colour) => Figure::text(centre, Align::Centre, text, SIZE, colour),
            Sample::Triangle(colour) => Figure::Triangle {
                corners: [vec2(0.0, -6.0), vec2(7.0, 6.0), vec2(-7.0, 6.0)]
                    .map(|corner| centre + corner),
                fill: palette.tint(colour, 0.3),
                stroke: Stroke::new(1.2, colour),
            },
        });
        figures.push(Figure::text(
            centre + vec2(SAMPLE / 2.0 + 5.0, 0.0),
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
