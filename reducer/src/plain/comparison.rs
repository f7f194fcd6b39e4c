//! Conversion, as the search for a finite derivation by four rules:
//!
//! 1. a term equals itself;
//! 2. two nodes of one kind are equal if their children are;
//! 3. two terms are equal if their weak head normal forms are;
//! 4. with η, `λx. b` equals `f` if `b` equals `f x`.
//!
//! After rule 3, a failure of rule 2 means that the terms differ. Before it, rule 2 is only an
//! attempt, which can equate terms that have no normal form. Deadlines decide when an attempt is
//! given up, and never decide an answer.

use rustc_hash::FxHashSet;

use super::Heads;
use crate::{Budget, Eta, Graph, Node, Stopped, Term};

/// The steps of the first round. Each later round has four times as many.
const FIRST_ROUND: u64 = 1_000;

type Pair = (Term, Term);

#[derive(Clone, Copy)]
enum Task {
    Compare(Pair),
    /// Apply rule 3.
    Reduce(Pair),
    /// The tasks above this one are an attempt. If one of them fails, apply rule 3 instead.
    Attempt(Pair),
    /// The tasks above this one prove the pair. It is not assumed before they have.
    Conclude(Pair),
}

pub(super) struct Comparison<'a> {
    graph: &'a mut Graph,
    eta: Eta,
    budget: &'a mut Budget,
    heads: Heads,
    equal: FxHashSet<Pair>,
    tasks: Vec<Task>,
    /// The places in `tasks` of the open attempts, outermost first.
    attempts: Vec<usize>,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(graph: &'a mut Graph, eta: Eta, budget: &'a mut Budget) -> Self {
        Self {
            graph,
            eta,
            budget,
            heads: Heads::default(),
            equal: FxHashSet::default(),
            tasks: Vec::new(),
            attempts: Vec::new(),
        }
    }

    pub(super) fn decide(mut self, left: Term, right: Term) -> Result<bool, Stopped> {
        let mut steps = FIRST_ROUND;
        loop {
            (self.tasks, self.attempts) = (vec![Task::Compare((left, right))], Vec::new());
            if let Some(answer) = self.round(steps)? {
                return Ok(answer);
            }
            steps = steps.saturating_mul(4);
        }
    }

    /// Searches for `steps` steps, of which at most half go into attempts that fail.
    fn round(&mut self, steps: u64) -> Result<Option<bool>, Stopped> {
        let end = self.budget.spent().saturating_add(steps);
        let (mut credit, mut began) = (steps / 2, 0);
        let mut attempted = FxHashSet::default();
        while let Some(task) = self.tasks.pop() {
            let pairs = self.equal.capacity() + attempted.capacity() + self.tasks.capacity();
            let held = self.graph.bytes() + self.heads.bytes() + pairs * size_of::<Task>();
            self.budget.spend(1, held)?;
            if self.attempts.is_empty() {
                began = self.budget.spent();
            }
            let deadline = match self.attempts.is_empty() {
                true => end,
                false => began + credit / 2,
            };
            let outcome = match task {
                Task::Compare((left, right)) if left == right => Some(true),
                Task::Compare(pair) if self.equal.contains(&pair) => Some(true),
                Task::Compare(_) if self.budget.spent() >= deadline => None,
                Task::Compare(pair) => {
                    self.tasks.push(Task::Conclude(pair));
                    if credit > 1 && self.is_worth_an_attempt(pair) && attempted.insert(pair) {
                        self.attempts.push(self.tasks.len());
                        self.tasks.push(Task::Attempt(pair));
                        Some(self.compare_children(pair))
                    } else {
                        self.compare_heads(pair, deadline)?
                    }
                }
                Task::Reduce(pair) => self.compare_heads(pair, deadline)?,
                Task::Attempt(_) => self.attempts.pop().map(|_| true),
                Task::Conclude(pair) => {
                    self.equal.insert(pair);
                    Some(true)
                }
            };
            // A difference ends the innermost attempt, and a deadline ends them all.
            let open = match outcome {
                Some(true) => continue,
                _ if self.attempts.is_empty() => return Ok(outcome),
                Some(false) => self.attempts.len() - 1,
                None => 0,
            };
            self.tasks.truncate(self.attempts[open] + 1);
            self.attempts.truncate(open);
            if let Some(Task::Attempt(pair)) = self.tasks.pop() {
                self.tasks.push(Task::Reduce(pair));
            }
            if open == 0 {
                credit = credit.saturating_sub(self.budget.spent() - began);
            }
        }
        Ok(Some(true))
    }

    fn is_worth_an_attempt(&self, (left, right): Pair) -> bool {
        let may_reduce = |side| !self.graph.is_plainly_normal(side);
        let is_function = matches!(self.graph.node(left), Node::Lam(_) | Node::Bind(_));
        !is_function && (may_reduce(left) || may_reduce(right)) && self.are_alike((left, right))
    }

    /// Rule 3, and then rule 2 or 4. Gives `false` if the terms differ, and `None` at the deadline.
    fn compare_heads(&mut self, pair: Pair, deadline: u64) -> Result<Option<bool>, Stopped> {
        let mut reduce = |side| self.heads.reduce(self.graph, side, deadline, self.budget);
        let (Some(left), Some(right)) = (reduce(pair.0)?, reduce(pair.1)?) else {
            return Ok(None);
        };
        let is_function = |side| matches!(self.graph.node(side), Node::Lam(_));
        if self.eta == Eta::On && is_function(left) != is_function(right) {
            let bodies = (self.graph.body_by_eta(left), self.graph.body_by_eta(right));
            self.tasks.push(Task::Compare(bodies));
            return Ok(Some(true));
        }
        Ok(Some(left == right || self.compare_spines((left, right))))
    }

    /// Rule 2 along two whole spines, whose heads cannot reduce.
    fn compare_spines(&mut self, (left, right): Pair) -> bool {
        let ((left, lefts), (right, rights)) = (self.graph.spine(left), self.graph.spine(right));
        let arguments = lefts.iter().copied().zip(rights.iter().copied());
        self.tasks.extend(arguments.rev().map(Task::Compare));
        lefts.len() == rights.len() && (left == right || self.compare_children((left, right)))
    }

    /// Rule 2. Gives whether it applies.
    fn compare_children(&mut self, (left, right): Pair) -> bool {
        let (lefts, rights) = (self.graph.children(left), self.graph.children(right));
        let children = lefts.iter().copied().zip(rights.iter().copied());
        self.tasks.extend(children.rev().map(Task::Compare));
        self.are_alike((left, right))
    }

    fn are_alike(&self, (left, right): Pair) -> bool {
        match (self.graph.node(left), self.graph.node(right)) {
            (Node::Lam(_), Node::Lam(_))
            | (Node::Bind(_), Node::Bind(_))
            | (Node::App(..), Node::App(..)) => true,
            (Node::Form(left, _), Node::Form(right, _)) => {
                let operator = |id| self.graph.operator(id);
                operator(left).converts_to(operator(right))
            }
            _ => false,
        }
    }
}
