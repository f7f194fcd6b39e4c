//! `import public M as Q args`

use std::path::PathBuf;
use std::sync::Arc;

use lamgraph_reducer::{Symbol, Term};
use rustc_hash::FxHashMap;

use super::{Applied, Declared, Module};
use crate::cdle::syntax::{Import, Passing};
use crate::cdle::{Judge, Judged, Refusal};

/// About what a table takes for a name that it cannot share. These count against the memory limit,
/// since qualifiers can double the number of names in every file.
const BYTES_A_NAME: usize = 100;

impl Judge<'_> {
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
            let arguments = passed
                .entry(&exported.arguments)
                .or_insert_with(|| self.pass_on(&module, &arguments, &exported.arguments));
            let applied = Applied {
                global: exported.global.clone(),
                arguments: arguments.clone(),
                instance: None,
            };
            let name = self.qualified(import, name);
            self.namespace.scope.apply(name, applied);
        }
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

    /// As [`Judge::include`], for `import … as Q`.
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

    /// The arguments are for a prefix of the parameters.
    fn import_arguments(&mut self, import: &Import, module: &Module) -> Judged<Vec<Term>> {
        let context = self.namespace.context.clone();
        let mut values = Vec::new();
        for (position, argument) in import.arguments.iter().enumerate() {
            let span = argument.value.span;
            let Some(parameter) = module.parameters.get(position) else {
                if module.is_partial {
                    return Err(Refusal::consequence(span));
                }
                let message = format!("`{}` has no parameter left for this argument", import.path);
                return Err(Refusal::new(span, message));
            };
            let domain = self.substitute_parameters(module, &values, parameter.variable.classifier);
            if argument.passing != parameter.passing {
                let wanted = match parameter.passing {
                    Passing::Relevant => "a term, with no `-` or `·`",
                    Passing::Erased => "an erased term, `-t`",
                    Passing::Type => "a type, `·T`",
                };
                let message = format!(
                    "the parameter `{}` takes {wanted}",
                    self.text(parameter.name.symbol)
                );
                return Err(Refusal::new(span, message).with("expected", domain));
            }
            values.push(self.check_argument(&context, argument, domain)?);
        }
        Ok(values)
    }

    fn substitute_parameters(&mut self, module: &Module, values: &[Term], term: Term) -> Term {
        let pairs = module.parameters.iter().zip(values);
        pairs.fold(term, |term, (parameter, &value)| {
            self.session
                .graph
                .replace(term, parameter.variable.value, value)
        })
    }

    /// The arguments that an exported name has in the importer: those that it has in `module`, up
    /// to the first that needs a parameter for which the import has no value.
    fn pass_on(&mut self, module: &Module, values: &[Term], arguments: &[Term]) -> Arc<[Term]> {
        let missing = &module.parameters[values.len()..];
        let is_known = |&&argument: &&Term| {
            let mut variables = missing.iter().map(|it| it.variable.value);
            !variables.any(|it| self.session.graph.contains(argument, it))
        };
        let known = arguments.iter().take_while(is_known).count();
        arguments[..known]
            .iter()
            .map(|&it| self.substitute_parameters(module, values, it))
            .collect()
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
