//! Typing, `Γ ⊢ t : T`.

use lamgraph_reducer::Term;

use super::{Classified, Derivation, Kernel, Rule, Sort, Step};
use crate::core::Checked;
use crate::family::kernel::{Mode, Product, let_over};

impl Kernel<'_> {
    pub(super) fn term(&mut self, rule: &Rule, expected: Option<Term>) -> Checked<Classified> {
        match *rule {
            Rule::Name(name) => self.var(name, Sort::Term),
            Rule::Numeral {
                successor,
                zero,
                count,
            } => self.numeral(successor, zero, count),
            Rule::Lambda {
                mode,
                variable,
                ref domain,
                ref body,
            } => {
                let goal = expected
                    .map(|ty| self.expect_product(ty, mode))
                    .transpose()?;
                let domain = self.domain(domain.as_ref(), goal)?;
                let body = self.under(variable, domain, body, Sort::Term, goal)?;
                let erased = match mode {
                    Mode::Explicit => self.func(variable, domain, body.erased)?,
                    Mode::Implicit => self.indx_or_poly(variable, body.erased)?,
                };
                let (formers, session) = (self.formers, &mut *self.session);
                let inferred = || formers.product(session, mode, variable, domain, body.classifier);
                let classifier = expected.unwrap_or_else(inferred);
                Ok(Classified { erased, classifier })
            }
            Rule::SelfGen { subject, ref body } => self.self_gen(subject, body, expected),
            Rule::Eliminate(ref head, ref steps) => {
                let head = self.judge(head, Sort::Term, None)?;
                steps.iter().try_fold(head, |term, step| match step {
                    Step::Argument(mode, argument) => self.application(term, *mode, argument),
                    Step::SelfInst => self.self_inst(term),
                })
            }
            Rule::Ascribe {
                ref body,
                ref classifier,
            } => self.ascription(body, classifier, Sort::Term),
            Rule::Let {
                variable,
                ref value,
                ref body,
            } => self.local(variable, value, body, expected),
            _ => Err(self.refusal("no typing rule applies")),
        }
    }

    fn expect_product(&mut self, ty: Term, mode: Mode) -> Checked<Product> {
        let ty = self.expose(self.span, ty)?;
        let product = self.as_product(ty).filter(|product| product.mode == mode);
        product.ok_or_else(|| self.refusal("a rule needs a product, and has another type"))
    }

    /// `[subject/x]T`, for a type that reduces to `ιx. T`.
    fn expect_self_type(&mut self, ty: Term, subject: Term) -> Checked<Term> {
        let ty = self.expose(self.span, ty)?;
        let body = self.as_self_type(ty);
        let body = body.ok_or_else(|| self.refusal("a rule needs a self type, and has another"))?;
        Ok(self.session.graph.instantiate(body, subject))
    }

    /// `0 : N` and `S : N → N` give `S (S … 0) : N`, by App.
    fn numeral(&mut self, successor: Term, zero: Term, count: usize) -> Checked<Classified> {
        let classifier = self.var(zero, Sort::Term)?.classifier;
        let step = self.arrow(classifier, classifier);
        self.conv(self.var(successor, Sort::Term)?, step)?;
        let erased = self.iterated(self.span, [successor, zero], count)?;
        Ok(Classified { erased, classifier })
    }

    /// Func: `Γ, x:A ⊢ t : B` and `Γ ⊢ A : ⋆` give `Γ ⊢ λx. t : Πx:A. B`.
    fn func(&mut self, variable: Term, domain: Term, body: Term) -> Checked<Term> {
        let takes_term = self.sort_of_members(domain) == Sort::Term;
        self.require(takes_term, "Func: a function cannot take a type")?;
        Ok(self.session.graph.lam_over(variable, body))
    }

    /// Indx and Poly: `Γ, x:A ⊢ t : B` and `x ∉ FV(t)` give `Γ ⊢ t : ∀x:A. B`.
    fn indx_or_poly(&mut self, variable: Term, body: Term) -> Checked<Term> {
        let is_erased = !self.session.graph.contains(body, variable);
        self.require(is_erased, "Indx: an erased variable is used at run time")?;
        Ok(body)
    }

    /// App, Dex and Inst: `Γ ⊢ t : Πx:A. B` and `Γ ⊢ a : A` give `Γ ⊢ t a : [a/x]B`. With `∀` in
    /// place of `Π`, it is `t` that has this type.
    fn application(
        &mut self,
        function: Classified,
        mode: Mode,
        argument: &Derivation,
    ) -> Checked<Classified> {
        let product = self.expect_product(function.classifier, mode)?;
        let argument = self.member(argument, product.domain)?;
        Ok(self.applied(function.erased, product, argument))
    }

    /// SelfGen: `Γ ⊢ t : [t/x]T` gives `Γ ⊢ t : ιx. T`.
    fn self_gen(
        &mut self,
        subject: Term,
        body: &Derivation,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let wrong = "SelfGen: the term is not the one stated";
        self.require(self.session.graph.is_closed(subject), wrong)?;
        let ty = expected.ok_or_else(|| self.refusal("SelfGen: no type is expected"))?;
        let instance = self.expect_self_type(ty, subject)?;
        let found = self.judge(body, Sort::Term, Some(instance))?;
        self.require(found.erased == subject, wrong)?;
        Ok(found.at(ty))
    }

    /// SelfInst: `Γ ⊢ t : ιx. T` gives `Γ ⊢ t : [t/x]T`.
    fn self_inst(&mut self, term: Classified) -> Checked<Classified> {
        Ok(term.at(self.expect_self_type(term.classifier, term.erased)?))
    }

    /// `Γ ⊢ t : A` and `Γ, x:A ⊢ t' : B` give `Γ ⊢ (λx. t') t : [t/x]B`, by Func and App.
    fn local(
        &mut self,
        variable: Term,
        value: &Derivation,
        body: &Derivation,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let value = self.judge(value, Sort::Term, None)?;
        let premise = |this: &mut Self| this.judge(body, Sort::Term, expected);
        let body = self.assuming(variable, value.classifier, premise)?;
        Ok(Classified {
            erased: let_over(self.session, variable, value.erased, body.erased),
            classifier: self
                .session
                .graph
                .replace(body.classifier, variable, value.erased),
        })
    }
}
