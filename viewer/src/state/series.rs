//! The sizes of a reduction over its steps, for the plot.

use lamgraph_reducer::TreeSize;
use lamgraph_traces::Trace;

use crate::term::{Census, TreeSizes};

/// A plot has no room for more.
const MAX_SAMPLES: usize = 2_048;
/// How many nodes may be counted in all. Long traces of large terms get fewer samples.
const EFFORT: usize = 8_000_000;

/// The decimal logarithms of two sizes at one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StepSizes {
    pub step: usize,
    pub graph: f64,
    pub tree: Option<f64>,
}

impl StepSizes {
    pub(crate) fn new(step: usize, nodes: usize, tree: Option<TreeSize>) -> Self {
        Self {
            step,
            graph: (nodes.max(1) as f64).log10(),
            tree: tree.map(TreeSize::log10),
        }
    }
}

/// Measures steps `0..=last`: all of them, or as many as the effort allows, evenly spread.
/// `measure` also says what it cost.
pub(crate) fn sample(
    last: usize,
    mut measure: impl FnMut(usize) -> (StepSizes, usize),
) -> Vec<StepSizes> {
    let mut samples = Vec::new();
    let mut spent = 0;
    let mut round = if last == 0 { vec![0] } else { vec![0, last] };
    let mut stride = last.next_power_of_two();
    loop {
        for step in round {
            let (sample, cost) = measure(step);
            samples.push(sample);
            spent += cost;
        }
        // Each round halves the gaps, and so costs as much as all before it.
        if stride <= 1 || 2 * spent > EFFORT || samples.len() > MAX_SAMPLES / 2 + 1 {
            samples.sort_unstable_by_key(|sample| sample.step);
            return samples;
        }
        round = (stride / 2..last).step_by(stride).collect();
        stride /= 2;
    }
}

pub(super) fn of_trace(mut trace: Trace) -> Vec<StepSizes> {
    let (mut census, mut trees) = (Census::default(), TreeSizes::default());
    sample(trace.len(), |step| {
        let known = trace.graph().node_count();
        let root = trace.term(step);
        census.take(trace.graph(), root);
        let tree = Some(trees.of(trace.graph(), root));
        // Building a node costs several times as much as counting one.
        let cost = census.nodes() + 4 * (trace.graph().node_count() - known);
        (StepSizes::new(step, census.nodes(), tree), cost)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn steps(last: usize, cost: usize) -> Vec<usize> {
        let samples = sample(last, |step| (StepSizes::new(step, 1, None), cost));
        samples.iter().map(|sample| sample.step).collect()
    }

    #[test]
    fn a_short_trace_is_measured_at_every_step() {
        for last in [0, 1, 2, 3, 7, 8, 9, 1000] {
            assert_eq!(steps(last, 1), (0..=last).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_costly_trace_is_sampled_evenly_from_end_to_end() {
        assert_eq!(steps(1000, EFFORT / 8), [0, 256, 512, 768, 1000]);
    }
}
