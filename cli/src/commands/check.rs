//! `lamgraph check`.

use std::io::{self, Write};

use lamgraph_checker::{Checker, Fault, Report, Sources};
use serde_json::{Value, json};

use crate::options::LimitOptions;
use crate::proofs::{self, FileOptions, Findings};
use crate::status::{Outcome, after_writing};
use crate::{progress, report};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lamgraph check examples/cdle/induction.ced
  lamgraph check examples --json
  lamgraph check examples/cdle --recheck
  lamgraph check proofs/main.ced -I lib --timeout 600

--fuel is for each definition; --max-memory and --timeout are for the whole check.")]
pub struct Arguments {
    #[command(flatten)]
    files: FileOptions,
    /// Print the erasure of each System S definition to Fω
    #[arg(long)]
    fomega: bool,
    /// Have the kernels decide every conversion by plain substitution, trusting no machine (slow)
    #[arg(long)]
    recheck: bool,
    /// Print one JSON object for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut options = arguments.files.options(arguments.limits);
    options.fomega = arguments.fomega;
    options.recheck = arguments.recheck;
    let mut checker = Checker::new(options);
    let files = arguments.files.files()?;
    let (mut findings, mut written, mut accepted) = (Findings::new(), Ok(()), 0);
    for (path, activity) in proofs::in_turn(&files) {
        let checked = progress::show(&activity, || checker.check_file(path));
        findings.report(checker.sources(), &checked);
        if checked.errors.is_empty() {
            accepted += 1;
        }
        written = written.and_then(|()| write_result(&arguments, checker.sources(), &checked));
    }
    if files.len() > 1 && !arguments.json {
        report::note(&format!("{accepted} of {} files check", files.len()));
    }
    // The process is about to end, and freeing a large graph piece by piece is slow.
    std::mem::forget(checker);
    after_writing(written, findings.status())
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
