//! Conversion: compares two values a head at a time, evaluating only as far as it must.

mod attempts;
mod comparison;
mod congruence;
mod equalities;
mod pair;

pub use equalities::Eta;

use super::compile::{Class, Role};
use super::heap::{Link, Roots, Shape, Value};
use super::knobs::{LINKS_BETWEEN_NOTES, PAIRS_BETWEEN_POLLS};
use super::machine::{Job, Progress, Quota};
use crate::graph::Kind;
use crate::{Stopped, Term};
use comparison::Comparison;
use pair::{Pair, both};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Heads {
    /// They agree, or more evaluation is needed to tell.
    MayAgree,
    Differ,
}

impl Job<'_> {
    pub(super) fn convert(&mut self, left: Term, right: Term, eta: Eta) -> Result<bool, Stopped> {
        let sides = [left, right].map(|term| self.value_of(term));
        let comparison = &mut Comparison::new(sides, eta, self.fuel_left());
        let mut next_poll = PAIRS_BETWEEN_POLLS;
        loop {
            if comparison.attempts.is_active()
                && let Some(height) =
                    (comparison.attempts).review(self.now(comparison), &mut comparison.pairs)
            {
                comparison.abandon_from(height);
            }
            while let Some(sides) = comparison.take_finished() {
                self.machine.remember_equal(sides, eta);
            }
            if comparison.pairs.is_empty() {
                return Ok(true);
            }
            comparison.visits += 1;
            if comparison.visits >= next_poll {
                next_poll = comparison.visits + PAIRS_BETWEEN_POLLS;
                self.make_room(0, &mut Value::default(), comparison)?;
                self.poll(comparison.bytes())?;
                if comparison.goes_in_circles() && !self.fail_attempt(comparison) {
                    return Err(Stopped::Diverges);
                }
            }
            match self.compare_top(comparison) {
                Ok(Heads::MayAgree) => {}
                Ok(Heads::Differ) | Err(Stopped::Diverges) if self.fail_attempt(comparison) => {}
                Ok(Heads::Differ) => return Ok(false),
                Err(stopped) => return Err(stopped),
            }
        }
    }

    #[inline]
    fn compare_top(&mut self, comparison: &mut Comparison) -> Result<Heads, Stopped> {
        if self.descend_both(comparison)? || self.settle_if_known(comparison) {
            return Ok(Heads::MayAgree);
        }
        self.begin_part();
        if self.try_congruence(comparison)? {
            return Ok(Heads::MayAgree);
        }
        let mut has_changed = false;
        for side in 0..2 {
            if self.machine.heap.settle(&mut comparison.top().sides[side]) {
                continue;
            }
            self.begin_part();
            if !self.evaluate_side(side, comparison)? {
                return Ok(Heads::MayAgree);
            }
            has_changed = true;
        }
        if has_changed && self.settle_if_known(comparison) {
            return Ok(Heads::MayAgree);
        }
        self.compare_heads(comparison)
    }

    /// The clock that attempts run by.
    #[inline]
    fn now(&self, comparison: &Comparison) -> u64 {
        self.steps + comparison.visits
    }

    /// Gives up the innermost attempt. Returns whether there was one.
    fn fail_attempt(&self, comparison: &mut Comparison) -> bool {
        let height = comparison.attempts.fail(self.now(comparison));
        height
            .map(|height| comparison.abandon_from(height))
            .is_some()
    }

    /// Returns whether it reached a weak head form before the attempts were due for review.
    #[inline(always)]
    fn evaluate_side(&mut self, side: usize, comparison: &mut Comparison) -> Result<bool, Stopped> {
        let steps = comparison.attempts.steps_until_review(self.now(comparison));
        self.evaluate_side_within(side, Quota::steps(steps), comparison)
    }

    #[inline(always)]
    fn evaluate_side_within(
        &mut self,
        side: usize,
        quota: Quota,
        comparison: &mut Comparison,
    ) -> Result<bool, Stopped> {
        let value = comparison.top().sides[side];
        let (progress, value) = self.evaluate(value, quota, comparison)?;
        comparison.top().sides[side] = value;
        Ok(progress == Progress::WeakHead)
    }

    /// Goes down some links of two chains, the commonest case. Returns whether to start afresh
    /// with the pair that it reached.
    #[inline(always)]
    fn descend_both(&mut self, comparison: &mut Comparison) -> Result<bool, Stopped> {
        let Pair {
            sides: [mut left, mut right],
            depth,
            ..
        } = *comparison.top();
        let may_evaluate = !comparison.attempts.can_probe(self.now(comparison));
        let mut length = 0;
        loop {
            let (heap, start) = (&self.machine.heap, ([left, right], length));
            while length < LINKS_BETWEEN_NOTES
                && left != right
                && let Some(below) = heap.below_equal_links(left, right)
            {
                ((left, right), length) = (below, length + 1);
            }
            if length > start.1 {
                *comparison.top() = Pair::new([left, right], depth);
                if start.1 == 0 {
                    comparison.begin(start.0);
                }
            }
            if !may_evaluate || length == LINKS_BETWEEN_NOTES || left == right {
                break;
            }
            let links = [heap.as_link(left), heap.as_link(right)];
            let is_ready = match links {
                [Link::Unevaluated, Link::Unevaluated] => {
                    self.evaluate_side(0, comparison)? && self.evaluate_side(1, comparison)?
                }
                [Link::Unevaluated, Link::Application { .. }] => {
                    self.evaluate_side(0, comparison)?
                }
                [Link::Application { .. }, Link::Unevaluated] => {
                    self.evaluate_side(1, comparison)?
                }
                _ => break,
            };
            if !is_ready {
                return Ok(true);
            }
            [left, right] = comparison.top().sides;
        }
        comparison.visits += length as u64;
        Ok(length == LINKS_BETWEEN_NOTES)
    }

    /// Replaces the top pair, both in weak head form, with the pairs of their parts.
    #[inline]
    fn compare_heads(&mut self, comparison: &mut Comparison) -> Result<Heads, Stopped> {
        let Pair { sides, depth, .. } = *comparison.top();
        let machine = &*self.machine;
        let first_part = match both(sides, |side| machine.heap.shape(side)) {
            [Some(Shape::Neutral), Some(Shape::Neutral)]
            | [Some(Shape::Partial), Some(Shape::Partial)] => 0,
            [Some(Shape::Form), Some(Shape::Form)]
            | [Some(Shape::Fixpoint), Some(Shape::Fixpoint)] => {
                let [left, right] =
                    both(sides, |side| self.graph.operator(machine.operator_of(side)));
                if !left.converts_to(right) {
                    return Ok(Heads::Differ);
                }
                1
            }
            _ if sides
                .iter()
                .any(|&side| machine.function_of(side).is_some()) =>
            {
                return self.compare_functions(comparison);
            }
            // A constructor that wants fields never equals one that has them.
            [left, right]
                if left == right
                    && self
                        .class_of(sides[0])
                        .is_some_and(|it| Some(it) == self.class_of(sides[1])) =>
            {
                0
            }
            _ => return Ok(Heads::Differ),
        };
        comparison.begin(sides);
        comparison.pairs.pop();
        let [left, right] = both(sides, |side| &machine.contents(side)[first_part..]);
        for (&left, &right) in left.iter().zip(right).rev() {
            if !machine.are_same(left, right) {
                comparison.pairs.push(Pair::new([left, right], depth));
            }
        }
        Ok(Heads::MayAgree)
    }

    /// The class of a constructor, with all of its fields or none.
    fn class_of(&self, value: Value) -> Option<Class> {
        let (code, header) = (&self.machine.code, self.machine.heap.header_of(value)?);
        let constructor = match header.shape() {
            Shape::Constructed => header.constructor(),
            Shape::Closure if code.source(header.block()).role == Role::Constructor => code
                .matches
                .constructor_at(code.source(header.block()).term)?,
            _ => return None,
        };
        Some(code.matches.constructor(constructor).class)
    }

    /// Applies both sides to the lowest variables that neither mentions.
    fn compare_functions(&mut self, comparison: &mut Comparison) -> Result<Heads, Stopped> {
        let Pair { sides, depth, .. } = *comparison.top();
        let machine = &mut *self.machine;
        let functions = both(sides, |side| {
            let block = machine.function_of(side)?;
            Some((
                machine.code.source(block).term,
                machine.code.block(block).parameters,
            ))
        });
        let count = match functions {
            // A definition and its body have a block each.
            [Some(left), Some(right)]
                if left == right
                    && std::iter::zip(machine.contents(sides[0]), machine.contents(sides[1]))
                        .all(|(&left, &right)| machine.are_same(left, right)) =>
            {
                comparison.pairs.pop();
                return Ok(Heads::MayAgree);
            }
            [Some(left), Some(right)] if self.graph.kind(left.0) == self.graph.kind(right.0) => {
                left.1.min(right.1)
            }
            [Some(only), None] | [None, Some(only)]
                if comparison.eta == Eta::On && self.graph.kind(only.0) == Kind::Lam =>
            {
                only.1
            }
            _ => return Ok(Heads::Differ),
        };
        let mut unlimited = usize::MAX;
        let [left, right] = both(sides, |side| {
            machine.level_bound(side, depth, &mut unlimited)
        });
        let first = left.max(right);
        if first >= crate::MAX_INDEX {
            return Err(Stopped::Depth);
        }
        comparison.begin(sides);
        *comparison.top() = Pair::new(sides, first + count);
        for side in 0..2 {
            let function = comparison.top().sides[side];
            comparison.top().sides[side] = self.open(function, first, count, comparison)?;
        }
        Ok(Heads::MayAgree)
    }

    /// Drops the top pair if its sides are the same, or were found equal before.
    #[inline]
    fn settle_if_known(&mut self, comparison: &mut Comparison) -> bool {
        let (heap, [left, right]) = (&self.machine.heap, comparison.top().sides);
        let sides = [heap.follow(left), heap.follow(right)];
        comparison.top().sides = sides;
        let is_known = self.machine.are_known_equal(sides, comparison.eta);
        if is_known {
            self.reused += u64::from(!self.machine.are_same(sides[0], sides[1]));
            comparison.pairs.pop();
        }
        is_known
    }
}
