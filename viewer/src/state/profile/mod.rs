//! A profile on show: its flame graph, its table, its source, and what is selected in them.

mod calls;
mod flame;
mod search;
mod sides;
mod stepping;
mod table;

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use lamgraph_traces::profile::{Cost, Measure, Profile, Span};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use calls::{Calls, Progress, Tree};
pub(crate) use flame::{Flame, Frame};
pub(crate) use search::Search;
pub(crate) use sides::{Difference, open_sides};
pub(crate) use stepping::{Side, Stepping};
pub(crate) use table::{Field, Line, Rows, Table};

/// A row of the profile, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    File(usize),
    Definition(usize),
    Conversion(usize),
    Body(usize),
    Error(usize),
    /// One of the [callees](Tree::callees) of the call tree that is on show.
    Callee(usize),
}

/// A stretch of source that caused conversions.
#[derive(Clone, Debug)]
pub(crate) struct HotSpan {
    pub span: Span,
    pub cost: Cost,
    /// The one to select for it: a failed one if there is any, or else the dearest.
    pub conversion: usize,
}

#[derive(Debug)]
pub(crate) struct ProfileView {
    pub name: String,
    pub profile: Arc<Profile>,
    pub total: Cost,
    /// The part of the time that conversions took, from 0 to 1.
    pub conversion_share: f64,
    pub is_mostly_not_conversion: bool,
    pub measure: Measure,
    /// By time, and by steps.
    flames: [Flame; 2],
    pub table: Table,
    pub search: Search,
    /// By file and then by place.
    pub hot_spans: Vec<HotSpan>,
    /// The steps of each function and branch in the whole check.
    places: Vec<(Span, u64)>,
    /// The conversions that errors report.
    pub failures: FxHashSet<usize>,
    pub file: usize,
    /// The bytes of each line of that file.
    pub lines: Vec<Range<usize>>,
    pub selected: Option<Target>,
    /// Those of the conversion that was selected last, or of the dearest of that definition.
    pub calls: Option<Calls>,
    /// While there is one, it has the page.
    pub stepping: Option<Stepping>,
    /// The source has yet to scroll to the selection, or to the hot code while that is what it shows.
    pub must_scroll_source: bool,
    pub must_scroll_table: bool,
    /// The code that took most steps. A profile opens on it, until something is selected.
    hot_code: Option<Span>,
    /// The name of the file that was open for reducing when this was last on show.
    pub seen_beside: Option<String>,
}

impl ProfileView {
    /// It opens on the first error, or else on the dearest conversion.
    pub(crate) fn new(name: String, profile: Profile) -> Self {
        let conversions = profile.conversions();
        let failures: FxHashSet<_> = profile
            .failures()
            .iter()
            .filter_map(|it| it.conversion)
            .collect();
        let mut order: Vec<_> = (0..conversions.len()).collect();
        order.sort_by_key(|index| {
            Reverse((
                failures.contains(index),
                conversions[*index].cost.rank(None),
            ))
        });
        let first_at: FxHashMap<_, _> = order
            .iter()
            .rev()
            .map(|&it| (conversions[it].span, it))
            .collect();
        let hot = |(span, cost): (Span, Cost)| HotSpan {
            span,
            cost,
            conversion: first_at[&span],
        };
        let first = match profile.failures().first() {
            Some(error) => Some(
                error
                    .conversion
                    .map_or(Target::Error(0), Target::Conversion),
            ),
            None => order.first().copied().map(Target::Conversion),
        };
        let total = profile.total();
        let mut view = Self {
            name,
            total,
            conversion_share: profile.conversion_share(),
            is_mostly_not_conversion: profile.is_mostly_not_conversion(),
            measure: if total.beta > 0 {
                profile.trusted_measure()
            } else {
                Measure::Time
            },
            flames: [Measure::Time, Measure::Beta]
                .map(|measure| Flame::of(&profile, measure, &failures)),
            table: Table::of(&profile, &failures),
            search: Search::default(),
            hot_spans: profile.cost_by_span().into_iter().map(hot).collect(),
            places: profile.steps_by_place(),
            failures,
            file: 0,
            lines: Vec::new(),
            selected: None,
            calls: None,
            stepping: None,
            must_scroll_source: false,
            must_scroll_table: false,
            hot_code: None,
            seen_beside: None,
            profile: Arc::new(profile),
        };
        view.show_file(0);
        first.into_iter().for_each(|target| view.select(target));
        let hottest = view.places.iter().max_by_key(|it| it.1).copied();
        if let Some((span, steps)) = hottest.filter(|_| view.profile.failures().is_empty())
            && steps > total.beta / 4
        {
            view.show_file(span.file);
            view.hot_code = Some(span);
        }
        view
    }

    pub(crate) fn flame(&self) -> &Flame {
        &self.flames[usize::from(self.measure == Measure::Beta)]
    }

    pub(crate) fn flame_mut(&mut self) -> &mut Flame {
        &mut self.flames[usize::from(self.measure == Measure::Beta)]
    }

    pub(crate) fn set_measure(&mut self, measure: Measure) {
        self.measure = measure;
        let field = if measure == Measure::Beta {
            Field::Beta
        } else {
            Field::Time
        };
        self.table.sort_costs(field, &self.search);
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
        let conversions = self.profile.conversions();
        let conversion = match target {
            Target::Conversion(index) => Some(Some(index)),
            Target::Error(index) => Some(self.profile.failures()[index].conversion),
            Target::Definition(index) => {
                let own =
                    (0..conversions.len()).filter(|&it| conversions[it].definition == Some(index));
                Some(own.min_by_key(|&it| Reverse(conversions[it].cost.rank(None))))
            }
            Target::File(_) | Target::Body(_) | Target::Callee(_) => None,
        };
        if let Some(wanted) =
            conversion.filter(|&it| it != self.calls.as_ref().map(|it| it.conversion))
        {
            self.calls = wanted.map(|index| Calls::of(&self.profile, index));
        }
        if let (Target::Callee(index), Some(tree)) = (target, self.tree_mut()) {
            tree.selected = index;
        }
        (self.selected, self.hot_code) = (Some(target), None);
        (self.must_scroll_source, self.must_scroll_table) = (true, true);
        let file = match target {
            Target::File(file) => Some(file),
            _ => self.selected_span().map(|span| span.file),
        };
        if let Some(file) = file.filter(|&file| file != self.file) {
            self.show_file(file);
        }
        self.table.turn_to(target);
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
        (self.measure, self.seen_beside) = (old.measure, old.seen_beside.clone());
        let definition = match old.selected {
            Some(Target::Definition(index)) => Some(index),
            Some(Target::Conversion(index)) => old.profile.conversions()[index].definition,
            _ => None,
        };
        // A new error matters more than what was being looked at.
        if let Some(index) = definition.filter(|_| self.profile.failures().is_empty()) {
            self.select_definition(&old.profile.definitions()[index].name);
        }
    }

    /// Keeps the rows that the search now finds, and turns to a kind that has some.
    pub(crate) fn follow_search(&mut self) {
        self.table.arrange(&self.search);
        let kinds = [
            self.table.rows(),
            Rows::Conversions,
            Rows::Definitions,
            Rows::Bodies,
            Rows::Errors,
        ];
        let rows = kinds.into_iter().find(|&it| self.table.count(it) > 0);
        self.table.show(rows.unwrap_or(self.table.rows()));
    }

    /// What the source scrolls to.
    pub(crate) fn span_in_view(&self) -> Option<Span> {
        self.hot_code.or_else(|| self.selected_span())
    }

    pub(crate) fn selected_span(&self) -> Option<Span> {
        let definition = match self.selected? {
            Target::File(_) => None,
            Target::Conversion(index) => return Some(self.profile.conversions()[index].span),
            Target::Error(index) => return Some(self.profile.failures()[index].span),
            Target::Definition(index) => Some(index),
            Target::Body(index) => self.profile.bodies()[index].definition,
            Target::Callee(index) => self.tree()?.callees[index].sum.definition,
        };
        definition.map(|index| self.profile.definitions()[index].span)
    }

    pub(crate) fn tree(&self) -> Option<&Tree> {
        self.calls.as_ref()?.tree()
    }

    pub(crate) fn tree_mut(&mut self) -> Option<&mut Tree> {
        match &mut self.calls.as_mut()?.progress {
            Progress::Ready(tree) => Some(tree),
            _ => None,
        }
    }

    /// The code to shade, and the steps of all of it: those of the call tree on show, unless a body
    /// is selected, which is of the whole check.
    pub(crate) fn shaded_places(&self) -> (&[(Span, u64)], u64) {
        match self
            .tree()
            .filter(|_| !matches!(self.selected, Some(Target::Body(_))))
        {
            Some(tree) => (&tree.places, tree.total),
            None => (&self.places, self.total.beta),
        }
    }

    pub(crate) fn start_stepping(&mut self, conversion: usize) {
        self.stepping = Some(Stepping::of(&self.profile, conversion));
    }

    /// Takes in the jobs that have ended; if `should_wait`, all of them.
    pub(crate) fn collect(&mut self, should_wait: bool) {
        (self.calls.iter_mut()).for_each(|it| it.collect(&self.profile, should_wait));
        let sides = self.stepping.iter_mut().flat_map(|it| &mut it.sides);
        sides.for_each(|side| side.collect(should_wait));
    }

    /// The hot spans of the file that is shown.
    pub(crate) fn spans_in_file(&self) -> &[HotSpan] {
        let before = |file| self.hot_spans.partition_point(|hot| hot.span.file < file);
        &self.hot_spans[before(self.file)..before(self.file + 1)]
    }
}
