//! A faulty elaborator: beside each definition, it hands the kernel corrupted copies of it.

use std::collections::BTreeMap;

use lamgraph_reducer::{Node, Term};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::cdle::Elaborator;
use crate::cdle::kernel::{Argument, Definiens, Flaw, Lambda, Proof, Quantifier, Rule};
use crate::core::Span;

#[derive(Clone, Default)]
pub(in crate::cdle) struct Saboteur {
    /// Whether the elaborator passes over the premises that fail.
    pub(in crate::cdle) is_gullible: bool,
    /// How many corrupted copies each definition gets.
    copies: usize,
    dice: Option<Dice>,
    /// How often the kernel accepted a copy, or refused one for each reason.
    pub(super) outcomes: BTreeMap<&'static str, usize>,
}

impl Saboteur {
    pub(super) fn new(seed: u64, copies: usize) -> Self {
        let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
        Self {
            copies,
            dice: Some(Dice(rng)),
            ..Self::default()
        }
    }
}

#[derive(Clone)]
struct Dice(TestRng);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

/// A part of a core term that can be corrupted.
enum Slot<'a> {
    Term(&'a mut Term),
    Proof(&'a mut Proof),
    Argument(&'a mut Argument),
    Mark(&'a mut bool),
}

impl Elaborator<'_> {
    /// The copies that the kernel accepts join the definitions, whose truth the test then checks.
    pub(in crate::cdle) fn submit_corruptions(&mut self, span: Span, definiens: Definiens) {
        let Some(mut dice) = self.known.saboteur.dice.take() else {
            return;
        };
        let (mut honest, mut original) = (self.proofs.clone(), definiens);
        let mut pool = self.telling_types();
        let rules = honest.iter_mut().flat_map(|(rule, _)| slots(rule));
        for slot in rules.chain(definiens_slots(&mut original)) {
            if let Slot::Term(term) | Slot::Argument(Argument::Type(term)) = slot {
                pool.extend(self.session.graph.nodes(*term));
            }
        }
        for _ in 0..self.known.saboteur.copies {
            let (mut proofs, mut copy) = (honest.clone(), definiens);
            for _ in 0..1 + dice.below(2) {
                match &mut copy {
                    Definiens::Term(_) => {
                        let at = dice.below(proofs.len());
                        self.corrupt_rule(&mut dice, &pool, &mut proofs[at].0, at);
                    }
                    Definiens::Type { ty, kind } => {
                        let term = if dice.below(4) == 0 { kind } else { ty };
                        *term = self.corrupted(&mut dice, &pool, *term);
                    }
                }
            }
            self.proofs = proofs;
            let outer = self.session.begin_trial(20_000);
            let outcome = match self.kernel(span).define("corrupt", copy) {
                Ok(name) => {
                    if let Node::Def(definition) = self.session.graph.node(name) {
                        self.known.definitions.push(definition);
                    }
                    "accepted"
                }
                Err(objection) => match objection.flaw {
                    Flaw::Premise(premise) | Flaw::Declaration(premise) => premise,
                    Flaw::Unknown(_) => "unknown name",
                    Flaw::Limit(_) => "limit",
                },
            };
            self.session.end_trial(span, outer).unwrap();
            *self.known.saboteur.outcomes.entry(outcome).or_default() += 1;
        }
        (self.proofs, self.known.saboteur.dice) = (honest, Some(dice));
    }

    /// `∀ X: ★. X`, a false equation, a loose index and `★`.
    fn telling_types(&mut self) -> Vec<Term> {
        let (formers, index) = (self.formers, self.session.graph.var(0));
        let variable = self.variable(formers.blank, formers.star);
        let empty = self.quantify(Quantifier::Forall, &[variable], variable.value);
        let untrue = self.equation(formers.identity, formers.second);
        vec![empty, untrue, index, formers.star]
    }

    /// `rule` stands at `at`, and may cite what stands before it.
    fn corrupt_rule(&mut self, dice: &mut Dice, pool: &[Term], rule: &mut Rule, at: usize) {
        let earlier = Proof(if at == 0 { usize::MAX } else { dice.below(at) });
        if let Rule::Match(analysis) = rule
            && !analysis.branches.is_empty()
            && dice.below(3) == 0
        {
            let [one, other] = [0, 1].map(|_| dice.below(analysis.branches.len()));
            return match dice.below(5) {
                0 => drop(analysis.branches.remove(one)),
                1 => drop(analysis.branches[one].fields.pop()),
                2 => analysis.branches.swap(one, other),
                3 => analysis.witness = Some((earlier, Vec::new())),
                _ => analysis.recursion = None,
            };
        }
        if dice.below(5) == 0 {
            *rule = match std::mem::replace(rule, Rule::Synthesize(earlier)) {
                Rule::First(pair) => Rule::Second(pair),
                Rule::Second(pair) => Rule::First(pair),
                Rule::Symmetry(proof) | Rule::Ascribe(_, proof) => Rule::Synthesize(proof),
                Rule::Constructor(datatype, position) => Rule::Constructor(datatype, position + 1),
                Rule::Lemma(lemma, _) => Rule::Lemma(lemma, vec![Argument::Erased(earlier)]),
                _ => match dice.below(3) {
                    0 => Rule::Delta(earlier),
                    1 => Rule::Beta(dice.pick(pool)),
                    _ => Rule::Ascribe(dice.pick(pool), earlier),
                },
            };
            return;
        }
        let mut slots = slots(rule);
        if slots.is_empty() {
            return;
        }
        match slots.swap_remove(dice.below(slots.len())) {
            Slot::Term(term) | Slot::Argument(Argument::Type(term)) => {
                *term = self.corrupted(dice, pool, *term);
            }
            Slot::Proof(proof) => *proof = earlier,
            Slot::Mark(mark) => *mark = !*mark,
            Slot::Argument(argument) => {
                *argument = match (*argument, dice.below(4)) {
                    (Argument::Relevant(proof), 0) => Argument::Erased(proof),
                    (Argument::Erased(proof), 0) => Argument::Relevant(proof),
                    (_, 1) => Argument::Type(dice.pick(pool)),
                    (Argument::Relevant(_), _) => Argument::Relevant(earlier),
                    _ => Argument::Erased(earlier),
                };
            }
        }
    }

    /// `term` with another part in some place, or with another index.
    fn corrupted(&mut self, dice: &mut Dice, pool: &[Term], term: Term) -> Term {
        let mut children = self.session.graph.children(term).to_vec();
        let node = self.session.graph.node(term);
        let is_binder = matches!(node, Node::Bind(_));
        if is_binder || !children.is_empty() && dice.below(5) > 0 {
            let at = dice.below(children.len());
            children[at] = self.corrupted(dice, pool, children[at]);
            return self.session.graph.with_children(term, &children);
        }
        let other = dice.pick(pool);
        match (node, self.session.graph.node(other)) {
            (Node::Var(index), _) if dice.below(2) == 0 => self
                .session
                .graph
                .var(dice.below(index as usize + 3) as u32),
            // The graph itself refuses a match whose branch has too many binders.
            (_, Node::Bind(_)) => term,
            _ => other,
        }
    }
}

fn slots(rule: &mut Rule) -> Vec<Slot<'_>> {
    use Slot::{Proof, Term};
    match rule {
        Rule::Name(term) | Rule::Constructor(term, _) | Rule::Beta(term) => vec![Term(term)],
        Rule::Lemma(_, arguments) => arguments.iter_mut().map(Slot::Argument).collect(),
        Rule::Lambda(Lambda {
            is_erased,
            variable,
            domain,
            body,
        }) => {
            let always = [Slot::Mark(is_erased), Term(variable), Proof(body)];
            always
                .into_iter()
                .chain(domain.as_mut().map(Term))
                .collect()
        }
        Rule::Apply(function, arguments) => {
            let arguments = arguments.iter_mut().map(Slot::Argument);
            arguments.chain([Proof(function)]).collect()
        }
        Rule::Pair(first, second) => vec![Proof(first), Proof(second)],
        Rule::First(proof)
        | Rule::Second(proof)
        | Rule::Delta(proof)
        | Rule::Symmetry(proof)
        | Rule::Synthesize(proof) => vec![Proof(proof)],
        Rule::Rho(equation, guide, body) => vec![Proof(equation), Term(guide), Proof(body)],
        Rule::Phi(equation, typed, erasure) => vec![Proof(equation), Proof(typed), Term(erasure)],
        Rule::Ascribe(term, body) | Rule::Open(term, body) => vec![Term(term), Proof(body)],
        Rule::Let(name, definiens, body) => {
            let defined = definiens_slots(definiens).into_iter();
            defined.chain([Term(name), Proof(body)]).collect()
        }
        Rule::Match(analysis) => {
            let mut slots = vec![Term(&mut analysis.motive), Proof(&mut analysis.scrutinee)];
            slots.extend(analysis.recursion.iter_mut().flatten().map(Term));
            if let Some((witness, indices)) = &mut analysis.witness {
                slots.extend(indices.iter_mut().map(Term).chain([Proof(witness)]));
            }
            for branch in &mut analysis.branches {
                slots.extend(
                    branch
                        .fields
                        .iter_mut()
                        .map(Term)
                        .chain([Proof(&mut branch.body)]),
                );
            }
            slots
        }
    }
}

fn definiens_slots(definiens: &mut Definiens) -> Vec<Slot<'_>> {
    match definiens {
        Definiens::Term(proof) => vec![Slot::Proof(proof)],
        Definiens::Type { ty, kind } => vec![Slot::Term(ty), Slot::Term(kind)],
    }
}
