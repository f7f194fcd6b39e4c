//! Reduces a term as far as it makes progress. A call that is stuck on a variable stays a call.
//!
//! A normal form has lost those calls for good: in `leq (add a b) b` on Church numerals, the body of
//! `add` is taken apart by that of `leq`. So this starts again from the term, by substitution. It
//! takes only steps of conversion, and gives up when its fuel runs out.
//!
//! Only the reader's own variables make a call stuck, or any that a match waits for. The others are
//! parts of encoded data: `λc n. list c n` is a list that has yet to be worked out.

use rustc_hash::FxHashMap;

use super::Glossary;
use super::index::budget_of;
use crate::graph::Kind;
use crate::{
    Budget, Definition, Engine, Graph, Node, Operator, Rule, Spelling, Term, TreeSize, Unfold,
};

/// Steps of substitution and nodes visited: some tens of milliseconds.
const FUEL: u64 = 50_000;
/// Bounds the recursion, and so the stack.
const MOST_DEPTH: usize = 150;
/// The forms that a stuck call passes through are weighed: this many first ones, and as many last.
const FORMS_WEIGHED: usize = 8;
/// The engine may spend this much on closed parts, or twice what the whole term took.
const LEAST_FUEL_FOR_VALUES: u64 = 200_000;
/// Substitution makes no more nodes than fit in this many bytes.
const MOST_BYTES: usize = 64 << 20;

impl Glossary {
    /// The result of `term`, folded: `normal`, which took `steps` to find, or else the term with
    /// its stuck calls left as calls, whichever is shorter.
    pub fn fold_result(&mut self, graph: &mut Graph, term: Term, normal: Term, steps: u64) -> Term {
        let folded = self.fold(graph, normal);
        let is_variable = |it: &Term| matches!(graph.kind(*it), Kind::Var | Kind::Free);
        // `λn. mul n n` is the numeral 2, but whoever typed that λ meant a function of n.
        let is_typed_function = graph.kind(normal) == Kind::Lam && graph.origin(normal).is_none();
        if !is_typed_function && !graph.nodes(folded).iter().any(is_variable) {
            return folded;
        }
        let Some(with_calls) = self.reduce(graph, term, steps.saturating_mul(2)) else {
            return folded;
        };
        let is_by_chance = is_typed_function && graph.kind(folded) == Kind::Def;
        match is_by_chance || graph.size(with_calls).tree <= graph.size(folded).tree {
            true => with_calls,
            false => folded,
        }
    }

    /// `term`, reduced but for its stuck calls, and folded. It is for a term that has no normal
    /// form because a recursive function waits for a variable; `None` if `term` is not such, or
    /// takes too long.
    pub fn fold_stuck_calls(&mut self, graph: &mut Graph, term: Term) -> Option<Term> {
        may_recur(graph, term).then_some(())?;
        let reduced = self.reduce(graph, term, 0)?;
        let is_variable = |&it: &Term| matches!(graph.kind(it), Kind::Var | Kind::Free);
        (may_recur(graph, reduced) && graph.nodes(reduced).iter().any(is_variable))
            .then_some(reduced)
    }

    fn reduce(&mut self, graph: &mut Graph, term: Term, fuel_for_values: u64) -> Option<Term> {
        let limits = budget_of(FUEL)
            .limits()
            .with_memory(graph.bytes() + MOST_BYTES);
        let reader = graph.declare("");
        let written = self
            .subject
            .and_then(|it| graph.unfolding(it))
            .filter(|_| graph.kind(term) == Kind::Def);
        let term = with_origin(graph, written.unwrap_or(term), reader);
        let mut reducer = Reducer {
            reader,
            glossary: self,
            graph,
            budget: Budget::new(limits),
            engine: Engine::new(),
            fuel_for_values: fuel_for_values.max(LEAST_FUEL_FOR_VALUES),
            known: FxHashMap::default(),
            depth: 0,
        };
        let reduced = reducer.reduce(term, Place::Result)?;
        Some(self.fold(graph, reduced))
    }
}

/// Whether `term` reaches a `rec`, a definition that names itself, or a variable applied to itself.
fn may_recur(graph: &Graph, term: Term) -> bool {
    let reached = graph.definitions_reached(&[term]);
    let bodies = reached
        .iter()
        .filter_map(|&it| Some((Some(it), graph.body(it)?)));
    bodies.chain([(None, term)]).any(|(owner, body)| {
        graph
            .nodes(body)
            .into_iter()
            .any(|node| match graph.node(node) {
                Node::App(function, argument) => {
                    function == argument && graph.kind(argument) == Kind::Var
                }
                Node::Def(named) => owner.is_some_and(|owner| named >= owner),
                Node::Form(operator, _) => *graph.operator(operator) == Operator::Rec,
                _ => false,
            })
    })
}

/// `term` with `origin` for each λ that has anything to reduce under it.
fn with_origin(graph: &mut Graph, term: Term, origin: Definition) -> Term {
    let mut marked = FxHashMap::<Spelling, Term>::default();
    for node in graph.spellings_where(term, |it| !graph.is_plainly_normal(it)) {
        let current = |child: &Term| *marked.get(&child.spelling()).unwrap_or(child);
        let children: Vec<Term> = graph.children(node).iter().map(current).collect();
        let rebuilt = match graph.hint(node).filter(|_| graph.kind(node) == Kind::Lam) {
            Some(hint) => {
                let hint = graph.symbol_in(hint, origin);
                graph.lam(hint, children[0])
            }
            None => graph.with_children(node, &children),
        };
        marked.insert(node.spelling(), rebuilt);
    }
    *marked.get(&term.spelling()).unwrap_or(&term)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Result,
    /// An argument of a call that stays. A name is best passed as it is.
    Argument,
}

struct Reducer<'a> {
    glossary: &'a mut Glossary,
    graph: &'a mut Graph,
    /// The origin of the λs that the reader wrote.
    reader: Definition,
    budget: Budget,
    engine: Engine,
    fuel_for_values: u64,
    known: FxHashMap<(Spelling, Place), Term>,
    depth: usize,
}

impl Reducer<'_> {
    fn reduce(&mut self, term: Term, place: Place) -> Option<Term> {
        if self.graph.is_plainly_normal(term) {
            return Some(term);
        } else if let Some(&known) = self.known.get(&(term.spelling(), place)) {
            return Some(known);
        } else if self.depth == MOST_DEPTH {
            return None;
        }
        self.budget.spend(1, self.graph.bytes()).ok()?;
        self.depth += 1;
        let reduced = match self.graph.kind(term) {
            Kind::Def if place == Place::Argument && self.is_known_name(term) => term,
            Kind::Lam | Kind::Bind => self.reduce_parts(term)?,
            _ => match self.value(term) {
                Some(value) => value,
                None => self.reduce_head(term, place)?,
            },
        };
        self.depth -= 1;
        self.known.insert((term.spelling(), place), reduced);
        Some(reduced)
    }

    fn is_known_name(&self, term: Term) -> bool {
        matches!(self.graph.node(term), Node::Def(it) if self.glossary.may_name(it))
    }

    /// The normal form of `term`, if that is closed data which folds to names and digits alone.
    fn value(&mut self, term: Term) -> Option<Term> {
        let normal = self.normal_form(term)?;
        let folded = self.glossary.fold(self.graph, normal);
        let nodes = self.graph.nodes(folded);
        self.fuel_for_values = self.fuel_for_values.saturating_sub(nodes.len() as u64);
        (!nodes.iter().any(|&it| self.graph.kind(it).binds())).then_some(normal)
    }

    fn normal_form(&mut self, term: Term) -> Option<Term> {
        if !self.graph.is_closed(term) || self.graph.has_free_variables(term) {
            return None;
        }
        // One that has no normal form must leave fuel for the others.
        let mut budget = budget_of(self.fuel_for_values / 2);
        let normal = self.engine.normalize(self.graph, term, &mut budget);
        self.fuel_for_values -= budget.spent().min(self.fuel_for_values / 2);
        normal.ok()
    }

    fn reduce_head(&mut self, mut term: Term, place: Place) -> Option<Term> {
        let (mut calls, mut before_a_match) = (Vec::new(), 0);
        while let Some((rule, redex, reduct)) = self.head_step(term) {
            self.budget.spend(1, self.graph.bytes()).ok()?;
            match rule {
                Rule::Unfold if self.is_known_name(redex) => calls.push(term),
                Rule::Case | Rule::Recursor => before_a_match = calls.len(),
                _ => {}
            }
            term = reduct;
        }
        let last = term;
        let folded = self.glossary.fold_root(self.graph, last, None);
        let is_passed_on =
            place == Place::Argument && folded.is_none() && self.graph.kind(last) == Kind::Lam;
        let mut best = last;
        let stays = !calls.is_empty() && (is_passed_on || self.is_stuck(last)?);
        if stays {
            // A call that has taken a constructor apart has made progress, unless only a match shows it.
            best = self.shortest(&calls[before_a_match..], last);
            if before_a_match > 0 && self.shows_a_match(best) {
                best = self.shortest(&calls, last);
            }
        }
        // A function that is not stuck is reduced under its λ before it folds, or `add 2 3` would be its own result.
        let may_fold = stays || self.graph.kind(best) != Kind::Lam;
        let shown = self
            .glossary
            .fold_root(self.graph, best, None)
            .filter(|_| may_fold);
        self.reduce_parts(shown.unwrap_or(best))
    }

    /// Of equals, `last` if it needs no name, and else the first that the reader met.
    fn shortest(&mut self, calls: &[Term], last: Term) -> Term {
        let (mut best, mut least) = (last, self.weight(last));
        let mut is_last = true;
        let (first, rest) = calls.split_at(calls.len().min(FORMS_WEIGHED));
        for &call in first
            .iter()
            .chain(&rest[rest.len().saturating_sub(FORMS_WEIGHED)..])
        {
            if self.applies_a_numeral(call) {
                continue;
            }
            let weight = self.weight(call);
            let gives_way = is_last
                && !self.graph.is_plainly_normal(last)
                && self.graph.kind(last) != Kind::Form;
            if weight < least || weight == least && gives_way {
                (best, least, is_last) = (call, weight, false);
            }
        }
        best
    }

    fn shows_a_match(&mut self, term: Term) -> bool {
        let folded = self.glossary.fold(self.graph, term);
        let is_match = |&it: &Term| {
            self.graph.kind(it) == Kind::Form && self.graph.head_position(it).is_some()
        };
        self.graph.nodes(folded).iter().any(is_match)
    }

    fn weight(&mut self, term: Term) -> TreeSize {
        let folded = self.glossary.fold(self.graph, term);
        let size = self.graph.size(folded);
        // What is left of the fuel is checked at the next step.
        _ = self.budget.spend(size.nodes as u64 / 16, 0);
        size.tree
    }

    /// `mul 2 3 f x` waits for no number: it is `6 f x`, which goes on.
    fn applies_a_numeral(&mut self, mut call: Term) -> bool {
        while let Node::App(function, _) = self.graph.node(call)
            && (!self.graph.is_closed(call) || self.graph.has_free_variables(call))
        {
            call = function;
        }
        let normal = match self.graph.node(call) {
            Node::Def(definition) => self.glossary.index(self.graph).normal_form(definition),
            _ => self.normal_form(call),
        };
        let least = if self.graph.kind(call) == Kind::Def {
            2
        } else {
            0
        };
        normal.and_then(|it| self.glossary.numerals.encoded(self.graph, it)) >= Some(least)
    }

    /// Whether the head of `term`, under any λs, is the reader's variable, or one from outside
    /// `term` that a match waits for.
    fn is_stuck(&mut self, mut term: Term) -> Option<bool> {
        let mut binders = 0;
        while let Node::Lam(body) = self.graph.node(term) {
            self.budget.spend(1, self.graph.bytes()).ok()?;
            let head = self.graph.weak_head(body, Unfold::Always, &mut self.budget);
            (term, binders) = (head.ok()?, binders + 1);
        }
        let head = self.heads(term).last().unwrap_or(term);
        Some(match self.graph.node(head) {
            Node::Var(index) => {
                index >= binders && self.heads(term).any(|it| self.graph.kind(it) == Kind::Form)
            }
            Node::Free(_) | Node::Def(_) => true,
            _ => false,
        })
    }

    /// `term`, its function or scrutinee, and so on down.
    fn heads(&self, term: Term) -> impl Iterator<Item = Term> {
        std::iter::successors(Some(term), |&it| self.graph.head_child(it))
    }

    /// The rule and the redex of the step at the head of `term`, and the term after it.
    fn head_step(&mut self, term: Term) -> Option<(Rule, Term, Term)> {
        let mut heads: Vec<Term> = self.heads(term).collect();
        _ = self.budget.spend(heads.len() as u64 / 16, 0);
        heads.truncate(
            heads
                .iter()
                .rposition(|&it| self.graph.redex(it).is_some())?
                + 1,
        );
        let redex = heads.pop()?;
        let (rule, result) = self.graph.contract(redex)?;
        let plug = |child, &parent: &Term| self.graph.with_head_child(parent, child);
        Some((rule, redex, heads.iter().rfold(result, plug)))
    }

    /// Reduces all but the head, which stays as it is.
    fn reduce_parts(&mut self, term: Term) -> Option<Term> {
        if self.graph.origin(term) == Some(self.reader) {
            return self.reduce_under(term);
        }
        let (head, mut arguments) = self.graph.spine(term);
        let place = match self.graph.kind(head) {
            Kind::Def => Place::Argument,
            _ => Place::Result,
        };
        let mut children = self.graph.children(head).to_vec();
        for child in &mut children {
            *child = self.reduce(*child, Place::Result)?;
        }
        for argument in &mut arguments {
            *argument = self.reduce(*argument, place)?;
        }
        let head = self.graph.with_children(head, &children);
        Some(self.graph.apply(head, &arguments))
    }

    /// Reduces the body of one of the reader's functions, with a free variable for its own.
    fn reduce_under(&mut self, function: Term) -> Option<Term> {
        let (hint, body) = (self.graph.hint(function)?, self.graph.children(function)[0]);
        let (variable, nodes) = (self.graph.fresh(hint), self.graph.node_count());
        let opened = self.graph.instantiate(body, variable);
        let reduced = self.reduce(opened, Place::Result)?;
        let lifted = self.graph.lift(reduced, 1);
        let function = self.graph.lam_over(variable, lifted);
        _ = self
            .budget
            .spend((self.graph.node_count() - nodes) as u64 / 64, 0);
        Some(function)
    }
}
