//! The side condition of δ: two terms that no substitution for their free variables makes equal.

use std::collections::VecDeque;

use lamgraph_reducer::{Graph, Node, Operator, Term, Unfold};
use rustc_hash::FxHashSet;

use crate::cdle::{Judge, Judged};
use crate::core::Span;

impl Judge<'_> {
    pub(super) fn are_apart(&mut self, span: Span, left: Term, right: Term) -> Judged<bool> {
        // Most differences lie near the top, and are found even if the rest has no normal form.
        if let Some(verdict) = self.trial(span, |this| this.find_clash(span, left, right))? {
            return Ok(verdict);
        }
        let (left, right) = (self.normalize(span, left)?, self.normalize(span, right)?);
        self.find_clash(span, left, right)
    }

    /// Walks the two Böhm trees, aligned by η, for a place where both heads are rigid and differ.
    /// Both sides of a pair lie under the same binders, so their indices can be compared.
    fn find_clash(&mut self, span: Span, left: Term, right: Term) -> Judged<bool> {
        let (mut pending, mut seen) = (VecDeque::from([(left, right)]), FxHashSet::default());
        while let Some((left, right)) = pending.pop_front() {
            self.session.tick(span)?;
            if left == right || !seen.insert((left, right)) {
                continue;
            }
            let left = self.reduce_head(span, left, Unfold::Always)?;
            let right = self.reduce_head(span, right, Unfold::Always)?;
            let graph = &mut self.session.graph;
            if [left, right]
                .iter()
                .any(|&side| matches!(graph.node(side), Node::Lam(_)))
            {
                pending.push_front((body_by_eta(graph, left), body_by_eta(graph, right)));
                continue;
            }
            let ((left, left_arguments), (right, right_arguments)) =
                (graph.spine(left), graph.spine(right));
            let constructor = |head| match graph.as_form(head) {
                Some((Operator::Constructor(constructor), _)) => Some(constructor),
                _ => None,
            };
            let is_rigid =
                |head| matches!(graph.node(head), Node::Var(_)) || constructor(head).is_some();
            if !is_rigid(left) || !is_rigid(right) {
                continue;
            }
            let constructors = constructor(left).zip(constructor(right));
            let is_same_head = constructors.map_or(left == right, |(a, b)| a.matches(b));
            if !is_same_head || left_arguments.len() != right_arguments.len() {
                return Ok(true);
            }
            pending.extend(left_arguments.into_iter().zip(right_arguments));
        }
        Ok(false)
    }
}

/// The body of `term` as a function.
fn body_by_eta(graph: &mut Graph, term: Term) -> Term {
    if let Node::Lam(body) = graph.node(term) {
        return body;
    }
    let (function, variable) = (graph.lift(term, 1), graph.var(0));
    graph.app(function, variable)
}
