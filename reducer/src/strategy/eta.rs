//! η-reduction. Taking the η steps after all the β steps loses no normal form.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::Shifter;
use crate::{Budget, Graph, Node, Spelling, Stopped, Term};

const NODES_BETWEEN_CHECKS: usize = 1024;

/// Whether `term` is `λx. f x` with no `x` in `f`.
pub(super) fn is_eta_redex(graph: &Graph, term: Term) -> bool {
    let Node::Lam(body) = graph.node(term) else {
        return false;
    };
    applied_to(graph, body, 0).is_some_and(|function| !graph.uses_index(function, 0))
}

pub(super) fn contract_eta(graph: &mut Graph, redex: Term) -> Term {
    let function = graph.children(graph.children(redex)[0])[0];
    Shifter::default().shift(graph, function, -1)
}

/// `f` of `f x`, where `x` is the variable with this index.
fn applied_to(graph: &Graph, term: Term, index: u32) -> Option<Term> {
    match graph.node(term) {
        Node::App(function, argument) if graph.node(argument) == Node::Var(index) => Some(function),
        _ => None,
    }
}

/// `term` with no η-redex left. Of a β-normal form, this is the βη-normal form.
///
/// ```
/// use lamgraph_reducer::{Budget, Graph, lam::Program, strategy::eta_normalize};
///
/// let mut graph = Graph::new();
/// let term = Program::new().parse_term(&mut graph, r"\x y. f (\z. x z) y")?;
/// assert_eq!(eta_normalize(&mut graph, term, &mut Budget::default())?, graph.free("f"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn eta_normalize(graph: &mut Graph, term: Term, budget: &mut Budget) -> Result<Term, Stopped> {
    let mut pass = Pass::default();
    let mut children = Vec::new();
    for (count, node) in graph
        .spellings_where(term, |_| true)
        .into_iter()
        .enumerate()
    {
        if matches!(graph.node(node), Node::Lam(_)) {
            continue;
        }
        children.clear();
        children.extend_from_slice(&graph.children(node));
        let size = graph.node_count();
        for child in &mut children {
            *child = pass.result(graph, *child);
        }
        let rebuilt = graph.with_children(node, &children);
        if rebuilt.spelling() != node.spelling() {
            pass.results.insert(node.spelling(), rebuilt);
        }
        if count.is_multiple_of(NODES_BETWEEN_CHECKS) || graph.node_count() > size + 1 {
            budget.spend(0, graph.bytes() + pass.bytes())?;
        }
    }
    Ok(pass.result(graph, term))
}

#[derive(Default)]
struct Pass {
    /// For the nodes that change, and the functions that have been asked for.
    results: FxHashMap<Spelling, Term>,
    shifter: Shifter,
}

impl Pass {
    fn bytes(&self) -> usize {
        self.results.capacity() * size_of::<[Term; 2]>() + self.shifter.bytes()
    }

    /// A run of λs is done in one go: one at a time, each would shift the whole body again.
    fn result(&mut self, graph: &mut Graph, term: Term) -> Term {
        if let Some(&known) = self.results.get(&term.spelling()) {
            return known;
        }
        let (mut run, mut body) = (Vec::new(), term);
        while let (Node::Lam(inner), Some(hint)) = (graph.node(body), graph.hint(body)) {
            run.push(hint);
            body = inner;
        }
        if run.is_empty() {
            return term;
        }
        let mut heads = vec![self.results.get(&body.spelling()).copied().unwrap_or(body)];
        while let Some(index) = Some(heads.len() - 1).filter(|&index| index < run.len())
            && let Some(function) = applied_to(graph, heads[index], index as u32)
        {
            heads.push(function);
        }
        let passed_on = heads.len() - 1;
        let dropped = least_index(graph, heads[passed_on], passed_on as u32);
        let body = (self.shifter).shift(graph, heads[dropped as usize], -dropped.cast_signed());
        let kept = run[..run.len() - dropped as usize].iter().rev();
        let result = kept.fold(body, |body, &hint| graph.lam(hint, body));
        self.results.insert(term.spelling(), result);
        result
    }
}

/// The least index that escapes `term`, or `limit` if none is below that.
fn least_index(graph: &Graph, term: Term, mut limit: u32) -> u32 {
    let mut seen = FxHashSet::default();
    let mut pending = vec![(term, 0)];
    while let Some((term, depth)) = pending.pop().filter(|_| limit > 0) {
        let Some(greatest) = graph.loose_bound(term).checked_sub(depth + 1) else {
            continue;
        };
        limit = limit.min(greatest);
        let may_hold_less = (0..limit).any(|index| graph.loose(term).may_contain(depth + index));
        if may_hold_less && seen.insert((term, depth)) {
            let inner = depth + u32::from(graph.kind(term).binds());
            pending.extend(graph.children(term).iter().map(|&child| (child, inner)));
        }
    }
    limit
}
