//! The start of each definition's body, for the list on the first page.

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::{Definition, Graph, Term};

use crate::term::{Excerpt, Folds, Listing, Marks};
use crate::wording::one_line;

/// Reading a name may walk the whole graph. Past this many visits in all, none is read.
const EFFORT: usize = 5_000_000;
const NODES: usize = 120;
/// A larger tree is written with `let`.
const MAX_TREE: u64 = 500;

pub(super) fn previews(mut graph: Graph, program: &Program) -> Vec<(String, String)> {
    let (definitions, mut reader) = (program.definitions(), program.clone());
    let is_small = definitions.len() * graph.node_count() < EFFORT;
    let preview = |(name, definition): (&str, Definition)| {
        if is_small {
            // Reading a name gives the binders below it the names that its definition wrote.
            reader.parse_term(&mut graph, name).ok();
        }
        let text = graph.body(definition).map(|body| start_of(&graph, body));
        (name.to_owned(), text.unwrap_or_default())
    };
    definitions.into_iter().map(preview).collect()
}

fn start_of(graph: &Graph, body: Term) -> String {
    let excerpt = Excerpt::take(graph, body, &[], &Folds::default(), NODES);
    let uses_let = !excerpt.graph.size(excerpt.root).tree.is_at_most(MAX_TREE);
    one_line(&Listing::of(graph, &excerpt, &Marks::default(), &|_| false, uses_let).text())
}
