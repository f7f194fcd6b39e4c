//! Gives each link that goes far sideways a track of its own in the gap between its two layers.

use super::PITCH;
use super::layers::Layers;

/// A link that goes further sideways than this runs along a track.
const FAR: f32 = 90.0;
/// From one track to the next.
pub(super) const SPACING: f32 = 7.0;

pub(super) struct Tracks {
    /// The y of each layer. A gap with several tracks is wider.
    pub ys: Vec<f32>,
    /// For each link, the y of its track if it has one.
    pub of_link: Vec<Option<f32>>,
}

impl Tracks {
    pub(super) fn of(layers: &Layers, xs: &[f32], pitch: f32) -> Self {
        let ends = |link: usize| (xs[layers.links[link].0], xs[layers.links[link].1]);
        let gap = |link: usize| layers.depth[layers.links[link].0];
        let mut far: Vec<_> = (0..layers.links.len())
            .filter(|&link| (ends(link).1 - ends(link).0).abs() > FAR)
            .collect();
        // Of two links that go the same way, the one that is ahead lies above, so they do not cross.
        let rank = |link: usize| {
            let (from, to) = ends(link);
            let way = (from - to).signum();
            [way, way * from, way * to].map(|it| it as i64)
        };
        far.sort_by_cached_key(|&link| (gap(link), rank(link)));

        let mut counts = vec![1; layers.depth.iter().max().map_or(0, |last| last + 1)];
        let mut numbers = Vec::with_capacity(far.len());
        for links in far.chunk_by(|&one, &other| gap(one) == gap(other)) {
            let mut placed: Vec<(f32, f32, usize)> = Vec::with_capacity(links.len());
            for &link in links {
                let (from, to) = ends(link);
                let (left, right) = (from.min(to), from.max(to));
                let overlapping = placed.iter().filter(|it| it.0 < right && left < it.1);
                let number = overlapping.map(|it| it.2 + 1).max().unwrap_or(0);
                placed.push((left, right, number));
                numbers.push(number);
                counts[gap(link)] = counts[gap(link)].max(number + 1);
            }
        }
        let next = |y: &mut f32, &count: &usize| {
            let below = *y + pitch + (count - 1) as f32 * SPACING;
            Some(std::mem::replace(y, below))
        };
        let ys: Vec<_> = counts.iter().scan(0.0, next).collect();
        let mut of_link = vec![None; layers.links.len()];
        for (link, number) in far.into_iter().zip(numbers) {
            of_link[link] = Some(ys[gap(link)] + pitch - PITCH / 2.0 + number as f32 * SPACING);
        }
        Self { ys, of_link }
    }
}
