//! A trace of terms, at one of its steps.

use std::sync::Arc;

use lamgraph_reducer::strategy::Redex;
use lamgraph_reducer::{Graph, Term};
use lamgraph_traces::Trace;

use super::{TermView, Transition};
use crate::term::{Marks, Sites};
use crate::wording::numeral;

/// Visiting a step adds the nodes above its redex to the graph. After this many, it starts afresh.
const MAX_GROWTH: usize = 4_000_000;

#[derive(Debug)]
pub(crate) struct TermReplay {
    /// As it was loaded, to hand to other threads.
    pub original: Arc<Trace>,
    pub view: TermView,
    /// The numeral that the last term is, once that has been shown.
    pub numeral: Option<String>,
    trace: Trace,
    /// The way to where the start term differs from another, to mark in place of a redex.
    difference: Option<Vec<usize>>,
}

impl TermReplay {
    pub(crate) fn new(trace: Trace, difference: Option<Vec<usize>>) -> Self {
        Self {
            original: Arc::new(trace.clone()),
            view: TermView::default(),
            numeral: None,
            trace,
            difference,
        }
    }

    pub(crate) fn graph(&self) -> &Graph {
        self.trace.graph()
    }

    pub(crate) fn parts(&mut self) -> (&Graph, &mut TermView) {
        (self.trace.graph(), &mut self.view)
    }

    pub(crate) fn show(&mut self, step: usize, transition: Transition) {
        if self.graph().node_count() > self.original.graph().node_count() + MAX_GROWTH {
            self.trace = Trace::clone(&self.original);
            self.view.forget_nodes();
        }
        let root = self.trace.term(step);
        if step == self.trace.len() {
            self.numeral = numeral(self.graph(), root);
        }
        let marks = Marks {
            previous: step.checked_sub(1).map(|before| self.trace.term(before)),
            redexes: match &self.difference {
                Some(path) => Sites::at(self.graph(), root, path),
                None => self.sites(root, step + 1, |redex| redex.redex),
            },
            is_difference: self.difference.is_some(),
            results: self.sites(root, step, |redex| redex.result),
        };
        self.view.show(self.trace.graph(), root, marks, transition);
    }

    fn sites(&self, root: Term, step: usize, node: fn(&Redex) -> Term) -> Sites {
        self.trace.step(step).map_or_else(Sites::default, |step| {
            Sites::new(
                self.graph(),
                root,
                step.redexes().iter().map(node).collect(),
                step.path(),
            )
        })
    }
}
