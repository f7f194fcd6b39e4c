//! Reads source into annotated terms. An expected type fills in what the source leaves out, and the
//! kernel's rules give the type of each part. Nothing here is trusted.

mod advice;
mod cases;
mod datatypes;
mod equality;
mod explanation;
mod source;

use lamgraph_reducer::Term;
use rustc_hash::FxHashMap;

use super::kernel::{self, Facts, Global, Judged, Kernel, Refusal, Typed, refusal};
use crate::core::{Recursive, Session, Span};
use crate::family::{
    Argument, Binder, Context, Declaration, Definition, Expr, Formers, Globals, Mode, Name, Shape,
    needs_annotation, unbound, unfilled, wrong_mode,
};
use equality::Template;

pub(super) type Numerals = FxHashMap<[Term; 2], Vec<Term>>;

pub(super) struct Elaborator<'a, 'module> {
    pub(super) kernel: Kernel<'a>,
    globals: &'a Globals<'module, Global>,
    numerals: &'a mut Numerals,
    formers: Formers,
    /// The template of the `conv` being read, if any.
    template: Option<Template>,
    /// Whether what is being read is a piece of advice on trial, which is in no file.
    is_advising: bool,
}

impl Recursive for Elaborator<'_, '_> {
    type Error = Box<Refusal>;

    fn session(&mut self) -> &mut Session {
        self.kernel.session
    }
}

pub(super) fn is_built_in(name: &str) -> bool {
    matches!(name, "abort" | "join" | "injdom" | "injrng" | "injtcon")
}

/// An error with no more to say than `message`.
fn refuse(span: Span, message: impl Into<String>) -> Box<Refusal> {
    refusal(span, message, Facts::None)
}

impl<'a, 'module> Elaborator<'a, 'module> {
    pub(super) fn new(
        kernel: Kernel<'a>,
        globals: &'a Globals<'module, Global>,
        numerals: &'a mut Numerals,
    ) -> Self {
        Self {
            formers: kernel.formers(),
            kernel,
            globals,
            numerals,
            template: None,
            is_advising: false,
        }
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Judged<kernel::Declaration> {
        match declaration {
            Declaration::Definition(definition) => self.definition(definition),
            Declaration::Data(data) => self.data(data),
            Declaration::Closure(_) | Declaration::Abbreviation(_) => {
                unreachable!("their keywords are not Trellys's")
            }
        }
    }

    fn definition(&mut self, definition: &Definition) -> Judged<kernel::Declaration> {
        let (name, context) = (&definition.name, Context::default());
        let declared = definition.classifier.as_ref();
        let declared = declared
            .map(|ty| self.annotation(&context, ty))
            .transpose()?;
        let body =
            self.term(&context, &definition.body, declared)
                .map_err(|refusal| {
                    match refusal.error.message == unbound(name).message && !name.is_unused() {
                        true => refusal.note(format!(
                            "a recursive function reads `rec {}. λ…`",
                            name.text
                        )),
                        false => refusal,
                    }
                })?;
        Ok(kernel::Declaration::Definition {
            name: (!name.is_unused()).then(|| name.text.clone()),
            ty: body.ty(),
            body: body.term(),
        })
    }

    /// A type, in a position that erasure drops.
    fn annotation(&mut self, context: &Context, expr: &Expr) -> Judged<Term> {
        Ok(self
            .term(&context.erased(), expr, Some(self.formers.star))?
            .term())
    }

    /// `Γ ⊢ expr : A`, where `A` must be `expected` if that is given.
    fn term(&mut self, context: &Context, expr: &Expr, expected: Option<Term>) -> Judged<Typed> {
        self.observe(expr.span, None, expected);
        let typed = self.nested(expr.span, |this| {
            this.term_by_shape(context, expr, expected)
        })?;
        self.observe(expr.span, Some(typed), expected);
        match expected {
            Some(ty) => self
                .kernel
                .require_type(expr.span, typed, ty)
                .map_err(|refusal| {
                    let advice = self.advise_conv(context, expr, [typed.ty(), ty]);
                    advice.into_iter().fold(refusal, Refusal::note)
                }),
            None => Ok(typed),
        }
    }

    /// Notes for an editor what stands at `span`, with the types erased.
    fn observe(&mut self, span: Span, found: Option<Typed>, expected: Option<Term>) {
        if !self.is_advising && self.kernel.session.notes().is_some() {
            let types = [found.map(Typed::ty), expected].map(|ty| Some(self.for_note(span, ty?)));
            self.kernel
                .session
                .observe_type(span, found.map(Typed::erased), types);
        }
    }

    /// A hole is a variable of any type, so that the holes after it are reached too.
    fn unfilled(&mut self, context: &Context, span: Span, goal: Option<Term>) -> Judged<Typed> {
        let mut assumptions = context.assumptions();
        for it in &mut assumptions {
            it.classifier = self.for_note(span, it.classifier);
        }
        let shown = goal.map(|ty| self.for_note(span, ty));
        let error = unfilled(self.kernel.session, span, shown, assumptions);
        let Some(goal) = goal else {
            return Err(error.into());
        };
        self.globals.add_hole(error);
        self.kernel.assume(span, "●", goal)
    }

    fn term_by_shape(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Judged<Typed> {
        let (span, star) = (expr.span, self.formers.star);
        match &expr.shape {
            Shape::Name(_) | Shape::Apply(..) => self.application(context, expr, expected),
            Shape::Hole => self.unfilled(context, span, expected),
            Shape::Star => Ok(self.kernel.star()),
            Shape::Product(binder, codomain) => {
                let domain = self.term(context, binder.domain(), Some(star))?.term();
                let (inner, variable) = self.bind(context, &binder.name, Mode::Explicit, domain)?;
                let codomain = self.term(&inner, codomain, Some(star))?;
                self.kernel.product(span, binder.mode, variable, codomain)
            }
            Shape::Lambda(binder, body) => self.abstraction(context, binder, body, expected),
            Shape::Rec(binder, body) => {
                let ty = self.type_of_binder(context, binder, expected)?;
                let (inner, variable) = self.bind(context, &binder.name, Mode::Explicit, ty)?;
                let body = self.term(&inner, body, Some(ty))?;
                self.kernel.rec(span, variable, body)
            }
            Shape::Equation(left, right) => self.read_equation(context, [left, right]),
            Shape::Ascription(term, ty) => {
                let ty = self.annotation(context, ty)?;
                self.term(context, term, Some(ty))
            }
            Shape::Let(binder, value, body) => self.local(context, binder, value, body, expected),
            Shape::Case(case) => self.read_case(context, span, case, expected),
            Shape::Conv(subject, template) => self.read_conv(context, span, subject, template),
            Shape::Evidence(mode, evidence) => self.hole(context, span, *mode, evidence, expected),
            Shape::SelfType(..) | Shape::Motive(..) | Shape::Placeholder => {
                Err(refuse(span, "Trellys has no such form"))
            }
        }
    }

    fn bind(
        &mut self,
        context: &Context,
        name: &Name,
        mode: Mode,
        ty: Term,
    ) -> Judged<(Context, Typed)> {
        let variable = self.kernel.assume(name.span, &name.text, ty)?;
        if !name.is_unused() {
            self.observe(name.span, Some(variable), None);
        }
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
    ) -> Judged<Term> {
        match &binder.annotation {
            Some(annotation) => self.annotation(context, annotation),
            None => Ok(known.ok_or_else(|| needs_annotation(&binder.name))?),
        }
    }

    fn abstraction(
        &mut self,
        context: &Context,
        binder: &Binder,
        body: &Expr,
        expected: Option<Term>,
    ) -> Judged<Typed> {
        let Binder { name, mode, .. } = binder;
        let product = expected.and_then(|ty| self.kernel.as_product(ty));
        match (product, expected) {
            (Some(product), _) if product.mode != *mode => {
                return Err(wrong_mode(name.span, "variable", product.mode).into());
            }
            (None, Some(ty)) => {
                let message = "no function has the type expected here";
                return Err(refusal(name.span, message, Facts::Expected(ty)));
            }
            _ => {}
        }
        let domain = self.type_of_binder(context, binder, product.map(|it| it.domain))?;
        let (inner, variable) = self.bind(context, name, *mode, domain)?;
        let mut codomain = None;
        if let Some(product) = product {
            self.kernel
                .require_type(name.span, variable, product.domain)?;
            codomain = Some(product.codomain(&mut self.kernel.session.graph, variable.term()));
        }
        let body = self.term(&inner, body, codomain)?;
        self.kernel.lambda(name.span, *mode, variable, body)
    }

    /// `let x := a in b` is `(λx:A. b) a`.
    fn local(
        &mut self,
        context: &Context,
        binder: &Binder,
        value: &Expr,
        body: &Expr,
        expected: Option<Term>,
    ) -> Judged<Typed> {
        let declared = binder
            .annotation
            .as_ref()
            .map(|ty| self.annotation(context, ty))
            .transpose()?;
        let argument = self.term(context, value, declared)?;
        let (inner, variable) = self.bind(context, &binder.name, Mode::Explicit, argument.ty())?;
        let body = self.term(&inner, body, expected)?;
        let function = self
            .kernel
            .lambda(value.span, Mode::Explicit, variable, body)?;
        self.kernel
            .apply(value.span, Mode::Explicit, function, argument)
    }

    fn application(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Judged<Typed> {
        let (head, mut arguments) = expr.spine();
        let mut function = match head.as_name() {
            Some(name) => self.named(context, expr.span, name, &mut arguments, expected)?,
            None => self.term(context, head, None)?,
        };
        if arguments.len() == expr.spine().1.len() && !arguments.is_empty() {
            self.observe(head.span, Some(function), None);
        }
        for argument in arguments {
            let product = self
                .kernel
                .function_type(argument.span, argument.mode, function.ty())?;
            let value = self.argument(context, argument, product.domain)?;
            function = self
                .kernel
                .apply(argument.span, argument.mode, function, value)?;
        }
        Ok(function)
    }

    fn argument(&mut self, context: &Context, argument: &Argument, ty: Term) -> Judged<Typed> {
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
    ) -> Judged<Typed> {
        if let Some(local) = context.look_up(name)? {
            return self.kernel.derive(name.span, local.variable);
        }
        if is_built_in(&name.text) {
            return self.built_in(context, span, name, arguments, expected);
        }
        let global = self.globals.look_up(&name.text, name.span)?.cloned();
        // Within its own declaration, only the kernel knows of a datatype.
        match global.or_else(|| self.kernel.global(&name.text)) {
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
