//! The nodes of a net, as a trace records them and a viewer draws them.

use std::collections::BTreeMap;

use crate::{Symbol, Term};

/// What a node of a net is. Port 0 is always the principal port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AgentKind {
    /// Holds the whole term on port 0.
    Root,
    /// Holds a share of this definition or shared subterm on port 0, for later uses.
    Spare(Term),
    /// A λ and the name of its variable. Ports: itself, its body, its variable.
    Lam(Symbol),
    /// An application. Ports: the function, itself, the argument.
    App,
    /// Shares the term on port 0 between the users on ports 1 and 2.
    FanIn {
        /// By how much each branch moves the levels above the fan's own.
        offsets: [i32; 2],
        /// Whether it has no fan-out to cancel it.
        is_safe: bool,
    },
    /// Gives the user on port 0 the term on port 1 or 2, as an earlier fan-in chose.
    FanOut {
        /// As for a fan-in.
        offsets: [i32; 2],
    },
    /// A free variable, a definition or another closed term, still folded, on port 0.
    Folded(Term),
}

/// A port of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct End {
    /// The node's id.
    pub agent: u32,
    /// 0, 1 or 2.
    pub port: u8,
}

/// A node of a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agent {
    /// What it is.
    pub kind: AgentKind,
    /// Its level.
    pub level: u32,
    /// Where each port's wire ends. `None` for an erased or missing port.
    pub ports: [Option<End>; 3],
}

impl Agent {
    /// A node with these parts.
    #[doc(hidden)]
    pub fn new(kind: AgentKind, level: u32, ports: [Option<End>; 3]) -> Self {
        Self { kind, level, ports }
    }
}

/// What a step did to a net.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The nodes that are gone, in order of id.
    pub removed: Vec<u32>,
    /// The nodes that are new or differ, as they now are, in order of id.
    pub written: Vec<(u32, Agent)>,
}

impl Change {
    /// Makes this change to `net`, which holds nodes by their ids.
    pub fn apply_to(&self, net: &mut BTreeMap<u32, Agent>) {
        for id in &self.removed {
            net.remove(id);
        }
        net.extend(self.written.iter().copied());
    }
}
