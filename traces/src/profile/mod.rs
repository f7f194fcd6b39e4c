//! Where the time of a check went: every definition and conversion, with its source and its terms.
//!
//! `Profiler` in `lamgraph-checker` makes one, as does `lamgraph profile -o`.
//!
//! ```
//! use lamgraph_traces::profile::{Measure, Profile};
//!
//! let profile = Profile::load("tests/frozen/profile-1.ron")?;
//! let dearest = &profile.conversions()[profile.dearest_conversions(Measure::Beta)[0]];
//! assert_eq!((profile.place(dearest.span).line, dearest.cost.beta), (2, 3));
//! # Ok::<(), lamgraph_traces::FileError>(())
//! ```

mod alignment;
mod baseline;
mod calls;
mod cost;
mod difference;
mod entries;
mod format;
mod locator;
mod outcome;
mod ranking;
mod rerun;
mod sides;
mod source;
mod stacks;
mod stepping;
mod validate;
mod words;

use std::path::Path;
use std::time::Duration;

use lamgraph_reducer::Graph;

use crate::file::{self, FileError};
pub use baseline::{Change, Trend};
pub use calls::{CallEdge, CallFrame, CallTree, Callee};
pub use cost::{Cost, Measure};
pub use difference::Difference;
// For the checker, whose `Profiler` is the way to make a profile.
#[doc(hidden)]
pub use entries::Entries;
pub use entries::{Body, CheckedDefinition, Conversion, Verdict, Work};
use format::SavedProfile;
#[doc(hidden)]
pub use locator::Locator;
pub use outcome::{Failure, Outcome};
pub use rerun::Rerun;
pub use source::{Place, SourceFile, Span};
pub use stacks::Stack;
pub use stepping::{CallStepper, Listing, Move, Part};

pub(crate) const KIND: &str = "Profile";
pub(crate) const NEWEST_VERSION: u32 = 2;

/// The costs of one check. Every index and span in it is valid.
#[derive(Clone, Debug)]
pub struct Profile {
    graph: Graph,
    entries: Entries,
    time: Duration,
}

impl Profile {
    /// The profile of a check that took `time` in all, with its conversions' sides in `graph`.
    /// It is refused if an index or a span points nowhere, or the counts do not add up.
    #[doc(hidden)]
    pub fn new(graph: Graph, entries: Entries, time: Duration) -> Result<Self, FileError> {
        entries.validate(&graph)?;
        Ok(Self {
            graph,
            entries,
            time,
        })
    }

    /// Reads the profile at `path`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        file::load(path.as_ref(), Self::from_ron)
    }

    /// As [`Profile::load`], from the text of a file.
    pub fn from_ron(text: &str) -> Result<Self, FileError> {
        file::parse::<SavedProfile<'_>>(text, KIND)?.restore()
    }

    /// Writes the profile to `path`, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        file::save(path.as_ref(), KIND, &SavedProfile::of(self))
    }

    /// What [`Profile::save`] writes.
    pub fn to_ron(&self) -> String {
        file::to_text(KIND, &SavedProfile::of(self))
    }

    /// The graph that holds the sides of every conversion.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// How long the whole check took, reading and parsing included.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// The files that hold a definition or a conversion.
    pub fn files(&self) -> &[SourceFile] {
        &self.entries.files
    }

    /// The definitions, in the order in which they were checked.
    pub fn definitions(&self) -> &[CheckedDefinition] {
        &self.entries.definitions
    }

    /// The conversions, in the order in which they ran.
    pub fn conversions(&self) -> &[Conversion] {
        &self.entries.conversions
    }

    /// The definitions whose bodies took steps.
    pub fn bodies(&self) -> &[Body] {
        &self.entries.bodies
    }

    /// Where `span`, which must be one of this profile's, starts.
    pub fn place(&self, span: Span) -> Place<'_> {
        self.files()[span.file].place(span.start)
    }

    /// The source that `span`, which must be one of this profile's, covers.
    pub fn text(&self, span: Span) -> &str {
        &self.files()[span.file].text()[span.range()]
    }
}
