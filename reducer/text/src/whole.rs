//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

const BUFFER_BYTES: usize = 1 << 16;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Puts what `write` writes at `path`, in one move once all of it is on the disk. After an error
/// the file that was there is unchanged, and nothing else is left behind.
///
/// A pipe, a device, or a file that the shell has opened for this process, such as `/dev/stdout`,
/// is added to and never replaced.
pub fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let fill = |file: &fs::File| {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
        write(&mut out)?;
        out.flush()
    };
    // Through its own descriptor, so that what the process writes there later comes after this.
    let stream = opened_as(path, &io::stdout()).or_else(|| opened_as(path, &io::stderr()));
    if let Some(stream) = stream {
        io::stdout().flush()?;
        return fill(&stream);
    }
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(found) if !found.is_file() || names_a_descriptor(path) => {
            return fill(&fs::File::options().append(true).open(path)?);
        }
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

/// Whether `path` is where standard output goes, as `/dev/stdout` is.
pub fn is_standard_output(path: &Path) -> bool {
    opened_as(path, &io::stdout()).is_some()
}

/// A second handle on `stream`, if that is the file at `path`.
#[cfg(unix)]
fn opened_as(path: &Path, stream: &impl std::os::fd::AsFd) -> Option<fs::File> {
    use std::os::unix::fs::MetadataExt;

    let file = fs::File::from(stream.as_fd().try_clone_to_owned().ok()?);
    let (open, named) = (file.metadata().ok()?, fs::metadata(path).ok()?);
    ((open.dev(), open.ino()) == (named.dev(), named.ino())).then_some(file)
}

#[cfg(not(unix))]
fn opened_as<Stream>(_: &Path, _: &Stream) -> Option<fs::File> {
    None
}

/// Whether `path` is `/dev/fd/3` or the like, or a link to that.
fn names_a_descriptor(path: &Path) -> bool {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(std::path::absolute(path).ok(), follow)
        .take(MOST_LINKS)
        .filter_map(|step| step.parent()?.canonicalize().ok())
        .any(|folder| {
            folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
        })
}
