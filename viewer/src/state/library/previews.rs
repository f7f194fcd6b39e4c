//! The start of each definition's body, for the list on the first page.

use lamgraph_checker::load::Workspace;

use crate::term::Listing;

const NODES: usize = 120;

pub(super) fn previews(workspace: &Workspace) -> Vec<(String, String)> {
    let mut graph = workspace.graph.clone();
    let preview = |(name, definition): (&str, _)| {
        let text = graph
            .body(definition)
            .map(|body| Listing::start_of(&mut graph, body, NODES, None));
        (name.to_owned(), text.unwrap_or_default())
    };
    workspace
        .program()
        .definitions()
        .into_iter()
        .map(preview)
        .collect()
}
