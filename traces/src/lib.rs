//! Reduction traces and conversion profiles, and the RON files that hold them.
//!
//! ```
//! use lamgraph_reducer::strategy::{Ending, Strategy};
//! use lamgraph_reducer::{Budget, Graph, lam::Program};
//! use lamgraph_traces::{Source, Trace};
//!
//! let (mut graph, text) = (Graph::new(), r"(\x. x) a");
//! let term = Program::new().parse_term(&mut graph, text)?;
//!
//! let source = Source::new("", "", text);
//! let trace = Trace::record(graph, term, Strategy::Cbv, source, 100, &mut Budget::default());
//! assert_eq!((trace.len(), trace.ending()), (1, Ending::Value));
//!
//! let mut loaded = Trace::from_ron(&trace.to_ron())?;
//! assert_eq!(loaded.verify(&mut Budget::default()), Ok(None));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod document;
mod file;
pub mod net;
pub mod numerals;
mod outline;
pub mod profile;
mod recording;
pub mod samples;
mod terms;
mod trace;

pub use document::Document;
pub use file::{Cause, FileError, watched_by, write_whole};
pub use outline::Excerpt;
pub use profile::Profile;
pub use recording::{Method, Recording};
pub use trace::{Excerpts, Leg, Mismatch, Source, Step, Trace, Wrong};
// For lamgraph's own viewer.
#[doc(hidden)]
pub use trace::Lister;

/// Runs the example in the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
