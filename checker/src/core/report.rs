//! What the check of one file gives back.

use std::path::{Path, PathBuf};

use lamgraph_reducer::Term;

use super::{Diagnostic, Fault, FileId, Session, Status};

/// The result for one file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The path asked for.
    pub path: PathBuf,
    /// The errors of its imports, then its own.
    pub errors: Vec<Diagnostic>,
    /// Lines to print, where the [`Options`](crate::Options) ask for any.
    pub output: Vec<String>,
    /// Whether its definitions must run by value. A lazy engine gives them another meaning.
    pub is_call_by_value: bool,
    file: FileId,
}

impl Report {
    /// The verdict.
    pub fn status(&self) -> Status {
        let each = self.errors.iter().map(|error| error.fault.into());
        each.max().unwrap_or(Status::Accepted)
    }
}

impl Session {
    /// The report on `file`, which has been checked.
    pub(crate) fn report_on(&self, path: &Path, file: FileId) -> Report {
        let entry = self.modules.entry(file);
        let reached = self.modules.faulty_from(file).into_iter();
        let errors = reached.flat_map(|file| &self.modules.entry(file).diagnostics);
        Report {
            path: path.to_owned(),
            errors: errors.cloned().collect(),
            output: entry.output.clone(),
            is_call_by_value: entry.is_call_by_value,
            file,
        }
    }

    pub(crate) fn definitions(&mut self, report: &Report) -> Vec<(String, Term)> {
        let module = self.modules.finished(report.file);
        module.map_or_else(Vec::new, |module| module.definitions(&mut self.graph))
    }

    /// The report on a file whose check the system has no room for.
    pub(crate) fn out_of_room(&mut self, path: &Path, message: String) -> Report {
        let mut report = self.unusable(path, message);
        report.errors[0].fault = Fault::Limit;
        report
    }

    /// The report on a file that cannot be checked at all.
    pub(crate) fn unusable(&mut self, path: &Path, message: String) -> Report {
        let file = self.sources.add(path.to_owned(), "");
        Report {
            path: path.to_owned(),
            errors: vec![Diagnostic::input(file.start(), message)],
            output: Vec::new(),
            is_call_by_value: false,
            file,
        }
    }
}
