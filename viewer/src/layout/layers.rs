//! Puts vertices in layers, and cuts long edges into links between neighbouring layers.

use super::{Anchor, Outline};

const LANE_WIDTH: f32 = 2.0;
/// Lanes can need quadratic room. Past this many slots, the longest are left out and their edges
/// are drawn straight across the layers.
const MAX_LANE_SLOTS: usize = 20_000;

/// Slots are the vertices, followed by a piece of each lane for each layer that it passes.
pub(super) struct Layers {
    vertices: usize,
    pub depth: Vec<usize>,
    pub width: Vec<f32>,
    /// Upper and lower slot, sorted by upper slot and then from left to right.
    pub links: Vec<(usize, usize)>,
    /// Where the links of each slot start, and a last entry for the end.
    pub first_link: Vec<usize>,
    /// The link that each slot hangs by; `usize::MAX` for the root.
    pub owner: Vec<usize>,
    /// For each vertex that could hang by any of several links: it, and those links.
    pub choices: Vec<(usize, Vec<usize>)>,
    pub is_flexible: Vec<bool>,
    pub is_mirrored: Vec<bool>,
    /// For each edge of the outline, the first slot of its lane.
    pub lanes: Vec<Option<usize>>,
}

impl Layers {
    pub(super) fn of(outline: &Outline) -> Self {
        let vertices = outline.widths.len();
        let mut depth = longest_paths(
            vertices,
            [&outline.edges[..], &outline.precedences].concat(),
        )
        .or_else(|| longest_paths(vertices, outline.edges.clone()))
        .expect("the edges have no cycle");
        let mut width = outline.widths.clone();
        let mut links = Vec::with_capacity(outline.edges.len());

        let mut lanes = vec![None; outline.edges.len()];
        for (edge, length) in lane_lengths(outline, &depth) {
            let vertex = outline.edges[edge].1;
            let (start, top) = (depth.len(), depth[vertex] - length);
            lanes[edge] = Some(start);
            depth.extend(top..top + length);
            width.resize(depth.len(), LANE_WIDTH);
            links.extend((start..start + length - 1).map(|slot| (slot, slot + 1)));
            links.push((start + length - 1, vertex));
        }
        for (&(parent, child), lane) in outline.edges.iter().zip(&lanes) {
            let is_short = depth[parent] + 1 == depth[child];
            links.extend(lane.or(is_short.then_some(child)).map(|to| (parent, to)));
        }
        links.sort_by_key(|link| link.0);

        let mut layers = Self {
            first_link: starts(depth.len(), links.iter().map(|link| link.0)),
            owner: vec![usize::MAX; depth.len()],
            choices: Vec::new(),
            is_flexible: vec![false; depth.len()],
            is_mirrored: vec![false; depth.len()],
            vertices,
            depth,
            width,
            links,
            lanes,
        };
        for &(vertex, is_mirrored) in &outline.flexible {
            (layers.is_flexible[vertex], layers.is_mirrored[vertex]) = (true, is_mirrored);
        }
        layers.hang(outline);
        layers
    }

    /// A vertex keeps its habit, or else prefers a parent.
    fn hang(&mut self, outline: &Outline) {
        let vertices = outline.widths.len();
        let mut options = vec![Vec::new(); vertices];
        for (link, &(_, lower)) in self.links.iter().enumerate() {
            if self.owner[lower] == usize::MAX {
                self.owner[lower] = link;
            } else {
                options[lower].push(link);
            }
        }
        for (vertex, mut links) in options.into_iter().enumerate() {
            if links.is_empty() {
                continue;
            }
            links.insert(0, self.owner[vertex]);
            let habit = outline.habits.get(vertex).copied().flatten();
            let is_habit = |link: &&usize| match habit {
                Some(Anchor::Parent(parent)) => self.links[**link].0 == parent,
                Some(Anchor::Lane) => self.links[**link].0 >= vertices,
                None => false,
            };
            self.owner[vertex] = *links.iter().find(is_habit).unwrap_or(&links[0]);
            self.choices.push((vertex, links));
        }
    }

    pub(super) fn is_lane(&self, slot: usize) -> bool {
        slot >= self.vertices
    }

    /// The links down from `slot`, left to right.
    pub(super) fn links_of(&self, slot: usize) -> impl DoubleEndedIterator<Item = usize> {
        let (start, end, is_mirrored) = (
            self.first_link[slot],
            self.first_link[slot + 1],
            self.is_mirrored[slot],
        );
        (start..end).map(move |link| {
            if is_mirrored {
                start + end - 1 - link
            } else {
                link
            }
        })
    }

    /// The slots that hang under `slot`, left to right.
    pub(super) fn hanging(&self, slot: usize) -> impl DoubleEndedIterator<Item = usize> {
        self.links_of(slot)
            .filter(|&link| self.owner[self.links[link].1] == link)
            .map(|link| self.links[link].1)
    }

    /// Every slot, each before those that hang under it, and each layer from left to right.
    pub(super) fn preorder(&self) -> Vec<usize> {
        let mut order = Vec::with_capacity(self.depth.len());
        let mut pending = vec![0];
        while let Some(slot) = pending.pop() {
            order.push(slot);
            pending.extend(self.hanging(slot).rev());
        }
        order
    }
}

/// Where each of `count` keys starts in a sorted list of these `keys`, and where the list ends.
fn starts(count: usize, keys: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut starts = vec![0; count + 1];
    keys.for_each(|key| starts[key + 1] += 1);
    (0..count).for_each(|key| starts[key + 1] += starts[key]);
    starts
}

/// From vertex 0; `None` if `edges` have a cycle.
fn longest_paths(vertices: usize, mut edges: Vec<(usize, usize)>) -> Option<Vec<usize>> {
    edges.sort_by_key(|edge| edge.0);
    let first = starts(vertices, edges.iter().map(|edge| edge.0));
    let mut waiting = vec![0; vertices];
    edges.iter().for_each(|edge| waiting[edge.1] += 1);

    let mut depth = vec![0; vertices];
    let mut ready = vec![0];
    while let Some(parent) = ready.pop() {
        for &(_, child) in &edges[first[parent]..first[parent + 1]] {
            depth[child] = depth[child].max(depth[parent] + 1);
            waiting[child] -= 1;
            if waiting[child] == 0 {
                ready.push(child);
            }
        }
    }
    waiting.iter().all(|&count| count == 0).then_some(depth)
}

/// The edges whose lanes there is room for, and how many layers each passes.
fn lane_lengths(outline: &Outline, depth: &[usize]) -> Vec<(usize, usize)> {
    let length = |&(parent, child): &(usize, usize)| depth[child] - depth[parent] - 1;
    let mut lanes: Vec<_> = outline.edges.iter().map(length).enumerate().collect();
    lanes.retain(|lane| lane.1 > 0);
    lanes.sort_by_key(|lane| lane.1);
    let mut total = 0;
    lanes.retain(|lane| {
        total += lane.1;
        total <= MAX_LANE_SLOTS
    });
    lanes
}
