//! System S (Fu and Stump): self types, implicit products and closures.
//!
//! The paper assigns types to plain λ-terms. The checker finds such a derivation for the erasure of
//! an annotated term, and types hold only erased terms.

mod closure;
mod context;
mod conversion;
mod dependencies;
mod derivation;
mod erasure;
mod explanation;
mod fomega;
mod inference;
mod kinding;
mod positivity;
mod silent;
mod typing;

use lamgraph_reducer::{OperatorId, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Checked, Diagnostic, Recursive, Session, binder_notation, former};
use crate::family::{Declaration, Dialect, Formers, Globals, Language, Meaning, Numerals};

#[derive(Default)]
pub(crate) struct SystemS {
    /// The body of each recursive type. The graph has none, so the engine never unfolds one.
    unfoldings: FxHashMap<Term, Term>,
    /// The recursive types, and the definitions that lead to one.
    leading_to_recursion: FxHashSet<Term>,
    /// For a type that only renames another, the end of that chain of names.
    aliases: FxHashMap<Term, Term>,
    numerals: Numerals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sort {
    Term,
    Type,
}

#[derive(Clone, Copy)]
pub(crate) struct Global {
    sort: Sort,
    meaning: Classified,
}

/// An erased term with its type, or a type with its kind.
#[derive(Clone, Copy)]
struct Classified {
    erased: Term,
    classifier: Term,
}

impl Classified {
    /// The same thing, at another classifier.
    fn at(self, classifier: Term) -> Self {
        Self { classifier, ..self }
    }
}

struct Checker<'a, 'module> {
    session: &'a mut Session,
    globals: &'a mut Globals<'module, Global>,
    types: &'a mut SystemS,
    formers: Formers,
    iota: OperatorId,
    /// The type or kind of each variable of this declaration, the nameless ones too.
    classifiers: FxHashMap<Term, Term>,
    /// What [`Checker::derives`] has found for each guess and its parts.
    derived: FxHashMap<Term, Option<Term>>,
    /// The judgements that [`Checker::derives`] is working on.
    pending: FxHashSet<(Term, Term)>,
}

impl Recursive for Checker<'_, '_> {
    type Error = Diagnostic;

    fn session(&mut self) -> &mut Session {
        self.session
    }
}

impl Meaning for Global {
    fn erasure(&self) -> Option<Term> {
        (self.sort == Sort::Term).then_some(self.meaning.erased)
    }
}

impl Language for SystemS {
    type Global = Global;

    const DIALECT: Dialect = Dialect::SystemS;

    fn is_built_in(_: &str) -> bool {
        false
    }

    fn declare(
        &mut self,
        session: &mut Session,
        globals: &mut Globals<'_, Global>,
        declaration: &Declaration,
    ) -> Checked<()> {
        let mut checker = Checker {
            formers: Formers::new(&mut session.graph, Dialect::SystemS),
            iota: former(&mut session.graph, "ι", 1, binder_notation("ι", ". ", None)),
            session,
            globals,
            types: self,
            classifiers: FxHashMap::default(),
            derived: FxHashMap::default(),
            pending: FxHashSet::default(),
        };
        match declaration {
            Declaration::Definition(it) if it.classifier.is_none() => checker.inferred(it)?,
            Declaration::Definition(it) => checker.closure(std::slice::from_ref(it))?,
            Declaration::Closure(members) => checker.closure(members)?,
            Declaration::Abbreviation(_) | Declaration::Data(_) => {
                unreachable!("their keywords are not System S's")
            }
        }
        if checker.session.options.fomega {
            for name in declaration.names() {
                checker.print_in_fomega(name)?;
            }
        }
        Ok(())
    }
}
