//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::{Cause, FileError};

const BUFFER_BYTES: usize = 1 << 16;

/// Puts what `write` writes at `path`, in one move once all of it is on the disk. After an error
/// the file that was there is unchanged, and nothing else is left behind.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    replace(path, write).map_err(|error| FileError::from(Cause::Unwritable(error)).in_file(path))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let fill = |file: &fs::File| {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
        write(&mut out)?;
        out.flush()
    };
    let existing = fs::metadata(path).ok();
    match &existing {
        // A pipe or a device must be written to, not replaced.
        Some(found) if !found.is_file() => return fill(&fs::File::create(path)?),
        Some(found) if found.permissions().readonly() => {
            let kind = io::ErrorKind::PermissionDenied;
            return Err(io::Error::new(kind, "it is read-only"));
        }
        _ => {}
    }
    // Through a link, it is the target that is replaced.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(&target);
    // Unlike the usual temporary file, this one gets the permissions of any new file.
    let mut draft = tempfile::Builder::new();
    let draft = (draft.prefix(".lamgraph-")).make_in(folder, |at| fs::File::create_new(at))?;
    if let Some(found) = existing {
        draft.as_file().set_permissions(found.permissions())?;
    }
    fill(draft.as_file())?;
    draft.as_file().sync_all()?;
    draft.persist(&target).map(drop).map_err(|it| it.error)
}
