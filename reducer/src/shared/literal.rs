//! Comparing a term with a large literal: a term that is written in normal form.
//!
//! Conversion would compile the literal, only to run each block once. Reading the other side back
//! finds its nodes in the graph instead. That side may have no normal form, so it gets an allowance
//! in proportion to the literal, and conversion decides whatever this leaves open.

use super::knobs::{
    BYTES_PER_LITERAL_NODE, FEWEST_LITERAL_NODES, LITERAL_VISITS_PER_NODE, STEPS_PER_LITERAL_NODE,
};
use super::{Engine, Verdict};
use crate::{Budget, Graph, Node, Term};

impl Engine {
    pub(super) fn compare_with_literal(
        &mut self,
        graph: &mut Graph,
        [left, right]: [Term; 2],
        budget: &mut Budget,
    ) -> Option<Verdict> {
        let (literal, other) = [(right, left), (left, right)]
            .into_iter()
            .find_map(|(side, other)| Some((as_literal(graph, side)?, other)))?;
        if self.literal_visits > LITERAL_VISITS_PER_NODE * graph.node_count() {
            return None;
        }
        let nodes = graph.nodes(literal).len();
        self.literal_visits += nodes;
        let steps = STEPS_PER_LITERAL_NODE * nodes as u64;
        // Most of the fuel is kept for conversion, which may need no normal form.
        if nodes < FEWEST_LITERAL_NODES || steps > budget.remaining() / 4 {
            return None;
        }
        let bytes = graph.bytes() + BYTES_PER_LITERAL_NODE * nodes;
        let normal = budget.within(steps, bytes, |part| self.normalize(graph, other, part));
        compare_normal_forms(graph, normal.ok()?, literal)
    }
}

/// `term`, or the body that it names, if that is plainly normal.
fn as_literal(graph: &Graph, term: Term) -> Option<Term> {
    let body = match graph.node(term) {
        Node::Def(definition) => graph.unfolding(definition)?,
        _ => term,
    };
    graph.is_plainly_normal(body).then_some(body)
}

/// Follows one path to a difference. It gives no verdict where η or an operator could explain that.
fn compare_normal_forms(graph: &Graph, mut left: Term, mut right: Term) -> Option<Verdict> {
    if left == right {
        return Some(Verdict::Equal);
    }
    loop {
        (left, right) = match (graph.node(left), graph.node(right)) {
            (Node::Lam(left), Node::Lam(right)) => (left, right),
            (Node::App(f, left), Node::App(g, right)) if f == g => (left, right),
            (Node::App(f, _), Node::App(g, _)) => (f, g),
            (
                Node::Var(_) | Node::Free(_) | Node::App(..),
                Node::Var(_) | Node::Free(_) | Node::App(..),
            ) => return Some(Verdict::Different),
            _ => return None,
        };
    }
}
