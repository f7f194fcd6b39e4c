//! One pane in the place of another: after a reload, a choice or an undo, or for an export.

use lamgraph_traces::net::NetTrace;
use lamgraph_traces::{Recording, Trace};

use super::{Content, Pane};
use crate::state::{NetReplay, TermReplay, Transition};
use crate::term::Folds;

/// How many choices of a redex can be undone.
const MAX_UNDO: usize = 100;

impl Pane {
    /// Takes the place of `old` at `step`, with its view.
    pub(in crate::state) fn succeed(&mut self, old: &mut Self, step: usize, has_same_nodes: bool) {
        (self.retyping, self.step) = (old.retyping.take(), step.min(self.last_step()));
        match (&mut self.content, &mut old.content) {
            (Content::Terms(new), Content::Terms(old)) => {
                new.succeed(old, self.step, has_same_nodes)
            }
            (Content::Net(new), Content::Net(old)) => {
                (new.detail, new.skips_bookkeeping) = (old.detail, old.skips_bookkeeping);
                std::mem::swap(&mut new.stage, &mut old.stage);
                new.show(self.step, Transition::CUT);
            }
            _ => self.show(Transition::CUT),
        }
    }

    /// Puts `branch` in its place, which has the same steps up to `fork`.
    pub(in crate::state) fn branch(&mut self, mut branch: Self, fork: usize) {
        branch.succeed(self, fork, true);
        branch.title.clone_from(&self.title);
        branch.earlier = std::mem::take(&mut self.earlier);
        let old = std::mem::replace(self, branch);
        self.earlier
            .drain(..self.earlier.len().saturating_sub(MAX_UNDO - 1));
        self.earlier.push(old);
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    /// Takes back the last choice of a redex, or of a strategy to go on with.
    pub(crate) fn undo(&mut self) {
        if let Some(mut before) = self.earlier.pop() {
            before.earlier = std::mem::take(&mut self.earlier);
            before.succeed(self, before.step, false);
            *self = before;
        }
    }

    /// A pane like this one, that an export can step through on another thread.
    pub(in crate::state) fn understudy(&self) -> impl FnOnce() -> Self + Send + use<> {
        let (title, method, choices) = (self.title.clone(), self.method, self.choices());
        let recording = self.recording.clone();
        let (folds, difference, skips_bookkeeping) = match &self.content {
            Content::Terms(it) => (it.lasting_folds(), it.difference.clone(), false),
            Content::Net(it) => (Folds::default(), None, it.skips_bookkeeping),
        };
        move || {
            let content = match &recording {
                Recording::Terms(trace) => {
                    let mut replay = TermReplay::new(Trace::clone(trace), difference);
                    replay.view.folds = folds;
                    Content::Terms(Box::new(replay))
                }
                Recording::Net(trace) => {
                    let (mut replay, _) = NetReplay::new(NetTrace::clone(trace));
                    replay.skips_bookkeeping = skips_bookkeeping;
                    Content::Net(Box::new(replay))
                }
            };
            let mut pane = Self {
                title,
                method,
                ..Self::new(recording, content, Vec::new())
            };
            pane.set_choices(choices, Transition::CUT);
            pane.show(Transition::CUT);
            pane
        }
    }
}
