//! `T₁ ≅ T₂`: β and unfolding, with no η.
//!
//! The reducer decides it with each recursive type as a constant, since two different ones would
//! unfold side by side for ever. Only where that finds a difference are they unfolded, here. The
//! search is for a finite derivation, so a pair that leads back to itself is not assumed equal.

use lamgraph_reducer::print::with_commas;
use lamgraph_reducer::{Eta, Node, Term, Unfold};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Kernel;
use crate::core::{Checked, Diagnostic, Span};

/// How often one comparison may unfold both sides past [`BRIEF_DEPTH`], and how often a recursive
/// type may come back to the head.
const MAX_UNFOLDINGS: usize = 1000;

/// How often both sides are unfolded along one path in the first round. One side alone has no
/// limit: the other runs out.
const BRIEF_DEPTH: usize = 2;

/// How hard to look for a derivation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    Brief,
    Full,
}

/// Ordered so that `min` is "and" and `max` is "or".
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Answer {
    No,
    Unknown,
    Yes,
}

/// One round of the search.
struct Round {
    span: Span,
    depth: usize,
    unfoldings_left: usize,
    /// The pairs met, with `None` for those still being compared.
    answers: FxHashMap<[Term; 2], Option<Answer>>,
    /// The pairs that were met within their own comparison, and there taken to differ.
    circular: Vec<[Term; 2]>,
}

impl Kernel<'_> {
    /// `ty` with its outermost connective showing, if it has one.
    pub(crate) fn expose(&mut self, span: Span, ty: Term) -> Checked<Term> {
        match self.heads(span, ty)? {
            (heads, true) => Ok(heads[heads.len() - 1]),
            (_, false) => Err(unfolds_too_often(
                span,
                "this type still shows no connective",
            )),
        }
    }

    /// The head form of `ty`, then each that it has as the recursive type at its head unfolds; and
    /// whether those are all.
    fn heads(&mut self, span: Span, ty: Term) -> Checked<(Vec<Term>, bool)> {
        let mut heads = vec![self.head_form(span, ty)?];
        while heads.len() <= MAX_UNFOLDINGS {
            let (head, arguments) = self.session.graph.spine(heads[heads.len() - 1]);
            let Some(body) = self.unfolding(head) else {
                return Ok((heads, true));
            };
            let unfolded = self.session.graph.apply(body, &arguments);
            match self.head_form(span, unfolded)? {
                again if heads.contains(&again) => return Ok((heads, true)),
                next => heads.push(next),
            }
        }
        Ok((heads, false))
    }

    fn head_form(&mut self, span: Span, ty: Term) -> Checked<Term> {
        let ty = self.environment.aliases.get(&ty).copied().unwrap_or(ty);
        let may_reduce = matches!(self.session.graph.node(ty), Node::App(..) | Node::Def(_));
        if !may_reduce || self.unfolding(ty).is_some() {
            return Ok(ty);
        }
        if !self.head_forms.contains_key(&ty) {
            let reduced = self.session.weak_head(span, ty, Unfold::Always)?;
            self.head_forms.insert(ty, reduced);
        }
        Ok(self.head_forms[&ty])
    }

    pub(super) fn leads_to_recursion(&self, term: Term) -> bool {
        let (graph, recursive) = (&self.session.graph, &self.environment.leading_to_recursion);
        let nodes = graph.nodes_where(term, |node| !graph.is_plainly_normal(node));
        nodes.iter().any(|node| recursive.contains(node))
    }

    /// Whether the two convert. If the search ends with no answer, that is a limit.
    pub(crate) fn convertible(&mut self, span: Span, left: Term, right: Term) -> Checked<bool> {
        let answer = self.try_to_convert(span, [left, right], Effort::Full)?;
        answer.ok_or_else(|| unfolds_too_often(span, "this conversion is still undecided"))
    }

    /// Whether the two convert, if `effort` is enough to tell. Each round goes deeper.
    pub(crate) fn try_to_convert(
        &mut self,
        span: Span,
        pair: [Term; 2],
        effort: Effort,
    ) -> Checked<Option<bool>> {
        let mut depth = BRIEF_DEPTH;
        loop {
            let mut round = Round {
                span,
                depth,
                unfoldings_left: MAX_UNFOLDINGS,
                answers: FxHashMap::default(),
                circular: Vec::new(),
            };
            let answer = self.compare(&mut round, pair, [0, 0])?;
            let was_misled = round
                .circular
                .iter()
                .any(|it| self.convertible.contains(it));
            match answer {
                Answer::Yes => return Ok(Some(true)),
                _ if was_misled => {}
                Answer::No
                    if round
                        .circular
                        .iter()
                        .all(|it| round.answers[it] == Some(Answer::No)) =>
                {
                    return Ok(Some(false));
                }
                _ if effort == Effort::Brief
                    || round.unfoldings_left == 0
                    || depth > MAX_UNFOLDINGS =>
                {
                    return Ok(None);
                }
                _ => depth *= 4,
            }
        }
    }

    /// `unfoldings` counts, for each side, the places on the way here where it was unfolded.
    fn compare(
        &mut self,
        round: &mut Round,
        pair @ [left, right]: [Term; 2],
        unfoldings: [usize; 2],
    ) -> Checked<Answer> {
        if left == right || self.convertible.contains(&pair) {
            return Ok(Answer::Yes);
        }
        if let Some(&answer) = round.answers.get(&pair) {
            round.circular.extend(answer.is_none().then_some(pair));
            return Ok(answer.unwrap_or(Answer::No));
        }
        round.answers.insert(pair, None);
        let answer = if self.session.convert(round.span, left, right, Eta::Off)? {
            Answer::Yes
        } else if self.leads_to_recursion(left) || self.leads_to_recursion(right) {
            self.session.check_stack(round.span)?;
            self.compare_heads(round, pair, unfoldings)?
        } else {
            Answer::No
        };
        round.answers.insert(pair, Some(answer));
        if answer == Answer::Yes {
            self.convertible.insert(pair);
        }
        Ok(answer)
    }

    /// Two types convert if each has some head form, and those agree part by part.
    fn compare_heads(
        &mut self,
        round: &mut Round,
        [left, right]: [Term; 2],
        before: [usize; 2],
    ) -> Checked<Answer> {
        let (lefts, has_all_lefts) = self.heads(round.span, left)?;
        let (rights, has_all_rights) = self.heads(round.span, right)?;
        let mut best = if has_all_lefts && has_all_rights {
            Answer::No
        } else {
            Answer::Unknown
        };
        for (i, &left) in lefts.iter().enumerate() {
            for (j, &right) in rights.iter().enumerate() {
                let Some(parts) = self.parts_under_one_head([left, right]) else {
                    continue;
                };
                let unfoldings = [before[0] + i.min(1), before[1] + j.min(1)];
                let depth = unfoldings[0].min(unfoldings[1]);
                if i + j > 0 && depth > BRIEF_DEPTH || i.min(j) > BRIEF_DEPTH {
                    if depth > round.depth || round.unfoldings_left == 0 {
                        return Ok(Answer::Unknown);
                    }
                    round.unfoldings_left -= 1;
                }
                best = best.max(self.compare_all(round, parts, unfoldings)?);
                if best == Answer::Yes {
                    return Ok(best);
                }
            }
        }
        Ok(best)
    }

    fn compare_all(
        &mut self,
        round: &mut Round,
        pairs: Vec<[Term; 2]>,
        unfoldings: [usize; 2],
    ) -> Checked<Answer> {
        let mut worst = Answer::Yes;
        for pair in pairs {
            let pair = self.opened(pair);
            worst = worst.min(self.compare(round, pair, unfoldings)?);
            if worst == Answer::No {
                break;
            }
        }
        Ok(worst)
    }

    /// The pairs that the congruence rule asks for, if the two have the same head.
    fn parts_under_one_head(&self, [left, right]: [Term; 2]) -> Option<Vec<[Term; 2]>> {
        let graph = &self.session.graph;
        let (lefts, rights) = match (graph.node(left), graph.node(right)) {
            (Node::Form(one, lefts), Node::Form(other, rights)) if one == other => {
                (lefts.to_vec(), rights.to_vec())
            }
            (Node::Lam(_), Node::Lam(_)) => (vec![left], vec![right]),
            _ => {
                let ((one, lefts), (other, rights)) = (graph.spine(left), graph.spine(right));
                (one == other && lefts.len() == rights.len()).then_some((lefts, rights))?
            }
        };
        Some(lefts.into_iter().zip(rights).map(Into::into).collect())
    }

    /// The bodies of two binders, with one variable that neither holds. It is the first such of a
    /// fixed series, so that a pair which comes round again is seen to.
    fn opened(&mut self, pair: [Term; 2]) -> [Term; 2] {
        let graph = &mut self.session.graph;
        let bodies = match pair.map(|side| graph.node(side)) {
            [Node::Bind(left), Node::Bind(right)] | [Node::Lam(left), Node::Lam(right)] => {
                [left, right]
            }
            _ => return pair,
        };
        if bodies.iter().all(|&body| graph.is_closed(body)) {
            return bodies;
        }
        let held = pair.map(|side| graph.free_variables(side));
        let held: FxHashSet<_> = held.into_iter().flatten().collect();
        let mut series = (0..).map(|number| graph.free(&format!("x{number}")));
        let variable = series
            .find(|it| !held.contains(it))
            .expect("the series is endless");
        bodies.map(|body| graph.instantiate(body, variable))
    }
}

fn unfolds_too_often(span: Span, what: &str) -> Diagnostic {
    let limit = with_commas(MAX_UNFOLDINGS as u64);
    Diagnostic::limit(
        span,
        format!("{what} after {limit} unfoldings of recursive types"),
    )
}
