//! Variables and functions. An expected type only fills in annotations.

use lamgraph_reducer::Term;

use super::erasure::not_a_term;
use super::{Annotated, Derived, Elaborator};
use crate::core::{Checked, Diagnostic, Recursive, Span};
use crate::family::{
    Argument, Binder, Context, Expr, Mode, Shape, fresh, let_over, needs_annotation,
    not_a_function, unexpected_function, unfilled, wrong_mode, wrongly_passed,
};

impl Elaborator<'_> {
    /// `Γ ⊩ expr : φ`, where `φ` must be `expected` if that is given.
    pub(super) fn term(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Derived> {
        self.kernel
            .session
            .observe_type(expr.span, None, [None, expected]);
        let typed = self.guided(context, expr, expected)?;
        self.observe(expr.span, &typed, expected);
        let ty = expected.unwrap_or(typed.ty);
        self.require_identical(expr.span, ty, typed.ty, Some(expr))?;
        Ok(Derived { ty, ..typed })
    }

    pub(super) fn check(&mut self, context: &Context, expr: &Expr, ty: Term) -> Checked<Derived> {
        self.term(context, expr, Some(ty))
    }

    /// `expr`, at the type that the source states for it, if it does.
    pub(super) fn stated(
        &mut self,
        context: &Context,
        expr: &Expr,
        ty: Option<&Expr>,
    ) -> Checked<Derived> {
        let Some(ty) = ty else {
            return self.term(context, expr, None);
        };
        let ty = self.ty(context, ty)?;
        let Derived { erased, term, .. } = self.check(context, expr, ty)?;
        Ok(Derived::new(erased, ty, Annotated::Ascribe(term, ty)))
    }

    /// As [`Self::term`], but the type found need not be `guide`.
    pub(super) fn guided(
        &mut self,
        context: &Context,
        expr: &Expr,
        guide: Option<Term>,
    ) -> Checked<Derived> {
        self.nested(expr.span, |this| this.term_by_shape(context, expr, guide))
            .inspect(|it| self.observe(expr.span, it, None))
    }

    fn observe(&mut self, span: Span, found: &Derived, expected: Option<Term>) {
        let (value, types) = (Some(found.erased), [Some(found.ty), expected]);
        self.kernel.session.observe_type(span, value, types);
    }

    /// A hole meets any goal, so that the holes after it are reached too.
    fn hole(&mut self, context: &Context, span: Span, goal: Option<Term>) -> Checked<Derived> {
        let error = unfilled(self.kernel.session, span, goal, context.assumptions());
        let Some(goal) = goal else {
            return Err(error);
        };
        self.globals.add_hole(error);
        let stand_in = fresh(&mut self.kernel.session.graph, "●");
        Ok(Derived::new(stand_in, goal, Annotated::Name(stand_in)))
    }

    fn term_by_shape(
        &mut self,
        context: &Context,
        expr: &Expr,
        guide: Option<Term>,
    ) -> Checked<Derived> {
        if let Some(mut call) = self.as_call(context, expr)? {
            let head = self.primitive(context, &mut call, guide)?;
            return self.apply(context, head, call.rest);
        }
        match &expr.shape {
            Shape::Name(name) => {
                let (erased, ty, term) = self.named_term(context, name)?;
                let ty = ty.ok_or_else(|| needs_annotation(name))?;
                Ok(Derived::new(erased, ty, term))
            }
            Shape::Lambda(binder, body) => self.abstraction(context, binder, body, guide),
            Shape::Apply(head, arguments) => {
                let function = self.term(context, head, None)?;
                self.apply(context, function, arguments)
            }
            Shape::Ascription(term, ty) => self.stated(context, term, Some(ty)),
            Shape::Let(binder, value, body) => self.local(context, binder, value, body, guide),
            Shape::Hole => self.hole(context, expr.span, guide),
            Shape::Placeholder => {
                let message = "the argument may be left out only in a type";
                Err(Diagnostic::ill_typed(expr.span, message))
            }
            _ => Err(not_a_term(expr.span)),
        }
    }

    /// abs and spec-abs. The context reports an erased variable where it is used.
    fn abstraction(
        &mut self,
        context: &Context,
        binder: &Binder,
        body: &Expr,
        guide: Option<Term>,
    ) -> Checked<Derived> {
        let Binder { name, mode, .. } = binder;
        let product = guide.and_then(|ty| self.formers.as_product(&self.kernel.session.graph, ty));
        if let Some(product) = product.filter(|product| product.mode != *mode) {
            return Err(wrong_mode(name.span, "variable", product.mode));
        }
        let domain = match (&binder.annotation, product, guide) {
            (Some(annotation), _, _) => {
                let domain = self.ty(context, annotation)?;
                let expected = product.map_or(domain, |product| product.domain);
                self.require_identical(name.span, expected, domain, None)?;
                domain
            }
            (None, Some(product), _) => product.domain,
            (None, None, Some(ty)) => {
                return Err(unexpected_function(
                    &self.kernel.session.graph,
                    name.span,
                    ty,
                ));
            }
            (None, None, None) => return Err(needs_annotation(name)),
        };
        let graph = &mut self.kernel.session.graph;
        let (inner, variable) = context.bind(graph, name, *mode, Some(domain));
        let codomain = product.map(|product| product.codomain(graph, variable));
        self.kernel
            .session
            .observe_type(name.span, None, [Some(domain), None]);
        let body = self.term(&inner, body, codomain)?;
        let ty = self
            .formers
            .product(self.kernel.session, *mode, variable, domain, body.ty);
        let erased = self.kernel.erased_lambda(*mode, variable, body.erased);
        let (mode, body) = (*mode, body.term);
        Ok(Derived::new(
            erased,
            ty,
            Annotated::Lambda {
                mode,
                variable,
                domain,
                body,
            },
        ))
    }

    /// app and spec-app.
    fn apply(
        &mut self,
        context: &Context,
        head: Derived,
        arguments: &[Argument],
    ) -> Checked<Derived> {
        if arguments.is_empty() {
            return Ok(head);
        }
        let (mut erased, mut ty, mut terms) = (head.erased, head.ty, Vec::new());
        for &Argument {
            mode,
            ref value,
            span,
        } in arguments
        {
            let graph = &self.kernel.session.graph;
            let Some(product) = self.formers.as_product(graph, ty) else {
                return Err(not_a_function(graph, span, ty));
            };
            if product.mode != mode {
                return Err(wrongly_passed(graph, span, product.mode, ty));
            }
            let value = match mode {
                Mode::Explicit => self.check(context, value, product.domain)?,
                Mode::Implicit => self.check(&context.erased(), value, product.domain)?,
            };
            erased = self.kernel.erased_application(mode, erased, value.erased);
            ty = product.codomain(&mut self.kernel.session.graph, value.erased);
            terms.push((mode, value.term));
        }
        Ok(Derived::new(erased, ty, Annotated::Apply(head.term, terms)))
    }

    /// `let x := t in t'` is `(λx:φ. t') t`.
    fn local(
        &mut self,
        context: &Context,
        binder: &Binder,
        value: &Expr,
        body: &Expr,
        guide: Option<Term>,
    ) -> Checked<Derived> {
        let value = self.stated(context, value, binder.annotation.as_deref())?;
        let graph = &mut self.kernel.session.graph;
        let (inner, variable) = context.bind(graph, &binder.name, Mode::Explicit, Some(value.ty));
        self.kernel
            .session
            .observe_type(binder.name.span, None, [Some(value.ty), None]);
        let body = self.guided(&inner, body, guide)?;
        let erased = let_over(self.kernel.session, variable, value.erased, body.erased);
        let ty = self
            .kernel
            .session
            .graph
            .replace(body.ty, variable, value.erased);
        let (value, body) = (value.term, body.term);
        Ok(Derived::new(
            erased,
            ty,
            Annotated::Let {
                variable,
                value,
                body,
            },
        ))
    }
}
