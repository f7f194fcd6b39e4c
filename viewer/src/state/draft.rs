//! The text of a file of definitions, while it is being edited.

use std::path::Path;

use lamgraph_checker::Checker;
use lamgraph_reducer::text;

use super::Home;
use crate::export::write_whole;

/// A longer text would make each frame slow.
const MAX_BYTES: u64 = 200_000;
const FIRST_TEXT: &str = "import prelude\n\n";

#[derive(Clone, Debug)]
pub(crate) struct Draft {
    /// With plain line ends.
    pub text: String,
    /// The file has changed under edits that are not saved.
    pub is_outdated: bool,
    /// The file's text when it was last read or written.
    saved: String,
    has_returns: bool,
}

impl Draft {
    pub(super) fn of(home: &Home) -> Result<Self, String> {
        let path = home.path();
        let is_bits = path
            .extension()
            .is_some_and(|it| it == "blc" || it == "blc8");
        let unreadable = |why| format!("cannot read {}: {why}", path.display());
        let refusal = |why| format!("{why} Save it in your own editor, and it is read again.");
        let bytes = match home {
            Home::BuiltIn => FIRST_TEXT.into(),
            _ if Checker::knows(path) || is_bits || super::input::is_ron(path) => {
                return Err(refusal("This is no .lam file."));
            }
            _ if path.metadata().map_err(unreadable)?.len() > MAX_BYTES => {
                return Err(refusal("This file is too long to edit here."));
            }
            _ => std::fs::read(path).map_err(unreadable)?,
        };
        let saved = text::read(&bytes[..]).map_err(unreadable)?;
        Ok(Self {
            has_returns: bytes.contains(&b'\r'),
            text: saved.clone(),
            is_outdated: false,
            saved,
        })
    }

    pub(crate) fn is_edited(&self) -> bool {
        self.text != self.saved
    }

    /// Takes in what the file now holds, unless that would lose edits.
    pub(super) fn catch_up(&mut self, home: &Home) {
        match Self::of(home) {
            Ok(now) if !self.is_edited() || now.text == self.text => *self = now,
            Ok(now) => self.is_outdated = now.saved != self.saved,
            // A file that is gone has nothing to lose; one that cannot be read here may have.
            Err(_) => self.is_outdated = self.is_edited() && home.path().exists(),
        }
    }

    pub(super) fn save(&mut self, path: &Path) -> Result<(), String> {
        let ending = if self.has_returns { "\r\n" } else { "\n" };
        write_whole(path, self.text.replace('\n', ending).as_bytes())?;
        (self.saved, self.is_outdated) = (self.text.clone(), false);
        Ok(())
    }
}
