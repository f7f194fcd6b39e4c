//! A diagram with a place for each vertex.

use egui::{Pos2, Rangef, Rect, Vec2, vec2};

use super::{Diagram, Edge, Frame, Identity, Kind, Vertex};
use crate::layout::{Anchor, HEIGHT, LEAST_LAYERS, Layout, Outline, PITCH};

/// What the note beside a frame takes.
pub(crate) const FRAME_NOTE: f32 = 100.0;
/// A graph of reductions has this much more room between its layers, for arrows and their tags.
const ARROW_ROOM: f32 = 26.0;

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
        room: Vec2,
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
            precedences: diagram
                .frames
                .iter()
                .flat_map(|it| diagram.clearances(it))
                .collect(),
            room: diagram.can_wrap().then_some(room),
            leading: if diagram.routes.is_empty() {
                0.0
            } else {
                ARROW_ROOM
            },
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
        match diagram.is_net {
            true => diagram.turn_ports(&layout),
            false => diagram.spread_landings(&layout),
        }
        let mut picture = Self {
            bounds: layout.bounds(outline.widths.into_iter()),
            diagram,
            layout,
        };
        for frame in &picture.diagram.frames {
            let area = picture.frame_area(frame, &picture.layout.centres);
            picture.bounds |= area.with_max_x(area.right() + FRAME_NOTE);
        }
        picture
    }

    /// Whether another room could give it another shape.
    pub(crate) fn may_wrap(&self) -> bool {
        let is_long = self.bounds.size().max_elem() >= (LEAST_LAYERS - 1) as f32 * PITCH;
        is_long && self.diagram.can_wrap()
    }

    /// The box around the members of `frame` and the lanes between them, when vertices are at `centres`.
    pub(crate) fn frame_area(&self, frame: &Frame, centres: &[Pos2]) -> Rect {
        let mut area = Rect::NOTHING;
        for &member in &frame.members {
            let vertex = &self.diagram.vertices[member];
            area |= Rect::from_center_size(centres[member], vec2(vertex.room(), HEIGHT));
            let first = self
                .diagram
                .edges
                .partition_point(|edge| edge.from < member);
            for edge in first..first + self.diagram.edges_from(member).len() {
                if let Some(lane) = self
                    .layout
                    .approach(edge)
                    .map(|x| x - self.layout.centres[member].x)
                {
                    area.extend_with_x(centres[member].x + lane.clamp(-3.0 * PITCH, 3.0 * PITCH));
                }
            }
        }
        area.expand2(vec2(12.0, 6.0))
    }

    pub(crate) fn area(&self, vertex: usize) -> Rect {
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

impl Diagram {
    /// A cut could go through a frame, and the wires of a net turn in ways of their own.
    fn can_wrap(&self) -> bool {
        !self.is_net && self.frames.is_empty() && self.routes.is_empty()
    }

    /// What `frame` leads to goes below all of it, and so stays out of it.
    fn clearances(&self, frame: &Frame) -> Vec<(usize, usize)> {
        let below = frame
            .members
            .iter()
            .flat_map(|&member| self.edges_from(member));
        let exits = below.filter(|edge| !frame.members.contains(&edge.to));
        exits
            .flat_map(|exit| frame.members.iter().map(|&member| (member, exit.to)))
            .collect()
    }

    /// Gives each edge into a shared vertex a landing of its own, on the side that it comes from.
    fn spread_landings(&mut self, layout: &Layout) {
        let is_crowded = |vertex: &Vertex| vertex.is_shared() || vertex.kind == Kind::Reduct;
        let arrival = |(index, edge): (usize, &Edge)| {
            let own = layout.centres[edge.from].x + edge.port.offset.x;
            (edge.to, layout.approach(index).unwrap_or(own), index)
        };
        let edges = self.edges.iter().enumerate();
        let crowded = edges.filter(|(_, edge)| is_crowded(&self.vertices[edge.to]));
        let mut arrivals: Vec<_> = crowded.map(arrival).collect();
        arrivals.sort_by(|one, other| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
        for group in arrivals.chunk_by(|one, other| one.0 == other.0) {
            let (width, gaps) = (self.vertices[group[0].0].size().x, (group.len() - 1) as f32);
            let apart = ((width - 4.0) / gaps).min(if width > HEIGHT { 20.0 } else { 12.0 });
            for (position, &(_, _, edge)) in group.iter().enumerate() {
                let x = apart * (position as f32 - gaps / 2.0);
                // Towards its sides a vertex is round.
                let (radius, beyond) = (HEIGHT / 2.0, (x.abs() - (width - HEIGHT) / 2.0).max(0.0));
                self.edges[edge].landing = vec2(x, -(radius * radius - beyond * beyond).sqrt());
            }
        }
    }
}
