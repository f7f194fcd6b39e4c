//! The rows of a profile, in the order that the user asks for.

use lamgraph_traces::profile::{Cost, Measure, Profile, Verdict};
use rustc_hash::FxHashSet;

use super::Target;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rows {
    Conversions,
    Definitions,
    Bodies,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Name,
    Verdict,
    Conversions,
    Time,
    Beta,
    Unfoldings,
    Nodes,
    Reused,
}

impl Rows {
    pub(crate) fn fields(self) -> &'static [Field] {
        use Field::*;
        match self {
            Self::Conversions => &[Name, Verdict, Time, Beta, Unfoldings, Nodes, Reused],
            Self::Definitions => &[Name, Conversions, Time, Beta, Unfoldings, Nodes, Reused],
            Self::Bodies => &[Name, Beta],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub target: Target,
    pub name: String,
    /// The line and column of a conversion.
    pub place: Option<(usize, usize)>,
    pub verdict: Verdict,
    pub has_failed: bool,
    /// For a definition, the time is its whole check and the rest are its conversions'.
    pub cost: Cost,
}

impl Line {
    pub(crate) fn number(&self, field: Field) -> u64 {
        match field {
            Field::Name => 0,
            Field::Verdict => {
                u64::from(self.verdict != Verdict::Equal) + u64::from(self.has_failed)
            }
            Field::Conversions => self.cost.conversions,
            Field::Time => self.cost.by(Measure::Time),
            Field::Beta => self.cost.beta,
            Field::Unfoldings => self.cost.unfoldings,
            Field::Nodes => self.cost.nodes,
            Field::Reused => self.cost.reused,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Table {
    rows: Rows,
    lines: [Vec<Line>; 3],
    /// Numbers go greatest first and names from A, unless it is reversed.
    pub order: (Field, bool),
}

impl Table {
    pub(crate) fn of(profile: &Profile, failures: &FxHashSet<usize>) -> Self {
        let line = |target, name: &str, cost| Line {
            target,
            name: name.to_owned(),
            place: None,
            verdict: Verdict::Equal,
            has_failed: false,
            cost,
        };
        let conversions = profile
            .conversions()
            .iter()
            .enumerate()
            .map(|(index, conversion)| {
                let place = profile.place(conversion.span);
                let name = conversion
                    .definition
                    .map_or(place.path, |it| &profile.definitions()[it].name);
                let place = Some((place.line, place.column));
                Line {
                    place,
                    verdict: conversion.verdict,
                    has_failed: failures.contains(&index),
                    ..line(Target::Conversion(index), name, conversion.cost)
                }
            });
        let definitions = profile
            .definitions()
            .iter()
            .zip(profile.cost_by_definition())
            .enumerate();
        let definitions = definitions.map(|(index, (definition, mut cost))| {
            cost.time = definition.time;
            line(Target::Definition(index), &definition.name, cost)
        });
        let bodies = profile
            .bodies()
            .iter()
            .zip(profile.beta_by_body())
            .enumerate()
            .map(|(index, (body, beta))| {
                let mut cost = Cost::default();
                cost.beta = beta;
                line(Target::Body(index), &body.name, cost)
            });
        let lines = [
            conversions.collect(),
            definitions.collect(),
            bodies.collect(),
        ];
        let mut table = Self {
            rows: Rows::Conversions,
            lines,
            order: (Field::Time, false),
        };
        table.show(Rows::Conversions);
        table
    }

    pub(crate) fn rows(&self) -> Rows {
        self.rows
    }

    pub(crate) fn lines(&self) -> &[Line] {
        &self.lines[self.rows as usize]
    }

    pub(crate) fn show(&mut self, rows: Rows) {
        self.rows = rows;
        self.sort(self.order.0, self.order.1);
    }

    /// Shows the rows that `target` is among.
    pub(super) fn turn_to(&mut self, target: Target) {
        match target {
            Target::Conversion(_) if self.rows != Rows::Conversions => self.show(Rows::Conversions),
            Target::Definition(_) if self.rows != Rows::Definitions => self.show(Rows::Definitions),
            Target::Body(_) if self.rows != Rows::Bodies => self.show(Rows::Bodies),
            _ => {}
        }
    }

    /// Sorts by `field`, or by β steps if the rows have no such field.
    pub(crate) fn sort(&mut self, field: Field, is_reversed: bool) {
        self.order = if self.rows.fields().contains(&field) {
            (field, is_reversed)
        } else {
            (Field::Beta, false)
        };
        let (field, is_reversed) = self.order;
        self.lines[self.rows as usize].sort_by(|one, other| {
            let order = match field {
                Field::Name => (&one.name, one.place).cmp(&(&other.name, other.place)),
                _ => other.number(field).cmp(&one.number(field)),
            };
            if is_reversed { order.reverse() } else { order }
        });
    }
}
