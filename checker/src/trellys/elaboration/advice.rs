//! Finds the template of a `conv`: to advise one, and to write one that a type holds.

use lamgraph_reducer::{Node, Notation, Term};

use super::equality::DEFAULT_STEPS;
use super::{Elaborator, Typed};
use crate::core::{Span, former};
use crate::family::{Context, Dialect, Expr, parse_expr, quoted};

/// How many pairs of parts that differ a template may have above or at its evidence.
const MAX_DIFFERENCES: usize = 100;

/// The operators that stand in a template for `~proof` and for `~[a = b]`.
pub(super) const EVIDENCE: [&str; 2] = ["~", "~[]"];

/// Where the evidence of a template comes from.
#[derive(Clone, Copy)]
pub(super) enum Proofs<'proofs> {
    Given(&'proofs [Typed]),
    /// Whatever `join` proves.
    Joins,
}

impl Elaborator<'_, '_> {
    /// The `conv` that takes `subject` from the first type to the second by `join` alone. It is
    /// read back before it is given, so it works.
    pub(super) fn advise_conv(
        &mut self,
        context: &Context,
        subject: &Expr,
        types: [Term; 2],
    ) -> Option<String> {
        if std::mem::replace(&mut self.is_advising, true) {
            return None;
        }
        let recording = self.kernel.session.take_recording();
        let template = self.working_template(context, subject.span, types);
        self.kernel.session.resume_recording(recording);
        self.is_advising = false;
        let subject = quoted(self.kernel.session, subject);
        Some(format!("write `(conv {subject} at {})`", template?))
    }

    fn working_template(
        &mut self,
        context: &Context,
        span: Span,
        types: [Term; 2],
    ) -> Option<String> {
        let template = self.template_between(span, types, Proofs::Joins)?;
        let text = self.source_of(span, template)?;
        let expr = parse_expr(span.file, &text, Dialect::Trellys).ok()?;
        let (read, _) = self.read_template(context, &expr).ok()?;
        let mut pairs = read.into_iter().zip(types);
        pairs
            .all(|(read, ty)| self.kernel.session.are_identical(read, ty))
            .then_some(text)
    }

    /// The two types as one, with [`EVIDENCE`] at the outermost places where there is some.
    pub(super) fn template_between(
        &mut self,
        span: Span,
        types: [Term; 2],
        proofs: Proofs<'_>,
    ) -> Option<Term> {
        self.merge(span, types, proofs, &mut { MAX_DIFFERENCES })
    }

    fn merge(
        &mut self,
        span: Span,
        pair: [Term; 2],
        proofs: Proofs<'_>,
        allowance: &mut usize,
    ) -> Option<Term> {
        if self.kernel.session.are_identical(pair[0], pair[1]) {
            return Some(pair[1]);
        }
        *allowance = allowance.checked_sub(1)?;
        let graph = &self.kernel.session.graph;
        let are_terms = pair
            .iter()
            .all(|&it| graph.is_closed(it) && graph.hint(it).is_none());
        if are_terms && let Some(proof) = self.proof_of(span, pair, proofs) {
            return Some(self.evidence(EVIDENCE[0], &[proof]));
        }
        let [left, right] = pair.map(|it| self.kernel.exposed(it));
        let graph = &self.kernel.session.graph;
        let have_one_head = match (graph.node(left), graph.node(right)) {
            (Node::App(..), Node::App(..)) | (Node::Bind(_), Node::Bind(_)) => true,
            (Node::Form(one, _), Node::Form(other, _)) => one == other,
            _ => false,
        };
        if have_one_head {
            let [lefts, rights] = [left, right].map(|it| graph.children(it).to_vec());
            let parts = lefts.into_iter().zip(rights);
            let parts = parts.map(|parts| self.merge(span, parts.into(), proofs, allowance));
            if let Some(parts) = parts.collect::<Option<Vec<_>>>() {
                return Some(self.kernel.session.graph.with_children(right, &parts));
            }
        }
        are_terms.then(|| self.evidence(EVIDENCE[1], &pair))
    }

    fn proof_of(
        &mut self,
        span: Span,
        [left, right]: [Term; 2],
        proofs: Proofs<'_>,
    ) -> Option<Term> {
        let equation = self
            .formers
            .equation(&mut self.kernel.session.graph, left, right);
        let proof = match proofs {
            Proofs::Given(given) => {
                let mut given = given.iter().copied();
                given.find(|proof| self.kernel.session.are_identical(proof.ty(), equation))
            }
            Proofs::Joins => self.kernel.join(span, equation, DEFAULT_STEPS).ok(),
        };
        proof.map(Typed::term)
    }

    fn evidence(&mut self, name: &str, operands: &[Term]) -> Term {
        let graph = &mut self.kernel.session.graph;
        let operator = former(graph, name, operands.len(), Notation::Prefix);
        graph.form(operator, operands)
    }
}
