//! The typing rules. Only they can make a [`Typed`], and each checks all its premises.

mod datatypes;
mod equality;
mod functions;
mod rechecking;

pub(super) use datatypes::Telescope;

use lamgraph_reducer::Term;

use super::Checker;
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{fresh, mismatch, show};

/// `Γ ⊢ a : A`, where `A` is well-formed.
#[derive(Clone, Copy)]
pub(crate) struct Typed {
    term: Term,
    ty: Term,
    erased: Term,
    is_value: bool,
}

impl Typed {
    /// `a`
    pub(super) fn term(self) -> Term {
        self.term
    }

    /// `A`
    pub(super) fn ty(self) -> Term {
        self.ty
    }

    /// `|a|`
    pub(super) fn erased(self) -> Term {
        self.erased
    }
}

impl Checker<'_, '_> {
    fn conclude(&mut self, term: Term, ty: Term, erased: Term, is_value: bool) -> Typed {
        let typed = Typed {
            term,
            ty,
            erased,
            is_value,
        };
        self.recall(typed)
    }

    /// Makes a judgement known to this declaration.
    pub(super) fn recall(&mut self, typed: Typed) -> Typed {
        self.derived.insert(typed.term, typed);
        typed
    }

    /// T_TYPE: `⋆ : ⋆`
    pub(super) fn star(&mut self) -> Typed {
        let star = self.formers.star;
        self.conclude(star, star, star, true)
    }

    /// T_VAR, for a new variable. Its type must be well-formed, as the context must.
    pub(super) fn assume(&mut self, span: Span, name: &str, ty: Term) -> Checked<Typed> {
        self.well_formed(span, ty)?;
        let variable = fresh(&mut self.session.graph, name);
        Ok(self.conclude(variable, ty, variable, true))
    }

    /// A name for a closed term. It abbreviates the term, so it is a value only if that is.
    pub(super) fn define(&mut self, name: &str, body: Typed) -> Typed {
        let graph = &mut self.session.graph;
        let [term, erased] = [body.term, body.erased].map(|body| {
            let definition = graph.define(name, body);
            graph.reference(definition)
        });
        self.conclude(term, body.ty, erased, body.is_value)
    }

    /// `typed`, with its type spelt as `expected` is, which must be well-formed.
    pub(super) fn require_type(
        &mut self,
        span: Span,
        typed: Typed,
        expected: Term,
    ) -> Checked<Typed> {
        if self.session.are_identical(expected, typed.ty) {
            let ty = expected;
            return Ok(Typed { ty, ..typed });
        }
        let [wanted, found] = [expected, typed.ty].map(|ty| self.for_note(span, ty));
        if !self.session.are_identical(wanted, found) {
            return Err(mismatch(&self.session.graph, span, wanted, found));
        }
        Err(mismatch(&self.session.graph, span, expected, typed.ty)
            .note("they differ only in what is erased: `conv` changes that with `~[a = b]`"))
    }

    fn require_value(&self, span: Span, typed: Typed, role: &str) -> Checked<()> {
        if typed.is_value {
            return Ok(());
        }
        let error = Diagnostic::ill_typed(span, format!("{role} must be a value"));
        let shown = show(&self.session.graph, typed.erased);
        Err(error.note(format!(
            "{shown} is not one: evaluating it might loop or abort"
        )))
    }

    /// The side condition `x ∉ FV(|b|)`.
    fn require_erased(&mut self, span: Span, variable: Typed, body: Typed) -> Checked<()> {
        if !self.session.graph.contains(body.erased, variable.term) {
            return Ok(());
        }
        let name = show(&self.session.graph, variable.term);
        let message = format!("`{name}` is erased, so it cannot be used at run time");
        Err(Diagnostic::ill_typed(span, message))
    }

    /// `term` without its annotations, which would crowd a note.
    pub(super) fn for_note(&mut self, span: Span, term: Term) -> Term {
        self.recheck(span, term).map_or(term, Typed::erased)
    }

    /// An error about something of the type `found`.
    pub(super) fn wrong_type(&mut self, span: Span, message: &str, found: Term) -> Diagnostic {
        let found = self.for_note(span, found);
        crate::family::wrong_type(&self.session.graph, span, message, found)
    }
}
