//! Pictures as plain figures, which the window, SVG and PNG all draw alike.

mod edges;
mod legend;
mod vertices;

use egui::emath::easing;
use egui::{Color32, Pos2, Rect, Stroke, Vec2, vec2};

pub use legend::legend;

use crate::diagram::{Motion, Picture};
use crate::layout::PITCH;
use crate::theme::{ADVANCE, Palette};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    Box {
        area: Rect,
        radius: f32,
        fill: Color32,
        stroke: Stroke,
    },
    Triangle {
        corners: [Pos2; 3],
        fill: Color32,
        stroke: Stroke,
    },
    /// A start, then two control points and an end for each cubic piece.
    Curve { points: Vec<Pos2>, stroke: Stroke },
    /// In the monospace font; `at` is halfway up the line.
    Text {
        at: Pos2,
        align: Align,
        text: String,
        size: f32,
        colour: Color32,
    },
}

impl Figure {
    /// How far the baseline lies below the middle of a line, for a size of 1.
    pub const BASELINE: f32 = 0.346;

    fn text(at: Pos2, align: Align, text: &str, size: f32, colour: Color32) -> Self {
        Self::Text {
            at,
            align,
            text: text.to_owned(),
            size,
            colour,
        }
    }
}

/// A finished picture, to save.
#[derive(Clone, Debug)]
pub struct Scene {
    pub bounds: Rect,
    pub ground: Color32,
    pub figures: Vec<Figure>,
}

impl Scene {
    pub fn emblem() -> Self {
        let bounds = Rect::from_center_size(Pos2::ZERO, Vec2::splat(32.0));
        let sign = Figure::text(Pos2::ZERO, Align::Centre, "λ", 30.0, Color32::WHITE);
        Self {
            bounds,
            ground: Palette::LIGHT.shared,
            figures: vec![sign],
        }
    }

    /// The pictures side by side, each under its caption and over its legend.
    pub fn sheet(panels: &[(&Picture, String)], palette: &Palette) -> Self {
        const MARGIN: f32 = 28.0;
        const CAPTION_SIZE: f32 = 13.0;
        let mut figures = Vec::new();
        let tallest = panels
            .iter()
            .map(|(picture, _)| picture.bounds.height())
            .fold(0.0, f32::max);
        let (mut left, mut bottom) = (0.0, 0.0_f32);
        for (picture, caption) in panels {
            let palette = &picture.diagram.palette(palette);
            let caption_width = caption.chars().count() as f32 * CAPTION_SIZE * ADVANCE;
            let width = picture.bounds.width().max(caption_width).max(320.0);
            let top = egui::pos2(left + width / 2.0, 0.0);
            figures.push(Figure::text(
                top,
                Align::Centre,
                caption,
                CAPTION_SIZE,
                palette.faint,
            ));
            let offset = top + vec2(0.0, MARGIN) - picture.bounds.center_top();
            figures.extend(
                Drawing {
                    offset,
                    ..Drawing::still(picture, palette)
                }
                .figures(),
            );
            let (key, size) = legend(
                &picture.diagram,
                palette,
                egui::pos2(left, tallest + 2.0 * MARGIN),
                width,
            );
            figures.extend(key);
            bottom = bottom.max(tallest + MARGIN + size.y);
            left += width + 2.0 * MARGIN;
        }
        let bounds = Rect::from_min_max(
            egui::pos2(-MARGIN, -MARGIN),
            egui::pos2(left - MARGIN, bottom + 1.5 * MARGIN),
        );
        Self {
            bounds,
            ground: palette.canvas,
            figures,
        }
    }
}

/// One frame of a picture.
pub struct Drawing<'a> {
    pub picture: &'a Picture,
    /// The motion under way, and how far along it is, from 0 to 1.
    pub motion: Option<(&'a Motion, f32)>,
    pub palette: &'a Palette,
    /// Nothing outside this is drawn.
    pub visible: Rect,
    /// Labels are left out when they would be too small to read.
    pub has_labels: bool,
    pub selected: &'a [usize],
    pub hovered: &'a [usize],
    pub offset: Vec2,
}

impl<'a> Drawing<'a> {
    pub fn still(picture: &'a Picture, palette: &'a Palette) -> Self {
        Self {
            picture,
            motion: None,
            palette,
            visible: Rect::EVERYTHING,
            has_labels: true,
            selected: &[],
            hovered: &[],
            offset: Vec2::ZERO,
        }
    }

    /// Back to front.
    pub fn figures(&self) -> Vec<Figure> {
        let mut out = Vec::new();
        let (diagram, layout) = (&self.picture.diagram, &self.picture.layout);
        let progress = self.motion.map_or(1.0, |(_, progress)| progress);
        let (arriving, leaving) = (progress * progress, (1.0 - progress) * (1.0 - progress));
        let centres: Vec<_> = positions(self.picture, self.motion)
            .into_iter()
            .map(|centre| centre + self.offset)
            .collect();

        if let Some((motion, _)) = self.motion {
            let before = &motion.before;
            let travel = |(&from, &(to, _)): (&Pos2, &(Pos2, bool))| {
                from.lerp(to, easing::cubic_in_out(progress))
            };
            let centres: Vec<_> = before
                .layout
                .centres
                .iter()
                .zip(&motion.ends)
                .map(travel)
                .collect();
            for (index, edge) in before.diagram.edges.iter().enumerate() {
                if !motion.kept_edges.contains(&(edge.from, edge.to)) {
                    self.edge(&mut out, before, index, &centres, leaving);
                }
            }
            for (index, vertex) in before.diagram.vertices.iter().enumerate() {
                if !motion.ends[index].1 && self.shows(centres[index]) {
                    self.vertex(&mut out, vertex, centres[index], leaving);
                }
            }
        }

        self.halos(&mut out, &centres, arriving);
        for index in 0..layout.lanes.len() {
            let is_old = self
                .motion
                .is_none_or(|(motion, _)| motion.is_edge_old[index]);
            self.edge(
                &mut out,
                self.picture,
                index,
                &centres,
                if is_old { 1.0 } else { arriving },
            );
        }
        self.bindings(&mut out, &centres);
        for (index, vertex) in diagram.vertices.iter().enumerate() {
            if self.shows(centres[index]) {
                let is_old = self
                    .motion
                    .is_none_or(|(motion, _)| motion.counterparts[index].is_some());
                self.vertex(
                    &mut out,
                    vertex,
                    centres[index],
                    if is_old { 1.0 } else { arriving },
                );
            }
        }
        self.pointers(&mut out, &centres);
        out
    }

    fn shows(&self, centre: Pos2) -> bool {
        self.visible
            .expand2(vec2(3.0 * PITCH, PITCH))
            .contains(centre)
    }
}

/// Where each vertex is at this point of the motion.
pub fn positions(picture: &Picture, motion: Option<(&Motion, f32)>) -> Vec<Pos2> {
    let centres = &picture.layout.centres;
    let Some((motion, progress)) = motion else {
        return centres.clone();
    };
    let eased = easing::cubic_in_out(progress);
    motion
        .starts
        .iter()
        .zip(centres)
        .map(|(start, &end)| start.lerp(end, eased))
        .collect()
}
