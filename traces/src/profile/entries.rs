//! The rows of a profile, and the checks that make their indices safe to follow.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;
use std::time::Duration;

use lamgraph_reducer::{Graph, Term};

use super::Cost;
use crate::file::FileError;
use crate::terms::require_printable;

/// What a [`Profile`](super::Profile) is made from. Its rows name each other by index.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Entries {
    /// The source files.
    pub files: Vec<SourceFile>,
    /// The definitions that were checked.
    pub definitions: Vec<CheckedDefinition>,
    /// The definitions whose bodies took β steps.
    pub bodies: Vec<Body>,
    /// The calls of the reducer.
    pub conversions: Vec<Conversion>,
}

/// A file as it was when it was checked.
#[derive(Clone, Debug)]
pub struct SourceFile {
    path: String,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl SourceFile {
    /// The file at `path`, which holds `text`. Control characters in the path are replaced.
    pub fn new(path: &str, text: impl Into<String>) -> Self {
        Self {
            path: path.replace(char::is_control, "\u{fffd}"),
            text: text.into(),
            line_starts: OnceLock::new(),
        }
    }

    /// The path by which the checker reached it.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn place(&self, offset: usize) -> Place<'_> {
        let starts = self.line_starts.get_or_init(|| {
            let breaks = self.text.match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(breaks).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        Place {
            path: &self.path,
            line,
            column: self.text[starts[line - 1]..offset].chars().count() + 1,
        }
    }
}

/// Some bytes of a file's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The index of the file.
    pub file: usize,
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// These bytes of the file with this index.
    pub fn new(file: usize, Range { start, end }: Range<usize>) -> Self {
        Self { file, start, end }
    }

    /// The bytes, as an index into [`SourceFile::text`].
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// Where a span starts. It displays as `path:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place<'profile> {
    /// The file's path.
    pub path: &'profile str,
    /// The line, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.path, self.line, self.column)
    }
}

/// The check of one top-level definition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheckedDefinition {
    /// Its name.
    pub name: String,
    /// Where it stands.
    pub span: Span,
    /// How long it took, conversions included.
    pub time: Duration,
}

impl CheckedDefinition {
    /// The definition of `name` at `span`, which took `time`.
    pub fn new(name: impl Into<String>, span: Span, time: Duration) -> Self {
        let name = name.into();
        Self { name, span, time }
    }
}

/// A definition, as the code in which β steps were taken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Body {
    /// Its name.
    pub name: String,
    /// The index of the top-level definition that is it, or that holds it.
    pub definition: Option<usize>,
}

impl Body {
    /// The body of `name`.
    pub fn new(name: impl Into<String>, definition: Option<usize>) -> Self {
        let name = name.into();
        Self { name, definition }
    }
}

/// What the reducer was asked to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Work {
    /// Decide whether the sides are β-equal.
    Convert,
    /// Decide whether the sides are βη-equal.
    ConvertEta,
    /// Run both sides by value until they meet.
    Join,
    /// Reduce the left side at its head. The right side is the result.
    Head,
    /// Normalize the left side. The right side is the result.
    Normalize,
}

impl Work {
    /// Whether it compares two terms, rather than reducing one.
    pub fn compares(self) -> bool {
        matches!(self, Self::Convert | Self::ConvertEta | Self::Join)
    }
}

impl fmt::Display for Work {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Convert | Self::ConvertEta => "convert",
            Self::Join => "join",
            Self::Head => "reduce head",
            Self::Normalize => "normalize",
        })
    }
}

/// How a [`Conversion`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The sides are equal, as they always are after a reduction of one term.
    Equal,
    /// They are not.
    Different,
    /// A limit ran out.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Equal => "equal",
            Self::Different => "different",
            Self::Undecided => "undecided",
        })
    }
}

/// One call of the reducer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conversion {
    /// What was asked.
    pub work: Work,
    /// The source that caused it.
    pub span: Span,
    /// The index of the definition that was being checked, if any was.
    pub definition: Option<usize>,
    /// The left side and the right, as closed terms of the profile's graph.
    pub sides: [Term; 2],
    /// How it ended.
    pub verdict: Verdict,
    /// What it cost.
    pub cost: Cost,
    /// The index of a [`Body`], and the β steps taken in it. The rest of `cost.beta` were taken in
    /// functions that the sides themselves hold.
    pub beta_by_body: Vec<(usize, u64)>,
}

impl Conversion {
    /// A conversion that found its sides equal at no cost, outside any definition.
    pub fn new(work: Work, span: Span, sides: [Term; 2]) -> Self {
        Self {
            work,
            span,
            definition: None,
            sides,
            verdict: Verdict::Equal,
            cost: Cost {
                conversions: 1,
                ..Cost::default()
            },
            beta_by_body: Vec::new(),
        }
    }

    /// The β steps that belong to no [`Body`].
    pub fn beta_outside_bodies(&self) -> u64 {
        let each = self.beta_by_body.iter().map(|&(_, beta)| beta);
        each.fold(self.cost.beta, u64::saturating_sub)
    }
}

impl Entries {
    pub(super) fn validate(&self, graph: &Graph) -> Result<(), FileError> {
        each("definition", &self.definitions, |definition| {
            require_printable(&definition.name)?;
            self.validate_span(definition.span)
        })?;
        each("body", &self.bodies, |body| {
            require_printable(&body.name)?;
            require_row("definition", body.definition, &self.definitions)
        })?;
        each("conversion", &self.conversions, |conversion| {
            self.validate_span(conversion.span)?;
            require_row("definition", conversion.definition, &self.definitions)?;
            if !conversion.sides.iter().all(|&side| graph.is_closed(side)) {
                return Err("a variable is out of scope in one of its sides".to_owned());
            }
            let mut left = conversion.cost.beta;
            for &(body, beta) in &conversion.beta_by_body {
                require_row("body", Some(body), &self.bodies)?;
                left =
                    (left.checked_sub(beta)).ok_or("its bodies took more β steps than it did")?;
            }
            Ok(())
        })
    }

    fn validate_span(&self, span: Span) -> Result<(), String> {
        require_row("file", Some(span.file), &self.files)?;
        let file = &self.files[span.file];
        match file.text.get(span.range()) {
            Some(_) => Ok(()),
            None => Err(format!(
                "bytes {:?} are no part of the text of {}",
                span.range(),
                file.path
            )),
        }
    }
}

/// Messages count rows from 1, as files do.
fn each<T>(
    noun: &str,
    rows: &[T],
    validate: impl Fn(&T) -> Result<(), String>,
) -> Result<(), FileError> {
    (1..).zip(rows).try_for_each(|(number, row): (u64, _)| {
        validate(row).map_err(|why| FileError::invalid(format!("{noun} {number}: {why}")))
    })
}

fn require_row<T>(noun: &str, index: Option<usize>, rows: &[T]) -> Result<(), String> {
    match index {
        Some(index) if index >= rows.len() => Err(format!(
            "{noun} {} is dangling: the table has no such entry",
            index.wrapping_add(1)
        )),
        _ => Ok(()),
    }
}
