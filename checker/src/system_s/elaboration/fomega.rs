//! The erasure to Fω with positive recursive definitions (Definitions 9 to 11).

use lamgraph_reducer::{Node, Term, Unfold};
use rustc_hash::FxHashMap;

use super::{Elaborator, Global, Sort};
use crate::core::{Checked, Diagnostic, Recursive, Span, binder_notation, former};
use crate::family::{Mode, Name, fresh, show_up_to};

/// A shared type can be exponentially longer as text.
const MAX_LENGTH: usize = 1_000_000;

struct Erasure {
    span: Span,
    known: FxHashMap<Term, Term>,
}

impl Elaborator<'_, '_> {
    /// Prints `X : F(κ) := T` for a type, and `x : T := t` for a term.
    pub(crate) fn print_in_fomega(&mut self, name: &Name) -> Checked<()> {
        let Some(&Global { sort, meaning, .. }) = self.globals.get(&name.text) else {
            return Ok(());
        };
        let (reference, classifier) = (meaning.erased, meaning.classifier);
        let body = match self.kernel.unfolding(reference) {
            Some(body) => body,
            None => self
                .kernel
                .session
                .graph
                .contract(reference)
                .map_or(reference, |step| step.1),
        };
        let (span, known) = (name.span, FxHashMap::default());
        let erasure = &mut Erasure { span, known };
        let parts = match sort {
            Sort::Term => [
                self.erase_type(erasure, classifier, self.formers.star)?,
                body,
            ],
            Sort::Type => [
                self.erase_kind(span, classifier)?,
                self.erase_type(erasure, body, classifier)?,
            ],
        };
        let [classifier, body] =
            parts.map(|it| show_up_to(&self.kernel.session.graph, it, MAX_LENGTH));
        self.kernel
            .session
            .output(format!("{} : {classifier} := {body};", name.text));
        Ok(())
    }

    /// `F(κ)` keeps only the arguments that are types.
    fn erase_kind(&mut self, span: Span, mut kind: Term) -> Checked<Term> {
        let mut domains = Vec::new();
        while let Some(product) = self.kernel.as_product(kind) {
            if self.kernel.sort_of_members(product.domain) == Sort::Type {
                domains.push(self.nested(span, |this| this.erase_kind(span, product.domain))?);
            }
            kind = product.body(&self.kernel.session.graph);
        }
        Ok(domains
            .into_iter()
            .rev()
            .fold(kind, |kind, domain| self.kernel.arrow(domain, kind)))
    }

    /// `Γ ⊢ T ▷ T'`. Only its kind tells `λx. T` from `λX. T`, so redexes are contracted first.
    fn erase_type(&mut self, erasure: &mut Erasure, ty: Term, kind: Term) -> Checked<Term> {
        let is_proper = kind == self.formers.star;
        if let Some(&erased) = erasure.known.get(&ty).filter(|_| is_proper) {
            return Ok(erased);
        }
        let head = self
            .kernel
            .session
            .weak_head(erasure.span, ty, Unfold::Never)?;
        let erased = self.nested(erasure.span, |this| this.erase_head(erasure, head, kind))?;
        if is_proper {
            erasure.known.insert(ty, erased);
        }
        Ok(erased)
    }

    fn erase_head(&mut self, erasure: &mut Erasure, ty: Term, kind: Term) -> Checked<Term> {
        let star = self.formers.star;
        if let Some(product) = self.kernel.as_product(ty) {
            let (variable, codomain) = self.open(product);
            let codomain = self.erase_type(erasure, codomain, star)?;
            return Ok(
                match (product.mode, self.kernel.sort_of_members(product.domain)) {
                    (Mode::Explicit, _) => {
                        let domain = self.erase_type(erasure, product.domain, star)?;
                        self.kernel.arrow(domain, codomain)
                    }
                    (Mode::Implicit, Sort::Term) => codomain,
                    (Mode::Implicit, Sort::Type) => {
                        let domain = self.erase_kind(erasure.span, product.domain)?;
                        self.formers.product(
                            self.kernel.session,
                            Mode::Implicit,
                            variable,
                            domain,
                            codomain,
                        )
                    }
                },
            );
        }
        if let Some(body) = self.kernel.as_self_type(ty) {
            let subject = fresh(&mut self.kernel.session.graph, "x");
            let body = self.kernel.session.graph.instantiate(body, subject);
            return self.erase_type(erasure, body, star);
        }
        match self.kernel.session.graph.node(ty) {
            Node::Lam(body) => self.erase_operator(erasure, ty, body, kind),
            _ => self.erase_application(erasure, ty),
        }
    }

    fn erase_operator(
        &mut self,
        erasure: &mut Erasure,
        whole: Term,
        body: Term,
        kind: Term,
    ) -> Checked<Term> {
        let product = self
            .kernel
            .as_product(kind)
            .ok_or_else(|| ill_kinded(erasure))?;
        let graph = &mut self.kernel.session.graph;
        let name = graph.hint(whole).unwrap_or_else(|| graph.symbol("X"));
        let variable = graph.fresh(name);
        let (body, kind) = (
            graph.instantiate(body, variable),
            product.codomain(graph, variable),
        );
        self.classifiers.insert(variable, product.domain);
        let body = self.erase_type(erasure, body, kind)?;
        if self.kernel.sort_of_members(product.domain) == Sort::Term {
            return Ok(body);
        }
        let domain = self.erase_kind(erasure.span, product.domain)?;
        let binder = self.kernel.session.graph.bind_over(variable, body);
        let graph = &mut self.kernel.session.graph;
        let lambda = former(graph, "λ", 2, binder_notation("λ", ". ", None));
        Ok(graph.form(lambda, &[domain, binder]))
    }

    fn erase_application(&mut self, erasure: &mut Erasure, ty: Term) -> Checked<Term> {
        let (mut erased, arguments) = self.kernel.session.graph.spine(ty);
        let mut kind = self
            .classifier_of_name(erased)
            .ok_or_else(|| ill_kinded(erasure))?;
        for argument in arguments {
            let product = self
                .kernel
                .as_product(kind)
                .ok_or_else(|| ill_kinded(erasure))?;
            if self.kernel.sort_of_members(product.domain) == Sort::Type {
                let argument = self.erase_type(erasure, argument, product.domain)?;
                erased = self.kernel.session.graph.app(erased, argument);
            }
            kind = product.codomain(&mut self.kernel.session.graph, argument);
        }
        Ok(erased)
    }
}

/// Theorem 4 says that this is never needed.
fn ill_kinded(erasure: &Erasure) -> Diagnostic {
    Diagnostic::ill_typed(
        erasure.span,
        "this has no erasure to Fω, as a type in it is ill-kinded",
    )
}
