//! The branches of a match, typed or not: coverage, patterns and erasure.

use lamgraph_reducer::{Constructor, Operator, Term};

use super::Datatype;
use crate::cdle::context::Context;
use crate::cdle::syntax::{Branch, Match, Name, Passing};
use crate::cdle::{Judge, Judged, Refusal};
use crate::core::{Span, form};

/// What `μ r` binds in its branches.
#[derive(Clone, Copy)]
pub(super) struct Recursion {
    pub(super) function: Term,
    /// `Type/r` and `isType/r`.
    pub(super) erased: [(Name, Term); 2],
}

impl Judge<'_> {
    /// Exactly one branch for each constructor of `datatype`.
    pub(super) fn in_constructor_order<'b>(
        &mut self,
        span: Span,
        datatype: &Datatype,
        branches: &'b [Branch],
    ) -> Judged<Vec<&'b Branch>> {
        let mut ordered = vec![None; datatype.arms.len()];
        for branch in branches {
            let name = branch.constructor;
            let (head, position) = self.look_up_constructor(name)?;
            let text = self.text(name.symbol);
            if head != datatype.head {
                let message = format!("`{text}` is not a constructor of `{}`", datatype.name);
                return Err(Refusal::new(name.span, message));
            }
            if ordered[position].replace(branch).is_some() {
                return Err(Refusal::new(
                    name.span,
                    format!("`{text}` has a branch already"),
                ));
            }
        }
        let arms = datatype.arms.iter().zip(&ordered);
        let missing = arms.filter(|(_, branch)| branch.is_none());
        let missing: Vec<_> = missing.map(|(arm, _)| format!("`{}`", arm.name)).collect();
        if !missing.is_empty() {
            let message = format!("this match has no branch for {}", missing.join(", "));
            return Err(Refusal::new(span, message));
        }
        Ok(ordered.into_iter().flatten().collect())
    }

    /// A pattern binds each field, in the way that the constructor takes it.
    pub(super) fn check_pattern(&self, branch: &Branch, fields: &[Passing]) -> Judged<()> {
        if branch
            .variables
            .iter()
            .map(|(passing, _)| passing)
            .eq(fields)
        {
            return Ok(());
        }
        Err(self.wrong_pattern(branch, fields))
    }

    fn wrong_pattern(&self, branch: &Branch, fields: &[Passing]) -> Box<Refusal> {
        let name = branch.constructor;
        let span = branch
            .variables
            .last()
            .map_or(name.span, |(_, last)| name.span.to(last.span));
        let spelt = fields.iter().map(|passing| match passing {
            Passing::Relevant => " x",
            Passing::Erased => " -x",
            Passing::Type => " ·X",
        });
        let pattern = format!("{}{}", self.text(name.symbol), spelt.collect::<String>());
        Refusal::new(span, "this pattern does not fit its constructor")
            .note(format!("its form is `{pattern}`"))
    }

    /// The erasure of the pattern as a term.
    pub(super) fn constructed(
        &mut self,
        constructor: Term,
        branch: &Branch,
        fields: &[Term],
    ) -> Term {
        let passed = branch.variables.iter().zip(fields);
        let relevant = passed.filter(|((passing, _), _)| *passing == Passing::Relevant);
        relevant.fold(constructor, |built, (_, &field)| {
            self.session.graph.app(built, field)
        })
    }

    /// Binds the recursive function and the relevant fields. No other variable may be left.
    pub(super) fn erased_branch(
        &mut self,
        branch: &Branch,
        fields: &[Term],
        recursion: Option<Recursion>,
        body: Term,
    ) -> Judged<Term> {
        let mut bound = Vec::new();
        if let Some(recursion) = recursion {
            for (name, variable) in recursion.erased {
                self.require_erased(name, variable, body)?;
            }
            bound.push(recursion.function);
        }
        for (&(passing, name), &field) in branch.variables.iter().zip(fields) {
            match passing {
                Passing::Relevant => bound.push(field),
                Passing::Erased | Passing::Type => self.require_erased(name, field, body)?,
            }
        }
        Ok(bound
            .iter()
            .rfold(body, |body, &it| self.session.graph.bind_over(it, body)))
    }

    pub(super) fn erased_match(
        &mut self,
        arms: &[Constructor],
        is_recursive: bool,
        operands: &[Term],
    ) -> Term {
        let (graph, arms) = (&mut self.session.graph, arms.to_vec());
        form(graph, Operator::Case { arms, is_recursive }, operands)
    }

    /// |μ r. t @P {c xs ➔ u | …}|, where the first pattern decides the datatype. A pattern may
    /// leave out the erased fields.
    pub(in crate::cdle) fn erase_case_analysis(
        &mut self,
        context: &Context,
        span: Span,
        analysis: &Match,
    ) -> Judged<Term> {
        self.scope_check(context, analysis.witness.iter().chain(&analysis.motive))?;
        let mut operands = vec![self.erase(context, &analysis.scrutinee)?];
        let is_recursive = analysis.recursion.is_some();
        let Some(first) = analysis.branches.first() else {
            return Ok(self.erased_match(&[], is_recursive, &operands));
        };
        let (head, _) = self.look_up_constructor(first.constructor)?;
        let datatype = self
            .known
            .datatypes
            .get(&head)
            .cloned()
            .ok_or_else(|| Refusal::consequence(span))?;
        let head = span.until(analysis.scrutinee.span);
        let branches = self.in_constructor_order(head, &datatype, &analysis.branches)?;

        let mut context = context.clone();
        let recursion = analysis.recursion.map(|name| {
            let erased = self.recursion_names(name);
            let erased = erased.map(|name| (name, self.bind_untyped(&mut context, name)));
            let function = self.bind_untyped(&mut context, name);
            Recursion { function, erased }
        });
        for (position, branch) in branches.into_iter().enumerate() {
            let relevant = branch
                .variables
                .iter()
                .filter(|it| it.0 == Passing::Relevant);
            if relevant.count() != datatype.arms[position].fields as usize {
                return Err(self.wrong_pattern(branch, &datatype.variants[position].fields));
            }
            let mut inner = context.clone();
            let names = branch.variables.iter();
            let fields: Vec<_> = names
                .map(|&(_, name)| self.bind_untyped(&mut inner, name))
                .collect();
            let body = self.erase(&inner, &branch.body)?;
            operands.push(self.erased_branch(branch, &fields, recursion, body)?);
        }
        Ok(self.erased_match(&datatype.arms, is_recursive, &operands))
    }

    fn bind_untyped(&mut self, context: &mut Context, name: Name) -> Term {
        let (extended, variable) = self.assume_untyped(context, name.symbol);
        *context = extended;
        variable
    }
}
