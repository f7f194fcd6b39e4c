//! Conversion: compares two values a head at a time, evaluating only as far as it must.

use super::Eta;
use super::collect::Roots;
use super::comparison::{Comparison, Pair};
use super::heap::{Link, STRETCH};
use super::machine::{Allowance, Job, Progress};
use super::value::{Shape, Tag, Value};
use crate::{Stopped, Term};

/// The limits are checked once in this many pairs.
const PAIRS_BETWEEN_POLLS: u64 = 1 << 14;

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
        if self.descend_both(comparison)?
            || self.settle_if_known(comparison)
            || self.try_shortcut(comparison)?
        {
            return Ok(Heads::MayAgree);
        }
        let mut has_changed = false;
        for side in 0..2 {
            if self.machine.heap.settle(&mut comparison.top().sides[side]) {
                continue;
            }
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
    pub(super) fn now(&self, comparison: &Comparison) -> u64 {
        self.counts.beta + comparison.visits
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
        self.evaluate_side_within(side, Allowance::steps(steps), comparison)
    }

    #[inline(always)]
    pub(super) fn evaluate_side_within(
        &mut self,
        side: usize,
        allowance: Allowance,
        comparison: &mut Comparison,
    ) -> Result<bool, Stopped> {
        let value = comparison.top().sides[side];
        let progress = self.evaluate(value, allowance, comparison)?;
        let (Progress::WeakHead(value) | Progress::Paused(value)) = progress;
        comparison.top().sides[side] = value;
        Ok(matches!(progress, Progress::WeakHead(_)))
    }

    /// Goes down a stretch of two chains, the commonest case. Returns whether to start afresh
    /// with the pair that it reached.
    #[inline(always)]
    fn descend_both(&mut self, comparison: &mut Comparison) -> Result<bool, Stopped> {
        let Pair {
            sides: [mut left, mut right],
            depth,
            ..
        } = *comparison.top();
        let may_evaluate = !comparison.attempts.can_look(self.now(comparison));
        let mut length = 0;
        loop {
            let (heap, start) = (&self.machine.heap, ([left, right], length));
            while length < STRETCH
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
            if !may_evaluate || length == STRETCH || left == right {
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
        Ok(length == STRETCH)
    }

    /// Replaces the top pair, both in weak head form, with the pairs of their parts.
    #[inline]
    fn compare_heads(&mut self, comparison: &mut Comparison) -> Result<Heads, Stopped> {
        let Pair { sides, depth, .. } = *comparison.top();
        let heap = &self.machine.heap;
        let first_part = match [heap.shape(sides[0]), heap.shape(sides[1])] {
            [Some(Shape::Neutral), Some(Shape::Neutral)] => 0,
            [Some(Shape::Form), Some(Shape::Form)] => {
                let [left, right] = sides.map(|side| self.graph.operator(self.operator_of(side)));
                if !left.converts_to(right) {
                    return Ok(Heads::Differ);
                }
                1
            }
            [Some(Shape::Closure), _] | [_, Some(Shape::Closure)] => {
                return self.compare_functions(comparison);
            }
            _ if self.are_matching_constructors(sides) => {
                comparison.pairs.pop();
                return Ok(Heads::MayAgree);
            }
            _ => return Ok(Heads::Differ),
        };
        comparison.begin(sides);
        comparison.pairs.pop();
        let (left, right) = (
            &heap.fields(sides[0])[first_part..],
            &heap.fields(sides[1])[first_part..],
        );
        for (&left, &right) in left.iter().zip(right).rev() {
            if left != right {
                comparison.pairs.push(Pair::new([left, right], depth));
            }
        }
        Ok(Heads::MayAgree)
    }

    fn are_matching_constructors(&self, sides: [Value; 2]) -> bool {
        let operators = sides.map(|side| match side.tag() {
            Tag::Atom(term) => self.graph.as_form(term),
            _ => None,
        });
        matches!(operators, [Some((left, _)), Some((right, _))] if left.converts_to(right))
    }

    /// Applies both sides to the lowest variables that neither mentions.
    fn compare_functions(&mut self, comparison: &mut Comparison) -> Result<Heads, Stopped> {
        let Pair { sides, depth, .. } = *comparison.top();
        let machine = &mut *self.machine;
        let templates = sides.map(|side| {
            let is_closure = machine.heap.shape(side) == Some(Shape::Closure);
            is_closure.then(|| machine.code.templates[machine.heap.header(side).payload()])
        });
        let count = match templates {
            [Some(left), Some(right)] if (left.beta == 0) == (right.beta == 0) => {
                left.arguments.min(right.arguments)
            }
            [Some(only), None] | [None, Some(only)]
                if comparison.eta == Eta::On && only.beta > 0 =>
            {
                only.arguments
            }
            _ => return Ok(Heads::Differ),
        };
        let first =
            (machine.level_bound(sides[0], depth)).max(machine.level_bound(sides[1], depth));
        if first >= crate::MAX_INDEX {
            return Err(Stopped::Depth);
        }
        comparison.begin(sides);
        *comparison.top() = Pair::new(sides, first + u32::from(count));
        for side in 0..2 {
            let function = comparison.top().sides[side];
            comparison.top().sides[side] = self.open(function, first, count.into(), comparison)?;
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
            self.counts.reused += u64::from(sides[0] != sides[1]);
            comparison.pairs.pop();
        }
        is_known
    }
}
