//! Terms with their definitions written out.

use rustc_hash::FxHashMap;

use super::tally::Tally;
use super::value::Values;
use crate::{Graph, Node, Spelling, Term};

/// Replaces definitions by their bodies, and remembers each node that it has done.
#[derive(Clone, Debug, Default)]
pub struct Inliner {
    inlined: FxHashMap<Spelling, Term>,
    revision: u64,
    /// Kept from one join to the next, whose terms often share large values.
    pub(super) values: Values,
    /// Inlining is what hides a definition from a profile, so it keeps the count.
    pub(super) tally: Option<Tally>,
}

impl Inliner {
    /// `term` with each definition replaced by its body, throughout. Opaque and recursive ones stay.
    pub fn inline(&mut self, graph: &mut Graph, term: Term) -> Term {
        let revision = graph.revision().number();
        if std::mem::replace(&mut self.revision, revision) != revision {
            self.inlined.clear();
            self.values = Values::default();
        }
        let mut nodes = Vec::new();
        let mut pending = vec![term];
        while let Some(node) = pending.pop() {
            if !graph.is_plainly_normal(node) && !self.inlined.contains_key(&node.spelling()) {
                self.inlined.insert(node.spelling(), node);
                nodes.push(node);
                pending.extend(graph.children(node).iter());
                pending.extend(body_to_inline(graph, node));
            }
        }
        nodes.sort_unstable();
        for node in nodes {
            let result = match body_to_inline(graph, node) {
                Some(body) => self.known(body),
                None => {
                    let children = graph.children(node);
                    let children: Vec<_> = children.iter().map(|&it| self.known(it)).collect();
                    graph.with_children(node, &children)
                }
            };
            self.inlined.insert(node.spelling(), result);
        }
        self.known(term)
    }

    fn known(&self, term: Term) -> Term {
        self.inlined.get(&term.spelling()).copied().unwrap_or(term)
    }
}

/// [`Inliner::inline`], for one term.
pub fn unfold_definitions(graph: &mut Graph, term: Term) -> Term {
    Inliner::default().inline(graph, term)
}

/// The body of a recursive definition holds the reference, and so is no older than it.
fn body_to_inline(graph: &Graph, node: Term) -> Option<Term> {
    match graph.node(node) {
        Node::Def(name) => graph.unfolding(name).filter(|&body| body < node),
        _ => None,
    }
}
