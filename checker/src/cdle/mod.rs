//! CDLE, as Cedille's `.ced` files write it.
//!
//! Kinds, types and erased terms are closed terms of the graph: a rule opens a binder with a fresh
//! variable and abstracts it again on the way out. `rules` and `data` are what must be trusted.
//! `inference` only proposes type arguments, guides and motives, which the rules then verify.

mod context;
mod data;
mod formers;
mod inference;
mod modules;
mod report;
mod rules;
mod syntax;

use std::sync::Arc;

use lamgraph_reducer::{Definition, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Calculus, FileId, Recursive, Session};
use data::Datatype;
use formers::Formers;
use modules::{Module, Namespace};
use report::{Judged, Refusal};

/// What the files of a session have declared.
#[derive(Default)]
pub(crate) struct Cdle {
    formers: Option<Formers>,
    /// The kind of each type variable and type definition. Terms have no entry.
    kinds: FxHashMap<Term, Term>,
    /// Each datatype, by its own name.
    datatypes: FxHashMap<Term, Arc<Datatype>>,
    /// Each datatype `D`, by `Is/D`.
    witnessed: FxHashMap<Term, Arc<Datatype>>,
    /// For each `Type/r`, the type of `isType/r`.
    witness_types: FxHashMap<Term, Term>,
    /// Every top-level definition, oldest first.
    definitions: Vec<Definition>,
    /// The local definitions, whose bodies may hold variables.
    locals: FxHashSet<Term>,
    /// Holes, refused definitions that have no erasure, and the definitions that need those.
    unfinished: FxHashSet<Term>,
    /// Weak head forms of types, good until a definition is opened or closed.
    exposed: FxHashMap<Term, Term>,
}

impl Calculus for Cdle {
    type Module = Module;

    fn check(&mut self, session: &mut Session, file: FileId) -> Module {
        let formers = *self
            .formers
            .get_or_insert_with(|| Formers::new(&mut session.graph));
        let commands = syntax::Parser::parse(session, file);
        let judge = Judge {
            session,
            known: self,
            formers,
            namespace: Namespace::default(),
            holes: Vec::new(),
            wasted_steps: 0,
        };
        judge.check_module(file, commands)
    }
}

/// The checker of one file.
struct Judge<'a> {
    session: &'a mut Session,
    known: &'a mut Cdle,
    formers: Formers,
    namespace: Namespace,
    /// The holes of the current definition.
    holes: Vec<Refusal>,
    /// The steps of the current definition that went into readings that failed.
    wasted_steps: u64,
}

/// An erased term with its type, a type with its kind, or a kind with `□`.
#[derive(Clone, Copy, Debug)]
struct Typed {
    value: Term,
    classifier: Term,
}

impl Typed {
    fn new(value: Term, classifier: Term) -> Self {
        Self { value, classifier }
    }

    fn with_type(self, classifier: Term) -> Self {
        Self { classifier, ..self }
    }
}

/// The type to check against, or `None` to synthesize one.
type Goal = Option<Term>;

impl Recursive for Judge<'_> {
    type Error = Box<Refusal>;

    fn session(&mut self) -> &mut Session {
        self.session
    }
}
