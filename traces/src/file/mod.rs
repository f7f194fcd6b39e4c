//! What all our files have in common: `Kind(version: 1, …)`, read with care and written whole.

mod error;
mod syntax;
mod table;
mod watch;

use std::io::{self, Read, Write};
use std::path::Path;

use lamgraph_reducer::text;
use ron::extensions::Extensions;
use serde::{Deserialize, Serialize};

pub use error::{Cause, FileError};
pub(crate) use syntax::kind_of;
pub(crate) use table::{Table, dangling};
pub use watch::watched_by;

/// The version that a file has unless it needs a later one, so that older releases open it too.
pub(crate) const VERSION: u32 = 1;

/// The latest version of this kind of file.
fn newest_version(kind: &str) -> u32 {
    match kind {
        crate::trace::KIND => crate::trace::NEWEST_VERSION,
        crate::profile::KIND => crate::profile::NEWEST_VERSION,
        _ => VERSION,
    }
}

/// Enough of a file to hold its kind and version.
const HEADER_BYTES: u64 = 1 << 16;

const MAX_BYTES: u64 = 4 << 30;

/// Reads the file at `path` with `from_ron`, and names the file in any error.
pub(crate) fn load<T>(
    path: &Path,
    from_ron: impl FnOnce(&str) -> Result<T, FileError>,
) -> Result<T, FileError> {
    let opened = std::fs::File::open(path).map_err(|error| Cause::Unreadable(error).into());
    let loaded = opened.and_then(read).and_then(|text| from_ron(&text));
    loaded.map_err(|error| error.in_file(path))
}

/// The text of `input`. One that does not start as ours do is not read to its end, if it has one.
pub(crate) fn read(mut input: impl Read) -> Result<String, FileError> {
    let mut bytes = Vec::new();
    let header = input.by_ref().take(HEADER_BYTES).read_to_end(&mut bytes);
    header.map_err(Cause::Unreadable)?;
    // PowerShell's `>` writes UTF-16.
    let is_wide = matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    kind_of(&match is_wide {
        true => text::decode(&bytes).into(),
        false => String::from_utf8_lossy(&bytes),
    })?;
    let rest = input.take(MAX_BYTES).read_to_end(&mut bytes);
    rest.map_err(Cause::Unreadable)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Cause::TooLarge.into());
    } else if is_wide {
        return Ok(text::decode(&bytes));
    }
    String::from_utf8(bytes).map_err(|error| match error.utf8_error().error_len() {
        None => Cause::CutShort.into(),
        Some(_) => {
            let offset = error.utf8_error().valid_up_to();
            FileError::invalid(format!("byte {offset} is not UTF-8 text"))
        }
    })
}

/// Parses a file of this `kind`, which must also be the serde name of `T`.
pub(crate) fn parse<'text, T: Deserialize<'text>>(
    text: &'text str,
    kind: &'static str,
) -> Result<T, FileError> {
    let text = text.trim_start_matches('\u{feff}');
    let found = kind_of(text)?;
    if found != kind {
        let found = found.to_owned();
        return Err(Cause::WrongKind { found, kind }.into());
    }
    // The first release wrote optional values with no `Some`, and did not say so in the file.
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let parsed = options.from_str(text);
    parsed.map_err(|error| syntax::explain(text, &error).into())
}

/// Writes `contents`, whose first field is `version`, as a file of this `kind`.
pub(crate) fn save(path: &Path, kind: &str, contents: &impl Serialize) -> Result<(), FileError> {
    write_whole(path, |out| write(out, kind, contents))
}

/// [`lamgraph_text::write_whole`], with an error that names the file.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    let written = lamgraph_text::write_whole(path, write);
    written.map_err(|error| FileError::from(Cause::Unwritable(error)).in_file(path))
}

/// What [`save`] would write.
pub(crate) fn to_text(kind: &str, contents: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    let written = watch::unwatched(|| write(&mut bytes, kind, contents));
    written.expect("our types serialize, and memory takes any write");
    String::from_utf8(bytes).expect("RON is UTF-8")
}

/// A line for each field and for each entry of a table. Source text stands as its author wrote it,
/// except in a profile, whose spans would shift if a tool changed the file's line endings.
fn write(out: &mut dyn Write, kind: &str, contents: &impl Serialize) -> io::Result<()> {
    let layout = ron::ser::PrettyConfig::new()
        .depth_limit(2)
        .new_line("\n")
        .indentor("  ")
        .escape_strings(kind == crate::profile::KIND);
    out.write_all(kind.as_bytes())?;
    // `ron` writes a few bytes at a time, which is slow through a `dyn`.
    let mut out = io::BufWriter::new(out);
    let written = ron::Options::default().to_io_writer_pretty(&mut out, contents, layout);
    written.map_err(io::Error::other)?;
    out.write_all(b"\n")?;
    out.flush()
}
