//! Layered drawing of a rooted acyclic graph. Knows nothing of terms, colours or windows.
//!
//! Each vertex goes below all its parents. Each long edge has a vertical lane of its own.
//! Each vertex then hangs under one of the things that lead to it, which makes a
//! tree; the choices are searched for few crossings, and the tree is drawn tidily. So children keep
//! their order, and a part that a step leaves alone keeps its shape. Last, links that go far
//! sideways get tracks, and a long chain is cut into columns.

mod columns;
mod crossings;
mod layers;
mod tidy;
mod tracks;

use egui::{Pos2, Rect, Vec2, pos2, vec2};

use columns::Columns;
pub(crate) use columns::LEAST_LAYERS;
use layers::Layers;
use tracks::Tracks;

/// The least distance from one layer to the next.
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
    /// Pairs of vertices with no edge between them, of which the second should still go lower.
    pub precedences: Vec<(usize, usize)>,
    /// The room that a long chain should be wrapped to.
    pub room: Option<Vec2>,
    /// More distance between the layers.
    pub leading: f32,
    /// Vertices whose last edge is an aside that may pass on either side, and whether it starts on the left.
    pub flexible: Vec<(usize, bool)>,
}

/// What a vertex hangs under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    /// This vertex, in the layer above.
    Parent(usize),
    /// The lane of one of its long edges.
    Lane,
}

/// A part of the way of an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Leg {
    /// It comes down on this point.
    Down(Pos2),
    /// To get to the next point, or to its end, it runs along this y.
    Across(f32),
    /// To get there, it goes under its column, up the gutter, and over the next column.
    Round { below: f32, gutter: f32, above: f32 },
}

/// Where everything goes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    /// The centre of each vertex.
    pub centres: Vec<Pos2>,
    /// For each edge, its way; empty if it is one short curve.
    pub courses: Vec<Vec<Leg>>,
    /// What each vertex hangs under; nothing for the root.
    pub anchors: Vec<Option<Anchor>>,
    /// For each vertex, whether its edges run from right to left.
    pub mirrored: Vec<bool>,
    /// How many pairs of edges cross.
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
        let mut xs = tidy::place(&layers);
        if outline.room.is_some() {
            columns::straighten(&layers, &mut xs);
        }
        let tracks = Tracks::of(&layers, &xs, PITCH + outline.leading);
        let places = Places {
            columns: Columns::of(&layers, &xs, &tracks.ys, outline.room),
            layers: &layers,
            xs,
            tracks,
        };
        let vertices = 0..outline.widths.len();
        let mut taken = vec![0; vertices.len()];
        let course = |(&(parent, child), &lane): (&(usize, usize), &Option<usize>)| {
            // A parent's links are in the order of its edges, but for those that had no room.
            let has_link = lane.is_some() || layers.depth[parent] + 1 == layers.depth[child];
            let link = layers.first_link[parent] + taken[parent];
            taken[parent] += usize::from(has_link);
            if has_link {
                places.course(link)
            } else {
                Vec::new()
            }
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
            centres: vertices.clone().map(|slot| places.of(slot)).collect(),
            courses: outline
                .edges
                .iter()
                .zip(&layers.lanes)
                .map(course)
                .collect(),
            anchors: vertices.clone().map(anchor).collect(),
            mirrored: layers.is_mirrored[vertices].to_vec(),
            crossings,
        }
    }

    /// Moves the whole drawing sideways.
    pub(crate) fn shift(&mut self, by: f32) {
        self.centres.iter_mut().for_each(|centre| centre.x += by);
        for leg in self.courses.iter_mut().flatten() {
            if let Leg::Down(Pos2 { x, .. }) | Leg::Round { gutter: x, .. } = leg {
                *x += by;
            }
        }
    }

    /// The box around vertices of these `widths`, and the edges.
    pub(crate) fn bounds(&self, widths: impl Iterator<Item = f32>) -> Rect {
        let mut bounds = Rect::from_pos(self.centres.first().copied().unwrap_or_default());
        for (&centre, width) in self.centres.iter().zip(widths) {
            bounds |= Rect::from_center_size(centre, vec2(width, HEIGHT));
        }
        for &leg in self.courses.iter().flatten() {
            match leg {
                Leg::Down(point) => bounds.extend_with(point),
                Leg::Across(_) => {}
                Leg::Round { below, above, .. } => {
                    bounds.extend_with_y(below);
                    bounds.extend_with_y(above);
                }
            }
        }
        bounds
    }

    /// The x from which an edge comes to its lower end, if that is not its upper end's.
    pub(crate) fn approach(&self, edge: usize) -> Option<f32> {
        self.courses[edge].iter().rev().find_map(|&leg| match leg {
            Leg::Down(Pos2 { x, .. }) | Leg::Round { gutter: x, .. } => Some(x),
            Leg::Across(_) => None,
        })
    }
}

/// Where the slots and the links between them are.
struct Places<'a> {
    layers: &'a Layers,
    xs: Vec<f32>,
    tracks: Tracks,
    columns: Columns,
}

impl Places<'_> {
    fn of(&self, slot: usize) -> Pos2 {
        let layer = self.layers.depth[slot];
        pos2(self.xs[slot], self.tracks.ys[layer]) + self.columns.shift(layer)
    }

    /// The way of the edge that starts with `link`.
    fn course(&self, mut link: usize) -> Vec<Leg> {
        let (layers, mut legs) = (self.layers, Vec::new());
        loop {
            let (upper, lower) = layers.links[link];
            let detour = self.detour(link);
            let (leaves_lane, enters_lane) = (layers.is_lane(upper), layers.is_lane(lower));
            // A short curve starts early and ends late, and so is gentler.
            let reach = vec2(0.0, HEIGHT / if detour.is_some() { 2.0 } else { 6.0 });
            if detour.is_some() || leaves_lane != enters_lane {
                legs.extend(leaves_lane.then(|| Leg::Down(self.of(upper) + reach)));
                legs.extend(detour);
                legs.extend(enters_lane.then(|| Leg::Down(self.of(lower) - reach)));
            }
            if !enters_lane {
                return legs;
            }
            link = layers.first_link[lower];
        }
    }

    fn detour(&self, link: usize) -> Option<Leg> {
        let layer = self.layers.depth[self.layers.links[link].1];
        let place = |link: usize| {
            let (upper, lower) = self.layers.links[link];
            (self.xs[upper], self.xs[lower], link)
        };
        let rank = || {
            let is_severed =
                |&other: &usize| self.layers.depth[self.layers.links[other].1] == layer;
            let severed = (0..self.layers.links.len()).filter(is_severed);
            severed.filter(|&other| place(other) > place(link)).count()
        };
        let across = |y: f32| Leg::Across(y + self.columns.shift(layer).y);
        (self.columns.way_round(layer, rank)).or(self.tracks.of_link[link].map(across))
    }
}

#[cfg(test)]
mod tests;
