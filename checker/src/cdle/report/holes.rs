//! Holes, and the terms that they leave unfinished.

use lamgraph_reducer::Term;

use super::{Judged, Reason, Refusal};
use crate::cdle::context::Context;
use crate::cdle::{Elaborator, Goal, Proved, Rule};
use crate::core::Span;

/// How many of the innermost variables a hole lists.
const MAX_LISTED: usize = 100;

impl Elaborator<'_> {
    /// Whether `term` rests on a hole or on a refused definition, so that it may not compute.
    pub(in crate::cdle) fn is_unfinished(&self, term: Term) -> bool {
        let (graph, unfinished) = (&self.session.graph, &self.known.unfinished);
        !unfinished.is_empty() && graph.nodes(term).iter().any(|it| unfinished.contains(it))
    }

    /// A hole meets any goal, so that the holes after it are reached too.
    pub(in crate::cdle) fn hole(
        &mut self,
        context: &Context,
        span: Span,
        goal: Goal,
    ) -> Judged<Proved> {
        self.observe_hole(context, span, goal);
        let goal = goal.ok_or_else(|| self.describe_hole(context, span, None))?;
        let stand_in = self.stand_in_for_hole(context, span, Some(goal));
        Ok(self.proved(span, Rule::Name(stand_in), stand_in, goal))
    }

    /// A name that the kernel lets types mention, and gives no type.
    pub(in crate::cdle) fn stand_in_for_hole(
        &mut self,
        context: &Context,
        span: Span,
        goal: Goal,
    ) -> Term {
        let name = self.session.graph.symbol("●");
        let stand_in = self.fold(name, None);
        self.kernel(span).mention(stand_in).ok();
        self.holes.push(*self.describe_hole(context, span, goal));
        self.known.unfinished.insert(stand_in);
        stand_in
    }

    pub(in crate::cdle) fn describe_hole(
        &self,
        context: &Context,
        span: Span,
        goal: Goal,
    ) -> Box<Refusal> {
        let mut refusal = Refusal::new(span, "this hole is not filled");
        refusal = match goal {
            Some(goal) => refusal.with("goal", goal),
            None => refusal.because(Reason::NeedsGoal),
        };
        let assumptions = self.assumptions(context);
        for assumption in &assumptions[assumptions.len().saturating_sub(MAX_LISTED)..] {
            let mark = if assumption.is_erased {
                " (erased)"
            } else {
                ""
            };
            refusal = refusal.with(
                &format!("{}{mark} :", assumption.name),
                assumption.classifier,
            );
        }
        refusal
    }
}
