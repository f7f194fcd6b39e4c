//! Well-formed kinds, `Γ ⊢ κ : □`, and kinding, `Γ ⊢ T : κ`.

use lamgraph_reducer::Term;

use super::{Classified, Derivation, Kernel, Rule, Sort, Step};
use crate::core::Checked;
use crate::family::kernel::{Mode, Product};

impl Kernel<'_> {
    /// A well-formed kind, or a type of kind `⋆`.
    pub(super) fn classifier(&mut self, derivation: &Derivation) -> Checked<Term> {
        match derivation.is_kind() {
            true => self.kind(derivation),
            false => self.member(derivation, self.formers.star),
        }
    }

    /// `⋆`, `Πx:T. κ` and `ΠX:κ'. κ`
    fn kind(&mut self, rule: &Rule) -> Checked<Term> {
        let &Rule::Product {
            mode,
            variable,
            ref domain,
            ref codomain,
        } = rule
        else {
            return Ok(self.formers.star);
        };
        self.require(mode == Mode::Explicit, "a kind has no implicit product")?;
        self.session.check_stack(self.span)?;
        let domain = self.classifier(domain)?;
        let codomain = self.assuming(variable, domain, |this| this.kind(codomain))?;
        Ok(self
            .formers
            .product(self.session, mode, variable, domain, codomain))
    }

    pub(super) fn ty(&mut self, rule: &Rule, expected: Option<Term>) -> Checked<Classified> {
        match *rule {
            Rule::Name(name) => self.var(name, Sort::Type),
            Rule::Product {
                mode,
                variable,
                ref domain,
                ref codomain,
            } => self.product(mode, variable, domain, codomain),
            Rule::SelfType {
                variable,
                erased,
                ref body,
            } => self.self_type(variable, erased, body),
            Rule::Lambda {
                mode: Mode::Explicit,
                variable,
                ref domain,
                ref body,
            } => self.operator(variable, domain.as_ref(), body, expected),
            Rule::Eliminate(ref head, ref steps) => {
                let head = self.judge(head, Sort::Type, None)?;
                steps
                    .iter()
                    .try_fold(head, |ty, step| self.type_application(ty, step))
            }
            Rule::Ascribe {
                ref body,
                ref classifier,
            } => self.ascription(body, classifier, Sort::Type),
            _ => Err(self.refusal("no kinding rule applies")),
        }
    }

    /// `Γ ⊢ A : ⋆` and `Γ, x:A ⊢ B : ⋆` give `Γ ⊢ Πx:A. B : ⋆` and `Γ ⊢ ∀x:A. B : ⋆`. Only in `∀`
    /// may `A` be a kind.
    fn product(
        &mut self,
        mode: Mode,
        variable: Term,
        domain: &Derivation,
        codomain: &Derivation,
    ) -> Checked<Classified> {
        let is_allowed = mode == Mode::Implicit || !domain.is_kind();
        self.require(is_allowed, "a function cannot take a type")?;
        let (domain, classifier) = (self.classifier(domain)?, self.formers.star);
        let codomain = self.assuming(variable, domain, |this| this.member(codomain, classifier))?;
        let erased = self
            .formers
            .product(self.session, mode, variable, domain, codomain);
        Ok(Classified { erased, classifier })
    }

    /// Self: `Γ, x : ιx.T ⊢ T : ⋆` gives `Γ ⊢ ιx.T : ⋆`.
    fn self_type(
        &mut self,
        variable: Term,
        erased: Term,
        body: &Derivation,
    ) -> Checked<Classified> {
        let (wrong, classifier) = ("Self: the type is not the one stated", self.formers.star);
        self.require(self.session.graph.is_closed(erased), wrong)?;
        let body = self.assuming(variable, erased, |this| this.member(body, classifier))?;
        let whole = self.self_type_over(variable, body);
        self.require(whole == erased, wrong)?;
        Ok(Classified { erased, classifier })
    }

    /// `Γ, x:A ⊢ T : κ` gives `Γ ⊢ λx. T : Πx:A. κ`, for a type or a kind `A`.
    fn operator(
        &mut self,
        variable: Term,
        annotation: Option<&Derivation>,
        body: &Derivation,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let goal = expected.and_then(|kind| self.as_product(kind));
        let domain = self.domain(annotation, goal)?;
        let body = self.under(variable, domain, body, Sort::Type, goal)?;
        let (formers, mode) = (self.formers, Mode::Explicit);
        Ok(Classified {
            erased: self.session.graph.lam_over(variable, body.erased),
            classifier: formers.product(self.session, mode, variable, domain, body.classifier),
        })
    }

    /// The classifier of a λ's variable. If it is both stated and expected, the two must convert.
    pub(super) fn domain(
        &mut self,
        annotation: Option<&Derivation>,
        goal: Option<Product>,
    ) -> Checked<Term> {
        let stated = annotation.map(|it| self.classifier(it)).transpose()?;
        let expected = goal.map(|product| product.domain);
        if let (Some(expected), Some(stated)) = (expected, stated) {
            let converts = self.convertible(self.span, expected, stated)?;
            self.require(converts, "a λ states another domain than is expected")?;
        }
        expected
            .or(stated)
            .ok_or_else(|| self.refusal("a λ has no domain"))
    }

    /// The body of a λ, against the codomain of `goal` if there is one.
    pub(super) fn under(
        &mut self,
        variable: Term,
        domain: Term,
        body: &Derivation,
        sort: Sort,
        goal: Option<Product>,
    ) -> Checked<Classified> {
        self.assuming(variable, domain, |this| {
            let codomain = goal.map(|product| product.codomain(&mut this.session.graph, variable));
            this.judge(body, sort, codomain)
        })
    }

    /// `Γ ⊢ S : Πx:A. κ` and `Γ ⊢ a : A` give `Γ ⊢ S a : [a/x]κ`, for a term or a type `a`.
    fn type_application(&mut self, ty: Classified, step: &Step) -> Checked<Classified> {
        let (Some(product), Step::Argument(Mode::Explicit, argument)) =
            (self.as_product(ty.classifier), step)
        else {
            return Err(self.refusal("a type does not take this argument"));
        };
        let argument = self.member(argument, product.domain)?;
        Ok(self.applied(ty.erased, product, argument))
    }

    /// `(t : T)` and `(T : κ)`
    pub(super) fn ascription(
        &mut self,
        body: &Derivation,
        classifier: &Derivation,
        sort: Sort,
    ) -> Checked<Classified> {
        let is_of_sort = classifier.is_kind() == (sort == Sort::Type);
        self.require(is_of_sort, "a term is given a kind, or a type a type")?;
        let classifier = self.classifier(classifier)?;
        self.judge(body, sort, Some(classifier))
    }
}
