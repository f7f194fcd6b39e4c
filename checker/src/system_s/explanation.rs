//! Errors about two types that differ.

use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::{Term, Unfold};

use super::{Checker, Classified};
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{mismatch, show};

impl Checker<'_, '_> {
    pub(super) fn difference(
        &self,
        span: Span,
        message: &str,
        expected: Term,
        found: Term,
    ) -> Diagnostic {
        let [expected, found] = [expected, found].map(|it| show(&self.session.graph, it));
        Diagnostic::ill_typed(span, message).table(&[("expected", expected), ("found", found)])
    }

    /// Shows the type of `found` with as many arguments inferred as `expected` tells.
    pub(super) fn mismatch(
        &mut self,
        span: Span,
        found: Classified,
        expected: Term,
    ) -> Checked<Diagnostic> {
        let mut closest = found.classifier;
        while self.as_implicit_product(expected).is_none()
            && let Some(product) = self.as_implicit_product(closest)
            && let Some(value) = self.infer_from_goal(span, found.erased, product, expected)?
        {
            closest = product.codomain(&mut self.session.graph, value);
        }
        let error = mismatch(&self.session.graph, span, expected, closest);
        Ok(self.explain(error, expected, closest))
    }

    /// Adds to a mismatch the first arguments that differ, if the two types have one name.
    fn explain(&mut self, error: Diagnostic, expected: Term, found: Term) -> Diagnostic {
        let heads =
            [expected, found].map(|ty| self.session.weak_head(error.span, ty, Unfold::Never));
        let [Ok(expected), Ok(found)] = heads else {
            return error;
        };
        let graph = &self.session.graph;
        let ((one, lefts), (other, rights)) = (graph.spine(expected), graph.spine(found));
        if one != other {
            return error;
        }
        for (left, right) in lefts.into_iter().zip(rights) {
            let normal = [left, right].map(|it| self.session.normal_form_for_note(it));
            if let [Some(one), Some(other)] = normal
                && one != other
            {
                let reductions = [(left, one), (right, other)].into_iter();
                let notes = reductions.filter_map(|(term, normal)| self.reduction(term, normal));
                return notes.fold(error, Diagnostic::note);
            }
        }
        error
    }

    fn reduction(&self, term: Term, normal: Term) -> Option<String> {
        let graph = &self.session.graph;
        let numeral = [Encoding::Church, Encoding::Parigot]
            .into_iter()
            .find_map(|encoding| {
                let number = encoding.recognise(graph, normal).filter(|&it| it > 1)?;
                Some(format!("the {encoding} numeral {number}"))
            });
        let result = numeral.unwrap_or_else(|| show(graph, normal));
        (term != normal).then(|| format!("{} reduces to {result}", show(graph, term)))
    }
}
