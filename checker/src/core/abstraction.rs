//! Finding a variable in a term, to bind it or to replace it.
//!
//! A rule binds its variable on the way out, when that is the newest name in the body. Knowing the
//! newest name under each node keeps the walk on the paths to the variable. Without that, a nest of
//! n binders would walk its body n times.

use lamgraph_reducer::{Graph, Node, Symbol, Term};

use super::Session;

const UNKNOWN: u32 = 0;
const NAMELESS: u32 = 1;

/// By node: one more than the index of the newest free variable or definition in it.
#[derive(Default)]
pub(super) struct NewestNames(Vec<u32>);

impl NewestNames {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    /// Fills in the table for `term` and all below it. Each node is worked out once in a session.
    fn learn(&mut self, graph: &Graph, term: Term) {
        self.0.resize(graph.node_count() + 1, UNKNOWN);
        let mut pending = Vec::new();
        let mut next = Some(term).filter(|term| self.0[term.index()] == UNKNOWN);
        while let Some(node) = next {
            let children = graph.children(node);
            if let Some(&child) = children.iter().find(|it| self.0[it.index()] == UNKNOWN) {
                pending.push(node);
                next = Some(child);
                continue;
            }
            self.0[node.index()] = match graph.node(node) {
                Node::Free(_) | Node::Def(_) => node.index() as u32 + 1,
                _ => children
                    .iter()
                    .map(|it| self.0[it.index()])
                    .fold(NAMELESS, u32::max),
            };
            next = pending.pop();
        }
    }

    /// A test that passes each node of `term` that holds `part`, and few others.
    fn may_hold(
        &mut self,
        graph: &Graph,
        term: Term,
        part: Term,
    ) -> impl Fn(Term) -> bool + use<'_> {
        self.learn(graph, term);
        self.learn(graph, part);
        move |node| node >= part && self.0[node.index()] >= self.0[part.index()]
    }
}

impl Session {
    /// Whether `part`, which must be closed, stands in `term`. Definitions are not looked into.
    pub(crate) fn contains(&mut self, term: Term, part: Term) -> bool {
        let may_hold = self.newest_names.may_hold(&self.graph, term, part);
        may_hold(term) && self.graph.nodes_where(term, may_hold).first() == Some(&part)
    }

    /// `term` with `value` wherever `part` stands. Both of those must be closed.
    pub(crate) fn replace(&mut self, term: Term, part: Term, value: Term) -> Term {
        self.replace_with(term, part, |_, _| value)
    }

    /// The body for a new binder that binds `part` in `term`. Both must be closed.
    pub(crate) fn abstract_over(&mut self, term: Term, part: Term) -> Term {
        self.replace_with(term, part, Graph::var)
    }

    /// `λ variable. body`
    pub(crate) fn lam_over(&mut self, variable: Term, body: Term) -> Term {
        let (name, body) = (self.name_of(variable), self.abstract_over(body, variable));
        self.graph.lam(name, body)
    }

    /// A binder that is no function, for `variable` in `body`.
    pub(crate) fn bind_over(&mut self, variable: Term, body: Term) -> Term {
        let (name, body) = (self.name_of(variable), self.abstract_over(body, variable));
        self.graph.bind(name, body)
    }

    fn replace_with(
        &mut self,
        term: Term,
        part: Term,
        value_at_depth: impl Fn(&mut Graph, u32) -> Term,
    ) -> Term {
        let may_hold = self.newest_names.may_hold(&self.graph, term, part);
        self.graph.rewrite(term, |graph, node, depth| {
            if node == part {
                return Some(value_at_depth(graph, depth));
            }
            (!may_hold(node)).then_some(node)
        })
    }

    fn name_of(&mut self, variable: Term) -> Symbol {
        match self.graph.node(variable) {
            Node::Free(name) => name,
            _ => self.graph.symbol("x"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::Options;

    /// Closes `let x₁ = x₀ x₀ in let x₂ = x₀ x₁ in … xₙ` from the inside, as the rules do.
    #[test]
    fn closing_a_nest_of_binders_visits_a_few_nodes_for_each() {
        let mut session = Session::new(Options::default(), Graph::new());
        let name = session.graph.symbol("x");
        let variables: Vec<_> = (0..2_000).map(|_| session.graph.fresh(name)).collect();
        let mut body = variables[variables.len() - 1];
        for pair in variables.windows(2).rev() {
            let graph = &session.graph;
            let may_hold = session.newest_names.may_hold(graph, body, pair[1]);
            assert!((1..=3).contains(&graph.nodes_where(body, may_hold).len()));
            let function = session.lam_over(pair[1], body);
            let value = session.graph.app(variables[0], pair[0]);
            body = session.graph.app(function, value);
        }
        assert_eq!(session.graph.free_variables(body), [variables[0]]);
    }
}
