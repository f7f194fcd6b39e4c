//! Closing a term over a variable. α-equivalent binders are one node, and errors read best with the
//! name that it was last given.

use lamgraph_reducer::{Graph, Node, Term};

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

/// `λ variable. body`
pub(crate) fn lam_over(session: &mut Session, variable: Term, body: Term) -> Term {
    let function = session.graph.lam_over(variable, body);
    named_after(session, function, variable)
}

/// A binder that is no function, for `variable` in `body`.
pub(crate) fn bind_over(session: &mut Session, variable: Term, body: Term) -> Term {
    let binder = session.graph.bind_over(variable, body);
    named_after(session, binder, variable)
}

/// `let variable := value in body`, which is `(λ variable. body) value`.
pub(crate) fn let_over(session: &mut Session, variable: Term, value: Term, body: Term) -> Term {
    let function = lam_over(session, variable, body);
    session.graph.app(function, value)
}

fn named_after(session: &mut Session, binder: Term, variable: Term) -> Term {
    if let Node::Free(name) = session.graph.node(variable) {
        session.graph.set_hint(binder, name);
    }
    binder
}
