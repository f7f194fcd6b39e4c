//! Turning refusals into diagnostics.

use lamgraph_reducer::{Node, Term};

use super::print::Printer;
use super::{Judged, Reason, Refusal};
use crate::cdle::Elaborator;
use crate::cdle::kernel::Shape;
use crate::core::{Diagnostic, Span};

/// How far into two types the search for their difference goes.
const MAX_DESCENT: usize = 200;

impl Elaborator<'_> {
    /// Reports the holes of a command, and what ended it unless that follows from another error.
    pub(in crate::cdle) fn report(&mut self, refusal: Option<Box<Refusal>>) {
        let mut refusals = std::mem::take(&mut self.holes);
        let has_errors = self.namespace.has_errors || !refusals.is_empty();
        let refusal = refusal.filter(|refusal| !(has_errors && self.follows_from_earlier(refusal)));
        refusals.extend(refusal.map(|refusal| *refusal));
        self.namespace.has_errors |= !refusals.is_empty();
        refusals.sort_by_key(|refusal| refusal.diagnostic.span);
        refusals.dedup_by_key(|refusal| refusal.diagnostic.span);
        for refusal in refusals {
            let recording = self.session.take_recording();
            let diagnostic = self.explain(refusal);
            self.session.resume_recording(recording);
            self.session.report(diagnostic);
        }
    }

    fn follows_from_earlier(&self, refusal: &Refusal) -> bool {
        match refusal.reason {
            Reason::Consequence => true,
            Reason::Mismatch(left, right) | Reason::Unequal(left, right) => {
                self.is_unfinished(left) || self.is_unfinished(right)
            }
            _ => false,
        }
    }

    fn explain(&mut self, refusal: Refusal) -> Diagnostic {
        let Refusal {
            mut diagnostic,
            reason,
            rows,
            idle,
        } = refusal;
        let details = self.details(diagnostic.span, reason);
        let missing = self.missing_for_advice(diagnostic.span, reason);
        let mut printer = Printer::new(self);
        let given = rows.iter().map(|(label, term)| (label.as_str(), *term));
        let all = details.into_iter().chain(given);
        let table: Vec<_> = all
            .map(|(label, term)| (label, printer.show(term)))
            .collect();
        let mut notes = std::mem::take(&mut diagnostic.notes);
        notes.extend(self.recursion_advice(reason).map(str::to_owned));
        notes.extend(self.type_argument_advice(&mut printer, diagnostic.span, &missing));
        notes.extend(idle.map(|step| self.idle_advice(&mut printer, step)));
        notes
            .into_iter()
            .fold(diagnostic.table(&table), Diagnostic::note)
    }

    fn details(&mut self, span: Span, reason: Reason) -> Vec<(&'static str, Term)> {
        let mut rows = Vec::new();
        match reason {
            Reason::Mismatch(expected, found) => {
                rows.extend([("expected", expected), ("found", found)]);
                if let Ok(Some(parts)) =
                    self.trial(span, |this| this.difference(span, expected, found))
                    && parts != (expected, found)
                {
                    rows.extend([("they differ at", parts.0), ("and", parts.1)]);
                }
            }
            Reason::Unequal(left, right) => {
                rows.extend([("left", left), ("right", right)]);
                let results = self.session.results_for_note([left, right]);
                let labelled = [("left reduces to", left), ("right reduces to", right)];
                for ((label, side), result) in labelled.into_iter().zip(results) {
                    rows.extend(result.filter(|&it| it != side).map(|it| (label, it)));
                }
            }
            Reason::WrongFormer(ty) => {
                rows.push(("the type is", ty));
                if let Ok(Some(exposed)) = self.trial(span, |this| this.expose(span, ty))
                    && exposed != ty
                {
                    rows.push(("that is", exposed));
                }
            }
            Reason::Other | Reason::Certain | Reason::Consequence | Reason::NeedsGoal => {}
        }
        rows
    }

    /// The smallest corresponding parts of two types that do not convert.
    fn difference(&mut self, span: Span, mut left: Term, mut right: Term) -> Judged<(Term, Term)> {
        let mut smallest = (left, right);
        for _ in 0..MAX_DESCENT {
            let mut differing = None;
            for (left, right) in self.corresponding_parts(left, right) {
                if !self.has_unknown(left)
                    && !self.has_unknown(right)
                    && !self.converts(span, left, right)?
                {
                    differing = Some((left, right));
                    break;
                }
            }
            if let Some(parts) = differing {
                smallest = parts;
            } else if self.is_type(left) {
                differing = self.reduce_either(span, left, right)?;
            }
            let Some(next) = differing else { break };
            (left, right) = next;
        }
        Ok(smallest)
    }

    pub(in crate::cdle) fn has_unknown(&self, term: Term) -> bool {
        let graph = &self.session.graph;
        graph.free_variables(term).into_iter().any(|variable| {
            matches!(graph.node(variable), Node::Free(name) if graph.text(name).starts_with('?'))
        })
    }

    fn corresponding_parts(&mut self, left: Term, right: Term) -> Vec<(Term, Term)> {
        match (self.shape(left), self.shape(right)) {
            (Shape::Quantified(former, ..), Shape::Quantified(other, ..)) if former != other => {
                Vec::new()
            }
            (Shape::Quantified(_, domain, body), Shape::Quantified(_, other, other_body))
            | (Shape::Function(domain, body), Shape::Function(other, other_body))
                if self.is_kind(domain) == self.is_kind(other) =>
            {
                let (variable, body) = self.open(left, domain, body);
                vec![
                    (domain, other),
                    (body, self.instantiate(other_body, variable.value)),
                ]
            }
            (Shape::Equation(a, b), Shape::Equation(c, d)) => vec![(a, c), (b, d)],
            (Shape::Applied(..), Shape::Applied(..)) => {
                let graph = &self.session.graph;
                let ((head, arguments), (other, others)) = (graph.spine(left), graph.spine(right));
                if head != other || arguments.len() != others.len() {
                    return Vec::new();
                }
                arguments.into_iter().zip(others).collect()
            }
            _ => Vec::new(),
        }
    }
}
