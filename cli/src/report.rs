//! Messages on standard error. They are coloured on a terminal, unless `NO_COLOR` is set.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use lamgraph_checker::{Diagnostic, Sources};
use lamgraph_reducer::lam::{SyntaxError, Warning};
use lamgraph_reducer::text::{Span, line_and_column};

/// A longer span is marked on its first line only.
const MOST_LINES: usize = 4;

/// A stretch of a named text.
#[derive(Clone, Copy)]
struct Place<'a> {
    name: &'a str,
    text: &'a str,
    span: Span,
    /// The line that the span starts on.
    line: usize,
}

impl<'a> Place<'a> {
    fn new(name: &'a str, text: &'a str, span: Span) -> Self {
        let (line, _) = line_and_column(text, span.start);
        Self {
            name,
            text,
            span,
            line,
        }
    }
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

pub fn syntax_error(name: &str, text: &str, error: &SyntaxError) {
    let place = Place::new(name, text, error.span);
    let help = error.help.as_ref().map(|help| Level::HELP.message(help));
    print(at(Level::ERROR, &error.message, place).elements(help));
}

pub fn warning(name: &str, text: &str, warning: &Warning) {
    let place = Place::new(name, text, warning.span);
    print(at(Level::WARNING, &warning.message, place).element(Level::HELP.message(&warning.help)));
}

/// An error from a checker.
pub fn diagnostic(sources: &Sources, diagnostic: &Diagnostic) {
    let file = sources.file(diagnostic.span.file);
    let name = file.path().display().to_string();
    let place = Place {
        name: &name,
        text: file.text(),
        span: diagnostic.span.range().into(),
        line: sources.place(diagnostic.span).line,
    };
    let notes = diagnostic
        .notes
        .iter()
        .map(|note| Level::NOTE.no_name().message(note));
    print(at(Level::ERROR, &diagnostic.message, place).elements(notes));
}

fn at<'a>(level: Level<'a>, message: &'a str, place: Place<'a>) -> Group<'a> {
    let Place {
        name,
        text,
        span,
        line,
    } = place;
    let title = Group::with_title(level.primary_title(message));
    if text.is_empty() {
        return title;
    }
    let line_end = |from: usize| text[from..].find('\n').map_or(text.len(), |at| from + at);
    let start = text.floor_char_boundary(span.start);
    let mut end = text.floor_char_boundary(span.end).max(start);
    if text[start..end].lines().nth(MOST_LINES).is_some() {
        end = line_end(start);
    }
    let first = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
    let snippet = Snippet::source(&text[first..line_end(end)])
        .path(name)
        .line_start(line)
        .annotation(AnnotationKind::Primary.span(start - first..end - first));
    title.element(snippet)
}

fn print(group: Group<'_>) {
    let text = Renderer::styled().render(&[group]);
    let _ = writeln!(anstream::stderr(), "{text}");
}
