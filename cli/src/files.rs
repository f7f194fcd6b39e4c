//! Loading and saving traces and profiles.

use std::path::Path;

use lamgraph_reducer::Stopped;
use lamgraph_traces::{FileError, watched_by};

use crate::progress;
use crate::status::Failure;

/// Loads or saves a file, with progress and Ctrl-C.
pub fn with_progress<T>(
    activity: &str,
    work: impl FnOnce() -> Result<T, FileError>,
) -> Result<T, Failure> {
    let done = progress::show(activity, || watched_by(progress::monitor(), work));
    done.map_err(|error| match progress::monitor().is_cancelled() {
        true => Failure::stopped(activity, Stopped::Cancelled),
        false => Failure::unusable(error.to_string()),
    })
}

/// A slip of the hand must not cost anyone their source.
pub fn refuse_to_overwrite<'a>(
    output: Option<&Path>,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let Some(target) = output.and_then(|path| path.canonicalize().ok()) else {
        return Ok(());
    };
    let is_target = |input: &&Path| input.canonicalize().is_ok_and(|it| it == target);
    match inputs.into_iter().find(is_target) {
        Some(input) if target.is_file() => {
            let message = format!(
                "{} is an input, and will not be overwritten",
                input.display()
            );
            Err(Failure::unusable(message))
        }
        _ => Ok(()),
    }
}
