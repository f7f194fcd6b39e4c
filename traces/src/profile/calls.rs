//! Call trees: the steps of a conversion, by the chain of definitions that led to them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

/// The name of the frame that stands for callers which were not followed.
pub(super) const UNKNOWN_CALLERS: &str = "…";

/// The hottest chain ends where no callee has this share of the whole.
const LEAST_HOT_SHARE: f64 = 0.1;

/// The last definition of one chain.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallFrame {
    /// The definition's name. It is empty in the root, which stands for the sides themselves.
    pub name: String,
    /// The index of the top-level definition that is it, or that holds it.
    pub definition: Option<usize>,
    /// The index of the frame before it in the chain. The root is its own caller.
    pub caller: usize,
    /// How often its name was used, or its body was entered if that is more often.
    pub calls: u64,
    /// The steps of its own code.
    pub own: u64,
    /// Those and the steps of all its callees.
    pub total: u64,
}

/// Frames, each after its caller. The first is the root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallTree {
    frames: Vec<CallFrame>,
}

/// One definition of a [`CallTree`], over all the chains that lead to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Callee {
    /// The sums of its frames. The caller means nothing.
    pub sum: CallFrame,
    /// The indices of those frames.
    pub frames: Vec<usize>,
    /// Who calls it, the most steps first.
    pub callers: Vec<CallEdge>,
    /// Whom it calls, the most steps first.
    pub callees: Vec<CallEdge>,
}

/// The calls from one [`Callee`] to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallEdge {
    /// The index of the one at the other end.
    pub other: usize,
    /// How many there were.
    pub calls: u64,
    /// The steps that they led to.
    pub total: u64,
}

impl CallFrame {
    fn key(&self) -> (&str, Option<usize>) {
        (&self.name, self.definition)
    }

    fn emptied(&self, caller: usize) -> Self {
        Self {
            name: self.name.clone(),
            definition: self.definition,
            caller,
            ..Self::default()
        }
    }

    fn add(&mut self, other: &Self) {
        self.calls = self.calls.saturating_add(other.calls);
        self.own = self.own.saturating_add(other.own);
        self.total = self.total.saturating_add(other.total);
    }
}

impl CallTree {
    /// Works out the totals of `frames`, each of which must come after its caller.
    pub(super) fn new(mut frames: Vec<CallFrame>) -> Self {
        frames.resize(frames.len().max(1), CallFrame::default());
        frames.iter_mut().for_each(|it| it.total = it.own);
        for index in (1..frames.len()).rev() {
            let (caller, total) = (frames[index].caller, frames[index].total);
            frames[caller].total = frames[caller].total.saturating_add(total);
        }
        Self { frames }
    }

    /// The tree of all the work of `trees`.
    pub fn merged<'a>(trees: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut frames, mut known) = (vec![CallFrame::default()], FxHashMap::default());
        for tree in trees {
            frames[0].add(&tree.frames[0]);
            let mut places = vec![0];
            for frame in &tree.frames[1..] {
                let caller = places[frame.caller];
                let place = *known.entry((caller, frame.key())).or_insert_with(|| {
                    frames.push(frame.emptied(caller));
                    frames.len() - 1
                });
                frames[place].add(frame);
                places.push(place);
            }
        }
        Self { frames }
    }

    /// Its frames.
    pub fn frames(&self) -> &[CallFrame] {
        &self.frames
    }

    /// All its steps.
    pub fn total(&self) -> u64 {
        self.frames[0].total
    }

    /// The names from the root, which is left out, down to the frame with this index.
    pub fn chain(&self, index: usize) -> Vec<&str> {
        let upwards = std::iter::successors(Some(index), |&it| Some(self.frames[it].caller));
        let upwards = upwards.take_while(|&it| it != 0);
        let mut names: Vec<_> = upwards.map(|it| &*self.frames[it].name).collect();
        names.reverse();
        names
    }

    /// The index and the depth of each frame, each followed by its callees, the most steps first.
    pub fn in_order(&self) -> Vec<(usize, usize)> {
        let callees = self.callees();
        let (mut order, mut pending) = (Vec::new(), vec![(0, 0)]);
        while let Some((index, depth)) = pending.pop() {
            order.push((index, depth));
            pending.extend(callees[index].iter().rev().map(|&it| (it, depth + 1)));
        }
        order
    }

    /// The index of the frame that is reached by following the most steps from the root, for as
    /// long as a callee takes more of them than its caller's own code.
    pub fn hottest(&self) -> usize {
        let (callees, least) = (self.callees(), LEAST_HOT_SHARE * self.total() as f64);
        let next = |&at: &usize| {
            let total = |callee: &usize| self.frames[*callee].total;
            let heaviest = callees[at].first().copied();
            heaviest.filter(|it| total(it) > self.frames[at].own && total(it) as f64 >= least)
        };
        std::iter::successors(Some(0), next).last().unwrap_or(0)
    }

    /// Each definition once, with its callers and its callees. The first is the root.
    pub fn by_definition(&self) -> Vec<Callee> {
        let (mut rows, mut known) = (Vec::new(), FxHashMap::default());
        let (mut row_of, mut edges) = (Vec::new(), BTreeMap::<_, CallFrame>::new());
        for (index, frame) in self.frames.iter().enumerate() {
            let row = *known.entry((index == 0, frame.key())).or_insert_with(|| {
                rows.push(Callee {
                    sum: frame.emptied(0),
                    frames: Vec::new(),
                    callers: Vec::new(),
                    callees: Vec::new(),
                });
                rows.len() - 1
            });
            rows[row].sum.add(frame);
            rows[row].frames.push(index);
            row_of.push(row);
            if index > 0 {
                edges
                    .entry((row_of[frame.caller], row))
                    .or_default()
                    .add(frame);
            }
        }
        let mut edges = Vec::from_iter(edges);
        edges.sort_by_key(|(_, sum)| Reverse(sum.total));
        for ((caller, callee), CallFrame { calls, total, .. }) in edges {
            let to = |other| CallEdge {
                other,
                calls,
                total,
            };
            rows[caller].callees.push(to(callee));
            rows[callee].callers.push(to(caller));
        }
        rows
    }

    fn callees(&self) -> Vec<Vec<usize>> {
        let mut order: Vec<_> = (1..self.frames.len()).collect();
        order.sort_by_key(|&it| (Reverse(self.frames[it].total), self.frames[it].key()));
        let mut callees = vec![Vec::new(); self.frames.len()];
        for index in order {
            callees[self.frames[index].caller].push(index);
        }
        callees
    }
}
