//! What the four calculi share: sources, diagnostics, scopes, imports and the way to the reducer.

mod checker;
mod conversion;
mod diagnostic;
mod files;
mod imports;
mod limits;
mod recording;
mod scope;
mod search;
mod session;
mod source;

pub use checker::{Checker, EXTENSIONS, Report};
pub use diagnostic::{Diagnostic, Fault, Status};
pub use files::find_files;
pub use limits::MAX_NESTING;
pub use recording::{Conversion, Outcome, Recording, TimedDefinition, Work};
pub use session::Options;
pub use source::{FileId, Place, SourceFile, Sources, Span};

pub(crate) use diagnostic::Checked;
pub(crate) use imports::Calculus;
pub(crate) use scope::Scope;
pub(crate) use session::Session;
