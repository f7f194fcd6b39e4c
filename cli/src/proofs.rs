//! Which proof files to check, and the errors found in them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use lamgraph_checker::{EXTENSIONS, Options, Report, Sources, find_files};
use lamgraph_reducer::Limits;

use crate::options::LimitOptions;
use crate::status::{Failure, Status};
use crate::{progress, report};

#[derive(clap::Args)]
pub struct FileOptions {
    /// Files (.ced, .self, .tvec, .trellys), or folders of them
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Also look for imports in this folder
    #[arg(short = 'I', long, value_name = "DIR")]
    pub include: Vec<PathBuf>,
}

impl FileOptions {
    /// Each file asked for, once.
    pub fn files(&self) -> Result<Vec<PathBuf>, Failure> {
        let mut files = Vec::new();
        for path in &self.paths {
            let name = path.display();
            let found = find_files(path)
                .map_err(|error| Failure::unusable(format!("cannot read {name}: {error}")))?;
            if found.is_empty() {
                let help = format!(
                    "the files that can be checked end in .{}",
                    EXTENSIONS.join(", .")
                );
                return Err(
                    Failure::unusable(format!("{name} holds nothing to check")).with_help(help)
                );
            }
            files.extend(found);
        }
        let mut seen = HashSet::new();
        files.retain(|file| seen.insert(file.clone()));
        Ok(files)
    }

    pub fn options(&self, limits: LimitOptions) -> Options {
        checker_options(limits.limits(), &self.include)
    }
}

pub fn checker_options(limits: Limits, include: &[PathBuf]) -> Options {
    let mut options = Options::default();
    options.limits = limits;
    options.include = include.to_vec();
    options.monitor = Some(progress::monitor().clone());
    options
}

/// The files in turn, each with what to show while it is checked, until Ctrl-C.
pub fn in_turn(files: &[PathBuf]) -> impl Iterator<Item = (&Path, String)> {
    let wanted = files
        .iter()
        .take_while(|_| !progress::monitor().is_cancelled());
    wanted.map(|path| (path.as_path(), format!("checking {}", path.display())))
}

/// The errors of several files. That of an import is shown once, however many files reach it.
pub struct Findings {
    worst: lamgraph_checker::Status,
    shown: HashSet<(PathBuf, u32, String)>,
}

impl Findings {
    pub fn new() -> Self {
        Self {
            worst: lamgraph_checker::Status::Accepted,
            shown: HashSet::new(),
        }
    }

    pub fn report(&mut self, sources: &Sources, checked: &Report) {
        for error in &checked.errors {
            let path = sources.file(error.span.file).path().to_owned();
            if self
                .shown
                .insert((path, error.span.start, error.message.clone()))
            {
                report::diagnostic(sources, error);
            }
        }
        self.worst = self.worst.max(checked.status());
    }

    /// Ctrl-C between two files leaves no error, but the rest are unchecked all the same.
    pub fn status(&self) -> Status {
        match progress::monitor().is_cancelled() {
            true => Status::Interrupted,
            false => self.worst.into(),
        }
    }
}
