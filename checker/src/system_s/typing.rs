//! Typing, `Γ ⊢ t : T`: the rules that the form of a term chooses.

use lamgraph_reducer::Term;

use super::inference::{Omitted, Operand};
use super::silent::{MAX_SILENT_RULES, endless};
use super::{Checker, Classified, Sort};
use crate::core::{Checked, Diagnostic, Recursive, Span};
use crate::family::{
    Argument, Binder, Context, Expr, Mode, Name, Product, Shape, let_over, needs_annotation,
    not_a_function, wrongly_passed,
};

impl Checker<'_, '_> {
    /// `|expr|`, if `Γ ⊢ |expr| : ty`.
    pub(super) fn check(&mut self, context: &Context, expr: &Expr, ty: Term) -> Checked<Term> {
        Ok(self.term(context, expr, Some(ty))?.erased)
    }

    pub(super) fn term(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        self.nested(expr.span, |this| {
            this.term_by_shape(context, expr, expected)
        })
    }

    fn term_by_shape(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let found = match &expr.shape {
            Shape::Lambda(binder, body) => {
                let product = expected.map(|ty| self.goal_of_lambda(context, expr, binder, ty));
                let found = self.abstraction(context, binder, body, product.transpose()?)?;
                return Ok(expected.map_or(found, |ty| found.at(ty)));
            }
            Shape::Let(binder, value, body) => {
                return self.local(context, binder, value, body, expected);
            }
            Shape::Name(name) => self.named(context, name, Sort::Term)?,
            Shape::Apply(head, arguments) => {
                self.application(context, head, arguments, expected)?
            }
            Shape::Ascription(term, ty) => {
                let ty = self.proper_type(context, ty)?;
                self.term(context, term, Some(ty))?
            }
            _ => {
                return Err(Diagnostic::ill_typed(
                    expr.span,
                    "expected a term, found a type",
                ));
            }
        };
        match expected {
            Some(classifier) => self.require(expr.span, found, classifier),
            None => Ok(found),
        }
    }

    /// Var, for terms and for types.
    pub(super) fn named(
        &mut self,
        context: &Context,
        name: &Name,
        sort: Sort,
    ) -> Checked<Classified> {
        let found = match context.look_up(name)? {
            Some(local) => Classified {
                erased: local.variable,
                classifier: local.classifier.ok_or_else(|| needs_annotation(name))?,
            },
            None => match self.globals.look_up(&name.text, name.span)? {
                Some(global) => global.meaning,
                None => self.numeral(name)?,
            },
        };
        let message = match (sort, self.sort_of_members(found.classifier)) {
            (Sort::Term, Sort::Type) => format!("{name} is a type, not a term"),
            (Sort::Type, Sort::Term) => format!("{name} is a term, not a type"),
            _ => return Ok(found),
        };
        Err(Diagnostic::ill_typed(name.span, message))
    }

    /// `0 : N` and `S : N → N` give every numeral the type `N`.
    fn numeral(&mut self, name: &Name) -> Checked<Classified> {
        let (erased, [successor, zero]) = self.erase_numeral(name)?;
        let classifier = zero.classifier;
        let step = self.arrow(classifier, classifier);
        if self.sort_of_members(classifier) == Sort::Term
            && self.convertible(name.span, step, successor.classifier)?
        {
            return Ok(Classified { erased, classifier });
        }
        let message = "a numeral needs an `S` from the type of `0` to itself";
        Err(self.difference(name.span, message, step, successor.classifier))
    }

    /// Func, Poly and Indx. The context sees to the side condition `x ∉ FV(t)` of Indx.
    fn abstraction(
        &mut self,
        context: &Context,
        binder: &Binder,
        body: &Expr,
        goal: Option<Product>,
    ) -> Checked<Classified> {
        let Binder { name, mode, .. } = binder;
        let domain = self.domain(context, binder, goal.map(|product| product.domain))?;
        if *mode == Mode::Explicit && self.sort_of_members(domain) == Sort::Type {
            let message = format!(
                "{name} is a type, so it is erased: write `λ[{}]`",
                name.text
            );
            return Err(Diagnostic::ill_typed(name.span, message));
        }
        let (inner, variable) = self.assume(context, name, *mode, domain);
        let codomain = goal.map(|product| product.codomain(&mut self.session.graph, variable));
        let body = self.term(&inner, body, codomain)?;
        let (formers, codomain) = (self.formers, body.classifier);
        Ok(Classified {
            classifier: formers.product(self.session, *mode, variable, domain, codomain),
            erased: self.erased_lambda(*mode, variable, body.erased),
        })
    }

    /// `let x := t in t'` is `(λx. t') t`.
    fn local(
        &mut self,
        context: &Context,
        binder: &Binder,
        value: &Expr,
        body: &Expr,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let declared = binder.annotation.as_ref();
        let declared = declared
            .map(|ty| self.proper_type(context, ty))
            .transpose()?;
        let value = self.term(context, value, declared)?;
        let (inner, variable) =
            self.assume(context, &binder.name, Mode::Explicit, value.classifier);
        let body = self.term(&inner, body, expected)?;
        let session = &mut *self.session;
        Ok(Classified {
            erased: let_over(session, variable, value.erased, body.erased),
            classifier: session
                .graph
                .replace(body.classifier, variable, value.erased),
        })
    }

    /// App, Dex and Inst.
    fn application(
        &mut self,
        context: &Context,
        head: &Expr,
        arguments: &[Argument],
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let mut function = self.term(context, head, None)?;
        let mut operands: Vec<_> = arguments.iter().map(Operand::new).collect();
        let (mut position, mut omissions) = (0, 0);
        while let Some(argument) = arguments.get(position) {
            let ty = self.instantiate_self(head.span, function)?;
            let graph = &self.session.graph;
            let Some(product) = self.as_product(ty) else {
                return Err(not_a_function(graph, argument.span, function.classifier));
            };
            let value = match (product.mode, argument.mode) {
                (Mode::Explicit, Mode::Implicit) => {
                    return Err(wrongly_passed(graph, argument.span, product.mode, ty));
                }
                (Mode::Explicit, Mode::Explicit) => match operands[position].inferred() {
                    Some(found) => self.require(argument.span, found, product.domain)?.erased,
                    None => self.check(context, &argument.value, product.domain)?,
                },
                (Mode::Implicit, Mode::Implicit) if !operands[position].is_left_open() => {
                    self.member(&context.erased(), &argument.value, product.domain)?
                }
                (Mode::Implicit, mode) => {
                    omissions += 1;
                    if omissions > MAX_SILENT_RULES {
                        return Err(endless(head.span));
                    }
                    let omitted = Omitted {
                        span: head.span.to(argument.span),
                        subject: function.erased,
                        product,
                    };
                    let later = &mut operands[position + usize::from(mode == Mode::Implicit)..];
                    self.infer_argument(context, omitted, later, expected)?
                }
            };
            function = self.applied(function, product, value);
            if product.mode == argument.mode {
                (position, omissions) = (position + 1, 0);
            }
        }
        Ok(function)
    }

    /// `found` at the type `expected`, or the error that it does not have it.
    fn require(&mut self, span: Span, found: Classified, expected: Term) -> Checked<Classified> {
        if self.subsumes(span, found, expected)? {
            return Ok(found.at(expected));
        }
        Err(self.mismatch(span, found, expected)?)
    }
}
