//! Holes: each is an error that shows its goal and its context.

use lamgraph_reducer::Term;

use super::show;
use crate::core::{Assumption, Diagnostic, Seen, Session, Span};

/// How many of the innermost variables a hole lists.
const MAX_LISTED: usize = 100;

/// The error for the hole at `span`. The terms are those to show.
pub(crate) fn unfilled(
    session: &mut Session,
    span: Span,
    goal: Option<Term>,
    context: Vec<Assumption>,
) -> Diagnostic {
    let graph = &session.graph;
    let row = |it: &Assumption| {
        let mark = if it.is_erased { " (erased)" } else { "" };
        (format!("{}{mark} :", it.name), show(graph, it.classifier))
    };
    let listed = context[context.len().saturating_sub(MAX_LISTED)..]
        .iter()
        .map(row);
    let goal_row = goal.map(|goal| ("goal".to_owned(), show(graph, goal)));
    let (labels, values): (Vec<_>, Vec<_>) = goal_row.into_iter().chain(listed).unzip();
    let rows: Vec<_> = labels.iter().map(String::as_str).zip(values).collect();
    let error = Diagnostic::ill_typed(span, "this hole is not filled").table(&rows);
    session.observe(span, Seen::Hole { goal, context });
    match goal {
        Some(_) => error,
        None => error.note("nothing here tells its type: write `(● : …)` to check what follows it"),
    }
}
