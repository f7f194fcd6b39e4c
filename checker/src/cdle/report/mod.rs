//! Why something is refused. A refusal holds terms, and becomes text only if it is reported.

mod advice;
mod explain;
mod holes;
mod print;

use lamgraph_reducer::Term;

use super::context::Variable;
use super::kernel::{Flaw, Objection};
use super::syntax::{Argument, Passing};
use super::{Elaborator, Typed};
use crate::core::{Diagnostic, Fault, Span};

pub(super) use print::show_in_scope;

pub(super) type Judged<T> = Result<T, Box<Refusal>>;

#[derive(Debug)]
pub(super) struct Refusal {
    diagnostic: Diagnostic,
    reason: Reason,
    /// Terms to show, with their labels.
    rows: Vec<(String, Term)>,
    /// The last on the way here.
    idle: Option<Idle>,
}

/// A step of inference that left the goal as it was.
#[derive(Clone, Copy, Debug)]
pub(super) enum Idle {
    /// A `ρ` that found nothing to rewrite.
    Rewrite {
        span: Span,
        sought: Term,
        /// Whether it was a `ρ+`.
        normalizes: bool,
    },
    /// A match whose inferred motive abstracts nothing.
    Motive { span: Span, scrutinee: Term },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    Other,
    /// It is wrong whatever is inferred, as a name that is not in scope is.
    Certain,
    /// It follows from an error that has been reported.
    Consequence,
    /// It could have been checked against a type, but none was known.
    NeedsGoal,
    /// The expected and the found classifier.
    Mismatch(Term, Term),
    /// Two erased terms, to be shown reduced.
    Unequal(Term, Term),
    /// A type that should have had another former at its head.
    WrongFormer(Term),
}

impl From<Diagnostic> for Box<Refusal> {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(Refusal {
            diagnostic,
            reason: Reason::Other,
            rows: Vec::new(),
            idle: None,
        })
    }
}

impl From<Box<Objection>> for Box<Refusal> {
    fn from(objection: Box<Objection>) -> Self {
        let Objection { span, flaw, rows } = *objection;
        let overruled = |premise: &str| {
            let message = format!("the kernel refuses what the elaborator passed: {premise}");
            Refusal::new(span, message)
                .note("this is not proved; that only the kernel saw it is a fault in lamgraph")
        };
        let refusal = match flaw {
            Flaw::Limit(limit) => Refusal::stopped(limit),
            Flaw::Declaration(message) => Refusal::new(span, message),
            Flaw::Premise(premise) => overruled(premise),
            Flaw::Unknown(name) => overruled("a name is not in scope, or has no type")
                .with("name", name)
                .because(Reason::Consequence),
        };
        (rows.into_iter()).fold(refusal, |refusal, (label, term)| refusal.with(label, term))
    }
}

impl Refusal {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Box<Self> {
        Diagnostic::ill_typed(span, message).into()
    }

    /// A refusal that no other reading could avoid.
    pub(super) fn certain(span: Span, message: impl Into<String>) -> Box<Self> {
        Self::new(span, message).because(Reason::Certain)
    }

    fn because(mut self: Box<Self>, reason: Reason) -> Box<Self> {
        self.reason = reason;
        self
    }

    pub(super) fn not_a_term(span: Span) -> Box<Self> {
        Self::new(span, "expected a term, found a type")
    }

    pub(super) fn not_a_type(span: Span) -> Box<Self> {
        Self::new(span, "expected a type, found a term")
    }

    /// A refusal that is not shown if the error that it follows from has been.
    pub(super) fn consequence(span: Span) -> Box<Self> {
        Self::new(span, "this depends on something that was refused").because(Reason::Consequence)
    }

    /// A limit ran out. The terms that the core shows are left to be shown in Cedille's syntax.
    fn stopped(mut limit: Diagnostic) -> Box<Self> {
        limit.notes.clear();
        limit.into()
    }

    pub(super) fn needs_goal(span: Span, what: &str, remedy: &str) -> Box<Self> {
        let refusal = Self::new(span, format!("the type of {what} cannot be inferred"));
        refusal.note(remedy).because(Reason::NeedsGoal)
    }

    pub(super) fn unsolved(span: Span, unknown: Variable, result: Term) -> Box<Self> {
        Self::new(span, "a type argument cannot be inferred")
            .with("unknown", unknown.value)
            .with("of kind", unknown.classifier)
            .with("result", result)
            .note("pass it as `·T`")
            .because(Reason::NeedsGoal)
    }

    pub(super) fn unequal(span: Span, message: &str, left: Term, right: Term) -> Box<Self> {
        Self::new(span, message).because(Reason::Unequal(left, right))
    }

    pub(super) fn with(mut self: Box<Self>, label: &str, term: Term) -> Box<Self> {
        self.rows.push((label.to_owned(), term));
        self
    }

    pub(super) fn note(mut self: Box<Self>, note: impl Into<String>) -> Box<Self> {
        self.diagnostic.notes.push(note.into());
        self
    }

    /// Says what is known of the type of the argument at `span`, if it failed for want of one.
    pub(super) fn partly_expecting(mut self: Box<Self>, span: Span, domain: Term) -> Box<Self> {
        if self.is_for_want_of_a_goal() && self.diagnostic.span.start == span.start {
            self.rows.insert(0, ("expected".to_owned(), domain));
        }
        self
    }

    pub(super) fn after_idle(mut self: Box<Self>, step: Idle) -> Box<Self> {
        if matches!(self.reason, Reason::Mismatch(..) | Reason::Unequal(..)) {
            self.idle.get_or_insert(step);
        }
        self
    }

    pub(super) fn fault(&self) -> Fault {
        self.diagnostic.fault
    }

    /// Whether no other reading is worth trying.
    pub(super) fn is_final(&self) -> bool {
        self.fault() == Fault::Limit || matches!(self.reason, Reason::Certain | Reason::Consequence)
    }

    pub(super) fn is_for_want_of_a_goal(&self) -> bool {
        self.reason == Reason::NeedsGoal
    }

    pub(super) fn is_after(&self, other: &Self) -> bool {
        self.diagnostic.span.start >= other.diagnostic.span.end
    }
}

impl Elaborator<'_> {
    pub(super) fn mismatch(&self, span: Span, expected: Term, found: Term) -> Box<Refusal> {
        let sort = if self.is_kind(expected) {
            "kind"
        } else {
            "type"
        };
        let refusal = Refusal::new(span, format!("this does not have the expected {sort}"));
        refusal.because(Reason::Mismatch(expected, found))
    }

    pub(super) fn wrong_former(&self, span: Span, need: &str, ty: Term) -> Box<Refusal> {
        Refusal::new(span, need).because(Reason::WrongFormer(ty))
    }

    pub(super) fn wrongly_passed(
        &self,
        argument: &Argument,
        wanted: Passing,
        function: Typed,
    ) -> Box<Refusal> {
        let describe = |passing| match passing {
            Passing::Relevant => "a term argument",
            Passing::Erased => "an erased argument (`-t`)",
            Passing::Type => "a type argument (`·T`)",
        };
        let message = format!(
            "expected {}, found {}",
            describe(wanted),
            describe(argument.passing)
        );
        self.given_to(Refusal::new(argument.value.span, message), function)
    }

    pub(super) fn surplus_argument(&self, span: Span, function: Typed) -> Box<Refusal> {
        self.given_to(
            Refusal::new(span, "this argument is one too many"),
            function,
        )
    }

    fn given_to(&self, refusal: Box<Refusal>, function: Typed) -> Box<Refusal> {
        let label = if self.is_kind(function.classifier) {
            "of kind"
        } else {
            "of type"
        };
        refusal
            .with("given to", function.value)
            .with(label, function.classifier)
    }
}
