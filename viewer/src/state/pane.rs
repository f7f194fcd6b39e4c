//! One reduction in the window, of whichever kind.

use std::sync::Arc;

use lamgraph_reducer::print::{Lambdas, Printer, with_commas};
use lamgraph_reducer::{Graph, Term};
use lamgraph_traces::{Source, Trace};

use super::series::{self, Sample};
use super::{Choices, Method, Stage, TermReplay, TermView, Transition};
use crate::diagram::Direction;

const TITLE_LENGTH: usize = 200;

#[derive(Debug)]
pub enum Content {
    Terms(Box<TermReplay>),
}

/// The term that a reduction starts from, to reduce it another way.
#[derive(Clone, Debug)]
pub struct Origin {
    pub graph: Arc<Graph>,
    pub term: Term,
    pub source: Source,
    /// How many steps were recorded from it.
    pub steps: usize,
}

#[derive(Debug)]
pub struct Pane {
    pub title: String,
    pub method: Method,
    pub content: Content,
    pub origin: Origin,
    pub series: Vec<Sample>,
    pub(super) step: usize,
}

impl Pane {
    /// Measures the steps and draws the first, so it belongs on a worker thread.
    pub fn of_trace(trace: Trace) -> Self {
        Self::of_terms(trace, None)
    }

    /// The start of `trace`, marked at the place where it differs from some other term.
    pub fn of_difference(trace: Trace, path: Vec<usize>) -> Self {
        Self::of_terms(trace, Some(path))
    }

    fn of_terms(trace: Trace, difference: Option<Vec<usize>>) -> Self {
        let series = series::of_trace(trace.clone());
        let title = match trace.source().term.trim() {
            "" => Printer::new(trace.graph())
                .lambdas(Lambdas::Greek)
                .limit(TITLE_LENGTH)
                .text(trace.start()),
            written => one_line(written),
        };
        let method = Method::Steps(trace.strategy());
        let origin = Origin {
            graph: Arc::new(trace.graph().clone()),
            term: trace.start(),
            source: trace.source().clone(),
            steps: trace.len(),
        };
        let mut replay = TermReplay::new(trace, difference);
        replay.show(0, Transition::CUT);

        Self {
            title,
            method,
            content: Content::Terms(Box::new(replay)),
            origin,
            series,
            step: 0,
        }
    }

    pub fn step(&self) -> usize {
        self.step
    }

    pub fn last_step(&self) -> usize {
        match &self.content {
            Content::Terms(replay) => replay.original.len(),
        }
    }

    /// Shows `step`, or the last if there are fewer.
    pub fn go_to(&mut self, step: usize, seconds: f32) {
        let step = step.min(self.last_step());
        let direction = match step {
            _ if step == self.step => return,
            _ if step == self.step + 1 => Direction::Forward,
            _ if step + 1 == self.step => Direction::Backward,
            _ => Direction::Sideways,
        };
        self.step = step;
        let transition = Transition { direction, seconds };
        match &mut self.content {
            Content::Terms(replay) => replay.show(step, transition),
        }
    }

    /// The step that is `count` further on, or back if it is negative.
    pub fn step_after(&self, count: isize) -> usize {
        self.step.saturating_add_signed(count).min(self.last_step())
    }

    /// The rule of the step with this number.
    pub fn rule(&self, step: usize) -> Option<String> {
        match &self.content {
            Content::Terms(replay) => replay.original.step(step).map(|step| step.label()),
        }
    }

    /// How the reduction ends, and whether that is an end of its own rather than a limit.
    pub fn ending(&self) -> (String, bool) {
        match &self.content {
            _ if self.stage().picture.diagram.marks_difference => {
                ("reduced as far as the difference".to_owned(), true)
            }
            Content::Terms(replay) => (
                replay.original.ending().to_string(),
                replay.original.ending().is_finished(),
            ),
        }
    }

    /// What the whole reduction took.
    pub fn totals(&self) -> String {
        match &self.content {
            Content::Terms(replay) => {
                let counts = replay.original.counts();
                format!(
                    "{} β and {} unfoldings in all",
                    with_commas(counts.beta),
                    with_commas(counts.unfoldings)
                )
            }
        }
    }

    /// A line to put over an exported picture.
    pub fn caption(&self) -> String {
        let next = self
            .rule(self.step + 1)
            .map_or_else(|| self.ending().0, |rule| format!("next: {rule}"));
        let [step, last] = [self.step, self.last_step()].map(|step| with_commas(step as u64));
        format!("{} · step {step} of {last} · {next}", self.method)
    }

    pub fn set_choices(&mut self, choices: Choices) {
        if let Some((graph, view)) = self
            .terms()
            .map(TermReplay::parts)
            .filter(|(_, view)| view.choices != choices)
        {
            view.choices = choices;
            view.redraw(graph, Transition::CUT);
        }
    }

    /// The size of the graph at the step that is shown.
    pub fn node_count(&self) -> usize {
        match &self.content {
            Content::Terms(replay) => replay.view.size.map_or(1, |size| size.nodes),
        }
    }

    pub fn stage(&self) -> &Stage {
        match &self.content {
            Content::Terms(replay) => &replay.view.stage,
        }
    }

    pub fn stage_mut(&mut self) -> &mut Stage {
        match &mut self.content {
            Content::Terms(replay) => &mut replay.view.stage,
        }
    }

    pub fn terms(&mut self) -> Option<&mut TermReplay> {
        match &mut self.content {
            Content::Terms(replay) => Some(replay),
        }
    }

    pub fn view(&self) -> Option<&TermView> {
        match &self.content {
            Content::Terms(replay) => Some(&replay.view),
        }
    }
}

/// The start of `text`, with its line breaks as spaces and its backslashes as λ.
pub fn one_line(text: &str) -> String {
    let words = text
        .split_whitespace()
        .flat_map(|word| word.chars().chain([' ']));
    let line: String = words.take(TITLE_LENGTH).collect();
    line.trim_end().replace('\\', "λ")
}
