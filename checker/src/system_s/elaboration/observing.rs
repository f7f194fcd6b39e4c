//! Holes, and noting inferred arguments for an editor.

use lamgraph_reducer::Term;

use super::{Derived, Elaborator, Piece, Rule};
use crate::core::{Checked, Insertion, Seen, Span};
use crate::family::{Context, Expr, Shape, show, unfilled};

/// An erased argument that was inferred.
pub(super) struct Inference {
    /// The variable that names it.
    pub(super) unknown: Term,
    pub(super) value: Term,
    /// Where the argument after it starts; `None` if it stands after them all.
    pub(super) before: Option<Span>,
}

impl Elaborator<'_, '_> {
    /// A hole meets any goal, so that the holes after it are reached too.
    pub(super) fn hole(
        &mut self,
        context: &Context,
        span: Span,
        goal: Option<Term>,
    ) -> Checked<Derived> {
        let error = unfilled(self.kernel.session, span, goal, context.assumptions());
        let Some(goal) = goal else {
            return Err(error);
        };
        self.globals.add_hole(error);
        let stand_in = self.stand_in(span);
        Ok(Piece::new(stand_in, Rule::Name(stand_in)).at(goal))
    }

    /// What the hole at `span` erases to: a name that the kernel gives no type.
    pub(super) fn stand_in(&mut self, span: Span) -> Term {
        let graph = &mut self.kernel.session.graph;
        *self.stand_ins.entry(span).or_insert_with(|| {
            let definition = graph.declare("●");
            graph.reference(definition)
        })
    }

    /// Keeps `inference` for [`Self::observe_inferences`], if an editor wants it.
    pub(super) fn keep(&mut self, inference: Inference) {
        if !self.reconstruction.is_under_way() && self.kernel.session.notes().is_some() {
            self.inferences.push(inference);
        }
    }

    /// Notes the inferences after the first `earlier` as those of `expr`.
    pub(super) fn observe_inferences(&mut self, context: &Context, expr: &Expr, earlier: usize) {
        let inferences = self.inferences.split_off(earlier);
        if inferences.is_empty() {
            return;
        }
        let (session, range) = (&mut *self.kernel.session, expr.span.range());
        let text = session.sources.file(expr.span.file).text();
        // A name that is itself an argument would need brackets, and `[_]` has a place already.
        let may_grow = matches!(expr.shape, Shape::Apply(..))
            || text[..range.start]
                .trim_end()
                .ends_with(['(', '[', '.', '=', '≔']);
        let has_blank = expr
            .spine()
            .1
            .iter()
            .any(|it| it.value.as_name().is_some_and(|it| it.is_unused()));
        let is_writable = may_grow
            && !has_blank
            && inferences
                .iter()
                .all(|it| context.can_name(&session.graph, it.value));
        let insertion = |it: Inference| Insertion {
            label: show(&session.graph, it.unknown),
            term: it.value,
            at: it.before.map_or(range.end, |span| span.range().start),
            around: it.before.map_or([" [", "]"], |_| ["[", "] "]),
        };
        let (what, insertions) = ("arguments", inferences.into_iter().map(insertion).collect());
        session.observe(
            expr.span,
            Seen::Inferred {
                what,
                insertions,
                is_writable,
            },
        );
    }
}
