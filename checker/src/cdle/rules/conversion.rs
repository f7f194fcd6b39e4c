//! Conversion and reduction (Figure 5), all of it done by the reducer.

use lamgraph_reducer::{Eta, Node, Term, Unfold};
use rustc_hash::FxHashMap;

use crate::cdle::formers::Shape;
use crate::cdle::{Judge, Judged, Refusal};
use crate::core::{Fault, Recursive, Span};

/// The steps allowed to a reduction that the check can do without.
const TRIAL_FUEL: u64 = 20_000;

impl Judge<'_> {
    /// left ≅ right
    pub(in crate::cdle) fn converts(
        &mut self,
        span: Span,
        left: Term,
        right: Term,
    ) -> Judged<bool> {
        let verdict = self.session.convert_on_machine(span, left, right, Eta::On);
        verdict.map_err(|limit| {
            Refusal::stopped(limit)
                .with("left", left)
                .with("right", right)
        })
    }

    pub(in crate::cdle) fn require_same(
        &mut self,
        span: Span,
        expected: Term,
        found: Term,
    ) -> Judged<()> {
        if expected == found || self.converts(span, expected, found)? {
            return Ok(());
        }
        Err(self.mismatch(span, expected, found))
    }

    /// `term` with no redex at its head. It may be open.
    pub(in crate::cdle) fn reduce_head(
        &mut self,
        span: Span,
        term: Term,
        unfold: Unfold,
    ) -> Judged<Term> {
        let reduced = self.session.weak_head(span, term, unfold);
        reduced.map_err(|limit| Refusal::stopped(limit).with("reducing", term))
    }

    pub(in crate::cdle) fn normalize(&mut self, span: Span, term: Term) -> Judged<Term> {
        let normal = self.session.normalize(span, term);
        normal.map_err(|limit| Refusal::stopped(limit).with("reducing", term))
    }

    /// T ⇝* T', until the former at the head of the type shows.
    pub(in crate::cdle) fn expose(&mut self, span: Span, ty: Term) -> Judged<Term> {
        if matches!(self.session.graph.node(ty), Node::Form(..) | Node::Free(_)) {
            return Ok(ty);
        }
        if let Some(&exposed) = self.known.exposed.get(&ty) {
            return Ok(exposed);
        }
        let exposed = self.reduce_head(span, ty, Unfold::Always)?;
        self.known.exposed.insert(ty, exposed);
        Ok(exposed)
    }

    pub(in crate::cdle) fn exposed_shape(&mut self, span: Span, ty: Term) -> Judged<Shape> {
        let exposed = self.expose(span, ty)?;
        Ok(self.shape(exposed))
    }

    /// The head normal form of a term: as [`Judge::reduce_head`], and under its λs too.
    pub(in crate::cdle) fn head_normal(
        &mut self,
        span: Span,
        term: Term,
        unfold: Unfold,
    ) -> Judged<Term> {
        let mut binders = Vec::new();
        let mut body = self.reduce_head(span, term, unfold)?;
        while let Node::Lam(inner) = self.session.graph.node(body)
            && matches!(self.shape(body), Shape::Atom)
        {
            binders.push(body);
            body = self.reduce_head(span, inner, unfold)?;
        }
        let graph = &mut self.session.graph;
        Ok(binders
            .iter()
            .rfold(body, |body, &lam| graph.with_children(lam, &[body])))
    }

    /// `term` with every redex contracted, and no definition unfolded.
    pub(in crate::cdle) fn contract_all(&mut self, span: Span, term: Term) -> Judged<Term> {
        self.contract_below(span, term, &mut FxHashMap::default())
    }

    fn contract_below(
        &mut self,
        span: Span,
        term: Term,
        done: &mut FxHashMap<Term, Term>,
    ) -> Judged<Term> {
        if self.session.graph.is_plainly_normal(term) {
            return Ok(term);
        }
        if let Some(&result) = done.get(&term) {
            return Ok(result);
        }
        let result = self.nested(span, |this| {
            let top = this.reduce_head(span, term, Unfold::Never)?;
            if let Shape::Function(_, body) = this.shape(top) {
                let body = this.contract_below(span, body, done)?;
                return Ok(this.formers.with_body(&mut this.session.graph, top, body));
            }
            let mut children = this.session.graph.children(top).to_vec();
            for child in &mut children {
                *child = this.contract_below(span, *child, done)?;
            }
            Ok(this.session.graph.with_children(top, &children))
        })?;
        done.insert(term, result);
        Ok(result)
    }

    /// Runs `step` on a little fuel; `None` if that is not enough.
    pub(in crate::cdle) fn trial<T>(
        &mut self,
        span: Span,
        step: impl FnOnce(&mut Self) -> Judged<T>,
    ) -> Judged<Option<T>> {
        self.trial_with(span, TRIAL_FUEL, step)
    }

    pub(in crate::cdle) fn trial_with<T>(
        &mut self,
        span: Span,
        fuel: u64,
        step: impl FnOnce(&mut Self) -> Judged<T>,
    ) -> Judged<Option<T>> {
        let outer = self.session.begin_trial(fuel);
        let result = step(self);
        self.session.end_trial(span, outer)?;
        match result {
            Err(refusal) if refusal.fault() == Fault::Limit => Ok(None),
            other => other.map(Some),
        }
    }
}
