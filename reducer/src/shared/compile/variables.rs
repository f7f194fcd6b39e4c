//! The variables that a term uses. The graph has them as a mask while the indices are small; past
//! that they are worked out here, once for each node.

use super::table::NodeTable;
use crate::graph::{Kind, Loose};
use crate::shared::knobs::MOST_CAPTURES;
use crate::{Graph, Term};

/// A set of de Bruijn indices. It may hold some that are not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variables {
    Mask(u32),
    /// The place of a list in [`VariableSets`].
    Listed(u32),
    /// Too many to copy: a closure holds one linked environment instead.
    Linked,
}

const UNKNOWN: u32 = 0;
const LINKED: u32 = 1;
const FIRST_LIST: u32 = 2;

#[derive(Default)]
pub(crate) struct VariableSets {
    by_node: NodeTable,
    /// Each list is its length, then its indices, rising.
    lists: Vec<u32>,
    merged: Vec<u32>,
}

impl VariableSets {
    pub(super) fn bytes(&self) -> usize {
        self.by_node.bytes() + size_of_val(&*self.lists)
    }

    /// How many words a closure over `variables` holds.
    pub(crate) fn captures(&self, variables: Variables) -> usize {
        match variables {
            Variables::Mask(mask) => mask.count_ones() as usize,
            Variables::Listed(_) => self.list(variables).len(),
            Variables::Linked => 1,
        }
    }

    /// The indices, rising: the order in which a closure holds them. None if they are linked.
    pub(crate) fn indices(&self, variables: Variables) -> impl Iterator<Item = u32> {
        let mut mask = if let Variables::Mask(mask) = variables {
            mask
        } else {
            0
        };
        let bits = std::iter::from_fn(move || {
            let lowest = (mask != 0).then(|| mask.trailing_zeros())?;
            mask &= mask - 1;
            Some(lowest)
        });
        bits.chain(self.list(variables).iter().copied())
    }

    /// Where a closure over `variables` holds `index`.
    pub(crate) fn position(&self, variables: Variables, index: u32) -> Option<usize> {
        match variables {
            Variables::Mask(mask) => (mask.checked_shr(index)? & 1 == 1)
                .then(|| (mask & ((1 << index) - 1)).count_ones() as usize),
            _ => self.list(variables).binary_search(&index).ok(),
        }
    }

    fn list(&self, variables: Variables) -> &[u32] {
        match variables {
            Variables::Listed(at) => {
                &self.lists[at as usize + 1..][..self.lists[at as usize] as usize]
            }
            _ => &[],
        }
    }

    #[inline]
    pub(super) fn of(&mut self, graph: &Graph, term: Term) -> Variables {
        self.known(graph, term)
            .unwrap_or_else(|| self.work_out(graph, term))
    }

    /// The variables of all of `terms`.
    pub(super) fn of_all(&mut self, graph: &Graph, terms: &[Term]) -> Variables {
        let masks = terms
            .iter()
            .try_fold(0, |all, &term| match graph.loose(term) {
                Loose::Narrow(mask) => Some(all | mask),
                Loose::Wide(_) => None,
            });
        masks.map(Variables::Mask).unwrap_or_else(|| {
            terms.iter().for_each(|&term| _ = self.of(graph, term));
            self.union(graph, terms, 0)
        })
    }

    #[inline]
    fn known(&mut self, graph: &Graph, term: Term) -> Option<Variables> {
        if let Loose::Narrow(mask) = graph.loose(term) {
            return Some(Variables::Mask(mask));
        }
        match *self.by_node.entry(term) {
            UNKNOWN => None,
            LINKED => Some(Variables::Linked),
            list => Some(Variables::Listed(list - FIRST_LIST)),
        }
    }

    fn work_out(&mut self, graph: &Graph, root: Term) -> Variables {
        let (mut pending, mut variables) = (vec![root], Variables::Linked);
        while let Some(&node) = pending.last() {
            let (children, waiting) = (graph.children(node), pending.len());
            if self.known(graph, node).is_some() {
                pending.pop();
                continue;
            }
            pending.extend(
                children
                    .iter()
                    .filter(|&&child| self.known(graph, child).is_none()),
            );
            if pending.len() > waiting {
                continue;
            }
            variables = match graph.kind(node) {
                Kind::Var => {
                    self.lists.extend([1, graph.loose_bound(node) - 1]);
                    Variables::Listed(self.lists.len() as u32 - 2)
                }
                kind => self.union(graph, &children, kind.binds().into()),
            };
            *self.by_node.entry(node) = match variables {
                Variables::Listed(at) => at + FIRST_LIST,
                _ => LINKED,
            };
        }
        variables
    }

    /// The variables that escape `binders` binders around `terms`, whose own are known.
    fn union(&mut self, graph: &Graph, terms: &[Term], binders: u32) -> Variables {
        let (mut merged, mut largest) = (std::mem::take(&mut self.merged), Variables::Mask(0));
        merged.clear();
        for &term in terms {
            let variables = self.known(graph, term).unwrap_or(Variables::Linked);
            if variables == Variables::Linked {
                self.merged = merged;
                return variables;
            }
            merged.extend(
                self.indices(variables)
                    .filter_map(|at| at.checked_sub(binders)),
            );
            if self.list(variables).len() > self.list(largest).len() {
                largest = variables;
            }
        }
        merged.sort_unstable();
        merged.dedup();
        let variables = if merged.len() > MOST_CAPTURES {
            Variables::Linked
        } else if matches!(largest, Variables::Listed(_)) && self.list(largest) == merged {
            largest
        } else {
            self.lists.push(merged.len() as u32);
            self.lists.extend_from_slice(&merged);
            Variables::Listed((self.lists.len() - merged.len() - 1) as u32)
        };
        self.merged = merged;
        variables
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn far_variables_are_listed_exactly_until_they_are_too_many() {
        let (mut graph, mut sets) = (Graph::new(), VariableSets::default());
        let far: Vec<Term> = (0..=MOST_CAPTURES as u32)
            .map(|at| graph.var(100 * at))
            .collect();
        let (hint, few) = (graph.symbol("x"), graph.apply(far[3], &far[..2]));
        let function = graph.lam(hint, few);
        let variables = sets.of(&graph, function);
        assert_eq!(sets.indices(variables).collect::<Vec<_>>(), [99, 299]);
        assert_eq!(
            [299, 5].map(|at| sets.position(variables, at)),
            [Some(1), None]
        );
        let many = graph.apply(far[0], &far);
        assert_eq!(sets.of(&graph, many), Variables::Linked);
    }
}
