//! What an editor is told. A range with no file is in the text that was checked.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::Role;

/// Some bytes of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Location {
    /// The file's real path.
    pub path: Arc<Path>,
    /// Its text, as it was read.
    pub text: Arc<str>,
    /// The bytes.
    pub range: Range<usize>,
}

/// An error or a warning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// Where it is.
    pub range: Range<usize>,
    /// The message, and then its notes, a line each.
    pub message: String,
    /// Whether the file can be accepted all the same.
    pub is_warning: bool,
    /// The errors in other files that it stands for.
    pub causes: Vec<(Location, String)>,
}

/// A top-level declaration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Symbol {
    /// Its name.
    pub name: Range<usize>,
    /// All of it.
    pub extent: Range<usize>,
    /// What it declares.
    pub role: Role,
    /// What it declares besides, such as constructors.
    pub members: Vec<(Range<usize>, Role)>,
}

/// A name in the text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Name {
    /// Where it stands.
    pub range: Range<usize>,
    /// What it is.
    pub role: Role,
    /// Where it is bound or declared, which may be here.
    pub target: Location,
}

/// What checking one definition took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cost {
    /// The definition's name.
    pub name: Range<usize>,
    /// The steps of its conversions.
    pub steps: u64,
    /// The definitions that lead from its slowest conversion to the body that took most steps.
    pub chain: Vec<String>,
}

/// What is known of a term.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hover {
    /// The term.
    pub range: Range<usize>,
    /// Plain text, for a font of fixed width.
    pub text: String,
}

/// A name that is in scope.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    /// As it would be written.
    pub name: String,
    /// What it is.
    pub role: Role,
    /// Its type, or else its definition.
    pub detail: Option<String>,
}

/// An edit that is offered.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Action {
    /// What it does.
    pub title: String,
    /// New text for ranges that do not overlap, in order.
    pub edits: Vec<(Range<usize>, String)>,
}
