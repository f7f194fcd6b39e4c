//! Reads source into annotated terms. An expected type fills in what the source leaves out; the
//! rules check the result, so nothing here can make an ill-typed term pass.

mod datatypes;
mod equality;

use lamgraph_reducer::Term;

pub(super) use equality::Template;

use super::{Checker, Global, Trellys, Typed};
use crate::core::{Checked, Diagnostic, Recursive, Span};
use crate::family::{
    Argument, Binder, Context, Definition, Expr, Language, Mode, Name, Shape, needs_annotation,
    unbound, unexpected_function, wrong_mode,
};

impl Checker<'_, '_> {
    pub(super) fn declare_term(&mut self, definition: &Definition) -> Checked<()> {
        let Definition {
            name,
            classifier,
            body,
        } = definition;
        let context = Context::default();
        let declared = classifier
            .as_ref()
            .map(|ty| self.annotation(&context, ty))
            .transpose()?;
        let body = self.term(&context, body, declared).map_err(|error| {
            match error.message == unbound(name).message && !name.is_unused() {
                true => error.note(format!(
                    "a recursive function reads `rec {}. λ…`",
                    name.text
                )),
                false => error,
            }
        })?;
        let defined = self.define(&name.text, body);
        self.globals.define(name, Global::Definition(defined));
        Ok(())
    }

    /// A type, in a position that erasure drops.
    fn annotation(&mut self, context: &Context, expr: &Expr) -> Checked<Term> {
        Ok(self
            .term(&context.erased(), expr, Some(self.formers.star))?
            .term())
    }

    /// `Γ ⊢ expr : A`, where `A` must be `expected` if that is given.
    fn term(&mut self, context: &Context, expr: &Expr, expected: Option<Term>) -> Checked<Typed> {
        let typed = self.nested(expr.span, |this| {
            this.term_by_shape(context, expr, expected)
        })?;
        match expected {
            Some(ty) => self.require_type(expr.span, typed, ty),
            None => Ok(typed),
        }
    }

    fn term_by_shape(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Typed> {
        let (span, star) = (expr.span, self.formers.star);
        match &expr.shape {
            Shape::Name(_) | Shape::Apply(..) => self.application(context, expr, expected),
            Shape::Star => Ok(self.star()),
            Shape::Product(binder, codomain) => {
                let domain = self.term(context, binder.domain(), Some(star))?.term();
                let (inner, variable) = self.bind(context, &binder.name, Mode::Explicit, domain)?;
                let codomain = self.term(&inner, codomain, Some(star))?;
                self.product(span, binder.mode, variable, codomain)
            }
            Shape::Lambda(binder, body) => self.abstraction(context, binder, body, expected),
            Shape::Rec(binder, body) => {
                let ty = self.type_of_binder(context, binder, expected)?;
                let (inner, variable) = self.bind(context, &binder.name, Mode::Explicit, ty)?;
                let body = self.term(&inner, body, Some(ty))?;
                self.rec(span, variable, body)
            }
            Shape::Equation(left, right) => {
                let (left, right) = (
                    self.term(context, left, None)?,
                    self.term(context, right, None)?,
                );
                Ok(self.equation(left, right))
            }
            Shape::Ascription(term, ty) => {
                let ty = self.annotation(context, ty)?;
                self.term(context, term, Some(ty))
            }
            Shape::Let(binder, value, body) => self.local(context, binder, value, body, expected),
            Shape::Case(case) => self.read_case(context, span, case, expected),
            Shape::Conv(subject, template) => self.read_conv(context, span, subject, template),
            Shape::Evidence(mode, evidence) => self.hole(context, span, *mode, evidence, expected),
            Shape::SelfType(..) | Shape::Motive(..) | Shape::Placeholder => {
                Err(Diagnostic::ill_typed(span, "Trellys has no such form"))
            }
        }
    }

    fn bind(
        &mut self,
        context: &Context,
        name: &Name,
        mode: Mode,
        ty: Term,
    ) -> Checked<(Context, Typed)> {
        let variable = self.assume(name.span, &name.text, ty)?;
        Ok((
            context.with(name, mode, variable.term(), Some(ty)),
            variable,
        ))
    }

    fn type_of_binder(
        &mut self,
        context: &Context,
        binder: &Binder,
        known: Option<Term>,
    ) -> Checked<Term> {
        match &binder.annotation {
            Some(annotation) => self.annotation(context, annotation),
            None => known.ok_or_else(|| needs_annotation(&binder.name)),
        }
    }

    fn abstraction(
        &mut self,
        context: &Context,
        binder: &Binder,
        body: &Expr,
        expected: Option<Term>,
    ) -> Checked<Typed> {
        let Binder { name, mode, .. } = binder;
        let product = expected.and_then(|ty| self.as_product(ty));
        match (product, expected) {
            (Some(product), _) if product.mode != *mode => {
                return Err(wrong_mode(name.span, "variable", product.mode));
            }
            (None, Some(ty)) => {
                let ty = self.for_note(name.span, ty);
                return Err(unexpected_function(&self.session.graph, name.span, ty));
            }
            _ => {}
        }
        let domain = self.type_of_binder(context, binder, product.map(|it| it.domain))?;
        let (inner, variable) = self.bind(context, name, *mode, domain)?;
        let mut codomain = None;
        if let Some(product) = product {
            self.require_type(name.span, variable, product.domain)?;
            codomain = Some(product.codomain(&mut self.session.graph, variable.term()));
        }
        let body = self.term(&inner, body, codomain)?;
        self.lambda(name.span, *mode, variable, body)
    }

    /// `let x := a in b` is `(λx:A. b) a`.
    fn local(
        &mut self,
        context: &Context,
        binder: &Binder,
        value: &Expr,
        body: &Expr,
        expected: Option<Term>,
    ) -> Checked<Typed> {
        let declared = binder
            .annotation
            .as_ref()
            .map(|ty| self.annotation(context, ty))
            .transpose()?;
        let argument = self.term(context, value, declared)?;
        let (inner, variable) = self.bind(context, &binder.name, Mode::Explicit, argument.ty())?;
        let body = self.term(&inner, body, expected)?;
        let function = self.lambda(value.span, Mode::Explicit, variable, body)?;
        self.apply(value.span, Mode::Explicit, function, argument)
    }

    fn application(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Typed> {
        let (head, mut arguments) = expr.spine();
        let mut function = match head.as_name() {
            Some(name) => self.named(context, expr.span, name, &mut arguments, expected)?,
            None => self.term(context, head, None)?,
        };
        for argument in arguments {
            let product = self.function_type(argument.span, argument.mode, function.ty())?;
            let value = self.argument(context, argument, product.domain)?;
            function = self.apply(argument.span, argument.mode, function, value)?;
        }
        Ok(function)
    }

    fn argument(&mut self, context: &Context, argument: &Argument, ty: Term) -> Checked<Typed> {
        match argument.mode {
            Mode::Explicit => self.term(context, &argument.value, Some(ty)),
            Mode::Implicit => self.term(&context.erased(), &argument.value, Some(ty)),
        }
    }

    /// What `name` stands for, with those of `arguments` that belong to its own rule.
    fn named(
        &mut self,
        context: &Context,
        span: Span,
        name: &Name,
        arguments: &mut &[Argument],
        expected: Option<Term>,
    ) -> Checked<Typed> {
        if let Some(local) = context.look_up(name)? {
            return self.recheck(name.span, local.variable);
        }
        if Trellys::is_built_in(&name.text) {
            return self.built_in(context, span, name, arguments, expected);
        }
        match self.globals.look_up(&name.text, name.span)?.cloned() {
            Some(Global::Definition(typed)) => Ok(typed),
            Some(Global::Datatype(datatype)) => {
                self.read_datatype(context, span, &datatype, std::mem::take(arguments))
            }
            Some(Global::Constructor(datatype, position)) => {
                let arguments = std::mem::take(arguments);
                self.read_constructor(context, span, (&datatype, position), arguments, expected)
            }
            None => self.numeral(name),
        }
    }
}
