//! The profile file, which `docs/profiling.md` states. Its tables count from 1. Version 2 only adds
//! fields to version 1, so one reader serves both.

use std::borrow::Cow;
use std::ops::Not;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::cost::nanoseconds;
use super::{
    Body, CallFrame, CallTree, CheckedDefinition, Conversion, Cost, Entries, Failure,
    NEWEST_VERSION, Outcome, Profile, SourceFile, Span, Verdict, Work,
};
use crate::file::{FileError, Table};
use crate::terms::{DefinitionTable, NodeTable, OperatorTable, Packer, Terms, Unpacked};

/// No chain is this long, and what is made of a tree costs by the lengths of its chains.
const MOST_CALL_DEPTH: usize = 256;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Profile", deny_unknown_fields)]
pub(super) struct SavedProfile<'text> {
    version: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    outcome: Option<SavedOutcome>,
    #[serde(default, skip_serializing_if = "Not::not")]
    program: bool,
    nanoseconds: u64,
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    errors: Table<SavedFailure>,
    checked: Table<SavedChecked<'text>>,
    bodies: Table<SavedBody<'text>>,
    conversions: Table<SavedConversion>,
    files: Table<SavedFile<'text>>,
    /// From the number of a node to that of a checked definition.
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    origins: Table<usize>,
    definitions: DefinitionTable,
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    operators: OperatorTable,
    #[serde(borrow)]
    nodes: NodeTable<'text>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "File", deny_unknown_fields)]
struct SavedFile<'text> {
    path: Cow<'text, str>,
    text: Cow<'text, str>,
}

/// The number of a file, the first byte, and one past the last.
type SavedSpan = (usize, usize, usize);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Checked", deny_unknown_fields)]
struct SavedChecked<'text> {
    name: Cow<'text, str>,
    span: SavedSpan,
    nanoseconds: u64,
    #[serde(default)]
    rules: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Error", deny_unknown_fields)]
struct SavedFailure {
    outcome: SavedOutcome,
    span: SavedSpan,
    message: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checked: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    conversion: Option<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Outcome")]
enum SavedOutcome {
    Accepted,
    Undecided,
    Refused,
    Unusable,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Call", deny_unknown_fields)]
struct SavedFrame {
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checked: Option<usize>,
    caller: usize,
    calls: u64,
    steps: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Body", deny_unknown_fields)]
struct SavedBody<'text> {
    name: Cow<'text, str>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checked: Option<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Conversion", deny_unknown_fields)]
struct SavedConversion {
    #[serde(with = "SavedWork")]
    work: Work,
    span: SavedSpan,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checked: Option<usize>,
    sides: (u32, u32),
    #[serde(with = "SavedVerdict")]
    verdict: Verdict,
    nanoseconds: u64,
    beta: u64,
    unfoldings: u64,
    nodes: u64,
    reused: u64,
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    bodies: Table<u64, usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    places: Vec<(SavedSpan, u64)>,
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    calls: Table<SavedFrame>,
    #[serde(default, skip_serializing_if = "Not::not")]
    trial: bool,
    #[serde(default, skip_serializing_if = "Not::not")]
    by_need: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    left_steps: Option<u64>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Work", rename = "Work")]
enum SavedWork {
    Convert,
    ConvertEta,
    Join,
    Head,
    Normalize,
    Evaluate,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Verdict", rename = "Verdict")]
enum SavedVerdict {
    Equal,
    Different,
    Undecided,
}

fn number(index: usize) -> usize {
    index + 1
}

/// The number 0 becomes an index that no table has, and is refused with the others.
fn index(number: usize) -> usize {
    number.wrapping_sub(1)
}

fn save_span(span: Span) -> SavedSpan {
    (number(span.file), span.start, span.end)
}

fn restore_span((file, start, end): SavedSpan) -> Span {
    Span::new(index(file), start..end)
}

impl<'text> SavedProfile<'text> {
    pub(super) fn of(profile: &'text Profile) -> Self {
        let mut packer = Packer::new(&profile.graph);
        let conversions = profile.conversions().iter();
        let conversions = conversions.map(|it| SavedConversion::of(it, &mut packer));
        let conversions = conversions.collect();
        let origins = profile.entries.origins.iter();
        let origins = origins.map(|&(name, definition)| (packer.node(name), number(definition)));
        let origins = Table(origins.collect());
        let terms = packer.finish();
        let checked = profile.definitions().iter().map(|it| SavedChecked {
            name: it.name.as_str().into(),
            span: save_span(it.span),
            nanoseconds: nanoseconds(it.time),
            rules: it.rules,
        });
        let bodies = profile.bodies().iter().map(|it| SavedBody {
            name: it.name.as_str().into(),
            checked: it.definition.map(number),
        });
        let files = profile.files().iter().map(|it| SavedFile {
            path: it.path().into(),
            text: it.text().into(),
        });
        Self {
            version: NEWEST_VERSION,
            outcome: profile.outcome().map(SavedOutcome::of),
            program: profile.is_of_program(),
            errors: profile.failures().iter().map(SavedFailure::of).collect(),
            origins,
            nanoseconds: nanoseconds(profile.time),
            checked: checked.collect(),
            bodies: bodies.collect(),
            conversions,
            files: files.collect(),
            definitions: terms.definitions,
            operators: terms.operators,
            nodes: terms.nodes,
        }
    }

    pub(super) fn restore(self) -> Result<Profile, FileError> {
        let terms = Unpacked::new(&Terms {
            definitions: self.definitions,
            operators: self.operators,
            nodes: self.nodes,
        })?;
        let files = self.files.into_sequence("file")?;
        let definitions = self.checked.into_sequence("definition")?.map(|it| {
            let time = Duration::from_nanos(it.nanoseconds);
            CheckedDefinition {
                rules: it.rules,
                ..CheckedDefinition::new(it.name, restore_span(it.span), time)
            }
        });
        let bodies = self.bodies.into_sequence("body")?;
        let conversions = (1..).zip(self.conversions.into_sequence("conversion")?);
        let conversions = conversions.map(|(number, it): (u32, _)| {
            let fault = |why| FileError::at(format!("conversion {number}"), why);
            it.restore(&terms).map_err(fault)
        });
        let origins = self.origins.0.into_iter().map(|(node, definition)| {
            let name = terms
                .closed(node)
                .map_err(|why| FileError::at("origins".to_owned(), why))?;
            Ok((name, index(definition)))
        });
        let failures = self.errors.into_sequence("error")?;
        let entries = Entries {
            outcome: self.outcome.map(SavedOutcome::restore),
            failures: failures.map(SavedFailure::restore).collect(),
            origins: origins.collect::<Result<_, FileError>>()?,
            is_of_program: self.program,
            files: files.map(|it| SourceFile::new(&it.path, it.text)).collect(),
            definitions: definitions.collect(),
            bodies: (bodies.map(|it| Body::new(it.name, it.checked.map(index)))).collect(),
            conversions: conversions.collect::<Result<_, _>>()?,
        };
        Profile::new(terms.graph, entries, Duration::from_nanos(self.nanoseconds))
    }
}

impl SavedConversion {
    fn of(conversion: &Conversion, packer: &mut Packer<'_>) -> Self {
        let bodies = conversion.beta_by_body.iter();
        let places = conversion.places.iter();
        let frames = conversion.calls.iter().flat_map(CallTree::frames);
        Self {
            work: conversion.work,
            span: save_span(conversion.span),
            checked: conversion.definition.map(number),
            sides: conversion.sides.map(|side| packer.node(side)).into(),
            verdict: conversion.verdict,
            nanoseconds: nanoseconds(conversion.cost.time),
            beta: conversion.cost.beta,
            unfoldings: conversion.cost.unfoldings,
            nodes: conversion.cost.nodes,
            reused: conversion.cost.reused,
            bodies: Table(bodies.map(|&(body, beta)| (number(body), beta)).collect()),
            places: places
                .map(|&(span, steps)| (save_span(span), steps))
                .collect(),
            calls: frames.map(SavedFrame::of).collect(),
            trial: conversion.is_trial,
            by_need: conversion.is_by_need,
            left_steps: conversion.left_steps,
        }
    }

    fn restore(self, terms: &Unpacked) -> Result<Conversion, String> {
        let (bodies, places) = (self.bodies.0.into_iter(), self.places.into_iter());
        Ok(Conversion {
            work: self.work,
            span: restore_span(self.span),
            definition: self.checked.map(index),
            sides: [terms.closed(self.sides.0)?, terms.closed(self.sides.1)?],
            verdict: self.verdict,
            cost: Cost {
                conversions: 1,
                time: Duration::from_nanos(self.nanoseconds),
                beta: self.beta,
                unfoldings: self.unfoldings,
                nodes: self.nodes,
                reused: self.reused,
                rules: 0,
            },
            beta_by_body: bodies.map(|(body, beta)| (index(body), beta)).collect(),
            places: places
                .map(|(span, steps)| (restore_span(span), steps))
                .collect(),
            calls: restore_calls(self.calls)?,
            is_trial: self.trial,
            is_by_need: self.by_need,
            left_steps: self.left_steps,
        })
    }
}

impl SavedFrame {
    fn of(frame: &CallFrame) -> Self {
        Self {
            name: frame.name.clone(),
            checked: frame.definition.map(number),
            caller: number(frame.caller),
            calls: frame.calls,
            steps: frame.own,
        }
    }
}

fn restore_calls(saved: Table<SavedFrame>) -> Result<Option<CallTree>, String> {
    let (mut frames, mut depths) = (Vec::new(), Vec::new());
    for frame in saved.into_sequence("call").map_err(|it| it.to_string())? {
        let (caller, own_number) = (index(frame.caller), number(frames.len()));
        depths.push(match depths.get(caller) {
            None if own_number == 1 && caller == 0 => 0,
            None => return Err(format!("call {own_number} does not stand after its caller")),
            Some(&MOST_CALL_DEPTH) => return Err(format!("call {own_number} lies too deep")),
            Some(depth) => depth + 1,
        });
        frames.push(CallFrame {
            name: frame.name,
            definition: frame.checked.map(index),
            caller,
            calls: frame.calls,
            own: frame.steps,
            total: 0,
        });
    }
    Ok((!frames.is_empty()).then(|| CallTree::new(frames)))
}

impl SavedFailure {
    fn of(failure: &Failure) -> Self {
        Self {
            outcome: SavedOutcome::of(failure.outcome),
            span: save_span(failure.span),
            message: failure.message.clone(),
            checked: failure.definition.map(number),
            conversion: failure.conversion.map(number),
        }
    }

    fn restore(self) -> Failure {
        Failure {
            outcome: self.outcome.restore(),
            span: restore_span(self.span),
            message: self.message,
            definition: self.checked.map(index),
            conversion: self.conversion.map(index),
        }
    }
}

impl SavedOutcome {
    fn of(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Accepted => Self::Accepted,
            Outcome::Undecided => Self::Undecided,
            Outcome::Refused => Self::Refused,
            Outcome::Unusable => Self::Unusable,
        }
    }

    fn restore(self) -> Outcome {
        match self {
            Self::Accepted => Outcome::Accepted,
            Self::Undecided => Outcome::Undecided,
            Self::Refused => Outcome::Refused,
            Self::Unusable => Outcome::Unusable,
        }
    }
}
