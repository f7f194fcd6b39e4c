//! What the names of a top level stand for.

use std::sync::Arc;

use lamgraph_reducer::{Graph, Symbol, Term};
use rustc_hash::FxHashMap;

use super::{Global, Module, Supplied};
use crate::cdle::Typed;
use crate::cdle::context::Sort;
use crate::core::{FileId, Finished, Names, Span};

#[derive(Clone)]
pub(super) struct Declared {
    /// `None` if its definition was refused and left no type to go on with.
    pub(super) global: Option<Arc<Global>>,
    pub(super) origin: Span,
}

impl Declared {
    /// Whether two meanings of one name are one declaration.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.origin == other.origin
    }

    /// Whether the two may share a name. A refused definition has had its error already.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let globals = self.global.as_ref().zip(other.global.as_ref());
        globals.is_none_or(|(one, other)| Arc::ptr_eq(one, other))
    }

    fn is(&self, global: &Arc<Global>) -> bool {
        self.global
            .as_ref()
            .is_some_and(|it| Arc::ptr_eq(it, global))
    }
}

/// A definition with arguments for some of its module's parameters.
#[derive(Clone)]
pub(super) struct Applied {
    pub(super) global: Arc<Global>,
    pub(super) arguments: Arc<[Supplied]>,
    /// Its value and type, once they have been needed.
    pub(super) instance: Option<Typed>,
}

#[derive(Clone, Default)]
pub(super) struct TopLevel {
    pub(super) names: Names<Symbol, Declared>,
    /// The names that supply arguments. These differ from importer to importer, so are not shared.
    pub(super) applied: FxHashMap<Symbol, Applied>,
}

impl TopLevel {
    pub(super) fn arguments(&self, name: Symbol) -> Arc<[Supplied]> {
        let applied = self.applied.get(&name);
        applied.map(|it| it.arguments.clone()).unwrap_or_default()
    }

    /// Does nothing if `name` stands for another definition.
    pub(super) fn apply(&mut self, name: Symbol, applied: Applied) {
        let declared = self.names.get(&name);
        if !applied.arguments.is_empty() && declared.is_some_and(|it| it.is(&applied.global)) {
            self.applied.insert(name, applied);
        }
    }

    /// Takes away the arguments of the definitions that arrive again with `imported`.
    pub(super) fn forget_arguments(&mut self, imported: &Names<Symbol, Declared>) {
        let names: Vec<Symbol> = match imported.len() < self.applied.len() {
            true => imported.latest_first().map(|(&name, _)| name).collect(),
            false => self.applied.keys().copied().collect(),
        };
        for name in names {
            if let Some(declared) = imported.get(&name) {
                self.forget_arguments_of(name, declared);
            }
        }
    }

    pub(super) fn forget_arguments_of(&mut self, name: Symbol, declared: &Declared) {
        if self
            .applied
            .get(&name)
            .is_some_and(|it| declared.is(&it.global))
        {
            self.applied.remove(&name);
        }
    }

    /// The part of this that `file` passes on, whose names are `exported`.
    pub(super) fn exports(&self, file: FileId, mut exported: Names<Symbol, Declared>) -> Self {
        exported.seal(file);
        let mut exports = Self {
            names: exported,
            applied: FxHashMap::default(),
        };
        for (&name, applied) in &self.applied {
            exports.apply(name, applied.clone());
        }
        exports
    }
}

impl Finished for Module {
    fn definitions(&self, graph: &mut Graph) -> Vec<(String, Term)> {
        let mut definitions = Vec::new();
        for (&name, declared) in self.scope.names.oldest_first() {
            if let Some(global) = declared.global.as_ref().filter(|it| it.sort == Sort::Term) {
                let mut value = global.applied_to(graph, &self.scope.arguments(name));
                if graph.has_free_variables(value) {
                    value = global.typed.value;
                }
                definitions.push((graph.text(name).to_owned(), value));
            }
        }
        definitions
    }
}
