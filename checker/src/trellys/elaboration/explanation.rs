//! Turns the facts of a refusal into notes.

use lamgraph_reducer::Term;
use lamgraph_reducer::print::counted;
use lamgraph_reducer::strategy::{Ending, Joined};

use super::{Elaborator, Facts, Refusal, Typed};
use crate::core::{Diagnostic, Fault, Span};
use crate::family::{
    mismatch, show, show_together, unsuited, with_names, wrong_type, wrongly_passed,
};

impl Elaborator<'_, '_> {
    pub(crate) fn explain(&mut self, refusal: Refusal) -> Diagnostic {
        let Refusal {
            mut error,
            facts,
            premises,
        } = refusal;
        if error.fault == Fault::Limit {
            return error;
        }
        let later = std::mem::take(&mut error.notes);
        let mut error = self.with_facts(error, facts);
        error.notes.extend(later);
        for premise in premises {
            let inner = std::mem::replace(&mut error.message, premise.to_owned());
            error.notes.insert(0, format!("in that type, {inner}"));
        }
        error
    }

    fn with_facts(&mut self, error: Diagnostic, facts: Facts) -> Diagnostic {
        let span = error.span;
        match facts {
            Facts::None => error,
            Facts::Found(ty) => {
                let ty = self.for_note(span, ty);
                wrong_type(&self.kernel.session.graph, span, &error.message, ty)
            }
            Facts::Expected(ty) => {
                let ty = self.for_note(span, ty);
                unsuited(&self.kernel.session.graph, span, &error.message, ty)
            }
            Facts::Mismatch { expected, found } => self.mismatch(error, [expected, found]),
            Facts::WrongMode(ty, mode) => {
                let ty = self.for_note(span, ty);
                wrongly_passed(&self.kernel.session.graph, span, mode, ty)
            }
            Facts::NoValue(term) => {
                let shown = show(&self.kernel.session.graph, term);
                error
                    .note(format!("{shown} is not one: evaluating it might loop or abort"))
                    .note("a variable is one, so `let x := … in` can evaluate the term first and name it")
            }
            Facts::Apart(sides, joined) => self.apart(error, sides, joined),
        }
    }

    /// `term` without its annotations, which would crowd a note.
    pub(super) fn for_note(&mut self, span: Span, term: Term) -> Term {
        self.kernel.derive(span, term).map_or(term, Typed::erased)
    }

    fn mismatch(&mut self, error: Diagnostic, types: [Term; 2]) -> Diagnostic {
        let span = error.span;
        let [expected, found] = types.map(|ty| self.for_note(span, ty));
        if !self.kernel.session.are_identical(expected, found) {
            return mismatch(&self.kernel.session.graph, span, expected, found);
        }
        let [expected, found] = match types.map(|ty| self.source_of(span, ty)) {
            [Some(expected), Some(found)] => [expected, found],
            _ => show_together(&self.kernel.session.graph, [expected, found]),
        };
        error
            .table(&[("expected", expected), ("found", found)])
            .note("they differ only in what is erased, so `join` proves them equal and `conv` can use that")
    }

    fn apart(&mut self, error: Diagnostic, sides: [Term; 2], joined: Joined) -> Diagnostic {
        let last = with_names(self.kernel.session, sides, joined.last);
        let [left, right] = show_together(&self.kernel.session.graph, last);
        let label = |side: &str, steps: u64| format!("{side}, after {}", counted(steps, "step"));
        let labels = [
            label("left", joined.steps[0]),
            label("right", joined.steps[1]),
        ];
        let error = error.table(&[(&labels[0], left), (&labels[1], right)]);
        match joined.endings.contains(&Ending::StepLimit) {
            true => {
                error.note("the steps ran out: `join i j` allows i on the left and j on the right")
            }
            false => error,
        }
    }
}
