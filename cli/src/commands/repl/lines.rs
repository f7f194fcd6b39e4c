//! The lines of the REPL: from a terminal with editing and history, or from a pipe.

use std::fmt::Display;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;

use lamgraph_reducer::text;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::report;
use crate::status::{Failure, Outcome, Status};

/// Gives each line of standard input to `answer`, until that has an outcome.
pub fn read_each(mut answer: impl FnMut(&str) -> Option<Outcome>) -> Outcome {
    if io::stdin().is_terminal() {
        return converse(answer);
    }
    let mut input = io::stdin().lock();
    while let Some(lines) = next_lines(&mut input).map_err(unreadable)? {
        if let Some(outcome) = lines.lines().find_map(&mut answer) {
            return outcome;
        }
    }
    Ok(Status::Yes)
}

fn unreadable(error: impl Display) -> Failure {
    Failure::unusable(format!("cannot read the input: {error}"))
}

/// The next line of a pipe, so that a program can wait for each answer. Text with zero bytes is
/// UTF-16 or UTF-32, which cannot be cut at a byte, and is read to its end.
fn next_lines(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    let most = text::MAX_SOURCE_BYTES as u64 + 1;
    let mut limited = input.by_ref().take(most);
    if limited.read_until(b'\n', &mut line)? == 0 {
        return Ok(None);
    } else if line == b"\n" {
        // This may be half of a UTF-16 line ending, and a blank line has no answer to wait for.
        limited.read_until(b'\n', &mut line)?;
    }
    let is_wide =
        line.contains(&0) || line.starts_with(b"\xFF\xFE") || line.starts_with(b"\xFE\xFF");
    let rest = input.take(if is_wide { u64::MAX } else { 0 });
    text::read(line.as_slice().chain(rest)).map(Some)
}

fn converse(mut answer: impl FnMut(&str) -> Option<Outcome>) -> Outcome {
    let mut editor = DefaultEditor::new().map_err(unreadable)?;
    let history = history_file();
    report::note("lamgraph: type a term, or :help");
    // History is a convenience: with no place to keep it, the prompt works all the same.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    loop {
        let line = match editor.readline("λ> ") {
            Ok(line) => text::decode(line.as_bytes()),
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Status::Yes),
            Err(error) => return Err(unreadable(error)),
        };
        if let Some(path) = history.as_ref().filter(|_| !line.trim().is_empty()) {
            let _ = editor.add_history_entry(&line);
            let _ = editor.append_history(path);
        }
        if let Some(outcome) = answer(&line) {
            return outcome;
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty());
    let state = state
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    let folder = state.join("lamgraph");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
