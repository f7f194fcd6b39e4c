//! Congruence: the same function applied to equal arguments is equal, with no need to call it. A
//! *probe* looks for two such calls; [`Attempts`](super::attempts::Attempts) decides how much they
//! may cost.

use super::attempts::WORK_PER_PROBE;
use super::comparison::Comparison;
use super::pair::{Pair, both};
use crate::graph::Kind;
use crate::shared::heap::{Shape, Value};
use crate::shared::knobs::{MOST_PROBED_ARGUMENTS, MOST_PROBES, STEPS_BETWEEN_PROBES};
use crate::shared::machine::{Job, Quota};
use crate::{Node, Stopped, Term};

/// An application, seen without evaluating it.
struct Call {
    head: Value,
    /// The last first.
    arguments: Vec<Value>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Head {
    /// No step will bring a definition to the head.
    Settled,
    Definition(Term),
    /// A function with arguments.
    Redex,
}

impl Job<'_> {
    /// Starts an attempt on the top pair, or steps it towards one. Returns whether it did either.
    #[inline]
    pub(super) fn try_congruence(&mut self, comparison: &mut Comparison) -> Result<bool, Stopped> {
        match (
            comparison.attempts.can_probe(self.now(comparison)),
            comparison.top().probes,
        ) {
            (true, ..MOST_PROBES) => self.probe_and_step(comparison),
            (false, 0) => self.probe_if_slow(comparison),
            _ => Ok(false),
        }
    }

    fn probe_and_step(&mut self, comparison: &mut Comparison) -> Result<bool, Stopped> {
        let pair = *comparison.top();
        if pair.probes == 0 && pair.sides.iter().all(|side| side.is_constant()) {
            comparison.begin(pair.sides);
        }
        let Some(calls) = self.probe(pair.sides, comparison) else {
            return Ok(false);
        };
        if !pair.was_tried && self.attempt(&calls, comparison) {
            return Ok(true);
        }
        // A redex may turn into the other side's definition, and so may a later definition.
        let heads = calls.map(|call| self.classify(&call));
        if heads.contains(&Head::Settled) {
            return Ok(false);
        }
        comparison.top().was_tried = false;
        for side in (0..2).filter(|&side| heads[side] >= heads[1 - side]) {
            let quota = Quota {
                unfoldings: u64::from(heads[side] != Head::Redex),
                ..Quota::steps(STEPS_BETWEEN_PROBES)
            };
            self.evaluate_side_within(side, quota, comparison)?;
        }
        Ok(true)
    }

    /// With no allowance, evaluates the top pair, and probes what it was if that takes long enough to
    /// pay for the probe. So a slow call is not missed for the cheap ones before it.
    fn probe_if_slow(&mut self, comparison: &mut Comparison) -> Result<bool, Stopped> {
        let (heap, mut sides) = (&mut self.machine.heap, comparison.top().sides);
        if sides.iter_mut().any(|side| heap.settle(side)) {
            return Ok(false);
        }
        comparison.as_they_were = both(sides, |side| {
            heap.duplicate(side, &self.machine.code.lengths)
        });
        let quota = Quota::steps(WORK_PER_PROBE);
        let is_quick = self.evaluate_side_within(0, quota, comparison)?
            && self.evaluate_side_within(1, quota, comparison)?;
        let sides = std::mem::take(&mut comparison.as_they_were);
        if !is_quick && let Some(calls) = self.probe(sides, comparison) {
            self.attempt(&calls, comparison);
        }
        Ok(true)
    }

    /// `sides` stand for the top pair.
    fn probe(&mut self, sides: [Value; 2], comparison: &mut Comparison) -> Option<[Call; 2]> {
        comparison.top().probes += 1;
        comparison.attempts.pay_for_probe(self.now(comparison));
        Some([self.as_call(sides[0])?, self.as_call(sides[1])?])
    }

    /// Starts an attempt on the top pair, if these are calls of the same code.
    fn attempt(&self, [left, right]: &[Call; 2], comparison: &mut Comparison) -> bool {
        let Pair { sides, depth, .. } = *comparison.top();
        let Some(arguments) = self.argument_pairs(left, right, depth) else {
            return false;
        };
        comparison.begin(sides);
        comparison.top().was_tried = true;
        let now = self.now(comparison);
        (comparison.attempts).start(now, &mut comparison.pairs, arguments);
        true
    }

    fn as_call(&mut self, mut head: Value) -> Option<Call> {
        let mut arguments = Vec::new();
        for _ in 0..MOST_PROBED_ARGUMENTS {
            head = self.machine.heap.follow(head);
            match self.machine.heap.shape(head) {
                Some(Shape::Suspension) => head = self.expand(head)?,
                Some(Shape::Application) => {
                    let fields = self.machine.heap.fields(head);
                    if fields.len() > MOST_PROBED_ARGUMENTS || fields[0].is_variable() {
                        return None;
                    }
                    arguments.extend_from_slice(&fields[1..]);
                    head = fields[0];
                }
                _ if head.is_constant() => {
                    let entry = self.machine.code.constants.get(head);
                    let (term, owner) = (entry.term, entry.owner);
                    let chain = entry.original.map(|it| it.1);
                    match self.graph.node(term) {
                        Node::App(function, argument) => {
                            let [argument, function] = [argument, function].map(|part| {
                                let value = self.machine.code.value(self.graph, part, owner);
                                self.machine.in_chain(self.graph, value, chain)
                            });
                            arguments.push(argument);
                            head = function;
                        }
                        Node::Form(..) => return None,
                        _ => return Some(Call { head, arguments }),
                    }
                }
                _ => {
                    return self
                        .machine
                        .function_of(head)
                        .map(|_| Call { head, arguments });
                }
            }
        }
        None
    }

    fn classify(&self, call: &Call) -> Head {
        let code = &self.machine.code;
        match self
            .machine
            .function_of(call.head)
            .map(|block| code.source(block).name)
        {
            None => Head::Definition(code.constants.get(call.head).term),
            Some(_) if call.arguments.is_empty() => Head::Settled,
            Some(name) if self.graph.kind(name) == Kind::Def => Head::Definition(name),
            Some(_) => Head::Redex,
        }
    }

    /// What must be equal for two calls of the same code to be, the first to compare last.
    fn argument_pairs(&self, left: &Call, right: &Call, depth: u32) -> Option<Vec<Pair>> {
        if left.arguments.len() != right.arguments.len() {
            return None;
        }
        let machine = &*self.machine;
        let mut captures: [&[Value]; 2] = [&[], &[]];
        if !machine.are_same(left.head, right.head) {
            let term = |head| Some(machine.code.source(machine.function_of(head)?).term);
            term(left.head).filter(|&shared| term(right.head) == Some(shared))?;
            captures = [left.head, right.head].map(|head| machine.contents(head));
        }
        let parts = (left.arguments.iter().zip(&right.arguments))
            .chain(captures[0].iter().zip(captures[1]));
        let differing = parts.filter(|&(&left, &right)| !machine.are_same(left, right));
        let pair = |(&left, &right)| {
            let is_environment = machine.heap.shape(left) == Some(Shape::Record);
            (!is_environment).then(|| Pair::new([left, right], depth))
        };
        differing.map(pair).collect()
    }
}
