//! A hash-consed lambda term graph, and everything that reduces it.
//!
//! Terms live in a [`Graph`]. An [`Engine`] normalises and compares them within a [`Budget`];
//! [`optimal`] does the same by Lévy-optimal reduction, and [`strategy`] takes single steps.
//!
//! ```
//! use lamgraph_reducer::{Budget, Engine, Eta, Graph, Verdict, lam::Program, numeral::Encoding};
//!
//! let (mut graph, mut engine, budget) = (Graph::new(), Engine::new(), &mut Budget::default());
//! let term = Program::new().parse_term(&mut graph, r"100 (\n s z. s n (n s z)) (\s z. z)")?;
//!
//! let size = engine.normalize(&mut graph, term, budget).map(|normal| graph.size(normal))?;
//! assert_eq!((size.nodes, size.tree.to_string()), (404, "7.6e30".to_owned()));
//!
//! let hundred = Encoding::Parigot.build(&mut graph, 100);
//! assert_eq!(engine.convert(&mut graph, term, hundred, Eta::On, budget), Verdict::Equal);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod budget;
mod by_value;
pub mod calls;
pub mod fold;
mod graph;
pub mod lam;
pub mod numeral;
pub mod optimal;
pub mod plain;
pub mod print;
mod shared;
pub mod strategy;
pub mod text;

pub use budget::{Budget, Limits, Monitor, Stopped};
pub use graph::{
    Children, Constructor, Definition, Graph, MAX_INDEX, Malformed, Node, Notation, Operator,
    OperatorId, Rule, Size, Spelling, Symbol, Term, TreeSize, Unfold,
};
pub use shared::{Counts, Engine, Eta, Verdict};
pub use strategy::convert::convert_by_value;

/// Runs the example in the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
