//! The options of a Cedille project, of which only `import-directories` is read.

use std::path::{Path, PathBuf};

use super::{comment_length, files};

/// The `import-directories` of the nearest `.cedille/options`, or else of that in the home folder.
/// They start from beside `.cedille`.
pub(super) fn configured_folders(start: &Path) -> Vec<PathBuf> {
    let Ok(real) = start.join(".").canonicalize() else {
        return Vec::new();
    };
    let read = |folder: &Path| {
        let path = folder.join(".cedille").join("options");
        path.is_file().then(|| files::read(&path).ok())?
    };
    let home = std::env::home_dir().filter(|home| home.is_absolute());
    let Some((project, text)) = real
        .ancestors()
        .chain(home.as_deref())
        .find_map(|folder| Some((folder, read(folder)?)))
    else {
        return Vec::new();
    };
    // Paths in messages stay as the user wrote them, where that names the same folder.
    let is_project = |written: &&Path| {
        written
            .join(".")
            .canonicalize()
            .is_ok_and(|it| it == project)
    };
    let project = start.ancestors().find(is_project).unwrap_or(project);
    let listed = import_directories(&text).into_iter();
    listed
        .map(|folder| project.join(folder).components().collect())
        .collect()
}

/// The strings of each `import-directories = "a" "b".` Other options are passed over.
fn import_directories(mut text: &str) -> Vec<&str> {
    let (mut found, mut is_listing) = (Vec::new(), false);
    while let Some(first) = text.chars().next() {
        text = if text.starts_with("--") {
            text.split_once('\n').map_or("", |(_, rest)| rest)
        } else if let Some(rest) = text.strip_prefix("{-") {
            comment_length(rest).map_or("", |length| &rest[length..])
        } else if let Some(rest) = text.strip_prefix("import-directories") {
            is_listing = true;
            rest
        } else if let Some((string, rest)) =
            text.strip_prefix('"').and_then(|it| it.split_once('"'))
        {
            found.extend(is_listing.then_some(string));
            rest
        } else {
            is_listing &= first != '.';
            &text[first.len_utf8()..]
        };
    }
    found
}
