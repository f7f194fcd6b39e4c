//! A reduction, with every step kept.

mod contexts;
mod excerpt;
mod format;
mod legs;
mod step;
mod verify;

use std::path::Path;

use lamgraph_reducer::fold::{Digits, Glossary};
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::strategy::{Context, Contexts, Counts, Cycle, Ending, Redex, Strategy};
use lamgraph_reducer::{Budget, Definition, Eta, Graph, Rule, Term};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::file::{self, FileError};
pub use excerpt::{Excerpts, Lister};
use format::SavedTrace;
pub use legs::Leg;
use legs::Stretch;
pub use step::Step;
pub use verify::{Mismatch, Wrong};

pub(crate) const KIND: &str = "Trace";
pub(crate) const NEWEST_VERSION: u32 = 3;

/// The memory that saving takes for each node, context or step.
const BYTES_TO_SAVE_AN_ENTRY: usize = 48;
/// The stepper checks the limits at each step. The trace's own memory is added this often.
const STEPS_BETWEEN_MEASURES: usize = 8;

/// Where a traced term came from. It is there for the reader: no step depends on it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Source {
    /// The term, as it was written.
    pub term: String,
    /// The name of the file that holds its definitions; empty if there is none.
    pub name: String,
    /// The text of that file.
    pub text: String,
    /// The encoding of its literals, if one was asked for.
    #[serde(skip)]
    pub numerals: Option<Encoding>,
}

impl Source {
    /// `term`, over the definitions in `text`, which is the file called `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>, term: impl Into<String>) -> Self {
        Self {
            term: term.into(),
            name: name.into(),
            text: text.into(),
            numerals: None,
        }
    }
}

/// A start term and the steps from it, in a graph of their own.
///
/// Term 0 is the start, and step `n` leads from term `n - 1` to term `n`.
#[derive(Clone, Debug)]
pub struct Trace {
    graph: Graph,
    source: Source,
    /// The definitions that its terms fold to, which a file keeps too.
    names: Vec<Definition>,
    digits: Digits,
    /// What came before `strategy` took over.
    earlier: Vec<Stretch>,
    strategy: Strategy,
    eta: Eta,
    ending: Ending,
    /// For a loop, the term that the last one repeats.
    repeated: Option<usize>,
    counts: Counts,
    contexts: Contexts,
    /// One for each term, the start included.
    roots: Vec<Root>,
    /// Those of every step, in order.
    redexes: Vec<Redex>,
}

/// A term, as a subterm in a context. Building each whole would cost the depth at every step.
#[derive(Clone, Copy, Debug)]
struct Root {
    context: Context,
    filling: Term,
    /// Where the redexes of the step that made it end.
    redexes_end: usize,
}

/// A term, opened where its next step works, and whether that step unfolds. Equal terms are opened
/// alike, and all the later steps follow from this.
type Move = (Context, Term, bool);

impl Trace {
    /// Reduces `term`, which must be closed, for at most `max_steps`. If the budget runs out or
    /// is cancelled, the trace holds the steps so far and [`Trace::ending`] says so.
    pub fn record(
        graph: Graph,
        term: Term,
        strategy: Strategy,
        source: Source,
        max_steps: usize,
        budget: &mut Budget,
    ) -> Self {
        let mut trace = Self::without_steps(graph, term, strategy, source);
        trace.take_steps(max_steps, None, budget);
        trace
    }

    /// As [`Trace::record`], with η steps if they are asked for, and ending in [`Ending::Loop`] at
    /// the first term that comes round again.
    pub fn record_until_loop(
        graph: Graph,
        term: Term,
        rules: (Strategy, Eta),
        source: Source,
        max_steps: usize,
        budget: &mut Budget,
    ) -> Self {
        Self::record_along(graph, term, &[], rules, source, max_steps, budget)
    }

    /// `seen` is where each move was first made, if loops are looked for.
    fn take_steps(
        &mut self,
        max_steps: usize,
        mut seen: Option<FxHashMap<Move, usize>>,
        budget: &mut Budget,
    ) {
        let mut stepper = self.stepper_from(self.len(), None);
        let limit = loop {
            if self.len() == max_steps {
                break Ending::StepLimit;
            }
            if self.len().is_multiple_of(STEPS_BETWEEN_MEASURES) {
                let remembered = seen.as_ref().map_or(0, |seen| seen.capacity());
                let bytes = self.bytes() + remembered * size_of::<(Move, usize)>();
                if let Err(stopped) = budget.spend(0, bytes) {
                    break stopped.into();
                }
            }
            let mut step = match stepper.step(&mut self.graph, budget) {
                Ok(Some(step)) => step,
                Ok(None) => break Ending::StepLimit,
                Err(stopped) => break stopped.into(),
            };
            let (context, filling) = step.split(&mut self.contexts);
            let made = self.move_from(self.len(), context, step.redexes());
            self.repeated = seen.as_mut().and_then(|seen| seen.insert(made, self.len()));
            if self.repeated.is_some() {
                break Ending::Loop;
            }
            self.push_step(context, filling, step.redexes());
        };
        self.ending = stepper.ending(&mut self.graph).unwrap_or(limit);
        self.choose_names();
    }

    /// Keeps the definitions that the start reaches, and those that the result is known by, as
    /// `not true` is by `false`. A file with a whole library would be mostly that.
    fn choose_names(&mut self) {
        let mut roots = vec![self.start()];
        self.names = self.graph.definitions_reached(&roots);
        let all: Vec<_> = self.graph.definitions().collect();
        if self.ending.is_finished() && self.names.len() < all.len() {
            let last = self.term(self.len());
            let mut scratch = self.graph.clone();
            let glossary = Glossary::new(&scratch, all.iter().copied(), self.digits);
            roots.push(
                glossary
                    .for_reducts_of(&scratch, roots[0])
                    .fold(&mut scratch, last),
            );
            self.names = scratch.definitions_reached(&roots);
            self.names.retain(|it| Some(it) <= all.last());
        }
    }

    /// The names and digits that a reader of its terms knows. It serves in [`Trace::graph`] and
    /// clones of that.
    pub fn glossary(&self) -> Glossary {
        Glossary::new(&self.graph, self.names.iter().copied(), self.digits)
            .for_reducts_of(&self.graph, self.start())
    }

    /// The move of a step that contracts `redexes` in `context`, after this many `steps`.
    fn move_from(&mut self, steps: usize, context: Context, redexes: &[Redex]) -> Move {
        let replaced = match self.strategy.is_sequential() {
            true => redexes[0].redex,
            false => self.term(steps),
        };
        (context, replaced, redexes[0].rule == Rule::Unfold)
    }

    /// Reads the trace at `path`. Its terms are well formed; [`Trace::verify`] checks its steps.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        file::load(path.as_ref(), Self::from_ron)
    }

    /// As [`Trace::load`], from the text of a file.
    pub fn from_ron(text: &str) -> Result<Self, FileError> {
        file::parse::<SavedTrace<'_>>(text, KIND)?.restore()
    }

    /// Writes the trace to `path`, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        file::save(path.as_ref(), KIND, &SavedTrace::of(self))
    }

    /// What [`Trace::save`] writes.
    pub fn to_ron(&self) -> String {
        file::to_text(KIND, &SavedTrace::of(self))
    }

    /// The graph that holds every term of the trace.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The same, to add nodes to. A definition that is changed there spoils the trace.
    #[doc(hidden)]
    pub fn graph_mut(&mut self) -> &mut Graph {
        &mut self.graph
    }

    /// Where the start term came from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The strategy that took the steps, after any [earlier ones](Trace::earlier_legs).
    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    /// Why there is no further step.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// Whether η steps are taken when the strategy has no other.
    pub fn eta(&self) -> Eta {
        self.eta
    }

    /// The steps that would come round for ever, if the ending is [`Ending::Loop`].
    pub fn cycle(&self) -> Option<Cycle> {
        self.repeated.map(|start| Cycle {
            start: start as u64,
            end: self.len() as u64,
        })
    }

    /// The steps, β-contractions and unfoldings of the whole trace.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// How many steps it has.
    pub fn len(&self) -> usize {
        self.roots.len() - 1
    }

    /// Whether it holds the start term alone.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Term 0.
    pub fn start(&self) -> Term {
        self.roots[0].filling
    }

    /// The term after `steps` steps. This builds the nodes between its root and the last redex,
    /// and so costs by that depth, however long the trace is.
    ///
    /// # Panics
    /// If the trace has fewer steps.
    pub fn term(&mut self, steps: usize) -> Term {
        let root = self.roots[steps];
        (self.contexts).fill(&mut self.graph, root.context, root.filling)
    }

    /// The step with this number, from 1 to [`Trace::len`].
    pub fn step(&self, number: usize) -> Option<Step<'_>> {
        (1..=self.len())
            .contains(&number)
            .then(|| Step::new(self, number))
    }

    fn without_steps(graph: Graph, term: Term, strategy: Strategy, source: Source) -> Self {
        let start = Root {
            context: Context::EMPTY,
            filling: term,
            redexes_end: 0,
        };
        Self {
            names: Vec::new(),
            earlier: Vec::new(),
            digits: Digits::of_graph(&graph, source.numerals),
            graph,
            source,
            strategy,
            eta: Eta::Off,
            ending: Ending::StepLimit,
            repeated: None,
            counts: Counts::default(),
            contexts: Contexts::default(),
            roots: vec![start],
            redexes: Vec::new(),
        }
    }

    fn push_step(&mut self, context: Context, filling: Term, redexes: &[Redex]) {
        self.counts.add_step(redexes);
        self.redexes.extend_from_slice(redexes);
        self.roots.push(Root {
            context,
            filling,
            redexes_end: self.redexes.len(),
        });
    }

    /// What the trace holds, and what it will need to be saved.
    fn bytes(&self) -> usize {
        let steps = size_of_val(&*self.roots) + size_of_val(&*self.redexes);
        let entries = self.graph.node_count() + self.contexts.count() + self.len();
        self.graph.bytes() + self.contexts.bytes() + steps + entries * BYTES_TO_SAVE_AN_ENTRY
    }
}
