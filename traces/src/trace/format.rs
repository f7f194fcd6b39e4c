//! The trace file, in versions 1 to 3. `docs/traces.md` states them.

use std::borrow::Cow;

use lamgraph_reducer::fold::Digits;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::strategy::{Ending, Redex, Strategy};
use lamgraph_reducer::{Eta, Rule, Term};
use serde::{Deserialize, Serialize};

use super::contexts::{ContextPacker, SavedContext, UnpackedContexts};
use super::legs::Stretch;
use super::{Source, Step, Trace};
use crate::file::{FileError, Table};
use crate::terms::{
    DefinitionTable, NodeTable, OperatorTable, OriginTable, Packer, Terms, Unpacked,
};

const CHOSEN: &str = "chosen";
const UNARY: &str = "unary";

#[derive(Serialize, Deserialize)]
#[serde(rename = "Trace", deny_unknown_fields)]
pub(super) struct SavedTrace<'text> {
    version: u32,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    earlier: Vec<SavedStretch>,
    strategy: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    eta: bool,
    ending: SavedEnding,
    source: Cow<'text, Source>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    digits: Option<String>,
    definitions: DefinitionTable,
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    operators: OperatorTable,
    #[serde(borrow)]
    nodes: NodeTable<'text>,
    #[serde(borrow, default, skip_serializing_if = "Table::is_empty")]
    contexts: Table<SavedContext<'text>>,
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    origins: OriginTable,
    start: u32,
    steps: Table<SavedStep>,
}

/// The name of a strategy, or [`CHOSEN`], and the number of the last step that it took.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Leg", deny_unknown_fields)]
struct SavedStretch {
    by: String,
    until: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Step", deny_unknown_fields)]
struct SavedStep {
    root: SavedRoot,
    redexes: Box<[SavedRedex]>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Root")]
enum SavedRoot {
    Node(u32),
    /// A context, and the node in its hole.
    In(u32, u32),
}

/// A rule, with the redex and the result.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename = "Rule")]
enum SavedRedex {
    Beta(u32, u32),
    Unfold(u32, u32),
    Case(u32, u32),
    Recursor(u32, u32),
    Unroll(u32, u32),
    ErasedBeta(u32, u32),
    Abort(u32, u32),
    Eta(u32, u32),
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Ending")]
enum SavedEnding {
    NormalForm,
    Value,
    WeakHeadForm,
    Stuck,
    Aborted,
    StepLimit,
    FuelLimit,
    MemoryLimit,
    TimeLimit,
    Interrupted,
    /// The last term repeats the one with this number.
    Loop(usize),
}

const ENDINGS: [(Ending, SavedEnding); 10] = [
    (Ending::NormalForm, SavedEnding::NormalForm),
    (Ending::Value, SavedEnding::Value),
    (Ending::WeakHeadForm, SavedEnding::WeakHeadForm),
    (Ending::Stuck, SavedEnding::Stuck),
    (Ending::Aborted, SavedEnding::Aborted),
    (Ending::StepLimit, SavedEnding::StepLimit),
    (Ending::FuelLimit, SavedEnding::FuelLimit),
    (Ending::MemoryLimit, SavedEnding::MemoryLimit),
    (Ending::TimeLimit, SavedEnding::TimeLimit),
    (Ending::Interrupted, SavedEnding::Interrupted),
];

impl<'text> SavedTrace<'text> {
    pub(super) fn of(trace: &'text Trace) -> Self {
        let mut packer = Packer::new(&trace.graph);
        let mut contexts = ContextPacker::new(&trace.graph, &trace.contexts);
        let start = packer.node(trace.start());
        let save_step = |number| {
            let redexes = Step::new(trace, number).redexes().iter();
            let redexes = redexes.map(|it| SavedRedex::of(it, &mut packer)).collect();
            let root = trace.roots[number];
            let filling = packer.node(root.filling);
            let root = match contexts.number(root.context, &mut packer) {
                0 => SavedRoot::Node(filling),
                context => SavedRoot::In(context, filling),
            };
            SavedStep { root, redexes }
        };
        let steps = (1..=trace.len()).map(save_step).collect();
        for &definition in &trace.names {
            packer.definition(definition);
        }
        let (terms, origins) = packer.finish_with_origins(&contexts.origins);
        let digits = match trace.digits {
            Digits::Of(Encoding::Church) if trace.source.numerals.is_none() => None,
            Digits::Of(encoding) => Some(encoding.keyword().to_owned()),
            _ => Some(UNARY.to_owned()),
        };
        let listed = ENDINGS.iter().find(|pair| pair.0 == trace.ending);
        let ending = (trace.repeated.map(SavedEnding::Loop)).or(listed.map(|pair| pair.1));
        let eta = trace.eta == Eta::On;
        // The oldest version that can hold it, which the most readers know.
        let version = if digits.is_some() || !origins.is_empty() || !trace.earlier.is_empty() {
            3
        } else if eta || trace.repeated.is_some() || trace.strategy == Strategy::Applicative {
            2
        } else {
            1
        };
        let save_stretch = |stretch: &Stretch| SavedStretch {
            by: stretch.by.map_or(CHOSEN, Strategy::name).to_owned(),
            until: stretch.end,
        };
        Self {
            version,
            earlier: trace.earlier.iter().map(save_stretch).collect(),
            digits,
            origins,
            strategy: trace.strategy.name().to_owned(),
            eta,
            ending: ending.expect("the format has every ending"),
            source: Cow::Borrowed(&trace.source),
            definitions: terms.definitions,
            operators: terms.operators,
            nodes: terms.nodes,
            contexts: contexts.table,
            start,
            steps,
        }
    }

    pub(super) fn restore(self) -> Result<Trace, FileError> {
        let strategy = self.strategy.parse();
        let strategy = strategy.map_err(|unknown| FileError::invalid(format!("{unknown}")))?;
        let tables = Terms {
            definitions: self.definitions,
            operators: self.operators,
            nodes: self.nodes,
        };
        let mut terms = Unpacked::with_origins(&tables, &self.origins)?;
        let contexts = UnpackedContexts::new(&self.contexts, &mut terms)?;
        let start = terms.closed(self.start);
        let start = start.map_err(|why| FileError::at("the start term", why))?;

        let mut source = self.source.into_owned();
        let encoding = self.digits.as_deref().filter(|&it| it != UNARY);
        let encoding = encoding.map(str::parse::<Encoding>).transpose();
        source.numerals = encoding.map_err(|why| FileError::at("the digits", why.to_string()))?;
        let digits = match self.digits.as_deref() {
            Some(UNARY) => Digits::Unary,
            _ => Digits::of_graph(&terms.graph, source.numerals),
        };
        let mut trace = Trace::without_steps(Default::default(), start, strategy, source);
        for SavedStretch { by, until } in &self.earlier {
            let fault = |why| FileError::at(format!("the leg until step {until}"), why);
            if *until <= trace.earlier_steps() || *until > self.steps.0.len() {
                return Err(fault(
                    "it must end at a step, after the leg before it".to_owned(),
                ));
            }
            let by = (by != CHOSEN).then(|| by.parse::<Strategy>()).transpose();
            let by = by.map_err(|unknown| fault(unknown.to_string()))?;
            trace.earlier.push(Stretch { by, end: *until });
        }
        let mut redexes = Vec::new();
        for (number, step) in (1..).zip(self.steps.into_sequence("step")?) {
            let fault = |why| FileError::at(format!("step {number}"), why);
            let (place, node) = match step.root {
                SavedRoot::Node(node) => (0, node),
                SavedRoot::In(context, node) => (context, node),
            };
            let (context, filling) = contexts.fill(place, node, &terms).map_err(fault)?;
            let is_sequential = trace.is_sequential(number);
            // One redex at one place must fit there; the others may stand under any binders.
            let term = |node| match is_sequential {
                true => Ok(contexts.fill(place, node, &terms)?.1),
                false => terms.open(node),
            };
            if step.redexes.is_empty() {
                return Err(fault("it contracts no redex".to_owned()));
            }
            redexes.clear();
            for saved in &step.redexes {
                redexes.push(saved.restore(term).map_err(fault)?);
            }
            trace.push_step(context, filling, &redexes);
        }
        let repeated = match self.ending {
            SavedEnding::Loop(start) if start >= trace.len() => {
                let why = format!("the loop starts at term {start}, which is not before the last");
                return Err(FileError::at("the ending", why));
            }
            SavedEnding::Loop(start) if start < trace.earlier_steps() => {
                let why = format!("the loop starts at term {start}, before its strategy took over");
                return Err(FileError::at("the ending", why));
            }
            SavedEnding::Loop(start) => Some(start),
            _ => None,
        };
        let listed = ENDINGS.iter().find(|pair| pair.1 == self.ending);
        Ok(Trace {
            names: terms.graph.definitions().collect(),
            digits,
            graph: terms.graph,
            contexts: contexts.contexts,
            eta: if self.eta { Eta::On } else { Eta::Off },
            ending: listed.map_or(Ending::Loop, |pair| pair.0),
            repeated,
            ..trace
        })
    }
}

impl SavedRedex {
    fn of(redex: &Redex, packer: &mut Packer<'_>) -> Self {
        let rule = match redex.rule {
            Rule::Beta => Self::Beta,
            Rule::Unfold => Self::Unfold,
            Rule::Case => Self::Case,
            Rule::Recursor => Self::Recursor,
            Rule::Unroll => Self::Unroll,
            Rule::ErasedBeta => Self::ErasedBeta,
            Rule::Abort => Self::Abort,
            Rule::Eta => Self::Eta,
            other => unreachable!("the format has no entry for {other:?}"),
        };
        rule(packer.node(redex.redex), packer.node(redex.result))
    }

    fn restore(self, term: impl Fn(u32) -> Result<Term, String>) -> Result<Redex, String> {
        let (rule, redex, result) = match self {
            Self::Beta(redex, result) => (Rule::Beta, redex, result),
            Self::Unfold(redex, result) => (Rule::Unfold, redex, result),
            Self::Case(redex, result) => (Rule::Case, redex, result),
            Self::Recursor(redex, result) => (Rule::Recursor, redex, result),
            Self::Unroll(redex, result) => (Rule::Unroll, redex, result),
            Self::ErasedBeta(redex, result) => (Rule::ErasedBeta, redex, result),
            Self::Abort(redex, result) => (Rule::Abort, redex, result),
            Self::Eta(redex, result) => (Rule::Eta, redex, result),
        };
        Ok(Redex::new(rule, term(redex)?, term(result)?))
    }
}
