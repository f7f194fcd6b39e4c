//! Conversion: compares two values a head at a time, evaluating only as far as it must.

use super::Eta;
use super::attempts::Attempts;
use super::collect::{Collector, Roots};
use super::heap::{Link, STRETCH};
use super::machine::{Allowance, Job, Progress};
use super::shortcut::MOST_LOOKS;
use super::value::{Shape, Tag, Value};
use crate::{Stopped, Term};

/// The limits are checked once in this many pairs.
const PAIRS_BETWEEN_POLLS: u64 = 1 << 14;
const RECENT_PAIRS: usize = 256;

/// Two values that must be equal.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) sides: [Value; 2],
    /// Above every level that either side mentions.
    pub(super) depth: u32,
    /// How often a shortcut has been looked for.
    pub(super) looks: u8,
    /// Whether the shortcut that their present heads offer has failed.
    pub(super) was_tried: bool,
}

impl Pair {
    #[inline]
    pub(super) fn new(sides: [Value; 2], depth: u32) -> Self {
        Self {
            sides,
            depth,
            looks: 0,
            was_tried: false,
        }
    }
}

/// A pair whose parts are being compared. It is equal once the pairs are back down to `height`, and
/// never before: assuming it would equate terms that only unfold alike. This keeps neither alive.
#[derive(Clone, Copy)]
struct Unfinished {
    sides: [Value; 2],
    height: u32,
}

pub(super) struct Comparison {
    /// What is still to be shown, the next pair last.
    pub(super) pairs: Vec<Pair>,
    unfinished: Vec<Unfinished>,
    /// How many of those there were when all were last searched for a circle.
    searched: usize,
    pub(super) attempts: Attempts,
    /// The top pair before its evaluation, while a shortcut for it may yet be looked for.
    pub(super) as_they_were: [Value; 2],
    /// How many pairs have been looked at.
    visits: u64,
    eta: Eta,
}

impl Roots for Comparison {
    fn keep(&mut self, collector: &mut Collector<'_>) {
        for side in self.pairs.iter_mut().flat_map(|pair| &mut pair.sides) {
            collector.keep(side);
        }
        for side in &mut self.as_they_were {
            collector.keep(side);
        }
        self.attempts.keep(collector);
    }

    fn sweep(&mut self, collector: &Collector<'_>) {
        self.unfinished.retain_mut(
            |Unfinished {
                 sides: [left, right],
                 ..
             }| collector.update(left) && collector.update(right),
        );
        collector.count_roots(self.unfinished.len());
        self.attempts.sweep(collector);
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.pairs) + size_of_val(&*self.unfinished) + self.attempts.bytes()
    }
}

impl Comparison {
    #[inline]
    pub(super) fn top(&mut self) -> &mut Pair {
        self.pairs.last_mut().expect("a pair is being compared")
    }

    /// Has `sides` remembered as equal once the top pair is.
    #[inline]
    pub(super) fn begin(&mut self, sides: [Value; 2]) {
        let height = self.pairs.len() as u32 - 1;
        self.unfinished.push(Unfinished { sides, height });
    }

    /// Whether a pair keeps coming up as a part of itself, which takes no fuel and has no end.
    /// Short circles show among the recent pairs; all are searched whenever their number has doubled.
    fn goes_in_circles(&mut self) -> bool {
        let mut reach = RECENT_PAIRS;
        if self.unfinished.len() >= 2 * self.searched {
            (reach, self.searched) = (self.unfinished.len(), self.unfinished.len());
        }
        let mut recent = self.unfinished.iter().rev().take(reach).map(|at| at.sides);
        let latest = recent.next();
        let repeats = recent.filter(|&sides| Some(sides) == latest).count();
        repeats > 4 * usize::from(MOST_LOOKS) && !self.attempts.has_postponed()
    }

    /// Gives up on every pair from `height` on, and concludes nothing from them.
    fn abandon_from(&mut self, height: usize) {
        self.pairs.truncate(height);
        while (self
            .unfinished
            .pop_if(|last| last.height as usize >= height))
        .is_some()
        {}
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Heads {
    /// They agree, or more evaluation is needed to tell.
    MayAgree,
    Differ,
}

impl Job<'_> {
    pub(super) fn convert(&mut self, left: Term, right: Term, eta: Eta) -> Result<bool, Stopped> {
        let sides = [left, right].map(|term| self.value_of(term));
        let comparison = &mut Comparison {
            pairs: vec![Pair::new(sides, 0)],
            unfinished: Vec::new(),
            searched: 0,
            attempts: Attempts::new(self.fuel_left()),
            as_they_were: [Value::NONE; 2],
            visits: 0,
            eta,
        };
        let mut next_poll = PAIRS_BETWEEN_POLLS;
        loop {
            if comparison.attempts.is_active()
                && let Some(height) =
                    (comparison.attempts).review(self.now(comparison), &mut comparison.pairs)
            {
                comparison.abandon_from(height);
            }
            let height = comparison.pairs.len() as u32;
            while let Some(done) = comparison.unfinished.pop_if(|last| last.height >= height) {
                self.machine.remember_equal(done.sides, eta);
            }
            if height == 0 {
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
        while length < STRETCH && left != right {
            let heap = &self.machine.heap;
            let links = [heap.as_link(left), heap.as_link(right)];
            if let [
                Link::Application { head, argument },
                Link::Application {
                    head: other,
                    argument: next,
                },
            ] = links
            {
                if head != other {
                    break;
                }
                if length == 0 {
                    comparison.begin([left, right]);
                }
                (left, right, length) = (argument, next, length + 1);
                continue;
            }
            if !may_evaluate || links[0] == Link::End || links[1] == Link::End {
                break;
            }
            *comparison.top() = Pair::new([left, right], depth);
            if links[0] == Link::Unevaluated && !self.evaluate_side(0, comparison)?
                || links[1] == Link::Unevaluated && !self.evaluate_side(1, comparison)?
            {
                return Ok(true);
            }
            [left, right] = comparison.top().sides;
        }
        if length > 0 {
            *comparison.top() = Pair::new([left, right], depth);
            comparison.visits += length as u64;
        }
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
