//! The start of each definition's body, for the list on the first page.

use lamgraph_checker::load::Workspace;
use lamgraph_reducer::{Graph, Term};

use crate::term::{Excerpt, Folds, Listing, Marks};
use crate::wording::one_line;

/// Reading a name may walk the whole graph. Past this many visits in all, none is read.
const EFFORT: usize = 5_000_000;
const NODES: usize = 120;
/// A larger tree is written with `let`.
const MAX_TREE: u64 = 500;

pub(super) fn previews(mut workspace: Workspace) -> Vec<(String, String)> {
    let definitions = workspace.program().definitions().into_iter();
    let definitions: Vec<_> = definitions
        .map(|(name, it)| (name.to_owned(), it))
        .collect();
    let is_small = definitions.len() * workspace.graph.node_count() < EFFORT;
    let preview = |(name, definition): (String, _)| {
        if is_small && let Some(subject) = workspace.named(&name) {
            // This gives the binders below it the names that its definition wrote.
            workspace.term(&subject);
        }
        let graph = &workspace.graph;
        let text = graph.body(definition).map(|body| start_of(graph, body));
        (name, text.unwrap_or_default())
    };
    definitions.into_iter().map(preview).collect()
}

fn start_of(graph: &Graph, body: Term) -> String {
    let excerpt = Excerpt::take(graph, body, &[], &Folds::default(), NODES);
    let uses_let = !excerpt.graph.size(excerpt.root).tree.is_at_most(MAX_TREE);
    one_line(&Listing::of(graph, &excerpt, &Marks::default(), &|_| false, uses_let).text())
}
