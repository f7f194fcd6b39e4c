//! The rules for functions, recursion and `abort`.

use lamgraph_reducer::{Operator, Term};

use super::{Facts, Head, Judged, Kernel, Typed, refusal};
use crate::core::Span;
use crate::family::kernel::{Mode, Product};

impl Kernel<'_> {
    /// T_PI and T_IPI: `Γ ⊢ A : ⋆` and `Γ, x:A ⊢ B : ⋆` give `Γ ⊢ (x:A) → B : ⋆`.
    pub(crate) fn product(
        &mut self,
        span: Span,
        mode: Mode,
        variable: Typed,
        codomain: Typed,
    ) -> Judged<Typed> {
        let domain = self.well_formed(span, variable.ty)?;
        self.require_type(span, codomain, self.formers.star)?;
        let term = self.arrow(mode, variable, [domain.term, codomain.term]);
        let erased = self.arrow(mode, variable, [domain.erased, codomain.erased]);
        Ok(self.conclude(term, self.formers.star, erased, true))
    }

    /// T_ABS and T_IABS: `Γ, x:A ⊢ b : B` gives `Γ ⊢ λx:A. b : (x:A) → B`, and with `x ∉ FV(|b|)`,
    /// `Γ ⊢ λ[x:A]. b : [x:A] → B`.
    pub(crate) fn lambda(
        &mut self,
        span: Span,
        mode: Mode,
        variable: Typed,
        body: Typed,
    ) -> Judged<Typed> {
        let erased = match mode {
            Mode::Explicit => self.session.graph.lam_over(variable.term, body.erased),
            Mode::Implicit => {
                self.require_erased(span, variable, body)?;
                self.erased_form(Operator::ErasedLam, &[body.erased])
            }
        };
        let ty = self.arrow(mode, variable, [variable.ty, body.ty]);
        let binder = self.bind(variable, body.term);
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
    ) -> Judged<Typed> {
        let product = self.function_type(span, mode, function.ty)?;
        let ty = self.pass(span, product, argument)?;
        let premise = "with this argument, the type of the result is not well-formed";
        self.well_formed(span, ty)
            .map_err(|cause| cause.breaking(premise))?;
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
    pub(crate) fn function_type(&mut self, span: Span, mode: Mode, ty: Term) -> Judged<Product> {
        let (message, facts) = match self.as_product(ty) {
            Some(product) if product.mode == mode => return Ok(product),
            Some(product) => (
                "this argument has the wrong relevance",
                Facts::WrongMode(ty, product.mode),
            ),
            None => (
                "this argument is given to something that is no function",
                Facts::Found(ty),
            ),
        };
        Err(refusal(span, message, facts))
    }

    /// `[b/x]B` for `(x:A) → B`, if `b` may stand for `x`.
    pub(super) fn pass(&mut self, span: Span, product: Product, argument: Typed) -> Judged<Term> {
        self.require_type(span, argument, product.domain)?;
        if product.mode == Mode::Implicit {
            self.require_value(span, argument, "an irrelevant argument")?;
        }
        Ok(product.codomain(&mut self.session.graph, argument.term))
    }

    /// T_REC: `Γ, f:A ⊢ v : A`, for a function type `A`, gives `Γ ⊢ rec f:A. v : A`.
    pub(crate) fn rec(&mut self, span: Span, variable: Typed, body: Typed) -> Judged<Typed> {
        if self.as_product(variable.ty).is_none() {
            return Err(refusal(
                span,
                "only a function can be recursive",
                Facts::Found(variable.ty),
            ));
        }
        self.require_type(span, body, variable.ty)?;
        self.require_value(span, body, "the body of `rec`")?;
        let [binder, erased] = [body.term, body.erased].map(|it| self.bind(variable, it));
        let term = self.annotated(Head::Rec, &[variable.ty, binder]);
        let erased = self.erased_form(Operator::Rec, &[erased]);
        Ok(self.conclude(term, variable.ty, erased, true))
    }

    /// T_ABORT: `Γ ⊢ A : ⋆` gives `Γ ⊢ abort_A : A`.
    pub(crate) fn abort(&mut self, span: Span, ty: Term) -> Judged<Typed> {
        self.well_formed(span, ty)?;
        let (term, erased) = (
            self.annotated(Head::Abort, &[ty]),
            self.erased_form(Operator::Abort, &[]),
        );
        Ok(self.conclude(term, ty, erased, false))
    }
}
