//! Messages on standard error. They are coloured on a terminal, unless `NO_COLOR` is set.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Message, Renderer, Snippet};
use lamgraph_checker::{Diagnostic, Sources, load};
use lamgraph_reducer::text::Span;

/// A longer span is marked on its first line only.
const MOST_LINES: usize = 4;

/// Lines are cut this many bytes from a span, and so is the span. The renderer would cut them too,
/// but only after measuring them whole, for each message.
const MOST_BYTES: usize = 1000;

/// Later warnings get one line each.
const MOST_QUOTED_WARNINGS: usize = 20;

/// A stretch of a named text.
#[derive(Clone, Copy)]
struct Place<'a> {
    name: &'a str,
    text: &'a str,
    span: Span,
    /// Where the span starts.
    line: usize,
    column: usize,
}

pub fn error(message: &str, help: Option<&str>) {
    print(Group::with_title(Level::ERROR.primary_title(message)));
    if let Some(help) = help {
        print(Group::with_title(Level::HELP.primary_title(help)));
    }
}

/// A plain line, such as a summary.
pub fn note(text: &str) {
    // With standard error gone there is nowhere left to complain.
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn load_error(error: &load::Message) {
    print_message(Level::ERROR, error);
}

pub fn warnings(warnings: &[load::Message]) {
    let (quoted, rest) = warnings.split_at(warnings.len().min(MOST_QUOTED_WARNINGS));
    for warning in quoted {
        print_message(Level::WARNING, warning);
    }
    let mut out = std::io::BufWriter::new(std::io::stderr());
    for warning in rest {
        let help = warning.help.as_deref().unwrap_or_default();
        let _ = writeln!(out, "warning: {warning}; {help}");
    }
}

fn print_message(level: Level<'_>, message: &load::Message) {
    let notes = message.notes.iter();
    let notes = notes.map(|note| Level::NOTE.no_name().message(note));
    let notes = notes.chain(message.help.iter().map(|help| Level::HELP.message(help)));
    let Some((origin, span)) = &message.place else {
        return print(Group::with_title(level.primary_title(&message.text)).elements(notes));
    };
    let (line, column) = origin.line_and_column(span.start);
    let place = Place {
        name: origin.name(),
        text: origin.text(),
        span: *span,
        line,
        column,
    };
    print_at(level, &message.text, place, notes);
}

/// An error from a checker.
pub fn diagnostic(sources: &Sources, diagnostic: &Diagnostic) {
    let file = sources.file(diagnostic.span.file);
    let name = file.path().display().to_string();
    let start = sources.place(diagnostic.span);
    let place = Place {
        name: &name,
        text: file.text(),
        span: diagnostic.span.range().into(),
        line: start.line,
        column: start.column,
    };
    let notes = diagnostic
        .notes
        .iter()
        .map(|note| Level::NOTE.no_name().message(note));
    print_at(Level::ERROR, &diagnostic.message, place, notes);
}

fn print_at<'a>(
    level: Level<'a>,
    message: &'a str,
    place: Place<'a>,
    notes: impl IntoIterator<Item = Message<'a>>,
) {
    let Place {
        name,
        text,
        span,
        line,
        column,
    } = place;
    let title = Group::with_title(level.primary_title(message));
    if text.is_empty() {
        return print(title.elements(notes));
    }
    let reach = |from: usize| text.floor_char_boundary(from + MOST_BYTES);
    let line_end = |from: usize| {
        text[from..reach(from)]
            .find('\n')
            .map_or(reach(from), |at| from + at)
    };
    let start = text.floor_char_boundary(span.start);
    let mut end = text
        .floor_char_boundary(span.end)
        .clamp(start, reach(start));
    if text[start..end].lines().nth(MOST_LINES).is_some() {
        end = line_end(start);
    }
    let earliest = text.floor_char_boundary(start.saturating_sub(MOST_BYTES));
    let first = text[earliest..start]
        .rfind('\n')
        .map_or(earliest, |at| earliest + at + 1);
    let snippet = Snippet::source(&text[first..line_end(end)])
        .path(name)
        .line_start(line)
        .annotation(AnnotationKind::Primary.span(start - first..end - first));
    let rendered = Renderer::styled().render(&[title.element(snippet).elements(notes)]);
    // The renderer counts columns from where the line was cut.
    let [counted, actual] = [text[first..start].chars().count() + 1, column]
        .map(|column| format!("{name}:{line}:{column}"));
    let _ = writeln!(
        anstream::stderr(),
        "{}",
        rendered.replacen(&counted, &actual, 1)
    );
}

fn print(group: Group<'_>) {
    let text = Renderer::styled().render(&[group]);
    let _ = writeln!(anstream::stderr(), "{text}");
}
