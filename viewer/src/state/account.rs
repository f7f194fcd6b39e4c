//! Why the number of nodes beside a picture is not the number that is drawn.

use rustc_hash::FxHashSet;

use crate::diagram::{Diagram, Kind, Vertex};
use crate::wording::commas;

/// For a `diagram` of a term whose graph has this many `nodes`.
pub(super) fn account(diagram: &Diagram, nodes: usize, is_tree: bool, joins_calls: bool) -> String {
    let drawn = diagram.vertices.len();
    let any = |test: fn(&Vertex) -> bool| diagram.vertices.iter().any(test);
    let has_twins = |of_leaves: bool| {
        let mut seen = FxHashSet::default();
        let spots = diagram.vertices.iter().filter_map(Vertex::spot);
        spots
            .filter(|it| it.leaf_of.is_some() == of_leaves)
            .any(|it| !seen.insert(it.term))
    };
    let reasons = [
        (!diagram.frames.is_empty(), "repeats left out"),
        (any(Vertex::is_named), "names folded"),
        (
            any(|it| it.is_folded || it.kind == Kind::Above),
            "the rest cut off",
        ),
        (joins_calls, "calls joined"),
        (is_tree, "nothing shared"),
        (!is_tree && has_twins(false), "equal parts apart"),
        (!is_tree && has_twins(true), "leaves at each use"),
    ];
    let reasons: Vec<_> = reasons.iter().filter(|it| it.0).map(|it| it.1).collect();
    let repeated: usize = diagram.frames.iter().map(|it| it.times * it.nodes).sum();
    match (&diagram.frames[..], nodes.checked_sub(repeated)) {
        ([frame], Some(rest)) => {
            let [nodes, times, rest] = [nodes, frame.times, rest].map(commas);
            format!("{nodes} = {times} × {} in the frame + {rest}", frame.nodes)
        }
        _ if reasons.is_empty() => format!("all {} drawn", commas(drawn)),
        _ => format!("{} drawn: {}", commas(drawn), reasons.join(", ")),
    }
}
