//! Errors about two types that differ, and about two terms that do not join.

use lamgraph_reducer::{Node, Term};

use super::Elaborator;
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{Context, Expr, fresh, mismatch, quoted, show, show_together, unfilled};

/// How many `cast`s a note may advise.
const MAX_CASTS: usize = 3;

impl Elaborator<'_> {
    /// `subject` is the term that has the type `found`, unless that is an annotation.
    pub(super) fn require_identical(
        &mut self,
        span: Span,
        expected: Term,
        found: Term,
        subject: Option<&Expr>,
    ) -> Checked<()> {
        if self.kernel.session.are_identical(expected, found) {
            return Ok(());
        }
        let error = mismatch(&self.kernel.session.graph, span, expected, found);
        let normal = [expected, found].map(|ty| self.kernel.session.normal_form_for_note(ty));
        if normal[0].is_none() || normal[0] != normal[1] {
            return Err(error);
        }
        let error = error.note("the two compute to one type, but only `cast` makes use of that");
        let advice = subject.and_then(|subject| self.casts(subject, found, expected));
        Err(advice.into_iter().fold(error, Diagnostic::note))
    }

    /// The source that takes `subject` from the type `found` to `expected`, a term at a time.
    fn casts(&mut self, subject: &Expr, mut found: Term, expected: Term) -> Option<String> {
        let mut text = quoted(self.kernel.session, subject);
        let graph = &self.kernel.session.graph;
        let taken = [found, expected].map(|ty| show(graph, ty)).join(" ");
        let taken: Vec<_> = taken
            .split([' ', '(', ')', '.', ':', 'λ', 'Π', '∀'])
            .collect();
        let name = ["x", "y", "z", "hole"]
            .into_iter()
            .find(|it| !taken.contains(it))?;
        for _ in 0..MAX_CASTS {
            let hole = fresh(&mut self.kernel.session.graph, name);
            let (motive, [left, right]) = self.first_difference([found, expected], hole)?;
            let graph = &mut self.kernel.session.graph;
            let equation = self.formers.equation(graph, left, right);
            found = graph.replace(motive, hole, right);
            let [motive, equation] = [motive, equation].map(|it| show(graph, it));
            text = format!("(cast ({name}. {motive}) (join : {equation}) {text})");
            if self.kernel.session.are_identical(found, expected) {
                return Some(format!("write `{text}`"));
            }
        }
        None
    }

    /// The first type with `hole` for the first term in which it differs from the second, and the
    /// two terms; `None` if they name a variable that the types bind.
    fn first_difference(&mut self, mut pair: [Term; 2], hole: Term) -> Option<(Term, [Term; 2])> {
        let mut path = Vec::new();
        loop {
            let session = &mut *self.kernel.session;
            let [lefts, rights] = pair.map(|it| session.graph.children(it).to_vec());
            let mut parts = lefts.into_iter().zip(rights).enumerate();
            let (position, parts) =
                parts.find(|&(_, (left, right))| !session.are_identical(left, right))?;
            let is_term = match session.graph.node(pair[0]) {
                Node::Form(operator, _) if operator == self.words.vec => position == 1,
                Node::Form(operator, _) if operator == self.words.type_recursor => position == 0,
                _ => self.formers.as_equation(&session.graph, pair[0]).is_some(),
            };
            path.push((pair[0], position));
            pair = parts.into();
            if is_term {
                break;
            }
        }
        let graph = &mut self.kernel.session.graph;
        let motive = path
            .into_iter()
            .rev()
            .fold(hole, |part, (parent, position)| {
                let mut children = graph.children(parent).to_vec();
                children[position] = part;
                graph.with_children(parent, &children)
            });
        pair.iter()
            .all(|&it| graph.is_closed(it))
            .then_some((motive, pair))
    }

    /// The error for a hole in a type, where nothing has a type for it to show.
    pub(super) fn untyped_hole(&mut self, context: &Context, span: Span) -> Diagnostic {
        let mut error = unfilled(self.kernel.session, span, None, context.assumptions());
        error.notes.pop();
        error
    }

    pub(super) fn apart(&mut self, span: Span, sides: [Term; 2]) -> Diagnostic {
        let results = self.kernel.session.results_for_note(sides);
        let results = [0, 1].map(|side| results[side].unwrap_or(sides[side]));
        let [left, right] = show_together(&self.kernel.session.graph, results);
        let message = "the two sides of the equation are not joinable";
        let rows = [("left reduces to", left), ("right reduces to", right)];
        Diagnostic::ill_typed(span, message).table(&rows)
    }
}
