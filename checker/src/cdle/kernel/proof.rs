//! Core terms: what the elaborator hands to the kernel. Nothing is left to infer.
//!
//! Types, kinds and erased terms in them are nodes of the term graph, and a variable is a free
//! variable there. Anyone may build a core term; it claims nothing until it is checked.

use lamgraph_reducer::Term;

use crate::core::Span;

/// A core term, in some [`Proofs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Proof(pub(in crate::cdle) usize);

/// A judgement that the kernel has kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lemma(pub(super) usize);

/// The nodes of some core terms, each with its source.
pub(crate) type Proofs = Vec<(Rule, Span)>;

#[derive(Clone, Debug)]
pub(crate) enum Rule {
    /// A variable or a definition.
    Name(Term),
    /// The constructor of a datatype at a position. It takes every parameter erased.
    Constructor(Term, usize),
    /// A lemma, with an argument for each of its hypotheses.
    Lemma(Lemma, Vec<Argument>),
    Lambda(Lambda),
    Apply(Proof, Vec<Argument>),
    /// `[t, u]`
    Pair(Proof, Proof),
    /// `t.1`
    First(Proof),
    /// `t.2`
    Second(Proof),
    /// `β{erasure}`
    Beta(Term),
    /// `ρ e @ x. T - t`, where `x` is index 0 in `T`.
    Rho(Proof, Term, Proof),
    /// `φ e - t {erasure}`
    Phi(Proof, Proof, Term),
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

/// `λ variable: domain. body`, or `Λ`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lambda {
    pub(crate) is_erased: bool,
    pub(crate) variable: Term,
    pub(crate) domain: Option<Term>,
    pub(crate) body: Proof,
}

/// How an argument is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passing {
    /// `f t`
    Relevant,
    /// `f -t`
    Erased,
    /// `f ·T`
    Type,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Argument {
    Relevant(Proof),
    Erased(Proof),
    Type(Term),
}

/// What a name is defined as.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Definiens {
    Term(Proof),
    Type { ty: Term, kind: Term },
}

/// `σ<witness> scrutinee @motive {branches}`, or `μ`.
#[derive(Clone, Debug)]
pub(crate) struct Match {
    /// The variables `Type/r`, `isType/r` and `r` of a `μ r`.
    pub(crate) recursion: Option<[Term; 3]>,
    /// With the scrutinee's indices. A member of the datatype itself needs none.
    pub(crate) witness: Option<(Proof, Vec<Term>)>,
    pub(crate) scrutinee: Proof,
    pub(crate) motive: Term,
    /// In the order of the constructors.
    pub(crate) branches: Vec<Branch>,
}

#[derive(Clone, Debug)]
pub(crate) struct Branch {
    /// A variable for each field.
    pub(crate) fields: Vec<Term>,
    pub(crate) body: Proof,
}
