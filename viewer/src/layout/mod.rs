//! Layered drawing of a rooted acyclic graph. Knows nothing of terms, colours or windows.
//!
//! Each vertex goes below all its parents. The long edges into one vertex are bundled in one
//! vertical lane. Each vertex then hangs under one of the things that lead to it, which makes a
//! tree; the choices are searched for few crossings, and the tree is drawn tidily. So children keep
//! their order, and a part that a step leaves alone keeps its shape.

mod crossings;
mod layers;
mod tidy;

use egui::{Pos2, Rect, pos2, vec2};

use layers::Layers;

/// The distance from one layer to the next.
pub(crate) const PITCH: f32 = 42.0;
/// The height of a vertex.
pub(crate) const HEIGHT: f32 = 26.0;

/// The graph to draw. Every vertex must be reachable from vertex 0, and there must be no cycle.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    /// The width of each vertex.
    pub widths: Vec<f32>,
    /// Parent and child. The edges of one parent are listed left to right.
    pub edges: Vec<(usize, usize)>,
    /// For each vertex, what it hung under in the last drawing. May be empty.
    pub habits: Vec<Option<Anchor>>,
    /// Each long edge gets a lane of its own.
    pub keeps_wires_apart: bool,
    /// Vertices whose last edge is an aside that may pass on either side, and whether it starts on the left.
    pub flexible: Vec<(usize, bool)>,
}

/// What a vertex hangs under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    /// This vertex, in the layer above.
    Parent(usize),
    /// The lane of its own long edges.
    Lane,
}

/// The vertical stretch of an edge that passes one or more layers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lane {
    pub x: f32,
    pub top: f32,
    pub bottom: f32,
}

/// Where everything goes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    /// The centre of each vertex.
    pub centres: Vec<Pos2>,
    /// For each edge, its lane if it has one.
    pub lanes: Vec<Option<Lane>>,
    /// What each vertex hangs under; nothing for the root.
    pub anchors: Vec<Option<Anchor>>,
    /// For each vertex, whether its edges run from right to left.
    pub mirrored: Vec<bool>,
    /// How many pairs of edges cross, a bundle counting as one edge.
    #[cfg_attr(not(test), expect(dead_code))]
    pub crossings: usize,
}

impl Layout {
    pub(crate) fn of(outline: &Outline) -> Self {
        if outline.widths.is_empty() {
            return Self::default();
        }
        let mut layers = Layers::of(outline);
        let crossings = crossings::reduce(&mut layers);
        let xs = tidy::place(&layers);
        let y = |slot: usize| layers.depth[slot] as f32 * PITCH;
        let vertices = 0..outline.widths.len();
        let lane = |(&entry, &(_, child)): (&Option<usize>, &(usize, usize))| {
            entry.map(|slot| Lane {
                x: xs[slot],
                top: y(slot),
                bottom: y(child) - PITCH,
            })
        };
        let anchor = |vertex: usize| {
            let owner = layers.links.get(layers.owner[vertex])?.0;
            Some(if vertices.contains(&owner) {
                Anchor::Parent(owner)
            } else {
                Anchor::Lane
            })
        };
        Self {
            centres: vertices.clone().map(|v| pos2(xs[v], y(v))).collect(),
            lanes: layers
                .entries
                .iter()
                .zip(&outline.edges)
                .map(lane)
                .collect(),
            anchors: vertices.clone().map(anchor).collect(),
            mirrored: layers.is_mirrored[vertices].to_vec(),
            crossings,
        }
    }

    /// Moves the whole drawing sideways.
    pub(crate) fn shift(&mut self, by: f32) {
        self.centres.iter_mut().for_each(|centre| centre.x += by);
        self.lanes
            .iter_mut()
            .flatten()
            .for_each(|lane| lane.x += by);
    }

    /// The box around vertices of these `widths`, and the lanes.
    pub(crate) fn bounds(&self, widths: impl Iterator<Item = f32>) -> Rect {
        let mut bounds = Rect::from_pos(self.centres.first().copied().unwrap_or_default());
        for (&centre, width) in self.centres.iter().zip(widths) {
            bounds |= Rect::from_center_size(centre, vec2(width, HEIGHT));
        }
        for lane in self.lanes.iter().flatten() {
            bounds.extend_with_x(lane.x);
        }
        bounds
    }
}

#[cfg(test)]
mod tests;
