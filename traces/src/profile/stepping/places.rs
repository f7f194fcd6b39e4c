//! Places in a term, and where its next redex and its next call are.

use lamgraph_reducer::{Graph, Node, Operator, Term};
use rustc_hash::FxHashSet;

/// The positions of the [children](Graph::children) that lead to a part.
pub(super) type Path = Vec<usize>;

/// How far a side is reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    NormalForm,
    Head,
    /// By value.
    Value,
}

pub(super) fn subterm(graph: &Graph, term: Term, path: &[usize]) -> Term {
    path.iter().fold(term, |at, &to| graph.children(at)[to])
}

/// The terms that `path` passes through, from `term` down to the part itself.
pub(super) fn ancestors(graph: &Graph, term: Term, path: &[usize]) -> Vec<Term> {
    let mut terms = vec![term];
    for &position in path {
        terms.push(graph.children(terms[terms.len() - 1])[position]);
    }
    terms
}

pub(super) fn replaced(graph: &mut Graph, term: Term, path: &[usize], part: Term) -> Term {
    let above = ancestors(graph, term, path).into_iter().zip(path).rev();
    above.fold(part, |part, (parent, &position)| {
        let mut children = graph.children(parent).to_vec();
        children[position] = part;
        graph.with_children(parent, &children)
    })
}

/// The way to the redex at the head of `term`. By value, the arguments of a call come before it.
pub(super) fn redex(graph: &Graph, mut term: Term, reach: Reach) -> Option<Path> {
    if is_name_of_value(graph, term) {
        return None;
    }
    let mut path = Path::new();
    loop {
        let (_, arguments) = graph.spine(term);
        let is_pending = |&it: &Term| reach == Reach::Value && !is_value(graph, it);
        if let Some(first) = arguments.iter().position(is_pending) {
            path.extend(std::iter::repeat_n(0, arguments.len() - 1 - first).chain([1]));
            term = arguments[first];
            continue;
        }
        while graph.redex(term).is_none() && matches!(graph.node(term), Node::App(..)) {
            path.push(0);
            term = graph.children(term)[0];
        }
        if graph.redex(term).is_some() {
            return Some(path);
        }
        let position = graph.head_position(term)?;
        path.push(position);
        term = graph.children(term)[position];
    }
}

/// Whether `term` is a name that it would not help to open, unless something applies or matches it.
fn is_name_of_value(graph: &Graph, term: Term) -> bool {
    let Node::Def(definition) = graph.node(term) else {
        return false;
    };
    graph.unfolding(definition).is_none_or(|body| {
        let is_rec = matches!(graph.as_form(body), Some((Operator::Rec, _)));
        is_rec || graph.is_plainly_normal(body) || matches!(graph.node(body), Node::Lam(_))
    })
}

fn is_value(graph: &Graph, term: Term) -> bool {
    let (mut pending, mut seen) = (vec![term], FxHashSet::default());
    while let Some(term) = pending.pop() {
        let (head, arguments) = graph.spine(term);
        match graph.as_form(head).map(|it| it.0) {
            Some(Operator::Constructor(_)) => {
                pending.extend(arguments.into_iter().filter(|&it| seen.insert(it)))
            }
            _ if graph.head_position(term).is_some() => return false,
            _ if graph.redex(term).is_some() && !is_name_of_value(graph, term) => return false,
            _ => {}
        }
    }
    true
}

/// The first part from `focus` on that has a redex at its head. It adds the terms that it finds no
/// redex in to `finished`.
pub(super) fn next_focus(
    graph: &Graph,
    term: Term,
    mut focus: Path,
    reach: Reach,
    finished: &mut FxHashSet<Term>,
) -> Option<Path> {
    // The way down to the starting point was not searched, so says nothing about those terms.
    let (mut terms, mut unsearched) = (ancestors(graph, term, &focus), focus.len());
    loop {
        let part = *terms.last()?;
        let is_done = graph.is_plainly_normal(part) || finished.contains(&part);
        if !is_done && redex(graph, part, reach).is_some() {
            return Some(focus);
        } else if reach != Reach::NormalForm {
            return None;
        }
        let mut position = if is_done { usize::MAX } else { 0 };
        while position >= graph.children(*terms.last()?).len() {
            finished.extend(terms.pop().filter(|_| focus.len() >= unsearched));
            position = focus.pop()? + 1;
            unsearched = unsearched.min(focus.len() + 1);
        }
        terms.push(graph.children(*terms.last()?)[position]);
        focus.push(position);
    }
}

/// The call that `redex` starts: for a name, with as many arguments as its definition takes.
pub(super) fn call_around(graph: &Graph, term: Term, mut redex: Path) -> Path {
    let mut terms = ancestors(graph, term, &redex);
    let Some(Node::Def(definition)) = terms.pop().map(|it| graph.node(it)) else {
        return redex;
    };
    for _ in 0..graph.body(definition).map_or(0, |body| arity(graph, body)) {
        let is_applied = terms
            .pop()
            .is_some_and(|it| matches!(graph.node(it), Node::App(..)));
        if !is_applied || redex.pop_if(|it| *it == 0).is_none() {
            break;
        }
    }
    redex
}

/// How many λs start `body`, where a match goes on with its first branch.
fn arity(graph: &Graph, mut body: Term) -> usize {
    let mut count = 0;
    loop {
        body = match (graph.node(body), graph.as_form(body)) {
            (Node::Lam(inner), _) => {
                count += 1;
                inner
            }
            (Node::Bind(inner), _) | (_, Some((Operator::Rec, &[inner]))) => inner,
            (_, Some((Operator::Case { .. }, &[_, branch, ..]))) => branch,
            _ => return count,
        };
    }
}
