//! Takes the steps of one strategy, and pays for them.

use super::development::{Development, contract_by};
use super::eta::is_eta_redex;
use super::value::{Values, is_abort};
use super::zipper::Zipper;
use super::{Context, Contexts, Ending, Frame, Strategy};
use crate::{Budget, Eta, Graph, Node, Rule, Stopped, Term};

/// Unfolding is free of fuel up to this many times in a row, so that fuel counts β steps and
/// still ends `a = a`.
const FREE_UNFOLDINGS: u64 = 10_000;

/// One contraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Redex {
    /// The rule that applied.
    pub rule: Rule,
    /// The redex, a node of the term before the step.
    pub redex: Term,
    /// What took its place. In a parallel step an outer redex may go on to change or drop it.
    pub result: Term,
}

impl Redex {
    /// `redex` became `result` by `rule`.
    #[doc(hidden)]
    pub fn new(rule: Rule, redex: Term, result: Term) -> Self {
        Self {
            rule,
            redex,
            result,
        }
    }

    /// What the redex consumes: the argument of a function, or the scrutinee of a match.
    pub(super) fn argument(&self, graph: &Graph) -> Option<Term> {
        match (self.rule, graph.node(self.redex)) {
            (Rule::Beta | Rule::Unroll, Node::App(_, argument)) => Some(argument),
            (Rule::Case | Rule::Recursor, Node::Form(operator, operands)) => {
                Some(operands[graph.operator(operator).scrutinee()?])
            }
            _ => None,
        }
    }
}

/// The rule by which `term` itself can be contracted, whatever the strategy.
pub fn rule_at(graph: &Graph, term: Term, eta: Eta) -> Option<Rule> {
    let by_eta = || (eta == Eta::On && is_eta_redex(graph, term)).then_some(Rule::Eta);
    graph.redex(term).or_else(by_eta)
}

/// What a reduction has done. A shared redex counts once in a step, wherever it stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Steps, those that unfold included.
    pub steps: u64,
    /// Contractions by β and by the rules of the calculi.
    pub beta: u64,
    /// Definitions unfolded.
    pub unfoldings: u64,
    /// Contractions by η.
    pub eta: u64,
}

impl Counts {
    /// Counts one more step.
    #[doc(hidden)]
    pub fn add_step(&mut self, redexes: &[Redex]) {
        self.steps += 1;
        for redex in redexes {
            match redex.rule {
                Rule::Unfold => self.unfoldings += 1,
                Rule::Eta => self.eta += 1,
                _ => self.beta += 1,
            }
        }
    }
}

/// A reduction under way. Give it the same graph at every call, with no definition changed.
#[derive(Clone, Debug)]
pub struct Stepper {
    strategy: Strategy,
    eta: Eta,
    zipper: Zipper,
    /// Whether an η-redex or a chosen one has led where the strategy itself would not go on from.
    has_strayed: bool,
    /// What stood at the focus before the last step.
    replaced: Term,
    pub(super) values: Values,
    redexes: Vec<Redex>,
    counts: Counts,
    unfolding_steps_in_a_row: u64,
}

/// The step just taken.
#[derive(Debug)]
pub struct Step<'stepper>(&'stepper mut Stepper);

impl Step<'_> {
    /// What it contracted, inner redexes first. Never empty.
    pub fn redexes(&self) -> &[Redex] {
        &self.0.redexes
    }

    /// The new term, as a context and what stands in its hole: for a
    /// [sequential](Strategy::is_sequential) strategy, the place and the result of the redex.
    /// It costs by how far the redex is from the last one. One stepper must keep to one table.
    #[doc(hidden)]
    pub fn split(&mut self, contexts: &mut Contexts) -> (Context, Term) {
        self.0.split(contexts)
    }
}

enum Next {
    AtFocus(Rule),
    Everywhere(Development),
}

impl Stepper {
    /// A reduction of `term` that has taken no step yet.
    pub fn new(strategy: Strategy, term: Term) -> Self {
        Self {
            strategy,
            eta: Eta::Off,
            zipper: Zipper::new(term),
            has_strayed: false,
            replaced: term,
            values: Values::default(),
            redexes: Vec::new(),
            counts: Counts::default(),
            unfolding_steps_in_a_row: 0,
        }
    }

    /// With [`Eta::On`], a step contracts η-redexes whenever the strategy has no other: one that is
    /// leftmost, or for a parallel strategy all of them.
    #[must_use]
    pub fn with_eta(self, eta: Eta) -> Self {
        Self { eta, ..self }
    }

    /// The current term. This costs by the depth of the last redex.
    pub fn term(&self, graph: &mut Graph) -> Term {
        self.zipper.root(graph)
    }

    /// What has been done so far.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Why there is no further step, or `None` if there is one.
    pub fn ending(&mut self, graph: &mut Graph) -> Option<Ending> {
        self.next(graph).is_none().then(|| self.describe_end(graph))
    }

    /// Takes one step, if there is one. After an error the term is as it was.
    pub fn step(
        &mut self,
        graph: &mut Graph,
        budget: &mut Budget,
    ) -> Result<Option<Step<'_>>, Stopped> {
        match self.next(graph) {
            Some(next) => self.take(graph, next, budget).map(Some),
            None => Ok(None),
        }
    }

    /// Contracts the redex that `path` leads to from the root, by the positions of
    /// [children](Graph::children), if one stands there. The strategy goes on from the result.
    pub fn step_at(
        &mut self,
        graph: &mut Graph,
        path: &[usize],
        budget: &mut Budget,
    ) -> Result<Option<Step<'_>>, Stopped> {
        self.has_strayed = true;
        let chosen = self.zipper.go_to(graph, path);
        match chosen.and_then(|redex| rule_at(graph, redex, self.eta)) {
            Some(rule) => self.take(graph, Next::AtFocus(rule), budget).map(Some),
            None => Ok(None),
        }
    }

    #[inline(always)]
    fn take(
        &mut self,
        graph: &mut Graph,
        next: Next,
        budget: &mut Budget,
    ) -> Result<Step<'_>, Stopped> {
        let beta = match &next {
            Next::AtFocus(rule) => u64::from(*rule != Rule::Unfold),
            Next::Everywhere(development) => development.beta(),
        };
        let least = u64::from(self.unfolding_steps_in_a_row >= FREE_UNFOLDINGS);
        let held = graph.bytes() + self.zipper.bytes() + self.values.bytes();
        budget.spend(beta.max(least), held)?;

        self.redexes.clear();
        self.replaced = self.zipper.focus;
        self.zipper.focus = match next {
            Next::AtFocus(rule) => {
                let redex = self.zipper.focus;
                let result = contract_by(graph, rule, redex);
                self.redexes.push(Redex::new(rule, redex, result));
                result
            }
            Next::Everywhere(all) => all.contract(graph, budget, &mut self.redexes)?,
        };
        self.counts.add_step(&self.redexes);
        self.unfolding_steps_in_a_row = match beta {
            0 => self.unfolding_steps_in_a_row + 1,
            _ => 0,
        };
        Ok(Step(self))
    }

    /// Takes every remaining step.
    pub fn finish(&mut self, graph: &mut Graph, budget: &mut Budget) -> Result<Ending, Stopped> {
        while self.step(graph, budget)?.is_some() {}
        Ok(self.describe_end(graph))
    }

    pub(super) fn split(&mut self, contexts: &mut Contexts) -> (Context, Term) {
        (self.zipper.context(contexts), self.zipper.focus)
    }

    /// The term before the last step, opened where that step worked, and whether it unfolded.
    /// These settle every later step.
    pub(super) fn last_move(&self) -> (Term, bool, &[Frame]) {
        let has_unfolded = self.unfolding_steps_in_a_row > 0;
        (self.replaced, has_unfolded, self.zipper.frames())
    }

    fn next(&mut self, graph: &mut Graph) -> Option<Next> {
        if std::mem::take(&mut self.has_strayed) {
            self.zipper.up_to_root(graph);
        }
        match self.next_of_strategy(graph) {
            None if self.eta == Eta::On => self.next_by_eta(graph),
            next => next,
        }
    }

    fn next_by_eta(&mut self, graph: &mut Graph) -> Option<Next> {
        let root = self.zipper.focus;
        if matches!(self.strategy, Strategy::Parallel | Strategy::ParallelCbv) {
            return Development::of_eta_redexes(graph, root).map(Next::Everywhere);
        }
        let rule = (self.zipper).seek_eta(graph, self.strategy == Strategy::Applicative)?;
        if self.strategy.is_sequential() {
            self.has_strayed = true;
            return Some(Next::AtFocus(rule));
        }
        let everywhere = Development::of_one(graph, root, self.zipper.focus, rule);
        self.zipper.up_to_root(graph);
        Some(Next::Everywhere(everywhere))
    }

    fn next_of_strategy(&mut self, graph: &mut Graph) -> Option<Next> {
        let (root, zipper) = (self.zipper.focus, &mut self.zipper);
        let has_just_unfolded = self.unfolding_steps_in_a_row > 0;
        match self.strategy {
            Strategy::Cbv => (zipper.seek_by_value(graph, &mut self.values)).map(Next::AtFocus),
            Strategy::Normal => zipper.seek_outermost(graph).map(Next::AtFocus),
            Strategy::Cbn => zipper.seek_head(graph).map(Next::AtFocus),
            Strategy::Applicative => zipper.seek_innermost(graph).map(Next::AtFocus),
            Strategy::Graph => {
                let (redex, rule) = zipper.peek_outermost(graph)?;
                let everywhere = Development::of_one(graph, root, redex, rule);
                Some(Next::Everywhere(everywhere))
            }
            Strategy::Parallel | Strategy::ParallelCbv => {
                let values = (self.strategy == Strategy::ParallelCbv).then_some(&mut self.values);
                Development::parallel(graph, root, values, has_just_unfolded).map(Next::Everywhere)
            }
        }
    }

    /// A search that finds nothing leaves the focus at the root.
    fn describe_end(&mut self, graph: &mut Graph) -> Ending {
        let root = self.zipper.focus;
        match self.strategy {
            _ if is_abort(graph, root) => Ending::Aborted,
            Strategy::Cbn => Ending::WeakHeadForm,
            Strategy::Normal | Strategy::Graph | Strategy::Parallel | Strategy::Applicative => {
                Ending::NormalForm
            }
            Strategy::ParallelCbv if self.zipper.peek_outermost(graph).is_none() => {
                Ending::NormalForm
            }
            _ if self.values.contains(graph, root) => Ending::Value,
            _ => Ending::Stuck,
        }
    }
}
