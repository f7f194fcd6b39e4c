//! The reduction rules, one redex at a time, on the graph itself.

use super::{Graph, Node, Operator, OperatorId, Term};
use crate::budget::{Budget, Stopped};

/// A reduction rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// `(λx. b) a ⇝ [a/x]b`
    Beta,
    /// A definition becomes its body.
    Unfold,
    /// A match on a constructor becomes its branch.
    Case,
    /// A recursor on a constructor becomes a call of its function.
    Recursor,
    /// `(rec f. u) a ⇝ ([rec f. u/f]u) a`, and the same before `[]`.
    Unroll,
    /// `(λ[]. m) [] ⇝ m`
    ErasedBeta,
    /// Applying or matching `abort` gives `abort`.
    Abort,
    /// `λx. f x ⇝ f`, where `x` is not free in `f`. [`Graph::redex`] never gives it: only a
    /// reduction that asks for η takes such a step.
    Eta,
}

/// Whether [`Graph::weak_head`] unfolds definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfold {
    /// Stop at a definition.
    Never,
    /// Go on through every definition that is not opaque.
    Always,
}

impl Graph {
    /// The rule that applies at the root of `term`, with no regard to values or order.
    pub fn redex(&self, term: Term) -> Option<Rule> {
        match self.node(term) {
            Node::Def(definition) => self.unfolding(definition).map(|_| Rule::Unfold),
            Node::App(function, _) => match self.node(function) {
                Node::Lam(_) => Some(Rule::Beta),
                Node::Form(operator, _) => match self.operator(operator) {
                    Operator::Rec => Some(Rule::Unroll),
                    Operator::Abort => Some(Rule::Abort),
                    _ => None,
                },
                _ => None,
            },
            Node::Form(operator, operands) => {
                let operator = self.operator(operator);
                let scrutinee = operands[operator.scrutinee()?];
                match (operator, self.as_form(scrutinee).map(|form| form.0)) {
                    (_, Some(Operator::Abort)) => Some(Rule::Abort),
                    (Operator::ErasedApp, Some(Operator::ErasedLam)) => Some(Rule::ErasedBeta),
                    (Operator::ErasedApp, Some(Operator::Rec)) => Some(Rule::Unroll),
                    (Operator::Case { .. }, _) => self.arm(term).map(|_| Rule::Case),
                    _ => self.arm(term).map(|_| Rule::Recursor),
                }
            }
            _ => None,
        }
    }

    /// Contracts the redex at the root of `term`, which may be open.
    pub fn contract(&mut self, term: Term) -> Option<(Rule, Term)> {
        let rule = self.redex(term)?;
        let result = match (rule, self.node(term)) {
            (_, Node::Def(definition)) => self.unfolding(definition)?,
            (Rule::Beta, Node::App(function, argument)) => self.enter(function, &[argument]),
            (Rule::Case, Node::Form(operator, _)) => self.take_branch(term, operator)?,
            (Rule::Recursor, _) => self.recurse(term)?,
            (Rule::Unroll, _) => {
                let rec = self.head_child(term)?;
                let unrolled = self.enter(self.children(rec)[0], &[rec]);
                self.with_head_child(term, unrolled)
            }
            (Rule::ErasedBeta, _) => self.children(self.head_child(term)?)[0],
            _ => self.head_child(term)?,
        };
        Some((rule, result))
    }

    /// Reduces `term` by name until no rule applies at its head. Nothing else is touched, so
    /// definitions stay folded in the arguments. Each contraction costs one unit of fuel.
    pub fn weak_head(
        &mut self,
        term: Term,
        unfold: Unfold,
        budget: &mut Budget,
    ) -> Result<Term, Stopped> {
        self.weak_head_counting(term, unfold, budget, &mut 0)
    }

    /// As [`Graph::weak_head`], adding to `unfoldings` the part of the fuel that unfolding took.
    #[doc(hidden)]
    pub fn weak_head_counting(
        &mut self,
        mut term: Term,
        unfold: Unfold,
        budget: &mut Budget,
        unfoldings: &mut u64,
    ) -> Result<Term, Stopped> {
        let mut waiting = Vec::new();
        loop {
            while let Some(child) = self.head_child(term) {
                waiting.push(term);
                term = child;
            }
            term = loop {
                let is_held = unfold == Unfold::Never && matches!(self.node(term), Node::Def(_));
                if !is_held && let Some((rule, result)) = self.contract(term) {
                    *unfoldings += u64::from(rule == Rule::Unfold && budget.remaining() > 0);
                    break result;
                }
                match waiting.pop() {
                    Some(parent) => term = self.with_head_child(parent, term),
                    None => return Ok(term),
                }
            };
            budget.spend(1, self.bytes() + size_of_val(&*waiting))?;
        }
    }

    /// The child that must be a value before `term` can be a redex.
    pub(crate) fn head_child(&self, term: Term) -> Option<Term> {
        Some(self.children(term)[self.head_position(term)?])
    }

    pub(crate) fn with_head_child(&mut self, term: Term, child: Term) -> Term {
        if let Node::App(_, argument) = self.node(term) {
            return self.app(child, argument);
        }
        let position = self.as_form(term).and_then(|form| form.0.scrutinee());
        let mut operands = self.children(term).to_vec();
        operands[position.unwrap_or(0)] = child;
        self.with_children(term, &operands)
    }

    /// The arm that a match or a recursor takes, and the fields of its scrutinee.
    fn arm(&self, term: Term) -> Option<(usize, Vec<Term>)> {
        let (head, fields) = self.spine(self.head_child(term)?);
        let (operator, constructor) = (self.as_form(term)?.0, self.as_form(head)?.0);
        Some((operator.arm_for(constructor, fields.len())?, fields))
    }

    fn take_branch(&mut self, term: Term, operator: OperatorId) -> Option<Term> {
        let (arm, mut values) = self.arm(term)?;
        if let Operator::Case {
            is_recursive: true, ..
        } = self.operator(operator)
        {
            let (lifted, scrutinee) = (self.lift(term, 1), self.var(0));
            let (hint, again) = (self.symbol("x"), self.with_head_child(lifted, scrutinee));
            values.insert(0, self.lam(hint, again));
        }
        Some(self.enter(self.children(term)[arm + 1], &values))
    }

    fn recurse(&mut self, term: Term) -> Option<Term> {
        let (arm, mut arguments) = self.arm(term)?;
        if let Some(&smaller) = arguments.last() {
            arguments.push(self.with_head_child(term, smaller));
        }
        Some(self.apply(self.children(term)[arm], &arguments))
    }

    /// The body under one binder of `binders` for each of `values`, with those values.
    fn enter(&mut self, binders: Term, values: &[Term]) -> Term {
        let body = values.iter().fold(binders, |at, _| self.children(at)[0]);
        self.instantiate_many(body, values)
    }
}
