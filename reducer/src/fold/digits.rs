//! Numerals, and the definitions that stand for their digits.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Digits;
use crate::numeral::Encoding;
use crate::{Definition, Graph, Node, Operator, Term};

impl Digits {
    /// Those of `encoding`; with none, unary if `graph` has a `0` and an `S`, and else Church's.
    pub fn of_graph(graph: &Graph, encoding: Option<Encoding>) -> Self {
        let has = |name| {
            graph
                .definitions()
                .any(|it| graph.definition_name(it) == name)
                || graph.operators().any(|it| it.name() == name)
        };
        match encoding {
            None if has("0") && has("S") => Self::Unary,
            _ => Self::Of(encoding.unwrap_or_default()),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Numerals {
    digits: Digits,
    /// The numbers whose digits are the name of a definition, and so no literal.
    taken: Arc<FxHashSet<u64>>,
    by_number: FxHashMap<u64, Definition>,
    numbers: FxHashMap<Definition, u64>,
    /// What is known to be no numeral, so that no part of a long chain is walked again.
    refused: FxHashSet<Term>,
}

impl Numerals {
    pub(super) fn new(digits: Digits, names: FxHashSet<&str>) -> Self {
        Self {
            digits,
            taken: Arc::new(names.iter().filter_map(|it| it.parse().ok()).collect()),
            by_number: FxHashMap::default(),
            numbers: FxHashMap::default(),
            refused: FxHashSet::default(),
        }
    }

    pub(super) fn number(&self, definition: Definition) -> Option<u64> {
        self.numbers.get(&definition).copied()
    }

    /// The number whose literal is the function `term`.
    pub(super) fn encoded(&mut self, graph: &Graph, term: Term) -> Option<u64> {
        let Digits::Of(encoding) = self.digits else {
            return None;
        };
        if !graph.is_plainly_normal(term) || graph.has_free_variables(term) {
            return None;
        }
        let mut passed = Vec::new();
        let number = encoding.recognise_through(graph, term, |body| {
            // Church's bodies hold no numerals, so nothing will ask about them.
            passed.extend((encoding != Encoding::Church).then_some(body));
            !self.refused.contains(&body)
        });
        if number.is_none() {
            passed.pop();
            self.refused.extend(passed);
        }
        number.filter(|it| !self.taken.contains(it))
    }

    /// The digits for `S (S 0)` or `S 1`.
    pub(super) fn unary_digits(&mut self, graph: &mut Graph, term: Term) -> Option<Term> {
        if self.digits != Digits::Unary || !graph.is_closed(term) {
            return None;
        }
        let (mut passed, mut rest) = (Vec::new(), term);
        while let Node::App(function, argument) = graph.node(rest)
            && is_named(graph, function, "S")
            && !self.refused.contains(&rest)
        {
            passed.push(std::mem::replace(&mut rest, argument));
        }
        let base = match graph.node(rest) {
            _ if passed.is_empty() => return None,
            _ if is_named(graph, rest, "0") => Some(0),
            Node::Def(definition) => self.number(definition),
            _ => None,
        };
        let Some(base) = base else {
            self.refused.extend(passed);
            return None;
        };
        let number = Some(base + passed.len() as u64).filter(|it| !self.taken.contains(it))?;
        Some(self.digits_for(graph, number, term))
    }

    /// The name of `numeral`, which is `number`.
    pub(super) fn digits_for(&mut self, graph: &mut Graph, number: u64, numeral: Term) -> Term {
        let define = || graph.define(&number.to_string(), numeral);
        let definition = *self.by_number.entry(number).or_insert_with(define);
        self.numbers.insert(definition, number);
        graph.reference(definition)
    }
}

fn is_named(graph: &Graph, term: Term, name: &str) -> bool {
    match (graph.node(term), graph.as_form(term)) {
        (Node::Def(definition), _) => graph.definition_name(definition) == name,
        (_, Some((Operator::Constructor(constructor), _))) => constructor.name == name,
        _ => false,
    }
}
