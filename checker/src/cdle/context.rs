//! Typing contexts, and opening and closing the binders of types.

use lamgraph_reducer::{Node, Symbol, Term};

use super::kernel::{Quantifier, Shape, apply_to};
use super::syntax::{Name, Passing};
use super::{Elaborator, Judged, Typed};
use crate::core::{Scope, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Term,
    Type,
    Kind,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Meaning {
    pub(super) sort: Sort,
    pub(super) typed: Typed,
    /// Whether it is a term variable that the program must not need.
    pub(super) is_erased: bool,
}

impl Meaning {
    pub(super) fn new(sort: Sort, typed: Typed) -> Self {
        let is_erased = false;
        Self {
            sort,
            typed,
            is_erased,
        }
    }
}

/// Γ: the module's parameters, and the variables and local definitions in scope.
#[derive(Clone, Default)]
pub(super) struct Context {
    pub(super) locals: Scope<Meaning>,
    /// In the guide of a `ρ`, whose variable has no type, terms are only scope-checked.
    pub(super) is_untyped: bool,
    /// The datatype with parameters whose constructors are being declared.
    pub(super) declaring: Option<Term>,
}

/// A free variable, with its type or kind.
pub(super) type Variable = Typed;

impl Elaborator<'_> {
    pub(super) fn look_up(
        &mut self,
        context: &Context,
        name: Symbol,
        span: Span,
    ) -> Judged<Meaning> {
        match context.locals.get(&name) {
            Some(&meaning) => Ok(meaning),
            None => self.look_up_global(context, name, span),
        }
    }

    pub(super) fn extend(
        &self,
        context: &Context,
        name: Symbol,
        typed: Typed,
        is_erased: bool,
    ) -> Context {
        if name == self.formers.blank {
            return context.clone();
        }
        let sort = self.sort_under(typed.classifier);
        let is_erased = is_erased && sort == Sort::Term;
        Context {
            locals: context.locals.with(
                name,
                Meaning {
                    sort,
                    typed,
                    is_erased,
                },
            ),
            ..*context
        }
    }

    /// Γ, x: classifier, for a binder in the text.
    pub(super) fn assume_written(
        &mut self,
        context: &Context,
        name: Name,
        classifier: Term,
        passing: Passing,
    ) -> (Context, Variable) {
        let variable = self.variable(name.symbol, classifier);
        if name.symbol != self.formers.blank {
            self.session
                .observe_type(name.span, None, [Some(classifier), None]);
        }
        let is_erased = passing != Passing::Relevant;
        (
            self.extend(context, name.symbol, variable, is_erased),
            variable,
        )
    }

    /// Γ, x: classifier
    pub(super) fn assume(
        &mut self,
        context: &Context,
        name: Symbol,
        classifier: Term,
    ) -> (Context, Variable) {
        let variable = self.variable(name, classifier);
        (self.extend(context, name, variable, false), variable)
    }

    /// Γ, x, where no rule will ask for the type of `x`.
    pub(super) fn assume_untyped(&mut self, context: &Context, name: Symbol) -> (Context, Term) {
        let (inner, variable) = self.assume(context, name, self.formers.superkind);
        (inner, variable.value)
    }

    pub(super) fn variable(&mut self, name: Symbol, classifier: Term) -> Variable {
        let variable = self.session.graph.fresh(name);
        if self.is_kind(classifier) {
            self.known.kinds.insert(variable, classifier);
        }
        Typed::new(variable, classifier)
    }

    /// The body of `binder` with a fresh variable of its `domain`.
    pub(super) fn open(&mut self, binder: Term, domain: Term, body: Term) -> (Variable, Term) {
        let name = self.formers.binder_name(&self.session.graph, binder);
        let variable = self.variable(name, domain);
        (variable, self.instantiate(body, variable.value))
    }

    /// A fresh variable for each `Π` of `kind`.
    pub(super) fn open_kind(&mut self, kind: Term) -> Vec<Variable> {
        let variables = self.formers.open_kind(&mut self.session.graph, kind);
        variables.iter().for_each(|&it| self.take_note_of(it));
        variables
    }

    pub(super) fn instantiate(&mut self, body: Term, value: Term) -> Term {
        if self.session.graph.is_closed(body) {
            return body;
        }
        self.session.graph.instantiate(body, value)
    }

    /// What is left of `classifier`, which starts with a quantifier for each of `arguments`.
    pub(super) fn specialize(&mut self, classifier: Term, arguments: &[Term]) -> Term {
        (self.formers).specialize(&mut self.session.graph, classifier, arguments)
    }

    pub(super) fn quantify(
        &mut self,
        quantifier: Quantifier,
        over: &[Variable],
        body: Term,
    ) -> Term {
        (self.formers).quantify(&mut self.session.graph, quantifier, over, body)
    }

    /// The type-level function of `over`.
    pub(super) fn function(&mut self, over: &[Variable], body: Term) -> Term {
        self.formers.function(&mut self.session.graph, over, body)
    }

    pub(super) fn arrow(&mut self, quantifier: Quantifier, domain: Term, codomain: Term) -> Term {
        self.formers
            .arrow(&mut self.session.graph, quantifier, domain, codomain)
    }

    pub(super) fn equation(&mut self, left: Term, right: Term) -> Term {
        self.formers.equation(&mut self.session.graph, left, right)
    }

    pub(super) fn apply_to(&mut self, head: Term, variables: &[Variable]) -> Term {
        apply_to(&mut self.session.graph, head, variables)
    }

    pub(super) fn shape(&self, term: Term) -> Shape {
        self.formers.shape(&self.session.graph, term)
    }

    pub(super) fn is_kind(&self, term: Term) -> bool {
        self.formers.is_kind(&self.session.graph, term)
    }

    /// The sort of what `classifier` classifies.
    pub(super) fn sort_under(&self, classifier: Term) -> Sort {
        if self.is_kind(classifier) {
            Sort::Type
        } else {
            Sort::Term
        }
    }

    /// Whether a closed argument of a type is itself a type.
    pub(super) fn is_type(&self, argument: Term) -> bool {
        let head = self.head(argument);
        !matches!(self.shape(head), Shape::Atom) || self.known.kinds.contains_key(&head)
    }

    pub(super) fn head(&self, mut term: Term) -> Term {
        while let Node::App(function, _) = self.session.graph.node(term) {
            term = function;
        }
        term
    }

    pub(super) fn text(&self, name: Symbol) -> &str {
        self.session.graph.text(name)
    }

    pub(super) fn name_of_constant(&self, constant: Term) -> &str {
        match self.session.graph.node(constant) {
            Node::Def(definition) => self.session.graph.definition_name(definition),
            _ => "_",
        }
    }
}
