//! The kernel of T^vec. A name enters the [`Environment`] only through [`Kernel::define`], which
//! computes the type of an [`Annotated`] term whatever made that.

mod annotated;
mod functions;
mod primitives;
mod types;
mod vocabulary;

pub(crate) use annotated::Annotated;
pub(crate) use vocabulary::Vocabulary;

use lamgraph_reducer::Term;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Checked, Diagnostic, Session, Span};
use crate::family::kernel::{Locals, Numerals, require};

/// The definitions of every file of a session.
#[derive(Clone, Default)]
pub(crate) struct Environment {
    vocabulary: Option<Vocabulary>,
    numerals: Numerals,
    /// Without large eliminations, and with them. The two erase `λ⁻` differently, and do not mix.
    systems: [System; 2],
}

#[derive(Clone, Default)]
struct System {
    /// The type of each definition.
    types: FxHashMap<Term, Term>,
    /// The types and erased terms with no variables that are known to be well-formed.
    well_formed: FxHashSet<(Term, types::Sort)>,
}

/// `Γ ⊩ t : φ`, as `|t|` and `φ`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Typed {
    pub(crate) erased: Term,
    pub(crate) ty: Term,
}

/// The kernel, for the time of one declaration.
pub(crate) struct Kernel<'a> {
    pub(crate) session: &'a mut Session,
    system: &'a mut System,
    numerals: &'a mut Numerals,
    words: Vocabulary,
    is_large: bool,
    /// Where a refusal points: the name of the definition being checked.
    span: Span,
    locals: Locals,
    /// The pairs known to join, so that one which the elaborator asked about is not paid twice.
    joinable: FxHashSet<[Term; 2]>,
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(
        session: &'a mut Session,
        environment: &'a mut Environment,
        is_large: bool,
        span: Span,
    ) -> Self {
        let make = || Vocabulary::new(&mut session.graph);
        Self {
            words: *environment.vocabulary.get_or_insert_with(make),
            session,
            system: &mut environment.systems[usize::from(is_large)],
            numerals: &mut environment.numerals,
            is_large,
            span,
            locals: Locals::default(),
            joinable: FxHashSet::default(),
        }
    }

    pub(crate) fn words(&self) -> Vocabulary {
        self.words
    }

    /// Checks `name := body` in the empty context.
    pub(crate) fn define(&mut self, name: &str, body: &Annotated) -> Checked<Typed> {
        let Typed { erased, ty } = self.infer(body)?;
        let definition = self.session.graph.define(name, erased);
        let erased = self.session.graph.reference(definition);
        self.system.types.insert(erased, ty);
        Ok(Typed { erased, ty })
    }

    /// `Γ ⊩ term : φ`
    fn infer(&mut self, term: &Annotated) -> Checked<Typed> {
        self.session.check_stack(self.span)?;
        let typed = match *term {
            Annotated::Name(name) => self.var(name),
            Annotated::Numeral(count) => self.numeral(self.span, count),
            Annotated::Lambda {
                mode,
                variable,
                domain,
                ref body,
            } => self.abs(mode, variable, domain, body),
            Annotated::Apply(ref head, ref arguments) => {
                let head = self.infer(head)?;
                let mut arguments = arguments.iter();
                arguments.try_fold(head, |function, (mode, it)| self.app(function, *mode, it))
            }
            Annotated::Let {
                variable,
                ref value,
                ref body,
            } => self.local(variable, value, body),
            Annotated::Ascribe(ref body, ty) => self.ascription(body, ty),
            Annotated::Succ(ref number) => self.succ(number),
            Annotated::Nil(element) => self.nil(element),
            Annotated::Cons([ref head, ref tail]) => self.cons(head, tail),
            Annotated::NatRecursor(motive, ref operands) => self.nat_recursor(motive, operands),
            Annotated::VecRecursor(motive, ref operands) => self.vec_recursor(motive, operands),
            Annotated::Join([ref left, ref right]) => {
                let sides = [self.infer(left)?.erased, self.infer(right)?.erased];
                self.join(sides)
            }
            Annotated::JoinErased(sides) => {
                sides.iter().try_for_each(|&side| self.require_term(side))?;
                self.join(sides)
            }
            Annotated::Cast(motive, [ref proof, ref subject]) => self.cast(motive, proof, subject),
            Annotated::Fold {
                ty,
                ref predecessor,
                ref subject,
            } => self.fold(ty, predecessor.as_deref(), subject),
            Annotated::Unfold {
                ref predecessor,
                ref subject,
            } => self.unfold(predecessor.as_deref(), subject),
        }?;
        // Binders are abstracted on the way out, which can be the slower half.
        self.session.tick(self.span)?;
        Ok(typed)
    }

    /// `|term|`, if `Γ ⊩ term : ty`. Types are compared up to α, with definitions for their bodies.
    fn check(&mut self, term: &Annotated, ty: Term) -> Checked<Term> {
        let found = self.infer(term)?;
        let is_identical = self.session.are_identical(ty, found.ty);
        self.require(
            is_identical,
            "a premise has another type than its rule asks for",
        )?;
        Ok(found.erased)
    }

    fn require(&self, holds: bool, otherwise: &str) -> Checked<()> {
        require(holds, self.span, otherwise)
    }

    fn refusal(&self, reason: &str) -> Diagnostic {
        Diagnostic::ill_typed(self.span, reason)
    }
}
