//! Tidy placement of the tree of slots: subtrees are pushed together until their contours touch.

use super::layers::Layers;

/// The least room between neighbours in a layer.
const GAP: f32 = 16.0;
/// Narrow vertices get this much room, so that siblings are evenly spaced whatever their labels.
const LEAST_WIDTH: f32 = 42.0;
/// How far a child goes to its own side when its sibling is further down.
const LEAN: f32 = (LEAST_WIDTH + GAP) / 2.0;

/// The left and right edge of a subtree in each layer, deepest first, before `offset` is added.
#[derive(Default)]
struct Contour {
    rows: Vec<(f32, f32)>,
    offset: f32,
}

impl Contour {
    /// Puts `right` as near as it can go on the right of `self`, and returns how far it moved.
    /// Costs only the lesser height, which keeps the whole placement linear.
    fn join(&mut self, mut right: Self) -> f32 {
        let pairs = self.rows.iter().rev().zip(right.rows.iter().rev());
        let overlap = pairs.map(|(a, b)| a.1 - b.0).fold(f32::MIN, f32::max);
        let shift = overlap + self.offset - right.offset + GAP;
        right.offset += shift;
        if right.rows.len() > self.rows.len() {
            std::mem::swap(self, &mut right);
        }
        let change = right.offset - self.offset;
        for (kept, other) in self.rows.iter_mut().rev().zip(right.rows.iter().rev()) {
            *kept = (kept.0.min(other.0 + change), kept.1.max(other.1 + change));
        }
        shift
    }
}

/// The x of each slot, with the root at 0.
pub(super) fn place(layers: &Layers) -> Vec<f32> {
    let order = layers.preorder();
    let mut xs = vec![0.0; order.len()];
    let mut contours: Vec<Contour> = Vec::new();
    for &slot in order.iter().rev() {
        let mut contour = Contour::default();
        let mut last = 0.0;
        for child in layers.hanging(slot) {
            let below = contours.pop().unwrap_or_default();
            if contour.rows.is_empty() {
                contour = below;
            } else {
                last = contour.join(below);
            }
            xs[child] = last;
        }
        let centre = centre(layers, slot, last);
        layers.hanging(slot).for_each(|child| xs[child] -= centre);
        contour.offset -= centre;
        let half = layers.width[slot].max(if layers.is_lane(slot) {
            0.0
        } else {
            LEAST_WIDTH
        }) / 2.0;
        contour
            .rows
            .push((-half - contour.offset, half - contour.offset));
        contours.push(contour);
    }
    for &slot in &order {
        layers.hanging(slot).for_each(|child| xs[child] += xs[slot]);
    }
    xs
}

/// Where `slot` goes over its hanging children, which run from 0 to `last`. It stays near a vertex
/// rather than a lane, so that a ladder of shared nodes stands upright.
fn centre(layers: &Layers, slot: usize, last: f32) -> f32 {
    let mut are_lanes = layers.hanging(slot).map(|child| layers.is_lane(child));
    let aside = if layers.is_flexible[slot] {
        0.0
    } else {
        LEAN.min(last / 2.0)
    };
    match [are_lanes.next(), are_lanes.next(), are_lanes.next()] {
        [Some(false), Some(true), None] => aside,
        [Some(true), Some(false), None] => last - aside,
        _ => last / 2.0 - lean(layers, slot),
    }
}

/// How far right of `slot` its hanging children go, to leave room for the edges to the others.
fn lean(layers: &Layers, slot: usize) -> f32 {
    let mut links = layers.links_of(slot).filter(|_| !layers.is_flexible[slot]);
    let (Some(first), Some(last)) = (links.next(), links.next_back()) else {
        return 0.0;
    };
    let hangs_here = |link: usize| {
        let owner = layers.owner[layers.links[link].1];
        f32::from(layers.links[owner].0 == slot)
    };
    (hangs_here(last) - hangs_here(first)) * LEAN
}
