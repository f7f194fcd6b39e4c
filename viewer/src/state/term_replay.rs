//! A trace of terms, at one of its steps.

use std::cell::OnceCell;
use std::sync::Arc;

use lamgraph_reducer::strategy::Redex;
use lamgraph_reducer::{Graph, Rule, Term};
use lamgraph_traces::{Leg, Trace};

use super::derivation::{Derivation, Line};
use super::stops::Stops;
use super::{Choices, Paths, Stage, TermView, Transition};
use crate::term::{Coincidences, Folds, Marks, Sites};
use crate::wording::numeral;

/// Visiting a step adds the nodes above its redex to the graph. After this many, it starts afresh.
const MAX_GROWTH: usize = 4_000_000;

#[derive(Debug)]
pub(crate) struct TermReplay {
    /// As it was loaded, to hand to other threads.
    pub original: Arc<Trace>,
    pub view: TermView,
    /// While the graph of reductions is wanted.
    pub paths: Option<Paths>,
    pub derivation: Derivation,
    /// The name or the numeral that the last term is, once that has been shown.
    pub result: Option<String>,
    /// In words: what led to the step on show, and what comes next.
    pub around: [Option<String>; 2],
    trace: Trace,
    step: usize,
    stops: OnceCell<Stops>,
    /// The way to where the start term differs from another, to mark in place of a redex.
    pub(super) difference: Option<Vec<usize>>,
}

impl TermReplay {
    pub(crate) fn new(trace: Trace, difference: Option<Vec<usize>>) -> Self {
        let mut view = TermView::default();
        (view.glossary, view.coincidences) = (Some(trace.glossary()), Coincidences::of(&trace));
        Self {
            original: Arc::new(trace.clone()),
            view,
            paths: None,
            derivation: Derivation::new(&trace),
            result: None,
            around: [None, None],
            trace,
            step: 0,
            stops: OnceCell::new(),
            difference,
        }
    }

    pub(crate) fn graph(&self) -> &Graph {
        self.trace.graph()
    }

    pub(crate) fn parts(&mut self) -> (&mut Graph, &mut TermView) {
        (self.trace.graph_mut(), &mut self.view)
    }

    pub(crate) fn stage(&self) -> &Stage {
        self.paths.as_ref().map_or(&self.view.stage, |it| &it.stage)
    }

    pub(crate) fn stage_mut(&mut self) -> &mut Stage {
        self.paths
            .as_mut()
            .map_or(&mut self.view.stage, |it| &mut it.stage)
    }

    pub(super) fn set_choices(&mut self, choices: Choices, transition: Transition) {
        if std::mem::replace(&mut self.view.choices, choices).has_names != choices.has_names {
            self.paths = None;
        }
        self.show(self.step, transition);
    }

    /// Takes the place of `old` at `step`, with its choices and its cameras. Its folds are kept too, if this
    /// trace was recorded in a copy of its graph.
    pub(super) fn succeed(&mut self, old: &mut Self, step: usize, has_same_nodes: bool) {
        self.view.forget_nodes();
        self.view.choices = old.view.choices;
        std::mem::swap(&mut self.view.stage, &mut old.view.stage);
        self.paths = None;
        if has_same_nodes {
            self.view.folds = old.lasting_folds();
        }
        self.show(step, Transition::CUT);
        if let Some((new, old)) = self.paths.as_mut().zip(old.paths.as_ref()) {
            new.stage.camera = old.stage.camera.clone();
            new.stage.set_framing(old.stage.camera.framing);
        }
    }

    /// The folds that hold in any copy of the graph that it was recorded in.
    pub(super) fn lasting_folds(&self) -> Folds {
        self.view.folds.up_to(self.original.graph().node_count())
    }

    pub(crate) fn show(&mut self, step: usize, transition: Transition) {
        if self.graph().node_count() > self.original.graph().node_count() + MAX_GROWTH {
            (self.trace, self.paths) = (Trace::clone(&self.original), None);
            self.view.forget_nodes();
            self.view.glossary = Some(self.trace.glossary());
        }
        (self.step, self.derivation.reached) = (step, self.derivation.reached.max(step));
        let root = self.trace.term(step);
        if step == self.trace.len() && self.result.is_none() {
            self.result = self.name_of(root);
        }
        let strides = [
            self.step_after(step, -1)..step,
            step..self.step_after(step, 1),
        ];
        let mut in_words = |stride| self.derivation.line(&self.original, stride).next.clone();
        self.around = strides.map(|stride| in_words(stride.clone()).filter(|_| !stride.is_empty()));
        let fired = self.trace.step(step).map_or(&[][..], |it| it.redexes());
        let unfoldings = fired.iter().filter(|it| it.rule == Rule::Unfold);
        let marks = Marks {
            unfolded: unfoldings.map(|it| it.result).collect(),
            previous: step.checked_sub(1).map(|before| self.trace.term(before)),
            redexes: match &self.difference {
                Some(path) => Sites::at(self.graph(), root, path),
                None => self.sites(root, step + 1, |redex| redex.redex),
            },
            is_difference: self.difference.is_some(),
            results: self.sites(root, step, |redex| redex.result),
            choosing: self.difference.is_none().then(|| self.trace.eta()),
            step,
        };
        self.view
            .show(self.trace.graph_mut(), root, marks, transition);
        self.show_paths(root);
    }

    fn show_paths(&mut self, current: Term) {
        let (start, eta, choices) = (self.trace.start(), self.trace.eta(), self.view.choices);
        let (graph, glossary) = (self.trace.graph_mut(), self.view.glossary.as_mut());
        match choices.wants_paths {
            true => (self.paths)
                .get_or_insert_with(|| {
                    Paths::of(graph, glossary.filter(|_| choices.has_names), start, eta)
                })
                .show(graph, current),
            false => self.paths = None,
        }
    }

    /// `Church 6`, or the definition that `term` is.
    fn name_of(&mut self, term: Term) -> Option<String> {
        let graph = self.trace.graph_mut();
        let name = self.view.glossary.as_mut()?.name(graph, term);
        name.map(|it| graph.definition_name(it).to_owned())
            .or_else(|| numeral(graph, term))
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

    /// The step that is `count` presses of a key from `step`.
    pub(crate) fn step_after(&self, step: usize, count: isize) -> usize {
        let plain = step.saturating_add_signed(count).min(self.trace.len());
        self.stops().map_or(plain, |stops| stops.after(step, count))
    }

    /// The number of the derivation's line that holds `step`, from 0.
    pub(crate) fn line_of(&self, step: usize) -> usize {
        self.stops().map_or(step, |stops| stops.up_to(step) - 1)
    }

    fn stops(&self) -> Option<&Stops> {
        let find = || self.stops.get_or_init(|| Stops::by_definition(&self.trace));
        self.view.choices.goes_by_definition.then(find)
    }

    /// The line of the derivation for the term at `step`.
    pub(crate) fn line(&mut self, step: usize) -> &Line {
        let stride = step..self.step_after(step, 1);
        self.derivation.line(&self.original, stride)
    }

    /// The legs that lead to the term with this number in the graph of reductions.
    pub(super) fn legs_to(&mut self, reduct: usize) -> Option<Vec<Leg>> {
        let paths = self
            .paths
            .as_mut()?
            .reducts
            .way_to(self.trace.graph_mut(), reduct)?;
        Some(paths.into_iter().map(Leg::Chosen).collect())
    }
}
