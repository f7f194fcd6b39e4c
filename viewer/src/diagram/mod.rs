//! Vertices and edges with their labels and marks, and a [`Picture`] that gives them places.

mod motion;
mod names;
mod of_net;
mod of_term;

use egui::{Pos2, Rangef, Rect, Vec2, vec2};

pub use motion::{Direction, Motion};
pub use of_net::{NetSubject, delimiter, signed};
pub use of_term::{Sharing, Subject};

use crate::layout::{Anchor, HEIGHT, Layout, Outline};
use crate::term::Spot;
use crate::theme::{ADVANCE, Palette};

/// The size of the text in a vertex.
pub const LABEL_SIZE: f32 = 17.0;
/// The radius of the bend at which a wire of a net turns back up.
pub const TURN: f32 = 8.0;
const MAX_LABEL: usize = 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Application,
    Lambda,
    /// A binder that is no function.
    Binder,
    Variable,
    Free,
    Definition,
    Form,
    /// Stands for the levels that are left out above.
    Above,
    /// A triangle of a net that joins two uses above it into one.
    FanIn,
    /// A triangle of a net whose one port is above it.
    FanOut,
    /// A bracket, croissant or delimiter of a net.
    Control,
    Eraser,
    /// Where a wire of a net starts or turns back up.
    Point,
}

/// What a vertex stands for, from step to step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Identity {
    Spot(Spot),
    /// A port of an agent of a net; the agent itself has no port.
    Agent(u32, Option<u8>),
    Above,
}

#[derive(Clone, Debug)]
pub struct Vertex {
    pub identity: Identity,
    pub kind: Kind,
    pub label: String,
    /// A small note at its shoulder: its uses, or its level.
    pub badge: Option<String>,
    pub is_shared: bool,
    /// In the unshared tree: part of a repeat of something to its left.
    pub is_repeat: bool,
    pub is_redex: bool,
    pub is_result: bool,
    pub is_made: bool,
    pub is_folded: bool,
    /// It is a fan whose first branch is on the right.
    pub is_mirrored: bool,
    /// It is folded over a redex.
    pub hides_redex: bool,
    /// For a variable, the vertices that bind it.
    pub binders: Vec<usize>,
    scope: names::Scope,
}

impl Vertex {
    pub fn new(identity: Identity, kind: Kind, label: &str) -> Self {
        let mut short: String = label.chars().take(MAX_LABEL).collect();
        if short.len() < label.len() {
            short.push('…');
        }
        Self {
            identity,
            kind,
            label: short,
            badge: None,
            is_shared: false,
            is_repeat: false,
            is_redex: false,
            is_result: false,
            is_made: false,
            is_folded: false,
            is_mirrored: false,
            hides_redex: false,
            binders: Vec::new(),
            scope: names::Scope::default(),
        }
    }

    pub fn spot(&self) -> Option<Spot> {
        match self.identity {
            Identity::Spot(spot) => Some(spot),
            _ => None,
        }
    }

    pub fn size(&self) -> Vec2 {
        let text = self.label.chars().count() as f32 * ADVANCE * LABEL_SIZE;
        match self.kind {
            Kind::Point if self.label.is_empty() => Vec2::ZERO,
            Kind::FanIn | Kind::FanOut => vec2(42.0, HEIGHT),
            Kind::Eraser => Vec2::splat(13.0),
            Kind::Control => vec2(0.8 * text + 10.0, HEIGHT),
            Kind::Application if !self.is_folded => Vec2::splat(HEIGHT),
            _ => vec2((text + 13.0).max(HEIGHT), HEIGHT),
        }
    }

    /// Its width with room for its badge.
    fn room(&self) -> f32 {
        let badge = self.badge.as_ref().map_or(0, |badge| badge.chars().count());
        self.size().x
            + if self.is_shared {
                badge.saturating_sub(2) as f32 * 14.0
            } else {
                badge.min(3) as f32 * 7.0
            }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Function,
    Argument,
    Body,
    /// From a λ of a net to its variable.
    Binding,
    /// Only gives a place to something that nothing leads to.
    Unseen,
}

/// Where an edge leaves a vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Port {
    /// From the centre.
    pub offset: Vec2,
    /// The way the edge sets out; zero to head straight for its other end.
    pub heading: Vec2,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub role: Role,
    pub port: Port,
    /// Where it meets `to`, from its centre.
    pub landing: Vec2,
    /// It joins the two halves of a redex.
    pub is_active: bool,
}

impl Edge {
    fn is_aside(&self) -> bool {
        self.role == Role::Binding || self.port.heading.y < 0.0
    }
}

/// Vertex 0 is the root. Edges are sorted by where they start, and then from left to right.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// What is marked as a redex is in fact where the term differs from another.
    pub marks_difference: bool,
    pub is_net: bool,
    scopes: names::Scopes,
}

impl Diagram {
    /// `palette`, with a difference in the colour of an error.
    pub fn palette(&self, palette: &Palette) -> Palette {
        Palette {
            redex: if self.marks_difference {
                palette.error
            } else {
                palette.redex
            },
            ..*palette
        }
    }

    pub fn edges_from(&self, vertex: usize) -> &[Edge] {
        let start = self.edges.partition_point(|edge| edge.from < vertex);
        let count = self.edges[start..]
            .iter()
            .take_while(|edge| edge.from == vertex)
            .count();
        &self.edges[start..start + count]
    }

    /// For each vertex, whether it is one of `tops` or lies below one.
    pub fn below(&self, tops: impl Iterator<Item = usize>) -> Vec<bool> {
        let mut is_below = vec![false; self.vertices.len()];
        let mut pending: Vec<_> = tops.collect();
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut is_below[vertex], true) {
                pending.extend(self.edges_from(vertex).iter().map(|edge| edge.to));
            }
        }
        is_below
    }

    /// The vertices of a net whose last wire goes off to one side: to a variable, or round a cycle.
    fn asides(&self) -> impl Iterator<Item = usize> {
        let has_aside = |&vertex: &usize| {
            let edges = self.edges_from(vertex);
            edges.len() == 2 && edges[1].is_aside() && !edges[0].is_aside()
        };
        (0..if self.is_net { self.vertices.len() } else { 0 }).filter(has_aside)
    }

    /// Turns ports to the side that their wires come from, so that none cross at a vertex.
    fn turn_ports(&mut self, layout: &Layout) {
        let mut agreement = vec![0.0; self.vertices.len()];
        for (edge, lane) in self.edges.iter_mut().zip(&layout.lanes) {
            let (from, to) = (layout.centres[edge.from].x, layout.centres[edge.to].x);
            if edge.is_aside() && layout.mirrored[edge.from] {
                edge.port.heading.x *= -1.0;
                edge.port.offset.x *= if edge.role == Role::Binding {
                    -1.0
                } else {
                    1.0
                };
            }
            if edge.port.heading.y < 0.0 {
                agreement[edge.from] += 1e3 * edge.port.heading.x * edge.port.offset.x;
            }
            agreement[edge.to] +=
                (lane.map_or(from + edge.port.offset.x, |lane| lane.x) - to) * edge.landing.x;
        }
        for (vertex, agreement) in self.vertices.iter_mut().zip(agreement) {
            vertex.is_mirrored = matches!(vertex.kind, Kind::FanIn | Kind::Variable | Kind::Point)
                && agreement < 0.0;
        }
        for edge in &mut self.edges {
            edge.landing.x *= if self.vertices[edge.to].is_mirrored {
                -1.0
            } else {
                1.0
            };
            let is_turning_back = self.vertices[edge.from].is_mirrored && edge.port.heading.y < 0.0;
            edge.port.offset.x *= if is_turning_back { -1.0 } else { 1.0 };
        }
    }

    /// The names bound around `vertex`, outermost first, as far out as `count` binders.
    pub fn names_around(&self, vertex: usize, count: usize) -> Vec<&str> {
        self.scopes.names(self.vertices[vertex].scope, count)
    }
}

/// A diagram that is laid out.
#[derive(Clone, Debug)]
pub struct Picture {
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
    fn after(mut diagram: Diagram, before: &Self, counterparts: &[Option<usize>]) -> Self {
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

    pub fn area(&self, vertex: usize) -> Rect {
        Rect::from_center_size(
            self.layout.centres[vertex],
            self.diagram.vertices[vertex].size(),
        )
    }

    /// From the left to the right of the vertices in these `rows`.
    pub fn extent_in(&self, rows: Rangef) -> Rangef {
        let areas = (0..self.diagram.vertices.len()).map(|vertex| self.area(vertex));
        let extent = areas
            .filter(|area| area.y_range().intersects(rows))
            .reduce(Rect::union);
        extent.unwrap_or(self.bounds).x_range()
    }

    /// The vertex nearest to `point`, if one is within `reach`.
    pub fn vertex_at(&self, point: Pos2, reach: f32) -> Option<usize> {
        let is_near =
            |&vertex: &usize| (self.layout.centres[vertex].y - point.y).abs() <= HEIGHT + reach;
        (0..self.diagram.vertices.len())
            .filter(is_near)
            .map(|vertex| (vertex, self.area(vertex).distance_to_pos(point)))
            .filter(|&(_, distance)| distance <= reach)
            .min_by(|one, other| one.1.total_cmp(&other.1))
            .map(|(vertex, _)| vertex)
    }

    pub fn vertices_of(&self, identity: Identity) -> impl Iterator<Item = usize> {
        let vertices = self.diagram.vertices.iter().enumerate();
        vertices
            .filter(move |(_, vertex)| vertex.identity == identity)
            .map(|(index, _)| index)
    }

    /// What to keep in view: the first redex, or else the last result, or else the root.
    pub fn focus(&self) -> Pos2 {
        let vertices = &self.diagram.vertices;
        let redex = vertices
            .iter()
            .position(|vertex| vertex.is_redex || vertex.hides_redex);
        let index = redex.or_else(|| vertices.iter().position(|vertex| vertex.is_result));
        self.layout
            .centres
            .get(index.unwrap_or(0))
            .copied()
            .unwrap_or_default()
    }
}
