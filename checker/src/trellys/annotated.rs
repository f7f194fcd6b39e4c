//! The annotated language of Figure 1 in the term graph. A variable, a definition and a relevant
//! application are the graph's own nodes, and the type formers are those of the erased language.

use lamgraph_reducer::{Node, Notation, Operator, Term};

use super::Checker;
use crate::core::{binder_notation, form, former, infix_notation};
use crate::family::{Mode, Product};

/// The other forms, with their operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Head {
    /// The domain, and a binder over the body.
    Lambda(Mode),
    /// The type, and a binder over the body.
    Rec,
    /// The function and the argument.
    IrrelevantApp,
    /// The type.
    Abort,
    /// The equation.
    Join([u64; 2]),
    /// The proof.
    InjDom,
    /// The proof and the argument.
    InjRng,
    /// The proof. Parameters count from 1.
    InjTCon(usize),
    /// The subject, its new type and the proofs.
    Conv,
    /// The scrutinee, the type, and for each branch binders for its fields and its equation.
    Case,
    /// The datatype or constructor of the operator's name: the parameters, then any fields.
    Declared,
}

impl Checker<'_, '_> {
    pub(super) fn annotated(&mut self, head: Head, operands: &[Term]) -> Term {
        let binder = |open, close| binder_notation(open, close, None);
        let (name, notation) = match head {
            Head::Lambda(Mode::Explicit) => ("λ".to_owned(), binder("λ", ". ")),
            Head::Lambda(Mode::Implicit) => ("λ[]".to_owned(), binder("λ[", "]. ")),
            Head::Rec => ("rec".to_owned(), binder("rec ", ". ")),
            Head::IrrelevantApp => ("[".to_owned(), infix_notation("(", " ])")),
            Head::Join([left, right]) => (format!("join {left} {right}"), Notation::Prefix),
            Head::InjTCon(position) => (format!("injtcon {position}"), Notation::Prefix),
            _ => (format!("{head:?}").to_lowercase(), Notation::Prefix),
        };
        self.with_head(head, &name, notation, operands)
    }

    /// A datatype or a constructor with its arguments.
    pub(super) fn declared(&mut self, name: &str, operands: &[Term]) -> Term {
        self.with_head(Head::Declared, name, Notation::Prefix, operands)
    }

    fn with_head(&mut self, head: Head, name: &str, notation: Notation, operands: &[Term]) -> Term {
        let operator = former(&mut self.session.graph, name, operands.len(), notation);
        self.known.heads.insert(operator, head);
        self.session.graph.form(operator, operands)
    }

    pub(super) fn head(&self, term: Term) -> Option<Head> {
        match self.session.graph.node(term) {
            Node::Form(operator, _) => self.known.heads.get(&operator).copied(),
            _ => None,
        }
    }

    /// A form of the erased language.
    pub(super) fn erased_form(&mut self, operator: Operator, operands: &[Term]) -> Term {
        form(&mut self.session.graph, operator, operands)
    }

    /// `term`, or what it abbreviates if it is the name of a definition.
    pub(super) fn exposed(&mut self, term: Term) -> Term {
        let graph = &self.session.graph;
        let Node::Def(definition) = graph.node(term) else {
            return term;
        };
        match graph.body(definition) {
            Some(body) if !matches!(graph.node(body), Node::Def(_)) => body,
            _ => self.session.inlined(term),
        }
    }

    pub(super) fn as_product(&mut self, ty: Term) -> Option<Product> {
        let ty = self.exposed(ty);
        self.formers.as_product(&self.session.graph, ty)
    }

    pub(super) fn as_equation(&mut self, ty: Term) -> Option<(Term, Term)> {
        let ty = self.exposed(ty);
        self.formers.as_equation(&self.session.graph, ty)
    }
}
