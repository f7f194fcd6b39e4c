//! The erasure of a match, typed or not.

use lamgraph_reducer::{Constructor, Operator, Term};

use super::patterns::Pattern;
use crate::cdle::context::Context;
use crate::cdle::syntax::{Match, Name, Passing};
use crate::cdle::{Elaborator, Judged, Refusal};
use crate::core::{Span, form};

/// What `μ r` binds in its branches: `Type/r`, `isType/r` and `r`.
pub(super) type Recursion = [(Name, Term); 3];

impl Elaborator<'_> {
    /// Binds the recursive function and the relevant fields. No other variable may be left.
    pub(super) fn erased_branch(
        &mut self,
        pattern: &Pattern,
        fields: &[Term],
        recursion: Option<Recursion>,
        body: Term,
    ) -> Judged<Term> {
        let mut bound = Vec::new();
        if let Some([erased @ .., (_, function)]) = recursion {
            for (name, variable) in erased {
                self.require_erased(name, variable, body)?;
            }
            bound.push(function);
        }
        for (&(passing, name), &field) in pattern.iter().zip(fields) {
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

    /// |μ r. t @P {c xs ➔ u | …}|, where the first pattern decides the datatype.
    pub(in crate::cdle) fn erase_case_analysis(
        &mut self,
        context: &Context,
        span: Span,
        analysis: &Match,
    ) -> Judged<Term> {
        self.scope_check(context, analysis.witness.iter().chain(&analysis.motive))?;
        let scrutinee = self.erase(context, &analysis.scrutinee)?;
        let is_recursive = analysis.recursion.is_some();
        let Some(first) = analysis.branches.first() else {
            return Ok(self.erased_match(&[], is_recursive, &[scrutinee]));
        };
        let (head, _) = self.pattern_constructor(first)?;
        let datatype = self.known.environment.datatype(head);
        let datatype = datatype.ok_or_else(|| Refusal::consequence(span))?;
        let head = span.until(analysis.scrutinee.span);
        let positions = self.positions(head, &datatype, &analysis.branches)?;

        let mut context = context.clone();
        let recursion = analysis.recursion.map(|name| {
            let names = self.recursion_names(name);
            names.map(|name| (name, self.bind_untyped(&mut context, name)))
        });
        let mut operands = vec![scrutinee; 1 + positions.len()];
        for (branch, position) in analysis.branches.iter().zip(positions) {
            let pattern = self.pattern(branch, &datatype.variants[position].fields, false)?;
            let mut inner = context.clone();
            let fields: Vec<_> = (pattern.iter())
                .map(|&(_, name)| self.bind_untyped(&mut inner, name))
                .collect();
            let body = self.erase(&inner, &branch.body)?;
            operands[1 + position] = self.erased_branch(&pattern, &fields, recursion, body)?;
        }
        Ok(self.erased_match(&datatype.arms, is_recursive, &operands))
    }

    fn bind_untyped(&mut self, context: &mut Context, name: Name) -> Term {
        let (extended, variable) = self.assume_untyped(context, name.symbol);
        *context = extended;
        variable
    }
}
