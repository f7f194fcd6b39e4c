//! Steps that contract a set of redex nodes wherever they stand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Redex;
use super::eta::{contract_eta, is_eta_redex};
use super::value::{Values, is_abort, name_at_head};
use crate::graph::SubstitutionMemo;
use crate::{Budget, Graph, Node, Rule, Stopped, Term};

/// The redexes chosen for one step, and the nodes that may have to be rebuilt around them.
#[derive(Clone, Debug)]
pub(super) struct Development {
    /// Each spelling, children before parents, so the root is last.
    nodes: Vec<Term>,
    chosen: FxHashMap<Term, Rule>,
}

impl Development {
    /// One redex, at every place in `root` that shares it.
    pub(super) fn of_one(graph: &Graph, root: Term, redex: Term, rule: Rule) -> Self {
        // A node cannot hold one that is younger than itself.
        let may_hold =
            |node| node >= redex && (rule == Rule::Eta || !graph.is_plainly_normal(node));
        Self {
            nodes: graph.spellings_where(root, may_hold),
            chosen: [(redex, rule)].into_iter().collect(),
        }
    }

    /// Every η-redex of `root`, if it has any.
    pub(super) fn of_eta_redexes(graph: &Graph, root: Term) -> Option<Self> {
        let nodes = graph.spellings_where(root, |_| true);
        let redexes = nodes.iter().filter(|&&node| is_eta_redex(graph, node));
        let chosen: FxHashMap<_, _> = redexes.map(|&node| (node, Rule::Eta)).collect();
        (!chosen.is_empty()).then_some(Self { nodes, chosen })
    }

    /// The next parallel step, by value if `values` is given.
    ///
    /// Unfolding is a step of its own. The names that hide a redex go first, but take turns with
    /// the redexes, since either kind can go on for ever and be dropped by the other. The other
    /// names stay folded until nothing else is left.
    pub(super) fn parallel(
        graph: &Graph,
        root: Term,
        mut values: Option<&mut Values>,
        has_just_unfolded: bool,
    ) -> Option<Self> {
        let mut nodes = graph.spellings_where(root, |node| !graph.is_plainly_normal(node));
        let aborting = match &mut values {
            Some(values) => prune_aborting(graph, &mut nodes, values),
            None => FxHashSet::default(),
        };
        let [mut redexes, mut needed, mut names] = <[FxHashMap<Term, Rule>; 3]>::default();
        for &node in &nodes {
            let is_ready = (values.as_mut())
                .is_none_or(|values| values.first_unevaluated(graph, node).is_none());
            if aborting.contains(&node) {
                redexes.insert(node, Rule::Abort);
            } else if is_ready {
                match graph.redex(node) {
                    Some(Rule::Unfold) => {
                        let must_run = (values.as_mut()).is_some_and(|v| !v.contains(graph, node));
                        let kind = if must_run { &mut needed } else { &mut names };
                        kind.insert(node, Rule::Unfold);
                    }
                    Some(rule) => drop(redexes.insert(node, rule)),
                    None => needed.extend(name_at_head(graph, node).map(|at| (at, Rule::Unfold))),
                }
            }
        }
        let in_turn = if has_just_unfolded {
            [redexes, needed, names]
        } else {
            [needed, redexes, names]
        };
        let chosen = in_turn.into_iter().find(|kind| !kind.is_empty())?;
        Some(Self { nodes, chosen })
    }

    /// How many contractions other than unfoldings the step makes.
    pub(super) fn beta(&self) -> u64 {
        let rules = self.chosen.values();
        rules.filter(|&&rule| rule != Rule::Unfold).count() as u64
    }

    /// Contracts the chosen redexes, inner ones first, and gives the new root.
    pub(super) fn contract(
        &self,
        graph: &mut Graph,
        budget: &mut Budget,
        redexes: &mut Vec<Redex>,
    ) -> Result<Term, Stopped> {
        let mut changed = FxHashMap::default();
        let mut children = Vec::new();
        let mut latest = None;
        // The bodies of nested redexes overlap, and would each be walked in full.
        let mut substitutions = SubstitutionMemo::default();
        for &node in &self.nodes {
            children.clear();
            let current = |child: &Term| *changed.get(&child.spelling()).unwrap_or(child);
            children.extend(graph.children(node).iter().map(current));
            let mut result = graph.with_children(node, &children);
            if let Some(&rule) = self.chosen.get(&node) {
                result = match (rule, graph.node(result)) {
                    (Rule::Beta, Node::App(function, argument)) => {
                        let body = graph.children(function)[0];
                        graph.instantiate_remembering(body, argument, &mut substitutions)
                    }
                    _ => contract_by(graph, rule, result),
                };
                // The spellings of a node are one redex.
                if redexes.last().is_none_or(|last| last.redex != node) {
                    redexes.push(Redex::new(rule, node, result));
                }
                budget.spend(0, graph.bytes() + substitutions.bytes())?;
            }
            if result.spelling() != node.spelling() {
                changed.insert(node.spelling(), result);
            }
            latest = Some(result);
        }
        Ok(latest.expect("the root holds a redex, so it is among the nodes"))
    }
}

/// What `redex` becomes by `rule`. By value, `abort` swallows more than the graph's own rule says.
pub(super) fn contract_by(graph: &mut Graph, rule: Rule, redex: Term) -> Term {
    if rule == Rule::Abort {
        let abort = graph.intern_operator(crate::Operator::Abort);
        return graph.form(abort, &[]);
    } else if rule == Rule::Eta {
        return contract_eta(graph, redex);
    }
    let contracted = graph.contract(redex);
    contracted.expect("reducing its parts keeps a redex one").1
}

/// The terms `E[abort]` among `nodes`, which loses whatever only they lead to.
fn prune_aborting(graph: &Graph, nodes: &mut Vec<Term>, values: &mut Values) -> FxHashSet<Term> {
    let mut aborting = FxHashSet::default();
    for &node in nodes.iter() {
        if let Some(position) = values.first_unevaluated(graph, node) {
            let next = graph.children(node)[position];
            if is_abort(graph, next) || aborting.contains(&next) {
                aborting.insert(node);
            }
        }
    }
    if let (false, Some(&root)) = (aborting.is_empty(), nodes.last()) {
        let mut outermost = Vec::new();
        *nodes = graph.spellings_where(root, |node| {
            let aborts = aborting.contains(&node);
            outermost.extend(aborts.then_some(node));
            !aborts && !graph.is_plainly_normal(node)
        });
        nodes.extend(outermost);
        nodes.sort_unstable();
    }
    aborting
}
