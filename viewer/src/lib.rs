//! The `lamgraph-viewer` application: it replays λ-calculus reductions and shows their sharing.
//!
//! [`run`] does what a command line, read into a [`Launch`], asks:
//!
//! ```
//! use clap::Parser;
//! use lamgraph_viewer::{Launch, run};
//!
//! let folder = tempfile::tempdir()?;
//! let picture = folder.path().join("step.svg");
//! let out = picture.to_string_lossy();
//! run(&Launch::parse_from(["lamgraph-viewer", "-e", r"(\x. x x) y", "--export", &out]))?;
//! assert!(std::fs::read_to_string(picture)?.contains("step 0 of 1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod diagram;
mod export;
mod launch;
mod layout;
mod run;
mod scene;
mod state;
mod term;
#[cfg(test)]
mod tests;
mod theme;
mod ui;
mod window;
mod wording;

pub use launch::Launch;
pub use run::run;
// For the benchmark of frames; it may change in any release.
#[doc(hidden)]
pub use ui::App;
