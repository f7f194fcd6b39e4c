//! Variables, and closing a term over one.

use lamgraph_reducer::{Graph, Term};

use crate::core::Session;

/// Whether an argument is there at run time. Trellys calls an implicit one irrelevant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    Explicit,
    Implicit,
}

/// A new variable that prints as `name`.
pub(crate) fn fresh(graph: &mut Graph, name: &str) -> Term {
    let name = graph.symbol(name);
    graph.fresh(name)
}

/// `let variable := value in body`, which is `(λ variable. body) value`.
pub(crate) fn let_over(session: &mut Session, variable: Term, value: Term, body: Term) -> Term {
    let function = session.graph.lam_over(variable, body);
    session.graph.app(function, value)
}
