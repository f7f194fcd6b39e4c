//! `lamgraph replay`: prints or verifies a saved reduction.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use lamgraph_reducer::print::with_commas;
use lamgraph_traces::{Document, Recording};

use crate::options::{self, LimitOptions};
use crate::status::{Failure, Outcome, Status, after_writing};
use crate::{files, listing, progress, report};

const EXAMPLES: &str = "Examples:
  lamgraph replay traces/samples/church-multiplication.ron
  lamgraph replay steps.ron --step 1000
  lamgraph replay steps.ron --verify";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file that `lamgraph trace` saved, or - for standard input
    #[arg(value_name = "TRACE.ron")]
    trace: PathBuf,
    /// Recompute every step from the start term, and name the first wrong one
    #[arg(long)]
    verify: bool,
    /// Print only the term after this many steps; 0 is the start
    #[arg(long, value_name = "N", value_parser = options::parse_count)]
    step: Option<u64>,
    /// Print one JSON object: the number of steps, and the last term or that of --step
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

pub fn run(arguments: Arguments) -> Outcome {
    let path = &arguments.trace;
    let document = files::with_progress("loading", || match path == Path::new("-") {
        true => Document::read(io::stdin().lock()),
        false => Document::load(path),
    })?;
    let Some(mut recording) = Recording::of_document(document) else {
        let failure = Failure::unusable(format!("{} is not a trace", path.display()));
        return Err(failure.with_help("a profile opens with `lamgraph profile` or in the viewer"));
    };
    replay(&mut recording, &arguments)
}

/// The value of `--step`, if a trace of `steps` has such a step.
fn require_step(step: Option<u64>, steps: usize) -> Result<Option<usize>, Failure> {
    match step {
        Some(step) if step > steps as u64 => {
            let [step, last] = [step, steps as u64].map(with_commas);
            let message = format!("there is no step {step}: the trace runs from 0 to {last}");
            Err(Failure::unusable(message))
        }
        step => Ok(step.map(|step| step as usize)),
    }
}

fn replay(trace: &mut Recording, arguments: &Arguments) -> Outcome {
    let step = require_step(arguments.step, trace.last_step())?;
    let mut fault = None;
    if arguments.verify {
        let budget = &mut arguments.limits.budget();
        fault = progress::show("verifying", || listing::first_fault(trace, budget))?;
    }

    let mut out = io::stdout();
    let written = if arguments.json {
        let mut object = listing::json(trace, step.unwrap_or(trace.last_step()));
        if arguments.verify {
            object["verified"] = fault.is_none().into();
            object["wrong_step"] = fault.as_ref().map(|it| it.step).into();
        }
        writeln!(out, "{object}")
    } else if let Some(step) = step {
        listing::print_step(trace, step)
    } else if !arguments.verify {
        listing::print_steps(trace)
    } else if fault.is_none() {
        writeln!(out, "verified: {}", listing::summary(trace))
    } else {
        Ok(())
    };
    let Some(fault) = fault else {
        return after_writing(written, Status::Yes);
    };
    report::error(&fault.message, None);
    for note in &fault.notes {
        report::note(&format!("  = {note}"));
    }
    after_writing(written, Status::No)
}
