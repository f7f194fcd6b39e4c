//! Datatypes: their declaration, and matching with `μ` and `σ`.

mod branches;
mod declaration;
mod elimination;
mod patterns;
