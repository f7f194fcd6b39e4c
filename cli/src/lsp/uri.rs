//! `file:` URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');

/// `None` unless `uri` names a file of this machine.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let rest = (rest.strip_prefix("//localhost").or(rest.strip_prefix("//"))).unwrap_or(rest);
    let path = percent_decode_str(rest.strip_prefix('/')?)
        .decode_utf8()
        .ok()?;
    Some(match cfg!(windows) {
        true => PathBuf::from(&*path),
        false => Path::new("/").join(&*path),
    })
}

pub fn of_path(path: &Path) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut text = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        text = format!("/{}", text.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    format!("file://{}", percent_encode(text.as_bytes(), ESCAPED))
}

/// The one name that all paths to a file have.
pub fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
