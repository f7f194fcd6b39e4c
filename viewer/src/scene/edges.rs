//! The shapes of edges.

use egui::{Color32, Pos2, Rect, Stroke, Vec2, pos2, vec2};

use super::{Align, Drawing, Figure, Paint};
use crate::diagram::{Picture, Role};
use crate::layout::{HEIGHT, Leg, PITCH};
use crate::theme::Palette;

/// Functions are heavy, arguments thin and blue: they differ in print and to every eye.
pub(super) fn stroke(role: Role, palette: &Palette) -> Stroke {
    match role {
        Role::Function => Stroke::new(3.2, palette.edge),
        Role::Argument => Stroke::new(1.7, palette.accent),
        Role::Body => Stroke::new(1.5, palette.edge),
        Role::Unseen => Stroke::NONE,
        Role::Step { route: None, .. } => Stroke::new(1.2, palette.tint(palette.faint, 0.75)),
        Role::Step {
            route: Some(route), ..
        } => Stroke::new(2.8, palette.route(route)),
        Role::Binding => Stroke::new(1.0, palette.tint(palette.faint, 0.7)),
    }
}

/// The number of a route, for those who cannot tell it by its colour.
pub(super) fn tag(route: usize, at: Pos2, colour: Color32, palette: &Palette) -> [Figure; 2] {
    let disc = Rect::from_center_size(at, Vec2::splat(15.0));
    let number = Figure::text(
        at,
        Align::Centre,
        &(route + 1).to_string(),
        12.0,
        palette.canvas,
    );
    [Figure::Box(disc, 7.5, Paint::solid(colour)), number]
}

/// The course of an edge when its ends are at `centres`.
pub(super) fn route(picture: &Picture, index: usize, centres: &[Pos2]) -> Vec<Pos2> {
    let (edge, course) = (
        &picture.diagram.edges[index],
        &picture.layout.courses[index],
    );
    let resting = &picture.layout.centres;
    let moves = [edge.from, edge.to].map(|end| centres[end] - resting[end]);
    // While its ends move apart, an edge gives way to one curve rather than swing wide.
    let is_plain = course.is_empty() || (moves[0] - moves[1]).length() > 1.5 * PITCH;
    let ends = if is_plain { centres } else { resting };
    let (mut heading, end) = (edge.port.heading, ends[edge.to] + edge.landing);
    let mut points = Vec::with_capacity(if is_plain { 4 } else { 4 + 6 * course.len() });
    points.push(ends[edge.from] + edge.port.offset);
    if is_plain {
        bend(&mut points, heading, end);
        return points;
    }
    let mut detour = None;
    for &leg in course.iter().chain(&[Leg::Down(end)]) {
        let Leg::Down(to) = leg else {
            detour = Some(leg);
            continue;
        };
        match detour.take() {
            Some(Leg::Across(y)) if heading.y > 0.0 => run_along(&mut points, heading, y, to),
            Some(Leg::Round {
                below,
                gutter,
                above,
            }) => {
                let from = points[points.len() - 1];
                let corners = [
                    (from.x, below),
                    (gutter, below),
                    (gutter, above),
                    (to.x, above),
                ];
                turn_corners(&mut points, &corners.map(Pos2::from), to);
            }
            _ => bend(&mut points, heading, to),
        }
        heading = Vec2::DOWN;
    }
    let last = (points.len() - 1) as f32;
    for (index, point) in points.iter_mut().enumerate() {
        *point += moves[0] + (moves[1] - moves[0]) * (index as f32 / last);
    }
    points
}

fn go_straight(points: &mut Vec<Pos2>, end: Pos2) {
    let start = points[points.len() - 1];
    points.extend([start.lerp(end, 0.3), start.lerp(end, 0.7), end]);
}

/// Adds pieces that swing on to the track at `y`, follow it, and come down on `end`.
fn run_along(points: &mut Vec<Pos2>, heading: Vec2, y: f32, end: Pos2) {
    let start = points[points.len() - 1];
    let along = vec2((end.x - start.x).signum() * 30.0, 0.0);
    let (first, last) = (pos2(start.x, y) + along, pos2(end.x, y) - along);
    let fall = 0.8 * (y - start.y).max(0.0);
    let lead = vec2((heading.x * fall).clamp(-12.0, 12.0), fall);
    points.extend([start + lead, first - 0.6 * along, first]);
    go_straight(points, last);
    points.extend([
        last + 0.7 * along,
        pos2(end.x, end.y - 0.8 * (end.y - y)),
        end,
    ]);
}

/// Adds straight pieces to `end` by way of `corners`, which are rounded.
fn turn_corners(points: &mut Vec<Pos2>, corners: &[Pos2], end: Pos2) {
    const RADIUS: f32 = 11.0;
    for (&corner, &next) in corners.iter().zip(corners[1..].iter().chain([&end])) {
        let towards = |far: Pos2| {
            corner + (far - corner).normalized() * RADIUS.min(corner.distance(far) / 2.0)
        };
        let (entry, exit) = (towards(points[points.len() - 1]), towards(next));
        go_straight(points, entry);
        points.extend([entry.lerp(corner, 0.55), exit.lerp(corner, 0.55), exit]);
    }
    go_straight(points, end);
}

/// Adds a piece that sets out along `heading` and comes down on `end`.
fn bend(points: &mut Vec<Pos2>, heading: Vec2, end: Pos2) {
    let start = points[points.len() - 1];
    let span = end - start;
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
        let is_level = from.y.max(to.y) >= self.visible.top() - PITCH
            && from.y.min(to.y) <= self.visible.bottom() + PITCH;
        if edge.role == Role::Unseen || !is_level && picture.layout.courses[index].is_empty() {
            return;
        }
        let points = route(picture, index, centres);
        if Rect::from_points(&points).intersects(self.visible) {
            let mut stroke = stroke(edge.role, self.palette);
            if edge.is_active {
                stroke = Stroke::new(4.0, self.palette.redex);
            }
            stroke.color = stroke.color.gamma_multiply(opacity);
            let ends = [points[0], points[points.len() - 1]];
            out.push(Figure::Curve(points, stroke));
            if let Role::Step { route, is_upwards } = edge.role {
                let ([tail, tip], back) = if is_upwards {
                    ([ends[1], ends[0]], 1.0)
                } else {
                    (ends, -1.0)
                };
                let corners = [
                    tip,
                    tip + vec2(-4.5, 9.0 * back),
                    tip + vec2(4.5, 9.0 * back),
                ];
                out.push(Figure::Triangle(corners, Paint::solid(stroke.color)));
                let at = tail - vec2(0.0, 9.5 * back);
                out.extend(
                    route
                        .into_iter()
                        .flat_map(|it| tag(it, at, stroke.color, self.palette)),
                );
            }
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
