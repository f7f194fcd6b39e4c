//! The rules for variables and functions.

use lamgraph_reducer::Term;

use super::{Annotated, Kernel, Typed};
use crate::core::Checked;
use crate::family::kernel::{Mode, let_over};

impl Kernel<'_> {
    /// var
    pub(super) fn var(&self, erased: Term) -> Checked<Typed> {
        let defined = || self.system.types.get(&erased).copied();
        match self.locals.get(erased).or_else(defined) {
            Some(ty) => Ok(Typed { erased, ty }),
            None => Err(self.refusal("var: a name is not in scope")),
        }
    }

    /// `Γ, variable : ty ⊩ body : φ`
    fn under(&mut self, variable: Term, ty: Term, body: &Annotated) -> Checked<Typed> {
        self.locals
            .push(&self.session.graph, self.span, variable, ty)?;
        let body = self.infer(body);
        self.locals.pop();
        body
    }

    /// abs and spec-abs: `Γ, x:φ' ⊩ t : φ` gives `Πx:φ'. φ`, or `∀x:φ'. φ` if `x ∉ FV(|t|)`.
    pub(super) fn abs(
        &mut self,
        mode: Mode,
        variable: Term,
        domain: Term,
        body: &Annotated,
    ) -> Checked<Typed> {
        self.require_type(domain, 0)?;
        let body = self.under(variable, domain, body)?;
        let leaks = mode == Mode::Implicit && self.session.graph.contains(body.erased, variable);
        self.require(!leaks, "spec-abs: an erased variable is used at run time")?;
        Ok(Typed {
            ty: self
                .words
                .formers
                .product(self.session, mode, variable, domain, body.ty),
            erased: self.erased_lambda(mode, variable, body.erased),
        })
    }

    /// app and spec-app: `Γ ⊩ t : Πx:φ'. φ` and `Γ ⊩ t' : φ'` give `[|t'|/x]φ`, as does `∀`.
    pub(super) fn app(
        &mut self,
        function: Typed,
        mode: Mode,
        argument: &Annotated,
    ) -> Checked<Typed> {
        let product = self
            .words
            .formers
            .as_product(&self.session.graph, function.ty);
        let Some(product) = product.filter(|product| product.mode == mode) else {
            return Err(self.refusal("app: a term does not take this argument"));
        };
        let argument = self.check(argument, product.domain)?;
        Ok(Typed {
            erased: self.erased_application(mode, function.erased, argument),
            ty: product.codomain(&mut self.session.graph, argument),
        })
    }

    /// `(λx:φ. t') t`, by abs and app, where `φ` is the type of `t`.
    pub(super) fn local(
        &mut self,
        variable: Term,
        value: &Annotated,
        body: &Annotated,
    ) -> Checked<Typed> {
        let value = self.infer(value)?;
        let body = self.under(variable, value.ty, body)?;
        Ok(Typed {
            erased: let_over(self.session, variable, value.erased, body.erased),
            ty: self.session.graph.replace(body.ty, variable, value.erased),
        })
    }

    /// `(t : φ)`
    pub(super) fn ascription(&mut self, body: &Annotated, ty: Term) -> Checked<Typed> {
        self.require_type(ty, 0)?;
        let erased = self.check(body, ty)?;
        Ok(Typed { erased, ty })
    }

    /// `|λx:φ. t|` or `|λ⁻x:φ. t|`
    pub(crate) fn erased_lambda(&mut self, mode: Mode, variable: Term, body: Term) -> Term {
        match mode {
            Mode::Explicit => self.session.graph.lam_over(variable, body),
            Mode::Implicit if self.is_large => {
                self.session.graph.form(self.words.erased_lam, &[body])
            }
            Mode::Implicit => body,
        }
    }

    /// `|t t'|` or `|(t t')⁻|`
    pub(crate) fn erased_application(
        &mut self,
        mode: Mode,
        function: Term,
        argument: Term,
    ) -> Term {
        match mode {
            Mode::Explicit => self.session.graph.app(function, argument),
            Mode::Implicit => self.erased_instance(function),
        }
    }

    /// `|(t t')⁻|`
    pub(crate) fn erased_instance(&mut self, function: Term) -> Term {
        match self.is_large {
            true => self.session.graph.form(self.words.erased_app, &[function]),
            false => function,
        }
    }
}
