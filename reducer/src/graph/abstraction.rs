//! Finding a variable in a term, to bind it or to replace it.
//!
//! A typing rule binds its variable on the way out, when that is the newest name in the body. Knowing the
//! newest name under each node keeps the walk on the paths to the variable. Without that, a nest of
//! n binders would walk its body n times.

use super::{Graph, Kind, Node, Symbol, Term};

const UNKNOWN: u32 = 0;
const NAMELESS: u32 = 1;

/// By node: one more than the index of the newest free variable or definition in it.
#[derive(Clone, Debug, Default)]
pub(super) struct NewestNames(Vec<u32>);

impl NewestNames {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    /// Fills in the table for `term` and all below it. Each node is worked out once.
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
            self.0[node.index()] = match graph.kind(node) {
                Kind::Free | Kind::Def => node.index() as u32 + 1,
                _ => children
                    .iter()
                    .map(|it| self.0[it.index()])
                    .fold(NAMELESS, u32::max),
            };
            next = pending.pop();
        }
    }

    /// Passes each learnt node that holds `part`, and few others.
    fn may_hold(&self, node: Term, part: Term) -> bool {
        node >= part && self.0[node.index()] >= self.0[part.index()]
    }
}

impl Graph {
    /// Whether `part`, which must be closed, stands in `term`. Definitions are not looked into.
    pub fn contains(&mut self, term: Term, part: Term) -> bool {
        self.learn_names([term, part]);
        let may_hold = |node| self.newest_names.may_hold(node, part);
        may_hold(term) && self.nodes_where(term, may_hold).first() == Some(&part)
    }

    /// `term` with `value` wherever `part` stands. Both of those must be closed.
    pub fn replace(&mut self, term: Term, part: Term, value: Term) -> Term {
        self.replace_with(term, part, |_, _| value)
    }

    /// The body for a new binder that binds `part` wherever it stands in `term`. Both must be
    /// closed; `part` is usually a free variable. The inverse of [`Graph::instantiate`].
    pub fn abstract_over(&mut self, term: Term, part: Term) -> Term {
        self.replace_with(term, part, Self::var)
    }

    /// `λ variable. body`, for a free variable and a closed body.
    pub fn lam_over(&mut self, variable: Term, body: Term) -> Term {
        let (hint, body) = (self.name_of(variable), self.abstract_over(body, variable));
        self.lam(hint, body)
    }

    /// As [`Graph::lam_over`], with a [`Node::Bind`].
    pub fn bind_over(&mut self, variable: Term, body: Term) -> Term {
        let (hint, body) = (self.name_of(variable), self.abstract_over(body, variable));
        self.bind(hint, body)
    }

    fn replace_with(
        &mut self,
        term: Term,
        part: Term,
        value_at_depth: impl Fn(&mut Self, u32) -> Term,
    ) -> Term {
        self.learn_names([term, part]);
        self.rewrite(term, |graph, node, depth| {
            if node == part {
                return Some(value_at_depth(graph, depth));
            }
            (!graph.newest_names.may_hold(node, part)).then_some(node)
        })
    }

    fn learn_names(&mut self, terms: [Term; 2]) {
        let mut names = std::mem::take(&mut self.newest_names);
        for term in terms {
            names.learn(self, term);
        }
        self.newest_names = names;
    }

    fn name_of(&mut self, variable: Term) -> Symbol {
        match self.node(variable) {
            Node::Free(name) => name,
            _ => self.symbol("x"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Closes `let x₁ = x₀ x₀ in let x₂ = x₀ x₁ in … xₙ` from the inside, as typing rules do.
    #[test]
    fn closing_a_nest_of_binders_visits_a_few_nodes_for_each() {
        let mut graph = Graph::new();
        let name = graph.symbol("x");
        let variables: Vec<_> = (0..2_000).map(|_| graph.fresh(name)).collect();
        let mut body = variables[variables.len() - 1];
        for pair in variables.windows(2).rev() {
            graph.learn_names([body, pair[1]]);
            let may_hold = |node| graph.newest_names.may_hold(node, pair[1]);
            assert!((1..=3).contains(&graph.nodes_where(body, may_hold).len()));
            let function = graph.lam_over(pair[1], body);
            let value = graph.app(variables[0], pair[0]);
            body = graph.app(function, value);
        }
        assert_eq!(graph.free_variables(body), [variables[0]]);
    }
}
