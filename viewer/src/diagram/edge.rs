//! An edge: its role, and where it leaves and meets its vertices.

use egui::{Vec2, vec2};

use crate::layout::HEIGHT;

/// The radius of the bend at which a wire of a net turns back up.
pub(crate) const TURN: f32 = 8.0;
/// The top of a vertex, from its centre.
pub(super) const TOP: Vec2 = vec2(0.0, -HEIGHT / 2.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Function,
    Argument,
    Body,
    /// From a λ of a net to its variable.
    Binding,
    /// Only gives a place to something that nothing leads to.
    Unseen,
    /// A step in a graph of reductions, the route that takes it if any, and whether it leads upwards.
    Step {
        route: Option<usize>,
        is_upwards: bool,
    },
}

/// Where an edge leaves a vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Port {
    /// From the centre.
    pub offset: Vec2,
    /// The way the edge sets out.
    pub heading: Vec2,
}

impl Port {
    /// Straight down from the bottom, `x` to the right of the middle.
    pub(super) fn down(x: f32) -> Self {
        Self {
            offset: vec2(x, HEIGHT / 2.0),
            heading: Vec2::DOWN,
        }
    }

    /// Away from the centre, going `slope` to the right for each unit down.
    pub(super) fn slanted(slope: f32) -> Self {
        let heading = vec2(slope, 1.0).normalized();
        Self {
            offset: heading * (HEIGHT / 2.0),
            heading,
        }
    }

    /// For the edge at `position` of `count` that fan out.
    pub(super) fn fanned(position: usize, count: usize) -> Self {
        Self::slanted(1.7 * ((2 * position + 1) as f32 / count as f32 - 1.0))
    }

    /// Whether the edge sets out upwards, to close a cycle.
    pub(super) fn turns_back(&self) -> bool {
        self.heading.y < 0.0
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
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
    /// An edge that meets the top of `to`.
    pub(super) fn new(from: usize, to: usize, role: Role, port: Port) -> Self {
        Self {
            from,
            to,
            role,
            port,
            landing: TOP,
            is_active: false,
        }
    }

    pub(super) fn landing_at(self, landing: Vec2) -> Self {
        Self { landing, ..self }
    }
}
