//! Closing a definition over the module's parameters, handing it to the kernel, and putting it in
//! scope.

use std::sync::Arc;

use lamgraph_reducer::{Node, Symbol, Term};

use super::{Applied, Declared, Global, Membership, Parameter};
use crate::cdle::context::Sort;
use crate::cdle::kernel::{
    Argument, Datatype, Definiens, Flaw, Lambda, Objection, Quantifier, Rule,
};
use crate::cdle::syntax::{Name, Passing};
use crate::cdle::{Elaborator, Judged, Proof, Refusal, Typed};
use crate::core::Span;

impl Elaborator<'_> {
    /// Defines `name` at the top level, if the kernel agrees. Gives the new constant.
    pub(super) fn define(
        &mut self,
        name: Name,
        typed: Typed,
        definiens: Definiens,
    ) -> Judged<Term> {
        let parameters = self.namespace.parameters.clone();
        let definiens = match definiens {
            Definiens::Term(proof) => {
                self.require_parameters_erased(name, typed.value)?;
                Definiens::Term(self.close_proof(name.span, &parameters, proof))
            }
            Definiens::Type { ty, kind } => Definiens::Type {
                ty: self.close_value(Sort::Type, ty),
                kind: self.close_classifier(Sort::Type, kind),
            },
        };
        match self.submit(name, definiens) {
            Ok(constant) => {
                let sort = self.sort_under(typed.classifier);
                let global = self.constant(sort, constant, None);
                self.bind_own(name, global, Some(typed.classifier));
                Ok(constant)
            }
            Err(objection) if self.is_excused(&objection) => {
                self.define_unproved(name, Some(typed.value), typed.classifier)
            }
            Err(objection) => Err(objection.into()),
        }
    }

    /// Lets the check go on after an error. The kernel gives `name` no type, so nothing that rests
    /// on it is accepted.
    pub(super) fn define_unproved(
        &mut self,
        name: Name,
        body: Option<Term>,
        classifier: Term,
    ) -> Judged<Term> {
        let sort = self.sort_under(classifier);
        if let Some(body) = body.filter(|_| sort == Sort::Term) {
            self.require_parameters_erased(name, body)?;
        }
        let body = body.map(|body| self.close_value(sort, body));
        let (constant, closed) = (
            self.fold(name.symbol, body),
            self.close_classifier(sort, classifier),
        );
        if sort == Sort::Term {
            // If it may not even be mentioned, what mentions it is excused in its turn.
            self.kernel(name.span).mention(constant).ok();
        }
        let global = self.constant(sort, constant, Some(closed));
        self.bind_own(name, global, Some(classifier));
        Ok(constant)
    }

    /// `kind`, over its own `parameters`, is expanded wherever `name` is used.
    pub(super) fn define_kind(
        &mut self,
        name: Name,
        parameters: &[Typed],
        kind: Term,
    ) -> Judged<()> {
        let whole = self.quantify(Quantifier::KindPi, parameters, kind);
        let whole = self.close_classifier(Sort::Kind, whole);
        if let Err(objection) = self.kernel(name.span).define_kind(whole)
            && !self.is_excused(&objection)
        {
            return Err(objection.into());
        }
        let value = self.function(parameters, kind);
        let classifier = self.quantify(Quantifier::KindPi, parameters, self.formers.superkind);
        let closed = Typed::new(
            self.close_value(Sort::Kind, value),
            self.close_classifier(Sort::Kind, classifier),
        );
        let global = self.global_of(Sort::Kind, closed, Rule::Name(closed.value));
        self.bind_own(name, global, Some(classifier));
        Ok(())
    }

    /// Puts in scope a constant that the kernel has made for a datatype.
    pub(in crate::cdle) fn bind_constant(&mut self, name: Name, sort: Sort, constant: Term) {
        let global = self.constant(sort, constant, None);
        self.bind_own(name, global, None);
    }

    /// A constructor takes the parameters of its module and its datatype as they are written, and
    /// drops them.
    pub(in crate::cdle) fn define_constructor(
        &mut self,
        name: Name,
        datatype: &Datatype,
        position: usize,
        own: &[Parameter],
    ) -> Judged<()> {
        let mut global = self.constructor(name, datatype, position, own)?;
        let mut erasing = None;
        if own.iter().any(|it| it.passing == Passing::Relevant) {
            let erased: Vec<_> = own.iter().map(|it| it.erased()).collect();
            erasing = Some(Arc::new(
                self.constructor(name, datatype, position, &erased)?,
            ));
        }
        global.constructor = Some(Membership {
            datatype: datatype.head,
            position,
            parameters: own.iter().map(|it| it.passing).collect(),
            erasing,
        });
        self.bind_own(name, global, None);
        Ok(())
    }

    fn constructor(
        &mut self,
        name: Name,
        datatype: &Datatype,
        position: usize,
        own: &[Parameter],
    ) -> Judged<Global> {
        let parameters = [&self.namespace.parameters, own].concat();
        let rule = Rule::Constructor(datatype.head, position);
        if parameters.iter().all(|it| it.passing != Passing::Relevant) {
            return Ok(self.global_of(Sort::Term, datatype.variants[position].typed, rule));
        }
        let (bare, arguments) = (
            self.core(name.span, rule),
            self.pass_erased(name.span, &parameters),
        );
        let applied = self.core(name.span, Rule::Apply(bare, arguments));
        let proof = self.close_proof(name.span, &parameters, applied);
        let constant = self.submit(name, Definiens::Term(proof))?;
        Ok(self.constant(Sort::Term, constant, None))
    }

    /// The only way to a definition that has a type in the kernel.
    fn submit(&mut self, name: Name, definiens: Definiens) -> Result<Term, Box<Objection>> {
        #[cfg(test)]
        self.submit_corruptions(name.span, definiens);
        let text = self.text(name.symbol).to_owned();
        self.kernel(name.span).define(&text, definiens)
    }

    /// Whether `objection` only meets a hole or an error that is reported, so that the file is
    /// refused in any case.
    pub(super) fn is_excused(&mut self, objection: &Objection) -> bool {
        matches!(objection.flaw, Flaw::Unknown(_))
            && (self.session.has_errors() || !self.holes.is_empty())
    }

    /// Each of `parameters` as an erased argument.
    pub(super) fn pass_erased(&mut self, span: Span, parameters: &[Parameter]) -> Vec<Argument> {
        let pass = |parameter: &Parameter| match parameter.passing {
            Passing::Type => Argument::Type(parameter.variable.value),
            _ => Argument::Erased(self.core(span, Rule::Name(parameter.variable.value))),
        };
        parameters.iter().map(pass).collect()
    }

    /// A name that unfolds to `body`, or never unfolds if there is none.
    pub(in crate::cdle) fn fold(&mut self, name: Symbol, body: Option<Term>) -> Term {
        let text = self.text(name).to_owned();
        let graph = &mut self.session.graph;
        let definition = match body {
            Some(body) => graph.define(&text, body),
            None => graph.declare(&text),
        };
        graph.reference(definition)
    }

    /// Notes what inference and error reports need to know of a new definition.
    pub(in crate::cdle) fn take_note_of(&mut self, folded: Typed) {
        if let Node::Def(definition) = self.session.graph.node(folded.value)
            && (self.session.graph.body(definition)).is_some_and(|it| self.is_unfinished(it))
        {
            self.known.unfinished.insert(folded.value);
        }
        if self.is_kind(folded.classifier) {
            self.known.kinds.insert(folded.value, folded.classifier);
        }
    }

    /// Its classifier is the kernel's, unless one is `claimed`.
    fn constant(&mut self, sort: Sort, constant: Term, claimed: Option<Term>) -> Global {
        let classifier = claimed.or(self.known.environment.classifier(constant));
        let typed = Typed::new(
            constant,
            classifier.expect("the kernel has made this constant"),
        );
        self.take_note_of(typed);
        if let Node::Def(definition) = self.session.graph.node(constant) {
            self.known.definitions.push(definition);
        }
        self.global_of(sort, typed, Rule::Name(constant))
    }

    fn global_of(&self, sort: Sort, typed: Typed, rule: Rule) -> Global {
        Global {
            sort,
            typed,
            rule,
            passing: self.namespace.passing.clone(),
            constructor: None,
        }
    }

    fn require_parameters_erased(&mut self, name: Name, value: Term) -> Judged<()> {
        for parameter in self.namespace.parameters.iter().rev() {
            if parameter.passing == Passing::Erased
                && self.session.graph.contains(value, parameter.variable.value)
            {
                let (erased, user) = (self.text(parameter.name.symbol), self.text(name.symbol));
                let message = format!("the parameter `{erased}` is erased, but `{user}` needs it");
                return Err(Refusal::new(name.span, message).with("it occurs in", value));
            }
        }
        Ok(())
    }

    fn close_proof(&mut self, span: Span, parameters: &[Parameter], proof: Proof) -> Proof {
        parameters.iter().rfold(proof, |body, parameter| {
            let rule = Rule::Lambda(Lambda {
                is_erased: parameter.passing != Passing::Relevant,
                variable: parameter.variable.value,
                domain: Some(parameter.variable.classifier),
                body,
            });
            self.core(span, rule)
        })
    }

    fn close_value(&mut self, sort: Sort, value: Term) -> Term {
        let (formers, graph) = (&self.formers, &mut self.session.graph);
        (self.namespace.parameters.iter()).rfold(value, |value, parameter| {
            match parameter.passing {
                _ if sort != Sort::Term => formers.function(graph, &[parameter.variable], value),
                Passing::Relevant => graph.lam_over(parameter.variable.value, value),
                Passing::Erased | Passing::Type => value,
            }
        })
    }

    fn close_classifier(&mut self, sort: Sort, classifier: Term) -> Term {
        let (formers, graph) = (&self.formers, &mut self.session.graph);
        (self.namespace.parameters.iter()).rfold(classifier, |body, parameter| {
            let quantifier = match (sort, parameter.passing) {
                (Sort::Term, Passing::Relevant) => Quantifier::Pi,
                (Sort::Term, _) => Quantifier::Forall,
                _ => Quantifier::KindPi,
            };
            formers.quantify(graph, quantifier, &[parameter.variable], body)
        })
    }

    /// Inside its module, a name stands for its definition applied to the parameters. That has
    /// `classifier`, if it is at hand.
    fn bind_own(&mut self, name: Name, global: Global, classifier: Option<Term>) {
        let arguments = self.namespace.arguments.clone();
        let value = global.applied_to(&mut self.session.graph, &arguments);
        self.remember_instance(&global, value);
        if global.sort != Sort::Kind
            && self.session.sources.text(name.span) == self.text(name.symbol)
        {
            let found = classifier.unwrap_or(global.typed.classifier);
            self.session
                .observe_type(name.span, None, [Some(found), None]);
        }
        let global = Arc::new(global);
        self.bind(name, Some(global.clone()));
        let applied = Applied {
            global,
            arguments,
            instance: classifier.map(|classifier| Typed::new(value, classifier)),
        };
        self.namespace.scope.apply(name.symbol, applied);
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
