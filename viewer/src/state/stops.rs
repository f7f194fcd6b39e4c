//! The steps at which the controls stop, when they do not stop at each.

use lamgraph_reducer::strategy::Redex;
use lamgraph_reducer::{Graph, Node, Rule};
use lamgraph_traces::Trace;

/// In rising order, with the first step and the last.
#[derive(Clone, Debug)]
pub(crate) struct Stops(Vec<usize>);

impl Stops {
    /// Stops before each step, from 1 to `last`, that `starts` something.
    pub(super) fn before(last: usize, starts: impl Fn(usize) -> bool) -> Self {
        Self(
            (0..=last)
                .filter(|&stop| stop == 0 || stop == last || starts(stop + 1))
                .collect(),
        )
    }

    /// Each stride is one call: it unfolds a name, hands over the arguments, and picks a branch.
    pub(super) fn by_definition(trace: &Trace) -> Self {
        let redexes = |number| trace.step(number).map_or(&[][..], |step| step.redexes());
        Self::before(trace.len(), |number| {
            match (redexes(number - 1), redexes(number)) {
                ([last], [next]) => !goes_on(trace.graph(), last, next),
                (last, next) => last[0].rule != Rule::Unfold || next[0].rule == Rule::Unfold,
            }
        })
    }

    /// How many stops there are up to `step`.
    pub(super) fn up_to(&self, step: usize) -> usize {
        self.0.partition_point(|&stop| stop <= step)
    }

    /// The stop that is `count` from `step`.
    pub(super) fn after(&self, step: usize, count: isize) -> usize {
        let here = match count < 0 {
            true => self.0.partition_point(|&stop| stop < step),
            false => self.up_to(step) - 1,
        };
        self.0[here.saturating_add_signed(count).min(self.0.len() - 1)]
    }
}

fn goes_on(graph: &Graph, last: &Redex, next: &Redex) -> bool {
    let is_curried =
        |function| matches!(graph.node(function), Node::Lam(body) if graph.hint(body).is_some());
    let takes_more = match (last.rule, graph.node(last.redex)) {
        (Rule::Beta, Node::App(function, _)) => is_curried(function),
        (rule, _) => matches!(rule, Rule::Unfold | Rule::Unroll | Rule::ErasedBeta),
    };
    let calls_result = graph.children(next.redex).first() == Some(&last.result);
    match next.rule {
        Rule::Unfold | Rule::Eta => false,
        Rule::Beta if last.rule == Rule::Unroll => next.redex == last.result,
        Rule::Beta => takes_more && calls_result,
        _ => next.redex == last.result || takes_more && calls_result,
    }
}
