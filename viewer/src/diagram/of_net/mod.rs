//! The diagram of a net of the optimal engine.
//!
//! A wire runs down from the port that uses a term to the port that gives it, so a net looks like
//! its term. A variable is a small vertex under both its use and its λ. A wire that would close a
//! cycle goes down to a turning point, and from there back up.

mod agents;

use std::collections::VecDeque;

use egui::{Vec2, vec2};
use lamgraph_reducer::Graph;
use lamgraph_reducer::optimal::{Agent, AgentKind, End, Interaction};
use lamgraph_traces::net::Net;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use agents::{BRANCH, delimiter};

use super::edge::TOP;
use super::{Diagram, Edge, Identity, Kind, Port, Role, TURN, Vertex};
use agents::{inlet, outlet, uses};

/// A net with the steps on either side of it.
pub(crate) struct NetSubject<'a> {
    pub graph: &'a Graph,
    pub net: &'a Net,
    pub active: &'a [Interaction],
    pub is_new: &'a dyn Fn(u32) -> bool,
}

impl Diagram {
    /// Draws about `budget` agents: those near the active pairs, and those near the root.
    pub(crate) fn of_net(subject: &NetSubject<'_>, budget: usize) -> Self {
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
        let vertex = self.add(Vertex {
            is_redex: self.active.contains(&id),
            is_made: (self.subject.is_new)(id),
            ..agents::vertex(self.subject.graph, id, &self.subject.net[&id])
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
        let NetSubject { graph, net, .. } = *self.subject;
        let (from, agent) = (self.vertices[&near.agent], &net[&near.agent]);
        let (role, port) = outlet(agent, near.port);
        let identity = Identity::Agent(near.agent, Some(near.port));
        let wire = |to| Edge::new(from, to, role, port);
        let Some(far) = agent.ports[usize::from(near.port)] else {
            let eraser = self.add(Vertex::new(identity, Kind::Eraser, ""));
            self.diagram.edges.push(wire(eraser).landing_at(TOP * 0.5));
            return None;
        };
        let other = net.get(&far.agent)?;
        if let (AgentKind::Lam(name), 2) = (other.kind, far.port) {
            let (identity, name) = (Identity::Agent(far.agent, Some(2)), graph.text(name));
            let variable = self.add(Vertex::new(identity, Kind::Variable, name));
            self.diagram.edges.push(wire(variable));
            return None;
        }
        if !self.shown.contains(&far.agent) {
            self.diagram.vertices[from].is_folded = true;
            return None;
        }
        let is_active =
            self.pairs.contains(&(near.agent, far.agent)) && (near.port == 0 || far.port == 0);
        let marked = |edge| Edge { is_active, ..edge };
        let landing = inlet(other, far.port);
        match self.vertices.get(&far.agent).copied() {
            Some(above) if self.is_open[above] => {
                let turn = self.add(Vertex::new(identity, Kind::Point, ""));
                let port = Port {
                    offset: landing,
                    heading: vec2(0.7, -0.7),
                };
                let down = wire(turn).landing_at(vec2(-TURN, 0.0));
                let back = Edge::new(above, turn, Role::Body, port).landing_at(vec2(TURN, 0.0));
                self.diagram.edges.extend([down, back].map(marked));
                None
            }
            known => {
                let to = known.unwrap_or_else(|| self.add_agent(far.agent));
                self.diagram
                    .edges
                    .push(marked(wire(to).landing_at(landing)));
                known.is_none().then(|| {
                    self.add_spare(from, to, other);
                    far.agent
                })
            }
        }
    }

    /// Puts a spare root just over the agent that it holds, and not far off beside the real root.
    fn add_spare(&mut self, user: usize, held: usize, agent: &Agent) {
        for (far, port) in agent.ports.iter().zip(0..) {
            let Some(End { agent: id, .. }) = *far else {
                continue;
            };
            if let Some(spare) = self.subject.net.get(&id)
                && matches!(spare.kind, AgentKind::Spare(_))
                && !self.vertices.contains_key(&id)
            {
                let from = self.add_agent(id);
                self.hide_edge(user, from);
                let (role, outlet) = outlet(spare, 0);
                let wire = Edge::new(from, held, role, outlet).landing_at(inlet(agent, port));
                self.diagram.edges.push(wire);
            }
        }
    }

    fn hide_edge(&mut self, from: usize, to: usize) {
        let port = Port {
            offset: Vec2::ZERO,
            heading: Vec2::DOWN,
        };
        self.diagram
            .edges
            .push(Edge::new(from, to, Role::Unseen, port));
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
                let wire = Edge::new(from, to, Role::Binding, port).landing_at(vec2(8.0, -10.0));
                self.diagram.edges.push(wire);
            }
        }
    }
}
