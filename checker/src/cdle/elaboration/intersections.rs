//! The rules that make and view dependent intersections.

use lamgraph_reducer::Term;

use crate::cdle::context::Context;
use crate::cdle::kernel::{Quantifier, Shape};
use crate::cdle::syntax::{Expr, Guide};
use crate::cdle::{Elaborator, Goal, Judged, Proved, Refusal, Rule};
use crate::core::Span;

impl Elaborator<'_> {
    /// Γ ⊢ t ⇐ A,  Γ ⊢ u ⇐ [t/x]B  and  |t| =βη |u|  give  Γ ⊢ [t, u] ⇐ ι x:A. B
    /// With the guide `@ x. B`, it also synthesizes.
    pub(super) fn pair(
        &mut self,
        context: &Context,
        span: Span,
        [first, second]: [&Expr; 2],
        guide: Option<&Guide>,
        goal: Goal,
    ) -> Judged<Proved> {
        let parts =
            goal.map(|goal| self.expect_intersection(span, goal, "a pair needs an `ι` type"));
        let parts = parts.transpose()?;
        let mut first = self.judge(context, first, parts.map(|(domain, _)| domain))?;
        if goal.is_none() {
            first = self.synthesized(span, first);
        }
        let (ty, view) = match (guide, goal.zip(parts)) {
            (Some(guide), _) => {
                let (inner, variable) = self.assume(context, guide.name.symbol, first.classifier);
                let view = self.check_type(&inner, &guide.body)?;
                let ty = self.quantify(Quantifier::Iota, &[variable], view);
                (ty, self.session.graph.abstract_over(view, variable.value))
            }
            (None, Some((goal, (_, view)))) => (goal, view),
            (None, None) => {
                let remedy = "give it a guide, `[t, u @ x. T]`";
                return Err(Refusal::needs_goal(span, "this pair", remedy));
            }
        };
        let view = self.instantiate(view, first.value);
        let second = self.check(context, second, view)?;
        let are_same = self.converts(span, first.value, second.value)?;
        if self.objects_unless(are_same) {
            let message = "the two views of this pair do not erase to the same term";
            return Err(Refusal::unequal(span, message, first.value, second.value));
        }
        let pair = self.proved(span, Rule::Pair(first.proof, second.proof), first.value, ty);
        Ok(guide.map_or(pair, |_| self.ascribed(span, pair, ty)))
    }

    /// Γ ⊢ t ⇒ ι x:A. B  gives  Γ ⊢ t.1 ⇒ A
    pub(super) fn first(&mut self, context: &Context, expr: &Expr) -> Judged<Proved> {
        let pair = self.infer(context, expr)?;
        let (first, _) =
            self.expect_intersection(expr.span, pair.classifier, "`.1` needs an `ι` type")?;
        Ok(self.proved(expr.span, Rule::First(pair.proof), pair.value, first))
    }

    /// Γ ⊢ t ⇒ ι x:A. B  gives  Γ ⊢ t.2 ⇒ [t.1/x]B
    pub(super) fn second(&mut self, context: &Context, expr: &Expr) -> Judged<Proved> {
        let pair = self.infer(context, expr)?;
        let (_, second) =
            self.expect_intersection(expr.span, pair.classifier, "`.2` needs an `ι` type")?;
        let ty = self.instantiate(second, pair.value);
        Ok(self.proved(expr.span, Rule::Second(pair.proof), pair.value, ty))
    }

    fn expect_intersection(&mut self, span: Span, ty: Term, need: &str) -> Judged<(Term, Term)> {
        match self.exposed_shape(span, ty)? {
            Shape::Quantified(Quantifier::Iota, first, second) => Ok((first, second)),
            _ => Err(self.wrong_former(span, need, ty)),
        }
    }
}
