//! A profile on show: its flame graph, its table, its source, and what is selected in them.

mod flame;
mod sides;
mod table;

use std::ops::Range;
use std::sync::Arc;

use lamgraph_traces::profile::{Cost, Measure, Profile, Span, Verdict};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use flame::{Flame, Frame};
pub(crate) use sides::{Difference, open_sides};
pub(crate) use table::{Field, Line, Rows, Table};

const SIDE_LENGTH: usize = 300;

/// A row of the profile, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    File(usize),
    Definition(usize),
    Conversion(usize),
    Body(usize),
}

/// A stretch of source that caused conversions.
#[derive(Clone, Debug)]
pub(crate) struct HotSpan {
    pub span: Span,
    pub cost: Cost,
    /// The one to select for it: a failed one if there is any, or else the dearest.
    pub conversion: usize,
    pub has_failed: bool,
}

#[derive(Debug)]
pub(crate) struct ProfileView {
    pub name: String,
    pub profile: Arc<Profile>,
    pub total: Cost,
    /// The part of the time that conversions took, from 0 to 1.
    pub conversion_share: f64,
    pub measure: Measure,
    /// By time, and by β steps.
    flames: [Flame; 2],
    /// The frame that fills the width of the flame graph.
    pub zoomed: usize,
    pub table: Table,
    /// By file and then by place.
    pub hot_spans: Vec<HotSpan>,
    pub failures: FxHashSet<usize>,
    pub file: usize,
    /// The bytes of each line of that file.
    pub lines: Vec<Range<usize>>,
    pub selected: Option<Target>,
    /// The text, abridged, of each side of the selected conversion.
    pub sides: Option<[String; 2]>,
    /// The source has yet to scroll to the selection.
    pub must_scroll_source: bool,
    pub must_scroll_table: bool,
}

/// The conversions to mark as failed. A checker also compares terms on trial, as ρ does to find what
/// to rewrite, so sides that differ are a failure only if their definition got no further.
fn failures(profile: &Profile) -> FxHashSet<usize> {
    let conversions = profile.conversions();
    let comparisons = conversions
        .iter()
        .enumerate()
        .filter(|(_, it)| it.work.compares());
    let last: FxHashMap<_, _> = comparisons
        .map(|(index, it)| (it.definition, index))
        .collect();
    let has_failed = |&index: &usize| match conversions[index].verdict {
        Verdict::Equal => false,
        Verdict::Different => last.get(&conversions[index].definition) == Some(&index),
        Verdict::Undecided => true,
    };
    (0..conversions.len()).filter(has_failed).collect()
}

impl ProfileView {
    pub(crate) fn new(name: String, profile: Profile) -> Self {
        let mut order = profile.dearest_conversions(Measure::Time);
        let dearest = order.first().copied();
        let failures = failures(&profile);
        order.sort_by_key(|index| !failures.contains(index));
        let first_at: FxHashMap<_, _> = order
            .iter()
            .rev()
            .map(|&index| (profile.conversions()[index].span, index))
            .collect();
        let hot = |(span, cost): (Span, Cost)| {
            let conversion = first_at[&span];
            HotSpan {
                span,
                cost,
                conversion,
                has_failed: failures.contains(&conversion),
            }
        };
        let mut view = Self {
            name,
            total: profile.total(),
            conversion_share: profile.conversion_share(),
            measure: Measure::Time,
            flames: [Measure::Time, Measure::Beta]
                .map(|measure| Flame::of(&profile, measure, &failures)),
            zoomed: 0,
            table: Table::of(&profile, &failures),
            hot_spans: profile.cost_by_span().into_iter().map(hot).collect(),
            failures,
            file: 0,
            lines: Vec::new(),
            selected: None,
            sides: None,
            must_scroll_source: false,
            must_scroll_table: false,
            profile: Arc::new(profile),
        };
        view.show_file(0);
        if let Some(dearest) = dearest {
            view.select(Target::Conversion(dearest));
        }
        view
    }

    pub(crate) fn flame(&self) -> &Flame {
        &self.flames[usize::from(self.measure == Measure::Beta)]
    }

    pub(crate) fn set_measure(&mut self, measure: Measure) {
        (self.measure, self.zoomed) = (measure, 0);
        self.table.sort(
            if measure == Measure::Beta {
                Field::Beta
            } else {
                Field::Time
            },
            false,
        );
    }

    pub(crate) fn text(&self) -> &str {
        self.profile
            .files()
            .get(self.file)
            .map_or("", |file| file.text())
    }

    fn show_file(&mut self, file: usize) {
        self.file = file;
        let mut start = 0;
        let line = |line: &str| {
            let range = start..start + line.trim_end_matches(['\r', '\n']).len();
            start += line.len();
            range
        };
        self.lines = self.text().split_inclusive('\n').map(line).collect();
    }

    pub(crate) fn select(&mut self, target: Target) {
        self.selected = Some(target);
        (self.must_scroll_source, self.must_scroll_table) = (true, true);
        let file = match target {
            Target::File(file) => Some(file),
            _ => self.selected_span().map(|span| span.file),
        };
        if let Some(file) = file.filter(|&file| file != self.file) {
            self.show_file(file);
        }
        self.table.turn_to(target);
        self.sides = match target {
            Target::Conversion(index) => {
                let conversion = &self.profile.conversions()[index];
                Some(self.profile.side_texts(conversion, SIDE_LENGTH))
            }
            _ => None,
        };
    }

    /// Selects the last definition called `name`, if there is one.
    pub(crate) fn select_definition(&mut self, name: &str) {
        let mut definitions = self.profile.definitions().iter();
        if let Some(index) = definitions.rposition(|it| it.name == name) {
            self.select(Target::Definition(index));
        }
    }

    /// Takes the place of `old`, a profile of the same file, with its measure and its definition.
    pub(crate) fn succeed(&mut self, old: &Self) {
        self.measure = old.measure;
        let definition = match old.selected {
            Some(Target::Definition(index)) => Some(index),
            Some(Target::Conversion(index)) => old.profile.conversions()[index].definition,
            _ => None,
        };
        if let Some(index) = definition {
            self.select_definition(&old.profile.definitions()[index].name);
        }
    }

    pub(crate) fn selected_span(&self) -> Option<Span> {
        let definition = match self.selected? {
            Target::File(_) => None,
            Target::Conversion(index) => return Some(self.profile.conversions()[index].span),
            Target::Definition(index) => Some(index),
            Target::Body(index) => self.profile.bodies()[index].definition,
        };
        definition.map(|index| self.profile.definitions()[index].span)
    }

    /// The hot spans of the file that is shown.
    pub(crate) fn spans_in_file(&self) -> &[HotSpan] {
        let start = self
            .hot_spans
            .partition_point(|hot| hot.span.file < self.file);
        &self.hot_spans[start
            ..self
                .hot_spans
                .partition_point(|hot| hot.span.file <= self.file)]
    }
}
