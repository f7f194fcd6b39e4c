//! The reduction graph of a small term: all that it reduces to, by any choice of redexes.

use rustc_hash::FxHashMap;

use super::{Inliner, Stepper, Strategy, rule_at};
use crate::{Budget, Eta, Graph, Node, Term};

/// The redexes of a term with a larger tree are not tried.
const MAX_TREE: u64 = 1_000;

/// Terms by their numbers, from 0 for the start, and the steps between them.
///
/// Definitions are written out, but for recursive ones, so unfolding a name is no step here.
///
/// ```
/// use lamgraph_reducer::strategy::{Reducts, Strategy};
/// use lamgraph_reducer::{Eta, Graph, lam::Program};
///
/// let mut graph = Graph::new();
/// let term = Program::new().parse_term(&mut graph, r"(\x. f x x) ((\y. y) a)")?;
/// let mut reducts = Reducts::explore(&mut graph, term, Eta::Off, 100);
/// assert!(reducts.is_whole() && reducts.terms().len() == 6);
///
/// let [normal, cbv] = [Strategy::Normal, Strategy::Cbv].map(|it| reducts.route(&mut graph, it, 10));
/// assert_eq!((normal.len(), cbv.len(), normal.last()), (4, 3, cbv.last()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reducts {
    /// As it was given, with its names.
    start: Term,
    eta: Eta,
    inliner: Inliner,
    terms: Vec<Term>,
    entries: Vec<Entry>,
    numbers: FxHashMap<Term, usize>,
}

#[derive(Clone, Debug)]
struct Entry {
    distance: usize,
    /// The term that it was first reached from, and the place of that redex.
    arrival: Option<(usize, Vec<usize>)>,
    /// `None` until its redexes have been tried.
    successors: Option<Vec<usize>>,
}

impl Reducts {
    /// Tries every redex of each term, nearest to `start` first, until about `max_terms` are known.
    pub fn explore(graph: &mut Graph, start: Term, eta: Eta, max_terms: usize) -> Self {
        let mut reducts = Self {
            start,
            eta,
            inliner: Inliner::default(),
            terms: Vec::new(),
            entries: Vec::new(),
            numbers: FxHashMap::default(),
        };
        reducts.add(graph, start, 0, None);
        for number in 0.. {
            let Some(&term) = reducts
                .terms
                .get(number)
                .filter(|_| reducts.terms.len() <= max_terms)
            else {
                break;
            };
            if !graph.size(term).tree.is_at_most(MAX_TREE) {
                continue;
            }
            let (distance, mut successors) = (reducts.entries[number].distance + 1, Vec::new());
            for path in places_of_redexes(graph, term, eta) {
                if let Some(result) = contract_at(graph, term, &path, eta) {
                    successors.push(reducts.add(graph, result, distance, Some((number, path))));
                }
            }
            reducts.entries[number].successors = Some(successors);
        }
        reducts
    }

    fn add(
        &mut self,
        graph: &mut Graph,
        term: Term,
        distance: usize,
        arrival: Option<(usize, Vec<usize>)>,
    ) -> usize {
        let term = self.inliner.inline(graph, term);
        *self.numbers.entry(term).or_insert_with(|| {
            self.terms.push(term);
            self.entries.push(Entry {
                distance,
                arrival,
                successors: graph
                    .is_plainly_normal(term)
                    .then(Vec::new)
                    .filter(|_| self.eta == Eta::Off),
            });
            self.terms.len() - 1
        })
    }

    /// Every term that is known.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The number of `term`, with or without its names, if it is known.
    pub fn find(&mut self, graph: &mut Graph, term: Term) -> Option<usize> {
        self.numbers.get(&self.inliner.inline(graph, term)).copied()
    }

    /// What each redex of a term leads to; `None` if they have not been tried.
    pub fn successors(&self, number: usize) -> Option<&[usize]> {
        self.entries[number].successors.as_deref()
    }

    /// Whether the start reduces to no other terms than these.
    pub fn is_whole(&self) -> bool {
        self.entries.iter().all(|entry| entry.successors.is_some())
    }

    /// In how many steps a term was first reached.
    pub fn distance(&self, number: usize) -> usize {
        self.entries[number].distance
    }

    /// The terms that `strategy` goes through in at most `max_steps`, until one recurs. Those that
    /// were not known are added.
    pub fn route(&mut self, graph: &mut Graph, strategy: Strategy, max_steps: usize) -> Vec<usize> {
        let mut stepper = Stepper::new(strategy, self.terms[0]).with_eta(self.eta);
        let (mut route, budget) = (vec![0], &mut Budget::default());
        while route.len() <= max_steps {
            let last = route[route.len() - 1];
            let is_small = graph.size(self.terms[last]).nodes as u64 <= MAX_TREE;
            let has_recurred = route[..route.len() - 1].contains(&last);
            if !is_small || has_recurred || !matches!(stepper.step(graph, budget), Ok(Some(_))) {
                break;
            }
            let (term, distance) = (stepper.term(graph), self.entries[last].distance + 1);
            route.push(self.add(graph, term, distance, None));
        }
        route
    }

    /// The places of the redexes that lead to a term from the start as it was given, with the
    /// names that must unfold on the way. `None` if only a [route](Reducts::route) has reached it.
    pub fn way_to(&mut self, graph: &mut Graph, mut number: usize) -> Option<Vec<Vec<usize>>> {
        let mut steps = Vec::new();
        while number > 0 {
            let (from, path) = self.entries[number].arrival.clone()?;
            steps.push((path, std::mem::replace(&mut number, from)));
        }
        let (mut term, mut way) = (self.start, Vec::new());
        for (path, target) in steps.into_iter().rev() {
            while self.find(graph, term)? != target {
                let place = first_to_contract(graph, term, &path, self.eta)?;
                term = contract_at(graph, term, &place, self.eta)?;
                way.push(place);
            }
        }
        Some(way)
    }
}

fn contract_at(graph: &mut Graph, term: Term, path: &[usize], eta: Eta) -> Option<Term> {
    let mut stepper = Stepper::new(Strategy::Normal, term).with_eta(eta);
    stepper
        .step_at(graph, path, &mut Budget::default())
        .ok()??;
    Some(stepper.term(graph))
}

/// From left to right.
fn places_of_redexes(graph: &Graph, root: Term, eta: Eta) -> Vec<Vec<usize>> {
    let (mut places, mut path, mut pending) = (Vec::new(), Vec::new(), vec![(root, 0, None)]);
    while let Some((term, depth, position)) = pending.pop() {
        path.truncate(depth);
        path.extend(position);
        if rule_at(graph, term, eta).is_some() {
            places.push(path.clone());
        }
        let children = graph.children(term);
        let children = children.iter().enumerate().rev();
        pending.extend(children.map(|(position, &child)| (child, path.len(), Some(position))));
    }
    places
}

/// The redex at `path`, or first a name that hides it: one above it, or at its head.
fn first_to_contract(
    graph: &Graph,
    mut term: Term,
    path: &[usize],
    eta: Eta,
) -> Option<Vec<usize>> {
    let mut place = Vec::new();
    loop {
        let position = match (path.get(place.len()), graph.node(term)) {
            (_, Node::Def(_)) => return Some(place),
            (Some(&position), _) => position,
            (None, _) if rule_at(graph, term, eta).is_some() => return Some(place),
            (None, _) => graph.head_position(term)?,
        };
        term = *graph.children(term).get(position)?;
        place.push(position);
    }
}
