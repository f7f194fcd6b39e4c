//! One step of a trace, as a viewer needs it.

use lamgraph_reducer::strategy::Redex;
use lamgraph_reducer::{Graph, Node, Rule};

use super::Trace;

const NAMES_IN_A_LABEL: usize = 4;

/// One step of a [`Trace`].
#[derive(Clone, Copy, Debug)]
pub struct Step<'trace> {
    trace: &'trace Trace,
    number: usize,
}

impl<'trace> Step<'trace> {
    pub(super) fn new(trace: &'trace Trace, number: usize) -> Self {
        Self { trace, number }
    }

    /// What it contracted, inner redexes first. Never empty.
    pub fn redexes(&self) -> &'trace [Redex] {
        let end = |number: usize| self.trace.roots[number].redexes_end;
        &self.trace.redexes[end(self.number - 1)..end(self.number)]
    }

    /// Whether a person chose its redex, and no strategy.
    pub fn is_chosen(&self) -> bool {
        self.trace.taker(self.number).is_none()
    }

    /// Its rules in words: `β`, `3 β, case`, `unfold succ`.
    pub fn label(&self) -> String {
        label(&self.trace.graph, self.redexes())
    }

    /// As [`Step::label`], with the constructor that a lone match has found: `case suc`. For the
    /// variable and the argument of β, see [`Excerpts`](super::Excerpts::term_and_action).
    pub fn action(&self) -> String {
        let graph = &self.trace.graph;
        let constructor = match self.redexes() {
            [only] if matches!(only.rule, Rule::Case | Rule::Recursor) => {
                let scrutinee = graph
                    .head_position(only.redex)
                    .map(|at| graph.children(only.redex)[at]);
                scrutinee.and_then(|it| graph.as_form(graph.spine(it).0))
            }
            _ => None,
        };
        match constructor {
            Some((constructor, _)) => format!("{} {}", self.label(), constructor.name()),
            None => self.label(),
        }
    }

    /// The one occurrence of its redex that fired, as the positions of the
    /// [children](Graph::children) that lead there from the root; the result stands at the same
    /// place in the next term. `None` if every occurrence fired.
    ///
    /// In a trace that does not [verify](Trace::verify), the term before may have no such place.
    pub fn path(&self) -> Option<Vec<usize>> {
        self.trace.is_sequential(self.number).then(|| {
            let context = self.trace.roots[self.number].context;
            let outwards = self.trace.contexts.frames(context);
            let mut path: Vec<_> = outwards.map(|(_, frame)| frame.position()).collect();
            path.reverse();
            path
        })
    }
}

pub(super) fn label(graph: &Graph, redexes: &[Redex]) -> String {
    let mut names = Vec::new();
    let mut rules: Vec<(Rule, usize)> = Vec::new();
    for redex in redexes {
        if let (Rule::Unfold, Node::Def(definition)) = (redex.rule, graph.node(redex.redex)) {
            names.push(graph.definition_name(definition));
        } else if let Some((_, count)) = rules.iter_mut().find(|(rule, _)| *rule == redex.rule) {
            *count += 1;
        } else {
            rules.push((redex.rule, 1));
        }
    }
    let counted = |&(rule, count): &(Rule, usize)| match count {
        1 => rule_name(rule).to_owned(),
        _ => format!("{count} {}", rule_name(rule)),
    };
    let mut parts: Vec<_> = rules.iter().map(counted).collect();
    match names.len() {
        0 => {}
        1..=NAMES_IN_A_LABEL => parts.push(format!("unfold {}", names.join(", "))),
        count => parts.push(format!("unfold {count} definitions")),
    }
    parts.join(", ")
}

fn rule_name(rule: Rule) -> &'static str {
    match rule {
        Rule::Beta => "β",
        Rule::Eta => "η",
        Rule::Unfold => "unfold",
        Rule::Case => "case",
        Rule::Recursor => "recursor",
        Rule::Unroll => "unroll",
        Rule::ErasedBeta => "β[]",
        Rule::Abort => "abort",
        _ => "step",
    }
}
