//! `import public M as Q args`

use std::path::PathBuf;
use std::sync::Arc;

use lamgraph_reducer::{Symbol, Term};

use super::{Binding, Module};
use crate::cdle::syntax::{Import, Passing};
use crate::cdle::{Judge, Judged, Refusal};

impl Judge<'_> {
    pub(super) fn import(&mut self, import: &Import) -> Judged<()> {
        let (relative, folders) = (
            PathBuf::from(format!("{}.ced", import.path)),
            self.session.import_folders(),
        );
        let module = self
            .session
            .import(self.known, import.span, &relative, &folders)?;
        self.namespace.is_partial |= module.is_partial;
        self.namespace.has_errors |= module.has_errors;
        let arguments = self.import_arguments(import, &module)?;
        let mut clash = None;
        // Neighbours mostly come from one module, and so have one list of arguments.
        for run in module
            .exports
            .chunk_by(|(_, a), (_, b)| a.arguments == b.arguments)
        {
            let passed = self.pass_on(&module, &arguments, &run[0].1.arguments);
            for (name, exported) in run {
                let binding = Binding {
                    global: exported.global.clone(),
                    arguments: passed.clone(),
                    instance: None,
                    origin: import.span,
                };
                let name = self.qualified(import, *name);
                let result = self.bind_imported(name, binding, import.is_public);
                clash = clash.or(result.err());
            }
        }
        clash.map_or(Ok(()), Err)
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

    /// The same definition may arrive twice. It then has the later arguments.
    fn bind_imported(&mut self, name: Symbol, binding: Binding, is_public: bool) -> Judged<()> {
        let Some(first) = self.namespace.bindings.get(&name) else {
            self.bind(name, binding, is_public);
            return Ok(());
        };
        let globals = first.global.as_ref().zip(binding.global.as_ref());
        if globals.is_none_or(|(a, b)| Arc::ptr_eq(a, b)) {
            self.namespace.bindings.insert(name, binding);
            self.namespace.exported.extend(is_public.then_some(name));
            return Ok(());
        }
        let message = format!(
            "this import brings `{}`, which is defined already",
            self.text(name)
        );
        Err(Refusal::new(binding.origin, message)
            .note(format!(
                "it comes from {}",
                self.session.sources.place(first.origin)
            ))
            .note("`import … as M` keeps the two apart"))
    }
}
