//! One side of a conversion, taken a call at a time as a debugger takes a program.

mod listing;
mod places;
mod values;

use lamgraph_reducer::fold::Glossary;
use lamgraph_reducer::print::{Lambdas, counted};
use lamgraph_reducer::{Graph, Monitor, Node, Rule, Stopped, Term};
use rustc_hash::FxHashSet;

use super::rerun::opened;
use super::{Conversion, Profile, Work};
pub use listing::{Listing, Part};
use places::{Path, Reach, replaced, subterm};
use values::Evaluator;

/// The most contractions of one move that goes into a call.
const MOST_CONTRACTIONS: u64 = 200;
const CHARACTERS_OF_A_SIDE: usize = 1_200;
const CHARACTERS_OF_A_CALL: usize = 120;
const CHARACTERS_OF_A_VALUE: usize = 400;

/// A way to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// Replaces the next call by its body, as far as the next call in that.
    Into,
    /// Replaces the next call by its value.
    Over,
    /// Finishes the call that was entered last, or the whole side if none is open.
    Out,
    /// Contracts one redex.
    Step,
    /// Takes back the last move.
    Back,
}

/// Reduces one side of a conversion on request, in the order of its calculus, and keeps it folded.
/// The term is a tree here: work on one copy of an argument leaves the others as they are.
#[derive(Debug)]
pub struct CallStepper {
    graph: Graph,
    glossary: Glossary,
    evaluator: Evaluator,
    reach: Reach,
    lambdas: Lambdas,
    /// Terms with nothing left to do in them.
    finished: FxHashSet<Term>,
    now: Moment,
    before: Vec<Moment>,
}

#[derive(Clone, Debug)]
struct Moment {
    term: Term,
    /// The part whose head is being reduced. All before it is done. `None` at the end.
    focus: Option<Path>,
    /// The calls that were entered and have not returned, each as it was then, outermost first.
    calls: Vec<(Path, Term)>,
    /// What led here.
    event: String,
    /// The term in a line.
    summary: String,
}

impl Profile {
    /// A stepper at the start of the left (0) or the right (1) side of `conversion`, which must be
    /// one of this profile's.
    pub fn stepper(&self, conversion: &Conversion, side: usize) -> CallStepper {
        let (mut graph, sides) = self.graph.extract(conversion.sides);
        let (term, reach) = match conversion.work {
            Work::Head if side == 0 => (opened(&mut graph, sides[0]), Reach::Head),
            Work::Join | Work::Evaluate => (sides[side], Reach::Value),
            _ => (sides[side], Reach::NormalForm),
        };
        let mut stepper = CallStepper {
            glossary: Glossary::of_graph(&graph, None),
            graph,
            evaluator: Evaluator::new(reach, conversion.cost.beta),
            reach,
            lambdas: self.lambdas(conversion),
            finished: FxHashSet::default(),
            now: Moment {
                term,
                focus: Some(Path::new()),
                calls: Vec::new(),
                event: String::new(),
                summary: String::new(),
            },
            before: Vec::new(),
        };
        stepper.settle();
        stepper.fold();
        stepper
    }
}

impl CallStepper {
    /// The graph that holds [`CallStepper::term`].
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The side as it is now.
    pub fn term(&self) -> Term {
        self.now.term
    }

    /// Whether this move would do anything.
    pub fn can(&self, next: Move) -> bool {
        match next {
            Move::Back => !self.before.is_empty(),
            _ => self.now.focus.is_some(),
        }
    }

    /// What each move so far did, and the side after it in a line. The first is the start.
    pub fn history(&self) -> impl DoubleEndedIterator<Item = (&str, &str)> {
        let moments = self.before.iter().chain([&self.now]);
        moments.map(|it| (&*it.event, &*it.summary))
    }

    /// The calls that were entered and have not returned, outermost first.
    pub fn open_calls(&self) -> Vec<String> {
        let calls = self.now.calls.iter();
        calls
            .map(|it| self.brief(it.1, CHARACTERS_OF_A_CALL))
            .collect()
    }

    /// The side as text, with its parts.
    pub fn listing(&self) -> Listing {
        let next = self.next_redex().map(|redex| self.call_around(redex));
        Listing::of(
            &self.graph,
            self.now.term,
            next.as_deref(),
            self.lambdas,
            CHARACTERS_OF_A_SIDE,
        )
    }

    /// The value of the part of the side that `path` leads to, and the steps that it took.
    pub fn value_of(
        &mut self,
        path: &[usize],
        monitor: &Monitor,
    ) -> Result<(String, u64), Stopped> {
        let (value, steps) =
            self.evaluator
                .open_value(&mut self.graph, self.now.term, path, monitor)?;
        let folded = self.glossary.fold(&mut self.graph, value);
        Ok((self.brief(folded, CHARACTERS_OF_A_VALUE), steps))
    }

    /// Makes a move, if it [can](CallStepper::can). One that is stopped changes nothing.
    pub fn make(&mut self, next: Move, monitor: &Monitor) -> Result<(), Stopped> {
        let (Some(redex), false) = (self.next_redex(), next == Move::Back) else {
            if next == Move::Back
                && let Some(earlier) = self.before.pop()
            {
                self.now = earlier;
            }
            return Ok(());
        };
        let (start, call) = (self.now.clone(), self.call_around(redex.clone()));
        let name = self.name_at(&call);
        self.now.event = match next {
            Move::Step => self.contract(&redex).1,
            Move::Over => match self.evaluate(&call, monitor)? {
                Some(steps) => format!("over {name}: {steps}"),
                None => self.enter(redex, call),
            },
            Move::Out => {
                let (path, call) = start
                    .calls
                    .last()
                    .cloned()
                    .unwrap_or((Path::new(), start.term));
                let name = self.name_of(call);
                let steps = self.evaluate(&path, monitor)?.unwrap_or_default();
                self.now.focus = self.now.focus.take().filter(|_| !start.calls.is_empty());
                self.now.calls.pop();
                format!("out of {name}: {steps}")
            }
            _ => self.enter(redex, call),
        };
        self.settle();
        if next == Move::Into {
            self.fold_loop();
        }
        self.fold();
        self.before.push(start);
        Ok(())
    }

    fn brief(&self, term: Term, width: usize) -> String {
        Listing::of(&self.graph, term, None, self.lambdas, width).text
    }

    fn rule_at(&self, path: &[usize]) -> Option<Rule> {
        self.graph.redex(subterm(&self.graph, self.now.term, path))
    }

    fn name_at(&self, path: &[usize]) -> String {
        self.name_of(subterm(&self.graph, self.now.term, path))
    }

    fn name_of(&self, call: Term) -> String {
        match self.graph.node(self.graph.spine(call).0) {
            Node::Def(definition) => self.graph.definition_name(definition).to_owned(),
            _ => self.brief(call, CHARACTERS_OF_A_CALL / 4),
        }
    }

    fn next_redex(&self) -> Option<Path> {
        let focus = self.now.focus.as_ref()?;
        let within = places::redex(
            &self.graph,
            subterm(&self.graph, self.now.term, focus),
            self.reach,
        )?;
        Some([&focus[..], &within].concat())
    }

    fn call_around(&self, redex: Path) -> Path {
        places::call_around(&self.graph, self.now.term, redex)
    }

    /// Moves the focus on to the next part with a redex, and forgets the calls that have returned.
    fn settle(&mut self) {
        let Moment { term, focus, .. } = &mut self.now;
        *focus = (focus.take()).and_then(|from| {
            places::next_focus(&self.graph, *term, from, self.reach, &mut self.finished)
        });
        let (redex, depth) = (
            self.next_redex(),
            self.now.focus.as_ref().map_or(0, Vec::len),
        );
        let is_open = |path: &Path| {
            path.len() >= depth && redex.as_ref().is_some_and(|it| it.starts_with(path))
        };
        self.now.calls.retain(|(path, _)| is_open(path));
    }

    /// Gives the rule, and what it did.
    fn contract(&mut self, path: &[usize]) -> (Rule, String) {
        let redex = subterm(&self.graph, self.now.term, path);
        let (rule, result) = self.graph.contract(redex).expect("it is a redex");
        let event = match (rule, self.graph.node(redex)) {
            (Rule::Unfold, _) => format!("unfold {}", self.name_of(redex)),
            (Rule::Beta, Node::App(function, argument)) => {
                let name = self
                    .graph
                    .hint(function)
                    .map_or("x", |it| self.graph.text(it));
                format!(
                    "β  {name} := {}",
                    self.brief(argument, CHARACTERS_OF_A_CALL / 4)
                )
            }
            (Rule::Case | Rule::Recursor, _) => "take a branch".to_owned(),
            (Rule::Unroll, _) => "unroll rec".to_owned(),
            (Rule::Abort, _) => "abort".to_owned(),
            _ => "β  []".to_owned(),
        };
        self.now.term = replaced(&mut self.graph, self.now.term, path, result);
        (rule, event)
    }

    /// Contracts from `redex` on, until the next call or the next round of a loop.
    fn enter(&mut self, mut redex: Path, call: Path) -> String {
        let (name, term) = (
            self.name_at(&call),
            subterm(&self.graph, self.now.term, &call),
        );
        let is_named = self.rule_at(&redex) == Some(Rule::Unfold);
        self.now.calls.extend(is_named.then_some((call, term)));
        let mut taken = Vec::new();
        for _ in 0..MOST_CONTRACTIONS {
            taken.push(self.contract(&redex).0);
            self.settle();
            let Some(next) = self.next_redex() else { break };
            match self.rule_at(&next) {
                Some(Rule::Beta | Rule::ErasedBeta) => redex = next,
                Some(rule) if !taken.contains(&rule) && rule != Rule::Unfold => redex = next,
                _ => break,
            }
        }
        match is_named {
            true => format!("into {name}"),
            false => "on to the next call".to_owned(),
        }
    }

    /// Replaces the part at `path` by its value. Gives its steps in words, unless it is that already.
    fn evaluate(&mut self, path: &[usize], monitor: &Monitor) -> Result<Option<String>, Stopped> {
        let part = subterm(&self.graph, self.now.term, path);
        let (value, steps) = self.evaluator.value(&mut self.graph, part, monitor)?;
        self.now.term = replaced(&mut self.graph, self.now.term, path, value);
        self.now
            .focus
            .iter_mut()
            .for_each(|it| it.truncate(path.len()));
        Ok((value != part).then(|| counted(steps, "step")))
    }

    /// Makes a call again of a loop that has come round, such as the `μ` of a definition.
    fn fold_loop(&mut self) {
        let Some(redex) = self
            .next_redex()
            .filter(|it| self.rule_at(it) != Some(Rule::Unfold))
        else {
            return;
        };
        let outermost = self.now.focus.as_ref().map_or(0, Vec::len);
        let above = places::ancestors(&self.graph, self.now.term, &redex);
        for length in (outermost..=redex.len()).rev() {
            if let Some(call) = self
                .glossary
                .fold_root(&mut self.graph, above[length], None)
            {
                self.now.term = replaced(&mut self.graph, self.now.term, &redex[..length], call);
                return self.settle();
            } else if length == 0 || !matches!(self.graph.node(above[length - 1]), Node::App(..)) {
                return;
            }
        }
    }

    /// Folds all but the way to the next redex.
    fn fold(&mut self) {
        let (redex, term) = (self.next_redex(), self.now.term);
        self.now.term = match redex {
            Some(redex) => self.glossary.fold_around(&mut self.graph, term, &redex),
            None => self.glossary.fold(&mut self.graph, term),
        };
        self.now.summary = self.brief(self.now.term, CHARACTERS_OF_A_CALL);
    }
}
