//! Long chains of `let`, written `(λa. (λb. …) e₂) e₁`, as compilers to λ give their libraries.
//!
//! Run as written, each function would carry all that it mentions, and every call would be of an
//! unknown function. So a value that is closed, once those before it are put in, replaces its
//! variable. The redexes stay, and take their β steps.

use super::table::NodeTable;
use crate::graph::Kind;
use crate::shared::knobs::{FEWEST_LETS, LET_VISITS_PER_NODE};
use crate::{Graph, Node, Term};

/// `(λx₁ … xₘ. …) e₁ … eₙ`, where m ≤ n.
struct Redex {
    binders: Vec<Term>,
    arguments: Vec<Term>,
}

#[derive(Default)]
pub(super) struct Lets {
    /// Not zero for an application that a walk has been through, so that none is quadratic.
    is_done: NodeTable,
    visits: usize,
    nodes_made: usize,
}

impl Lets {
    pub(super) fn bytes(&self) -> usize {
        self.is_done.bytes()
    }

    /// `term`, with the closed values of the chain that it starts put in.
    #[inline]
    pub(super) fn propagate(&mut self, graph: &mut Graph, term: Term) -> Term {
        let function = |&at: &Term| (graph.kind(at) == Kind::App).then(|| graph.children(at)[0]);
        let mut spine = std::iter::successors(function(&term), function).take(FEWEST_LETS);
        let is_plain = |at: Term| !matches!(graph.kind(at), Kind::App | Kind::Lam);
        if graph.kind(term) != Kind::App || spine.any(is_plain) {
            return term;
        }
        self.propagate_redex(graph, term)
    }

    fn propagate_redex(&mut self, graph: &mut Graph, term: Term) -> Term {
        if *self.is_done.entry(term) != 0 {
            return term;
        }
        let (mut chain, body) = self.chain_of(graph, term);
        if chain.iter().map(|it| it.binders.len()).sum::<usize>() < FEWEST_LETS {
            return term;
        }
        let (nodes, mut values) = (graph.node_count(), Vec::new());
        let allowed = LET_VISITS_PER_NODE * (nodes - self.nodes_made);
        for Redex { binders, arguments } in &mut chain {
            for argument in arguments.iter_mut() {
                *argument = self.put_in(graph, *argument, &values, allowed);
            }
            let bound = arguments[..binders.len()].iter();
            values.extend(bound.map(|&it| graph.is_closed(it).then_some(it)));
        }
        let mut term = self.put_in(graph, body, &values, allowed);
        for Redex { binders, arguments } in chain.into_iter().rev() {
            term = (binders.iter()).rfold(term, |body, &it| graph.with_children(it, &[body]));
            for argument in arguments {
                term = graph.app(term, argument);
                *self.is_done.entry(term) = 1;
            }
        }
        self.nodes_made += graph.node_count() - nodes;
        term
    }

    /// The redexes that `term` starts with, outermost first, and the body of the last.
    fn chain_of(&mut self, graph: &Graph, mut term: Term) -> (Vec<Redex>, Term) {
        let mut chain = Vec::new();
        loop {
            let (mut inner, mut binders, mut arguments) = (term, Vec::new(), Vec::new());
            while let Node::App(function, argument) = graph.node(inner) {
                if arguments.len() >= FEWEST_LETS {
                    *self.is_done.entry(inner) = 1;
                }
                arguments.push(argument);
                inner = function;
            }
            while binders.len() < arguments.len()
                && let Node::Lam(body) = graph.node(inner)
            {
                binders.push(std::mem::replace(&mut inner, body));
            }
            if binders.is_empty() {
                return (chain, term);
            }
            arguments.reverse();
            chain.push(Redex { binders, arguments });
            term = inner;
        }
    }

    /// `term` with those of `values` that are known, the outermost first. Past the `allowed` visits
    /// it leaves variables as they are, which are still bound.
    fn put_in(
        &mut self,
        graph: &mut Graph,
        term: Term,
        values: &[Option<Term>],
        allowed: usize,
    ) -> Term {
        graph.rewrite(term, |graph, node, binders| {
            if graph.loose_bound(node) <= binders || self.visits >= allowed {
                return Some(node);
            }
            self.visits += 1;
            let Node::Var(index) = graph.node(node) else {
                return None;
            };
            let value = values.iter().rev().nth((index - binders) as usize);
            Some(value.copied().flatten().unwrap_or(node))
        })
    }
}
