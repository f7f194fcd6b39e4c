//! Version 1 of the net trace file. `docs/optimal.md` states it.

use std::borrow::Cow;

use lamgraph_reducer::Graph;
use lamgraph_reducer::optimal::{Agent, AgentKind, Change, End, Interaction, Rule};
use lamgraph_reducer::strategy::Ending;
use serde::{Deserialize, Serialize};

use super::history::{History, require_wired};
use super::{Net, NetStep, NetTrace, Schedule};
use crate::Source;
use crate::file::{FileError, Table, VERSION};
use crate::terms::{DefinitionTable, NodeTable, Packer, Terms, Unpacked, require_printable};

#[derive(Serialize, Deserialize)]
#[serde(rename = "NetTrace", deny_unknown_fields)]
pub(super) struct SavedNetTrace<'text> {
    version: u32,
    schedule: SavedSchedule,
    ending: SavedEnding,
    source: Cow<'text, Source>,
    definitions: DefinitionTable,
    #[serde(borrow)]
    nodes: NodeTable<'text>,
    start: u32,
    #[serde(borrow)]
    agents: Table<SavedAgent<'text>>,
    #[serde(borrow)]
    steps: Table<SavedStep<'text>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename = "Schedule")]
enum SavedSchedule {
    Single,
    Rounds,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename = "Ending")]
enum SavedEnding {
    NormalForm(u32),
    StepLimit,
    FuelLimit,
    MemoryLimit,
    TimeLimit,
    Interrupted,
}

/// Its kind, its level, and the agent and port at the far end of each of its three ports.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Agent")]
struct SavedAgent<'text>(
    #[serde(borrow)] SavedKind<'text>,
    u32,
    [Option<(u32, u8)>; 3],
);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Kind")]
enum SavedKind<'text> {
    Root,
    Spare(u32),
    Lam(#[serde(borrow)] Cow<'text, str>),
    App,
    SafeFanIn(i32, i32),
    FanIn(i32, i32),
    FanOut(i32, i32),
    Folded(u32),
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Step", deny_unknown_fields)]
struct SavedStep<'text> {
    fired: Vec<SavedInteraction>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    removed: Vec<u32>,
    #[serde(borrow)]
    written: Table<SavedAgent<'text>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename = "Rule")]
enum SavedInteraction {
    Beta(u32, u32),
    Copy(u32, u32),
    Cross(u32, u32),
    Cancel(u32, u32),
    Merge(u32, u32),
    Absorb(u32, u32),
    Vanish(u32),
    Unfold(u32),
}

impl<'text> SavedNetTrace<'text> {
    pub(super) fn of(trace: &'text NetTrace) -> Self {
        let mut packer = Packer::new(&trace.graph);
        let start = packer.node(trace.start);
        let mut save = |agents: &mut dyn Iterator<Item = (u32, Agent)>| {
            let saved = agents.map(|(id, it)| (id, SavedAgent::of(it, &trace.graph, &mut packer)));
            Table(saved.collect())
        };
        let agents = save(&mut trace.history.first().iter().map(|(&id, &it)| (id, it)));
        let steps = trace.history.steps.iter().map(|step| SavedStep {
            fired: step.fired.iter().map(SavedInteraction::of).collect(),
            removed: step.change.removed.clone(),
            written: save(&mut step.change.written.iter().copied()),
        });
        let steps = steps.collect();
        let ending = match (trace.normal_form, trace.ending) {
            (Some(normal), _) => SavedEnding::NormalForm(packer.node(normal)),
            (_, Ending::FuelLimit) => SavedEnding::FuelLimit,
            (_, Ending::MemoryLimit) => SavedEnding::MemoryLimit,
            (_, Ending::TimeLimit) => SavedEnding::TimeLimit,
            (_, Ending::Interrupted) => SavedEnding::Interrupted,
            _ => SavedEnding::StepLimit,
        };
        let terms = packer.finish();
        Self {
            version: VERSION,
            schedule: match trace.schedule {
                Schedule::Single => SavedSchedule::Single,
                Schedule::Rounds => SavedSchedule::Rounds,
            },
            ending,
            source: Cow::Borrowed(&trace.source),
            definitions: terms.definitions,
            nodes: terms.nodes,
            start,
            agents,
            steps,
        }
    }

    pub(super) fn restore(self) -> Result<NetTrace, FileError> {
        let mut terms = Unpacked::new(&Terms {
            definitions: self.definitions,
            operators: Table::default(),
            nodes: self.nodes,
        })?;
        let start =
            (terms.closed(self.start)).map_err(|why| FileError::at("the start term", why))?;
        let (ending, normal_form) = match self.ending {
            SavedEnding::NormalForm(node) => (Ending::NormalForm, Some(terms.closed(node))),
            SavedEnding::StepLimit => (Ending::StepLimit, None),
            SavedEnding::FuelLimit => (Ending::FuelLimit, None),
            SavedEnding::MemoryLimit => (Ending::MemoryLimit, None),
            SavedEnding::TimeLimit => (Ending::TimeLimit, None),
            SavedEnding::Interrupted => (Ending::Interrupted, None),
        };
        let normal_form =
            (normal_form.transpose()).map_err(|why| FileError::at("the normal form", why))?;
        let schedule = match self.schedule {
            SavedSchedule::Single => Schedule::Single,
            SavedSchedule::Rounds => Schedule::Rounds,
        };

        let first = restore_first(self.agents, &mut terms);
        let mut history = History::new(first.map_err(|why| FileError::at("the first net", why))?);
        for (number, step) in (1..).zip(self.steps.into_sequence("step")?) {
            let restored = step.restore(schedule, &mut terms, &mut history);
            restored.map_err(|why| FileError::at(format!("step {number}"), why))?;
        }
        Ok(NetTrace {
            graph: terms.graph,
            source: self.source.into_owned(),
            schedule,
            ending,
            start,
            normal_form,
            history,
        })
    }
}

fn restore_first(table: Table<SavedAgent<'_>>, terms: &mut Unpacked) -> Result<Net, String> {
    let net = Net::from_iter(restore_agents(table, terms)?);
    require_wired(&net, net.keys().copied())?;
    Ok(net)
}

fn restore_agents(
    table: Table<SavedAgent<'_>>,
    terms: &mut Unpacked,
) -> Result<Vec<(u32, Agent)>, String> {
    (table.require_rising("agent")).map_err(|error| error.to_string())?;
    let restore = |(id, saved): (u32, SavedAgent<'_>)| match saved.restore(terms) {
        Ok(agent) => Ok((id, agent)),
        Err(why) => Err(format!("agent {id}: {why}")),
    };
    table.0.into_iter().map(restore).collect()
}

impl SavedStep<'_> {
    fn restore(
        self,
        schedule: Schedule,
        terms: &mut Unpacked,
        history: &mut History,
    ) -> Result<(), String> {
        match self.fired.len() {
            0 => return Err("it fires nothing".to_owned()),
            count @ 2.. if schedule == Schedule::Single => {
                return Err(format!("it fires {count} interactions, and is not a round"));
            }
            _ => {}
        }
        let mut change = Change::default();
        (change.removed, change.written) = (self.removed, restore_agents(self.written, terms)?);

        let written = change.written.iter().map(|entry| entry.0);
        let mut affected: Vec<_> = written.chain(change.removed.iter().copied()).collect();
        let old = affected.iter().filter_map(|id| history.last().get(id));
        let neighbours: Vec<_> = old.flat_map(|agent| agent.ports).flatten().collect();
        affected.extend(neighbours.iter().map(|end| end.agent));

        let fired = self.fired.iter().map(|saved| saved.restore()).collect();
        history.push(NetStep { fired, change });
        require_wired(history.last(), affected)
    }
}

impl<'text> SavedAgent<'text> {
    fn of(agent: Agent, graph: &'text Graph, packer: &mut Packer<'_>) -> Self {
        let kind = match agent.kind {
            AgentKind::Root => SavedKind::Root,
            AgentKind::Spare(term) => SavedKind::Spare(packer.node(term)),
            AgentKind::Lam(name) => SavedKind::Lam(graph.text(name).into()),
            AgentKind::App => SavedKind::App,
            AgentKind::FanIn { offsets, is_safe } => match is_safe {
                true => SavedKind::SafeFanIn(offsets[0], offsets[1]),
                false => SavedKind::FanIn(offsets[0], offsets[1]),
            },
            AgentKind::FanOut { offsets } => SavedKind::FanOut(offsets[0], offsets[1]),
            AgentKind::Folded(term) => SavedKind::Folded(packer.node(term)),
            other => unreachable!("the format has no entry for {other:?}"),
        };
        let ports = (agent.ports).map(|end| end.map(|end| (end.agent, end.port)));
        Self(kind, agent.level, ports)
    }

    fn restore(self, terms: &mut Unpacked) -> Result<Agent, String> {
        let fan_in = |offsets, is_safe| AgentKind::FanIn { offsets, is_safe };
        let kind = match self.0 {
            SavedKind::Root => AgentKind::Root,
            SavedKind::Spare(node) => AgentKind::Spare(terms.closed(node)?),
            SavedKind::Lam(name) => AgentKind::Lam(terms.graph.symbol(require_printable(&name)?)),
            SavedKind::App => AgentKind::App,
            SavedKind::SafeFanIn(first, second) => fan_in([first, second], true),
            SavedKind::FanIn(first, second) => fan_in([first, second], false),
            SavedKind::FanOut(first, second) => AgentKind::FanOut {
                offsets: [first, second],
            },
            SavedKind::Folded(node) => AgentKind::Folded(terms.closed(node)?),
        };
        let ports = (self.2).map(|end| end.map(|(agent, port)| End { agent, port }));
        Ok(Agent::new(kind, self.1, ports))
    }
}

impl SavedInteraction {
    fn of(interaction: &Interaction) -> Self {
        let upper = interaction.upper;
        match (interaction.rule, interaction.lower) {
            (Rule::Beta, Some(lower)) => Self::Beta(upper, lower),
            (Rule::Copy, Some(lower)) => Self::Copy(upper, lower),
            (Rule::Cross, Some(lower)) => Self::Cross(upper, lower),
            (Rule::Cancel, Some(lower)) => Self::Cancel(upper, lower),
            (Rule::Merge, Some(lower)) => Self::Merge(upper, lower),
            (Rule::Absorb, Some(lower)) => Self::Absorb(upper, lower),
            (Rule::Vanish, None) => Self::Vanish(upper),
            (Rule::Unfold, None) => Self::Unfold(upper),
            other => unreachable!("the format has no entry for {other:?}"),
        }
    }

    fn restore(self) -> Interaction {
        let pair = |rule, upper, lower| Interaction::new(rule, upper, Some(lower));
        match self {
            Self::Beta(upper, lower) => pair(Rule::Beta, upper, lower),
            Self::Copy(upper, lower) => pair(Rule::Copy, upper, lower),
            Self::Cross(upper, lower) => pair(Rule::Cross, upper, lower),
            Self::Cancel(upper, lower) => pair(Rule::Cancel, upper, lower),
            Self::Merge(upper, lower) => pair(Rule::Merge, upper, lower),
            Self::Absorb(upper, lower) => pair(Rule::Absorb, upper, lower),
            Self::Vanish(fan) => Interaction::new(Rule::Vanish, fan, None),
            Self::Unfold(folded) => Interaction::new(Rule::Unfold, folded, None),
        }
    }
}
