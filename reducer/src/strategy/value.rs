//! The values and evaluation contexts of call by value.

pub(super) use crate::by_value::Values;
use crate::{Graph, Node, Operator, Term};

/// The definition that `term` applies or matches, if it can be unfolded.
pub(super) fn name_at_head(graph: &Graph, term: Term) -> Option<Term> {
    let head = graph.children(term)[graph.head_position(term)?];
    matches!(graph.node(head), Node::Def(name) if graph.unfolding(name).is_some()).then_some(head)
}

pub(super) fn is_abort(graph: &Graph, term: Term) -> bool {
    matches!(graph.as_form(term), Some((Operator::Abort, _)))
}
