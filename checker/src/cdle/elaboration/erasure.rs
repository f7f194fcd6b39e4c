//! Erasure (Figure 4) of terms that are not typed: the sides of equations, and what stands in the
//! braces of β and φ. What erasure drops must still be in scope.

use lamgraph_reducer::{Symbol, Term};

use crate::cdle::context::Context;
use crate::cdle::syntax::{Abstraction, Argument, Binder, Expr, Form, Guide, Let, Passing};
use crate::cdle::{Elaborator, Judged, Refusal};
use crate::core::{Recursive, Span};

impl Elaborator<'_> {
    /// |t|
    pub(in crate::cdle) fn erase(&mut self, context: &Context, expr: &Expr) -> Judged<Term> {
        let erased = self.nested(expr.span, |this| this.erase_form(context, expr))?;
        self.session
            .observe_type(expr.span, Some(erased), [None, None]);
        Ok(erased)
    }

    fn erase_form(&mut self, context: &Context, expr: &Expr) -> Judged<Term> {
        let span = expr.span;
        match &expr.form {
            Form::Name(name) => self.erase_name(context, span, *name),
            Form::Abstraction(lambda)
                if matches!(lambda.binder, Binder::Lambda | Binder::ErasedLambda) =>
            {
                self.erase_lambda(context, lambda)
            }
            Form::Application(head, arguments) | Form::Theta(_, head, arguments) => {
                self.erase_application(context, head, arguments)
            }
            Form::Let(local) => self.erase_let(context, local),
            Form::Pair(first, second, guide) => {
                self.scope_check(context, [&**second])?;
                self.scope_check_guide(context, guide.as_deref())?;
                self.erase(context, first)
            }
            Form::First(kept)
            | Form::Second(kept)
            | Form::Symmetry(kept)
            | Form::Epsilon(_, kept) => self.erase(context, kept),
            Form::Beta { subject, erasure } => {
                self.scope_check(context, subject.as_deref())?;
                let identity = self.formers.identity;
                erasure
                    .as_ref()
                    .map_or(Ok(identity), |kept| self.erase(context, kept))
            }
            Form::Rho(rho) => {
                self.scope_check(context, [&rho.proof])?;
                self.scope_check_guide(context, rho.guide.as_ref())?;
                self.erase(context, &rho.body)
            }
            Form::Phi {
                proof,
                typed,
                erasure,
            } => {
                self.scope_check(context, [&**proof, typed])?;
                self.erase(context, erasure)
            }
            Form::Delta(annotation, proof) => {
                self.scope_check(context, annotation.as_deref().into_iter().chain([&**proof]))?;
                Ok(self.formers.identity)
            }
            Form::Chi(annotation, kept) => {
                self.scope_check(context, annotation.as_deref())?;
                self.erase(context, kept)
            }
            Form::Opacity { name, body, .. } => {
                self.look_up(context, name.symbol, name.span)?;
                self.erase(context, body)
            }
            Form::Match(analysis) => self.erase_case_analysis(context, span, analysis),
            Form::Hole => Ok(self.stand_in_for_hole(context, span, None)),
            Form::Star | Form::Equation(..) | Form::Abstraction(_) => {
                Err(Refusal::not_a_term(span))
            }
        }
    }

    /// |x| = x
    fn erase_name(&mut self, context: &Context, span: Span, name: Symbol) -> Judged<Term> {
        let meaning = self.look_up_untyped(context, name, span)?;
        let typed = self.expect_term(span, name, meaning)?;
        let found = Some(typed.classifier).filter(|&it| it != self.formers.superkind);
        self.session.observe_type(span, None, [found, None]);
        Ok(typed.value)
    }

    /// |λ x. t| = λ x. |t|  and  |Λ x. t| = |t|
    fn erase_lambda(&mut self, context: &Context, lambda: &Abstraction) -> Judged<Term> {
        self.scope_check(context, &lambda.domain)?;
        let (inner, variable) = self.assume_untyped(context, lambda.name.symbol);
        let body = self.erase(&inner, &lambda.body)?;
        if lambda.binder == Binder::Lambda {
            return Ok(self.session.graph.lam_over(variable, body));
        }
        self.require_erased(lambda.name, variable, body)?;
        Ok(body)
    }

    /// |t u| = |t| |u|  and  |t -u| = |t ·T| = |t|
    fn erase_application(
        &mut self,
        context: &Context,
        head: &Expr,
        arguments: &[Argument],
    ) -> Judged<Term> {
        let mut erased = match self.erasing_constructor(context, head, arguments) {
            Some(constructor) => constructor.value,
            None => self.erase(context, head)?,
        };
        for argument in arguments {
            if argument.passing == Passing::Relevant {
                let value = self.erase(context, &argument.value)?;
                erased = self.session.graph.app(erased, value);
            } else {
                self.scope_check(context, [&argument.value])?;
            }
        }
        Ok(erased)
    }

    fn erase_let(&mut self, context: &Context, local: &Let) -> Judged<Term> {
        let definition = &local.definition;
        self.scope_check(context, &definition.classifier)?;
        let (inner, variable) = self.assume_untyped(context, definition.name.symbol);
        let body = self.erase(&inner, &local.body)?;
        if !self.session.graph.contains(body, variable) {
            self.scope_check(context, [&definition.body])?;
            return Ok(body);
        }
        let value = self.erase(context, &definition.body)?;
        self.erased_let(local, variable, value, body)
    }

    /// FV(e) ⊆ dom(Γ), for each term, type or kind `e`.
    pub(in crate::cdle) fn scope_check<'e>(
        &mut self,
        context: &Context,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Judged<()> {
        for expr in exprs {
            self.nested(expr.span, |this| this.scope_check_form(context, expr))?;
        }
        Ok(())
    }

    fn scope_check_form(&mut self, context: &Context, expr: &Expr) -> Judged<()> {
        match &expr.form {
            Form::Star => Ok(()),
            Form::Name(name) => self.look_up_untyped(context, *name, expr.span).map(drop),
            Form::Equation(left, right) => self.scope_check(context, [&**left, right]),
            Form::Application(head, arguments) => {
                self.scope_check(context, [&**head])?;
                self.scope_check(context, arguments.iter().map(|argument| &argument.value))
            }
            Form::Abstraction(abstraction) => {
                self.scope_check(context, &abstraction.domain)?;
                let (inner, _) = self.assume_untyped(context, abstraction.name.symbol);
                self.scope_check(&inner, [&abstraction.body])
            }
            Form::Let(local) => {
                let definition = &local.definition;
                self.scope_check(
                    context,
                    definition.classifier.iter().chain([&definition.body]),
                )?;
                let (inner, _) = self.assume_untyped(context, definition.name.symbol);
                self.scope_check(&inner, [&local.body])
            }
            _ => self.erase_form(context, expr).map(drop),
        }
    }

    fn scope_check_guide(&mut self, context: &Context, guide: Option<&Guide>) -> Judged<()> {
        let Some(guide) = guide else { return Ok(()) };
        let (inner, _) = self.assume_untyped(context, guide.name.symbol);
        self.scope_check(&inner, [&guide.body])
    }
}
