//! Version 1 of the profile file. `docs/profiling.md` states it. Its tables count from 1.

use std::borrow::Cow;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::cost::nanoseconds;
use super::{
    Body, CheckedDefinition, Conversion, Cost, Entries, Profile, SourceFile, Span, Verdict, Work,
};
use crate::file::{FileError, Table, VERSION};
use crate::terms::{DefinitionTable, NodeTable, OperatorTable, Packer, Terms, Unpacked};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Profile", deny_unknown_fields)]
pub(super) struct SavedProfile<'text> {
    version: u32,
    nanoseconds: u64,
    checked: Table<SavedChecked<'text>>,
    bodies: Table<SavedBody<'text>>,
    conversions: Table<SavedConversion>,
    files: Table<SavedFile<'text>>,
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
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Work", rename = "Work")]
enum SavedWork {
    Convert,
    ConvertEta,
    Join,
    Head,
    Normalize,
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
        let terms = packer.finish();
        let checked = profile.definitions().iter().map(|it| SavedChecked {
            name: it.name.as_str().into(),
            span: save_span(it.span),
            nanoseconds: nanoseconds(it.time),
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
            version: VERSION,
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
            CheckedDefinition::new(it.name, restore_span(it.span), time)
        });
        let bodies = self.bodies.into_sequence("body")?;
        let conversions = (1..).zip(self.conversions.into_sequence("conversion")?);
        let conversions = conversions.map(|(number, it): (u32, _)| {
            let fault = |why| FileError::at(format!("conversion {number}"), why);
            it.restore(&terms).map_err(fault)
        });
        let entries = Entries {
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
        }
    }

    fn restore(self, terms: &Unpacked) -> Result<Conversion, String> {
        let bodies = self.bodies.0.into_iter();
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
            },
            beta_by_body: bodies.map(|(body, beta)| (index(body), beta)).collect(),
        })
    }
}
