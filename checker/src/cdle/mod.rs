//! CDLE, as Cedille's `.ced` files write it.
//!
//! Only `kernel` is trusted. The rest is an elaborator: it reads a file, infers what is left out,
//! explains errors, and hands the kernel an explicit core term for each definition.
//!
//! Kinds, types and erased terms are closed terms of the graph: a rule opens a binder with a fresh
//! variable and abstracts it again on the way out.

#[cfg(any(test, feature = "audit"))]
mod audit;
mod context;
mod data;
mod editor;
mod elaboration;
mod inference;
mod kernel;
mod modules;
mod report;
mod syntax;

use lamgraph_reducer::{Definition, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Calculus, FileId, Recursive, Session, Span};
use kernel::{Argument, Environment, Formers, Kernel, Passing, Proof, Proofs, Rule, Typed};
use modules::{Module, Namespace};
use report::{Judged, Refusal};

/// What the files of a session have declared.
#[derive(Clone, Default)]
pub(crate) struct Cdle {
    formers: Option<Formers>,
    environment: Environment,
    /// The kind of each type variable and type definition. Terms have no entry.
    kinds: FxHashMap<Term, Term>,
    /// For each `Type/r`, its `isType/r`.
    witnesses: FxHashMap<Term, Typed>,
    /// Every top-level definition, oldest first.
    definitions: Vec<Definition>,
    /// The local definitions, whose bodies may hold variables.
    locals: FxHashSet<Term>,
    /// Holes, refused definitions that have no erasure, and the definitions that need those.
    unfinished: FxHashSet<Term>,
    #[cfg(test)]
    saboteur: audit::Saboteur,
}

impl Calculus for Cdle {
    type Module = Module;

    fn check(&mut self, session: &mut Session, file: FileId) -> Module {
        #[cfg(feature = "audit")]
        let earlier = self.definitions.len();
        let (commands, mut namespace) =
            (syntax::Parser::parse(session, file), Namespace::default());
        let mut elaborator = self.elaborator(session, &mut namespace);
        let _ = (commands.into_iter()).try_for_each(|it| elaborator.take_command(&it.1));
        #[cfg(feature = "audit")]
        audit::assert_all_true(self, &session.graph, earlier);
        namespace.finish(file)
    }
}

impl Cdle {
    fn elaborator<'a>(
        &'a mut self,
        session: &'a mut Session,
        namespace: &'a mut Namespace,
    ) -> Elaborator<'a> {
        let formers = (self.formers).get_or_insert_with(|| Formers::new(&mut session.graph));
        Elaborator {
            formers: *formers,
            session,
            known: self,
            namespace,
            proofs: Proofs::new(),
            holes: Vec::new(),
            wasted_steps: 0,
            progress: 0,
            defining: Vec::new(),
        }
    }
}

/// The elaborator of one file.
struct Elaborator<'a> {
    session: &'a mut Session,
    known: &'a mut Cdle,
    formers: Formers,
    namespace: &'a mut Namespace,
    /// The core terms of the current definition.
    proofs: Proofs,
    /// The holes of the current definition.
    holes: Vec<Refusal>,
    /// The steps of the current definition that went into readings that failed.
    wasted_steps: u64,
    /// How many subterms have been found well typed, on the readings that are being followed.
    progress: u64,
    /// The names whose definitions are being read, and whether each is a type's.
    defining: Vec<(Symbol, bool)>,
}

/// A term of the source: its erasure, its type and its core term.
#[derive(Clone, Copy, Debug)]
struct Proved {
    value: Term,
    classifier: Term,
    proof: Proof,
}

impl Proved {
    fn typed(self) -> Typed {
        Typed::new(self.value, self.classifier)
    }
}

/// The type to check against, or `None` to synthesize one.
type Goal = Option<Term>;

impl Elaborator<'_> {
    fn kernel(&mut self, span: Span) -> Kernel<'_> {
        let environment = &mut self.known.environment;
        Kernel::new(self.session, environment, &self.formers, &self.proofs, span)
    }

    /// Whether a premise fails. Tests switch this off, to leave wrong proofs to the kernel alone.
    fn objects_unless(&self, holds: bool) -> bool {
        #[cfg(test)]
        let holds = holds || self.known.saboteur.is_gullible;
        !holds
    }

    fn core(&mut self, span: Span, rule: Rule) -> Proof {
        self.proofs.push((rule, span));
        Proof(self.proofs.len() - 1)
    }

    fn proved(&mut self, span: Span, rule: Rule, value: Term, classifier: Term) -> Proved {
        Proved {
            value,
            classifier,
            proof: self.core(span, rule),
        }
    }

    /// `term` as it synthesizes `ty`, which it has been checked against.
    fn ascribed(&mut self, span: Span, term: Proved, ty: Term) -> Proved {
        self.proved(span, Rule::Ascribe(ty, term.proof), term.value, ty)
    }

    /// `term` as it synthesizes whatever the goal, so that the kernel asks what we have asked.
    fn synthesized(&mut self, span: Span, term: Proved) -> Proved {
        let rule = Rule::Synthesize(term.proof);
        self.proved(span, rule, term.value, term.classifier)
    }
}

impl Recursive for Elaborator<'_> {
    type Error = Box<Refusal>;

    fn session(&mut self) -> &mut Session {
        self.session
    }
}

impl Argument {
    /// A term as an argument.
    fn passed(passing: Passing, proof: Proof) -> Self {
        match passing {
            Passing::Relevant => Self::Relevant(proof),
            Passing::Erased | Passing::Type => Self::Erased(proof),
        }
    }
}
