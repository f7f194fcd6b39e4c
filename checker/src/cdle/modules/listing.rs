//! The top level as an editor lists it.

use lamgraph_reducer::{Graph, Symbol};

use super::{Declared, Namespace, Parameter};
use crate::cdle::Elaborator;
use crate::cdle::context::Sort;
use crate::cdle::syntax::Passing;
use crate::core::{Global, Role, Span};

impl Elaborator<'_> {
    /// Where a top-level name or a module's parameter is declared, and as what.
    pub(in crate::cdle) fn origin_of(&self, name: Symbol) -> Option<(Span, Role)> {
        let mut parameters = self.namespace.parameters.iter();
        let parameter = parameters.rfind(|it| it.name.symbol == name);
        (parameter.map(|it| (it.name.span, it.role()))).or_else(|| {
            self.namespace
                .scope
                .names
                .get(&name)
                .map(|it| (it.origin, it.role()))
        })
    }

    /// The module's parameters and the top-level names, the latest first.
    pub(in crate::cdle) fn globals(&mut self) -> Vec<Global> {
        let parameters = self.namespace.parameters.iter().map(|it| it.name.symbol);
        let declared = self.namespace.scope.names.latest_first().map(|it| *it.0);
        let (names, context) = (
            Vec::from_iter(parameters.chain(declared)),
            self.namespace.context.clone(),
        );
        let describe = |name| {
            let (origin, role) = self.origin_of(name)?;
            let meaning = self.look_up(&context, name, origin).ok();
            Some(Global {
                name: self.text(name).to_owned(),
                role,
                origin,
                classifier: meaning
                    .filter(|it| it.sort != Sort::Kind)
                    .map(|it| it.typed.classifier),
            })
        };
        names.into_iter().filter_map(describe).collect()
    }
}

impl Namespace {
    /// How the definition or constructor `name` is written here: as it is, or under a qualifier.
    pub(in crate::cdle) fn spelling(&self, graph: &Graph, name: &str) -> String {
        let in_scope = self.scope.names.latest_first().map(|it| graph.text(*it.0));
        let fitting = in_scope.filter(|it| it.rsplit('.').next() == Some(name));
        fitting.min_by_key(|it| it.len()).unwrap_or(name).to_owned()
    }
}

impl Parameter {
    fn role(&self) -> Role {
        match self.passing {
            Passing::Type => Role::TypeVariable,
            Passing::Relevant | Passing::Erased => Role::Variable,
        }
    }
}

impl Declared {
    fn role(&self) -> Role {
        match self.global.as_deref() {
            Some(global) if global.constructor.is_some() => Role::Constructor,
            Some(global) if global.sort != Sort::Term => Role::Type,
            _ => Role::Function,
        }
    }
}
