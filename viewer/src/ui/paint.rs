//! Figures on the screen.

use egui::emath::RectTransform;
use egui::epaint::{CircleShape, CubicBezierShape, RectShape};
use egui::{Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};

use crate::scene::{Figure, Paint};

/// Smaller text is only noise.
pub(super) const LEAST_TEXT: f32 = 4.5;
/// A smaller box is drawn as a plain dot, which takes a twentieth of the triangles.
const LEAST_BOX: f32 = 4.5;
/// In a coarse picture every box is, but for one as large as a frame.
const COARSE_BOX: f32 = 16.0;
/// How far a flattened curve may stray, on screen.
const TOLERANCE: f32 = 0.15;

/// With `is_coarse`, boxes are dots and curves have few segments, whatever the zoom.
pub(super) fn figures(
    painter: &Painter,
    figures: Vec<Figure>,
    transform: RectTransform,
    is_coarse: bool,
) {
    let zoom = transform.scale().x;
    let mut shapes = Vec::with_capacity(figures.len());
    let mut dots = Mesh::default();
    painter.fonts_mut(|fonts| {
        for figure in figures {
            shapes.push(match figure {
                Figure::Box(area, radius, paint) => {
                    let area =
                        Rect::from_center_size(transform * area.center(), area.size() * zoom);
                    if area.height() < LEAST_BOX || is_coarse && area.height() < COARSE_BOX {
                        add_dot(&mut dots, area, paint);
                        continue;
                    }
                    rounded(area, radius * zoom, paint.fill, scaled(paint.stroke, zoom))
                }
                Figure::Triangle(corners, paint) => {
                    let corners = clockwise(corners.map(|corner| transform * corner));
                    Shape::convex_polygon(corners, paint.fill, scaled(paint.stroke, zoom))
                }
                Figure::Curve(points, stroke) => Shape::line(
                    flattened(&points, transform, is_coarse),
                    scaled(stroke, zoom),
                ),
                Figure::Text(label) if label.size * zoom < LEAST_TEXT => continue,
                Figure::Text(label) => {
                    // Each size is rasterised anew, so zooming uses only a few.
                    let font = FontId::monospace((label.size * zoom).round());
                    let galley = fonts.layout_no_wrap(label.text, font, Color32::PLACEHOLDER);
                    let back = vec2(label.align.overhang(galley.size().x), galley.size().y / 2.0);
                    Shape::galley(transform * label.at - back, galley, label.colour)
                }
            });
        }
    });
    shapes.extend((!dots.is_empty()).then(|| dots.into()));
    painter.extend(shapes);
}

fn scaled(stroke: Stroke, zoom: f32) -> Stroke {
    if stroke.is_empty() {
        return Stroke::NONE;
    }
    let least = 0.3 * stroke.width.min(3.0);
    Stroke::new((stroke.width * zoom).max(least), stroke.color)
}

fn add_dot(dots: &mut Mesh, area: Rect, Paint { fill, stroke }: Paint) {
    // A heavy outline is a mark, and stays visible.
    let least = Vec2::splat(if stroke.width > 2.0 { 4.0 } else { 1.5 });
    let area = Rect::from_center_size(area.center(), area.size().max(least));
    dots.add_colored_rect(
        area,
        if stroke.is_empty() {
            fill
        } else {
            stroke.color
        },
    );
}

fn rounded(area: Rect, radius: f32, fill: Color32, stroke: Stroke) -> Shape {
    if area.width() > 2.0 * radius + 0.01 {
        let shape = RectShape::new(area, radius, fill, stroke, StrokeKind::Middle);
        return shape.with_round_to_pixels(false).into();
    }
    Shape::Circle(CircleShape {
        center: area.center(),
        radius,
        fill,
        stroke,
    })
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

/// Cuts each piece into as many segments as its bend on screen needs.
fn flattened(points: &[Pos2], transform: RectTransform, is_coarse: bool) -> Vec<Pos2> {
    let tolerance = if is_coarse || transform.scale().x < 0.2 {
        6.0 * TOLERANCE
    } else {
        TOLERANCE
    };
    let mut line = vec![transform * points[0]];
    for piece in points.windows(4).step_by(3) {
        let piece = [0, 1, 2, 3].map(|index| transform * piece[index]);
        let across = (piece[3] - piece[0]).normalized().rot90();
        let bend = [piece[1], piece[2]].map(|control| (control - piece[0]).dot(across).abs());
        let count = (1.5 * (bend[0] + bend[1]) / tolerance)
            .sqrt()
            .clamp(1.0, 28.0)
            .floor();
        let curve =
            CubicBezierShape::from_points_stroke(piece, false, Color32::TRANSPARENT, Stroke::NONE);
        line.extend((1..=count as usize).map(|index| curve.sample(index as f32 / count)));
    }
    line
}
