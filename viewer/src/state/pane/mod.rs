//! One reduction in the window, of whichever kind.

mod succession;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use lamgraph_reducer::{Eta, Term};
use lamgraph_traces::net::NetTrace;
use lamgraph_traces::{Leg, Recording, Trace};

use super::series::{self, StepSizes};
use super::{Advice, Choices, Library, Method, NetReplay, Stage, TermReplay, TermView, Transition};
use crate::diagram::Direction;
use crate::wording::{LINE_LENGTH, brief, commas, cut_to, one_line};

const CAPTION_LENGTH: usize = 100;

static PANES: AtomicU64 = AtomicU64::new(0);

/// What a reduction was read from, to read it again.
#[derive(Clone, Debug)]
pub(crate) enum Subject {
    /// Nothing that can change.
    Fixed,
    /// A saved trace.
    Document(PathBuf),
    /// A typed term over these definitions, or else their own term.
    Term(Arc<Library>, Option<String>),
}

/// The title while it is being edited.
#[derive(Clone, Debug, Default)]
pub(crate) struct Retyping {
    pub text: String,
    pub error: Option<String>,
}

/// The term that a reduction came from, to reduce it another way.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub recording: Recording,
    /// In the recording's graph.
    pub term: Term,
    pub subject: Subject,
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
    pub subject: Subject,
    pub retyping: Option<Retyping>,
    /// A method that finishes, if this one did not.
    pub advice: Option<Advice>,
    /// No other pane has the same.
    pub id: u64,
    /// As it was before each choice of a redex.
    earlier: Vec<Pane>,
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
            subject: Subject::Fixed,
            retyping: None,
            advice: None,
            id: PANES.fetch_add(1, Ordering::Relaxed),
            earlier: Vec::new(),
            step: 0,
        }
    }

    pub(crate) fn origin(&self) -> Origin {
        Origin {
            recording: self.recording.clone(),
            term: self.term,
            subject: self.subject.clone(),
        }
    }

    /// Whether it takes η steps, if it is of a kind that can.
    pub(super) fn eta(&self) -> Option<Eta> {
        match self.recording.method() {
            lamgraph_traces::Method::Steps(_, eta) => Some(eta),
            lamgraph_traces::Method::Optimal(_) => None,
        }
    }

    /// What came before the last strategy took over.
    pub(super) fn legs(&self) -> Vec<Leg> {
        match &self.recording {
            Recording::Terms(trace) => trace.earlier_legs(),
            Recording::Net(_) => Vec::new(),
        }
    }

    pub(crate) fn has_legs(&self) -> bool {
        self.recording.earlier_steps() > 0
    }

    /// The term as it was typed, to edit it.
    pub(crate) fn text(&self) -> String {
        match (&self.subject, self.recording.source().term.trim()) {
            (Subject::Term(_, Some(typed)), _) => typed.clone(),
            (_, written) if !written.is_empty() && self.title.ends_with(&one_line(written)) => {
                written.to_owned()
            }
            _ => self.title.clone(),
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
        self.show(Transition { direction, seconds });
    }

    fn show(&mut self, transition: Transition) {
        match &mut self.content {
            Content::Terms(replay) => replay.show(self.step, transition),
            Content::Net(replay) => replay.show(self.step, transition),
        }
    }

    /// The step that is `count` further on, or back if it is negative.
    pub(super) fn step_after(&self, count: isize) -> usize {
        match &self.content {
            Content::Terms(replay) => replay.step_after(self.step, count),
            Content::Net(replay) => replay.step_after(self.step, count),
        }
    }

    /// How the reduction ends, and whether that is an end of its own rather than a limit.
    pub(crate) fn ending(&self) -> (String, bool) {
        if self
            .view()
            .is_some_and(|view| view.stage.picture.diagram.marks_difference)
        {
            return ("reduced to the difference".to_owned(), true);
        }
        let ending = self.recording.ending();
        let result = match &self.content {
            Content::Terms(replay) => replay.result.as_ref(),
            Content::Net(_) => None,
        };
        let text = match (self.recording.cycle(), result) {
            (Some(cycle), _) => format!("{ending}: {cycle}"),
            (None, Some(result)) => format!("{ending}: {result}"),
            (None, None) => ending.to_string(),
        };
        (text, ending.is_finished())
    }

    /// In words: what led to the step on show, and what comes next.
    pub(crate) fn around(&self) -> [Option<String>; 2] {
        match &self.content {
            Content::Terms(replay) => replay.around.clone(),
            Content::Net(_) => [self.step, self.step + 1].map(|step| self.recording.rule(step)),
        }
    }

    /// The lines to put over an exported picture: the term, and how far it has come.
    pub(crate) fn caption(&self) -> Vec<String> {
        let [_, next] = self.around();
        let next = next.map_or_else(|| self.ending().0, |rule| format!("next: {rule}"));
        let [step, last] = [self.step, self.last_step()].map(commas);
        let chosen = if self.has_legs() { "chosen, then " } else { "" };
        let place = format!("{chosen}{} · step {step} of {last} · {next}", self.method);
        [self.title.clone(), place]
            .map(|line| cut_to(line, CAPTION_LENGTH))
            .into()
    }

    pub(crate) fn choices(&self) -> Choices {
        match &self.content {
            Content::Terms(replay) => replay.view.choices,
            Content::Net(replay) => Choices {
                detail: replay.detail,
                ..Choices::default()
            },
        }
    }

    pub(crate) fn set_choices(&mut self, choices: Choices, transition: Transition) {
        match &mut self.content {
            Content::Terms(replay) if replay.view.choices != choices => {
                replay.set_choices(choices, transition)
            }
            Content::Net(replay) if replay.detail != choices.detail => {
                replay.detail = choices.detail;
                replay.show(self.step, transition);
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
            Content::Terms(replay) => replay.stage(),
            Content::Net(replay) => &replay.stage,
        }
    }

    pub(crate) fn stage_mut(&mut self) -> &mut Stage {
        match &mut self.content {
            Content::Terms(replay) => replay.stage_mut(),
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
