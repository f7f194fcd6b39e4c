//! Guesses an omitted argument by matching two types. A guess counts once a derivation of it has
//! been found.

use lamgraph_reducer::{Node, Term, Unfold};
use rustc_hash::FxHashSet;

use super::inference::Omitted;
use super::{Elaborator, Piece};
use crate::core::Checked;
use crate::family::{Mode, Product};

/// Where a match stands. Terms are matched as written, since running one can cost anything.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Type,
    Argument,
}

impl Elaborator<'_, '_> {
    /// The first thing that stands in the second type where the unknown stands in the first, and
    /// that has the unknown's classifier.
    pub(super) fn solve(
        &mut self,
        omitted: Omitted,
        (pattern, target): (Term, Term),
    ) -> Checked<Option<Piece>> {
        let Omitted { span, unknown, .. } = omitted;
        let mut pending = vec![(pattern, target, Position::Type)];
        let (mut seen, mut constants) = (FxHashSet::default(), Vec::new());
        while let Some(entry @ (pattern, target, position)) = pending.pop() {
            if !seen.insert(entry) || !self.kernel.session.graph.contains(pattern, unknown) {
                continue;
            }
            self.kernel.session.tick(span)?;
            if pattern == unknown {
                match self.try_guess(omitted, target)? {
                    None => continue,
                    solution => return Ok(solution),
                }
            }
            if position == Position::Type && self.reconstruction.is_under_way() {
                constants.extend(self.constant_motive(unknown, pattern, target));
            }
            let mut parts = self.corresponding_parts(unknown, entry);
            if parts.is_empty() && position == Position::Type {
                let pattern = self
                    .kernel
                    .session
                    .weak_head(span, pattern, Unfold::Always)?;
                let target = self
                    .kernel
                    .session
                    .weak_head(span, target, Unfold::Always)?;
                parts.push((pattern, target, position));
            }
            pending.extend(parts.into_iter().rev());
        }
        let mut solutions = constants.into_iter().map(|it| self.try_guess(omitted, it));
        solutions.find_map(Result::transpose).transpose()
    }

    fn try_guess(&mut self, omitted: Omitted, guess: Term) -> Checked<Option<Piece>> {
        if !self.kernel.session.graph.is_closed(guess) {
            return Ok(None);
        }
        let solution = self.derivation_of(omitted.span, guess, omitted.product.domain)?;
        if solution.is_none() {
            self.unfit_guess = Some((omitted.unknown, guess));
        }
        Ok(solution)
    }

    /// `λ_ … _. target`, if `pattern` is `unknown` with arguments.
    fn constant_motive(&mut self, unknown: Term, pattern: Term, target: Term) -> Option<Term> {
        let graph = &mut self.kernel.session.graph;
        let ((head, arguments), unused) = (graph.spine(pattern), graph.symbol("_"));
        let is_motive = head == unknown && graph.is_closed(target);
        is_motive.then(|| {
            arguments
                .iter()
                .fold(target, |body, _| graph.lam(unused, body))
        })
    }

    fn corresponding_parts(
        &self,
        unknown: Term,
        (pattern, target, position): (Term, Term, Position),
    ) -> Vec<(Term, Term, Position)> {
        let graph = &self.kernel.session.graph;
        let is_implicit = |product: Product| product.mode == Mode::Implicit;
        match (
            self.kernel.as_product(pattern),
            self.kernel.as_product(target),
        ) {
            (Some(left), Some(right)) if left.mode == right.mode => {
                let (domains, bodies) = (
                    (left.domain, right.domain),
                    (left.body(graph), right.body(graph)),
                );
                return [domains, bodies]
                    .map(|(left, right)| (left, right, position))
                    .into();
            }
            (Some(left), _) if is_implicit(left) => {
                return vec![(left.body(graph), target, position)];
            }
            (_, Some(right)) if is_implicit(right) => {
                return vec![(pattern, right.body(graph), position)];
            }
            _ => {}
        }
        let ((head, arguments), (other, others)) = (graph.spine(pattern), graph.spine(target));
        let is_variable = |head| matches!(graph.node(head), Node::Free(_) | Node::Var(_));
        let heads_agree =
            head == other || head == unknown || is_variable(head) && is_variable(other);
        if !heads_agree || arguments.is_empty() || arguments.len() != others.len() {
            return Vec::new();
        }
        let pairs = std::iter::once((head, other)).chain(arguments.into_iter().zip(others));
        pairs
            .map(|(left, right)| (left, right, Position::Argument))
            .collect()
    }
}
