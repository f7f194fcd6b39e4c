//! Noting holes and inferred terms for an editor, as they are elaborated.

use lamgraph_reducer::{Node, Term};

use crate::cdle::context::Context;
use crate::cdle::syntax::{Argument, Match, Passing};
use crate::cdle::{Elaborator, Goal};
use crate::core::{Assumption, Insertion, Seen, Span};

impl Elaborator<'_> {
    pub(in crate::cdle) fn observe_hole(&mut self, context: &Context, span: Span, goal: Goal) {
        if self.session.notes().is_some() {
            let context = self.assumptions(context);
            self.session.observe(span, Seen::Hole { goal, context });
        }
    }

    /// The names of `context` that have types or kinds, outermost first.
    pub(in crate::cdle) fn assumptions(&self, context: &Context) -> Vec<Assumption> {
        let locals = context.locals.in_order().into_iter();
        let typed = locals.filter(|it| it.1.typed.classifier != self.formers.superkind);
        let assumption = typed.map(|(&name, meaning)| Assumption {
            name: self.text(name).to_owned(),
            classifier: meaning.typed.classifier,
            is_erased: meaning.is_erased,
        });
        assumption.collect()
    }

    /// Each of `inferred` is an unknown, its solution, and the argument that it stands before.
    pub(in crate::cdle) fn observe_type_arguments<'a>(
        &mut self,
        context: &Context,
        span: Span,
        inferred: impl Iterator<Item = (Term, Term, &'a Argument)>,
    ) {
        let text = self.session.sources.file(span.file).text();
        let insertions = inferred.map(|(unknown, term, argument)| {
            let before = &text[..argument.value.span.range().start];
            // An argument's span leaves out its brackets and its dash.
            let mut before = before.trim_end_matches(|it: char| it == '(' || it.is_whitespace());
            if argument.passing == Passing::Erased {
                before = before.strip_suffix('-').unwrap_or(before).trim_end();
            }
            let label = match self.session.graph.node(unknown) {
                Node::Free(name) => self.text(name).trim_start_matches('?'),
                _ => "_",
            };
            Insertion {
                label: label.to_owned(),
                term,
                at: before.len(),
                around: [" ·", ""],
            }
        });
        let insertions = insertions.collect();
        self.observe_inferred(context, span, "type arguments", insertions);
    }

    pub(in crate::cdle) fn observe_motive(
        &mut self,
        context: &Context,
        span: Span,
        analysis: &Match,
        motive: Term,
    ) {
        let (text, end) = (
            self.session.sources.file(span.file).text(),
            analysis.scrutinee.span.range().end,
        );
        let insertion = Insertion {
            label: "motive".to_owned(),
            term: motive,
            at: end + text[end..].find('{').unwrap_or(0),
            around: ["@", " "],
        };
        self.observe_inferred(context, span, "motive", vec![insertion]);
    }

    fn observe_inferred(
        &mut self,
        context: &Context,
        span: Span,
        what: &'static str,
        insertions: Vec<Insertion>,
    ) {
        let graph = &self.session.graph;
        let mut variables = insertions
            .iter()
            .flat_map(|it| graph.free_variables(it.term));
        let is_writable = variables.all(|variable| {
            matches!(graph.node(variable), Node::Free(name)
                if context.locals.get(&name).is_some_and(|it| it.typed.value == variable))
        });
        let seen = Seen::Inferred {
            what,
            insertions,
            is_writable,
        };
        self.session.observe(span, seen);
    }
}
