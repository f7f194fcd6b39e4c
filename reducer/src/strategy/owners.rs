//! Which definition's body a function or a match came from, once bodies have been inlined.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Frame, Inliner, Redex};
use crate::{Definition, Graph, Node, Operator, Term};

/// What fires in a step, apart from what it is given.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Code {
    Function(Term),
    Match(Frame),
}

impl Code {
    fn at(graph: &Graph, term: Term) -> Option<Self> {
        match (graph.node(term), graph.as_form(term).map(|form| form.0)) {
            (Node::Lam(_), _) | (_, Some(Operator::Rec | Operator::ErasedLam)) => {
                Some(Self::Function(term))
            }
            (_, Some(operator @ (Operator::Case { .. } | Operator::Recursor { .. }))) => {
                let frame = Frame::around(graph, term, operator.scrutinee()?);
                Some(Self::Match(frame))
            }
            _ => None,
        }
    }
}

/// As in the shared engine, code that several definitions hold counts for the first.
#[derive(Clone, Debug, Default)]
pub(super) struct Owners {
    by_code: FxHashMap<Code, Definition>,
    searched_for_names: FxHashSet<Term>,
    claimed: FxHashSet<Term>,
}

impl Owners {
    /// Gives each definition that `term` reaches the code in its inlined body.
    pub(super) fn claim_bodies(&mut self, graph: &mut Graph, inliner: &mut Inliner, term: Term) {
        let (mut reached, mut pending) = (Vec::new(), vec![term]);
        while let Some(node) = pending.pop() {
            if !graph.is_plainly_normal(node) && self.searched_for_names.insert(node) {
                pending.extend(graph.children(node).iter());
                if let Node::Def(definition) = graph.node(node)
                    && let Some(body) = graph.unfolding(definition)
                {
                    reached.push((definition, body));
                    pending.push(body);
                }
            }
        }
        reached.sort_unstable();
        for (definition, body) in reached {
            let body = inliner.inline(graph, body);
            let nodes = graph.nodes_where(body, |node| self.claimed.insert(node));
            self.claim(graph, nodes, definition);
        }
    }

    /// The owner of a redex. Its contraction made the nodes past `old_node_count`, which are
    /// copies of that owner's code with values put in. So is its result, unless it was given that.
    pub(super) fn follow(
        &mut self,
        graph: &Graph,
        fired: Redex,
        old_node_count: usize,
    ) -> Option<Definition> {
        let head = graph.children(fired.redex)[graph.head_position(fired.redex)?];
        let code = Code::at(graph, fired.redex).or_else(|| Code::at(graph, head))?;
        let owner = *self.by_code.get(&code)?;
        self.claim_copies(graph, old_node_count, owner);
        let result = (fired.argument(graph) != Some(fired.result)).then_some(fired.result);
        self.claim(graph, result, owner);
        Some(owner)
    }

    /// The owner of a function or a match.
    pub(super) fn of(&self, graph: &Graph, code: Term) -> Option<Definition> {
        self.by_code.get(&Code::at(graph, code)?).copied()
    }

    /// Gives `owner` the code among the nodes past `old_node_count`.
    pub(super) fn claim_copies(&mut self, graph: &Graph, old_node_count: usize, owner: Definition) {
        let made = (old_node_count + 1..=graph.node_count()).map(|at| Term::from_raw(at as u32));
        self.claim(graph, made, owner);
    }

    fn claim(&mut self, graph: &Graph, nodes: impl IntoIterator<Item = Term>, owner: Definition) {
        for code in nodes.into_iter().filter_map(|node| Code::at(graph, node)) {
            self.by_code.entry(code).or_insert(owner);
        }
    }
}
