//! Closing a definition over the module's parameters, and putting it in scope.

use std::sync::Arc;

use lamgraph_reducer::{Node, Symbol, Term};

use super::{Applied, Declared, Global, Membership};
use crate::cdle::context::Sort;
use crate::cdle::formers::Quantifier;
use crate::cdle::syntax::{Name, Passing};
use crate::cdle::{Judge, Judged, Refusal, Typed};

impl Judge<'_> {
    /// A name that unfolds to `body`, or never unfolds if there is none.
    pub(in crate::cdle) fn fold(
        &mut self,
        name: Symbol,
        body: Option<Term>,
        classifier: Term,
    ) -> Term {
        let text = self.text(name).to_owned();
        let graph = &mut self.session.graph;
        let definition = match body {
            Some(body) => graph.define(&text, body),
            None => graph.declare(&text),
        };
        let folded = graph.reference(definition);
        if body.is_some_and(|body| self.is_unfinished(body)) {
            self.known.unfinished.insert(folded);
        }
        if self.is_kind(classifier) {
            self.known.kinds.insert(folded, classifier);
        }
        folded
    }

    /// Defines `name` at the top level, and gives what it stands for inside the module.
    pub(in crate::cdle) fn define(
        &mut self,
        name: Name,
        sort: Sort,
        body: Option<Term>,
        classifier: Term,
    ) -> Judged<Term> {
        let body = body
            .map(|body| self.close_value(name, sort, body))
            .transpose()?;
        let closed = self.close_classifier(sort, classifier);
        let value = match body {
            Some(kind) if sort == Sort::Kind => kind,
            _ => self.fold(name.symbol, body, closed),
        };
        if let Node::Def(definition) = self.session.graph.node(value) {
            self.known.definitions.push(definition);
        }

        Ok(self.bind_own(name, sort, Typed::new(value, closed), classifier, None))
    }

    /// A constructor takes the module's parameters as any term does, and drops them.
    pub(in crate::cdle) fn define_constructor(
        &mut self,
        name: Name,
        typed: Typed,
        mut membership: Membership,
    ) -> Judged<()> {
        let closed = self.close_classifier(Sort::Term, typed.classifier);
        let mut value = self.close_value(name, Sort::Term, typed.value)?;
        if matches!(self.session.graph.node(value), Node::Lam(_)) {
            value = self.fold(name.symbol, Some(value), closed);
        }
        if let Some(erasing) = &mut membership.erasing {
            erasing.value = self.close_value(name, Sort::Term, erasing.value)?;
            erasing.classifier = self.close_classifier(Sort::Term, erasing.classifier);
        }
        let constructor = Some(membership);
        self.bind_own(
            name,
            Sort::Term,
            Typed::new(value, closed),
            typed.classifier,
            constructor,
        );
        Ok(())
    }

    fn close_value(&mut self, name: Name, sort: Sort, mut value: Term) -> Judged<Term> {
        for index in (0..self.namespace.parameters.len()).rev() {
            let parameter = self.namespace.parameters[index];
            let variable = parameter.variable.value;
            match parameter.passing {
                _ if sort != Sort::Term => value = self.function(&[parameter.variable], value),
                Passing::Relevant => value = self.session.graph.lam_over(variable, value),
                Passing::Erased if self.session.graph.contains(value, variable) => {
                    let (erased, user) = (self.text(parameter.name.symbol), self.text(name.symbol));
                    let message =
                        format!("the parameter `{erased}` is erased, but `{user}` needs it");
                    return Err(Refusal::new(name.span, message).with("it occurs in", value));
                }
                Passing::Erased | Passing::Type => {}
            }
        }
        Ok(value)
    }

    fn close_classifier(&mut self, sort: Sort, mut classifier: Term) -> Term {
        for index in (0..self.namespace.parameters.len()).rev() {
            let parameter = self.namespace.parameters[index];
            let quantifier = match (sort, parameter.passing) {
                (Sort::Term, Passing::Relevant) => Quantifier::Pi,
                (Sort::Term, _) => Quantifier::Forall,
                _ => Quantifier::KindPi,
            };
            classifier = self.quantify(quantifier, &[parameter.variable], classifier);
        }
        classifier
    }

    fn bind_own(
        &mut self,
        name: Name,
        sort: Sort,
        closed: Typed,
        classifier: Term,
        constructor: Option<Membership>,
    ) -> Term {
        let global = Global {
            sort,
            typed: closed,
            passing: self.namespace.passing.clone(),
            constructor,
        };
        let arguments = self.namespace.arguments.clone();
        let value = global.applied_to(&mut self.session.graph, &arguments);
        self.remember_instance(&global, value);
        let global = Arc::new(global);
        self.bind(name, Some(global.clone()));
        let applied = Applied {
            global,
            arguments,
            instance: Some(Typed::new(value, classifier)),
        };
        self.namespace.scope.apply(name.symbol, applied);
        value
    }

    pub(super) fn remember_instance(&mut self, global: &Global, value: Term) {
        if value != global.typed.value {
            self.namespace
                .instances
                .entry(global.typed.value)
                .or_insert(value);
        }
    }

    /// Does nothing if the name is taken, or is `_`.
    pub(super) fn bind(&mut self, name: Name, global: Option<Arc<Global>>) {
        let (namespace, origin) = (&mut self.namespace, name.span);
        if name.symbol != self.formers.blank && namespace.scope.names.get(&name.symbol).is_none() {
            let declared = Declared { global, origin };
            namespace.exported.define(name.symbol, declared.clone());
            namespace.scope.names.define(name.symbol, declared);
        }
    }
}
