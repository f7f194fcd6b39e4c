//! The loader's messages, as the window's notices.

use lamgraph_checker::load::{LoadError, Message};

/// How much of a source line an error quotes, on each side of its place.
const QUOTED: usize = 40;
/// A notice has room for this many warnings.
const MOST_WARNINGS: usize = 3;

/// The first error, with its source line, its notes and its help.
pub(crate) fn error_text(error: LoadError) -> String {
    let first = &error.messages[0];
    let mut text = match error.messages.len() {
        1 => first.to_string(),
        count => format!("{first} (the first of {count} errors)"),
    };
    if let Some((origin, span)) = &first.place {
        text += &quote(origin.text(), span.start);
    }
    (first.notes.iter().chain(&first.help)).fold(text, |text, note| format!("{text}\n= {note}"))
}

pub(super) fn warning_text(warnings: &[Message]) -> Option<String> {
    let line = |warning: &Message| {
        let is_typed = (warning.place.iter()).all(|(origin, _)| origin.path().is_none());
        let found = if is_typed {
            warning.text.clone()
        } else {
            warning.to_string()
        };
        warning
            .help
            .iter()
            .fold(found, |text, help| format!("{text}; {help}"))
    };
    let mut lines: Vec<_> = warnings.iter().take(MOST_WARNINGS).map(line).collect();
    if warnings.len() > MOST_WARNINGS {
        lines.push(format!("and {} more", warnings.len() - MOST_WARNINGS));
    }
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// The source around `offset` on a new line, with a caret under it.
fn quote(text: &str, offset: usize) -> String {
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
    format!("\n{}\n{:column$}^", String::from_iter(line), "")
}
