//! The rows of a profile that say whose code took the steps.

use lamgraph_reducer::calls::{Account, Detail};
use lamgraph_reducer::{Graph, Node, Term};
use lamgraph_traces::profile::{Body, Conversion, Entries, Locator};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each name that the sides reach, with the index that `origin` gives it.
pub(super) fn origins(
    graph: &Graph,
    conversions: &[Conversion],
    origin: impl Fn(Term) -> Option<usize>,
) -> Vec<(Term, usize)> {
    let mut pending: Vec<_> = conversions.iter().flat_map(|it| it.sides).collect();
    let (mut seen, mut origins) = (FxHashSet::default(), Vec::new());
    while let Some(term) = pending.pop() {
        if !graph.is_plainly_normal(term) && seen.insert(term) {
            pending.extend(graph.children(term).iter());
            if let Node::Def(definition) = graph.node(term) {
                pending.extend(graph.body(definition));
                origins.extend(origin(term).map(|index| (term, index)));
            }
        }
    }
    origins.sort_unstable();
    origins
}

/// Gives each conversion its bodies, its places and perhaps its call tree, from its account.
pub(super) fn charge<'a>(
    graph: &Graph,
    entries: &mut Entries,
    accounts: impl Iterator<Item = &'a Account>,
    detail: Detail,
) {
    let mut conversions = std::mem::take(&mut entries.conversions);
    let (mut bodies, mut known) = (Vec::new(), FxHashMap::default());
    let mut locator = Locator::new(graph, entries);
    for (conversion, account) in conversions.iter_mut().zip(accounts) {
        conversion.places = locator.places(account, conversion.span);
        conversion.calls = (detail == Detail::Calls).then(|| locator.calls(account));
        for charges in account.charges.chunk_by(|a, b| a.owner == b.owner) {
            let key = match (charges[0].owner, conversion.definition) {
                (Some(owner), _) => (locator.name(owner), locator.origin(owner)),
                (None, Some(index)) => (entries.definitions[index].name.clone(), Some(index)),
                (None, None) => continue,
            };
            let body = *known.entry(key).or_insert_with_key(|(name, definition)| {
                bodies.push(Body::new(name, *definition));
                bodies.len() - 1
            });
            conversion
                .beta_by_body
                .push((body, charges.iter().map(|it| it.steps).sum()));
        }
        conversion.beta_by_body.sort_unstable();
        conversion.beta_by_body.dedup_by(|later, earlier| {
            earlier.1 += if later.0 == earlier.0 { later.1 } else { 0 };
            later.0 == earlier.0
        });
    }
    (entries.conversions, entries.bodies) = (conversions, bodies);
}
