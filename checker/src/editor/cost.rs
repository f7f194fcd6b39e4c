//! The cost of a definition, in a line.

use lamgraph_reducer::{Definition, Graph, Node, Term};
use rustc_hash::FxHashMap;

use super::Cost;
use crate::core::{Recording, Span};

/// The fewest steps that are worth a line in the margin.
const HEAVY_STEPS: u64 = 10_000;

pub(super) fn of(graph: &Graph, name: Span, steps: u64, recording: &Recording) -> Option<Cost> {
    let calls = recording.calls.iter().filter(|_| steps >= HEAVY_STEPS);
    let slowest = calls.max_by_key(|call| call.cost.beta)?;
    let mut own = FxHashMap::default();
    for &(definition, beta) in &slowest.beta_by_definition {
        own.extend(definition.map(|it| (it, beta)));
    }
    let chain = chain(graph, &slowest.sides, &own).into_iter();
    Some(Cost {
        name: name.range(),
        steps,
        chain: chain
            .map(|it| graph.definition_name(it).to_owned())
            .collect(),
    })
}

/// Of the chains of definitions, each mentioned by the one before, that lead from `sides` to the
/// body with the most steps of its `own`, the one whose bodies took most together.
fn chain(graph: &Graph, sides: &[Term], own: &FxHashMap<Definition, u64>) -> Vec<Definition> {
    let Some((&hottest, _)) = own
        .iter()
        .max_by_key(|&(&definition, &beta)| (beta, definition))
    else {
        return Vec::new();
    };
    let mentioned = |term| {
        let nodes = graph.nodes_where(term, |node| !graph.is_plainly_normal(node));
        let as_definition = |node| match graph.node(node) {
            Node::Def(definition) if definition >= hottest => Some(definition),
            _ => None,
        };
        Vec::from_iter(nodes.into_iter().filter_map(as_definition))
    };
    let roots: Vec<_> = sides.iter().flat_map(|&side| mentioned(side)).collect();
    let (mut callees, mut pending) = (std::collections::BTreeMap::new(), roots.clone());
    while let Some(definition) = pending.pop() {
        callees.entry(definition).or_insert_with(|| {
            let found = graph.body(definition).map_or_else(Vec::new, mentioned);
            pending.extend(&found);
            found
        });
    }
    // Oldest first, so that a definition's callees come before it.
    let mut best = FxHashMap::from_iter([(hottest, (0, None))]);
    let heaviest = |best: &FxHashMap<_, (u64, _)>, among: &[Definition]| {
        (among.iter().filter_map(|it| Some((best.get(it)?.0, *it)))).max()
    };
    for (definition, callees) in callees.into_iter().filter(|it| it.0 != hottest) {
        if let Some((steps, next)) = heaviest(&best, &callees) {
            let steps = steps + own.get(&definition).copied().unwrap_or(0);
            best.insert(definition, (steps, Some(next)));
        }
    }
    let first = heaviest(&best, &roots).map_or(hottest, |it| it.1);
    std::iter::successors(Some(first), |at| best[at].1).collect()
}
