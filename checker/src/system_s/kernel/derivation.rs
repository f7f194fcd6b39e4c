//! What the kernel is given: a kind, a type or a term in which every rule but Conv leaves a mark.

use std::rc::Rc;

use lamgraph_reducer::Term;

use crate::family::kernel::Mode;

/// One may be shared by several parents, and is then checked once.
pub(crate) type Derivation = Rc<Rule>;

/// The last rule of a derivation. A `variable` is a free variable of the graph.
#[derive(Clone, Debug)]
pub(crate) enum Rule {
    /// `⋆`
    Star,
    /// A variable or a definition.
    Name(Term),
    /// `successor` applied `count` times to `zero`. Both are names.
    Numeral {
        successor: Term,
        zero: Term,
        count: usize,
    },
    /// `Π` or `∀`, in a type or in a kind.
    Product {
        mode: Mode,
        variable: Term,
        domain: Derivation,
        codomain: Derivation,
    },
    /// `ιx. T`. It is the type of its own variable, so it states what it will erase to.
    SelfType {
        variable: Term,
        erased: Term,
        body: Derivation,
    },
    /// Func, Indx, Poly or a function on types. An expected classifier may give the domain.
    Lambda {
        mode: Mode,
        variable: Term,
        domain: Option<Derivation>,
        body: Derivation,
    },
    /// SelfGen. The body's type names the body, so it states what that will erase to.
    SelfGen { subject: Term, body: Derivation },
    /// A head, and the rules that take its classifier apart.
    Eliminate(Derivation, Vec<Step>),
    /// `(body : classifier)`
    Ascribe {
        body: Derivation,
        classifier: Derivation,
    },
    /// `(λ variable. body) value`
    Let {
        variable: Term,
        value: Derivation,
        body: Derivation,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// App, Dex, Inst or the argument of a type.
    Argument(Mode, Derivation),
    SelfInst,
}

impl Rule {
    /// Whether it ends in `⋆`, as only a kind does.
    pub(super) fn is_kind(&self) -> bool {
        let mut last = self;
        while let Self::Product { codomain, .. } = last {
            last = codomain;
        }
        matches!(last, Self::Star)
    }
}
