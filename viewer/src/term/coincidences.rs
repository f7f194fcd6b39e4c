//! The subterms that stand more than once only because they were written so, or came out equal.

use std::ops::Range;

use lamgraph_reducer::{Graph, Node, Rule, Term};
use lamgraph_traces::Trace;
use rustc_hash::{FxHashMap, FxHashSet};

/// A larger term was not written out by hand.
const MAX_WRITTEN: u64 = 1_000;
/// How many nodes are followed through the steps. After that, what is equal counts as shared.
const EFFORT: usize = 100_000;

/// Each such subterm, and the steps from when it came about until one copies it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coincidences(FxHashMap<Term, Range<usize>>);

impl Coincidences {
    pub(crate) fn of(trace: &Trace) -> Self {
        let (graph, mut found) = (trace.graph(), Self::default());
        let (mut seen, mut pending) = (FxHashSet::default(), vec![trace.start()]);
        if !graph.size(trace.start()).tree.is_at_most(MAX_WRITTEN) {
            return found;
        }
        while let Some(term) = pending.pop() {
            let children = graph.children(term);
            if !children.is_empty() && !seen.insert(term) {
                found.0.insert(term, 0..usize::MAX);
            }
            pending.extend_from_slice(&children);
        }
        let mut effort = EFFORT;
        for (number, step) in (1..).map_while(|number| Some((number, trace.step(number)?))) {
            if effort == 0 {
                found
                    .0
                    .values_mut()
                    .for_each(|steps| steps.end = number.min(steps.end));
                break;
            }
            for redex in step.redexes() {
                let cost = match (redex.rule, graph.node(redex.redex)) {
                    (Rule::Beta, Node::App(function, _)) => {
                        found.follow(graph, function, redex.result, number)
                    }
                    _ => 1,
                };
                effort = effort.saturating_sub(cost);
            }
        }
        found
    }

    pub(crate) fn holds(&self, term: Term, step: usize) -> bool {
        self.0.get(&term).is_some_and(|steps| steps.contains(&step))
    }

    /// Walks the body of `function` beside the `result` of calling it, and returns the cost.
    fn follow(&mut self, graph: &Graph, function: Term, result: Term, step: usize) -> usize {
        let (mut seen, mut landed) = (FxHashSet::default(), Vec::new());
        // For each node of the result, the first node of the body that became it.
        let mut sources = FxHashMap::default();
        let mut pending: Vec<_> = graph
            .children(function)
            .iter()
            .map(|&body| (body, result, 0))
            .collect();
        while let Some((old, new, depth)) = pending.pop().filter(|_| seen.len() < EFFORT) {
            if graph.node(old) == Node::Var(depth) {
                landed.push(new);
            } else if !graph.children(old).is_empty() && seen.insert((old, depth)) {
                let has_twin = *sources.entry(new).or_insert(old) != old;
                if has_twin || self.holds(old, step - 1) {
                    self.0.entry(new).or_insert(step..usize::MAX);
                }
                let depth = depth + u32::from(graph.hint(old).is_some());
                let (olds, news) = (graph.children(old), graph.children(new));
                pending.extend(
                    olds.iter()
                        .zip(&*news)
                        .map(|(&old, &new)| (old, new, depth)),
                );
            }
        }
        let copied = match landed[..] {
            [argument, _, ..] => graph.nodes(argument),
            _ => Vec::new(),
        };
        for node in &copied {
            self.0
                .entry(*node)
                .and_modify(|steps| steps.end = step.min(steps.end));
        }
        1 + seen.len() + copied.len()
    }
}
