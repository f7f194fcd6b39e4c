//! The error for a `join` whose sides do not meet.

use lamgraph_reducer::strategy::{Ending, Joined};
use lamgraph_reducer::{Node, Operator, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::core::{Diagnostic, Span};
use crate::family::show;

impl Checker<'_, '_> {
    pub(super) fn apart(&mut self, span: Span, sides: [Term; 2], joined: Joined) -> Diagnostic {
        let [left, right] = [(0, "left"), (1, "right")].map(|(side, label)| {
            let (last, steps) = (
                self.with_names(sides[side], joined.last[side]),
                joined.steps[side],
            );
            let plural = if steps == 1 { "" } else { "s" };
            (
                format!("{label}, after {steps} step{plural}"),
                show(&self.session.graph, last),
            )
        });
        let error = Diagnostic::ill_typed(span, "the two sides of the equation do not meet");
        let error = error.table(&[(&left.0, left.1), (&right.0, right.1)]);
        match joined.endings.contains(&Ending::StepLimit) {
            true => {
                error.note("the steps ran out: `join i j` allows i on the left and j on the right")
            }
            false => error,
        }
    }

    /// `reduct` with the functions that `source` reaches back under their names.
    fn with_names(&mut self, source: Term, reduct: Term) -> Term {
        let (mut names, mut seen) = (FxHashMap::default(), FxHashSet::default());
        let mut pending = vec![source];
        while let Some(term) = pending.pop() {
            let graph = &self.session.graph;
            if graph.is_plainly_normal(term) || !seen.insert(term) {
                continue;
            }
            pending.extend_from_slice(&graph.children(term));
            if let Node::Def(definition) = graph.node(term)
                && let Some(body) = graph.body(definition)
            {
                pending.push(body);
                let form = graph.as_form(body).map(|form| form.0);
                if graph.hint(body).is_some()
                    || matches!(form, Some(Operator::Rec | Operator::ErasedLam))
                {
                    names.insert(self.session.inlined(term), term);
                }
            }
        }
        self.session
            .graph
            .rewrite(reduct, |_, node, _| names.get(&node).copied())
    }
}
