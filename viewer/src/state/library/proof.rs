//! Checking a proof file, for its erased definitions or for its profile.

use std::path::{Path, PathBuf};

use lamgraph_checker::profile::Profiler;
use lamgraph_checker::{Checker, Options, Status};
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::{Graph, Monitor};
use lamgraph_traces::profile::Profile;

use super::errors::first_error;

fn options(include: &[PathBuf], monitor: &Monitor) -> Options {
    let mut options = Options::default();
    (options.include, options.monitor) = (include.to_vec(), Some(monitor.clone()));
    options
}

/// The erased definitions of a file that checks.
pub(crate) fn definitions(
    path: &Path,
    text: &str,
    include: &[PathBuf],
    monitor: &Monitor,
) -> Result<(Graph, Program), String> {
    let mut checker = Checker::new(options(include, monitor));
    let report = checker.check_text(path, text);
    if let Some(error) = first_error(&report, checker.sources()) {
        return Err(error);
    }
    let definitions = checker.definitions(&report);
    let (mut graph, mut program) = (checker.into_graph(), Program::new());
    program.insert_erased(&mut graph, &definitions);
    Ok((graph, program))
}

/// The profile of a check, and its first error. A file that fails is worth profiling too, unless
/// it could not even be read.
pub(crate) fn profile(
    path: &Path,
    include: &[PathBuf],
    monitor: &Monitor,
) -> Result<(Profile, Option<String>), String> {
    let mut profiler = Profiler::new(options(include, monitor));
    let report = profiler.check_file(path);
    let error = first_error(&report, profiler.sources());
    match error {
        Some(error) if report.status() == Status::Unusable => Err(error),
        _ => Ok((
            profiler.finish(),
            error.map(|error| {
                format!(
                    "the proof does not check: {}",
                    error.lines().next().unwrap_or("")
                )
            }),
        )),
    }
}
