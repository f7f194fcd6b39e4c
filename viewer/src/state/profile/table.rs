//! The rows of a profile, in the order that the user asks for.

use lamgraph_traces::profile::{Cost, Measure, Profile, Verdict};
use rustc_hash::FxHashSet;

use super::{Search, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rows {
    Conversions,
    Definitions,
    Bodies,
    Errors,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Name,
    Verdict,
    Conversions,
    Time,
    Beta,
    Unfoldings,
    Rules,
    Nodes,
    Reused,
}

impl Rows {
    pub(crate) fn fields(self) -> &'static [Field] {
        use Field::*;
        match self {
            Self::Conversions => &[Name, Verdict, Time, Beta, Unfoldings, Nodes, Reused],
            Self::Definitions => &[Name, Conversions, Time, Beta, Unfoldings, Rules],
            Self::Bodies => &[Name, Beta],
            Self::Errors => &[Name],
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
    pub is_trial: bool,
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
            Field::Rules => self.cost.rules,
            Field::Nodes => self.cost.nodes,
            Field::Reused => self.cost.reused,
        }
    }
}

/// Numbers go greatest first and names from A, unless the field is reversed. With no field, rows go
/// by their [rank](Cost::rank).
pub(crate) type Order = Option<(Field, bool)>;

#[derive(Debug)]
pub(crate) struct Table {
    rows: Rows,
    /// Each of these is by kind of rows.
    lines: [Vec<Line>; 4],
    orders: [Order; 4],
    /// The places among the lines of those that the search finds.
    found: [Vec<usize>; 4],
}

impl Table {
    pub(crate) fn of(profile: &Profile, failures: &FxHashSet<usize>) -> Self {
        let line = |target, name: &str, cost| Line {
            target,
            name: name.to_owned(),
            place: None,
            verdict: Verdict::Equal,
            has_failed: false,
            is_trial: false,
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
                    is_trial: conversion.is_trial,
                    ..line(Target::Conversion(index), name, conversion.cost)
                }
            });
        let definitions = profile
            .definitions()
            .iter()
            .zip(profile.whole_costs())
            .enumerate();
        let definitions = definitions.map(|(index, (definition, cost))| {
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
        let errors = profile
            .failures()
            .iter()
            .enumerate()
            .map(|(index, failure)| {
                let place = profile.place(failure.span);
                let name = format!("{}:{}  {}", place.line, place.column, failure.message);
                Line {
                    has_failed: true,
                    ..line(Target::Error(index), &name, Cost::default())
                }
            });
        let mut table = Self {
            rows: Rows::Conversions,
            lines: [
                conversions.collect(),
                definitions.collect(),
                bodies.collect(),
                errors.collect(),
            ],
            orders: [None; 4],
            found: Default::default(),
        };
        table.arrange(&Search::default());
        table
    }

    pub(crate) fn rows(&self) -> Rows {
        self.rows
    }

    pub(crate) fn order(&self) -> Order {
        self.orders[self.rows as usize]
    }

    /// How many of these rows the search finds.
    pub(crate) fn count(&self, rows: Rows) -> usize {
        self.found[rows as usize].len()
    }

    /// The lines that are on show.
    pub(crate) fn lines(&self) -> impl ExactSizeIterator<Item = &Line> {
        let lines = &self.lines[self.rows as usize];
        self.found[self.rows as usize].iter().map(|&it| &lines[it])
    }

    /// The place of `target` among those lines.
    pub(crate) fn position(&self, target: Option<Target>) -> Option<usize> {
        self.lines().position(|line| Some(line.target) == target)
    }

    pub(crate) fn show(&mut self, rows: Rows) {
        self.rows = rows;
    }

    /// Shows the rows that `target` is among.
    pub(super) fn turn_to(&mut self, target: Target) {
        self.rows = match target {
            Target::Conversion(_) => Rows::Conversions,
            Target::Definition(_) => Rows::Definitions,
            Target::Body(_) => Rows::Bodies,
            Target::Error(_) => Rows::Errors,
            Target::File(_) | Target::Callee(_) => self.rows,
        };
    }

    /// Sorts the rows that are on show, and leaves the other kinds as they are.
    pub(crate) fn sort(&mut self, order: Order, search: &Search) {
        self.orders[self.rows as usize] = order;
        self.arrange(search);
    }

    /// Sorts the conversions and the definitions by `field`.
    pub(super) fn sort_costs(&mut self, field: Field, search: &Search) {
        self.orders[..=Rows::Definitions as usize].fill(Some((field, false)));
        self.arrange(search);
    }

    /// Keeps the lines that `search` finds, in their orders.
    pub(crate) fn arrange(&mut self, search: &Search) {
        for ((lines, order), found) in self.lines.iter().zip(self.orders).zip(&mut self.found) {
            *found = (0..lines.len())
                .filter(|&it| search.finds(&lines[it].name))
                .collect();
            found.sort_by(|&one, &other| {
                let (one, other) = (&lines[one], &lines[other]);
                let ordering = match order {
                    None => other.cost.rank(None).cmp(&one.cost.rank(None)),
                    Some((Field::Name, _)) => {
                        (&one.name, one.place).cmp(&(&other.name, other.place))
                    }
                    Some((field, _)) => other.number(field).cmp(&one.number(field)),
                };
                if order.is_some_and(|it| it.1) {
                    ordering.reverse()
                } else {
                    ordering
                }
            });
        }
    }
}
