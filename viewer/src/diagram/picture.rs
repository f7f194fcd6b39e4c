//! A diagram with a place for each vertex.

use egui::{Pos2, Rangef, Rect};

use super::{Diagram, Identity, Vertex};
use crate::layout::{Anchor, HEIGHT, Layout, Outline};

#[derive(Clone, Debug)]
pub(crate) struct Picture {
    pub diagram: Diagram,
    pub layout: Layout,
    pub bounds: Rect,
}

impl Default for Picture {
    fn default() -> Self {
        Self {
            diagram: Diagram::default(),
            layout: Layout::default(),
            bounds: Rect::ZERO,
        }
    }
}

impl Picture {
    /// Lays `diagram` out as like `before` as it can, given each vertex's counterpart there.
    pub(super) fn after(
        mut diagram: Diagram,
        before: &Self,
        counterparts: &[Option<usize>],
    ) -> Self {
        let mut successors = vec![None; before.diagram.vertices.len()];
        let pairs = || {
            counterparts
                .iter()
                .enumerate()
                .filter_map(|(new, old)| Some((new, (*old)?)))
        };
        pairs().for_each(|(new, old)| successors[old] = Some(new));
        let habit = |old: &Option<usize>| match before.layout.anchors[(*old)?]? {
            Anchor::Parent(parent) => successors[parent].map(Anchor::Parent),
            Anchor::Lane => Some(Anchor::Lane),
        };
        let outline = Outline {
            widths: diagram.vertices.iter().map(Vertex::room).collect(),
            edges: diagram
                .edges
                .iter()
                .map(|edge| (edge.from, edge.to))
                .collect(),
            habits: counterparts.iter().map(habit).collect(),
            keeps_wires_apart: diagram.is_net,
            flexible: diagram
                .asides()
                .map(|new| {
                    (
                        new,
                        counterparts[new].is_some_and(|old| before.layout.mirrored[old]),
                    )
                })
                .collect(),
        };
        let mut layout = Layout::of(&outline);
        // The median move is the shift that leaves the least movement in all.
        let mut moves: Vec<_> = pairs()
            .map(|(new, old)| before.layout.centres[old].x - layout.centres[new].x)
            .collect();
        if !moves.is_empty() {
            let middle = moves.len() / 2;
            layout.shift(*moves.select_nth_unstable_by(middle, f32::total_cmp).1);
        }
        diagram.turn_ports(&layout);
        let bounds = layout.bounds(outline.widths.into_iter());
        Self {
            diagram,
            layout,
            bounds,
        }
    }

    fn area(&self, vertex: usize) -> Rect {
        Rect::from_center_size(
            self.layout.centres[vertex],
            self.diagram.vertices[vertex].size(),
        )
    }

    /// From the left to the right of the vertices in these `rows`.
    pub(crate) fn extent_in(&self, rows: Rangef) -> Rangef {
        let areas = (0..self.diagram.vertices.len()).map(|vertex| self.area(vertex));
        let extent = areas
            .filter(|area| area.y_range().intersects(rows))
            .reduce(Rect::union);
        extent.unwrap_or(self.bounds).x_range()
    }

    /// The vertex nearest to `point`, if one is within `reach`.
    pub(crate) fn vertex_at(&self, point: Pos2, reach: f32) -> Option<usize> {
        let is_near =
            |&vertex: &usize| (self.layout.centres[vertex].y - point.y).abs() <= HEIGHT + reach;
        (0..self.diagram.vertices.len())
            .filter(is_near)
            .map(|vertex| (vertex, self.area(vertex).distance_to_pos(point)))
            .filter(|&(_, distance)| distance <= reach)
            .min_by(|one, other| one.1.total_cmp(&other.1))
            .map(|(vertex, _)| vertex)
    }

    pub(crate) fn vertices_of(&self, identity: Identity) -> impl Iterator<Item = usize> {
        let vertices = self.diagram.vertices.iter().enumerate();
        vertices
            .filter(move |(_, vertex)| vertex.identity == identity)
            .map(|(index, _)| index)
    }

    /// What to keep in view: the first redex, or else the last result, or else the root.
    pub(crate) fn focus(&self) -> Pos2 {
        let vertices = &self.diagram.vertices;
        let redex = vertices.iter().position(Vertex::has_redex);
        let index = redex.or_else(|| vertices.iter().position(|vertex| vertex.is_result));
        self.layout
            .centres
            .get(index.unwrap_or(0))
            .copied()
            .unwrap_or_default()
    }
}
