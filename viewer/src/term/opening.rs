//! Chooses which nodes of a term are shown: in full, by a name, or as one unit of a repeat.

use std::collections::VecDeque;

use lamgraph_reducer::fold::Glossary;
use lamgraph_reducer::{Graph, Node, Spelling, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Folds, Repeat, Repeats, Way};

/// How many more nodes one unfolding shows.
const UNFOLDING: usize = 80;

/// What is wanted of an [`Excerpt`](super::Excerpt).
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    /// The way to the place that must be seen.
    pub path: &'a [usize],
    pub folds: &'a Folds,
    /// About how many nodes to show.
    pub budget: usize,
    pub repeats: Option<&'a Repeats<'a>>,
}

/// The names that subterms may be shown by.
pub(crate) struct Names<'a> {
    pub glossary: &'a mut Glossary,
    /// A step works in these nodes, so they are not folded.
    pub is_at_work: &'a dyn Fn(Term) -> bool,
    /// Whether a node may be folded to a call, and not only to a name.
    pub may_be_call: &'a dyn Fn(Term) -> bool,
}

pub(super) struct Opener<'a> {
    pub graph: &'a mut Graph,
    wanted: Wanted<'a>,
    open: FxHashSet<Spelling>,
    names: Option<Names<'a>>,
    named: FxHashMap<Spelling, Term>,
    pub repeats: Vec<Repeat>,
    /// For each node in the first or the last unit of a repeat: which repeat.
    pub knit: FxHashMap<Term, usize>,
}

impl<'a> Opener<'a> {
    /// Opens the nodes along the path from `top`, those near its end, and those near the top.
    pub(super) fn run(
        graph: &'a mut Graph,
        top: Term,
        wanted: Wanted<'a>,
        names: Option<Names<'a>>,
    ) -> Self {
        let mut opener = Self {
            graph,
            wanted,
            open: FxHashSet::default(),
            names,
            named: FxHashMap::default(),
            repeats: Vec::new(),
            knit: FxHashMap::default(),
        };
        let Wanted {
            path,
            folds,
            budget,
            ..
        } = wanted;
        let (mut focus, mut parent) = (top, None);
        for &position in path {
            if folds.closed.contains(&focus) {
                break;
            }
            opener.open.insert(focus.spelling());
            (focus, parent) = (opener.graph.children(focus)[position], Some(focus));
        }
        if focus != top {
            opener.spread((focus, parent), budget / 4);
        }
        opener.spread((top, None), budget);
        opener
    }

    /// A form cannot be made without its binders, so a fold comes below them.
    pub(super) fn is_open(&self, term: Term) -> bool {
        self.open.contains(&term.spelling()) || matches!(self.graph.node(term), Node::Bind(_))
    }

    /// `term`, or the name or the call that it is shown as.
    pub(super) fn shown(&self, term: Term) -> Term {
        let named = self.named.get(&term.spelling());
        *named
            .filter(|_| !self.knit.contains_key(&term))
            .unwrap_or(&term)
    }

    fn name(&mut self, term: Term, parent: Option<Term>) {
        if let Some(names) = &mut self.names
            && !(names.is_at_work)(term)
            && !self.wanted.folds.spelt_out.contains(&term)
        {
            let fold = || {
                let folded = names.glossary.fold_root(self.graph, term, parent);
                let is_allowed =
                    |&it: &Term| self.graph.children(it).is_empty() || (names.may_be_call)(term);
                folded.filter(is_allowed).unwrap_or(term)
            };
            self.named.entry(term.spelling()).or_insert_with(fold);
        }
    }

    /// What the edge from `term` to `child`, a child of what it is shown as, leads to, and how.
    pub(super) fn follow(&self, term: Term, child: Term) -> (Term, Way) {
        let skip = |repeat: &Repeat| {
            let index = repeat.second.iter().position(|&node| node == child)?;
            let way = match index {
                0 => Way::Through(repeat.way.clone()),
                _ => Way::Unknown,
            };
            repeat
                .first
                .contains(&term)
                .then_some((repeat.last[index], way))
        };
        let repeat = self.knit.get(&term).map(|&index| &self.repeats[index]);
        repeat.and_then(skip).unwrap_or((child, Way::Child))
    }

    /// Opens nodes from `start`, which comes with its parent, nearest first, until they show about `budget` vertices.
    fn spread(&mut self, start: (Term, Option<Term>), budget: usize) {
        let mut seen = FxHashSet::default();
        let mut pending = VecDeque::from([start]);
        let (mut count, mut unfolded) = (1, Vec::new());
        while let Some((term, parent)) = pending.pop_front() {
            let folds = self.wanted.folds;
            if folds.closed.contains(&term) {
                continue;
            } else if count >= budget && !self.is_open(term) && !self.knit.contains_key(&term) {
                unfolded.extend(folds.opened.contains(&term).then_some((term, parent)));
                continue;
            }
            self.open.insert(term.spelling());
            self.name(term, parent);
            let shown = self.shown(term);
            if shown == term {
                self.look_for_repeat(term);
            }
            for &child in self.graph.children(shown).iter() {
                let (child, _) = self.follow(term, child);
                if self.graph.children(child).is_empty() {
                    count += 1;
                } else if seen.insert(child.spelling()) {
                    count += 1;
                    pending.push_back((child, Some(shown)));
                }
            }
        }
        // Each was opened by a click of its own, so this goes no deeper than the user did.
        unfolded
            .into_iter()
            .for_each(|start| self.spread(start, UNFOLDING));
    }

    fn look_for_repeat(&mut self, head: Term) {
        let is_new = |node: &Term| !self.knit.contains_key(node);
        if let Some(repeats) = self.wanted.repeats.filter(|_| is_new(&head))
            && let Some(repeat) = repeats.at(self.graph, head)
            && repeat.first.iter().all(is_new)
        {
            for &node in repeat.first.iter().chain(&repeat.last) {
                self.knit.entry(node).or_insert(self.repeats.len());
            }
            self.repeats.push(repeat);
        }
    }
}
