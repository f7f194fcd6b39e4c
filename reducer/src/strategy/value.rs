//! The values and evaluation contexts of call by value.

pub(super) use crate::by_value::Values;
use crate::{Graph, Node, Operator, Term};

/// The position of the child whose head decides whether `term` is a redex.
pub(super) fn head_position(graph: &Graph, term: Term) -> Option<usize> {
    match graph.node(term) {
        Node::App(..) => Some(0),
        Node::Form(operator, _) => graph.operator(operator).scrutinee(),
        _ => None,
    }
}

/// The definition that `term` applies or matches, if it can be unfolded.
pub(super) fn name_at_head(graph: &Graph, term: Term) -> Option<Term> {
    let head = graph.children(term)[head_position(graph, term)?];
    matches!(graph.node(head), Node::Def(name) if graph.unfolding(name).is_some()).then_some(head)
}

pub(super) fn is_abort(graph: &Graph, term: Term) -> bool {
    matches!(graph.as_form(term), Some((Operator::Abort, _)))
}
