//! Proof checkers for CDLE (`.ced`), System S (`.self`), T^vec (`.tvec`) and Trellys (`.trellys`).
//! Every conversion runs on the reducer's term graph.
//!
//! ```
//! use lamgraph_checker::{Checker, Options, Status};
//!
//! let mut checker = Checker::new(Options::default());
//! let report = checker.check_text("id.ced", "module id. id : ∀ X: ★. X ➔ X = Λ X. λ x. x.");
//! assert_eq!(report.status(), Status::Accepted);
//! assert_eq!(checker.definitions(&report)[0].0, "id");
//! ```
#![warn(unreachable_pub)]

mod cdle;
mod checker;
mod core;
pub mod editor;
mod family;
pub mod load;
pub mod profile;
mod system_s;
mod trellys;
mod tvec;

pub use crate::checker::Checker;
pub use crate::core::{
    Diagnostic, EXTENSIONS, Fault, FileId, Options, Place, Report, SourceFile, Sources, Span,
    Status, find_files,
};

/// Runs the example in the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
