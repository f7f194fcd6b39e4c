//! η-expanded functions, such as `λz. a (b s) z`.
//!
//! Called as written, one would evaluate `a (b s)` again for every `z`. When a partial application
//! leaves such a function, the compiler gives the inner part a thunk of its own, so the padding
//! costs one call and loses no sharing. Nothing else is moved out of a function: that would keep
//! values alive which the program means to drop.

use crate::graph::{Kind, Loose};
use crate::shared::knobs::MOST_PARAMETERS;
use crate::{Graph, Node, Term};

/// `λx₁ … xₙ. inner x₁ … xₙ`, where `inner` is an open application that mentions no `xᵢ`.
pub(super) struct Padded {
    /// As it stands, under the binders.
    pub(super) inner: Term,
    pub(super) binders: u32,
}

impl Padded {
    pub(super) fn find(graph: &Graph, function: Term) -> Option<Self> {
        let (mut inner, mut binders) = (function, 0);
        while binders < MOST_PARAMETERS as u32
            && let Node::Lam(body) = graph.node(inner)
        {
            (inner, binders) = (body, binders + 1);
        }
        for index in 0..binders {
            inner = match graph.node(inner) {
                Node::App(rest, last) if graph.node(last) == Node::Var(index) => rest,
                _ => return None,
            };
        }
        let is_apart = matches!(graph.loose(inner), Loose::Narrow(mask @ 1..) if mask.trailing_zeros() >= binders);
        (binders > 0 && is_apart && graph.kind(inner) == Kind::App)
            .then_some(Self { inner, binders })
    }

    /// The same padding around the nearest variable outside it.
    pub(super) fn around_a_variable(&self, graph: &mut Graph) -> Term {
        let variables: Vec<Term> = (0..=self.binders)
            .rev()
            .map(|index| graph.var(index))
            .collect();
        let (hint, body) = (
            graph.symbol("x"),
            graph.apply(variables[0], &variables[1..]),
        );
        (0..self.binders).fold(body, |body, _| graph.lam(hint, body))
    }
}
