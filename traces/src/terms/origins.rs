//! Which definition each λ of a file came from. No step depends on it: it decides how terms fold.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{SavedNode, Terms};
use crate::file::Table;

/// By the key of a definition.
pub(crate) type OriginTable = Table<Copies, String>;

/// The λs that reduction has made from those that one definition starts with.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Copies {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) nodes: Vec<u32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) contexts: Vec<u32>,
}

/// The origins that go without saying: for each λ that a body starts with, by its number, the key
/// of the first definition that has it so.
pub(super) fn implied<'a>(terms: &'a Terms<'_>) -> FxHashMap<u32, &'a str> {
    let mut origins = FxHashMap::default();
    for (key, saved) in &terms.definitions.0 {
        let mut next = saved.body;
        while let Some(number) = next.filter(|number| !origins.contains_key(number))
            && let Ok(SavedNode::Lam(_, body)) = terms.nodes.entry("node", number)
        {
            origins.insert(number, key.as_str());
            next = Some(*body);
        }
    }
    origins
}
