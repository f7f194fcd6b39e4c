//! The same function applied to equal arguments is equal, with no need to call it. This finds such
//! calls; [`Attempts`](super::attempts::Attempts) decides how much they may cost.

use super::attempts::EARNS_A_LOOK;
use super::comparison::{Comparison, Pair};
use super::machine::{Allowance, Job};
use super::value::{Shape, Tag, Value};
use crate::{Node, Stopped, Term};

/// How often one pair is stepped and looked at again before it is simply evaluated.
pub(super) const MOST_LOOKS: u8 = 8;
const STEPS_BETWEEN_LOOKS: u64 = 8;
const MOST_ARGUMENTS: usize = 64;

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
    pub(super) fn try_shortcut(&mut self, comparison: &mut Comparison) -> Result<bool, Stopped> {
        match (
            comparison.attempts.can_look(self.now(comparison)),
            comparison.top().looks,
        ) {
            (true, ..MOST_LOOKS) => self.look_for_shortcut(comparison),
            (false, 0) => self.look_if_slow(comparison),
            _ => Ok(false),
        }
    }

    fn look_for_shortcut(&mut self, comparison: &mut Comparison) -> Result<bool, Stopped> {
        let pair = *comparison.top();
        if pair.looks == 0 && pair.sides.iter().all(|side| side.is_constant()) {
            comparison.begin(pair.sides);
        }
        let Some(calls) = self.look_at(pair.sides, comparison) else {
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
            let allowance = Allowance {
                steps: STEPS_BETWEEN_LOOKS,
                unfoldings: u64::from(heads[side] != Head::Redex),
            };
            self.evaluate_side_within(side, allowance, comparison)?;
        }
        Ok(true)
    }

    /// With no credit, evaluates the top pair, and looks at what it was if that takes long enough to
    /// pay for the look. So a slow call is not missed for the cheap ones before it.
    fn look_if_slow(&mut self, comparison: &mut Comparison) -> Result<bool, Stopped> {
        let (heap, mut sides) = (&mut self.machine.heap, comparison.top().sides);
        if sides.iter_mut().any(|side| heap.settle(side)) {
            return Ok(false);
        }
        comparison.as_they_were = sides.map(|side| heap.duplicate(side));
        let allowance = Allowance::steps(EARNS_A_LOOK);
        let is_quick = self.evaluate_side_within(0, allowance, comparison)?
            && self.evaluate_side_within(1, allowance, comparison)?;
        let sides = std::mem::take(&mut comparison.as_they_were);
        if !is_quick && let Some(calls) = self.look_at(sides, comparison) {
            self.attempt(&calls, comparison);
        }
        Ok(true)
    }

    /// `sides` stand for the top pair.
    fn look_at(&mut self, sides: [Value; 2], comparison: &mut Comparison) -> Option<[Call; 2]> {
        comparison.top().looks += 1;
        comparison.attempts.pay_for_look(self.now(comparison));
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
        for _ in 0..MOST_ARGUMENTS {
            head = self.machine.heap.follow(head);
            if self.machine.heap.shape(head) == Some(Shape::Thunk) {
                let fields = self.machine.heap.fields(head);
                if fields[0].is_leaf() || fields.len() > MOST_ARGUMENTS {
                    return None;
                }
                arguments.extend_from_slice(&fields[1..]);
                head = fields[0];
                continue;
            }
            let constants = &mut self.machine.code.constants;
            let source = head
                .is_constant()
                .then(|| constants.get(head))
                .map(|at| (at.term, at.owner));
            match source.map(|(term, owner)| (self.graph.node(term), owner)) {
                Some((Node::App(function, argument), owner)) => {
                    arguments.push(constants.value(self.graph, argument, owner));
                    head = constants.value(self.graph, function, owner);
                }
                Some((Node::Form(..), _)) => return None,
                Some(_) => return Some(Call { head, arguments }),
                None => {
                    let is_function = self.machine.heap.shape(head) == Some(Shape::Closure);
                    return is_function.then_some(Call { head, arguments });
                }
            }
        }
        None
    }

    fn classify(&mut self, call: &Call) -> Head {
        match call.head.tag() {
            Tag::Constant(index) if self.machine.code.constants.entries[index].is_definition => {
                Head::Definition(self.machine.code.constants.entries[index].term)
            }
            _ if call.arguments.is_empty() => Head::Settled,
            _ => Head::Redex,
        }
    }

    /// What must be equal for two calls of the same code to be, the first to compare last.
    fn argument_pairs(&self, left: &Call, right: &Call, depth: u32) -> Option<Vec<Pair>> {
        if left.arguments.len() != right.arguments.len() {
            return None;
        }
        let machine = &*self.machine;
        let mut captures: [&[Value]; 2] = [&[], &[]];
        if left.head != right.head {
            let code = |head: Value| {
                head.is_pointer()
                    .then(|| machine.heap.header(head).payload())
            };
            code(left.head).filter(|&shared| code(right.head) == Some(shared))?;
            captures = [left.head, right.head].map(|head| machine.contents(head));
        }
        let parts = (left.arguments.iter().zip(&right.arguments))
            .chain(captures[0].iter().zip(captures[1]));
        let differing = parts.filter(|(left, right)| left != right);
        let pair = |(&left, &right)| {
            let is_environment = machine.heap.shape(left) == Some(Shape::Record);
            (!is_environment).then(|| Pair::new([left, right], depth))
        };
        differing.map(pair).collect()
    }
}
