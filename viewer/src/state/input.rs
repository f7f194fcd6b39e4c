//! Reading a file, or standard input, as whichever kind of thing it holds.

use std::io::Read;
use std::path::Path;

use lamgraph_checker::load::{self, Reading};
use lamgraph_reducer::{Monitor, text};
use lamgraph_traces::{Document, watched_by};

use super::library::error_text;

/// Enough of a file to tell its kind.
const HEAD_BYTES: u64 = 1 << 16;

pub(crate) enum Input {
    Document(Box<Document>),
    /// A program or a proof.
    Source(String),
}

impl Input {
    pub(crate) fn read(path: &Path, reading: Reading, monitor: &Monitor) -> Result<Self, String> {
        let name = path.display();
        let mut rest = load::open(path).map_err(error_text)?;
        let mut head = Vec::new();
        let read = rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head);
        read.map_err(|error| format!("cannot read {name}: {error}"))?;
        let whole = head.chain(rest);
        if !is_ron(path) && !starts_as_ron(&text::decode(&head)) {
            return reading
                .read(path, whole)
                .map(Self::Source)
                .map_err(error_text);
        }
        match watched_by(monitor, || Document::read(whole)) {
            Ok(document) => Ok(Self::Document(Box::new(document))),
            Err(error) => Err(format!("{name}: {error}")),
        }
    }

    pub(super) fn into_source(self, path: &Path) -> Result<String, String> {
        match self {
            Self::Source(text) => Ok(text),
            Self::Document(_) => Err(format!(
                "{} is a trace or a profile, and has no definitions to use",
                path.display()
            )),
        }
    }
}

pub(super) fn is_ron(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
}

fn starts_as_ron(text: &str) -> bool {
    let is_preamble =
        |line: &&str| line.is_empty() || line.starts_with("//") || line.starts_with("#!");
    let first = text.lines().map(str::trim).find(|line| !is_preamble(line));
    let kind = first.and_then(|line| line.split_once('('));
    matches!(kind, Some(("Trace" | "NetTrace" | "Profile", _)))
}
