//! The four kinds of thing that a picture is made of.

use egui::{Color32, Pos2, Rect, Stroke, Vec2};

#[derive(Clone, Debug)]
pub(crate) enum Figure {
    /// With the radius of its corners.
    Box(Rect, f32, Paint),
    Triangle([Pos2; 3], Paint),
    /// A start, then two control points and an end for each cubic piece.
    Curve(Vec<Pos2>, Stroke),
    Text(Label),
}

impl Figure {
    /// This figure, `zoom` times as large about the origin and then moved by `offset`.
    pub(crate) fn placed(self, zoom: f32, offset: Vec2) -> Self {
        let at = |point: Pos2| point * zoom + offset;
        let line = |stroke: Stroke| Stroke::new(stroke.width * zoom, stroke.color);
        let paint = |paint: Paint| Paint::new(paint.fill, line(paint.stroke));
        match self {
            Self::Box(area, radius, own) => {
                Self::Box((area * zoom).translate(offset), radius * zoom, paint(own))
            }
            Self::Triangle(corners, own) => Self::Triangle(corners.map(at), paint(own)),
            Self::Curve(points, stroke) => {
                Self::Curve(points.into_iter().map(at).collect(), line(stroke))
            }
            Self::Text(label) => Self::Text(Label {
                at: at(label.at),
                size: label.size * zoom,
                ..label
            }),
        }
    }

    pub(crate) fn text(at: Pos2, align: Align, text: &str, size: f32, colour: Color32) -> Self {
        Self::Text(Label {
            at,
            align,
            text: text.to_owned(),
            size,
            colour,
        })
    }
}

/// The inside and the outline of a shape.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Paint {
    pub fill: Color32,
    pub stroke: Stroke,
}

impl Paint {
    pub(crate) fn new(fill: Color32, stroke: Stroke) -> Self {
        Self { fill, stroke }
    }

    pub(crate) fn solid(fill: Color32) -> Self {
        Self::new(fill, Stroke::NONE)
    }

    pub(crate) fn hollow(stroke: Stroke) -> Self {
        Self::new(Color32::TRANSPARENT, stroke)
    }

    pub(super) fn faded(mut self, opacity: f32) -> Self {
        self.fill = self.fill.gamma_multiply(opacity);
        self.stroke.color = self.stroke.color.gamma_multiply(opacity);
        self
    }
}

/// A line of text in the monospace font.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    /// Halfway up the line.
    pub at: Pos2,
    pub align: Align,
    pub text: String,
    pub size: f32,
    pub colour: Color32,
}

impl Label {
    /// The y that the letters stand on.
    pub(crate) fn baseline(&self) -> f32 {
        self.at.y + 0.346 * self.size
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Align {
    Left,
    Centre,
}

impl Align {
    /// How far to the left of its place a text of this `width` starts.
    pub(crate) fn overhang(self, width: f32) -> f32 {
        match self {
            Self::Left => 0.0,
            Self::Centre => width / 2.0,
        }
    }
}
