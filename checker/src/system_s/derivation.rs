//! Derives the type or kind of a guess, which has no annotations. That it stood in a well-kinded
//! type is not enough: its derivation there may have used an erased variable that is gone here.

use lamgraph_reducer::{Node, Term};

use super::inference::Omitted;
use super::silent::MAX_SILENT_RULES;
use super::{Checker, Classified, Sort};
use crate::core::{Checked, Recursive, Span};
use crate::family::{Mode, Product};

impl Checker<'_, '_> {
    /// Whether `erased : classifier` is found to hold, by the variables of `erased` alone.
    pub(super) fn derives(&mut self, span: Span, erased: Term, classifier: Term) -> Checked<bool> {
        let Some(own) = self.derive(span, erased)? else {
            return Ok(false);
        };
        match [own, classifier].map(|it| self.sort_of_members(it)) {
            [Sort::Type, Sort::Type] => self.convertible(span, classifier, own),
            // A self type holds its own subject, so a guess can lead back to the judgement at hand.
            [Sort::Term, Sort::Term] if self.pending.insert((erased, classifier)) => {
                let found = Classified {
                    erased,
                    classifier: own,
                };
                let subsumes = self.nested(span, |this| this.subsumes(span, found, classifier));
                self.pending.remove(&(erased, classifier));
                subsumes
            }
            _ => Ok(false),
        }
    }

    fn derive(&mut self, span: Span, erased: Term) -> Checked<Option<Term>> {
        if let Some(&own) = self.derived.get(&erased) {
            return Ok(own);
        }
        // Last arguments first, so that a numeral takes no stack.
        let mut chain = vec![erased];
        while let Node::App(_, argument) = self.session.graph.node(chain[chain.len() - 1])
            && !self.derived.contains_key(&argument)
        {
            chain.push(argument);
        }
        self.nested(span, |this| {
            for part in chain.into_iter().rev() {
                let own = match this.as_product(part) {
                    Some(product) => this.derive_product(span, product)?,
                    None => this.derive_application(span, part)?,
                };
                this.derived.insert(part, own);
            }
            Ok(this.derived[&erased])
        })
    }

    fn derive_product(&mut self, span: Span, product: Product) -> Checked<Option<Term>> {
        let star = self.formers.star;
        let binds_type = product.domain == star && product.mode == Mode::Implicit;
        let is_proper = binds_type || self.derives(span, product.domain, star)?;
        let codomain = self.open(product).1;
        Ok((is_proper && self.derives(span, codomain, star)?).then_some(star))
    }

    /// A variable or a definition, with any number of arguments.
    fn derive_application(&mut self, span: Span, whole: Term) -> Checked<Option<Term>> {
        let (erased, arguments) = self.session.graph.spine(whole);
        let Some(classifier) = self.classifier_of_name(erased) else {
            return Ok(None);
        };
        let mut function = Classified { erased, classifier };
        for (position, &argument) in arguments.iter().enumerate() {
            match self.product_for(span, function, &arguments[position..])? {
                Some(product) if self.derives(span, argument, product.domain)? => {
                    function = self.applied(function, product, argument);
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(function.classifier))
    }

    /// The product that takes the first of `arguments`, with any erased ones before it inferred.
    fn product_for(
        &mut self,
        span: Span,
        mut function: Classified,
        arguments: &[Term],
    ) -> Checked<Option<Product>> {
        for _ in 0..MAX_SILENT_RULES {
            let ty = self.instantiate_self(span, function)?;
            let product = match self.as_product(ty) {
                Some(product) if product.mode == Mode::Implicit => product,
                other => return Ok(other),
            };
            let subject = function.erased;
            let Some(value) = self.infer_from_erased(
                Omitted {
                    span,
                    subject,
                    product,
                },
                arguments,
            )?
            else {
                break;
            };
            function.classifier = product.codomain(&mut self.session.graph, value);
        }
        Ok(None)
    }

    fn infer_from_erased(&mut self, omitted: Omitted, arguments: &[Term]) -> Checked<Option<Term>> {
        let (unknown, classifier) = self.open(omitted.product);
        let mut function = Classified {
            erased: omitted.subject,
            classifier,
        };
        for &argument in arguments {
            let Some(product) = self.next_product(omitted.span, function, Mode::Explicit)? else {
                break;
            };
            if let Some(own) = self.derive(omitted.span, argument)?
                && let Some(solution) = self.solve(omitted, unknown, (product.domain, own))?
            {
                return Ok(Some(solution));
            }
            function = self.applied(function, product, argument);
        }
        Ok(None)
    }
}
