//! Core terms: what the elaborator hands to the kernel. Nothing is left to infer.
//!
//! Types, kinds and erased terms in them are nodes of the term graph, and a variable is a free
//! variable there. Anyone may build a core term; it claims nothing until it is checked.

use lamgraph_reducer::Term;

use crate::core::Span;

/// A core term, in some [`Proofs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::cdle) struct Proof(pub(in crate::cdle) usize);

/// A judgement that the kernel has kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::cdle) struct Lemma(pub(super) usize);

/// The nodes of some core terms, each with its source.
pub(in crate::cdle) type Proofs = Vec<(Rule, Span)>;

#[derive(Clone, Debug)]
pub(in crate::cdle) enum Rule {
    /// A variable or a definition.
    Name(Term),
    /// The constructor of a datatype at a position. It takes every parameter erased.
    Constructor(Term, usize),
    /// A lemma, with an argument for each of its hypotheses.
    Lemma(Lemma, Vec<Argument>),
    /// `λ variable: domain. body`, or `Λ`.
    Lambda {
        is_erased: bool,
        variable: Term,
        domain: Option<Term>,
        body: Proof,
    },
    Apply(Proof, Vec<Argument>),
    /// `[t, u]`
    Pair(Proof, Proof),
    /// `t.1`
    First(Proof),
    /// `t.2`
    Second(Proof),
    /// `β{erasure}`
    Beta(Term),
    /// `ρ equation @ x. guide - body`, where `x` is index 0 in the guide.
    Rho {
        equation: Proof,
        guide: Term,
        body: Proof,
    },
    /// `φ equation - typed {erasure}`
    Phi {
        equation: Proof,
        typed: Proof,
        erasure: Term,
    },
    /// `δ - e`
    Delta(Proof),
    /// `ς e`
    Symmetry(Proof),
    /// `χ T - t`
    Ascribe(Term, Proof),
    /// `χ - t`
    Synthesize(Proof),
    /// `[name = definiens] - body`, where the name is a definition of the graph.
    Let(Term, Definiens, Proof),
    /// `open name - body`
    Open(Term, Proof),
    Match(Box<Match>),
}

/// How an argument is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::cdle) enum Passing {
    /// `f t`
    Relevant,
    /// `f -t`
    Erased,
    /// `f ·T`
    Type,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::cdle) enum Argument {
    Relevant(Proof),
    Erased(Proof),
    Type(Term),
}

impl Argument {
    /// A term as an argument.
    pub(in crate::cdle) fn passed(passing: Passing, proof: Proof) -> Self {
        match passing {
            Passing::Relevant => Self::Relevant(proof),
            Passing::Erased | Passing::Type => Self::Erased(proof),
        }
    }
}

/// What a name is defined as.
#[derive(Clone, Copy, Debug)]
pub(in crate::cdle) enum Definiens {
    Term(Proof),
    Type { ty: Term, kind: Term },
}

/// `σ<witness> scrutinee @motive {branches}`, or `μ`.
#[derive(Clone, Debug)]
pub(in crate::cdle) struct Match {
    /// The variables `Type/r`, `isType/r` and `r` of a `μ r`.
    pub(in crate::cdle) recursion: Option<[Term; 3]>,
    /// With the scrutinee's indices. A member of the datatype itself needs none.
    pub(in crate::cdle) witness: Option<(Proof, Vec<Term>)>,
    pub(in crate::cdle) scrutinee: Proof,
    pub(in crate::cdle) motive: Term,
    /// In the order of the constructors.
    pub(in crate::cdle) branches: Vec<Branch>,
}

#[derive(Clone, Debug)]
pub(in crate::cdle) struct Branch {
    /// A variable for each field.
    pub(in crate::cdle) fields: Vec<Term>,
    pub(in crate::cdle) body: Proof,
}
