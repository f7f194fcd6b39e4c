//! Γ. Each classifier in it is well formed, and mentions only what was in scope before it.

use lamgraph_reducer::{Node, Term};
use rustc_hash::FxHashMap;

use super::{Flaw, Kernel, Objection, Outline, Ruled, Typed};

/// What is known of a name.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) classifier: Option<Term>,
    pub(super) outline: Outline,
}

impl Entry {
    pub(super) const UNPROVED: Self = Self {
        classifier: None,
        outline: Outline::TERM,
    };
}

#[derive(Default)]
pub(super) struct Scope {
    entries: FxHashMap<Term, Entry>,
    /// The binders within the type being kinded: the outline of each, and its context, which chains
    /// the outlines so far into one.
    pub(super) binders: Vec<(Outline, Outline)>,
    /// The outlines of nodes that were found well formed, each in a context.
    pub(super) formed: FxHashMap<(Term, Outline), Outline>,
    /// What was added to the two tables, in order.
    trail: Vec<Addition>,
}

enum Addition {
    Entry(Term),
    Formed((Term, Outline)),
}

impl Scope {
    pub(super) fn remember(&mut self, key: (Term, Outline), outline: Outline) {
        self.formed.insert(key, outline);
        self.trail.push(Addition::Formed(key));
    }
}

impl Kernel<'_> {
    pub(super) fn look_up(&self, name: Term) -> Ruled<Entry> {
        let local = self.scope.entries.get(&name);
        let entry = local.or_else(|| self.environment.constants.get(&name));
        entry.copied().ok_or_else(|| self.unknown(name))
    }

    pub(super) fn unknown(&self, name: Term) -> Box<Objection> {
        Objection::new(self.span, Flaw::Unknown(name))
    }

    /// Runs `check`, and then forgets what it assumed and all that it found under those names.
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Ruled<T>) -> Ruled<T> {
        let mark = self.scope.trail.len();
        let result = check(self);
        for addition in self.scope.trail.drain(mark..) {
            match addition {
                Addition::Entry(name) => drop(self.scope.entries.remove(&name)),
                Addition::Formed(key) => drop(self.scope.formed.remove(&key)),
            }
        }
        result
    }

    /// Γ, x : A, where `A` is known to be well formed. `x` is new, so nothing in Γ mentions it.
    pub(super) fn assume(&mut self, variable: Term, classifier: Term) -> Ruled<()> {
        let is_variable = matches!(self.session.graph.node(variable), Node::Free(_));
        self.require(is_variable, "a binder needs a variable", variable)?;
        self.extend(variable, classifier)
    }

    /// Γ, Δ, where Δ has not been checked.
    pub(super) fn assume_checked(&mut self, variables: &[Typed]) -> Ruled<()> {
        variables.iter().try_for_each(|variable| {
            self.classifier(variable.classifier)?;
            self.assume(variable.value, variable.classifier)
        })
    }

    /// Γ, x = t : A, where `t : A` is known. The reducer must unfold `x` to just that.
    pub(super) fn assume_defined(&mut self, name: Term, typed: Typed) -> Ruled<()> {
        let graph = &self.session.graph;
        let is_so =
            matches!(graph.node(name), Node::Def(it) if graph.body(it) == Some(typed.value));
        self.require(is_so, "a local name must stand for its definiens", name)?;
        self.extend(name, typed.classifier)
    }

    fn extend(&mut self, name: Term, classifier: Term) -> Ruled<()> {
        let is_taken = self.scope.entries.contains_key(&name)
            || self.environment.constants.contains_key(&name);
        self.require(!is_taken, "a binder needs a new name", name)?;
        let entry = self.entry(classifier)?;
        self.scope.entries.insert(name, entry);
        self.scope.trail.push(Addition::Entry(name));
        Ok(())
    }

    pub(super) fn entry(&mut self, classifier: Term) -> Ruled<Entry> {
        let outline = match self.is_kind(classifier) {
            true => self.kind(classifier)?,
            false => Outline::TERM,
        };
        Ok(Entry {
            classifier: Some(classifier),
            outline,
        })
    }
}
