//! Named closed terms, which stay folded until something needs their bodies.

use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashSet;

use super::facts::{Facts, Kind};
use super::{Graph, Node, Operator, Symbol, Term};

/// A definition in one [`Graph`]. Later definitions are greater; names need not be unique.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Definition(pub(crate) u32);

/// Stays the same while what an engine has cached about a graph stays true. No two graphs share
/// one, not even clones, which may go on to put different nodes in the same slots.
#[derive(Debug)]
pub(crate) struct Revision(u64);

impl Default for Revision {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Clone for Revision {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Revision {
    pub(crate) fn number(&self) -> u64 {
        self.0
    }
}

#[derive(Clone, Debug)]
struct Entry {
    name: Symbol,
    body: Option<Term>,
    is_opaque: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Definitions {
    entries: Vec<Entry>,
    revision: Revision,
}

impl Graph {
    /// A new definition of `name` as `body`.
    ///
    /// The body may hold free variables, but substitution does not look into definitions.
    ///
    /// # Panics
    /// If `body` is not [closed](Graph::is_closed).
    pub fn define(&mut self, name: &str, body: Term) -> Definition {
        let definition = self.declare(name);
        self.store_body(definition, body);
        definition
    }

    /// A new definition with no body yet, for one that names itself. Until then it is inert.
    pub fn declare(&mut self, name: &str) -> Definition {
        let entry = Entry {
            name: self.symbol(name),
            body: None,
            is_opaque: false,
        };
        self.definitions.entries.push(entry);
        Definition(self.definitions.entries.len() as u32 - 1)
    }

    /// Gives a declared definition its body. Engines forget what they knew of this graph.
    ///
    /// # Panics
    /// If `body` is not [closed](Graph::is_closed).
    pub fn set_body(&mut self, definition: Definition, body: Term) {
        self.store_body(definition, body);
        self.definitions.revision = Revision::default();
    }

    /// Stores `body`, and gives the λs that it starts with their [origin](Graph::origin).
    fn store_body(&mut self, definition: Definition, body: Term) {
        assert!(self.is_closed(body), "a definition's body must be closed");
        let inner = |&term: &Term| match (self.node(term), self.as_form(term)) {
            (Node::Lam(inner) | Node::Bind(inner), _) => Some(inner),
            (_, Some((Operator::Rec | Operator::ErasedLam, &[inner]))) => Some(inner),
            _ => None,
        };
        let mut leading: Vec<Term> = std::iter::successors(Some(body), inner).collect();
        let rest = leading.pop().unwrap_or(body);
        let body = leading
            .iter()
            .rfold(rest, |inner, &outer| match self.hint(outer) {
                Some(hint) if self.kind(outer) == Kind::Lam => {
                    let hint = self.symbol_in(hint, definition);
                    self.lam(hint, inner)
                }
                _ => self.with_children(outer, &[inner]),
            });
        self.definitions.entries[definition.0 as usize].body = Some(body);
    }

    /// Stops or allows unfolding. On a change, engines forget what they knew of this graph.
    pub fn set_opaque(&mut self, definition: Definition, is_opaque: bool) {
        let entry = &mut self.definitions.entries[definition.0 as usize];
        if std::mem::replace(&mut entry.is_opaque, is_opaque) != is_opaque {
            self.definitions.revision = Revision::default();
        }
    }

    /// Whether unfolding `definition` is switched off.
    pub fn is_opaque(&self, definition: Definition) -> bool {
        self.entry(definition).is_opaque
    }

    /// The term that stands for `definition`.
    pub fn reference(&mut self, definition: Definition) -> Term {
        self.store
            .intern(Facts::definition(), [definition.0, 0], None)
    }

    /// Every definition, oldest first.
    pub fn definitions(&self) -> impl Iterator<Item = Definition> + use<> {
        (0..self.definitions.entries.len() as u32).map(Definition)
    }

    /// The definitions that `roots` name, and those that their bodies do, oldest first.
    pub fn definitions_reached(&self, roots: &[Term]) -> Vec<Definition> {
        let (mut reached, mut seen, mut pending) =
            (Vec::new(), FxHashSet::default(), roots.to_vec());
        while let Some(term) = pending.pop() {
            if !self.is_plainly_normal(term) && seen.insert(term) {
                pending.extend_from_slice(&self.children(term));
                if let Node::Def(definition) = self.node(term) {
                    reached.push(definition);
                    pending.extend(self.body(definition));
                }
            }
        }
        reached.sort_unstable();
        reached
    }

    /// The name of `definition`.
    pub fn definition_name(&self, definition: Definition) -> &str {
        self.text(self.entry(definition).name)
    }

    /// The body of `definition`, opaque or not.
    pub fn body(&self, definition: Definition) -> Option<Term> {
        self.entry(definition).body
    }

    /// What `definition` reduces to: its body, unless it is opaque.
    pub fn unfolding(&self, definition: Definition) -> Option<Term> {
        let entry = self.entry(definition);
        entry.body.filter(|_| !entry.is_opaque)
    }

    pub(crate) fn revision(&self) -> &Revision {
        &self.definitions.revision
    }

    fn entry(&self, definition: Definition) -> &Entry {
        &self.definitions.entries[definition.0 as usize]
    }
}
