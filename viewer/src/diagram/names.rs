//! The binders around each vertex, which give variables their names.

use std::sync::Arc;

use lamgraph_reducer::{Graph, Term};
use rustc_hash::FxHashSet;

/// A chain of binders, innermost first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Scope(Option<usize>);

#[derive(Clone, Debug)]
pub(super) struct Binding {
    pub name: Arc<str>,
    /// The binder's vertex, unless it is left out above.
    pub vertex: Option<usize>,
    outer: Scope,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Scopes(Vec<Binding>);

impl Scopes {
    pub(super) fn bind(&mut self, outer: Scope, name: Arc<str>, vertex: Option<usize>) -> Scope {
        self.0.push(Binding {
            name,
            vertex,
            outer,
        });
        Scope(Some(self.0.len() - 1))
    }

    /// The binders of indices 0, 1, 2 and so on.
    pub(super) fn chain(&self, scope: Scope) -> impl Iterator<Item = &Binding> {
        let binding = |scope: Scope| scope.0.map(|index| &self.0[index]);
        std::iter::successors(binding(scope), move |inner| binding(inner.outer))
    }

    pub(super) fn names(&self, scope: Scope, count: usize) -> Vec<&str> {
        let mut names: Vec<_> = self
            .chain(scope)
            .take(count)
            .map(|binding| &*binding.name)
            .collect();
        names.reverse();
        names
    }

    /// Whether the innermost `count` binders of the two are the same vertices.
    pub(super) fn agree(&self, one: Scope, other: Scope, count: usize) -> bool {
        let vertices = |scope| self.chain(scope).take(count).map(|binding| binding.vertex);
        one == other || vertices(one).eq(vertices(other))
    }

    /// The binder's hint, numbered as the printer does if it would hide a name that the body uses.
    pub(super) fn choose(
        &self,
        graph: &Graph,
        binder: Term,
        scopes: &[Scope],
        globals: &FxHashSet<&str>,
    ) -> Arc<str> {
        let hint = graph.hint(binder).map_or("x", |hint| graph.text(hint));
        let reach = graph.loose_bound(binder) as usize;
        let captures = |name: &str, &scope: &Scope| {
            let index = self
                .chain(scope)
                .take(reach)
                .position(|binding| *binding.name == *name);
            index.is_some_and(|index| graph.uses_index(binder, index as u32))
        };
        let is_safe = |name: &str| {
            !globals.contains(name) && !scopes.iter().any(|scope| captures(name, scope))
        };
        if is_safe(hint) {
            return hint.into();
        }
        let joint = if hint.ends_with(|last: char| last.is_ascii_digit()) {
            "_"
        } else {
            ""
        };
        let numbered = |number: usize| format!("{hint}{joint}{number}");
        let in_scope = |scope: &Scope| {
            let is_numbered = |name: &str| {
                name.strip_prefix(hint)
                    .and_then(|rest| rest.strip_prefix(joint)?.parse::<usize>().ok())
            };
            self.chain(*scope)
                .find_map(|binding| is_numbered(&binding.name))
        };
        let first = scopes
            .first()
            .and_then(in_scope)
            .map_or(1, |last| last.saturating_add(1).min(1 << 20));
        (first..)
            .map(numbered)
            .find(|name| is_safe(name))
            .unwrap_or_default()
            .into()
    }
}
