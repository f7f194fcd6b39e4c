//! What the kernel is given: the annotated terms of Figures 5 and 6.

use lamgraph_reducer::Term;

use crate::family::kernel::Mode;

/// Each [`Term`] is a type, unless it is said to be something else. A `variable` is a free variable
/// of the graph, and a motive is a type under a binder for each of its variables.
#[derive(Clone, Debug)]
pub(crate) enum Annotated {
    /// A variable or a definition.
    Name(Term),
    Numeral(usize),
    Lambda {
        mode: Mode,
        variable: Term,
        domain: Term,
        body: Box<Self>,
    },
    Apply(Box<Self>, Vec<(Mode, Box<Self>)>),
    /// `(λ variable. body) value`
    Let {
        variable: Term,
        value: Box<Self>,
        body: Box<Self>,
    },
    Ascribe(Box<Self>, Term),
    Succ(Box<Self>),
    Nil(Term),
    Cons([Box<Self>; 2]),
    /// The motive; then the base, the step and the number.
    NatRecursor(Term, [Box<Self>; 3]),
    /// The motive; then the base, the step and the vector.
    VecRecursor(Term, [Box<Self>; 3]),
    Join([Box<Self>; 2]),
    /// The join of Figure 2, between two erased terms that need no types.
    JoinErased([Term; 2]),
    /// The motive; then the proof and the subject.
    Cast(Term, [Box<Self>; 2]),
    /// foldS, or foldZ if there is no predecessor.
    Fold {
        ty: Term,
        predecessor: Option<Box<Self>>,
        subject: Box<Self>,
    },
    /// unfoldS, or unfoldZ if there is no predecessor.
    Unfold {
        predecessor: Option<Box<Self>>,
        subject: Box<Self>,
    },
}
