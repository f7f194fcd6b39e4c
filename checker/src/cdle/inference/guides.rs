//! The guide of a `ρ` that has none written.

use lamgraph_reducer::{Term, Unfold};

use super::occurrences::Search;
use crate::cdle::report::Idle;
use crate::cdle::syntax::Rho;
use crate::cdle::{Elaborator, Judged};
use crate::core::Span;

/// How far a type is reduced before it is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    /// The redexes at its head only.
    AsWritten,
    /// Its head normal form.
    Unfolded,
    /// Every redex, with definitions left folded.
    Contracted,
    /// Every redex of its head normal form.
    UnfoldedAndContracted,
    /// Not at all.
    Untouched,
}

impl Reading {
    pub(super) const ALL: [Self; 5] = [
        Self::AsWritten,
        Self::Unfolded,
        Self::Contracted,
        Self::UnfoldedAndContracted,
        Self::Untouched,
    ];
}

impl Elaborator<'_> {
    /// `None` if the reading is too far to reach.
    pub(super) fn read(&mut self, span: Span, ty: Term, reading: Reading) -> Judged<Option<Term>> {
        let head = match reading {
            Reading::Untouched => ty,
            Reading::AsWritten | Reading::Contracted => {
                self.reduce_head(span, ty, Unfold::Never)?
            }
            Reading::Unfolded | Reading::UnfoldedAndContracted => self.expose(span, ty)?,
        };
        match reading {
            Reading::AsWritten | Reading::Unfolded | Reading::Untouched => Ok(Some(head)),
            _ => self.trial(span, |this| this.contract_all(span, head)),
        }
    }

    /// Gives `rule` each guide that abstracts `sought` from a reading of `ty`, until it accepts
    /// one. If `sought` is in no reading, the guide is `ty` itself.
    pub(in crate::cdle) fn with_guides<T>(
        &mut self,
        rho: &Rho,
        sought: Term,
        ty: Term,
        mut rule: impl FnMut(&mut Self, Term) -> Judged<T>,
    ) -> Judged<T> {
        let span = rho.proof.span;
        let variable = self.session.graph.fresh(self.formers.blank);
        let (mut types, mut guides) = (Vec::new(), Vec::new());
        let mut propose = |this: &mut Self, reading| -> Judged<Option<Term>> {
            let Some(ty) = this
                .read(span, ty, reading)?
                .filter(|ty| !types.contains(ty))
            else {
                return Ok(None);
            };
            types.push(ty);
            let mut search = Search::new(span, sought, variable);
            (search.normalizes, search.chosen) = (rho.normalizes, rho.occurrences.as_deref());
            let marked = this.mark_occurrences(search, ty)?;
            if marked == ty || guides.contains(&marked) {
                return Ok(None);
            }
            guides.push(marked);
            Ok(Some(this.session.graph.abstract_over(marked, variable)))
        };
        let rewritten = self.first_success(Reading::ALL, |this, reading| {
            let guide = propose(this, reading).transpose()?;
            Some(guide.and_then(|guide| rule(this, guide)))
        });
        rewritten.unwrap_or_else(|| {
            let idle = Idle::Rewrite {
                span,
                sought,
                normalizes: rho.normalizes,
            };
            rule(self, ty).map_err(|refusal| refusal.after_idle(idle))
        })
    }
}
