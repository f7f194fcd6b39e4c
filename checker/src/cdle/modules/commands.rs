//! Checking a file command by command. One that is refused does not stop the next.

use std::ops::ControlFlow;

use lamgraph_reducer::Node;

use super::{Module, Namespace, Parameter, Supplied};
use crate::cdle::context::Context;
use crate::cdle::syntax::{self, Command, Definition, Expr, Name, Passing};
use crate::cdle::{Elaborator, Goal, Judged, Refusal};
use crate::core::{Diagnostic, Fault, FileId};

impl Elaborator<'_> {
    /// Checks `command` and reports its errors. Breaks if the time or the memory has run out.
    pub(in crate::cdle) fn take_command(&mut self, command: &Command) -> ControlFlow<()> {
        if let Err(limit) = self.session.check_limits(command.span()) {
            if !self.namespace.was_stopped {
                self.session.report(limit);
            }
            (self.namespace.is_partial, self.namespace.has_errors) = (true, true);
            return ControlFlow::Break(());
        }
        self.wasted_steps = 0;
        self.proofs.clear();
        self.known.environment.forget_answers();
        let result = match command {
            Command::Module(span, ..) if self.namespace.is_past_heading => {
                let message = "only imports may stand before the `module` line";
                Err(Diagnostic::input(*span, message).into())
            }
            _ => self.check_command(command),
        };
        let refusal = result.err();
        let namespace = &mut self.namespace;
        namespace.is_past_heading |=
            !matches!(command, Command::Import(_) | Command::Unreadable(..));
        namespace.was_stopped = refusal
            .as_ref()
            .is_some_and(|it| it.fault() == Fault::Limit);
        if refusal.is_some() {
            self.spoil_names_of(command);
        }
        self.report(refusal);
        ControlFlow::Continue(())
    }

    fn check_command(&mut self, command: &Command) -> Judged<()> {
        let names = command.names();
        if let Some(name) = names.first() {
            let text = self.text(name.symbol).to_owned();
            self.session.begin_definition(&text, name.span);
        }
        if !matches!(command, Command::Unreadable(..)) {
            self.require_new(&names)?;
        }
        match command {
            Command::Module(_, name, parameters) => {
                self.namespace.name = self.session.sources.text(*name).to_owned();
                self.take_parameters(parameters)
            }
            Command::Import(import) => self.import(import),
            Command::Define {
                is_opaque,
                definition,
            } => self.check_definition(definition, *is_opaque),
            Command::DefineKind {
                name,
                parameters,
                body,
            } => self.check_kind_definition(*name, parameters, body),
            Command::Data(data) => self.declare_data(data),
            Command::Unreadable(error, _) => Err(error.clone().into()),
        }
    }

    fn take_parameters(&mut self, parameters: &[syntax::Parameter]) -> Judged<()> {
        let (context, parameters) = self.assume_parameters(parameters)?;
        let namespace = &mut self.namespace;
        namespace.passing = parameters.iter().map(|it| it.passing).collect();
        let numbered = parameters.iter().enumerate();
        namespace.arguments = numbered
            .map(|(at, it)| Supplied::parameter(at, it))
            .collect();
        (namespace.context, namespace.parameters) = (context, parameters);
        Ok(())
    }

    /// The module's context, extended with the parameters `written`.
    pub(in crate::cdle) fn assume_parameters(
        &mut self,
        written: &[syntax::Parameter],
    ) -> Judged<(Context, Vec<Parameter>)> {
        let (mut context, mut parameters) = (self.namespace.context.clone(), Vec::new());
        for parameter in written {
            let (name, classifier) = (
                parameter.name,
                self.check_classifier(&context, &parameter.classifier)?,
            );
            let passing = match parameter.is_erased {
                _ if self.is_kind(classifier) => Passing::Type,
                true => Passing::Erased,
                false => Passing::Relevant,
            };
            let (extended, variable) = self.assume_written(&context, name, classifier, passing);
            context = extended;
            parameters.push(Parameter {
                name,
                passing,
                variable,
            });
        }
        Ok((context, parameters))
    }

    fn check_definition(&mut self, definition: &Definition, is_opaque: bool) -> Judged<()> {
        let context = self.namespace.context.clone();
        let declared = self.declared(&context, definition)?;
        let defined = (self.definiens(&context, definition, declared))
            .and_then(|(typed, definiens)| self.define(definition.name, typed, definiens));
        let value =
            defined.inspect_err(|_| self.define_unchecked(&context, definition, declared))?;
        if is_opaque && let Node::Def(definition) = self.session.graph.node(value) {
            self.session.hide(definition);
        }
        Ok(())
    }

    /// A refused term keeps its declared type and its erasure, so what follows is still checked.
    fn define_unchecked(&mut self, context: &Context, definition: &Definition, declared: Goal) {
        let Some(ty) = declared.filter(|&it| !self.is_kind(it)) else {
            return;
        };
        let holes = self.holes.len();
        let erased = self.erase(context, &definition.body);
        self.holes.truncate(holes);
        let name = definition.name;
        if erased
            .and_then(|erased| self.define_unproved(name, Some(erased), ty))
            .is_err()
            && let Ok(inert) = self.define_unproved(name, None, ty)
        {
            self.known.unfinished.insert(inert);
        }
    }

    fn check_kind_definition(
        &mut self,
        name: Name,
        parameters: &[syntax::Parameter],
        body: &Expr,
    ) -> Judged<()> {
        let (context, parameters) = self.assume_parameters(parameters)?;
        let variables: Vec<_> = parameters.iter().map(|it| it.variable).collect();
        let kind = self.check_is_kind(&context, body)?;
        self.define_kind(name, &variables, kind)
    }

    /// Later uses of what a refused command would have defined are not errors of their own.
    fn spoil_names_of(&mut self, command: &Command) {
        let mut names = command.names();
        if let Command::Data(data) = command {
            names.extend(self.witness_names(data.name));
        }
        self.namespace.is_partial |= names.is_empty();
        for name in names {
            self.bind(name, None);
        }
    }

    fn require_new(&self, names: &[Name]) -> Judged<()> {
        let mut earlier = rustc_hash::FxHashMap::default();
        for name in names
            .iter()
            .filter(|name| name.symbol != self.formers.blank)
        {
            let namespace = &self.namespace;
            let parameter = namespace
                .parameters
                .iter()
                .find(|it| it.name.symbol == name.symbol);
            let first = namespace.scope.names.get(&name.symbol).map(|it| it.origin);
            let first = first.or(parameter.map(|it| it.name.span));
            if let Some(first) = first.or(earlier.insert(name.symbol, name.span)) {
                let message = format!("`{}` is defined already", self.text(name.symbol));
                let note = format!("it comes from {}", self.session.sources.place(first));
                return Err(Refusal::new(name.span, message).note(note));
            }
        }
        Ok(())
    }
}

impl Namespace {
    pub(in crate::cdle) fn finish(self, file: FileId) -> Module {
        Module {
            name: self.name,
            parameters: self.parameters,
            exports: self.scope.exports(file, self.exported),
            scope: self.scope,
            is_partial: self.is_partial,
            has_errors: self.has_errors,
        }
    }
}
