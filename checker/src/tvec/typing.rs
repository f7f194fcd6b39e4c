//! The rules for variables and functions. An expected type only fills in annotations.

use lamgraph_reducer::Term;

use super::erasure::not_a_term;
use super::{Checker, Typed};
use crate::core::{Checked, Diagnostic, Recursive, Span};
use crate::family::{
    Argument, Binder, Context, Expr, Mode, Shape, let_over, mismatch, needs_annotation,
    not_a_function, unexpected_function, wrong_mode, wrongly_passed,
};

impl Checker<'_> {
    /// `Γ ⊩ expr : φ`, where `φ` must be `expected` if that is given.
    pub(super) fn term(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Typed> {
        let typed = self.guided(context, expr, expected)?;
        let ty = expected.unwrap_or(typed.ty);
        self.require_identical(expr.span, ty, typed.ty)?;
        Ok(Typed { ty, ..typed })
    }

    /// `|expr|`, if `Γ ⊩ expr : ty`.
    pub(super) fn check(&mut self, context: &Context, expr: &Expr, ty: Term) -> Checked<Term> {
        Ok(self.term(context, expr, Some(ty))?.erased)
    }

    /// As [`Self::term`], but the type found need not be `guide`.
    pub(super) fn guided(
        &mut self,
        context: &Context,
        expr: &Expr,
        guide: Option<Term>,
    ) -> Checked<Typed> {
        self.nested(expr.span, |this| this.term_by_shape(context, expr, guide))
    }

    pub(super) fn require_identical(
        &mut self,
        span: Span,
        expected: Term,
        found: Term,
    ) -> Checked<()> {
        if self.session.are_identical(expected, found) {
            return Ok(());
        }
        let error = mismatch(&self.session.graph, span, expected, found);
        let normal = [expected, found].map(|ty| self.session.normal_form_for_note(ty));
        Err(match normal[0].is_some() && normal[0] == normal[1] {
            true => error.note("the two compute to one type, but only `cast` makes use of that"),
            false => error,
        })
    }

    fn term_by_shape(
        &mut self,
        context: &Context,
        expr: &Expr,
        guide: Option<Term>,
    ) -> Checked<Typed> {
        if let Some(mut call) = self.as_call(context, expr)? {
            let head = self.primitive(context, &mut call, guide)?;
            return self.apply(context, head, call.rest);
        }
        match &expr.shape {
            Shape::Name(name) => {
                let (erased, ty) = self.named_term(context, name)?;
                let ty = ty.ok_or_else(|| needs_annotation(name))?;
                Ok(Typed { erased, ty })
            }
            Shape::Lambda(binder, body) => self.abstraction(context, binder, body, guide),
            Shape::Apply(head, arguments) => {
                let function = self.term(context, head, None)?;
                self.apply(context, function, arguments)
            }
            Shape::Ascription(term, ty) => {
                let ty = self.ty(context, ty)?;
                self.term(context, term, Some(ty))
            }
            Shape::Let(binder, value, body) => self.local(context, binder, value, body, guide),
            Shape::Placeholder => {
                let message = "the argument may be left out only in a type";
                Err(Diagnostic::ill_typed(expr.span, message))
            }
            _ => Err(not_a_term(expr.span)),
        }
    }

    /// abs and spec-abs: `Γ, x:φ' ⊩ t : φ` gives `Πx:φ'. φ`, or `∀x:φ'. φ` if `x ∉ FV(|t|)`,
    /// which the context sees to.
    fn abstraction(
        &mut self,
        context: &Context,
        binder: &Binder,
        body: &Expr,
        guide: Option<Term>,
    ) -> Checked<Typed> {
        let Binder { name, mode, .. } = binder;
        let product = guide.and_then(|ty| self.formers.as_product(&self.session.graph, ty));
        if let Some(product) = product.filter(|product| product.mode != *mode) {
            return Err(wrong_mode(name.span, "variable", product.mode));
        }
        let domain = match (&binder.annotation, product, guide) {
            (Some(annotation), _, _) => {
                let domain = self.ty(context, annotation)?;
                let expected = product.map_or(domain, |product| product.domain);
                self.require_identical(name.span, expected, domain)?;
                domain
            }
            (None, Some(product), _) => product.domain,
            (None, None, Some(ty)) => {
                return Err(unexpected_function(&self.session.graph, name.span, ty));
            }
            (None, None, None) => return Err(needs_annotation(name)),
        };
        let graph = &mut self.session.graph;
        let (inner, variable) = context.bind(graph, name, *mode, Some(domain));
        let codomain = product.map(|product| product.codomain(graph, variable));
        let body = self.term(&inner, body, codomain)?;
        Ok(Typed {
            ty: self
                .formers
                .product(self.session, *mode, variable, domain, body.ty),
            erased: self.erased_lambda(*mode, variable, body.erased),
        })
    }

    /// app and spec-app: `Γ ⊩ t : Πx:φ'. φ` and `Γ ⊩ t' : φ'` give `[|t'|/x]φ`, as does `∀`.
    fn apply(
        &mut self,
        context: &Context,
        mut function: Typed,
        arguments: &[Argument],
    ) -> Checked<Typed> {
        for argument in arguments {
            let (graph, span) = (&self.session.graph, argument.span);
            let Some(product) = self.formers.as_product(graph, function.ty) else {
                return Err(not_a_function(graph, span, function.ty));
            };
            if product.mode != argument.mode {
                return Err(wrongly_passed(graph, span, product.mode, function.ty));
            }
            let (value, erased);
            if argument.mode == Mode::Explicit {
                value = self.check(context, &argument.value, product.domain)?;
                erased = self.session.graph.app(function.erased, value);
            } else {
                value = self.check(&context.erased(), &argument.value, product.domain)?;
                erased = self.erased_instance(function.erased);
            }
            let ty = product.codomain(&mut self.session.graph, value);
            function = Typed { erased, ty };
        }
        Ok(function)
    }

    /// `let x := t in t'` is `(λx:φ. t') t`.
    fn local(
        &mut self,
        context: &Context,
        binder: &Binder,
        value: &Expr,
        body: &Expr,
        guide: Option<Term>,
    ) -> Checked<Typed> {
        let declared = binder.annotation.as_ref();
        let declared = declared.map(|ty| self.ty(context, ty)).transpose()?;
        let value = self.term(context, value, declared)?;
        let graph = &mut self.session.graph;
        let (inner, variable) = context.bind(graph, &binder.name, Mode::Explicit, Some(value.ty));
        let body = self.guided(&inner, body, guide)?;
        Ok(Typed {
            erased: let_over(self.session, variable, value.erased, body.erased),
            ty: self.session.graph.replace(body.ty, variable, value.erased),
        })
    }
}
