//! Well-formed kinds, `Γ ⊢ κ : □`, and kinding, `Γ ⊢ T : κ`.

use lamgraph_reducer::Term;

use super::{Checker, Classified, Sort};
use crate::core::{Checked, Diagnostic, Recursive};
use crate::family::{
    Argument, Binder, Context, Expr, Mode, Name, Shape, lam_over, needs_annotation,
};

/// What `classifier` classifies: types if it ends in `⋆`, as a kind does.
pub(super) fn sort_of_members(mut classifier: &Expr) -> Sort {
    while let Shape::Product(_, codomain) = &classifier.shape {
        classifier = codomain;
    }
    match classifier.shape {
        Shape::Star => Sort::Type,
        _ => Sort::Term,
    }
}

impl Checker<'_, '_> {
    /// A well-formed kind, or a type of kind `⋆`.
    pub(super) fn classifier(&mut self, context: &Context, expr: &Expr) -> Checked<Term> {
        match sort_of_members(expr) {
            Sort::Type => self.kind(&context.erased(), expr),
            Sort::Term => self.proper_type(context, expr),
        }
    }

    /// `Γ ⊢ T : ⋆`
    pub(super) fn proper_type(&mut self, context: &Context, expr: &Expr) -> Checked<Term> {
        Ok(self.ty(context, expr, Some(self.formers.star))?.erased)
    }

    /// `⋆`, `Πx:T. κ` and `ΠX:κ'. κ`
    fn kind(&mut self, context: &Context, expr: &Expr) -> Checked<Term> {
        let Shape::Product(binder, codomain) = &expr.shape else {
            return Ok(self.formers.star);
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
        codomain: impl FnOnce(&mut Self, &Context) -> Checked<Term>,
    ) -> Checked<Term> {
        let domain = self.classifier(context, binder.domain())?;
        let (inner, variable) = self.assume(context, &binder.name, Mode::Explicit, domain);
        let codomain = codomain(self, &inner)?;
        Ok(self
            .formers
            .product(self.session, binder.mode, variable, domain, codomain))
    }

    /// `Γ ⊢ expr : κ`, where `κ` must convert to `expected` if that is given.
    pub(super) fn ty(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let context = &context.erased();
        let found = self.nested(expr.span, |this| {
            this.type_by_shape(context, expr, expected)
        })?;
        match expected {
            Some(kind) if !self.convertible(expr.span, kind, found.classifier)? => {
                let message = "this type does not have the kind expected of it";
                Err(self.difference(expr.span, message, kind, found.classifier))
            }
            _ => Ok(found),
        }
    }

    fn type_by_shape(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let erased = match &expr.shape {
            Shape::Name(name) => return self.named(context, name, Sort::Type),
            Shape::Lambda(binder, body) => return self.operator(context, binder, body, expected),
            Shape::Apply(head, arguments) => {
                return self.type_application(context, head, arguments);
            }
            Shape::Ascription(ty, kind) if sort_of_members(kind) == Sort::Type => {
                let kind = self.kind(context, kind)?;
                return self.ty(context, ty, Some(kind));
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
        let classifier = self.formers.star;
        Ok(Classified { erased, classifier })
    }

    /// Self: `Γ, x : ιx.T ⊢ T : ⋆` gives `Γ ⊢ ιx.T : ⋆`.
    fn self_type(
        &mut self,
        context: &Context,
        whole: &Expr,
        name: &Name,
        body: &Expr,
    ) -> Checked<Term> {
        let ty = self.erase(context, whole)?;
        let (inner, _) = self.assume(context, name, Mode::Explicit, ty);
        self.proper_type(&inner, body)?;
        Ok(ty)
    }

    /// `λX. T : ΠX:κ. κ'` and `λx. T : Πx:T'. κ`
    fn operator(
        &mut self,
        context: &Context,
        binder: &Binder,
        body: &Expr,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let name = &binder.name;
        if binder.mode == Mode::Implicit {
            let message = "expected a type; a function on types has no erased variable";
            return Err(Diagnostic::ill_typed(name.span, message));
        }
        let product = expected.and_then(|kind| self.as_product(kind));
        if product.is_none() && expected.is_some() {
            let message = "expected a type of kind `⋆`, found a function";
            return Err(Diagnostic::ill_typed(name.span.to(body.span), message));
        }
        let domain = self.domain(context, binder, product.map(|product| product.domain))?;
        let (inner, variable) = self.assume(context, name, Mode::Explicit, domain);
        let codomain = product.map(|product| product.codomain(&mut self.session.graph, variable));
        let body = self.ty(&inner, body, codomain)?;
        let kind = codomain.unwrap_or(body.classifier);
        Ok(Classified {
            erased: lam_over(self.session, variable, body.erased),
            classifier: self
                .formers
                .product(self.session, Mode::Explicit, variable, domain, kind),
        })
    }

    /// The type or kind of a λ's variable. An annotation must agree with the expected one.
    pub(super) fn domain(
        &mut self,
        context: &Context,
        binder: &Binder,
        expected: Option<Term>,
    ) -> Checked<Term> {
        let Some(annotation) = &binder.annotation else {
            return expected.ok_or_else(|| needs_annotation(&binder.name));
        };
        let written = self.classifier(context, annotation)?;
        match expected {
            Some(domain) if !self.convertible(annotation.span, domain, written)? => {
                let message = "this annotation is not what the function is expected to take";
                Err(self.difference(annotation.span, message, domain, written))
            }
            _ => Ok(expected.unwrap_or(written)),
        }
    }

    /// `S t : [t/x]κ` and `S T : [T/X]κ`
    fn type_application(
        &mut self,
        context: &Context,
        head: &Expr,
        arguments: &[Argument],
    ) -> Checked<Classified> {
        let mut applied = self.ty(context, head, None)?;
        for Argument { mode, value, span } in arguments {
            let refuse = |message| Err(Diagnostic::ill_typed(*span, message));
            let Some(product) = self.as_product(applied.classifier) else {
                return refuse("this argument is one too many: the type has kind `⋆` without it");
            };
            if *mode == Mode::Implicit {
                return refuse("the argument of a type is never erased: leave out the brackets");
            }
            let argument = self.member(context, value, product.domain)?;
            applied = self.applied(applied, product, argument);
        }
        Ok(applied)
    }

    /// A term of the type `classifier`, or a type of that kind.
    pub(super) fn member(
        &mut self,
        context: &Context,
        expr: &Expr,
        classifier: Term,
    ) -> Checked<Term> {
        match self.sort_of_members(classifier) {
            Sort::Term => self.check(context, expr, classifier),
            Sort::Type => Ok(self.ty(context, expr, Some(classifier))?.erased),
        }
    }
}
