//! `T₁ ≅ T₂`: β and unfolding, with no η.
//!
//! The engine decides it, with each recursive type as a constant: two different ones would unfold
//! side by side for ever. Only where that finds a difference are they unfolded, here, to line up a
//! name with its own body.

use lamgraph_reducer::{Eta, Node, Term, Unfold};
use rustc_hash::FxHashMap;

use super::Checker;
use crate::core::{Checked, Recursive, Span};
use crate::family::fresh;

/// How often a recursive type may come back to the head. `X := X` would for ever.
const MAX_UNFOLDINGS: usize = 100;

/// Along one path, both sides may be unfolded this often. One side alone has no limit: the other
/// runs out.
const MAX_MUTUAL_UNFOLDINGS: usize = 2;

struct Comparison {
    span: Span,
    known: FxHashMap<(Term, Term), bool>,
}

impl Checker<'_, '_> {
    /// `ty` with its outermost connective showing.
    pub(super) fn expose(&mut self, span: Span, ty: Term) -> Checked<Term> {
        let mut exposed = self.head_form(span, ty)?;
        for _ in 0..MAX_UNFOLDINGS {
            match self.unfolded(span, exposed)? {
                Some(unfolded) => exposed = unfolded,
                None => break,
            }
        }
        Ok(exposed)
    }

    fn head_form(&mut self, span: Span, ty: Term) -> Checked<Term> {
        let ty = self.types.aliases.get(&ty).copied().unwrap_or(ty);
        match self.session.graph.node(ty) {
            Node::App(..) | Node::Def(_) if !self.types.unfoldings.contains_key(&ty) => {
                self.session.weak_head(span, ty, Unfold::Always)
            }
            _ => Ok(ty),
        }
    }

    /// The head form that `ty` unfolds to, if a recursive type is at its head.
    fn unfolded(&mut self, span: Span, ty: Term) -> Checked<Option<Term>> {
        let (head, arguments) = self.session.graph.spine(ty);
        let Some(&body) = self.types.unfoldings.get(&head) else {
            return Ok(None);
        };
        let applied = self.session.graph.apply(body, &arguments);
        self.head_form(span, applied).map(Some)
    }

    pub(super) fn leads_to_recursion(&self, term: Term) -> bool {
        let graph = &self.session.graph;
        let nodes = graph.nodes_where(term, |node| !graph.is_plainly_normal(node));
        nodes
            .iter()
            .any(|node| self.types.leading_to_recursion.contains(node))
    }

    pub(super) fn convertible(&mut self, span: Span, left: Term, right: Term) -> Checked<bool> {
        let known = FxHashMap::default();
        self.compare(&mut Comparison { span, known }, [left, right], [0, 0])
    }

    fn compare(
        &mut self,
        comparison: &mut Comparison,
        [left, right]: [Term; 2],
        unfoldings: [usize; 2],
    ) -> Checked<bool> {
        if left == right {
            return Ok(true);
        }
        if let Some(&answer) = comparison.known.get(&(left, right)) {
            return Ok(answer);
        }
        let mut answer = self
            .session
            .convert(comparison.span, left, right, Eta::Off)?;
        if !answer && (self.leads_to_recursion(left) || self.leads_to_recursion(right)) {
            let heads = [
                self.head_form(comparison.span, left)?,
                self.head_form(comparison.span, right)?,
            ];
            answer = self.nested(comparison.span, |this| {
                this.compare_heads(comparison, heads, unfoldings)
            })?;
        }
        comparison.known.insert((left, right), answer);
        Ok(answer)
    }

    fn compare_heads(
        &mut self,
        comparison: &mut Comparison,
        mut sides: [Term; 2],
        mut unfoldings: [usize; 2],
    ) -> Checked<bool> {
        for _ in 0..MAX_UNFOLDINGS {
            if let Some(parts) = self.parts_under_one_head(sides)
                && self.compare_all(comparison, parts, unfoldings)?
            {
                return Ok(true);
            }
            let before = unfoldings;
            for (side, count) in sides.iter_mut().zip(&mut unfoldings) {
                if let Some(unfolded) = self.unfolded(comparison.span, *side)? {
                    (*side, *count) = (unfolded, *count + 1);
                }
            }
            if unfoldings == before || unfoldings[0].min(unfoldings[1]) > MAX_MUTUAL_UNFOLDINGS {
                break;
            }
        }
        Ok(false)
    }

    fn compare_all(
        &mut self,
        comparison: &mut Comparison,
        pairs: Vec<[Term; 2]>,
        unfoldings: [usize; 2],
    ) -> Checked<bool> {
        for pair in pairs {
            if !self.compare(comparison, pair, unfoldings)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The pairs that the congruence rule asks for, if the two have the same head.
    fn parts_under_one_head(&mut self, [left, right]: [Term; 2]) -> Option<Vec<[Term; 2]>> {
        let graph = &mut self.session.graph;
        let (lefts, rights) = match (graph.node(left), graph.node(right)) {
            (Node::Form(one, lefts), Node::Form(other, rights)) if one == other => {
                (lefts.to_vec(), rights.to_vec())
            }
            (Node::Lam(_), Node::Lam(_)) => (vec![left], vec![right]),
            _ => {
                let ((one, lefts), (other, rights)) = (graph.spine(left), graph.spine(right));
                let agree = one == other && lefts.len() == rights.len();
                return agree.then(|| lefts.into_iter().zip(rights).map(Into::into).collect());
            }
        };
        let variable = fresh(graph, "x");
        let mut open = |part| match graph.node(part) {
            Node::Bind(body) | Node::Lam(body) => graph.instantiate(body, variable),
            _ => part,
        };
        Some(
            lefts
                .into_iter()
                .zip(rights)
                .map(|(left, right)| [open(left), open(right)])
                .collect(),
        )
    }
}
