//! The stretches of a trace that come before its last strategy takes over.

use lamgraph_reducer::strategy::{Stepper, Strategy};
use lamgraph_reducer::{Budget, Eta, Graph, Term};
use rustc_hash::FxHashMap;

use super::{Source, Trace};

/// A stretch of a reduction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Leg {
    /// One step, at the redex that these positions of [children](Graph::children) lead to.
    Chosen(Vec<usize>),
    /// This many steps of a strategy.
    Steps(Strategy, usize),
}

/// Who took the steps up to `end`: a strategy, or with none a person.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stretch {
    pub(super) by: Option<Strategy>,
    pub(super) end: usize,
}

impl Trace {
    /// As [`Trace::record_until_loop`], after the steps of `legs`. They are followed up to the first
    /// that does not fit the term, and are taken even beyond `max_steps`.
    ///
    /// ```
    /// use lamgraph_reducer::{Budget, Eta, Graph, lam::Program, strategy::Strategy};
    /// use lamgraph_traces::{Leg, Source, Trace};
    ///
    /// let mut graph = Graph::new();
    /// let term = Program::new().parse_term(&mut graph, r"(\x. f x x) ((\y. y) a)")?;
    /// let (legs, rules) = ([Leg::Chosen(vec![1])], (Strategy::Normal, Eta::Off));
    /// let budget = &mut Budget::default();
    /// let trace = Trace::record_along(graph, term, &legs, rules, Source::default(), 9, budget);
    /// assert_eq!((trace.len(), trace.earlier_legs()), (2, legs.to_vec()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn record_along(
        graph: Graph,
        term: Term,
        legs: &[Leg],
        (strategy, eta): (Strategy, Eta),
        source: Source,
        max_steps: usize,
        budget: &mut Budget,
    ) -> Self {
        let mut trace = Self::without_steps(graph, term, strategy, source);
        trace.eta = eta;
        // The strategy takes its own last steps again, so that it can notice a loop through them.
        let is_own = |leg: &&Leg| matches!(leg, Leg::Steps(by, _) if *by == strategy);
        let earlier = legs.len() - legs.iter().rev().take_while(is_own).count();
        legs[..earlier]
            .iter()
            .try_for_each(|leg| trace.follow(leg, budget));
        trace.take_steps(
            max_steps.max(trace.len()),
            Some(FxHashMap::default()),
            budget,
        );
        trace
    }

    fn follow(&mut self, leg: &Leg, budget: &mut Budget) -> Option<()> {
        let (by, count) = match *leg {
            Leg::Chosen(_) => (None, 1),
            Leg::Steps(strategy, count) => (Some(strategy), count),
        };
        let (start, mut stepper) = (self.len(), self.stepper_from(self.len(), by));
        for _ in 0..count {
            let step = match leg {
                Leg::Chosen(path) => stepper.step_at(&mut self.graph, path, budget),
                Leg::Steps(..) => stepper.step(&mut self.graph, budget),
            };
            let mut step = step.ok()??;
            let (context, filling) = step.split(&mut self.contexts);
            self.push_step(context, filling, step.redexes());
            let end = self.len();
            match self.earlier.last_mut() {
                Some(last) if last.by == by && (by.is_none() || last.end > start) => last.end = end,
                _ => self.earlier.push(Stretch { by, end }),
            }
        }
        Some(())
    }

    /// A stepper at the term after `steps` steps. A person has no strategy, and any will do.
    pub(super) fn stepper_from(&mut self, steps: usize, by: Option<Strategy>) -> Stepper {
        Stepper::new(by.unwrap_or(self.strategy), self.term(steps)).with_eta(self.eta)
    }

    /// Who took the step with this number.
    pub(super) fn taker(&self, number: usize) -> Option<Strategy> {
        let index = self.earlier.partition_point(|stretch| stretch.end < number);
        self.earlier
            .get(index)
            .map_or(Some(self.strategy), |stretch| stretch.by)
    }

    /// Whether the step with this number contracts one occurrence of its redex.
    pub(super) fn is_sequential(&self, number: usize) -> bool {
        self.taker(number).is_none_or(Strategy::is_sequential)
    }

    /// How many steps were taken before [`Trace::strategy`] took over.
    pub fn earlier_steps(&self) -> usize {
        self.earlier.last().map_or(0, |stretch| stretch.end)
    }

    /// The legs of those steps.
    pub fn earlier_legs(&self) -> Vec<Leg> {
        self.legs_up_to(self.earlier_steps())
    }

    /// The legs that lead to the term after `steps` steps.
    pub fn legs_up_to(&self, steps: usize) -> Vec<Leg> {
        let last = Stretch {
            by: Some(self.strategy),
            end: self.len(),
        };
        let (mut legs, mut done) = (Vec::new(), 0);
        for stretch in self.earlier.iter().chain([&last]) {
            let end = stretch.end.min(steps);
            match stretch.by {
                Some(strategy) => {
                    legs.extend((end > done).then(|| Leg::Steps(strategy, end - done)))
                }
                None => legs.extend(
                    (done + 1..=end).filter_map(|it| self.step(it)?.path().map(Leg::Chosen)),
                ),
            }
            done = end;
        }
        legs
    }
}
