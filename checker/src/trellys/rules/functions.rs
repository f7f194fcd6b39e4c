//! The rules for functions, recursion and `abort`.

use lamgraph_reducer::{Operator, Term};

use super::Typed;
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{Mode, Product, bind_over, lam_over, not_a_function, wrongly_passed};
use crate::trellys::Checker;
use crate::trellys::annotated::Head;

impl Checker<'_, '_> {
    /// T_PI and T_IPI: `Γ ⊢ A : ⋆` and `Γ, x:A ⊢ B : ⋆` give `Γ ⊢ (x:A) → B : ⋆`.
    pub(crate) fn product(
        &mut self,
        span: Span,
        mode: Mode,
        variable: Typed,
        codomain: Typed,
    ) -> Checked<Typed> {
        let domain = self.well_formed(span, variable.ty)?;
        self.require_type(span, codomain, self.formers.star)?;
        let formers = self.formers;
        let [term, erased] = [
            (domain.term, codomain.term),
            (domain.erased, codomain.erased),
        ]
        .map(|(from, to)| formers.product(self.session, mode, variable.term, from, to));
        Ok(self.conclude(term, formers.star, erased, true))
    }

    /// T_ABS and T_IABS: `Γ, x:A ⊢ b : B` gives `Γ ⊢ λx:A. b : (x:A) → B`, and with `x ∉ FV(|b|)`,
    /// `Γ ⊢ λ[x:A]. b : [x:A] → B`.
    pub(crate) fn lambda(
        &mut self,
        span: Span,
        mode: Mode,
        variable: Typed,
        body: Typed,
    ) -> Checked<Typed> {
        let erased = match mode {
            Mode::Explicit => lam_over(self.session, variable.term, body.erased),
            Mode::Implicit => {
                self.require_erased(span, variable, body)?;
                self.erased_form(Operator::ErasedLam, &[body.erased])
            }
        };
        let ty = self
            .formers
            .product(self.session, mode, variable.term, variable.ty, body.ty);
        let binder = bind_over(self.session, variable.term, body.term);
        let term = self.annotated(Head::Lambda(mode), &[variable.ty, binder]);
        Ok(self.conclude(term, ty, erased, true))
    }

    /// T_APP and T_IAPP: `Γ ⊢ a : (x:A) → B`, `Γ ⊢ b : A` and `Γ ⊢ [b/x]B : ⋆` give
    /// `Γ ⊢ a b : [b/x]B`. An irrelevant argument must be a value.
    pub(crate) fn apply(
        &mut self,
        span: Span,
        mode: Mode,
        function: Typed,
        argument: Typed,
    ) -> Checked<Typed> {
        let product = self.function_type(span, mode, function.ty)?;
        let ty = self.pass(span, product, argument)?;
        if let Err(cause) = self.well_formed(span, ty) {
            let message = "with this argument, the type of the result is not well-formed";
            return Err(because(message, cause));
        }
        let (term, erased) = match mode {
            Mode::Explicit => (
                self.session.graph.app(function.term, argument.term),
                self.session.graph.app(function.erased, argument.erased),
            ),
            Mode::Implicit => (
                self.annotated(Head::IrrelevantApp, &[function.term, argument.term]),
                self.erased_form(Operator::ErasedApp, &[function.erased]),
            ),
        };
        Ok(self.conclude(term, ty, erased, false))
    }

    /// `ty` as the type of a function whose argument has `mode`.
    pub(crate) fn function_type(&mut self, span: Span, mode: Mode, ty: Term) -> Checked<Product> {
        let product = self.as_product(ty);
        if let Some(product) = product.filter(|it| it.mode == mode) {
            return Ok(product);
        }
        let ty = self.for_note(span, ty);
        Err(match product {
            Some(product) => wrongly_passed(&self.session.graph, span, product.mode, ty),
            None => not_a_function(&self.session.graph, span, ty),
        })
    }

    /// `[b/x]B` for `(x:A) → B`, if `b` may stand for `x`.
    pub(super) fn pass(&mut self, span: Span, product: Product, argument: Typed) -> Checked<Term> {
        self.require_type(span, argument, product.domain)?;
        if product.mode == Mode::Implicit {
            self.require_value(span, argument, "an irrelevant argument")?;
        }
        Ok(product.codomain(&mut self.session.graph, argument.term))
    }

    /// T_REC: `Γ, f:A ⊢ v : A`, for a function type `A`, gives `Γ ⊢ rec f:A. v : A`.
    pub(crate) fn rec(&mut self, span: Span, variable: Typed, body: Typed) -> Checked<Typed> {
        if self.as_product(variable.ty).is_none() {
            return Err(self.wrong_type(span, "only a function can be recursive", variable.ty));
        }
        self.require_type(span, body, variable.ty)?;
        self.require_value(span, body, "the body of `rec`")?;
        let [binder, erased] =
            [body.term, body.erased].map(|it| bind_over(self.session, variable.term, it));
        let term = self.annotated(Head::Rec, &[variable.ty, binder]);
        let erased = self.erased_form(Operator::Rec, &[erased]);
        Ok(self.conclude(term, variable.ty, erased, true))
    }

    /// T_ABORT: `Γ ⊢ A : ⋆` gives `Γ ⊢ abort_A : A`.
    pub(crate) fn abort(&mut self, span: Span, ty: Term) -> Checked<Typed> {
        self.well_formed(span, ty)?;
        let (term, erased) = (
            self.annotated(Head::Abort, &[ty]),
            self.erased_form(Operator::Abort, &[]),
        );
        Ok(self.conclude(term, ty, erased, false))
    }
}

/// `cause`, under a message that says which premise it breaks.
pub(super) fn because(message: &str, mut cause: Diagnostic) -> Diagnostic {
    let inner = std::mem::replace(&mut cause.message, message.to_owned());
    cause.notes.insert(0, format!("in that type, {inner}"));
    cause
}
