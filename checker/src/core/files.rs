//! Finding and reading source files.

use std::io;
use std::path::{Path, PathBuf};

/// The extensions of the files that can be checked.
pub const EXTENSIONS: &[&str] = &["ced", "self", "tvec", "trellys"];

/// The files that `path` stands for: itself, or for a folder every file below it that has one of
/// the [`EXTENSIONS`], in order of name. Hidden entries and links to folders are passed over.
pub fn find_files(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let (mut files, mut folders) = (Vec::new(), vec![path.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir()? {
            let entry = entry?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type()?.is_dir() {
                folders.push(path);
            } else if EXTENSIONS.contains(&extension(&path)) && path.is_file() {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// The one of the [`EXTENSIONS`] that `path` has, in either case; empty if none.
pub(crate) fn extension(path: &Path) -> &'static str {
    let written = path.extension().unwrap_or_default();
    let mut known = EXTENSIONS.iter().copied();
    known
        .find(|it| written.eq_ignore_ascii_case(it))
        .unwrap_or("")
}

pub(super) fn read(path: &Path) -> io::Result<String> {
    lamgraph_reducer::text::read(std::fs::File::open(path)?)
}

/// The one name that all paths to a file have.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
