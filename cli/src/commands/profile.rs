//! `lamgraph profile`: checks files or reduces terms, and says where the cost went.

mod calls;
mod changes;
mod figures;
mod json;
mod text;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use lamgraph_checker::profile::{Profiler, profile_program};
use lamgraph_traces::profile::Measure;
use lamgraph_traces::{Profile, write_whole};

use crate::files::{refuse_to_overwrite, with_progress};
use crate::input::InputOptions;
use crate::options::{LimitOptions, SyntaxOptions};
use crate::progress;
use crate::proofs::{self, FileOptions, Findings};
use crate::status::{Failure, Outcome, Status, after_writing};

const EXAMPLES: &str = "Examples:
  lamgraph profile examples/profiling/slow.ced --calls -o slow.ron
  lamgraph profile examples/profiling/mended.ced --baseline slow.ron --fail-above 10
  lamgraph profile examples/numerals.lam -e 'parigot c100'
  lamgraph profile proofs/ --calls --folded stacks.txt && inferno-flamegraph stacks.txt > flame.svg
  lamgraph profile slow.ron --top 30

PATH may also be one saved profile, or one program, which always gets its call tree.
The exit status is that of `check` or `eval`, or else 1 if --fail-above is exceeded.";

#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    mut_arg("paths", |it| it.required(false).required_unless_present("terms"))
)]
pub struct Arguments {
    #[command(flatten)]
    files: FileOptions,
    /// Profile the reduction of this term; PATH then only supplies definitions
    #[arg(short = 'e', long = "term", value_name = "TERM")]
    terms: Vec<String>,
    /// Charge each step to the chain of definitions that led to it
    #[arg(long)]
    calls: bool,
    /// Save the profile, for the viewer or as a baseline
    #[arg(short, long, value_name = "OUT.ron")]
    output: Option<PathBuf>,
    /// Write stacks for inferno or speedscope
    #[arg(long, value_name = "OUT.txt")]
    folded: Option<PathBuf>,
    /// Show what got better or worse since this saved profile
    #[arg(long, value_name = "OLD.ron")]
    baseline: Option<PathBuf>,
    /// End with status 1 if a definition's steps and unfoldings have grown by more than this,
    /// and by at least 100
    #[arg(long, value_name = "PERCENT", requires = "baseline", value_parser = parse_percent)]
    fail_above: Option<f64>,
    /// What ranks the rows and weighs the stacks [default: time, but rows under 100 ms by counts]
    #[arg(long, value_enum)]
    by: Option<By>,
    /// The most rows that each list has
    #[arg(long, value_name = "N", default_value_t = 8)]
    top: usize,
    /// Print one JSON object for each definition
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "Reading a program")]
    syntax: SyntaxOptions,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum By {
    /// Wall-clock time
    Time,
    /// Steps, which are the same on every run
    #[value(alias = "steps")]
    Beta,
}

fn parse_percent(text: &str) -> Result<f64, String> {
    let percent = text.trim_end_matches('%').parse().ok();
    (percent.filter(|it: &f64| it.is_finite() && *it >= 0.0))
        .ok_or_else(|| "expected a percentage of 0 or more, such as 10 or 2.5".to_owned())
}

pub fn run(arguments: Arguments) -> Outcome {
    let outputs = [arguments.output.as_deref(), arguments.folded.as_deref()];
    if outputs[0].is_some() && outputs[0] == outputs[1] {
        return Err(Failure::unusable("-o and --folded name the same file"));
    }
    // Read first: a bad baseline should not cost a long check, and -o may replace it.
    let baseline = arguments.baseline.as_deref().map(load).transpose()?;
    let (profile, mut status, inputs) = obtain(&arguments)?;
    if status == Status::Unusable && profile.definitions().is_empty() {
        return Ok(status);
    }
    // Ctrl-C ends the check, but what it had found by then is still worth showing.
    progress::monitor().reset();

    let measure = arguments.by.map(|by| match by {
        By::Time => Measure::Time,
        By::Beta => Measure::Beta,
    });
    let mut out = io::BufWriter::new(io::stdout());
    let written = match (&baseline, arguments.json) {
        (old, true) => json::print(&profile, old.as_ref(), &mut out),
        (Some(old), false) => changes::print(&profile, old, arguments.top, &mut out),
        (None, false) => text::print(&profile, measure, arguments.top, &mut out),
    };
    let written = written.and_then(|()| out.flush());
    if let Some((old, percent)) = baseline.as_ref().zip(arguments.fail_above)
        && changes::report_growth(&profile, old, percent)
        && status == Status::Yes
    {
        status = Status::No;
    }

    for output in outputs {
        let imports = profile.files().iter().map(|file| Path::new(file.path()));
        refuse_to_overwrite(output, inputs.iter().map(PathBuf::as_path).chain(imports))?;
    }
    if let Some(path) = &arguments.output {
        with_progress("saving", || profile.save(path))?;
    }
    if let Some(path) = &arguments.folded {
        with_progress("saving", || {
            write_whole(path, |out| {
                profile.write_folded(measure.unwrap_or_default(), out)
            })
        })?;
    }
    // The process is about to end, and freeing a large graph piece by piece is slow.
    std::mem::forget(profile);
    after_writing(written, status)
}

/// The profile, the status of its work, and the files that it was made from.
fn obtain(arguments: &Arguments) -> Result<(Profile, Status, Vec<PathBuf>), Failure> {
    let has_extension = |path: &Path, wanted: &[&str]| {
        (path.extension()).is_some_and(|it| wanted.iter().any(|&one| it.eq_ignore_ascii_case(one)))
    };
    let is_program = |path: &PathBuf| has_extension(path, &["lam", "blc", "blc8"]) || path == "-";
    match (&arguments.files.paths[..], arguments.terms.is_empty()) {
        ([saved], true) if has_extension(saved, &["ron"]) && !saved.is_dir() => {
            let mut profile = load(saved)?;
            if arguments.calls {
                let added = progress::show("running the conversions again", || {
                    profile.add_calls(progress::monitor())
                });
                added.map_err(|stopped| Failure::stopped("the profile", stopped))?;
            }
            Ok((profile, Status::Yes, vec![saved.clone()]))
        }
        ([path], true) if is_program(path) => reduce(Some(path), arguments),
        (paths @ ([] | [_]), false) => reduce(paths.first(), arguments),
        (_, false) => Err(Failure::unusable(
            "-e takes its definitions from just one file",
        )),
        (paths, true) => match paths.iter().find(|it| is_program(it)) {
            Some(path) => {
                let message = format!("{} is a program, which is profiled alone", path.display());
                Err(Failure::unusable(message))
            }
            None => check(arguments),
        },
    }
}

fn load(path: &Path) -> Result<Profile, Failure> {
    with_progress("loading", || Profile::load(path))
}

fn check(arguments: &Arguments) -> Result<(Profile, Status, Vec<PathBuf>), Failure> {
    let (files, options) = (
        arguments.files.files()?,
        arguments.files.options(arguments.limits),
    );
    let mut profiler = match arguments.calls {
        true => Profiler::with_calls(options),
        false => Profiler::new(options),
    };
    let mut findings = Findings::new();
    for (path, activity) in proofs::in_turn(&files) {
        let checked = progress::show(&activity, || profiler.check_file(path));
        findings.report(profiler.sources(), &checked);
    }
    Ok((profiler.finish(), findings.status(), files))
}

fn reduce(
    file: Option<&PathBuf>,
    arguments: &Arguments,
) -> Result<(Profile, Status, Vec<PathBuf>), Failure> {
    let input = InputOptions {
        file: file.cloned(),
        terms: arguments.terms.clone(),
        include: arguments.files.include.clone(),
        syntax: arguments.syntax,
    };
    let (workspace, subjects) = input.load(arguments.limits)?;
    let files = workspace.files_read().to_vec();
    let (profile, stopped) = progress::show("reducing", || {
        profile_program(workspace, &subjects, || arguments.limits.budget())
    });
    let status = stopped.map_or(Status::Yes, |it| Failure::stopped("the term", it).report());
    Ok((profile, status, files))
}
