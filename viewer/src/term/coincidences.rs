//! The subterms that stand more than once only because they were written more than once.

use lamgraph_reducer::{Graph, Node, Rule, Term};
use lamgraph_traces::Trace;
use rustc_hash::{FxHashMap, FxHashSet};

/// A larger term was not written out by hand.
const MAX_WRITTEN: u64 = 1_000;
/// How many nodes are followed through the steps. After that, what is equal counts as shared.
const EFFORT: usize = 200_000;

/// Each such subterm, and the step that first copies it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coincidences(FxHashMap<Term, usize>);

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
                found.0.insert(term, usize::MAX);
            }
            pending.extend_from_slice(&children);
        }
        let mut effort = if found.0.is_empty() { 0 } else { EFFORT };
        for (number, step) in (1..).map_while(|number| Some((number, trace.step(number)?))) {
            if effort == 0 {
                found
                    .0
                    .values_mut()
                    .for_each(|until| *until = number.min(*until));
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
        self.0.get(&term).is_some_and(|&until| step < until)
    }

    /// Walks the body of `function` beside the `result` of calling it, and returns the cost.
    fn follow(&mut self, graph: &Graph, function: Term, result: Term, step: usize) -> usize {
        let (mut seen, mut landed) = (FxHashSet::default(), Vec::new());
        let mut pending: Vec<_> = graph
            .children(function)
            .iter()
            .map(|&body| (body, result, 0))
            .collect();
        while let Some((old, new, depth)) = pending.pop().filter(|_| seen.len() < EFFORT) {
            if graph.node(old) == Node::Var(depth) {
                landed.push(new);
            } else if old != new && seen.insert((old, depth)) {
                if self.holds(old, step) {
                    self.0.entry(new).or_insert(usize::MAX);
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
                .and_modify(|until| *until = step.min(*until));
        }
        1 + seen.len() + copied.len()
    }
}
