//! `lamgraph check`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::PathBuf;

use lamgraph_checker::{Checker, EXTENSIONS, Fault, Options, Report, Sources, find_files};
use serde_json::{Value, json};

use crate::options::LimitOptions;
use crate::status::{Failure, Outcome, after_writing};
use crate::{progress, report};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lamgraph check examples/cdle/induction.ced
  lamgraph check examples --json
  lamgraph check proofs/main.ced -I lib --timeout 600

--fuel is for each definition; --max-memory and --timeout are for the whole check.")]
pub struct Arguments {
    #[command(flatten)]
    files: FileOptions,
    /// Print the erasure of each System S definition to Fω
    #[arg(long)]
    fomega: bool,
    /// Print one JSON object for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

/// What to check, for `check` and `profile`.
#[derive(clap::Args)]
pub struct FileOptions {
    /// Files (.ced, .self, .tvec, .trellys), or folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Also look for imports in this folder
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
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
        let mut options = Options::default();
        options.limits = limits.limits();
        options.include = self.include.clone();
        options.monitor = Some(progress::monitor().clone());
        options
    }
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut options = arguments.files.options(arguments.limits);
    options.fomega = arguments.fomega;
    let mut checker = Checker::new(options);
    let (mut worst, mut written) = (lamgraph_checker::Status::Accepted, Ok(()));
    let (files, mut shown, mut accepted) = (arguments.files.files()?, HashSet::new(), 0);
    for path in &files {
        let activity = format!("checking {}", path.display());
        let checked = progress::show(&activity, || checker.check_file(path));
        // The error of an import is shown once, however many files reach it.
        for error in &checked.errors {
            let path = checker.sources().file(error.span.file).path().to_owned();
            if shown.insert((path, error.span.start, error.message.clone())) {
                report::diagnostic(checker.sources(), error);
            }
        }
        worst = worst.max(checked.status());
        accepted += usize::from(checked.errors.is_empty());
        written = written.and_then(|()| write_result(&arguments, checker.sources(), &checked));
        if progress::monitor().is_cancelled() {
            break;
        }
    }
    if files.len() > 1 && !arguments.json {
        report::note(&format!("{accepted} of {} files check", files.len()));
    }
    // The process is about to end, and freeing a large graph piece by piece is slow.
    std::mem::forget(checker);
    after_writing(written, worst.into())
}

fn write_result(arguments: &Arguments, sources: &Sources, checked: &Report) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if arguments.json {
        let mut object = to_json(sources, checked);
        if arguments.fomega {
            object["fomega"] = json!(checked.output);
        }
        return writeln!(out, "{object}");
    }
    for line in &checked.output {
        writeln!(out, "{line}")?;
    }
    let path = checked.path.display();
    match checked.errors.len() {
        0 => writeln!(out, "{path}: ok"),
        _ if checked.status() == lamgraph_checker::Status::Undecided => {
            writeln!(out, "{path}: undecided")
        }
        1 => writeln!(out, "{path}: 1 error"),
        errors => writeln!(out, "{path}: {errors} errors"),
    }
}

fn to_json(sources: &Sources, checked: &Report) -> Value {
    let errors = checked.errors.iter().map(|error| {
        let place = sources.place(error.span);
        json!({
            "file": place.path.to_string_lossy(),
            "line": place.line,
            "column": place.column,
            "message": error.message,
            "kind": match error.fault {
                Fault::Type => "type",
                Fault::Limit => "limit",
                _ => "input",
            },
            "notes": error.notes,
        })
    });
    json!({
        "file": checked.path.to_string_lossy(),
        "ok": checked.errors.is_empty(),
        "errors": errors.collect::<Vec<_>>(),
    })
}
