//! Builds the programs that are timed.

use std::io;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// Builds the release `lamgraph`, and gives its path.
pub fn build_lamgraph() -> io::Result<PathBuf> {
    let cargo = ["build", "--quiet", "--release", "--package", "lamgraph"];
    build(
        Command::new(env!("CARGO"))
            .args(cargo)
            .current_dir(env!("CARGO_MANIFEST_DIR")),
    )?;
    let target = std::env::current_exe()?.with_file_name("..");
    Ok(target.join("release/lamgraph"))
}

/// Runs a compiler.
pub fn build(command: &mut Command) -> io::Result<()> {
    let name = command.get_program().to_string_lossy().into_owned();
    match command.stdout(Stdio::null()).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(io::Error::other(format!("{name} failed: {status}"))),
        Err(error) => Err(io::Error::other(format!("cannot run {name}: {error}"))),
    }
}

/// What `command` prints. It must succeed.
pub fn output_of(command: &mut Command) -> io::Result<String> {
    let output = command.stdout(Stdio::piped()).output()?;
    if !output.status.success() {
        return Err(io::Error::other(format!("{command:?}: {}", output.status)));
    }
    String::from_utf8(output.stdout).map_err(io::Error::other)
}

/// Whether `program` is on the path.
pub fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").output().is_ok()
}
