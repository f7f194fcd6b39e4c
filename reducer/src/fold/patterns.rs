//! What a call of a definition leaves, as a pattern that gives the arguments back.
//!
//! `pair a b` leaves `λf. f a b`, and `plus m n` a match on `m`. A function is tried only against
//! the definition whose binder it has: `K` alone would fit any that ignores its argument.

use rustc_hash::FxHashSet;

use super::Glossary;
use super::index::Index;
use crate::graph::{Kind, Shifter};
use crate::{Definition, Graph, Node, OperatorId, Symbol, Term};

const MOST_PARAMETERS: u32 = 12;
/// One attempt compares at most this many pairs of nodes.
const MOST_PAIRS: usize = 2_000;
/// Of the definitions that match on one datatype, the latest this many are tried.
const MOST_TRIED: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pattern {
    definition: Definition,
    /// The indices that escape `body` are the holes, the last argument lowest.
    parameters: u32,
    body: Term,
}

impl Pattern {
    /// One for each number of arguments that `function` keeps all of, fewest first.
    pub(super) fn all_of(graph: &Graph, definition: Definition, function: Term) -> Vec<Self> {
        let (mut patterns, mut body) = (Vec::new(), function);
        for parameters in 1..=MOST_PARAMETERS {
            let Node::Lam(inner) = graph.node(body) else {
                break;
            };
            body = inner;
            if !graph.uses_index(body, 0) {
                break;
            }
            if graph.kind(body) == Kind::Lam || match_at_head(graph, body).is_some() {
                patterns.push(Self {
                    definition,
                    parameters,
                    body,
                });
            }
        }
        patterns
    }

    /// The operator of the match that it is or applies.
    pub(super) fn operator(&self, graph: &Graph) -> Option<OperatorId> {
        match_at_head(graph, self.body)
    }
}

fn match_at_head(graph: &Graph, mut term: Term) -> Option<OperatorId> {
    for _ in 0..MOST_PARAMETERS {
        match graph.node(term) {
            Node::App(function, _) => term = function,
            Node::Form(operator, [_, _, ..]) if graph.head_position(term).is_some() => {
                return Some(operator);
            }
            _ => break,
        }
    }
    None
}

impl Glossary {
    /// The call that leaves `term`, which may stand directly under the open λ `binder`.
    pub(super) fn call(
        &mut self,
        graph: &mut Graph,
        term: Term,
        binder: Option<Term>,
    ) -> Option<Term> {
        // Under the definition's own λ, its body is being shown.
        let shown = binder.and_then(|it| graph.origin(it));
        let (origin, operator) = match graph.kind(term) {
            Kind::Lam => (
                Some(graph.origin(term).filter(|&it| Some(it) != shown)?),
                None,
            ),
            _ => (None, Some(match_at_head(graph, term)?)),
        };
        let index = self.index(graph);
        let of_origin = origin.and_then(|it| index.functions.get(&it));
        let patterns = of_origin.or_else(|| index.matches.get(&operator?))?;
        if let Some(&known) = self.calls.get(&(term.spelling(), shown)) {
            return known;
        }
        let call = self.best_call(graph, &index, patterns, term);
        let call = call.filter(|&(definition, _)| Some(definition) != shown);
        let call = call.map(|(_, call)| call);
        self.calls.insert((term.spelling(), shown), call);
        call
    }

    fn best_call(
        &self,
        graph: &mut Graph,
        index: &Index,
        patterns: &[Pattern],
        term: Term,
    ) -> Option<(Definition, Term)> {
        let mut best: Option<((bool, usize), (Definition, Term))> = None;
        let patterns = patterns.iter().filter(|it| self.may_name(it.definition));
        for pattern in patterns.take(MOST_TRIED) {
            let Some((arguments, fit)) = Matcher::new(graph, index, pattern).run(term) else {
                continue;
            };
            // The latest come first, and an older one that fits as well takes their place.
            if best.is_none_or(|(best_fit, _)| fit >= best_fit) {
                let head = graph.reference(pattern.definition);
                best = Some((fit, (pattern.definition, graph.apply(head, &arguments))));
            }
        }
        best.map(|(_, call)| call)
    }
}

/// A part of the pattern, the part of the term in its place, and the binders above both.
type Pair = (Term, Term, u32);

struct Matcher<'a> {
    graph: &'a mut Graph,
    index: &'a Index,
    pattern: &'a Pattern,
    /// By hole.
    arguments: Vec<Option<Term>>,
    /// The binders that the term starts with, as far as the pattern does.
    run: Vec<Symbol>,
    has_same_names: bool,
}

impl<'a> Matcher<'a> {
    fn new(graph: &'a mut Graph, index: &'a Index, pattern: &'a Pattern) -> Self {
        Self {
            graph,
            index,
            pattern,
            arguments: vec![None; pattern.parameters as usize],
            run: Vec::new(),
            has_same_names: true,
        }
    }

    /// The arguments, first first, and how good the fit is: whether every binder has its name,
    /// and how many nodes the pattern accounts for.
    fn run(mut self, term: Term) -> Option<(Vec<Term>, (bool, usize))> {
        let (mut pattern, mut inner) = (self.pattern.body, term);
        while let (Node::Lam(left), Node::Lam(right)) =
            (self.graph.node(pattern), self.graph.node(inner))
        {
            self.run.extend(self.graph.hint(inner));
            (pattern, inner) = (left, right);
        }
        let (mut pending, mut seen) = (vec![(self.pattern.body, term, 0)], FxHashSet::default());
        let mut places_of_holes = Vec::new();
        while let Some(pair @ (pattern, _, depth)) = pending.pop() {
            if !seen.insert(pair) {
                continue;
            } else if seen.len() > MOST_PAIRS {
                return None;
            }
            match self.hole_at(pattern, depth) {
                Some(hole) => places_of_holes.push((hole, pair)),
                None => self.compare(pair, &mut pending)?,
            }
        }
        // Only a term that has the pattern's shape pays for moving its parts. A bare hole goes
        // first, as it holds the argument with its own binders.
        places_of_holes.sort_by_key(|&(_, (pattern, ..))| self.graph.kind(pattern) != Kind::Var);
        for (hole, pair) in places_of_holes {
            let argument = self.argument(pair).filter(|&it| it != term)?;
            if *self.arguments[hole].get_or_insert(argument) != argument {
                return None;
            }
        }
        let arguments = self.arguments.into_iter().rev().collect::<Option<_>>()?;
        Some((arguments, (self.has_same_names, seen.len())))
    }

    /// The hole that `pattern` is, alone or applied to all the leading binders, as `n` is in
    /// `λs z. s (n s z)`.
    fn hole_at(&self, mut pattern: Term, depth: u32) -> Option<usize> {
        if self.graph.kind(pattern) == Kind::App && depth as usize == self.run.len() {
            pattern = self.without_variables(pattern, depth)?;
        }
        match self.graph.node(pattern) {
            Node::Var(index) => Some(index.checked_sub(depth)? as usize),
            _ => None,
        }
    }

    /// `f`, if `term` is that applied to the nearest `count` variables in order.
    fn without_variables(&self, term: Term, count: u32) -> Option<Term> {
        (0..count).try_fold(term, |term, index| match self.graph.node(term) {
            Node::App(function, last) if self.graph.node(last) == Node::Var(index) => {
                Some(function)
            }
            _ => None,
        })
    }

    fn argument(&mut self, (pattern, term, depth): Pair) -> Option<Term> {
        if self.graph.kind(pattern) == Kind::Var {
            return self.outside(term, depth);
        }
        let function = self.without_variables(term, depth);
        let function = function.and_then(|it| self.outside(it, depth));
        function.or_else(|| {
            Some(
                self.run
                    .iter()
                    .rfold(term, |body, &it| self.graph.lam(it, body)),
            )
        })
    }

    /// `term` taken from under `depth` binders, unless it uses one.
    fn outside(&mut self, term: Term, depth: u32) -> Option<Term> {
        let is_apart = !(0..depth).any(|index| self.graph.uses_index(term, index));
        is_apart.then(|| Shifter::default().shift(self.graph, term, -depth.cast_signed()))
    }

    fn compare(&mut self, (pattern, term, depth): Pair, pending: &mut Vec<Pair>) -> Option<()> {
        let graph = &*self.graph;
        let is_same_head = match (graph.node(pattern), graph.node(term)) {
            (Node::Def(definition), _) => {
                let is_its_value = self
                    .index
                    .entries(term)
                    .iter()
                    .any(|it| it.definition == definition);
                return (pattern == term || is_its_value || graph.body(definition) == Some(term))
                    .then_some(());
            }
            (Node::Form(left, _), Node::Form(right, _)) => left == right,
            (Node::App(..), Node::App(..)) => true,
            (Node::Lam(_), Node::Lam(_)) | (Node::Bind(_), Node::Bind(_)) => true,
            _ => pattern == term,
        };
        is_same_head.then_some(())?;
        self.has_same_names &= graph.hint(pattern) == graph.hint(term);
        let inner = depth + u32::from(graph.kind(pattern).binds());
        let (left, right) = (graph.children(pattern), graph.children(term));
        pending.extend(
            left.iter()
                .zip(right.iter())
                .map(|(&left, &right)| (left, right, inner)),
        );
        Some(())
    }
}
