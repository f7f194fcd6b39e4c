//! Conversion and reduction (Figure 5). They go through the kernel, which keeps the answers.

use lamgraph_reducer::{Term, Unfold};
use rustc_hash::FxHashMap;

use crate::cdle::kernel::Shape;
use crate::cdle::{Elaborator, Judged};
use crate::core::{Fault, Recursive, Span};

/// The steps allowed to a reduction that the check can do without.
const TRIAL_FUEL: u64 = 20_000;

impl Elaborator<'_> {
    /// left ≅ right
    pub(in crate::cdle) fn converts(
        &mut self,
        span: Span,
        left: Term,
        right: Term,
    ) -> Judged<bool> {
        Ok(left == right || self.kernel(span).convert_on_machine(left, right)?)
    }

    pub(in crate::cdle) fn require_same(
        &mut self,
        span: Span,
        expected: Term,
        found: Term,
    ) -> Judged<()> {
        let are_same = self.converts(span, expected, found)?;
        if self.objects_unless(are_same) {
            return Err(self.mismatch(span, expected, found));
        }
        Ok(())
    }

    /// `term` with no redex at its head. It may be open.
    pub(in crate::cdle) fn reduce_head(
        &mut self,
        span: Span,
        term: Term,
        unfold: Unfold,
    ) -> Judged<Term> {
        Ok(self.kernel(span).weak_head(term, unfold)?)
    }

    /// [`Elaborator::reduce_head`] for a type, whose result the kernel will need too.
    pub(in crate::cdle) fn reduce_type(
        &mut self,
        span: Span,
        ty: Term,
        unfold: Unfold,
    ) -> Judged<Term> {
        Ok(self.kernel(span).reduce_type(ty, unfold)?)
    }

    /// T ⇝* T', until the former at the head of the type shows.
    pub(in crate::cdle) fn expose(&mut self, span: Span, ty: Term) -> Judged<Term> {
        self.reduce_type(span, ty, Unfold::Always)
    }

    pub(in crate::cdle) fn exposed_shape(&mut self, span: Span, ty: Term) -> Judged<Shape> {
        let exposed = self.expose(span, ty)?;
        Ok(self.shape(exposed))
    }

    /// The head normal form of a term: as [`Elaborator::reduce_head`], and under its λs too.
    pub(in crate::cdle) fn head_normal(
        &mut self,
        span: Span,
        term: Term,
        unfold: Unfold,
    ) -> Judged<Term> {
        Ok(self.kernel(span).head_normal(term, unfold)?)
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
                let graph = &mut this.session.graph;
                let annotation = graph.children(graph.children(top)[0])[0];
                let annotated = graph.app(annotation, body);
                return Ok(graph.with_children(top, &[annotated]));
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
