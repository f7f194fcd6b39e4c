//! A scene as a TikZ picture that fits a page.

use egui::{Color32, Pos2, Vec2, vec2};

use super::latex::typed;
use crate::scene::{Align, Figure, Paint, Scene};

/// In points.
const PAGE: Vec2 = vec2(470.0, 620.0);
const MAX_ZOOM: f32 = 0.62;
/// The typewriter font is narrower for its size than the one on screen.
const TEXT_SCALE: f32 = 1.1;

pub(super) fn picture(scene: &Scene) -> String {
    // The coordinates are scaled here, as TeX cannot count beyond 16,383 points.
    let zoom = (PAGE / scene.bounds.size()).min_elem().min(MAX_ZOOM);
    let place = |figure: &Figure| {
        command(
            &figure
                .clone()
                .placed(zoom, -scene.bounds.min.to_vec2() * zoom),
        )
    };
    let commands: String = scene.figures.iter().map(place).collect();
    format!(
        "\\begin{{tikzpicture}}[x=1pt, y=-1pt, line join=round,\n  \
         every node/.style={{inner sep=0pt, font=\\normalsize\\ttfamily}}]\n{commands}\\end{{tikzpicture}}\n"
    )
}

fn command(figure: &Figure) -> String {
    let (path, paint) = match figure {
        Figure::Box(area, radius, paint) => {
            let radius = radius.min(0.499 * area.size().min_elem());
            let (from, to) = (point(area.min), point(area.max));
            (
                format!("[rounded corners={radius:.2}pt] {from} rectangle {to}"),
                *paint,
            )
        }
        Figure::Triangle(corners, paint) => (corners.map(point).join(" -- ") + " -- cycle", *paint),
        Figure::Curve(points, stroke) => {
            let piece = |piece: &[Pos2; 3]| {
                let [first, second, end] = piece.map(point);
                format!(" .. controls {first} and {second} .. {end}")
            };
            let pieces: String = points[1..].as_chunks().0.iter().map(piece).collect();
            (point(points[0]) + &pieces, Paint::hollow(*stroke))
        }
        Figure::Text(label) => {
            let anchor = match label.align {
                Align::Left => "base west",
                Align::Centre => "base",
            };
            let (at, scale) = (
                point(Pos2::new(label.at.x, label.baseline())),
                TEXT_SCALE * label.size / 10.0,
            );
            let (colour, text) = (colour(label.colour), typed(&label.text));
            return format!(
                "\\node[anchor={anchor}, scale={scale:.3}, text={colour}] at {at} {{{text}}};\n"
            );
        }
    };
    let fill = (paint.fill.a() > 0).then(|| format!("fill={}", colour(paint.fill)));
    let Paint { stroke, .. } = paint;
    let draw = (!stroke.is_empty()).then(|| {
        format!(
            "draw={}, line width={:.2}pt",
            colour(stroke.color),
            stroke.width
        )
    });
    let options: Vec<_> = fill.into_iter().chain(draw).collect();
    format!("\\path[{}] {path};\n", options.join(", "))
}

fn point(point: Pos2) -> String {
    format!("({:.2},{:.2})", point.x, point.y)
}

fn colour(colour: Color32) -> String {
    let [red, green, blue, _] = colour.to_srgba_unmultiplied();
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}
