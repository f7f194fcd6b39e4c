//! The terms that each definition of a glossary is known by.

use rustc_hash::FxHashMap;

use super::patterns::Pattern;
use crate::graph::Kind;
use crate::strategy::{Inliner, Stepper, Strategy};
use crate::{Budget, Definition, Engine, Graph, Limits, Operator, OperatorId, Term};

/// A definition is known by its normal form if that takes no more than this many steps, …
const FUEL_FOR_A_DEFINITION: u64 = 300;
/// … until a library has taken this many, about a tenth of a second's worth. The latest go first.
const FUEL_FOR_ALL: u64 = 500_000;
/// A few steps of `Y f` lead to the term that each recursive call is made of.
const STEPS_TO_A_KNOT: usize = 4;

/// How a definition is a term, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Written,
    Reduced,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) definition: Definition,
    pub(super) likeness: Likeness,
    /// With the definition's own names for its binders.
    pub(super) term: Term,
}

#[derive(Debug, Default)]
pub(super) struct Index {
    by_term: FxHashMap<Term, Vec<Entry>>,
    normal_forms: FxHashMap<Definition, Term>,
    /// The calls that leave a function, by the definition whose binders it has.
    pub(super) functions: FxHashMap<Definition, Vec<Pattern>>,
    /// The calls that leave a match, by its operator.
    pub(super) matches: FxHashMap<OperatorId, Vec<Pattern>>,
}

impl Index {
    pub(super) fn new(graph: &mut Graph, definitions: &[Definition]) -> Self {
        let (mut index, mut engine, mut inliner) =
            (Self::default(), Engine::new(), Inliner::default());
        let mut fuel = FUEL_FOR_ALL;
        for &definition in definitions.iter().rev() {
            let Some(body) = graph.unfolding(definition) else {
                continue;
            };
            index.add(graph, definition, Likeness::Written, body);
            let budget = &mut budget_of(fuel.min(FUEL_FOR_A_DEFINITION));
            if graph.is_plainly_normal(body) {
                index.normal_forms.insert(definition, body);
            } else if fuel == 0 {
                continue;
            } else if let Ok(normal) = engine.normalize(graph, body, budget) {
                index.normal_forms.insert(definition, normal);
                index.add(graph, definition, Likeness::Reduced, normal);
            } else {
                index.add_first_reducts(graph, definition, body);
            }
            fuel = fuel.saturating_sub(budget.spent() + 1);
            // Call by value puts bodies in place of names, and reduces nothing under λ.
            if matches!(graph.kind(body), Kind::Lam | Kind::Form) {
                let inlined = inliner.inline(graph, body);
                index.add(graph, definition, Likeness::Reduced, inlined);
            }
        }
        index
    }

    /// The definitions that `term` is, latest first.
    pub(super) fn entries(&self, term: Term) -> &[Entry] {
        self.by_term.get(&term).map_or(&[], Vec::as_slice)
    }

    pub(super) fn normal_form(&self, definition: Definition) -> Option<Term> {
        self.normal_forms.get(&definition).copied()
    }

    fn add(&mut self, graph: &mut Graph, definition: Definition, likeness: Likeness, term: Term) {
        if !self.add_name(graph, definition, likeness, term) {
            return;
        }
        // A `rec` is called through its name, which is also how its body refers to it.
        let function = match graph.as_form(term) {
            Some((Operator::Rec, &[binder])) => {
                let itself = graph.reference(definition);
                graph.instantiate(graph.children(binder)[0], itself)
            }
            _ => term,
        };
        for pattern in Pattern::all_of(graph, definition, function) {
            match pattern.operator(graph) {
                Some(operator) => self.matches.entry(operator).or_default().push(pattern),
                None => self.functions.entry(definition).or_default().push(pattern),
            }
        }
    }

    /// Returns whether the definition was not known by `term` yet.
    fn add_name(
        &mut self,
        graph: &Graph,
        definition: Definition,
        likeness: Likeness,
        term: Term,
    ) -> bool {
        if graph.children(term).is_empty() {
            return false;
        }
        let entries = self.by_term.entry(term).or_default();
        let is_new = entries.last().is_none_or(|it| it.definition != definition);
        entries.extend(is_new.then_some(Entry {
            definition,
            likeness,
            term,
        }));
        is_new
    }

    /// For a definition that may be a fixed point.
    fn add_first_reducts(&mut self, graph: &mut Graph, definition: Definition, body: Term) {
        let (mut stepper, budget) = (Stepper::new(Strategy::Cbn, body), &mut budget_of(u64::MAX));
        for _ in 0..STEPS_TO_A_KNOT {
            if !matches!(stepper.step(graph, budget), Ok(Some(_))) {
                break;
            }
            let reduct = stepper.term(graph);
            let children = graph.children(reduct);
            if graph.kind(reduct) == Kind::App && children[0] == children[1] {
                self.add_name(graph, definition, Likeness::Reduced, reduct);
            }
        }
    }
}

/// Folding is display, so it has no limit but fuel, which gives the same text on every run.
pub(super) fn budget_of(fuel: u64) -> Budget {
    Budget::new(Limits::default().with_fuel(fuel).with_memory(usize::MAX))
}
