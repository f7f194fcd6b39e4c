//! The side condition of δ: two terms that no substitution for their free variables makes equal.

use std::collections::VecDeque;

use lamgraph_reducer::{Node, Operator, Term, Unfold};
use rustc_hash::FxHashSet;

use super::conversion::unreduced;
use super::{Flaw, Kernel, Ruled};

/// The steps allowed to the search for a difference before both sides are normalized.
const SEARCH_STEPS: u64 = 20_000;

impl Kernel<'_> {
    pub(super) fn are_apart(&mut self, left: Term, right: Term) -> Ruled<bool> {
        if self.session.options.recheck {
            return self.find_clash(left, right);
        }
        let is_known = self.environment.results.apart.contains(&(left, right));
        Ok(is_known || self.separate_on_machine(left, right)?)
    }

    pub(crate) fn separate_on_machine(&mut self, left: Term, right: Term) -> Ruled<bool> {
        // Most differences lie near the top, and are found even if the rest has no normal form.
        let mut heads = [left, right];
        for head in heads.iter_mut().filter(|_| left != right) {
            *head = self.weak_head(*head, Unfold::Always)?;
        }
        let outer = self.session.begin_trial(SEARCH_STEPS);
        let found = self.find_clash(heads[0], heads[1]);
        self.session.end_trial(self.span, outer)?;
        let are_apart = match found {
            Err(objection) if matches!(objection.flaw, Flaw::Limit(_)) => {
                let (left, right) = (self.normalize(heads[0])?, self.normalize(heads[1])?);
                self.find_clash(left, right)
            }
            found => found,
        }?;
        if are_apart {
            self.environment.results.apart.insert((left, right));
        }
        Ok(are_apart)
    }

    fn normalize(&mut self, term: Term) -> Ruled<Term> {
        let normal = self.session.normalize(self.span, term);
        normal.map_err(|limit| unreduced(limit.into(), term))
    }

    /// Walks the two Böhm trees, aligned by η, for a place where both heads are rigid and differ.
    /// Both sides of a pair lie under the same binders, so their indices can be compared.
    fn find_clash(&mut self, left: Term, right: Term) -> Ruled<bool> {
        let (mut pending, mut seen) = (VecDeque::from([(left, right)]), FxHashSet::default());
        while let Some((left, right)) = pending.pop_front() {
            self.session.tick(self.span)?;
            if left == right || !seen.insert((left, right)) {
                continue;
            }
            let mut reduce = |side| {
                let head = self.session.weak_head(self.span, side, Unfold::Always);
                head.map_err(|limit| unreduced(limit.into(), side))
            };
            let (left, right) = (reduce(left)?, reduce(right)?);
            let graph = &mut self.session.graph;
            let is_function = |side| matches!(graph.node(side), Node::Lam(_));
            if is_function(left) || is_function(right) {
                pending.push_front((graph.body_by_eta(left), graph.body_by_eta(right)));
                continue;
            }
            let ((left, left_arguments), (right, right_arguments)) =
                (graph.spine(left), graph.spine(right));
            let constructor = |head| match graph.as_form(head) {
                Some((Operator::Constructor(constructor), _)) => Some(constructor),
                _ => None,
            };
            let is_rigid =
                |head| matches!(graph.node(head), Node::Var(_)) || constructor(head).is_some();
            if !is_rigid(left) || !is_rigid(right) {
                continue;
            }
            let constructors = constructor(left).zip(constructor(right));
            let is_same_head = constructors.map_or(left == right, |(a, b)| a.matches(b));
            if !is_same_head || left_arguments.len() != right_arguments.len() {
                return Ok(true);
            }
            pending.extend(left_arguments.into_iter().zip(right_arguments));
        }
        Ok(false)
    }
}
