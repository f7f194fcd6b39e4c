//! Reads a file's first words, and finds the cause behind a parse error.

use ron::error::SpannedError;

use super::{Cause, FileError, newest_version, watch};

/// Terms are flat tables, so no file of ours comes near this many open brackets.
pub(super) const MAX_NESTING: usize = 32;

/// The first word of `text`, once its version is known to be one that we read. The version comes
/// before anything else, as a later one may change all the rest.
pub(crate) fn kind_of(text: &str) -> Result<&str, FileError> {
    let mut rest = text.trim_start_matches('\u{feff}');
    if rest.trim_start().is_empty() {
        return Err(Cause::Empty.into());
    }
    skip_attributes(&mut rest);
    let mut header = [""; 5];
    for (word, expected) in header.iter_mut().zip(["", "(", "version", ":", ""]) {
        *word = next_token(&mut rest);
        if rest.is_empty() && (expected.starts_with(*word) || expected.is_empty()) {
            return Err(Cause::CutShort.into());
        } else if !expected.is_empty() && *word != expected {
            return Err(Cause::Foreign.into());
        }
    }
    let [kind, .., version] = header;
    match version.parse() {
        Ok(0) => Err(FileError::invalid("there is no format version 0")),
        Ok(number) if newest_version(kind) >= number => Ok(kind),
        _ if version.bytes().all(|byte| byte.is_ascii_digit()) => {
            Err(Cause::Newer(version.to_owned()).into())
        }
        _ => Err(Cause::Foreign.into()),
    }
}

/// Passes over each `#![enable(implicit_some)]` or the like, which RON allows before a value.
fn skip_attributes(rest: &mut &str) {
    let mut ahead = *rest;
    while [next_token(&mut ahead), next_token(&mut ahead)] == ["#", "!"] {
        while !matches!(next_token(&mut ahead), "]" | "") {}
        *rest = ahead;
    }
}

/// Why `text` did not parse. The parser only knows what it expected next.
pub(super) fn explain(text: &str, error: &SpannedError) -> Cause {
    if watch::is_cancelled() {
        return Cause::Cancelled;
    }
    let mut rest = text;
    let mut depth = 0_usize;
    while !rest.is_empty() {
        match next_token(&mut rest) {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_NESTING {
            let line = text[..text.len() - rest.len()].lines().count();
            return Cause::TooDeep { line };
        }
    }
    let ends_inside_string = matches!(error.code, ron::Error::ExpectedStringEnd);
    let is_on_last_line = error.span.end.line >= text.trim_end().lines().count();
    if depth > 0 && (is_on_last_line || ends_inside_string) {
        return Cause::CutShort;
    }
    let mut message = error.code.to_string();
    message.truncate(message.floor_char_boundary(300));
    Cause::Syntax {
        line: error.span.end.line,
        column: error.span.end.col,
        message: message.replace(char::is_control, " "),
    }
}

/// Takes a word, a string or one other character off `rest`, after any spaces and comments.
fn next_token<'text>(rest: &mut &'text str) -> &'text str {
    let through = |text: &str, from: usize, end: &str| {
        (text[from..].find(end)).map_or(text.len(), |at| from + at + end.len())
    };
    loop {
        let text = rest.trim_start();
        let word = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let word = word.unwrap_or(text.len());
        let length = match text.as_bytes() {
            [b'/', b'/', ..] => through(text, 2, "\n"),
            [b'/', b'*', ..] => through(text, 2, "*/"),
            [b'r', b'#' | b'"', ..] => {
                let hashes = text[1..].bytes().take_while(|&byte| byte == b'#').count();
                let opened = text.ceil_char_boundary(hashes + 2);
                through(text, opened, &format!("\"{}", &text[1..=hashes]))
            }
            [b'"', inside @ ..] => {
                let mut is_escaped = false;
                let end = inside.iter().position(|&byte| {
                    let closes = byte == b'"' && !is_escaped;
                    is_escaped = byte == b'\\' && !is_escaped;
                    closes
                });
                end.map_or(text.len(), |at| at + 2)
            }
            _ => text.ceil_char_boundary(word.max(1)),
        };
        let token;
        (token, *rest) = text.split_at(length);
        if !token.starts_with("//") && !token.starts_with("/*") {
            return token;
        }
    }
}
