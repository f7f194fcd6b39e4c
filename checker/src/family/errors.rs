//! Errors that read the same in all three calculi.

use lamgraph_reducer::{Graph, Term};

use super::{Mode, Name, show, show_together};
use crate::core::{Diagnostic, Fault, Span};

pub(crate) fn unbound(name: &Name) -> Diagnostic {
    let message = match name.is_unused() {
        true => "`_` names a variable that is not used; nothing is inferred for it".to_owned(),
        false => format!("{name} is not in scope"),
    };
    Diagnostic::ill_typed(name.span, message)
}

pub(crate) fn mismatch(graph: &Graph, span: Span, expected: Term, found: Term) -> Diagnostic {
    let [expected, found] = show_together(graph, [expected, found]);
    let error = Diagnostic::ill_typed(span, "this does not have the type expected of it");
    let is_ambiguous = expected == found;
    let error = error.table(&[("expected", expected), ("found", found)]);
    match is_ambiguous {
        true => error.note("they differ in a part that is not shown"),
        false => error,
    }
}

/// An error about something of the type `found`.
pub(crate) fn wrong_type(graph: &Graph, span: Span, message: &str, found: Term) -> Diagnostic {
    Diagnostic::ill_typed(span, message).note(format!("its type is {}", show(graph, found)))
}

/// An argument or a binder in brackets that should have none, or the reverse.
pub(crate) fn wrong_mode(span: Span, what: &str, expected: Mode) -> Diagnostic {
    let message = match expected {
        Mode::Explicit => format!("this {what} is erased, but the type asks for one that is not"),
        Mode::Implicit => format!("the type asks for an erased {what} here, written in `[ ]`"),
    };
    Diagnostic::ill_typed(span, message)
}

/// The argument at `span` is given to something of the type `found`.
pub(crate) fn not_a_function(graph: &Graph, span: Span, found: Term) -> Diagnostic {
    let message = "this argument is given to something that is no function";
    wrong_type(graph, span, message, found)
}

/// A function of the type `ty` takes its argument in the other mode, `expected`.
pub(crate) fn wrongly_passed(graph: &Graph, span: Span, expected: Mode, ty: Term) -> Diagnostic {
    let applied = format!("the function has type {}", show(graph, ty));
    wrong_mode(span, "argument", expected).note(applied)
}

/// An error about something that cannot have the type `expected`.
pub(crate) fn unsuited(graph: &Graph, span: Span, message: &str, expected: Term) -> Diagnostic {
    Diagnostic::ill_typed(span, message).note(format!("expected {}", show(graph, expected)))
}

pub(crate) fn unexpected_function(graph: &Graph, span: Span, expected: Term) -> Diagnostic {
    unsuited(
        graph,
        span,
        "no function has the type expected here",
        expected,
    )
}

pub(crate) fn needs_annotation(name: &Name) -> Diagnostic {
    let message = format!("nothing here tells the type of {name}");
    Diagnostic::ill_typed(name.span, message).note(format!("write `{} : …`", name.text))
}

/// What to say when a kernel refuses the declaration of `name`, in which the elaborator found no
/// error. A limit that ran out stays what it is.
pub(crate) fn overruled(name: &Name, refusal: Diagnostic) -> Diagnostic {
    if refusal.fault == Fault::Limit {
        return refusal;
    }
    let message = format!("the kernel refused {name}, which the elaborator had passed");
    let mut error = Diagnostic::ill_typed(refusal.span, message).note(refusal.message);
    error.notes.extend(refusal.notes);
    error.note("this is a fault in lamgraph; writing out what was left to inference may avoid it")
}
