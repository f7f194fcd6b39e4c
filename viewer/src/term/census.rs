//! Counts over a whole term, in tables that are kept from step to step.

use lamgraph_reducer::{Graph, Term, TreeSize};
use rustc_hash::FxHashSet;

use super::Sites;

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    /// The entry is stale unless this is the census's round.
    round: u32,
    uses: u32,
    /// It leads to a target if this is the census's latest aim.
    aim: u32,
}

/// The distinct nodes of a term, and how many edges lead to each.
#[derive(Debug, Default)]
pub(crate) struct Census {
    entries: Vec<Entry>,
    round: u32,
    aims: u32,
    root: Option<Term>,
    nodes: usize,
}

impl Census {
    pub(crate) fn take(&mut self, graph: &Graph, root: Term) {
        if self.root.replace(root) == Some(root) {
            return;
        }
        self.entries
            .resize(self.entries.len().max(root.index() + 1), Entry::default());
        self.round += 1;
        self.nodes = 0;
        let mut pending = vec![root];
        while let Some(term) = pending.pop() {
            let entry = &mut self.entries[term.index()];
            if entry.round == self.round {
                entry.uses += 1;
                continue;
            }
            *entry = Entry {
                round: self.round,
                uses: 1,
                aim: 0,
            };
            self.nodes += 1;
            pending.extend_from_slice(&graph.children(term));
        }
    }

    pub(crate) fn root(&self) -> Option<Term> {
        self.root
    }

    pub(crate) fn nodes(&self) -> usize {
        self.nodes
    }

    /// How many edges lead to `term`: 1 for the root, and 0 if it is not there.
    pub(crate) fn uses(&self, term: Term) -> u32 {
        self.entry(term).map_or(0, |entry| entry.uses)
    }

    /// Finds the nodes that are or hold one of `sites`, and returns the way to the first site.
    pub(crate) fn aim(&mut self, graph: &Graph, sites: &Sites) -> Vec<usize> {
        self.aims += 1;
        let targets = &sites.nodes;
        let (Some(root), Some(&oldest)) = (self.root, targets.iter().min()) else {
            return Vec::new();
        };
        if let Some(path) = &sites.path {
            let mut term = root;
            for &position in path {
                self.entries[term.index()].aim = self.aims;
                term = graph.children(term)[position];
            }
            return path.clone();
        }
        // Children are older than their parents, so nothing older than the targets can hold one.
        for term in graph.nodes_where(root, |term| term >= oldest) {
            let holds = |&child: &Term| self.leads_to_target(child);
            if targets.contains(&term) || graph.children(term).iter().any(holds) {
                self.entries[term.index()].aim = self.aims;
            }
        }
        self.path_to(graph, targets).unwrap_or_default()
    }

    pub(crate) fn leads_to_target(&self, term: Term) -> bool {
        self.entry(term).is_some_and(|entry| entry.aim == self.aims)
    }

    /// The way to the leftmost outermost of the `targets` last aimed at.
    fn path_to(&self, graph: &Graph, targets: &FxHashSet<Term>) -> Option<Vec<usize>> {
        let (mut term, mut path) = (self.root?, Vec::new());
        while !targets.contains(&term) {
            let children = graph.children(term);
            let position = children
                .iter()
                .position(|&child| self.leads_to_target(child))?;
            path.push(position);
            term = children[position];
        }
        Some(path)
    }

    fn entry(&self, term: Term) -> Option<&Entry> {
        self.entries
            .get(term.index())
            .filter(|entry| entry.round == self.round)
    }
}

/// The tree size of each node met so far, so that a step costs only its new nodes.
#[derive(Debug, Default)]
pub(crate) struct TreeSizes(Vec<Option<TreeSize>>);

impl TreeSizes {
    /// The size of a node of some term that has been measured.
    pub(crate) fn known(&self, term: Term) -> Option<TreeSize> {
        *self.0.get(term.index())?
    }

    pub(crate) fn of(&mut self, graph: &Graph, root: Term) -> TreeSize {
        self.0.resize(self.0.len().max(root.index() + 1), None);
        let known = &mut self.0;
        let size =
            |known: &[Option<TreeSize>], term: Term| known[term.index()].unwrap_or(TreeSize::ONE);
        for term in graph.nodes_where(root, |term| known[term.index()].is_none()) {
            let children = graph.children(term);
            let sum = children
                .iter()
                .fold(TreeSize::ONE, |sum, &child| sum + size(known, child));
            known[term.index()] = Some(sum);
        }
        size(known, root)
    }
}
