//! What a check notes about one top-level item for an editor. No verdict depends on it.

use lamgraph_reducer::Term;

use super::{Session, Span};

/// What a token is, for highlighting and completion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A bound term variable, or a name that is not known.
    Variable,
    /// A bound type variable.
    TypeVariable,
    /// A defined term.
    Function,
    /// A defined type or kind, or a datatype.
    Type,
    /// A constructor of a datatype.
    Constructor,
    /// A module's name or path.
    Module,
    /// A reserved word or a binder.
    Keyword,
    /// An arrow or another symbol.
    Operator,
    /// A numeral.
    Number,
    /// A comment.
    Comment,
}

#[derive(Clone, Default)]
pub(crate) struct Notes {
    /// The top-level names that the item declares. The first stands for the whole item.
    pub(crate) declared: Vec<(Span, Role)>,
    pub(crate) uses: Vec<Use>,
    pub(crate) locals: Vec<Local>,
    /// Of two about one span, the later holds.
    pub(crate) observations: Vec<(Span, Seen)>,
}

/// A name in the text. One that is being bound or declared is its own target.
#[derive(Clone, Copy)]
pub(crate) struct Use {
    pub(crate) span: Span,
    pub(crate) target: Span,
    pub(crate) role: Role,
}

/// A bound name, and the text in which it is in scope.
#[derive(Clone)]
pub(crate) struct Local {
    pub(crate) name: String,
    pub(crate) scope: Span,
    pub(crate) role: Role,
}

/// What was found of a part of the text.
#[derive(Clone)]
pub(crate) enum Seen {
    Term {
        /// Its erasure, in which the variables in scope are free variables.
        value: Option<Term>,
        found: Option<Term>,
        expected: Option<Term>,
    },
    Hole {
        goal: Option<Term>,
        /// Outermost first.
        context: Vec<Assumption>,
    },
    /// What the text leaves out here.
    Inferred {
        /// Such as "type arguments".
        what: &'static str,
        insertions: Vec<Insertion>,
        /// Whether each variable in them can be named here.
        is_writable: bool,
    },
}

#[derive(Clone)]
pub(crate) struct Assumption {
    pub(crate) name: String,
    pub(crate) classifier: Term,
    pub(crate) is_erased: bool,
}

/// An inferred `term`, which would be written at the byte `at`, as an argument between `around`.
#[derive(Clone)]
pub(crate) struct Insertion {
    pub(crate) label: String,
    pub(crate) term: Term,
    pub(crate) at: usize,
    pub(crate) around: [&'static str; 2],
}

impl Session {
    /// The notes on the current item, if an editor wants any. It wants none on imported files.
    #[inline]
    pub(crate) fn notes(&mut self) -> Option<&mut Notes> {
        self.notes.as_mut().filter(|_| self.modules.is_at_root())
    }

    #[inline]
    pub(crate) fn observe(&mut self, span: Span, seen: Seen) {
        if let Some(notes) = self.notes() {
            notes.observations.push((span, seen));
        }
    }

    /// Observes that the text at `span` has a type, or should have one.
    #[inline]
    pub(crate) fn observe_type(
        &mut self,
        span: Span,
        value: Option<Term>,
        [found, expected]: [Option<Term>; 2],
    ) {
        self.observe(
            span,
            Seen::Term {
                value,
                found,
                expected,
            },
        );
    }

    pub(crate) fn observation_count(&mut self) -> usize {
        self.notes().map_or(0, |notes| notes.observations.len())
    }

    /// Takes back the observations after the first `count`, as those of an attempt that failed.
    pub(crate) fn withdraw_observations(&mut self, count: usize) -> Vec<(Span, Seen)> {
        (self.notes()).map_or_else(Vec::new, |notes| notes.observations.split_off(count))
    }
}
