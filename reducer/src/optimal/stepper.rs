//! A net that is reduced one step at a time, to be recorded or drawn.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::Failure;
use super::agent::{Agent, AgentKind, Change, End};
use super::decode::decode;
use super::interaction::{Interaction, Rule};
use super::library::{Class, Library};
use super::machine::{Log, Machine};
use super::net::{CellId, Kind, Net, PLUG, Port};
use super::numbering::Numbering;
use super::path::Paths;
use super::read_back::read_back;
use crate::{Budget, Graph, Stopped, Term};

/// How far a round looks ahead for what is needed, in interactions and in batches of work.
const HORIZON: (usize, u64) = (1_000, 8);

/// Vacant slots are dropped once they outnumber the nodes by this many.
const SPARE_SLOTS: usize = 256;

/// Needed interactions, not yet fired.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// In the order in which to fire them.
    pub interactions: Vec<Interaction>,
    /// What comes after them: the normal form, a failure, or `None` for more interactions.
    pub end: Option<Result<Term, Failure>>,
}

/// The net of one term. A node keeps its id while it lasts, and no id is used twice.
#[derive(Clone, Debug)]
pub struct Stepper {
    machine: Machine,
    root: Port,
    numbering: Numbering,
    agents: BTreeMap<u32, Agent>,
}

impl Stepper {
    /// The net of `term`. A small term is shown whole, but for its definitions.
    ///
    /// # Panics
    /// If `term` is not [closed](Graph::is_closed).
    pub fn new(graph: &Graph, term: Term) -> Result<Self, Failure> {
        let mut library = Library::for_showing();
        library.admit(graph, term)?;
        let mut machine = Machine::new(Net::without_reuse(), library);
        let root = machine.load(graph, term);
        let folded = machine.net.peer(root).cell();
        if machine.library.class(machine.net[folded].label()) != Class::Atom {
            machine.fire(Interaction::of_one(Rule::Unfold, folded), graph)?;
        }
        let mut stepper = Self {
            machine,
            root,
            numbering: Numbering::default(),
            agents: BTreeMap::new(),
        };
        let cells = stepper.machine.net.ids();
        stepper.refresh(cells.map(|cell| stepper.numbering.id(cell)).collect());
        Ok(stepper)
    }

    /// Its nodes, by id.
    pub fn agents(&self) -> &BTreeMap<u32, Agent> {
        &self.agents
    }

    /// The term that the net now stands for, redexes and all. It is read path by path, and the
    /// answer is `None` if that takes more than `effort` steps: a few for each node of its tree.
    pub fn term(&self, graph: &mut Graph, effort: usize) -> Option<Term> {
        decode(&self.machine, graph, self.root, effort)
    }

    /// Up to `limit` interactions that lead towards the normal form, in the engine's own order.
    /// It keeps within `budget`, but spends none of it.
    pub fn plan(&self, graph: &mut Graph, limit: usize, budget: &Budget) -> Plan {
        self.look_ahead(graph, (limit, u64::MAX), budget)
    }

    /// The needed interactions that are all enabled now, on distinct nodes.
    ///
    /// Need is found by running ahead on a copy of the net, so a round takes no β step that
    /// reducing one pair at a time would not. The plan has an end only if it is empty.
    pub fn round(&self, graph: &mut Graph, budget: &Budget) -> Plan {
        let mut plan = self.look_ahead(graph, HORIZON, budget);
        let mut taken = FxHashSet::default();
        plan.interactions.retain(|&interaction| {
            let untouched = interaction.nodes().filter(|&id| taken.insert(id)).count();
            untouched == interaction.nodes().count() && self.is_enabled(interaction)
        });
        // A trace keeps this list, which had room for the whole horizon.
        plan.interactions.shrink_to_fit();
        plan.end.take_if(|_| !plan.interactions.is_empty());
        plan
    }

    /// The normal form that the net stands for, or `None` if a needed β step is left.
    pub fn normal_form(&self, graph: &mut Graph, budget: &Budget) -> Result<Option<Term>, Failure> {
        let (mut machine, mut budget) = (self.machine.clone(), budget.clone());
        budget.spend(budget.remaining(), 0)?;
        match read_back(&mut Paths::new(&mut machine, graph, &mut budget), self.root) {
            Err(Failure::Stopped(Stopped::Fuel(_) | Stopped::Diverges)) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    fn look_ahead(&self, graph: &mut Graph, horizon: (usize, u64), budget: &Budget) -> Plan {
        let (mut machine, mut budget) = (self.machine.clone(), budget.clone());
        machine.log = Some(Log {
            limit: horizon.0,
            patience: horizon.1,
            ..Log::default()
        });
        let mut paths = Paths::new(&mut machine, graph, &mut budget);
        let outcome = read_back(&mut paths, self.root);
        let log = machine.log.unwrap_or_default();
        let on_cells = log.interactions.into_iter();
        Plan {
            interactions: on_cells.map(|it| self.numbering.on_ids(it)).collect(),
            end: (!log.is_cut_short).then_some(outcome),
        }
    }

    /// Whether the rule of `interaction` applies to its nodes now, needed or not.
    pub fn is_enabled(&self, interaction: Interaction) -> bool {
        self.enabled_on_cells(interaction).is_some()
    }

    fn enabled_on_cells(&self, interaction: Interaction) -> Option<Interaction> {
        let on_cells = self.numbering.on_cells(interaction);
        on_cells.filter(|&it| self.machine.is_enabled(it))
    }

    /// Fires `interactions` as one step, and pays for its β steps. Garbage goes in the same step.
    /// An interaction that is not [enabled](Stepper::is_enabled) when its turn comes is skipped.
    ///
    /// After an error the net may be half changed, and is of no more use.
    pub fn fire(
        &mut self,
        graph: &Graph,
        interactions: &[Interaction],
        budget: &mut Budget,
    ) -> Result<Change, Failure> {
        let old_slots = self.machine.net.slots();
        for &interaction in interactions {
            if let Some(on_cells) = self.enabled_on_cells(interaction) {
                self.machine.fire(on_cells, graph)?;
            }
        }
        self.machine.other_bytes = self.agents.len() * 2 * size_of::<Agent>();
        self.machine.settle(graph, budget)?;
        let added = self.machine.net.ids_after(old_slots);
        let added = added.map(|cell| self.numbering.id(cell));
        let fired = interactions.iter().flat_map(|fired| fired.nodes());
        let change = self.refresh(added.chain(fired).collect());
        if self.machine.net.slots() > 2 * self.agents.len() + SPARE_SLOTS {
            self.drop_vacant_slots();
        }
        Ok(change)
    }

    /// Every round copies the machine, which must therefore not grow with the steps taken.
    fn drop_vacant_slots(&mut self) {
        let old_slots = self.machine.net.slots();
        let moves = self.machine.net.compact();
        self.root = moves.port(self.root);
        self.machine.library.move_spares(&moves);
        self.numbering.keep(self.agents.keys().copied(), old_slots);
    }

    /// Brings `agents` up to date. Changes spread along wires, so it looks no further than the
    /// neighbours of what changed.
    fn refresh(&mut self, mut suspects: BTreeSet<u32>) -> Change {
        let mut change = Change::default();
        while let Some(id) = suspects.pop_first() {
            let new = self.numbering.cell(id).and_then(|cell| self.describe(cell));
            let old = match new {
                Some(agent) => self.agents.insert(id, agent),
                None => self.agents.remove(&id),
            };
            if old != new {
                let wires = old.iter().chain(&new).flat_map(|agent| agent.ports);
                suspects.extend(wires.flatten().map(|end| end.agent));
                match new {
                    Some(agent) => change.written.push((id, agent)),
                    None => change.removed.push(id),
                }
            }
        }
        change.removed.sort_unstable();
        change.written.sort_unstable_by_key(|&(id, _)| id);
        change
    }

    fn describe(&self, id: CellId) -> Option<Agent> {
        let cell = self.machine.net.get(id)?;
        let (offsets, is_safe) = (cell.offsets, cell.is_safe);
        let folded = || self.machine.library.term(cell.label());
        let kind = match cell.kind {
            Kind::Vacant => return None,
            Kind::Root if id == self.root.cell() => AgentKind::Root,
            Kind::Root => AgentKind::Spare(folded()),
            Kind::Lam => AgentKind::Lam(self.machine.library.hint(cell.label())),
            Kind::App => AgentKind::App,
            Kind::FanIn => AgentKind::FanIn { offsets, is_safe },
            Kind::FanOut => AgentKind::FanOut { offsets },
            Kind::Closed => AgentKind::Folded(folded()),
        };
        let end = |peer: Port| {
            (peer != PLUG).then(|| End {
                agent: self.numbering.id(peer.cell()),
                port: peer.number() as u8,
            })
        };
        Some(Agent {
            kind,
            // A copy that no path leads to may have been moved below level 0.
            level: cell.level.max(0).cast_unsigned(),
            ports: cell.peers.map(end),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lam::Program;

    #[test]
    fn the_machine_does_not_grow_with_the_rounds_and_no_id_returns() {
        let (mut graph, budget) = (Graph::new(), &mut Budget::default());
        let text = r"id = (\x. x) (\x. x); again = \x. id x x; id again again";
        let term = Program::new().parse_term(&mut graph, text).unwrap();
        let mut stepper = Stepper::new(&graph, term).unwrap();
        let mut removed = FxHashSet::default();
        for _ in 0..2_000 {
            let plan = stepper.round(&mut graph, budget);
            let change = stepper.fire(&graph, &plan.interactions, budget).unwrap();
            assert!(change.written.iter().all(|(id, _)| !removed.contains(id)));
            removed.extend(change.removed);
            assert!(stepper.machine.net.slots() < 2 * SPARE_SLOTS);
        }
        assert!(removed.len() > 4 * SPARE_SLOTS);
    }
}
