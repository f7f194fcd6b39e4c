//! Decides which nodes get a `let`, and where it stands.
//!
//! A shared closed node is bound at the top. A shared open node is bound just under its binder if
//! all its uses are there. Otherwise the same de Bruijn node means different variables in different
//! places, so it is bound at the top as a function of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Name, Names};
use crate::graph::Kind;
use crate::{Graph, Node, Term};

/// How to refer to a node that is written elsewhere.
pub(super) struct Abbreviation {
    pub(super) name: Name,
    /// The escaping indices that it is applied to, outermost first.
    pub(super) parameters: Vec<u32>,
    /// Whether the text is that of a closed function whose body this node is.
    pub(super) is_borrowed: bool,
}

#[derive(Default)]
pub(super) struct Plan {
    pub(super) abbreviations: FxHashMap<Term, Abbreviation>,
    /// The nodes bound at the top, each after those that it uses.
    pub(super) top: Vec<Term>,
    pub(super) local: FxHashMap<Place, Vec<Term>>,
}

/// A stretch of text with no binder inside it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Root,
    Under(Term),
    ValueOf(Term),
    Several,
}

#[derive(Clone, Copy)]
struct Uses {
    is_shared: bool,
    place: Place,
}

impl Plan {
    pub(super) fn new(graph: &Graph, nodes: &[Term], names: &mut Names) -> Self {
        let uses = count_uses(graph, nodes);
        let is_bound = |term| uses[&term].is_shared && can_be_named(graph, term);
        let lenders = closed_functions_by_body(graph, nodes, &uses);
        let mut plan = Self::default();
        let mut count = 0;
        for &term in nodes {
            if !is_bound(term) || plan.abbreviations.contains_key(&term) {
                continue;
            }
            count += 1;
            let name = names.reserve(format!("t{count}"));
            let mut add = |term, parameters, is_borrowed| {
                let name = name.clone();
                let abbreviation = Abbreviation {
                    name,
                    parameters,
                    is_borrowed,
                };
                plan.abbreviations.insert(term, abbreviation);
            };
            let place = uses[&term].place;
            if graph.is_closed(term) {
                add(term, Vec::new(), false);
                plan.top.push(term);
            } else if place != Place::Several {
                add(term, Vec::new(), false);
                plan.local.entry(place).or_default().push(term);
            } else if let Some(&(function, binders)) = lenders.get(&term) {
                add(term, (0..binders).rev().collect(), true);
                add(function, Vec::new(), false);
                plan.top.push(function);
            } else {
                add(term, Vec::new(), false);
                let parameters = plan.escaping_indices(graph, term);
                (plan.abbreviations.entry(term)).and_modify(|entry| entry.parameters = parameters);
                plan.top.push(term);
            }
        }
        plan
    }

    /// The indices that the text of `root` will mention, greatest first.
    fn escaping_indices(&self, graph: &Graph, root: Term) -> Vec<u32> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(root, 0)];
        while let Some((term, depth)) = pending.pop() {
            if graph.loose_bound(term) <= depth || !seen.insert((term, depth)) {
                continue;
            }
            let known = self.abbreviations.get(&term).map(|at| &at.parameters);
            if let Some(parameters) = known.filter(|parameters| !parameters.is_empty()) {
                found.extend(parameters.iter().filter_map(|at| at.checked_sub(depth)));
            } else if let Node::Var(index) = graph.node(term) {
                found.push(index - depth);
            } else {
                let inner = depth + u32::from(graph.kind(term).binds());
                pending.extend(graph.children(term).iter().map(|&child| (child, inner)));
            }
        }
        found.sort_unstable_by(|left, right| right.cmp(left));
        found.dedup();
        found
    }
}

fn can_be_named(graph: &Graph, term: Term) -> bool {
    graph.kind(term) != Kind::Bind && !graph.children(term).is_empty()
}

fn count_uses(graph: &Graph, nodes: &[Term]) -> FxHashMap<Term, Uses> {
    let mut uses: FxHashMap<Term, Uses> = FxHashMap::default();
    uses.reserve(nodes.len());
    for &term in nodes.iter().rev() {
        let own = *uses.entry(term).or_insert(Uses {
            is_shared: false,
            place: Place::Root,
        });
        // A `Bind` has no name, so a shared one is written out at each use.
        let is_repeated = own.is_shared && graph.kind(term) == Kind::Bind;
        let place = match graph.kind(term) {
            _ if is_repeated => Place::Several,
            Kind::Lam | Kind::Bind => Place::Under(term),
            _ if own.place == Place::Several => Place::ValueOf(term),
            _ => own.place,
        };
        for &child in graph.children(term).iter() {
            let first_use = Uses {
                is_shared: is_repeated,
                place,
            };
            let again = |known: &mut Uses| {
                known.is_shared = true;
                if known.place != place {
                    known.place = Place::Several;
                }
            };
            uses.entry(child).and_modify(again).or_insert(first_use);
        }
    }
    uses
}

/// For each body `b` of a closed `λx y. b`, that function and its number of binders. Another use of
/// `b` can then be written as a call of the function, as in `s p (p s z)`.
fn closed_functions_by_body(
    graph: &Graph,
    nodes: &[Term],
    uses: &FxHashMap<Term, Uses>,
) -> FxHashMap<Term, (Term, u32)> {
    const MOST_BINDERS: u32 = 8;
    let mut functions = FxHashMap::default();
    for &function in nodes.iter().filter(|&&term| graph.is_closed(term)) {
        let (mut body, mut binders) = (function, 0);
        while let Node::Lam(inner) = graph.node(body) {
            (body, binders) = (inner, binders + 1);
            if binders > MOST_BINDERS || graph.is_closed(body) {
                break;
            }
            if uses[&body].is_shared {
                functions.entry(body).or_insert((function, binders));
                break;
            }
        }
    }
    functions
}
