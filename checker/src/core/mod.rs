//! What the four calculi share: sources, diagnostics, scopes, imports and the way to the reducer.

mod comments;
mod conversion;
mod diagnostic;
mod editing;
mod files;
mod folding;
mod imports;
mod limits;
mod names;
mod notes;
mod operators;
mod project;
mod recording;
mod report;
mod scope;
mod search;
mod session;
mod source;
mod stepwise;
mod unsaved;

pub use diagnostic::{Diagnostic, Fault, Status};
pub use files::{EXTENSIONS, find_files};
pub use notes::Role;
pub use report::Report;
pub use session::Options;
pub use source::{FileId, Place, SourceFile, Sources, Span};
pub use unsaved::Unsaved;

pub(crate) use comments::comment_length;
pub(crate) use diagnostic::Checked;
pub(crate) use files::{extension, real_path};
pub(crate) use imports::{Calculus, Finished};
pub(crate) use limits::{MAX_NESTING, Recursive};
pub(crate) use names::Names;
pub(crate) use notes::{Assumption, Insertion, Local, Notes, Seen, Use};
pub(crate) use operators::{atom, binder_notation, form, former, infix_notation};
pub(crate) use recording::{Call, RecordedError, Recording, Route};
pub(crate) use scope::Scope;
pub(crate) use session::Session;
pub(crate) use stepwise::{Global, Stepwise, Style};
