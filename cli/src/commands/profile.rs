//! `lamgraph profile`: checks files, and says where the cost went.

mod json;
mod text;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use lamgraph_checker::profile::Profiler;
use lamgraph_traces::profile::Measure;
use lamgraph_traces::{Profile, write_whole};

use crate::files::{refuse_to_overwrite, with_progress};
use crate::options::LimitOptions;
use crate::progress;
use crate::proofs::{self, FileOptions, Findings};
use crate::status::{Failure, Outcome, Status, after_writing};

const EXAMPLES: &str = "Examples:
  lamgraph profile examples/profiling/slow.ced -o slow.ron
  lamgraph profile examples/profiling/mended.ced --baseline slow.ron
  lamgraph profile proofs/ --folded stacks.txt && inferno-flamegraph stacks.txt > flame.svg
  lamgraph profile slow.ron --top 30

PATH may also be one saved profile. The exit status is that of `check`.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    files: FileOptions,
    /// Save the profile, for the viewer or as a baseline
    #[arg(short, long, value_name = "OUT.ron")]
    output: Option<PathBuf>,
    /// Write stacks for inferno or speedscope
    #[arg(long, value_name = "OUT.txt")]
    folded: Option<PathBuf>,
    /// Show what got better or worse since this saved profile
    #[arg(long, value_name = "OLD.ron")]
    baseline: Option<PathBuf>,
    /// What ranks the rows and weighs the stacks
    #[arg(long, value_enum, default_value = "time")]
    by: By,
    /// How many rows each list has
    #[arg(long, value_name = "N", default_value_t = 8)]
    top: usize,
    /// Print one JSON object for each definition
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum By {
    /// Wall-clock time
    Time,
    /// β steps, which are the same on every run
    Beta,
}

pub fn run(arguments: Arguments) -> Outcome {
    let files = arguments.files.files()?;
    let outputs = [arguments.output.as_deref(), arguments.folded.as_deref()];
    if outputs[0].is_some() && outputs[0] == outputs[1] {
        return Err(Failure::unusable("-o and --folded name the same file"));
    }
    // Read first: a bad baseline should not cost a long check, and -o may replace it.
    let baseline = arguments.baseline.as_deref().map(load).transpose()?;
    let is_ron = |path: &Path| {
        path.extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("ron"))
    };
    let (profile, status) = match &files[..] {
        [saved] if is_ron(saved) => (load(saved)?, Status::Yes),
        _ => check(&files, &arguments),
    };
    if status == Status::Unusable && profile.definitions().is_empty() {
        return Ok(status);
    }
    // Ctrl-C ends the check, but what it had found by then is still worth showing.
    progress::monitor().reset();

    let measure = match arguments.by {
        By::Time => Measure::Time,
        By::Beta => Measure::Beta,
    };
    let mut out = io::BufWriter::new(io::stdout());
    let written = match (&baseline, arguments.json) {
        (old, true) => json::print(&profile, old.as_ref(), &mut out),
        (Some(old), false) => text::print_changes(&profile, old, arguments.top, &mut out),
        (None, false) => text::print(&profile, measure, arguments.top, &mut out),
    };
    let written = written.and_then(|()| out.flush());

    for output in outputs {
        let imports = profile.files().iter().map(|file| Path::new(file.path()));
        refuse_to_overwrite(output, files.iter().map(PathBuf::as_path).chain(imports))?;
    }
    if let Some(path) = &arguments.output {
        with_progress("saving", || profile.save(path))?;
    }
    if let Some(path) = &arguments.folded {
        with_progress("saving", || {
            write_whole(path, |out| profile.write_folded(measure, out))
        })?;
    }
    // The process is about to end, and freeing a large graph piece by piece is slow.
    std::mem::forget(profile);
    after_writing(written, status)
}

fn load(path: &Path) -> Result<Profile, Failure> {
    with_progress("loading", || Profile::load(path))
}

fn check(files: &[PathBuf], arguments: &Arguments) -> (Profile, Status) {
    let mut profiler = Profiler::new(arguments.files.options(arguments.limits));
    let mut findings = Findings::new();
    for (path, activity) in proofs::in_turn(files) {
        let checked = progress::show(&activity, || profiler.check_file(path));
        findings.report(profiler.sources(), &checked);
    }
    (profiler.finish(), findings.status())
}
