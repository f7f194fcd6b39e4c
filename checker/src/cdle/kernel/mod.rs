//! The kernel of CDLE: a definition is accepted only if this has checked it.
//!
//! It is given an explicit core term, and believes nothing about it. It imports nothing from the
//! elaborator around it, and its [`Environment`] changes only through the functions here.
//! `docs/kernel.md` states the rules and why they are sound.
//!
//! In the comments, `⇒` synthesizes, `⇐` checks, `⇔` does either, `≅` is conversion and `|t|` is
//! erasure.

mod conversion;
mod datatypes;
mod elimination;
mod formers;
mod kinding;
mod objection;
mod positivity;
mod proof;
mod scope;
mod separation;
mod typing;

use std::sync::Arc;

use lamgraph_reducer::{Graph, Node, Term};
use rustc_hash::FxHashMap;

pub(super) use datatypes::{Datatype, Declaration, Variant};
pub(super) use elimination::Scrutinee;
pub(super) use formers::{Formers, Quantifier, Shape, Typed, apply_to};
pub(super) use objection::{Flaw, Objection};
pub(super) use proof::{
    Argument, Branch, Definiens, Lambda, Lemma, Match, Passing, Proof, Proofs, Rule,
};

use crate::core::{Session, Span};
use conversion::Results;
use kinding::{Outline, Outlines};
use objection::Ruled;
use scope::{Entry, Scope};

/// All that the kernel has accepted.
#[derive(Clone, Default)]
pub(super) struct Environment {
    constants: FxHashMap<Term, Entry>,
    /// Each datatype `D`, by `D` and by `Is/D`.
    datatypes: FxHashMap<Term, Arc<Datatype>>,
    /// Judgements `hypotheses ⊢ conclusion`.
    lemmas: Vec<(Arc<[Typed]>, Typed)>,
    outlines: Outlines,
    results: Results,
}

impl Environment {
    /// The type or the kind of a top-level name.
    pub(super) fn classifier(&self, name: Term) -> Option<Term> {
        self.constants.get(&name)?.classifier
    }

    /// The datatype whose name is `head`.
    pub(super) fn datatype(&self, head: Term) -> Option<Arc<Datatype>> {
        let found = self.datatypes.get(&head);
        found.filter(|it| it.head == head).cloned()
    }

    /// The datatype `D` whose `Is/D` is `head`.
    pub(super) fn witnessed_by(&self, head: Term) -> Option<Arc<Datatype>> {
        let found = self.datatypes.get(&head);
        found.filter(|it| it.witness == head).cloned()
    }
}

/// The check of one top-level item. Γ starts empty: a module's parameters arrive as binders.
pub(super) struct Kernel<'a> {
    session: &'a mut Session,
    environment: &'a mut Environment,
    formers: &'a Formers,
    proofs: &'a Proofs,
    scope: Scope,
    /// The source of what is being checked, for objections.
    span: Span,
}

impl<'a> Kernel<'a> {
    pub(super) fn new(
        session: &'a mut Session,
        environment: &'a mut Environment,
        formers: &'a Formers,
        proofs: &'a Proofs,
        span: Span,
    ) -> Self {
        Self {
            session,
            environment,
            formers,
            proofs,
            scope: Scope::default(),
            span,
        }
    }

    /// ⊢ t ⇒ T  gives  x = |t| : T,  and  ⊢ T ⇐ κ  gives  X = T : κ. Gives the new name.
    pub(super) fn define(mut self, name: &str, definiens: Definiens) -> Ruled<Term> {
        let typed = self.definiens(definiens)?;
        self.add_constant(name, Some(typed.value), typed.classifier)
    }

    /// ⊢ κ. A named kind is expanded where it is used, so nothing is kept.
    pub(super) fn define_kind(mut self, kind: Term) -> Ruled<()> {
        self.kind(kind).map(drop)
    }

    /// Lets types mention a term that was refused. It gets no type, so it proves nothing.
    pub(super) fn mention(mut self, name: Term) -> Ruled<()> {
        let Node::Def(definition) = self.session.graph.node(name) else {
            return Err(self.objection("only a definition can be mentioned"));
        };
        if let Some(body) = self.session.graph.body(definition) {
            self.erased_term(body)?;
        }
        let constants = &mut self.environment.constants;
        constants.entry(name).or_insert(Entry::UNPROVED);
        Ok(())
    }

    /// Δ ⊢ t ⇒ T, kept for [`Rule::Lemma`]. An import's argument is thus checked only once.
    pub(super) fn prove_lemma(mut self, hypotheses: &[Typed], proof: Proof) -> Ruled<Lemma> {
        self.assume_checked(hypotheses)?;
        let conclusion = self.infer(proof)?;
        let lemmas = &mut self.environment.lemmas;
        lemmas.push((hypotheses.into(), conclusion));
        Ok(Lemma(lemmas.len() - 1))
    }

    fn add_constant(&mut self, name: &str, body: Option<Term>, classifier: Term) -> Ruled<Term> {
        let entry = self.entry(classifier)?;
        let graph = self.graph();
        let definition = match body {
            Some(body) => graph.define(name, body),
            None => graph.declare(name),
        };
        let constant = graph.reference(definition);
        self.environment.constants.insert(constant, entry);
        Ok(constant)
    }

    fn graph(&mut self) -> &mut Graph {
        &mut self.session.graph
    }

    fn shape(&self, term: Term) -> Shape {
        self.formers.shape(&self.session.graph, term)
    }

    fn is_kind(&self, term: Term) -> bool {
        self.formers.is_kind(&self.session.graph, term)
    }

    fn quantify(&mut self, quantifier: Quantifier, over: &[Typed], body: Term) -> Term {
        (self.formers).quantify(&mut self.session.graph, quantifier, over, body)
    }

    /// `body`, taken out from under a binder for each of `values`.
    fn instantiate(&mut self, body: Term, values: &[Term]) -> Term {
        match self.session.graph.is_closed(body) {
            true => body,
            false => self.graph().instantiate_many(body, values),
        }
    }
}
