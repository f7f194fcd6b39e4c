//! Frames as a GIF that loops. Each holds only the pixels that changed.

use std::borrow::Cow;
use std::io;

use egui::Color32;
use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use lamgraph_reducer::Monitor;
use rustc_hash::FxHashMap;

use super::raster;
use crate::scene::Scene;
use crate::theme::Palette;

/// The index of a pixel that stays as it was.
const UNCHANGED: u8 = u8::MAX;

/// A picture holds little but the theme's colours, blended with the canvas and with the ink.
fn colours(palette: &Palette) -> Vec<Color32> {
    let marks = [
        palette.accent,
        palette.redex,
        palette.made,
        palette.shared,
        palette.error,
    ];
    let ramp = |from: Color32, to: Color32, count: u8| {
        (1..=count).map(move |step| from.lerp_to_gamma(to, f32::from(step) / f32::from(count)))
    };
    let mut colours = vec![palette.canvas, palette.node, palette.edge, palette.faint];
    colours.extend(ramp(palette.canvas, palette.ink, 24));
    for mark in marks {
        colours.extend(ramp(palette.canvas, mark, 20));
        colours.extend(ramp(palette.tint(mark, 0.3), palette.ink, 8));
    }
    colours
}

pub(super) fn encode(
    frames: impl Iterator<Item = (Scene, u16)>,
    palette: &Palette,
    monitor: &Monitor,
) -> Result<Vec<u8>, EncodingError> {
    let colours = colours(palette);
    let mut table: Vec<u8> = colours
        .iter()
        .flat_map(|it| [it.r(), it.g(), it.b()])
        .collect();
    table.resize(3 * 256, 0);
    let nearest = |pixel: &[u8; 4]| {
        let distance = |it: &Color32| {
            (0..3)
                .map(|at| u32::from(it[at].abs_diff(pixel[at])).pow(2))
                .sum::<u32>()
        };
        let nearest = colours
            .iter()
            .zip(0..)
            .min_by_key(|(colour, _)| distance(colour));
        nearest.map_or(0, |(_, index)| index)
    };
    let (mut known, mut before) = (FxHashMap::<[u8; 4], u8>::default(), Vec::new());
    let mut encoder = None;
    for (scene, delay) in frames {
        if monitor.is_cancelled() {
            return Err(io::Error::other("it was cancelled").into());
        }
        let ([width, height], pixels) = raster::pixels(&scene, 1.0);
        let (width, height) = (width as u16, height as u16);
        before.resize(pixels.len(), 0);
        let index = |(pixel, old): (&[u8; 4], &[u8; 4])| match pixel == old {
            true => UNCHANGED,
            false => *known.entry(*pixel).or_insert_with_key(nearest),
        };
        let pairs = pixels.as_chunks().0.iter().zip(before.as_chunks().0);
        let frame = Frame {
            buffer: Cow::Owned(pairs.map(index).collect()),
            dispose: DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            delay,
            width,
            height,
            ..Frame::default()
        };
        let encoder = match &mut encoder {
            Some(encoder) => encoder,
            None => {
                let encoder = encoder.insert(Encoder::new(Vec::new(), width, height, &table)?);
                encoder.set_repeat(Repeat::Infinite)?;
                encoder
            }
        };
        encoder.write_frame(&frame)?;
        before = pixels;
    }
    encoder.map_or(Ok(Vec::new()), Encoder::into_inner)
}
