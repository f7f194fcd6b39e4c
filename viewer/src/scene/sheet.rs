//! Whole pictures with their captions and legends, to save.

use egui::{Color32, Pos2, Rect, Vec2, pos2, vec2};

use super::{Align, Drawing, Figure, legend};
use crate::diagram::Picture;
use crate::theme::{Palette, monospace_width};

#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub bounds: Rect,
    pub ground: Color32,
    pub figures: Vec<Figure>,
}

impl Scene {
    /// A λ on the colour of sharing.
    pub(crate) fn emblem() -> Self {
        let bounds = Rect::from_center_size(Pos2::ZERO, Vec2::splat(32.0));
        let sign = Figure::text(Pos2::ZERO, Align::Centre, "λ", 30.0, Color32::WHITE);
        Self {
            bounds,
            ground: Palette::LIGHT.shared,
            figures: vec![sign],
        }
    }

    /// The pictures side by side, each under the lines of its caption and over its legend.
    pub(crate) fn sheet(panels: &[(&Picture, Vec<String>)], palette: &Palette) -> Self {
        const MARGIN: f32 = 28.0;
        const CAPTION_SIZE: f32 = 13.0;
        const LINE: f32 = 20.0;
        let lines = panels
            .iter()
            .map(|(_, caption)| caption.len())
            .max()
            .unwrap_or(0);
        let mut figures = Vec::new();
        let tallest = panels
            .iter()
            .map(|(picture, _)| picture.bounds.height())
            .fold(0.0, f32::max);
        let (mut left, mut bottom) = (0.0, 0.0_f32);
        for (picture, caption) in panels {
            let palette = &picture.diagram.palette(palette);
            let widths = caption
                .iter()
                .map(|line| monospace_width(line, CAPTION_SIZE));
            let width = widths.fold(picture.bounds.width(), f32::max).max(320.0);
            let top = pos2(left + width / 2.0, 0.0);
            for (above, line) in caption.iter().rev().enumerate() {
                let at = top - vec2(0.0, above as f32 * LINE);
                let colour = if above == 0 {
                    palette.faint
                } else {
                    palette.ink
                };
                figures.push(Figure::text(at, Align::Centre, line, CAPTION_SIZE, colour));
            }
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
                pos2(left, tallest + 2.0 * MARGIN),
                width,
            );
            figures.extend(key);
            bottom = bottom.max(tallest + MARGIN + size.y);
            left += width + 2.0 * MARGIN;
        }
        let bounds = Rect::from_min_max(
            pos2(-MARGIN, -MARGIN - (lines as f32 - 1.0) * LINE),
            pos2(left - MARGIN, bottom + 1.5 * MARGIN),
        );
        Self {
            bounds,
            ground: palette.canvas,
            figures,
        }
    }
}
