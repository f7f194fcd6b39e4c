//! How the user wants terms shown.

use std::ops::RangeInclusive;

use crate::diagram::Sharing;

/// How many nodes are drawn before the rest is folded, until the user chooses.
pub(crate) const DEFAULT_DETAIL: usize = 500;
/// What the user may choose instead.
pub(crate) const DETAILS: RangeInclusive<usize> = 20..=10_000;

/// Picks one of the choices that are on or off.
pub(crate) type Toggle = fn(&mut Choices) -> &mut bool;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choices {
    pub wants_tree: bool,
    /// The graph of all reductions, in place of the term's own.
    pub wants_paths: bool,
    pub sharing: Sharing,
    pub has_names: bool,
    pub has_repeats: bool,
    pub joins_calls: bool,
    /// A press of a key takes all the steps of one call.
    pub goes_by_definition: bool,
    pub detail: usize,
    pub wants_let: Option<bool>,
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            wants_tree: false,
            wants_paths: false,
            sharing: Sharing::default(),
            has_names: true,
            has_repeats: true,
            joins_calls: false,
            goes_by_definition: false,
            detail: DEFAULT_DETAIL,
            wants_let: None,
        }
    }
}
