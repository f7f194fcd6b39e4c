//! Why the kernel refuses something.

use lamgraph_reducer::Term;

use super::Kernel;
use crate::core::{Diagnostic, Span};

pub(super) type Ruled<T> = Result<T, Box<Objection>>;

#[derive(Debug)]
pub(crate) struct Objection {
    pub(crate) span: Span,
    pub(crate) flaw: Flaw,
    /// Terms to show, with their labels.
    pub(crate) rows: Vec<(&'static str, Term)>,
}

#[derive(Debug)]
pub(crate) enum Flaw {
    Limit(Diagnostic),
    /// A name that is not in scope, or has no type.
    Unknown(Term),
    /// A condition on datatypes, which only the kernel looks at.
    Declaration(&'static str),
    /// A premise of a rule.
    Premise(&'static str),
}

impl From<Diagnostic> for Box<Objection> {
    fn from(limit: Diagnostic) -> Self {
        Objection::new(limit.span, Flaw::Limit(limit))
    }
}

impl Objection {
    pub(super) fn new(span: Span, flaw: Flaw) -> Box<Self> {
        let rows = Vec::new();
        Box::new(Self { span, flaw, rows })
    }

    pub(super) fn with(mut self: Box<Self>, label: &'static str, term: Term) -> Box<Self> {
        self.rows.push((label, term));
        self
    }
}

impl Kernel<'_> {
    pub(super) fn objection(&self, premise: &'static str) -> Box<Objection> {
        Objection::new(self.span, Flaw::Premise(premise))
    }

    pub(super) fn objection_to(&self, premise: &'static str, found: Term) -> Box<Objection> {
        self.objection(premise).with("found", found)
    }

    pub(super) fn require(&self, holds: bool, premise: &'static str, found: Term) -> Ruled<()> {
        (holds.then_some(())).ok_or_else(|| self.objection_to(premise, found))
    }
}
