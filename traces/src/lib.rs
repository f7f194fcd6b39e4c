//! Reduction traces and conversion profiles, and the RON files that hold them.
//!
//! ```
//! use lamgraph_reducer::strategy::{Ending, Strategy};
//! use lamgraph_reducer::{Budget, Graph};
//! use lamgraph_traces::{Source, Trace};
//!
//! let mut graph = Graph::new();
//! let (x, body, a) = (graph.symbol("x"), graph.var(0), graph.free("a"));
//! let id = graph.lam(x, body);
//! let term = graph.app(id, a);
//!
//! let source = Source::new("", "", r"(\x. x) a");
//! let trace = Trace::record(graph, term, Strategy::Cbv, source, 100, &mut Budget::default());
//! assert_eq!((trace.len(), trace.ending()), (1, Ending::Value));
//!
//! let mut loaded = Trace::from_ron(&trace.to_ron())?;
//! assert_eq!(loaded.verify(&mut Budget::default()), Ok(None));
//! # Ok::<(), lamgraph_traces::FileError>(())
//! ```

mod document;
mod file;
pub mod net;
pub mod numerals;
pub mod profile;
pub mod samples;
mod terms;
mod trace;

pub use document::Document;
pub use file::{Cause, FileError, watched_by, write_whole};
pub use profile::Profile;
pub use trace::{Excerpt, Excerpts, Mismatch, Source, Step, Trace, Wrong};
