//! Datatypes: their declaration, positivity, and matching with `μ` and `σ`.
//!
//! A datatype is the least fixed point of its constructors, and `Is/D ·R` says that each member of
//! `R` is a `D` built from members of `R`. `μ` recurses over an abstract such `R`, so it ends.

mod branches;
mod declaration;
mod elimination;
mod positivity;
mod witnesses;

use lamgraph_reducer::{Constructor, Term};

use super::syntax::Passing;
use positivity::Variance;

pub(super) struct Datatype {
    name: String,
    /// `D`, which takes the module's parameters, its own, and then its indices.
    head: Term,
    /// `Is/D`, which takes the parameters and then a family.
    witness: Term,
    /// The kind of `head`.
    kind: Term,
    /// How the type varies with each parameter.
    parameters: Vec<Variance>,
    arms: Vec<Constructor>,
    variants: Vec<Variant>,
}

/// One constructor, as a match sees it.
struct Variant {
    /// The constructor itself, with no parameters.
    value: Term,
    fields: Vec<Passing>,
    /// A quantifier for each field, and then a motive applied to the indices. It lies under a
    /// binder for each parameter, one for the recursive occurrences and one for the motive.
    telescope: Term,
}
