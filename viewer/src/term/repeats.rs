//! Finds a run of equal links in a chain, from the shape of the graph alone.
//!
//! A unit is a few nodes whose edges lead to each other, to nodes that never change, or into the
//! next unit. Parigot's numerals have a unit of four nodes, and a list of equal items has one too.

use std::sync::Arc;

use lamgraph_reducer::{Graph, Node, Term};

use super::{Census, TreeSizes};

/// From the head of one unit to the head of the next is at most this far.
const MAX_STRIDE: usize = 8;
const MAX_UNIT: usize = 24;
/// A run is drawn in full unless that takes this many more nodes.
const LEAST_HIDDEN: usize = 12;

/// A run of units. The first is drawn, and stands for all but the last.
#[derive(Debug)]
pub(crate) struct Repeat {
    pub first: Vec<Term>,
    pub last: Vec<Term>,
    /// How many units the first stands for.
    pub times: usize,
    /// The second unit, in whose place the edges of the first lead to the last.
    pub(super) second: Vec<Term>,
    /// The way from the head of the second unit to the head of the last.
    pub(super) way: Arc<[usize]>,
}

/// Where an edge of a unit leads.
#[derive(Clone, Copy, PartialEq)]
enum Lead {
    Fixed(Term),
    Within(usize),
    Next(usize),
}

pub(crate) struct Repeats<'a> {
    pub census: &'a Census,
    pub trees: &'a TreeSizes,
    /// These nodes have a mark of their own, and so must be seen.
    pub is_marked: &'a dyn Fn(Term) -> bool,
}

impl Repeats<'_> {
    /// The run that starts at `head`, if there is a long one.
    pub(super) fn at(&self, graph: &Graph, head: Term) -> Option<Repeat> {
        let size = |term| self.trees.known(term).map_or(0.0, |size| size.log10());
        if self.trees.known(head)?.is_at_most(LEAST_HIDDEN as u64) {
            return None;
        }
        // A chain goes on where most of the term is.
        let (mut stride, mut next) = (Vec::new(), head);
        while stride.len() < MAX_STRIDE {
            let children = graph.children(next);
            let larger = |&a: &usize, &b: &usize| size(children[a]).total_cmp(&size(children[b]));
            let position = (0..children.len()).rev().max_by(larger)?;
            stride.push(position);
            next = children[position];
            if is_alike(graph, head, next)
                && let Some(pattern) = Pattern::between(graph, head, next)
                && let Some(repeat) = self.follow(graph, &pattern, &stride)
            {
                return Some(repeat);
            }
        }
        None
    }

    fn follow(&self, graph: &Graph, pattern: &Pattern, stride: &[usize]) -> Option<Repeat> {
        let is_marked = |unit: &[Term]| unit.iter().any(|&node| (self.is_marked)(node));
        let first = Some(&pattern.first).filter(|first| !is_marked(first))?;
        let second = pattern.after(graph, first, stride)?;
        let uses = pattern.uses();
        let is_private = |unit: &[Term]| {
            (unit.iter().zip(&uses)).all(|(&node, &uses)| self.census.uses(node) == uses)
        };
        let (mut last, mut times) = (second.clone(), 1);
        while is_private(&last)
            && !is_marked(&last)
            && let Some(next) = pattern.after(graph, &last, stride)
        {
            (last, times) = (next, times + 1);
        }
        (times >= 3 && (times - 1) * first.len() >= LEAST_HIDDEN).then(|| Repeat {
            first: first.clone(),
            way: stride.repeat(times - 1).into(),
            second,
            last,
            times,
        })
    }
}

struct Pattern {
    first: Vec<Term>,
    /// For each node of a unit, where its edges lead. A node is led to before its own turn.
    leads: Vec<Vec<Lead>>,
}

impl Pattern {
    /// Walks two units side by side, as far as the first leads into the second.
    fn between(graph: &Graph, head: Term, next_head: Term) -> Option<Self> {
        let (mut first, mut second, mut leads) = (vec![head], vec![next_head], Vec::new());
        while let Some((&one, &other)) = first.get(leads.len()).zip(second.get(leads.len())) {
            let mut own = Vec::new();
            for (&child, &twin) in graph.children(one).iter().zip(&*graph.children(other)) {
                let find = |unit: &[Term]| unit.iter().position(|&node| node == child);
                own.push(if child == twin {
                    Lead::Fixed(child)
                } else if let Some(index) = find(&second) {
                    Lead::Next(index)
                } else if let Some(index) = find(&first) {
                    Lead::Within(index)
                } else if first.len() < MAX_UNIT && is_alike(graph, child, twin) {
                    first.push(child);
                    second.push(twin);
                    Lead::Within(first.len() - 1)
                } else {
                    return None;
                });
            }
            leads.push(own);
        }
        Some(Self { first, leads })
    }

    /// How many edges of the run lead to each node of a unit.
    fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.first.len()];
        for lead in self.leads.iter().flatten() {
            if let Lead::Within(index) | Lead::Next(index) = *lead {
                uses[index] += 1;
            }
        }
        uses
    }

    /// The unit that follows `unit`, if one does.
    fn after(&self, graph: &Graph, unit: &[Term], stride: &[usize]) -> Option<Vec<Term>> {
        let down = |term, &position: &usize| graph.children(term).get(position).copied();
        let mut next = vec![stride.iter().try_fold(unit[0], down)?];
        for (index, leads) in self.leads.iter().enumerate() {
            if !is_alike(graph, unit[index], next[index]) {
                return None;
            }
            for (&lead, &child) in leads.iter().zip(&*graph.children(next[index])) {
                match lead {
                    Lead::Within(new) if new == next.len() => next.push(child),
                    Lead::Within(known) if next[known] != child => return None,
                    Lead::Fixed(fixed) if fixed != child => return None,
                    _ => {}
                }
            }
        }
        let is_joined = |(leads, &node): (&Vec<Lead>, &Term)| {
            let arrives = |(lead, child): (&Lead, &Term)| match *lead {
                Lead::Next(index) => next[index] == *child,
                _ => true,
            };
            leads.iter().zip(&*graph.children(node)).all(arrives)
        };
        self.leads.iter().zip(unit).all(is_joined).then_some(next)
    }
}

/// Whether two nodes are drawn alike. Binders must also reach equally far out, or leaving some out
/// would change what a variable means.
fn is_alike(graph: &Graph, one: Term, other: Term) -> bool {
    let binder = |term| {
        (
            graph.hint(term).map(|hint| graph.text(hint)),
            graph.loose_bound(term),
        )
    };
    match (graph.node(one), graph.node(other)) {
        (Node::App(..), Node::App(..)) => true,
        (Node::Lam(_), Node::Lam(_)) | (Node::Bind(_), Node::Bind(_)) => {
            binder(one) == binder(other)
        }
        (Node::Form(a, operands), Node::Form(b, _)) => a == b && !operands.is_empty(),
        _ => false,
    }
}
