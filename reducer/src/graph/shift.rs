//! Moves a term to another binder depth.
//!
//! A shared node stands under many numbers of binders, and most of them split its variables into
//! the same bound and free ones. So each result is remembered with the whole range that it is good
//! for; one result for each number would cost a factor of the depth.

use rustc_hash::FxHashMap;

use super::{Graph, Kind, Node, Term};

const PAGE: usize = 16;

/// A shifted node, good under `fewest..=most` binders of the term that is being moved.
#[derive(Clone, Copy)]
struct Moved {
    term: Term,
    fewest: u32,
    most: u32,
}

#[derive(Clone, Copy)]
enum Task {
    Visit(Term, u32),
    Rebuild(Term),
}

#[derive(Default)]
pub(crate) struct Shifter {
    /// By page of spellings and distance, one more than the latest entry of each. A term's nodes
    /// are mostly neighbours, and an entry of its own for each would miss the cache.
    latest: FxHashMap<(u32, i32), [u32; PAGE]>,
    /// Each with the entry before it for the same node and distance.
    entries: Vec<(Moved, Option<u32>)>,
    tasks: Vec<Task>,
    results: Vec<Moved>,
    children: Vec<Term>,
}

impl Shifter {
    pub(crate) fn bytes(&self) -> usize {
        self.latest.capacity() * (size_of::<[u32; PAGE + 2]>() + 1) + size_of_val(&*self.entries)
    }

    /// Adds `distance` to every index that escapes `term`. None may become negative.
    pub(crate) fn shift(&mut self, graph: &mut Graph, term: Term, distance: i32) -> Term {
        if distance == 0 || graph.is_closed(term) {
            return term;
        }
        self.tasks.push(Task::Visit(term, 0));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit(node, binders) => self.visit(graph, node, binders, distance),
                Task::Rebuild(node) => self.rebuild(graph, node, distance),
            }
        }
        self.results.pop().map_or(term, |moved| moved.term)
    }

    fn visit(&mut self, graph: &mut Graph, node: Term, binders: u32, distance: i32) {
        let bound = graph.loose_bound(node);
        let known = match graph.kind(node) {
            _ if bound <= binders => Some(Moved {
                term: node,
                fewest: bound,
                most: u32::MAX,
            }),
            Kind::Var => {
                let index = bound - 1;
                let term = graph.var(index.strict_add_signed(distance));
                Some(Moved {
                    term,
                    fewest: 0,
                    most: index,
                })
            }
            _ => self.recall(node, binders, distance),
        };
        if let Some(moved) = known {
            return self.results.push(moved);
        }
        let inner = binders + u32::from(graph.kind(node).binds());
        self.tasks.push(Task::Rebuild(node));
        self.tasks.extend(
            graph
                .children(node)
                .iter()
                .rev()
                .map(|&child| Task::Visit(child, inner)),
        );
    }

    fn recall(&self, node: Term, binders: u32, distance: i32) -> Option<Moved> {
        let (page, place) = page_of(node);
        let latest = self.latest.get(&(page, distance))?[place].checked_sub(1);
        std::iter::successors(latest, |&entry| self.entries[entry as usize].1)
            .map(|entry| self.entries[entry as usize].0)
            .find(|moved| (moved.fewest..=moved.most).contains(&binders))
    }

    fn rebuild(&mut self, graph: &mut Graph, node: Term, distance: i32) {
        let (mut fewest, mut most) = (0, u32::MAX);
        self.children.clear();
        for child in self
            .results
            .drain(self.results.len() - graph.children(node).len()..)
        {
            (fewest, most) = (fewest.max(child.fewest), most.min(child.most));
            self.children.push(child.term);
        }
        if graph.kind(node).binds() {
            (fewest, most) = (fewest.saturating_sub(1), most - 1);
        }
        let term = graph.with_children(node, &self.children);
        let moved = Moved { term, fewest, most };
        let (page, place) = page_of(node);
        let latest = &mut self.latest.entry((page, distance)).or_default()[place];
        let earlier = std::mem::replace(latest, self.entries.len() as u32 + 1).checked_sub(1);
        self.entries.push((moved, earlier));
        self.results.push(moved);
    }
}

fn page_of(node: Term) -> (u32, usize) {
    let word = node.spelling().0;
    (word / PAGE as u32, word as usize % PAGE)
}

impl Graph {
    /// `term` as it reads under `binders` more binders.
    pub fn lift(&mut self, term: Term, binders: u32) -> Term {
        Shifter::default().shift(self, term, binders.cast_signed())
    }

    /// The body of `term` as a function: its own, or by η its application to the new variable.
    pub fn body_by_eta(&mut self, term: Term) -> Term {
        if let Node::Lam(body) = self.node(term) {
            return body;
        }
        let (function, variable) = (self.lift(term, 1), self.var(0));
        self.app(function, variable)
    }
}
