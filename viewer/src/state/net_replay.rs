//! A trace of nets, at one of its steps.

use std::sync::Arc;

use lamgraph_reducer::optimal::Rule;
use lamgraph_traces::net::{Net, NetTrace};
use rustc_hash::FxHashMap;

use super::series::{self, StepSizes};
use super::stops::Stops;
use super::{DEFAULT_DETAIL, Description, Stage, Transition};
use crate::diagram::{Diagram, Identity, NetSubject};
use crate::wording::brief;

/// Reading a net back takes the steps before it again, so only this many of the first are read.
const READ_BACK: usize = 1_000;
/// For each net; a larger term is not read.
const EFFORT: usize = 4_000;
const TEXT_LENGTH: usize = 1_500;
/// In steps: as many as the fastest playing takes in a slow frame.
const SHORT_WAY: usize = 2_500;

#[derive(Debug)]
pub(crate) struct NetReplay {
    pub trace: Arc<NetTrace>,
    pub stage: Stage,
    pub detail: usize,
    pub skips_bookkeeping: bool,
    net: Net,
    step: usize,
    /// The first net, those that have a β step next, and the last.
    stops: Stops,
    /// The step in which each agent first stood.
    births: FxHashMap<u32, usize>,
    terms: FxHashMap<usize, String>,
}

impl NetReplay {
    /// Goes through the whole trace, so it belongs on a worker thread. Also returns its sizes.
    pub(crate) fn new(mut trace: NetTrace) -> (Self, Vec<StepSizes>) {
        let last = trace.len();
        let mut steps = Vec::from_iter(0..=last.min(READ_BACK));
        steps.extend((last > READ_BACK && trace.normal_form().is_some()).then_some(last));
        let read = trace.terms(&steps, EFFORT);
        let printer = brief(trace.graph(), TEXT_LENGTH);
        let terms = steps
            .into_iter()
            .zip(read)
            .filter_map(|(step, term)| Some((step, printer.text(term?))))
            .collect();

        let net = trace.net(0);
        let mut births: FxHashMap<_, _> = net.keys().map(|&id| (id, 0)).collect();
        let mut sizes = vec![births.len()];
        for (number, step) in (1..=last).filter_map(|number| Some((number, trace.step(number)?))) {
            let known = births.len();
            for (id, _) in &step.change().written {
                births.entry(*id).or_insert(number);
            }
            sizes.push(
                (sizes[number - 1] + births.len() - known)
                    .saturating_sub(step.change().removed.len()),
            );
        }
        let stops = Stops::before(last, |number| {
            trace.step(number).is_some_and(|it| !it.is_bookkeeping())
        });
        let series = series::sample(last, |step| (StepSizes::new(step, sizes[step], None), 1));

        let (trace, stage) = (Arc::new(trace), Stage::default());
        let mut replay = Self {
            trace,
            stage,
            detail: DEFAULT_DETAIL,
            skips_bookkeeping: false,
            net,
            step: 0,
            stops,
            births,
            terms,
        };
        replay.show(0, Transition::CUT);
        (replay, series)
    }

    pub(crate) fn show(&mut self, step: usize, transition: Transition) {
        let since = if step > 0 {
            self.step_after(step, -1)
        } else {
            0
        };
        self.move_to(step);
        let subject = NetSubject {
            graph: self.trace.graph(),
            net: &self.net,
            active: self.trace.step(step + 1).map_or(&[], |next| next.fired()),
            is_new: &|id| self.births.get(&id).is_some_and(|&birth| birth > since),
        };
        self.stage
            .present(Diagram::of_net(&subject, self.detail), transition);
    }

    /// A short way forwards costs only what changes; any other move costs the whole net.
    fn move_to(&mut self, step: usize) {
        let from = std::mem::replace(&mut self.step, step);
        if !(from..=from + SHORT_WAY).contains(&step) {
            self.net = self.trace.net(step);
            return;
        }
        for taken in (from + 1..=step).filter_map(|number| self.trace.step(number)) {
            taken.change().apply_to(&mut self.net);
        }
    }

    pub(crate) fn redraw(&mut self) {
        self.show(self.step, Transition::GLIDE);
    }

    /// The step that is `count` stops from `step`.
    pub(super) fn step_after(&self, step: usize, count: isize) -> usize {
        if !self.skips_bookkeeping {
            return step.saturating_add_signed(count).min(self.trace.len());
        }
        self.stops.after(step, count)
    }

    pub(crate) fn agents(&self) -> usize {
        self.net.len()
    }

    /// The term that the net stands for, if it was read back.
    pub(crate) fn term(&self) -> Option<&str> {
        self.terms.get(&self.step).map(String::as_str)
    }

    /// What each rule of the next step does.
    pub(crate) fn explanations(&self) -> impl Iterator<Item = &'static str> {
        let fired = self
            .trace
            .step(self.step + 1)
            .map_or(&[][..], |next| next.fired());
        let rules = Rule::ALL
            .iter()
            .filter(|&&rule| fired.iter().any(|pair| pair.rule == rule));
        rules.filter_map(|rule| match rule {
            Rule::Beta => Some("β: an application meets a λ."),
            Rule::Copy => Some("copy: a fan passes through a node, and leaves one on each branch."),
            Rule::Cross => Some("cross: fans of different levels pass through each other."),
            Rule::Cancel => Some("cancel: two fans of one level meet, and are gone."),
            Rule::Merge => Some("merge: a safe fan swallows the fan above it."),
            Rule::Vanish => Some("vanish: a fan that does nothing is dropped."),
            Rule::Absorb => Some("absorb: a fan copies a folded term, and is gone."),
            Rule::Unfold => Some("unfold: a folded term becomes its net."),
            _ => None,
        })
    }

    pub(crate) fn describe(&self, vertex: usize) -> Option<Description> {
        let vertex = &self.stage.picture.diagram.vertices[vertex];
        let Identity::Agent(id, _) = vertex.identity else {
            return None;
        };
        let agent = self.net.get(&id)?;
        Description::of_agent(self.trace.graph(), agent, vertex)
    }
}
