//! `import public M as Q args`

use std::collections::hash_map::Entry;
use std::path::PathBuf;
use std::sync::Arc;

use lamgraph_reducer::Symbol;
use rustc_hash::FxHashMap;

use super::{Applied, Declared, Module};
use crate::cdle::syntax::Import;
use crate::cdle::{Elaborator, Judged, Refusal};

/// About what a table takes for a name that it cannot share. These count against the memory limit,
/// since qualifiers can double the number of names in every file.
const BYTES_A_NAME: usize = 100;

impl Elaborator<'_> {
    pub(super) fn import(&mut self, import: &Import) -> Judged<()> {
        let relative = PathBuf::from(format!("{}.ced", import.path));
        let module = self.session.import(self.known, import.span, &relative)?;
        self.namespace.is_partial |= module.is_partial;
        self.namespace.has_errors |= module.has_errors;
        let arguments = self.import_arguments(import, &module)?;
        let qualified = import.qualifier.map_or(0, |_| module.exports.names.len());
        let tables = if import.is_public { 2 } else { 1 };
        let copied = tables * (qualified + module.exports.applied.len());
        self.session.hold(import.span, copied * BYTES_A_NAME)?;
        // The same definition may arrive twice. It then has the later arguments.
        let clash = match import.qualifier {
            None => self.include(import, &module),
            Some(_) => self.include_qualified(import, &module),
        };
        let mut passed = FxHashMap::default();
        for (&name, exported) in &module.exports.applied {
            let arguments: &Arc<_> = match passed.entry(&exported.arguments) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert(self.pass_on(
                    import.span,
                    &module,
                    &arguments,
                    &exported.arguments,
                )?),
            };
            let applied = Applied {
                global: exported.global.clone(),
                arguments: arguments.clone(),
                instance: None,
            };
            let name = self.qualified(import, name);
            self.namespace.scope.apply(name, applied);
        }
        self.namespace.imported.push(module.clone());
        clash.map_or(Ok(()), |name| Err(self.defined_already(import, name)))
    }

    /// Brings in the names of `module`, with no arguments. Gives one that was taken, if any.
    fn include(&mut self, import: &Import, module: &Module) -> Option<Symbol> {
        let (namespace, names) = (&mut self.namespace, &module.exports.names);
        if import.is_public {
            namespace.exported.include(names, Declared::is_same);
        }
        namespace.scope.forget_arguments(names);
        let scope = &mut namespace.scope.names;
        let mut clashes = scope.include(names, Declared::is_same).into_iter();
        clashes.find(|name| !scope[name].agrees_with(&names[name]))
    }

    /// As [`Elaborator::include`], for `import … as Q`.
    fn include_qualified(&mut self, import: &Import, module: &Module) -> Option<Symbol> {
        let mut clash = None;
        for (&name, declared) in module.exports.names.oldest_first() {
            let name = self.qualified(import, name);
            let namespace = &mut self.namespace;
            match namespace.scope.names.get(&name) {
                None => namespace.scope.names.define(name, declared.clone()),
                Some(first) if first.agrees_with(declared) => {
                    namespace.scope.forget_arguments_of(name, declared);
                }
                Some(_) => clash = clash.or(Some(name)),
            }
            if import.is_public && namespace.exported.get(&name).is_none() {
                namespace.exported.define(name, declared.clone());
            }
        }
        clash
    }

    fn qualified(&mut self, import: &Import, name: Symbol) -> Symbol {
        let Some(qualifier) = import.qualifier else {
            return name;
        };
        let text = [self.text(qualifier.symbol), ".", self.text(name)].concat();
        self.session.graph.symbol(&text)
    }

    fn defined_already(&self, import: &Import, name: Symbol) -> Box<Refusal> {
        let message = format!(
            "this import brings `{}`, which is defined already",
            self.text(name)
        );
        let first = self
            .session
            .sources
            .place(self.namespace.scope.names[&name].origin);
        Refusal::new(import.span, message)
            .note(format!("it comes from {first}"))
            .note("`import … as M` keeps the two apart")
    }
}
