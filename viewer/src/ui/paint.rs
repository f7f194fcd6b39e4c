//! Figures on the screen.

use egui::emath::TSTransform;
use egui::epaint::{CubicBezierShape, RectShape};
use egui::{Color32, FontId, Painter, Pos2, Shape, Stroke, StrokeKind, vec2};

use crate::scene::{Align, Figure};

/// Smaller text is only noise.
pub const LEAST_TEXT: f32 = 4.5;

pub fn figures(painter: &Painter, figures: Vec<Figure>, transform: TSTransform) {
    let zoom = transform.scaling;
    let scaled = |stroke: Stroke| match stroke.is_empty() {
        true => Stroke::NONE,
        false => Stroke::new(
            (stroke.width * zoom).max(0.35 * stroke.width.min(3.0)),
            stroke.color,
        ),
    };
    let mut shapes = Vec::with_capacity(figures.len());
    painter.fonts_mut(|fonts| {
        for figure in figures {
            shapes.push(match figure {
                Figure::Box {
                    area,
                    radius,
                    fill,
                    stroke,
                } => {
                    let (area, radius) = (transform * area, radius * zoom);
                    if area.width() <= 2.0 * radius + 0.01 {
                        Shape::Circle(egui::epaint::CircleShape {
                            center: area.center(),
                            radius,
                            fill,
                            stroke: scaled(stroke),
                        })
                    } else {
                        let shape =
                            RectShape::new(area, radius, fill, scaled(stroke), StrokeKind::Middle);
                        shape.with_round_to_pixels(false).into()
                    }
                }
                Figure::Triangle {
                    corners,
                    fill,
                    stroke,
                } => Shape::convex_polygon(
                    clockwise(corners.map(|corner| transform * corner)),
                    fill,
                    scaled(stroke),
                ),
                Figure::Curve { points, stroke } => {
                    Shape::line(flattened(&points, transform), scaled(stroke))
                }
                Figure::Text { size, .. } if size * zoom < LEAST_TEXT => continue,
                Figure::Text {
                    at,
                    align,
                    text,
                    size,
                    colour,
                } => {
                    // Each size is rasterised anew, so zooming uses only a few.
                    let font = FontId::monospace((size * zoom).round());
                    let galley = fonts.layout_no_wrap(text, font, Color32::PLACEHOLDER);
                    let indent = if align == Align::Centre {
                        galley.size().x / 2.0
                    } else {
                        0.0
                    };
                    Shape::galley(
                        transform * at - vec2(indent, galley.size().y / 2.0),
                        galley,
                        colour,
                    )
                }
            });
        }
    });
    painter.extend(shapes);
}

/// egui smooths the outside of a polygon only if it runs this way round.
fn clockwise([first, second, third]: [Pos2; 3]) -> Vec<Pos2> {
    let (one, other) = (second - first, third - first);
    if one.x * other.y >= one.y * other.x {
        vec![first, second, third]
    } else {
        vec![first, third, second]
    }
}

/// Cuts each piece into as many segments as its size on screen needs.
fn flattened(points: &[Pos2], transform: TSTransform) -> Vec<Pos2> {
    let mut line = vec![transform * points[0]];
    for piece in points.windows(4).step_by(3) {
        let piece = [0, 1, 2, 3].map(|index| transform * piece[index]);
        let is_upright = piece.iter().all(|point| (point.x - piece[0].x).abs() < 0.2);
        let count = if is_upright {
            1.0
        } else {
            (1.6 * piece[0].distance(piece[3]).sqrt())
                .clamp(1.0, 28.0)
                .ceil()
        };
        let curve =
            CubicBezierShape::from_points_stroke(piece, false, Color32::TRANSPARENT, Stroke::NONE);
        line.extend((1..=count as usize).map(|index| curve.sample(index as f32 / count)));
    }
    line
}
