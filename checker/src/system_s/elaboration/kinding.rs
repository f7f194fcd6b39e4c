//! Well-formed kinds, `Γ ⊢ κ : □`, and kinding, `Γ ⊢ T : κ`.

use lamgraph_reducer::Term;

use super::{Derivation, Derived, Elaborator, Piece, Rule, Sort, Step};
use crate::core::{Checked, Diagnostic, Recursive};
use crate::family::{Argument, Binder, Context, Expr, Mode, Name, Shape, needs_annotation};

/// What `classifier` classifies: types if it ends in `⋆`, as a kind does.
pub(super) fn sort_of_members(classifier: &Expr) -> Sort {
    match classifier.ends_in_star() {
        true => Sort::Type,
        false => Sort::Term,
    }
}

/// `(body : classifier)`
pub(super) fn ascribed(body: Piece, classifier: Piece) -> Derived {
    let rule = Rule::Ascribe {
        body: body.derivation,
        classifier: classifier.derivation,
    };
    Piece::new(body.erased, rule).at(classifier.erased)
}

impl Elaborator<'_, '_> {
    /// A well-formed kind, or a type of kind `⋆`.
    pub(super) fn classifier(&mut self, context: &Context, expr: &Expr) -> Checked<Piece> {
        match sort_of_members(expr) {
            Sort::Type => self.kind(&context.erased(), expr),
            Sort::Term => self.proper_type(context, expr),
        }
    }

    /// `Γ ⊢ T : ⋆`
    pub(super) fn proper_type(&mut self, context: &Context, expr: &Expr) -> Checked<Piece> {
        Ok(self.ty(context, expr, Some(self.formers.star))?.piece)
    }

    /// `⋆`, `Πx:T. κ` and `ΠX:κ'. κ`
    fn kind(&mut self, context: &Context, expr: &Expr) -> Checked<Piece> {
        let Shape::Product(binder, codomain) = &expr.shape else {
            return Ok(Piece::new(self.formers.star, Rule::Star));
        };
        if binder.mode == Mode::Implicit {
            let message = "a kind has no implicit product: write `Π`";
            return Err(Diagnostic::ill_typed(expr.span, message));
        }
        self.nested(expr.span, |this| {
            this.product(context, binder, |this, inner| this.kind(inner, codomain))
        })
    }

    fn product(
        &mut self,
        context: &Context,
        binder: &Binder,
        codomain: impl FnOnce(&mut Self, &Context) -> Checked<Piece>,
    ) -> Checked<Piece> {
        let domain = self.classifier(context, binder.domain())?;
        let (inner, variable) = self.assume(context, &binder.name, Mode::Explicit, domain.erased);
        let codomain = codomain(self, &inner)?;
        Ok(self.product_over(binder.mode, variable, domain, codomain))
    }

    /// `Γ ⊢ expr : κ`, where `κ` must convert to `expected` if that is given.
    pub(super) fn ty(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Derived> {
        let context = &context.erased();
        let found = self.nested(expr.span, |this| {
            this.type_by_shape(context, expr, expected)
        })?;
        let (value, kinds) = (Some(found.piece.erased), [Some(found.classifier), expected]);
        self.kernel.session.observe_type(expr.span, value, kinds);
        match expected {
            Some(kind) if !self.kernel.convertible(expr.span, kind, found.classifier)? => {
                let message = "this type does not have the kind expected of it";
                Err(self.difference(expr.span, message, kind, found.classifier))
            }
            Some(kind) => Ok(found.piece.at(kind)),
            None => Ok(found),
        }
    }

    fn type_by_shape(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Derived> {
        let piece = match &expr.shape {
            Shape::Hole => return self.hole(context, expr.span, expected),
            Shape::Name(name) => return self.named(context, name, Sort::Type),
            Shape::Lambda(binder, body) => return self.operator(context, binder, body, expected),
            Shape::Apply(head, arguments) => {
                return self.type_application(context, head, arguments);
            }
            Shape::Ascription(ty, kind) if sort_of_members(kind) == Sort::Type => {
                let kind = self.kind(context, kind)?;
                return Ok(ascribed(
                    self.ty(context, ty, Some(kind.erased))?.piece,
                    kind,
                ));
            }
            Shape::Product(binder, _)
                if binder.mode == Mode::Explicit
                    && sort_of_members(binder.domain()) == Sort::Type =>
            {
                let message = "a function cannot take a type: quantify with `∀`";
                return Err(Diagnostic::ill_typed(binder.domain().span, message));
            }
            Shape::Product(binder, codomain) => self.product(context, binder, |this, inner| {
                this.proper_type(inner, codomain)
            })?,
            Shape::SelfType(name, body) => self.self_type(context, expr, name, body)?,
            Shape::Star => {
                let message = "expected a type, found the kind `⋆`";
                return Err(Diagnostic::ill_typed(expr.span, message));
            }
            _ => return Err(Diagnostic::ill_typed(expr.span, "expected a type")),
        };
        Ok(piece.at(self.formers.star))
    }

    /// Self: `Γ, x : ιx.T ⊢ T : ⋆` gives `Γ ⊢ ιx.T : ⋆`.
    fn self_type(
        &mut self,
        context: &Context,
        whole: &Expr,
        name: &Name,
        body: &Expr,
    ) -> Checked<Piece> {
        let erased = self.erase(context, whole)?;
        let (inner, variable) = self.assume(context, name, Mode::Explicit, erased);
        let body = self.proper_type(&inner, body)?.derivation;
        Ok(Piece::new(
            erased,
            Rule::SelfType {
                variable,
                erased,
                body,
            },
        ))
    }

    /// `λX. T : ΠX:κ. κ'` and `λx. T : Πx:T'. κ`
    fn operator(
        &mut self,
        context: &Context,
        binder: &Binder,
        body: &Expr,
        expected: Option<Term>,
    ) -> Checked<Derived> {
        let name = &binder.name;
        if binder.mode == Mode::Implicit {
            let message = "expected a type; a function on types has no erased variable";
            return Err(Diagnostic::ill_typed(name.span, message));
        }
        let product = expected.and_then(|kind| self.kernel.as_product(kind));
        if product.is_none() && expected.is_some() {
            let message = "expected a type of kind `⋆`, found a function";
            return Err(Diagnostic::ill_typed(name.span.to(body.span), message));
        }
        let (domain, annotation) =
            self.domain(context, binder, product.map(|product| product.domain))?;
        let (inner, variable) = self.assume(context, name, Mode::Explicit, domain);
        let codomain =
            product.map(|product| product.codomain(&mut self.kernel.session.graph, variable));
        let body = self.ty(&inner, body, codomain)?;
        let (formers, mode) = (self.formers, Mode::Explicit);
        let kind = formers.product(self.kernel.session, mode, variable, domain, body.classifier);
        Ok(self
            .lambda_over(mode, variable, annotation, body.piece)
            .at(kind))
    }

    /// The type or kind of a λ's variable. An annotation must agree with the expected one.
    pub(super) fn domain(
        &mut self,
        context: &Context,
        binder: &Binder,
        expected: Option<Term>,
    ) -> Checked<(Term, Option<Derivation>)> {
        let Some(annotation) = &binder.annotation else {
            return Ok((
                expected.ok_or_else(|| needs_annotation(&binder.name))?,
                None,
            ));
        };
        let Piece {
            erased: written,
            derivation,
        } = self.classifier(context, annotation)?;
        match expected {
            Some(domain) if !self.kernel.convertible(annotation.span, domain, written)? => {
                let message = "this annotation is not what the function is expected to take";
                Err(self.difference(annotation.span, message, domain, written))
            }
            _ => Ok((expected.unwrap_or(written), Some(derivation))),
        }
    }

    /// `S t : [t/x]κ` and `S T : [T/X]κ`
    fn type_application(
        &mut self,
        context: &Context,
        head: &Expr,
        arguments: &[Argument],
    ) -> Checked<Derived> {
        let head = self.ty(context, head, None)?;
        let (mut applied, mut steps) = (head.classified(), Vec::new());
        for Argument { mode, value, span } in arguments {
            let refuse = |message| Err(Diagnostic::ill_typed(*span, message));
            let Some(product) = self.kernel.as_product(applied.classifier) else {
                return refuse("this argument is one too many: the type has kind `⋆` without it");
            };
            if *mode == Mode::Implicit {
                return refuse("the argument of a type is never erased: leave out the brackets");
            }
            let argument = self.member(context, value, product.domain)?;
            applied = self
                .kernel
                .applied(applied.erased, product, argument.erased);
            steps.push(Step::Argument(Mode::Explicit, argument.derivation));
        }
        Ok(head.after(steps, applied))
    }

    /// A term of the type `classifier`, or a type of that kind.
    pub(super) fn member(
        &mut self,
        context: &Context,
        expr: &Expr,
        classifier: Term,
    ) -> Checked<Piece> {
        let found = match self.kernel.sort_of_members(classifier) {
            Sort::Term => self.term(context, expr, Some(classifier)),
            Sort::Type => self.ty(context, expr, Some(classifier)),
        };
        Ok(found?.piece)
    }
}
