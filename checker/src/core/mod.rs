//! What the four calculi share: sources, diagnostics, scopes, imports and the way to the reducer.

mod conversion;
mod diagnostic;
mod files;
mod imports;
mod limits;
mod recording;
mod report;
mod scope;
mod search;
mod session;
mod source;

pub use diagnostic::{Diagnostic, Fault, Status};
pub use files::{EXTENSIONS, find_files};
pub use report::Report;
pub use session::Options;
pub use source::{FileId, Place, SourceFile, Sources, Span};

pub(crate) use diagnostic::Checked;
pub(crate) use files::extension;
pub(crate) use imports::Calculus;
pub(crate) use limits::MAX_NESTING;
pub(crate) use recording::{Call, Recording, TimedDefinition};
pub(crate) use scope::Scope;
pub(crate) use session::Session;
