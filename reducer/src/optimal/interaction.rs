//! The names of the rules, and one use of a rule.

use super::net::CellId;

/// A way to rewrite a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// An application meets a λ. Every other rule is bookkeeping.
    Beta,
    /// A fan passes through a λ or an application, and leaves a copy on each of its branches.
    Copy,
    /// Two fans of different levels pass through each other.
    Cross,
    /// Two fans of the same level cancel.
    Cancel,
    /// A safe fan swallows the fan above it.
    Merge,
    /// A safe fan with one branch and no offset is dropped.
    Vanish,
    /// A fan copies a folded closed term, and is gone.
    Absorb,
    /// A folded closed term or a definition is replaced by its net.
    Unfold,
}

impl Rule {
    /// Every rule.
    pub const ALL: &[Self] = &[
        Self::Beta,
        Self::Copy,
        Self::Cross,
        Self::Cancel,
        Self::Merge,
        Self::Vanish,
        Self::Absorb,
        Self::Unfold,
    ];

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Beta => "beta",
            Self::Copy => "copy",
            Self::Cross => "cross",
            Self::Cancel => "cancel",
            Self::Merge => "merge",
            Self::Vanish => "vanish",
            Self::Absorb => "absorb",
            Self::Unfold => "unfold",
        }
    }

    /// Whether it leaves the term that the net stands for as it is.
    pub fn is_bookkeeping(self) -> bool {
        self != Self::Beta
    }
}

/// One use of a [`Rule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Interaction {
    /// What happens.
    pub rule: Rule,
    /// The id of the node nearer the root. For a rule of one node, that node.
    pub upper: u32,
    /// The id of the node below it, unless the rule is of one node.
    pub lower: Option<u32>,
}

impl Interaction {
    /// `rule` on these nodes.
    #[doc(hidden)]
    pub fn new(rule: Rule, upper: u32, lower: Option<u32>) -> Self {
        Self { rule, upper, lower }
    }

    /// The ids of its one or two nodes.
    pub fn nodes(self) -> impl Iterator<Item = u32> {
        std::iter::once(self.upper).chain(self.lower)
    }

    #[inline]
    pub(super) fn of_pair(rule: Rule, upper: CellId, lower: CellId) -> Self {
        Self::new(rule, upper.0, Some(lower.0))
    }

    #[inline]
    pub(super) fn of_one(rule: Rule, cell: CellId) -> Self {
        Self::new(rule, cell.0, None)
    }
}
