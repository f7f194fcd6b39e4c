//! The diagram of a net of the optimal engine.
//!
//! A wire runs down from the port that uses a term to the port that gives it, so a net looks like
//! its term. A variable is a small vertex under both its use and its λ. A wire that would close a
//! cycle goes down to a turning point, and from there back up.

use std::collections::VecDeque;

use egui::{Vec2, vec2};
use lamgraph_reducer::optimal::{Agent, AgentKind, End, Interaction};
use lamgraph_reducer::print::{Lambdas, Printer};
use lamgraph_reducer::{Graph, Node};
use lamgraph_traces::net::Net;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Diagram, Edge, Identity, Kind, Port, Role, TURN, Vertex};
use crate::layout::HEIGHT;

const TOP: Vec2 = vec2(0.0, -HEIGHT / 2.0);
/// How far from its middle the two branches of a fan leave it.
const BRANCH: f32 = 12.0;

/// A net with the steps on either side of it.
pub struct NetSubject<'a> {
    pub graph: &'a Graph,
    pub net: &'a Net,
    pub active: &'a [Interaction],
    pub is_new: &'a dyn Fn(u32) -> bool,
}

impl Diagram {
    /// Draws about `budget` agents: those near the active pairs, and those near the root.
    pub fn of_net(subject: &NetSubject<'_>, budget: usize) -> Self {
        let net = subject.net;
        let root = net
            .iter()
            .find(|(_, agent)| agent.kind == AgentKind::Root)
            .map(|(&id, _)| id);
        let active: Vec<_> = subject
            .active
            .iter()
            .flat_map(|pair| pair.nodes())
            .collect();
        let mut shown = nearest(net, &active, budget / 2);
        shown.extend(nearest(net, root.as_slice(), budget));
        if net.len() <= budget {
            shown.extend(net.keys());
        }
        let mut builder = Builder {
            subject,
            shown: shown.iter().copied().collect(),
            active: active.into_iter().collect(),
            pairs: subject
                .active
                .iter()
                .filter_map(|pair| Some((pair.upper, pair.lower?)))
                .collect(),
            diagram: Self {
                is_net: true,
                ..Self::default()
            },
            vertices: FxHashMap::default(),
            is_open: Vec::new(),
        };
        // What the root does not reach hangs from it unseen, tops first.
        let has_user = |id: &u32| {
            net[id].ports.iter().zip(0..).any(|(far, port)| {
                !uses(&net[id]).contains(&port)
                    && far.is_some_and(|far| builder.shown.contains(&far.agent))
            })
        };
        shown.sort_by_key(|id| (Some(*id) != root, has_user(id)));
        for id in shown {
            if !builder.vertices.contains_key(&id) {
                let top = builder.add_agent(id);
                if top > 0 {
                    builder.hide_edge(0, top);
                }
                builder.descend(id);
            }
        }
        builder.bind_variables();
        builder.diagram.edges.sort_by_key(|edge| edge.from);
        builder.diagram
    }
}

/// Up to `count` agents, nearest to `starts` first.
fn nearest(net: &Net, starts: &[u32], count: usize) -> Vec<u32> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: VecDeque<_> = starts.iter().copied().collect();
    while let Some(id) = pending.pop_front().filter(|_| found.len() < count) {
        if let Some(agent) = net.get(&id).filter(|_| seen.insert(id)) {
            found.push(id);
            pending.extend(agent.ports.iter().flatten().map(|far| far.agent));
        }
    }
    found
}

/// The ports by which an agent uses other terms, left to right.
fn uses(agent: &Agent) -> &'static [u8] {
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
pub fn delimiter(agent: &Agent) -> Option<i32> {
    match (agent.kind, agent.ports) {
        (AgentKind::FanIn { offsets, .. } | AgentKind::FanOut { offsets }, [_, first, second])
            if first.is_none() || second.is_none() =>
        {
            Some(offsets[usize::from(first.is_none())])
        }
        _ => None,
    }
}

/// `+2`, `−1` or `0`.
pub fn signed(offset: i32) -> String {
    match offset {
        0 => "0".to_owned(),
        _ => format!("{offset:+}").replace('-', "−"),
    }
}

struct Builder<'a> {
    subject: &'a NetSubject<'a>,
    shown: FxHashSet<u32>,
    active: FxHashSet<u32>,
    pairs: FxHashSet<(u32, u32)>,
    diagram: Diagram,
    vertices: FxHashMap<u32, usize>,
    /// For each vertex, whether the walk is still below it.
    is_open: Vec<bool>,
}

impl Builder<'_> {
    fn add(&mut self, vertex: Vertex) -> usize {
        self.diagram.vertices.push(vertex);
        self.is_open.push(false);
        self.is_open.len() - 1
    }

    fn add_agent(&mut self, id: u32) -> usize {
        let (graph, agent) = (self.subject.graph, &self.subject.net[&id]);
        let level = agent.level.to_string();
        let text = |term| {
            Printer::new(graph)
                .lambdas(Lambdas::Greek)
                .limit(30)
                .text(term)
        };
        let moves = |[first, second]: [i32; 2]| {
            (first != 0 || second != 0).then(|| format!("{} {}", signed(first), signed(second)))
        };
        let (kind, label, badge) = match (agent.kind, delimiter(agent)) {
            (AgentKind::FanIn { .. }, Some(offset)) => {
                (Kind::Control, format!("▾{}", signed(offset)), Some(level))
            }
            (_, Some(offset)) => (Kind::Control, format!("▴{}", signed(offset)), Some(level)),
            (AgentKind::FanIn { offsets, .. }, _) => (Kind::FanIn, level, moves(offsets)),
            (AgentKind::FanOut { offsets }, _) => (Kind::FanOut, level, moves(offsets)),
            (AgentKind::Lam(name), _) => {
                (Kind::Lambda, format!("λ{}", graph.text(name)), Some(level))
            }
            (AgentKind::App, _) => (Kind::Application, "@".to_owned(), Some(level)),
            (AgentKind::Folded(term), _) if matches!(graph.node(term), Node::Free(_)) => {
                (Kind::Free, text(term), None)
            }
            (AgentKind::Folded(term), _) => (Kind::Definition, text(term), None),
            (AgentKind::Spare(_), _) => (Kind::Point, "spare".to_owned(), None),
            _ => (Kind::Point, "root".to_owned(), None),
        };
        let (is_redex, is_made) = (self.active.contains(&id), (self.subject.is_new)(id));
        let vertex = self.add(Vertex {
            badge,
            is_redex,
            is_made,
            ..Vertex::new(Identity::Agent(id, None), kind, &label)
        });
        self.vertices.insert(id, vertex);
        vertex
    }

    /// Adds all that lies below the agent `top`, depth first.
    fn descend(&mut self, top: u32) {
        let mut path = vec![(top, 0)];
        while let Some((id, done)) = path.pop() {
            let (vertex, ports) = (self.vertices[&id], uses(&self.subject.net[&id]));
            // Everything hangs from vertex 0, so even a damaged net must not lead down to it.
            self.is_open[vertex] = done < ports.len() || vertex == 0;
            if let Some(&port) = ports.get(done) {
                path.push((id, done + 1));
                path.extend(self.follow(End { agent: id, port }).map(|below| (below, 0)));
            }
        }
    }

    /// Draws the wire from `near`. Returns an agent that was met for the first time.
    fn follow(&mut self, near: End) -> Option<u32> {
        let net = self.subject.net;
        let (from, agent) = (self.vertices[&near.agent], &net[&near.agent]);
        let (role, port) = outlet(agent, near.port);
        let identity = Identity::Agent(near.agent, Some(near.port));
        let mut edge = Edge {
            from,
            to: from,
            role,
            port,
            landing: TOP,
            is_active: false,
        };
        let Some(far) = agent.ports[usize::from(near.port)] else {
            let to = self.add(Vertex::new(identity, Kind::Eraser, ""));
            self.diagram.edges.push(Edge {
                to,
                landing: TOP * 0.5,
                ..edge
            });
            return None;
        };
        let other = net.get(&far.agent)?;
        edge.is_active =
            self.pairs.contains(&(near.agent, far.agent)) && (near.port == 0 || far.port == 0);
        let known = self.vertices.get(&far.agent).copied();
        if let (AgentKind::Lam(name), 2) = (other.kind, far.port) {
            let variable = Vertex::new(
                Identity::Agent(far.agent, Some(2)),
                Kind::Variable,
                self.subject.graph.text(name),
            );
            let to = self.add(variable);
            self.diagram.edges.push(Edge {
                to,
                is_active: false,
                ..edge
            });
            return None;
        }
        if !self.shown.contains(&far.agent) {
            self.diagram.vertices[from].is_folded = true;
            return None;
        }
        let landing = inlet(other, far.port);
        match known {
            Some(above) if self.is_open[above] => {
                let to = self.add(Vertex::new(identity, Kind::Point, ""));
                let port = Port {
                    offset: landing,
                    heading: vec2(0.7, -0.7),
                };
                let back = Edge {
                    from: above,
                    to,
                    port,
                    landing: vec2(TURN, 0.0),
                    role: Role::Body,
                    ..edge
                };
                self.diagram.edges.extend([
                    Edge {
                        to,
                        landing: vec2(-TURN, 0.0),
                        ..edge
                    },
                    back,
                ]);
                None
            }
            Some(to) => {
                self.diagram.edges.push(Edge {
                    to,
                    landing,
                    ..edge
                });
                None
            }
            None => {
                let to = self.add_agent(far.agent);
                self.diagram.edges.push(Edge {
                    to,
                    landing,
                    ..edge
                });
                self.add_spare(from, to, other);
                Some(far.agent)
            }
        }
    }

    /// Puts a spare root just over the agent that it holds, and not far off beside the real root.
    fn add_spare(&mut self, user: usize, held: usize, agent: &Agent) {
        for (far, port) in agent
            .ports
            .iter()
            .zip(0..)
            .filter_map(|(far, port)| Some(((*far)?, port)))
        {
            let is_spare = self
                .subject
                .net
                .get(&far.agent)
                .is_some_and(|it| matches!(it.kind, AgentKind::Spare(_)));
            if is_spare && !self.vertices.contains_key(&far.agent) {
                let from = self.add_agent(far.agent);
                self.hide_edge(user, from);
                let (role, outlet) = outlet(&self.subject.net[&far.agent], 0);
                self.diagram.edges.push(Edge {
                    from,
                    to: held,
                    role,
                    port: outlet,
                    landing: inlet(agent, port),
                    is_active: false,
                });
            }
        }
    }

    fn hide_edge(&mut self, from: usize, to: usize) {
        let port = Port {
            offset: Vec2::ZERO,
            heading: Vec2::DOWN,
        };
        self.diagram.edges.push(Edge {
            from,
            to,
            role: Role::Unseen,
            port,
            landing: TOP,
            is_active: false,
        });
    }

    /// Wires each λ to its variable.
    fn bind_variables(&mut self) {
        for to in 0..self.diagram.vertices.len() {
            let variable = &mut self.diagram.vertices[to];
            if let (Kind::Variable, Identity::Agent(id, _)) = (variable.kind, variable.identity)
                && let Some(&from) = self.vertices.get(&id)
            {
                variable.binders.push(from);
                let offset = vec2(self.diagram.vertices[from].size().x / 2.0, 5.0);
                let port = Port {
                    offset,
                    heading: vec2(0.9, 0.4),
                };
                self.diagram.edges.push(Edge {
                    from,
                    to,
                    role: Role::Binding,
                    port,
                    landing: vec2(8.0, -10.0),
                    is_active: false,
                });
            }
        }
    }
}

/// How the wire leaves a port that uses a term.
fn outlet(agent: &Agent, port: u8) -> (Role, Port) {
    let slanted = |side: f32| {
        let heading = vec2(side * 0.85, 1.0).normalized();
        Port {
            offset: heading * (HEIGHT / 2.0),
            heading,
        }
    };
    let down = |x: f32| Port {
        offset: vec2(x, HEIGHT / 2.0),
        heading: Vec2::DOWN,
    };
    match (agent.kind, port) {
        (AgentKind::App, 0) => (Role::Function, slanted(-1.0)),
        (AgentKind::App, _) => (Role::Argument, slanted(1.0)),
        (AgentKind::FanOut { .. }, _) if delimiter(agent).is_none() => {
            (Role::Body, down(branch(port)))
        }
        _ => (Role::Body, down(0.0)),
    }
}

/// Where a wire meets a port that gives a term.
fn inlet(agent: &Agent, port: u8) -> Vec2 {
    match agent.kind {
        AgentKind::FanIn { .. } if delimiter(agent).is_none() => TOP + vec2(branch(port), 0.0),
        _ => TOP,
    }
}

fn branch(port: u8) -> f32 {
    if port == 1 { -BRANCH } else { BRANCH }
}
