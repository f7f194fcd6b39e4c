//! One number in several encodings, each measured off the window's thread.

use std::sync::Arc;
use std::time::Duration;

use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::{Budget, Graph, Limits, Monitor, Term};
use lamgraph_traces::numerals::{NumeralSystem, Row};

use super::method::cut_short;
use super::pending::Pending;
use super::series::StepSizes;
use super::{Choices, Framing, TermView, Transition};
use crate::diagram::Sharing;
use crate::term::Marks;

pub(crate) const MAX_NUMBER: usize = 10_000;
const PLOT_POINTS: usize = 50;
/// A user's successor may never end.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Debug)]
pub(crate) struct Column {
    pub system: Arc<NumeralSystem>,
    pub is_shown: bool,
    pub view: TermView,
    pub numeral: Pending<(Graph, Term)>,
    pub costs: Pending<Row>,
    pub series: Pending<Vec<StepSizes>>,
}

impl Column {
    fn new(system: NumeralSystem, choices: Choices) -> Self {
        let mut view = TermView::default();
        // The page is about the size of the graph, so it draws that.
        view.choices = Choices {
            sharing: Sharing::Equal,
            ..choices
        };
        view.stage.camera.framing = Framing::Whole;
        Self {
            system: Arc::new(system),
            is_shown: true,
            view,
            numeral: Pending::NONE,
            costs: Pending::NONE,
            series: Pending::NONE,
        }
    }

    /// The lines to put over an exported picture.
    pub(crate) fn caption(&self) -> Option<Vec<String>> {
        let ((number, _), size) = (
            self.numeral.latest.as_ref()?,
            self.numeral.value().and(self.view.size)?,
        );
        let (name, nodes, tree) = (self.system.name(), size.nodes, size.tree);
        let sizes = format!("{name} {number} · graph {nodes} · tree {tree}");
        Some(vec![sizes, self.view.account.clone()])
    }

    fn update(&mut self, number: usize, range: usize, should_wait: bool) {
        let budget = |monitor: &Monitor| {
            Budget::new(Limits::default().with_timeout(PATIENCE)).watched_by(monitor)
        };

        let system = self.system.clone();
        let work = move |monitor: &Monitor| {
            system
                .numeral(number as u64, &mut budget(monitor))
                .map_err(cut_short)
        };
        if self.numeral.follow(number, should_wait, work)
            && let Some((graph, term)) = self.numeral.value_mut()
        {
            self.view.forget_nodes();
            let camera = &mut self.view.stage.camera;
            if camera.framing == Framing::Free {
                camera.framing = Framing::Whole;
            }
            self.view
                .show(graph, *term, Marks::default(), Transition::CUT);
        }

        let system = self.system.clone();
        self.costs.follow(number, should_wait, move |monitor| {
            system
                .measure(number as u64, None, &budget(monitor))
                .map_err(cut_short)
        });
        let system = self.system.clone();
        self.series.follow(range, should_wait, move |monitor| {
            let mut budget = budget(monitor);
            let sample = |step: usize| {
                let (graph, term) = system.numeral(step as u64, &mut budget).ok()?;
                let size = graph.size(term);
                Some(StepSizes::new(step, size.nodes, Some(size.tree)))
            };
            Ok((0..=range)
                .step_by(range.div_ceil(PLOT_POINTS))
                .map_while(sample)
                .collect())
        });
    }
}

#[derive(Debug)]
pub(crate) struct Numerals {
    pub number: usize,
    pub columns: Vec<Column>,
}

impl Numerals {
    pub(crate) fn new(choices: Choices) -> Self {
        let columns = Encoding::ALL
            .iter()
            .map(|&encoding| Column::new(NumeralSystem::standard(encoding), choices));
        Self {
            number: 3,
            columns: columns.collect(),
        }
    }

    /// Adds a user's encoding, in place of any earlier one of theirs.
    pub(crate) fn add(&mut self, system: NumeralSystem) {
        self.columns.truncate(Encoding::ALL.len());
        self.columns
            .push(Column::new(system, self.columns[0].view.choices));
    }

    pub(crate) fn shown(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.is_shown)
    }

    /// Where the plots end: a round number that is at least the number shown.
    pub(crate) fn range(&self) -> usize {
        [10, 20, 50, 100, 200, 500, 1_000, 2_000, 5_000]
            .into_iter()
            .find(|&end| end >= self.number)
            .unwrap_or(MAX_NUMBER)
    }

    pub(super) fn update(&mut self, should_wait: bool) {
        let (number, range) = (self.number, self.range());
        for column in self.columns.iter_mut().filter(|column| column.is_shown) {
            column.update(number, range, should_wait);
        }
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.shown().any(|it| {
            let is_current = it
                .numeral
                .latest
                .as_ref()
                .is_some_and(|latest| latest.0 == self.number);
            !is_current || it.costs.is_running() || it.series.is_running()
        })
    }
}
