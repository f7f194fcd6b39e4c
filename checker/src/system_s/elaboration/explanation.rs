//! Errors about two types that differ.

use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::{Term, Unfold};

use super::inference::Omitted;
use super::{Derived, Elaborator};
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{mismatch, show, show_together};

impl Elaborator<'_, '_> {
    pub(super) fn difference(
        &self,
        span: Span,
        message: &str,
        expected: Term,
        found: Term,
    ) -> Diagnostic {
        let [expected, found] = show_together(&self.kernel.session.graph, [expected, found]);
        Diagnostic::ill_typed(span, message).table(&[("expected", expected), ("found", found)])
    }

    /// Shows the type of `found` with as many arguments inferred as `expected` tells.
    pub(super) fn mismatch(
        &mut self,
        span: Span,
        found: &Derived,
        expected: Term,
    ) -> Checked<Diagnostic> {
        if self.reconstruction.is_under_way() {
            return Ok(Diagnostic::ill_typed(span, "a guess has another type"));
        }
        let (mut closest, mut inferred, mut advice) = (found.classifier, 0, Vec::new());
        while self.as_implicit_product(expected).is_none()
            && let Some(product) = self.as_implicit_product(closest)
        {
            let omitted = self.omitted(span, (found, inferred), found.piece.erased, product);
            let Some(value) = self.solve(omitted, (omitted.rest, expected))? else {
                let name = show(&self.kernel.session.graph, omitted.unknown);
                advice.push(format!(
                    "its erased argument `{name}` cannot be inferred from the expected type"
                ));
                advice.extend(self.how_to_give(omitted, inferred));
                break;
            };
            closest = product.codomain(&mut self.kernel.session.graph, value.erased);
            inferred += 1;
        }
        let error = mismatch(&self.kernel.session.graph, span, expected, closest);
        let error = advice.into_iter().fold(error, Diagnostic::note);
        Ok(self.explain(error, expected, closest))
    }

    /// Notes on an argument that was not inferred, which comes after `inferred` that were.
    pub(super) fn how_to_give(&self, omitted: Omitted, inferred: usize) -> Vec<String> {
        let graph = &self.kernel.session.graph;
        let (name, domain) = (
            show(graph, omitted.unknown),
            show(graph, omitted.product.domain),
        );
        let unfit = self.unfit_guess.filter(|it| it.0 == omitted.unknown);
        let unfit = unfit.map(|(_, guess)| {
            let guess = show(graph, guess);
            format!(
                "`{guess}` stands in its place, but no derivation of `{guess} : {domain}` was found"
            )
        });
        let skipped = "[_] ".repeat(inferred);
        let remedy = format!("give it as `{skipped}[…]`: {name} : {domain}");
        unfit.into_iter().chain([remedy]).collect()
    }

    /// Adds to a mismatch the first arguments that differ, if the two types have one name.
    fn explain(&mut self, error: Diagnostic, expected: Term, found: Term) -> Diagnostic {
        let heads = [expected, found]
            .map(|ty| self.kernel.session.weak_head(error.span, ty, Unfold::Never));
        let [Ok(expected), Ok(found)] = heads else {
            return error;
        };
        let graph = &self.kernel.session.graph;
        let ((one, lefts), (other, rights)) = (graph.spine(expected), graph.spine(found));
        if one != other {
            return error;
        }
        for (left, right) in lefts.into_iter().zip(rights) {
            let normal = [left, right].map(|it| self.kernel.session.normal_form_for_note(it));
            if let [Some(one), Some(other)] = normal
                && one != other
            {
                let folded = self.kernel.session.results_for_note([left, right]);
                let reductions = [(left, one), (right, other)].into_iter().zip(folded);
                let notes = reductions
                    .filter_map(|((term, normal), folded)| self.reduction(term, normal, folded?));
                return notes.fold(error, Diagnostic::note);
            }
        }
        error
    }

    fn reduction(&self, term: Term, normal: Term, folded: Term) -> Option<String> {
        let graph = &self.kernel.session.graph;
        let numeral = [Encoding::Church, Encoding::Parigot]
            .into_iter()
            .find_map(|encoding| {
                let number = encoding.recognise(graph, normal).filter(|&it| it > 1)?;
                Some(format!("the {encoding} numeral {number}"))
            });
        let is_news = term != normal && (numeral.is_some() || term != folded);
        let [term, folded] = show_together(graph, [term, folded]);
        is_news.then(|| format!("{term} reduces to {}", numeral.unwrap_or(folded)))
    }
}
