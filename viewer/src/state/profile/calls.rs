//! The call tree of the selected conversion, which is worked out when it is first wanted.

use std::sync::Arc;

use lamgraph_traces::profile::{CallTree, Callee, Profile, Rerun, Span};

use super::Flame;
use crate::state::Job;

#[derive(Debug)]
pub(crate) struct Calls {
    /// The index of the conversion.
    pub conversion: usize,
    /// The text, abridged, of each of its sides.
    pub sides: [String; 2],
    pub progress: Progress,
}

#[derive(Debug)]
pub(crate) enum Progress {
    Running(Job<Rerun>),
    Ready(Tree),
    Failed(String),
}

#[derive(Debug)]
pub(crate) struct Tree {
    pub flame: Flame,
    /// The root is the first.
    pub callees: Vec<Callee>,
    /// Their indices, the most steps first.
    pub order: Vec<usize>,
    /// The one whose callers and callees are listed.
    pub selected: usize,
    pub total: u64,
    /// The chain that most steps went through.
    pub hottest: String,
    /// The functions and the branches that took its steps.
    pub places: Vec<(Span, u64)>,
    /// Where a caller names a callee, with the steps that this led to.
    pub mentions: Vec<(Span, u64)>,
}

const SIDE_LENGTH: usize = 300;
/// A call is marked in the source unless the whole tree has this many times its steps.
const MOST_RATIO: u64 = 20;

impl Calls {
    pub(super) fn of(profile: &Arc<Profile>, index: usize) -> Self {
        let conversion = &profile.conversions()[index];
        let progress = match &conversion.calls {
            Some(tree) => {
                Progress::Ready(Tree::new(profile, index, tree, conversion.places.clone()))
            }
            None => {
                let profile = profile.clone();
                Progress::Running(Job::spawn("Following the calls", move |monitor| {
                    let rerun = profile.rerun(&profile.conversions()[index], monitor);
                    rerun.map_err(|stopped| format!("the run {stopped}"))
                }))
            }
        };
        Self {
            conversion: index,
            sides: profile.side_texts(conversion, SIDE_LENGTH),
            progress,
        }
    }

    pub(crate) fn tree(&self) -> Option<&Tree> {
        match &self.progress {
            Progress::Ready(tree) => Some(tree),
            _ => None,
        }
    }

    pub(super) fn collect(&mut self, profile: &Profile, should_wait: bool) {
        if let Progress::Running(job) = &self.progress
            && let Some(answer) = job.answer(should_wait)
        {
            self.progress = answer.map_or_else(Progress::Failed, |rerun| {
                Progress::Ready(Tree::new(
                    profile,
                    self.conversion,
                    &rerun.calls,
                    rerun.places,
                ))
            });
        }
    }
}

impl Tree {
    fn new(profile: &Profile, index: usize, tree: &CallTree, places: Vec<(Span, u64)>) -> Self {
        let (conversion, mut callees) = (&profile.conversions()[index], tree.by_definition());
        let root = if conversion.work.compares() {
            "(the two sides)"
        } else {
            "(the term)"
        };
        (callees[0].sum.name, callees[0].sum.definition) = (root.to_owned(), conversion.definition);
        let mut order: Vec<_> = (0..callees.len()).collect();
        order.sort_by_key(|&it| std::cmp::Reverse(callees[it].sum.total));

        let mut mentions = Vec::new();
        for caller in &callees {
            let heavy = caller
                .callees
                .iter()
                .filter(|it| it.total > tree.total() / MOST_RATIO);
            for (edge, definition) in heavy.filter_map(|it| Some((it, caller.sum.definition?))) {
                let spans = profile.mentions(definition, &callees[edge.other].sum.name);
                mentions.extend(spans.into_iter().map(|span| (span, edge.total)));
            }
        }
        let hottest = tree.hottest();
        Self {
            flame: Flame::of_calls(tree, &callees),
            selected: (callees.iter().position(|it| it.frames.contains(&hottest))).unwrap_or(0),
            hottest: tree.chain(hottest).join(" → "),
            total: tree.total(),
            callees,
            order,
            places,
            mentions,
        }
    }
}
