//! The cost of a definition, in a line.

use lamgraph_reducer::Graph;
use lamgraph_traces::profile::{Entries, Locator};

use super::Cost;
use crate::core::{Recording, Span};

/// The fewest steps that are worth a line in the margin.
const HEAVY_STEPS: u64 = 10_000;

pub(super) fn of(graph: &Graph, name: Span, steps: u64, recording: &Recording) -> Option<Cost> {
    let calls = recording.calls.iter().filter(|_| steps >= HEAVY_STEPS);
    let slowest = calls.max_by_key(|call| call.cost.beta)?;
    let tree = Locator::new(graph, &Entries::default()).calls(&slowest.account);
    let chain = tree.chain(tree.hottest()).into_iter();
    Some(Cost {
        name: name.range(),
        steps,
        chain: chain.map(String::from).collect(),
    })
}
