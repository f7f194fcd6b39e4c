//! How each kind of agent is drawn: its vertex, and where its wires meet it.

use egui::{Vec2, vec2};
use lamgraph_reducer::optimal::{Agent, AgentKind};
use lamgraph_reducer::{Graph, Node};

use crate::diagram::edge::TOP;
use crate::diagram::{Badge, Identity, Kind, Port, Role, Vertex};
use crate::wording::{brief, signed};

/// How far from its middle the two branches of a fan leave it.
pub(crate) const BRANCH: f32 = 12.0;

pub(super) fn vertex(graph: &Graph, id: u32, agent: &Agent) -> Vertex {
    let level = Some(Badge::Level(agent.level));
    let text = |term| brief(graph, 30).text(term);
    let fan = |kind, offsets: [i32; 2]| {
        let badge = (offsets != [0, 0]).then_some(Badge::Offsets(offsets));
        (kind, agent.level.to_string(), badge)
    };
    let (kind, label, badge) = match (agent.kind, delimiter(agent)) {
        (AgentKind::FanIn { .. }, Some(offset)) => {
            (Kind::Delimiter, format!("▾{}", signed(offset)), level)
        }
        (_, Some(offset)) => (Kind::Delimiter, format!("▴{}", signed(offset)), level),
        (AgentKind::FanIn { offsets, .. }, _) => fan(Kind::FanIn, offsets),
        (AgentKind::FanOut { offsets }, _) => fan(Kind::FanOut, offsets),
        (AgentKind::Lam(name), _) => (Kind::Lambda, format!("λ{}", graph.text(name)), level),
        (AgentKind::App, _) => (Kind::Application, "@".to_owned(), level),
        (AgentKind::Folded(term), _) => match graph.node(term) {
            Node::Free(_) => (Kind::Free, text(term), None),
            _ => (Kind::Definition, text(term), None),
        },
        (AgentKind::Spare(_), _) => (Kind::Point, "spare".to_owned(), None),
        _ => (Kind::Point, "root".to_owned(), None),
    };
    Vertex {
        badge,
        ..Vertex::new(Identity::Agent(id, None), kind, &label)
    }
}

/// The ports by which an agent uses other terms, left to right.
pub(super) fn uses(agent: &Agent) -> &'static [u8] {
    match agent.kind {
        AgentKind::Lam(_) => &[1],
        AgentKind::App => &[0, 2],
        AgentKind::FanOut { .. } if agent.ports[1].is_none() => &[2],
        AgentKind::FanOut { .. } if agent.ports[2].is_none() => &[1],
        AgentKind::FanOut { .. } => &[1, 2],
        AgentKind::Folded(_) => &[],
        _ => &[0],
    }
}

/// The offset of a fan that has one branch only, and so is a bracket or a croissant.
pub(crate) fn delimiter(agent: &Agent) -> Option<i32> {
    match (agent.kind, agent.ports) {
        (AgentKind::FanIn { offsets, .. } | AgentKind::FanOut { offsets }, [_, first, second])
            if first.is_none() || second.is_none() =>
        {
            Some(offsets[usize::from(first.is_none())])
        }
        _ => None,
    }
}

/// How the wire leaves a port that uses a term.
pub(super) fn outlet(agent: &Agent, port: u8) -> (Role, Port) {
    match (agent.kind, port) {
        (AgentKind::App, 0) => (Role::Function, Port::slanted(-0.85)),
        (AgentKind::App, _) => (Role::Argument, Port::slanted(0.85)),
        (AgentKind::FanOut { .. }, _) if delimiter(agent).is_none() => {
            (Role::Body, Port::down(branch(port)))
        }
        _ => (Role::Body, Port::down(0.0)),
    }
}

/// Where a wire meets a port that gives a term.
pub(super) fn inlet(agent: &Agent, port: u8) -> Vec2 {
    match agent.kind {
        AgentKind::FanIn { .. } if delimiter(agent).is_none() => TOP + vec2(branch(port), 0.0),
        _ => TOP,
    }
}

fn branch(port: u8) -> f32 {
    if port == 1 { -BRANCH } else { BRANCH }
}
