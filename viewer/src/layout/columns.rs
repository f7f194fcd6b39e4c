//! Cuts a long thin drawing into columns that stand side by side, as text is cut into lines.

use egui::{Rangef, Vec2, vec2};

use super::layers::Layers;
use super::tracks::SPACING;
use super::{HEIGHT, Leg};

/// A drawing with fewer layers is never cut.
pub(crate) const LEAST_LAYERS: usize = 30;
/// Nor is one that fits at this zoom.
const LEGIBLE: f32 = 0.45;
/// Cutting must let the drawing be this many times larger.
const LEAST_GAIN: f32 = 1.5;
/// A cut goes through no more links than this.
const MAX_SEVERED: usize = 4;
const MAX_COLUMNS: usize = 60;
/// Between two columns, beside the room for the links that go up there.
const GUTTER: f32 = 44.0;

struct Column {
    first_layer: usize,
    shift: Vec2,
    right: f32,
    /// The y of its last layer.
    bottom: f32,
}

pub(super) struct Columns(Vec<Column>);

/// What cutting needs to know of one layer.
#[derive(Clone, Copy)]
struct Row {
    extent: Rangef,
    y: f32,
    links_in: usize,
}

fn extents(layers: &Layers, xs: &[f32]) -> Vec<Rangef> {
    let mut extents = vec![Rangef::NOTHING; layers.depth.iter().max().map_or(0, |last| last + 1)];
    for (slot, &x) in xs.iter().enumerate() {
        let (extent, half) = (&mut extents[layers.depth[slot]], layers.width[slot] / 2.0);
        *extent = Rangef::new(extent.min.min(x - half), extent.max.max(x + half));
    }
    extents
}

/// Stands a long chain upright if it leans to one side, as it could not be cut to any gain.
pub(super) fn straighten(layers: &Layers, xs: &mut [f32]) {
    let extents = extents(layers, xs);
    let (last, width) = (extents.len() - 1, |slope: f32| {
        let moved = |(extent, layer): (&Rangef, u32)| {
            [extent.min, extent.max].map(|x| x - slope * layer as f32)
        };
        let xs = extents.iter().zip(0..).flat_map(moved);
        xs.clone().fold(f32::MIN, f32::max) - xs.fold(f32::MAX, f32::min)
    });
    let slope = (extents[last].center() - extents[0].center()) / last.max(1) as f32;
    if extents.len() >= LEAST_LAYERS && 3.0 * width(slope) < width(0.0) {
        xs.iter_mut()
            .zip(&layers.depth)
            .for_each(|(x, &layer)| *x -= slope * layer as f32);
    }
}

impl Columns {
    /// The columns that fill `room` best; one, if there is no room to fill or no need.
    pub(super) fn of(layers: &Layers, xs: &[f32], ys: &[f32], room: Option<Vec2>) -> Self {
        let Some(room) = room.filter(|_| ys.len() >= LEAST_LAYERS) else {
            return Self(Vec::new());
        };
        let row = |(extent, &y): (Rangef, &f32)| Row {
            extent,
            y,
            links_in: 0,
        };
        let mut rows: Vec<_> = extents(layers, xs).into_iter().zip(ys).map(row).collect();
        for &(_, lower) in &layers.links {
            rows[layers.depth[lower]].links_in += 1;
        }
        let whole = Self::cut(&rows, 1).zoom(room);
        let counts = 2..=(rows.len() / 6).min(if whole < LEGIBLE { MAX_COLUMNS } else { 0 });
        counts
            .map(|count| Self::cut(&rows, count))
            .filter(|columns| columns.zoom(room) > LEAST_GAIN * whole)
            .max_by(|one, other| one.zoom(room).total_cmp(&other.zoom(room)))
            .unwrap_or(Self(Vec::new()))
    }

    /// Into `count` columns of about one height, or fewer where there is no narrow place to cut.
    fn cut(rows: &[Row], count: usize) -> Self {
        let play = (rows.len() / count / 4).min(4);
        let narrowest = |column: usize| {
            let even = column * rows.len() / count;
            (even - play..=even + play)
                .filter(|&layer| rows[layer].links_in <= MAX_SEVERED)
                .min_by_key(|&layer| (rows[layer].links_in, layer.abs_diff(even)))
        };
        let mut starts = vec![0];
        starts.extend((1..count).filter_map(narrowest).chain([rows.len()]));
        let mut left = 0.0;
        let column = |ends: &[usize]| {
            let rows = &rows[ends[0]..ends[1]];
            let least = rows
                .iter()
                .map(|row| row.extent.min)
                .fold(f32::MAX, f32::min);
            let most = rows
                .iter()
                .map(|row| row.extent.max)
                .fold(f32::MIN, f32::max);
            if ends[0] > 0 {
                left += GUTTER + SPACING * rows[0].links_in as f32;
            }
            let shift = vec2(left - least, -rows[0].y);
            left += most - least;
            Column {
                first_layer: ends[0],
                shift,
                right: left,
                bottom: rows[rows.len() - 1].y - rows[0].y,
            }
        };
        Self(starts.windows(2).map(column).collect())
    }

    fn zoom(&self, room: Vec2) -> f32 {
        let corners = self
            .0
            .iter()
            .map(|it| vec2(it.right, it.bottom + 3.0 * HEIGHT));
        (room / corners.fold(Vec2::ZERO, Vec2::max)).min_elem()
    }

    /// How far a layer has moved.
    pub(super) fn shift(&self, layer: usize) -> Vec2 {
        let after = self.0.partition_point(|column| column.first_layer <= layer);
        after
            .checked_sub(1)
            .map_or(Vec2::ZERO, |it| self.0[it].shift)
    }

    /// If a column starts at `layer`, the way round to it for the link with this `rank` from the right.
    pub(super) fn way_round(&self, layer: usize, rank: impl FnOnce() -> usize) -> Option<Leg> {
        let index = self
            .0
            .binary_search_by_key(&layer, |it| it.first_layer)
            .ok()?;
        let (before, apart) = (&self.0[index.checked_sub(1)?], SPACING * rank() as f32);
        Some(Leg::Round {
            below: before.bottom + HEIGHT + apart,
            gutter: before.right + GUTTER / 2.0 + apart,
            above: -HEIGHT - SPACING * MAX_SEVERED as f32 + apart,
        })
    }
}
