//! The rules that make and apply functions, erased or not.

use lamgraph_reducer::Term;

use crate::cdle::context::Context;
use crate::cdle::kernel::{self, Lambda, Quantifier, Shape};
use crate::cdle::syntax::{Abstraction, Argument, Binder, Name, Passing};
use crate::cdle::{Elaborator, Goal, Judged, Proved, Refusal, Rule, Typed};
use crate::core::Span;

impl Elaborator<'_> {
    /// Γ, x:A ⊢ t ⇐ B  gives  Γ ⊢ λ x. t ⇐ Π x:A. B
    /// Γ, x:A ⊢ t ⇐ B  and  x ∉ FV(|t|)  give  Γ ⊢ Λ x. t ⇐ ∀ x:A. B, where A may be a kind.
    /// With an annotation on the variable, both also synthesize.
    pub(super) fn lambda(
        &mut self,
        context: &Context,
        span: Span,
        lambda: &Abstraction,
        goal: Goal,
    ) -> Judged<Proved> {
        let quantifier = match lambda.binder {
            Binder::Lambda => Quantifier::Pi,
            Binder::ErasedLambda => Quantifier::Forall,
            _ => return Err(Refusal::not_a_term(span)),
        };
        let (domain, codomain) = self.lambda_domain(context, span, lambda, quantifier, goal)?;
        let passing =
            [Passing::Erased, Passing::Relevant][usize::from(quantifier == Quantifier::Pi)];
        let (inner, variable) = self.assume_written(context, lambda.name, domain, passing);
        let codomain = codomain.map(|codomain| self.instantiate(codomain, variable.value));
        let body = self.judge(&inner, &lambda.body, codomain)?;
        let erased = if quantifier == Quantifier::Pi {
            self.session.graph.lam_over(variable.value, body.value)
        } else {
            self.require_erased(lambda.name, variable.value, body.value)?;
            body.value
        };
        let ty = goal.unwrap_or_else(|| self.quantify(quantifier, &[variable], body.classifier));
        let rule = Rule::Lambda(Lambda {
            is_erased: quantifier == Quantifier::Forall,
            variable: variable.value,
            domain: lambda.domain.as_ref().map(|_| domain),
            body: body.proof,
        });
        Ok(self.proved(span, rule, erased, ty))
    }

    /// The classifier of the variable, and the goal of the body under that binder.
    fn lambda_domain(
        &mut self,
        context: &Context,
        span: Span,
        lambda: &Abstraction,
        quantifier: Quantifier,
        goal: Goal,
    ) -> Judged<(Term, Goal)> {
        let annotation = match &lambda.domain {
            Some(expr) if quantifier == Quantifier::Pi => {
                Some((expr.span, self.check_type(context, expr)?))
            }
            Some(expr) => Some((expr.span, self.check_classifier(context, expr)?)),
            None => None,
        };
        let binder = span.until(lambda.name.span);
        let Some(goal) = goal else {
            let unknown = || Refusal::needs_goal(binder, "this function", "annotate its variable");
            return Ok((annotation.ok_or_else(unknown)?.1, None));
        };
        match self.exposed_shape(span, goal)? {
            Shape::Quantified(found, domain, codomain) if found == quantifier => {
                if let Some((span, annotation)) = annotation {
                    self.require_same(span, domain, annotation)?;
                }
                Ok((annotation.map_or(domain, |it| it.1), Some(codomain)))
            }
            _ => Err(self.wrong_binder(binder, quantifier, goal)?),
        }
    }

    /// x ∉ FV(|t|)
    pub(in crate::cdle) fn require_erased(
        &mut self,
        name: Name,
        variable: Term,
        erased: Term,
    ) -> Judged<()> {
        let is_absent = self.is_type(variable) || !self.session.graph.contains(erased, variable);
        if !self.objects_unless(is_absent) {
            return Ok(());
        }
        let message = format!(
            "`{}` is erased, but the program needs it",
            self.text(name.symbol)
        );
        Err(Refusal::certain(name.span, message).with("it occurs in", erased))
    }

    /// The domain and the codomain of a function that is given `argument`:
    /// `t u` needs `Π x:A. B`, `t -u` needs `∀ x:A. B`, and `t ·T` needs `∀ X:κ. B`.
    pub(in crate::cdle) fn expect_function(
        &mut self,
        function: Typed,
        argument: &Argument,
    ) -> Judged<(Term, Term)> {
        let span = argument.value.span;
        let Some((passing, domain, codomain)) = self.as_function(span, function.classifier)? else {
            return Err(self.surplus_argument(span, function));
        };
        if passing != argument.passing {
            return Err(self.wrongly_passed(argument, passing, function));
        }
        Ok((domain, codomain))
    }

    pub(in crate::cdle) fn as_function(
        &mut self,
        span: Span,
        ty: Term,
    ) -> Judged<Option<(Passing, Term, Term)>> {
        let Shape::Quantified(quantifier, domain, codomain) = self.exposed_shape(span, ty)? else {
            return Ok(None);
        };
        let passing = match quantifier {
            Quantifier::Pi => Passing::Relevant,
            Quantifier::Forall if self.is_kind(domain) => Passing::Type,
            Quantifier::Forall => Passing::Erased,
            Quantifier::Iota | Quantifier::KindPi => return Ok(None),
        };
        Ok(Some((passing, domain, codomain)))
    }

    /// Γ ⊢ u ⇐ A, for a term or a type. Gives |u| and its core.
    pub(in crate::cdle) fn check_argument(
        &mut self,
        context: &Context,
        argument: &Argument,
        domain: Term,
    ) -> Judged<(Term, kernel::Argument)> {
        if argument.passing == Passing::Type {
            let ty = self.check_kind(context, &argument.value, domain)?;
            return Ok((ty, kernel::Argument::Type(ty)));
        }
        let term = self.check(context, &argument.value, domain)?;
        Ok((
            term.value,
            kernel::Argument::passed(argument.passing, term.proof),
        ))
    }

    /// Γ ⊢ t ⇒ Π x:A. B  and  Γ ⊢ u ⇐ A  give  Γ ⊢ t u ⇒ [u/x]B, and likewise for `t -u` and
    /// `t ·T`, which erase to |t|.
    pub(in crate::cdle) fn applied(
        &mut self,
        function: Term,
        passing: Passing,
        argument: Term,
        codomain: Term,
    ) -> Typed {
        let erased = match passing {
            Passing::Relevant => self.session.graph.app(function, argument),
            Passing::Erased | Passing::Type => function,
        };
        Typed::new(erased, self.instantiate(codomain, argument))
    }
}
