//! A hash-consed lambda term graph, and everything that reduces it.

mod budget;
mod by_value;
mod graph;
pub mod lam;
pub mod numeral;
pub mod optimal;
pub mod print;
mod shared;
pub mod strategy;
pub mod text;

pub use budget::{Budget, Limits, Monitor, Stopped};
pub use by_value::convert_by_value;
pub use graph::{
    Children, Constructor, Definition, Graph, MAX_INDEX, Node, Notation, Operator, OperatorId,
    Rule, Size, Symbol, Term, TreeSize, Unfold,
};
pub use shared::{Counts, Engine, Eta, Verdict};
