//! Errors in source text, each with its place and its line.

use std::fmt::Display;

use lamgraph_checker::{Report, Sources};
use lamgraph_reducer::lam::SyntaxError;
use lamgraph_reducer::text::line_and_column;

/// How much of a source line an error quotes, on each side of its place.
const QUOTED: usize = 40;

pub(super) fn syntax_error(name: &str, text: &str, error: &SyntaxError) -> String {
    let quoted = quote(name, text, error.span.start, &error.message);
    with_notes(quoted, error.help.iter())
}

pub(super) fn first_error(report: &Report, sources: &Sources) -> Option<String> {
    let error = report.errors.first()?;
    let file = sources.file(error.span.file);
    let message = match report.errors.len() {
        1 => error.message.clone(),
        count => format!("{} (the first of {count} errors)", error.message),
    };
    let name = file.path().display().to_string();
    let quoted = quote(&name, file.text(), error.span.range().start, &message);
    Some(with_notes(quoted, error.notes.iter()))
}

fn with_notes(quoted: String, notes: impl Iterator<Item = impl Display>) -> String {
    notes.fold(quoted, |text, note| format!("{text}\n= {note}"))
}

/// A typed term has no `name`.
pub(super) fn place(name: &str, text: &str, offset: usize) -> String {
    let (line, column) = line_and_column(text, offset);
    match name {
        "" => format!("line {line}, column {column}"),
        _ => format!("{name}:{line}:{column}"),
    }
}

/// The place, the message, and the source there with a caret under it.
pub(super) fn quote(name: &str, text: &str, offset: usize, message: &str) -> String {
    let (before, after) = text.split_at(text.floor_char_boundary(offset));
    let in_line = |character: &char| !matches!(character, '\n' | '\r');
    let shown = |character: char| {
        if character.is_control() {
            ' '
        } else {
            character
        }
    };
    let mut line: Vec<_> = before
        .chars()
        .rev()
        .take_while(in_line)
        .take(QUOTED)
        .map(shown)
        .collect();
    let column = line.len();
    line.reverse();
    line.extend(after.chars().take_while(in_line).take(QUOTED).map(shown));
    format!(
        "{}: {message}\n{}\n{:column$}^",
        place(name, text, offset),
        String::from_iter(line),
        ""
    )
}
