//! The size of a term, as a graph and as a tree.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Graph, Term};

/// How large a term is. A definition counts as one node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Size {
    /// Its distinct nodes.
    pub nodes: usize,
    /// Its nodes with nothing shared.
    pub tree: TreeSize,
}

/// The node count of a tree: exact below 2^64, and to about 18 digits above.
///
/// Displays as `1,234` while it is under 10^15, and as `7.6e30` from there on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TreeSize {
    /// Zero, unless the top bit of `mantissa` is set.
    exponent: u32,
    mantissa: u64,
}

impl TreeSize {
    /// The size of a leaf.
    pub const ONE: Self = Self {
        exponent: 0,
        mantissa: 1,
    };

    /// The count, if it is below 2^64.
    pub fn exact(self) -> Option<u64> {
        (self.exponent == 0).then_some(self.mantissa)
    }

    /// The decimal logarithm of the count.
    pub fn log10(self) -> f64 {
        (self.mantissa as f64).log10() + f64::from(self.exponent) * std::f64::consts::LOG10_2
    }

    /// Whether the count is at most `limit`.
    pub fn is_at_most(self, limit: u64) -> bool {
        self.exact().is_some_and(|count| count <= limit)
    }
}

impl std::ops::Add for TreeSize {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = (self.max(other), self.min(other));
        let aligned = small
            .mantissa
            .unbounded_shr(large.exponent - small.exponent);
        match large.mantissa.overflowing_add(aligned) {
            (mantissa, false) => Self { mantissa, ..large },
            (wrapped, true) => Self {
                exponent: large.exponent + 1,
                mantissa: 1 << 63 | wrapped >> 1,
            },
        }
    }
}

impl fmt::Display for TreeSize {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_at_most(999_999_999_999_999) {
            return out.pad(&crate::print::with_commas(self.mantissa));
        }
        let mut exponent = self.log10().floor();
        let mut leading = 10f64.powf(self.log10() - exponent);
        if leading >= 9.95 {
            (leading, exponent) = (1.0, exponent + 1.0);
        }
        out.pad(&format!("{leading:.1}e{exponent}"))
    }
}

impl Graph {
    /// Measures `term`, in time linear in its distinct nodes.
    pub fn size(&self, term: Term) -> Size {
        let nodes = self.nodes(term);
        let mut sizes = Sizes::for_nodes(&nodes);
        for &node in &nodes {
            let children = self.children(node);
            let size = children
                .iter()
                .fold(TreeSize::ONE, |sum, &child| sum + sizes.get(child));
            sizes.set(node, size);
        }
        Size {
            nodes: nodes.len(),
            tree: sizes.get(term),
        }
    }
}

enum Sizes {
    Dense(Vec<TreeSize>),
    Sparse(FxHashMap<Term, TreeSize>),
}

impl Sizes {
    fn for_nodes(nodes: &[Term]) -> Self {
        match nodes.last() {
            Some(root) if root.index() < nodes.len() * 4 => {
                Self::Dense(vec![TreeSize::ONE; root.index() + 1])
            }
            _ => Self::Sparse(FxHashMap::default()),
        }
    }

    fn get(&self, term: Term) -> TreeSize {
        match self {
            Self::Dense(sizes) => sizes[term.index()],
            Self::Sparse(sizes) => sizes[&term],
        }
    }

    fn set(&mut self, term: Term, size: TreeSize) {
        match self {
            Self::Dense(sizes) => sizes[term.index()] = size,
            Self::Sparse(sizes) => drop(sizes.insert(term, size)),
        }
    }
}
