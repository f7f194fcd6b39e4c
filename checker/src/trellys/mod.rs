//! The call-by-value core of Trellys (Sjöberg et al.).
//!
//! [`rules`] is the trusted part: a function for each typing rule, over fully annotated terms in
//! the graph. Types keep their annotations because the application rule checks a type again after
//! substitution. [`elaboration`] reads the source, fills in annotations and calls the rules.

mod annotated;
mod elaboration;
mod explanation;
mod rules;

use std::sync::Arc;

use lamgraph_reducer::{Constructor, OperatorId, Term};
use rustc_hash::FxHashMap;

use crate::core::{Checked, Diagnostic, Recursive, Session};
use crate::family::{Declaration, Dialect, Formers, Globals, Language, Meaning};
use annotated::Head;
use elaboration::Template;
use rules::Typed;

#[derive(Default)]
pub(crate) struct Trellys {
    /// What each operator of an annotated term means.
    heads: FxHashMap<OperatorId, Head>,
    /// The numerals derived so far, from zero up, by the signature and erasure of their `S` and `0`.
    numerals: FxHashMap<[[Term; 2]; 2], Vec<Typed>>,
}

#[derive(Clone)]
pub(crate) enum Global {
    Definition(Typed),
    Datatype(Arc<Datatype>),
    /// A datatype, and a position among its constructors.
    Constructor(Arc<Datatype>, usize),
}

/// `data D Δ⁺ where { dᵢ : Δᵢ → D Δ⁺ }`
#[derive(Clone)]
pub(crate) struct Datatype {
    name: Arc<str>,
    parameters: usize,
    /// `Δ⁺ → ⋆`
    signature: Term,
    /// `None` if it is abstract, as every datatype is within its own declaration.
    constructors: Option<Vec<DataConstructor>>,
}

#[derive(Clone)]
struct DataConstructor {
    arm: Constructor,
    erased: Term,
    /// `Δ⁺ → Δᵢ → D Δ⁺`
    signature: Term,
}

impl Datatype {
    fn constructor(&self, position: usize) -> &DataConstructor {
        &self.constructors.as_deref().unwrap_or_default()[position]
    }
}

struct Checker<'a, 'module> {
    session: &'a mut Session,
    globals: &'a mut Globals<'module, Global>,
    known: &'a mut Trellys,
    formers: Formers,
    /// Every judgement derived in this declaration. A variable is its own node and has one type,
    /// so a term has its type whatever else the context holds.
    derived: FxHashMap<Term, Typed>,
    /// The template of the `conv` being read, if any.
    template: Option<Template>,
}

impl Recursive for Checker<'_, '_> {
    type Error = Diagnostic;

    fn session(&mut self) -> &mut Session {
        self.session
    }
}

impl Meaning for Global {
    fn erasure(&self) -> Option<Term> {
        match self {
            Self::Definition(typed) => Some(typed.erased()),
            Self::Constructor(datatype, position) => Some(datatype.constructor(*position).erased),
            Self::Datatype(_) => None,
        }
    }
}

impl Language for Trellys {
    type Global = Global;

    const DIALECT: Dialect = Dialect::Trellys;

    fn is_built_in(name: &str) -> bool {
        matches!(name, "abort" | "join" | "injdom" | "injrng" | "injtcon")
    }

    fn declare(
        &mut self,
        session: &mut Session,
        globals: &mut Globals<'_, Global>,
        declaration: &Declaration,
    ) -> Checked<()> {
        let mut checker = Checker {
            formers: Formers::new(&mut session.graph, Dialect::Trellys),
            session,
            globals,
            known: self,
            derived: FxHashMap::default(),
            template: None,
        };
        match declaration {
            Declaration::Definition(definition) => checker.declare_term(definition),
            Declaration::Data(data) => checker.declare_datatype(data),
            Declaration::Closure(_) | Declaration::Abbreviation(_) => {
                unreachable!("their keywords are not Trellys's")
            }
        }
    }
}
