//! The uses of a name in other files.

use std::path::PathBuf;

use super::{Job, Location, Unsaved, language_of};
use crate::Options;
use crate::core::real_path;

/// Names resolve whether or not a proof checks, so each definition gets little fuel.
const FUEL: u64 = 50_000;

/// Each use of the top-level name declared at `target` in the files at `paths`, which are of its
/// language. The declaration is among them, if its file is.
pub fn references(
    target: &Location,
    paths: &[PathBuf],
    options: &Options,
    unsaved: &Unsaved,
) -> Vec<Location> {
    let Some(mut language) = language_of(&target.path) else {
        return Vec::new();
    };
    let (mut options, mut found) = (options.clone(), Vec::new());
    options.limits.fuel = FUEL;
    let spelt = &target.text[target.range.clone()];
    for path in paths {
        let text = unsaved.read(path).ok().map(|(text, _)| text);
        let Some(text) = text.filter(|text| text.contains(spelt)) else {
            continue;
        };
        let job = Job {
            path,
            text,
            options: &options,
            unsaved,
        };
        let Some(analysis) = language.check(&job, &mut drop) else {
            break;
        };
        let is_use = |it: &Location| it.path == target.path && it.range == target.range;
        let uses = analysis.names.iter().filter(|name| is_use(&name.target));
        let path = real_path(path).into();
        found.extend(uses.map(|name| Location {
            path: std::sync::Arc::clone(&path),
            text: analysis.text.clone(),
            range: name.range.clone(),
        }));
    }
    found
}
