//! Any of our RON files, told apart by its first word.

use std::path::Path;

use lamgraph_reducer::Monitor;

use crate::file::{self, FileError};
use crate::net::{self, NetTrace};
use crate::{Profile, Trace, profile, trace};

/// What a RON file of ours holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Document {
    /// A reduction by one of the strategies.
    Trace(Trace),
    /// A reduction by the optimal engine.
    Net(NetTrace),
    /// The costs of a check.
    Profile(Profile),
}

impl Document {
    /// Reads the file at `path`, whichever kind it is.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        file::load(path.as_ref(), Self::from_ron)
    }

    /// As [`Document::load`], until `monitor` is cancelled. Its steps count the entries read.
    pub fn load_watched(path: impl AsRef<Path>, monitor: &Monitor) -> Result<Self, FileError> {
        file::watched_by(monitor, || Self::load(path))
    }

    /// Reads a document from a stream, such as standard input.
    pub fn read(input: impl std::io::Read) -> Result<Self, FileError> {
        Self::from_ron(&file::read(input)?)
    }

    /// Reads a document from its text.
    pub fn from_ron(text: &str) -> Result<Self, FileError> {
        match file::kind_of(text)? {
            trace::KIND => Trace::from_ron(text).map(Self::Trace),
            net::KIND => NetTrace::from_ron(text).map(Self::Net),
            profile::KIND => Profile::from_ron(text).map(Self::Profile),
            other => Err(file::Cause::UnknownKind(other.to_owned()).into()),
        }
    }
}
