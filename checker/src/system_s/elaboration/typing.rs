//! Typing, `Γ ⊢ t : T`: the rules that the form of a term chooses.

use lamgraph_reducer::Term;

use super::application::Operand;
use super::kinding::ascribed;
use super::silent::introduced;
use super::{Classified, Derived, Elaborator, Piece, Rule, Sort};
use crate::core::{Checked, Diagnostic, Recursive, Span};
use crate::family::{
    Binder, Context, Expr, Mode, Name, Product, Shape, let_over, needs_annotation,
};

impl Elaborator<'_, '_> {
    pub(super) fn term(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Derived> {
        self.kernel
            .session
            .observe_type(expr.span, None, [None, expected]);
        let earlier = self.inferences.len();
        let found = self.nested(expr.span, |this| {
            this.term_by_shape(context, expr, expected)
        });
        self.observe_inferences(context, expr, earlier);
        found.inspect(|it| self.observe(expr.span, it, None))
    }

    pub(super) fn observe(&mut self, span: Span, found: &Derived, expected: Option<Term>) {
        let (value, types) = (Some(found.piece.erased), [Some(found.classifier), expected]);
        self.kernel.session.observe_type(span, value, types);
    }

    fn term_by_shape(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Derived> {
        let found = match &expr.shape {
            Shape::Lambda(binder, body) => {
                let Some(ty) = expected else {
                    return self.abstraction(context, binder, body, None);
                };
                let (spans, subject) = ([expr.span, binder.name.span], |this: &mut Self| {
                    this.erase(context, expr)
                });
                let (introductions, goal) = self.goal_of_lambda(spans, binder.mode, ty, subject)?;
                let found = self.abstraction(context, binder, body, Some(goal))?;
                return Ok(introduced(&introductions, found.piece).at(ty));
            }
            Shape::Let(binder, value, body) => {
                return self.local(context, binder, value, body, expected);
            }
            Shape::Hole => return self.hole(context, expr.span, expected),
            Shape::Name(name) => self.named(context, name, Sort::Term)?,
            Shape::Apply(head, arguments) => {
                let function = self.term(context, head, None)?;
                let operands = arguments.iter().map(|it| Operand::written(context, it));
                self.application(head.span, &function, operands.collect(), expected)?
            }
            Shape::Ascription(term, ty) => {
                let ty = self.proper_type(context, ty)?;
                ascribed(self.term(context, term, Some(ty.erased))?.piece, ty)
            }
            _ => {
                return Err(Diagnostic::ill_typed(
                    expr.span,
                    "expected a term, found a type",
                ));
            }
        };
        self.observe(expr.span, &found, expected);
        match expected {
            Some(classifier) => self.require(expr.span, &found, classifier),
            None => Ok(found),
        }
    }

    /// Var, for terms and for types.
    pub(super) fn named(&mut self, context: &Context, name: &Name, sort: Sort) -> Checked<Derived> {
        let found = match context.look_up(name)? {
            Some(local) => Derived::name(Classified {
                erased: local.variable,
                classifier: local.classifier.ok_or_else(|| needs_annotation(name))?,
            }),
            None => match self.globals.look_up(&name.text, name.span)? {
                Some(global) => Derived::name(global.meaning),
                None => {
                    let (count, parts) = self.parts_of_numeral(name)?;
                    self.numeral(name.span, parts, count)?
                }
            },
        };
        let message = match (sort, self.kernel.sort_of_members(found.classifier)) {
            (Sort::Term, Sort::Type) => format!("{name} is a type, not a term"),
            (Sort::Type, Sort::Term) => format!("{name} is a term, not a type"),
            _ => return Ok(found),
        };
        Err(Diagnostic::ill_typed(name.span, message))
    }

    /// `0 : N` and `S : N → N` give every numeral the type `N`.
    pub(super) fn numeral(
        &mut self,
        span: Span,
        parts: [Classified; 2],
        count: usize,
    ) -> Checked<Derived> {
        let [found, ty] = parts.map(|it| it.classifier);
        let step = self.kernel.arrow(ty, ty);
        if self.kernel.sort_of_members(ty) == Sort::Type
            || !self.kernel.convertible(span, step, found)?
        {
            let message = "a numeral needs an `S` from the type of `0` to itself";
            return Err(self.difference(span, message, step, found));
        }
        let [successor, zero] = parts.map(|it| it.erased);
        let erased = self.kernel.iterated(span, [successor, zero], count)?;
        Ok(Piece::new(
            erased,
            Rule::Numeral {
                successor,
                zero,
                count,
            },
        )
        .at(ty))
    }

    /// Func, Poly and Indx. The context reports an erased variable where it is used.
    fn abstraction(
        &mut self,
        context: &Context,
        binder: &Binder,
        body: &Expr,
        goal: Option<Product>,
    ) -> Checked<Derived> {
        let Binder { name, mode, .. } = binder;
        let (domain, annotation) =
            self.domain(context, binder, goal.map(|product| product.domain))?;
        if *mode == Mode::Explicit && self.kernel.sort_of_members(domain) == Sort::Type {
            let message = format!(
                "{name} is a type, so it is erased: write `λ[{}]`",
                name.text
            );
            return Err(Diagnostic::ill_typed(name.span, message));
        }
        let (inner, variable) = self.assume(context, name, *mode, domain);
        let codomain =
            goal.map(|product| product.codomain(&mut self.kernel.session.graph, variable));
        let body = self.term(&inner, body, codomain)?;
        let ty = self.formers.product(
            self.kernel.session,
            *mode,
            variable,
            domain,
            body.classifier,
        );
        Ok(self
            .lambda_over(*mode, variable, annotation, body.piece)
            .at(ty))
    }

    /// `let x := t in t'` is `(λx. t') t`.
    fn local(
        &mut self,
        context: &Context,
        binder: &Binder,
        value: &Expr,
        body: &Expr,
        expected: Option<Term>,
    ) -> Checked<Derived> {
        let value = match &binder.annotation {
            Some(ty) => {
                let ty = self.proper_type(context, ty)?;
                ascribed(self.term(context, value, Some(ty.erased))?.piece, ty)
            }
            None => self.term(context, value, None)?,
        };
        let (inner, variable) =
            self.assume(context, &binder.name, Mode::Explicit, value.classifier);
        let Derived {
            piece: body,
            classifier,
        } = self.term(&inner, body, expected)?;
        let (session, value) = (&mut *self.kernel.session, value.piece);
        let erased = let_over(session, variable, value.erased, body.erased);
        let ty = session.graph.replace(classifier, variable, value.erased);
        let (value, body) = (value.derivation, body.derivation);
        Ok(Piece::new(
            erased,
            Rule::Let {
                variable,
                value,
                body,
            },
        )
        .at(ty))
    }

    /// `found` at the type `expected`, or the error that it does not have it.
    pub(super) fn require(
        &mut self,
        span: Span,
        found: &Derived,
        expected: Term,
    ) -> Checked<Derived> {
        match self.subsumed(span, found, expected)? {
            Some(piece) => Ok(piece.at(expected)),
            None => Err(self.mismatch(span, found, expected)?),
        }
    }
}
