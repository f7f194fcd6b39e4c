//! The kernel of Trellys: a function for each typing rule, over annotated terms in the graph.
//!
//! An elaborator may call the rules to learn the types of the parts that it has read. What it gets
//! is a draft. A name enters the [`Environment`] only through [`Kernel::declare`], which sets all
//! drafts aside and derives the whole closed term again, so every variable is used in its scope.

mod annotated;
mod datatypes;
mod derivation;
mod environment;
mod equality;
mod functions;
mod refusal;

pub(crate) use annotated::Head;
pub(crate) use datatypes::{Pattern, Scrutinee, Telescope};
pub(crate) use environment::{DataConstructor, Datatype, Declaration, Environment, Global};
pub(crate) use refusal::{Facts, Judged, Refusal, refusal};

use std::sync::Arc;

use lamgraph_reducer::{Node, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{FileId, Session, Span};
use crate::family::kernel::{Formers, Mode, fresh};

/// `Γ ⊢ a : A`, where `A` is well-formed.
#[derive(Clone, Copy)]
pub(crate) struct Typed {
    term: Term,
    ty: Term,
    erased: Term,
    is_value: bool,
}

impl Typed {
    /// `a`
    pub(crate) fn term(self) -> Term {
        self.term
    }

    /// `A`
    pub(crate) fn ty(self) -> Term {
        self.ty
    }

    /// `|a|`
    pub(crate) fn erased(self) -> Term {
        self.erased
    }
}

/// The kernel, for the time of one declaration.
pub(crate) struct Kernel<'a> {
    pub(crate) session: &'a mut Session,
    heads: &'a mut annotated::Heads,
    file: &'a mut environment::File,
    formers: Formers,
    /// The datatype whose constructors are being checked.
    declaring: Option<Arc<Datatype>>,
    /// A variable is its own node and has one type, so a term has its type whatever else the
    /// context holds.
    derived: FxHashMap<Term, Typed>,
    /// The joins that have succeeded, up to the names of variables, so that none is paid twice.
    joined: FxHashSet<(Term, [u64; 2])>,
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(
        session: &'a mut Session,
        environment: &'a mut Environment,
        file: FileId,
    ) -> Self {
        Self {
            formers: Formers::with_arrows(&mut session.graph),
            session,
            heads: &mut environment.heads,
            file: environment.files.entry(file).or_default(),
            declaring: None,
            derived: FxHashMap::default(),
            joined: FxHashSet::default(),
        }
    }

    pub(crate) fn formers(&self) -> Formers {
        self.formers
    }

    /// Runs `check` with no draft in sight. What it finds of closed terms holds for the whole file.
    fn afresh<T>(&mut self, check: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        let drafts = std::mem::take(&mut self.derived);
        let result = check(self);
        let (derived, graph) = (
            std::mem::replace(&mut self.derived, drafts),
            &self.session.graph,
        );
        if result.is_ok() && self.declaring.is_none() {
            let closed = derived
                .into_iter()
                .filter(|it| !graph.has_free_variables(it.0));
            self.file.settled.extend(closed);
        }
        result
    }

    /// `⊢ term : A`, as more than a draft, so that [`Kernel::declare`] need not derive it again.
    pub(crate) fn settle(&mut self, span: Span, term: Term) -> Judged<Typed> {
        let typed = self.afresh(|this| this.derive(span, term))?;
        self.derived.insert(term, typed);
        Ok(typed)
    }

    fn known(&self, term: Term) -> Option<Typed> {
        let derived = self.derived.get(&term);
        derived.or_else(|| self.file.settled.get(&term)).copied()
    }

    fn conclude(&mut self, term: Term, ty: Term, erased: Term, is_value: bool) -> Typed {
        let typed = Typed {
            term,
            ty,
            erased,
            is_value,
        };
        self.derived.insert(term, typed);
        typed
    }

    /// A binder of `variable` in `body`.
    fn bind(&mut self, variable: Typed, body: Term) -> Term {
        self.session.graph.bind_over(variable.term, body)
    }

    /// `(x:domain) → codomain` or `[x:domain] → codomain`
    fn arrow(&mut self, mode: Mode, variable: Typed, [domain, codomain]: [Term; 2]) -> Term {
        let parts = [domain, self.bind(variable, codomain)];
        self.formers
            .product_of(&mut self.session.graph, mode, parts)
    }

    fn name_of(&self, variable: Typed) -> &str {
        match self.session.graph.node(variable.term) {
            Node::Free(name) => self.session.graph.text(name),
            _ => "x",
        }
    }

    /// T_TYPE: `⋆ : ⋆`
    pub(crate) fn star(&mut self) -> Typed {
        let star = self.formers.star;
        self.conclude(star, star, star, true)
    }

    /// T_VAR, for a new variable. Its type must be well-formed, as the context must.
    pub(crate) fn assume(&mut self, span: Span, name: &str, ty: Term) -> Judged<Typed> {
        self.well_formed(span, ty)?;
        let variable = fresh(&mut self.session.graph, name);
        Ok(self.conclude(variable, ty, variable, true))
    }

    /// `typed`, with its type spelt as `expected` is, which must be well-formed.
    pub(crate) fn require_type(
        &mut self,
        span: Span,
        typed: Typed,
        expected: Term,
    ) -> Judged<Typed> {
        let (ty, found) = (expected, typed.ty);
        if self.session.are_identical(expected, found) {
            return Ok(Typed { ty, ..typed });
        }
        let message = "this does not have the type expected of it";
        Err(refusal(span, message, Facts::Mismatch { expected, found }))
    }

    fn require_value(&self, span: Span, typed: Typed, role: &str) -> Judged<()> {
        match typed.is_value {
            true => Ok(()),
            false => Err(refusal(
                span,
                format!("{role} must be a value"),
                Facts::NoValue(typed.erased),
            )),
        }
    }

    /// The side condition `x ∉ FV(|b|)`.
    fn require_erased(&mut self, span: Span, variable: Typed, body: Typed) -> Judged<()> {
        if !self.session.graph.contains(body.erased, variable.term) {
            return Ok(());
        }
        let name = self.name_of(variable);
        let message = format!("`{name}` is erased, so it cannot be used at run time");
        Err(refusal(span, message, Facts::None))
    }
}
