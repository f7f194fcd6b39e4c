//! The frame around a part that repeats, and its count.

use egui::{Pos2, Stroke, vec2};

use super::{Align, Drawing, Figure, Paint};
use crate::diagram::FRAME_NOTE;
use crate::theme::{ADVANCE, Palette};
use crate::wording::{commas, counted};

pub(super) fn paint(palette: &Palette, opacity: f32) -> Paint {
    let tint = |share: f32| palette.tint(palette.shared, share * opacity);
    Paint::new(tint(0.08), Stroke::new(1.4, tint(0.7)))
}

impl Drawing<'_> {
    /// Like a pile of cards, with the top one drawn.
    pub(super) fn frames(&self, out: &mut Vec<Figure>, centres: &[Pos2], opacity: f32) {
        for frame in &self.picture.diagram.frames {
            let area = self.picture.frame_area(frame, centres);
            let card = |depth: f32| area.translate(vec2(4.0, 2.5) * depth);
            out.extend(
                [2.0, 1.0, 0.0].map(|it| Figure::Box(card(it), 9.0, paint(self.palette, opacity))),
            );
        }
    }

    pub(super) fn frame_notes(&self, out: &mut Vec<Figure>, centres: &[Pos2], opacity: f32) {
        let colour = self.palette.shared.gamma_multiply(opacity);
        for frame in &self.picture.diagram.frames {
            let at = self.picture.frame_area(frame, centres).right_center() + vec2(16.0, 0.0);
            let lines = [
                (format!("× {}", commas(frame.times)), -9.0, 28.0_f32),
                (counted(frame.nodes as u64, "node"), 16.0, 17.0),
            ];
            for (text, drop, size) in lines {
                let size = size.min((FRAME_NOTE - 14.0) / (ADVANCE * text.chars().count() as f32));
                out.push(Figure::text(
                    at + vec2(0.0, drop),
                    Align::Left,
                    &text,
                    size,
                    colour,
                ));
            }
        }
    }
}
