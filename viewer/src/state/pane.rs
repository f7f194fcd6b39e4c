//! One reduction in the window, of whichever kind.

use lamgraph_reducer::Term;
use lamgraph_traces::net::NetTrace;
use lamgraph_traces::{Recording, Trace};

use super::series::{self, StepSizes};
use super::{Choices, Method, NetReplay, Stage, TermReplay, TermView, Transition};
use crate::diagram::Direction;
use crate::wording::{LINE_LENGTH, brief, commas, one_line};

/// The term that a reduction came from, to reduce it another way.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub recording: Recording,
    /// In the recording's graph.
    pub term: Term,
}

#[derive(Debug)]
pub(crate) enum Content {
    Terms(Box<TermReplay>),
    Net(Box<NetReplay>),
}

#[derive(Debug)]
pub(crate) struct Pane {
    pub title: String,
    pub method: Method,
    pub content: Content,
    pub recording: Recording,
    /// The term that was reduced. The recording starts with it, unless it holds only the result.
    pub(super) term: Term,
    pub series: Vec<StepSizes>,
    step: usize,
}

impl Pane {
    /// Measures the steps and draws the first, so it belongs on a worker thread.
    pub(super) fn of_trace(trace: Trace) -> Self {
        Self::of_terms(trace, None)
    }

    /// The start of `trace`, marked at the place where it differs from some other term.
    pub(super) fn of_difference(trace: Trace, path: Vec<usize>) -> Self {
        Self::of_terms(trace, Some(path))
    }

    fn of_terms(trace: Trace, difference: Option<Vec<usize>>) -> Self {
        let series = series::of_trace(trace.clone());
        let mut replay = TermReplay::new(trace, difference);
        replay.show(0, Transition::CUT);
        let recording = Recording::Terms(replay.original.clone());
        Self::new(recording, Content::Terms(Box::new(replay)), series)
    }

    pub(crate) fn of_net(trace: NetTrace) -> Self {
        let (replay, series) = NetReplay::new(trace);
        let recording = Recording::Net(replay.trace.clone());
        Self::new(recording, Content::Net(Box::new(replay)), series)
    }

    fn new(recording: Recording, content: Content, series: Vec<StepSizes>) -> Self {
        let title = match recording.source().term.trim() {
            "" => brief(recording.graph(), LINE_LENGTH).text(recording.start()),
            written => one_line(written),
        };
        Self {
            title,
            method: recording.method().into(),
            content,
            term: recording.start(),
            recording,
            series,
            step: 0,
        }
    }

    pub(crate) fn origin(&self) -> Origin {
        Origin {
            recording: self.recording.clone(),
            term: self.term,
        }
    }

    pub(crate) fn step(&self) -> usize {
        self.step
    }

    pub(crate) fn last_step(&self) -> usize {
        self.recording.last_step()
    }

    /// Shows `step`, or the last if there are fewer.
    pub(crate) fn go_to(&mut self, step: usize, seconds: f32) {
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
            Content::Net(replay) => replay.show(step, transition),
        }
    }

    /// The step that is `count` further on, or back if it is negative.
    pub(super) fn step_after(&self, count: isize) -> usize {
        match &self.content {
            Content::Terms(_) => self.step.saturating_add_signed(count).min(self.last_step()),
            Content::Net(replay) => replay.step_after(self.step, count),
        }
    }

    /// How the reduction ends, and whether that is an end of its own rather than a limit.
    pub(crate) fn ending(&self) -> (String, bool) {
        if self.stage().picture.diagram.marks_difference {
            return ("reduced to the difference".to_owned(), true);
        }
        let ending = self.recording.ending();
        let numeral = match &self.content {
            Content::Terms(replay) => replay.numeral.as_ref(),
            Content::Net(_) => None,
        };
        let text = match (self.recording.cycle(), numeral) {
            (Some(cycle), _) => format!("{ending}: {cycle}"),
            (None, Some(numeral)) => format!("{ending}: {numeral}"),
            (None, None) => ending.to_string(),
        };
        (text, ending.is_finished())
    }

    /// A line to put over an exported picture.
    pub(crate) fn caption(&self) -> String {
        let next = self
            .recording
            .rule(self.step + 1)
            .map_or_else(|| self.ending().0, |rule| format!("next: {rule}"));
        let [step, last] = [self.step, self.last_step()].map(commas);
        format!("{} · step {step} of {last} · {next}", self.method)
    }

    pub(super) fn set_choices(&mut self, choices: Choices) {
        match &mut self.content {
            Content::Terms(replay) if replay.view.choices != choices => {
                let (graph, view) = replay.parts();
                view.choices = choices;
                view.redraw(graph, Transition::CUT);
            }
            Content::Net(replay) if replay.detail != choices.detail => {
                replay.detail = choices.detail;
                replay.show(self.step, Transition::CUT);
            }
            _ => {}
        }
    }

    /// The size of the graph at the step that is shown.
    pub(crate) fn node_count(&self) -> usize {
        match &self.content {
            Content::Terms(replay) => replay.view.size.map_or(1, |size| size.nodes),
            Content::Net(replay) => replay.agents(),
        }
    }

    pub(crate) fn stage(&self) -> &Stage {
        match &self.content {
            Content::Terms(replay) => &replay.view.stage,
            Content::Net(replay) => &replay.stage,
        }
    }

    pub(crate) fn stage_mut(&mut self) -> &mut Stage {
        match &mut self.content {
            Content::Terms(replay) => &mut replay.view.stage,
            Content::Net(replay) => &mut replay.stage,
        }
    }

    pub(crate) fn terms(&mut self) -> Option<&mut TermReplay> {
        match &mut self.content {
            Content::Terms(replay) => Some(replay),
            Content::Net(_) => None,
        }
    }

    pub(crate) fn view(&self) -> Option<&TermView> {
        match &self.content {
            Content::Terms(replay) => Some(&replay.view),
            Content::Net(_) => None,
        }
    }
}
