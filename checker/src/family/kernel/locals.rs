//! The context Γ of a kernel.

use lamgraph_reducer::{Graph, Node, Term};
use rustc_hash::FxHashMap;

use super::require;
use crate::core::{Checked, Span};

/// The variables in scope. Each is a free variable of the graph.
#[derive(Default)]
pub(crate) struct Locals {
    classifiers: FxHashMap<Term, Term>,
    /// Each variable, oldest first, with a number that no other binding has had.
    bindings: Vec<(Term, u64)>,
    bindings_made: u64,
}

/// Names a context, so that a judgement can be used again in any that extends it.
#[derive(Clone, Copy)]
pub(crate) struct Mark(Option<(usize, u64)>);

impl Locals {
    /// `Γ, variable : classifier`, where `variable ∉ dom(Γ)`.
    pub(crate) fn push(
        &mut self,
        graph: &Graph,
        span: Span,
        variable: Term,
        classifier: Term,
    ) -> Checked<()> {
        let is_new = matches!(graph.node(variable), Node::Free(_)) && self.get(variable).is_none();
        require(is_new, span, "a binder's variable is not a new one")?;
        self.classifiers.insert(variable, classifier);
        self.bindings_made += 1;
        self.bindings.push((variable, self.bindings_made));
        Ok(())
    }

    /// Takes the newest variable out of scope.
    pub(crate) fn pop(&mut self) {
        if let Some((variable, _)) = self.bindings.pop() {
            self.classifiers.remove(&variable);
        }
    }

    pub(crate) fn get(&self, variable: Term) -> Option<Term> {
        self.classifiers.get(&variable).copied()
    }

    pub(crate) fn mark(&self) -> Mark {
        let newest = self.bindings.last();
        Mark(newest.map(|&(_, number)| (self.bindings.len() - 1, number)))
    }

    pub(crate) fn extends(&self, Mark(newest): Mark) -> bool {
        newest.is_none_or(|(at, number)| self.bindings.get(at).is_some_and(|it| it.1 == number))
    }
}
