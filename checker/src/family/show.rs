//! Terms and types as text, with numerals in digits.

use lamgraph_reducer::print::{Lambdas, Printer, Sink};
use lamgraph_reducer::{Graph, Node, Operator, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expr, Shape};
use crate::core::Session;

/// About how many characters a term may take in a note.
const NOTE_LENGTH: usize = 400;

/// How many characters of the source a note may repeat.
const QUOTATION_LENGTH: usize = 60;

/// `term` for a note, cut short if it is long.
pub(crate) fn show(graph: &Graph, term: Term) -> String {
    show_up_to(graph, term, NOTE_LENGTH)
}

/// `term`, cut short only after `limit` characters.
pub(crate) fn show_up_to(graph: &Graph, term: Term, limit: usize) -> String {
    let mut sink = WithDigits {
        graph,
        text: String::new(),
    };
    let printer = Printer::new(graph).lambdas(Lambdas::Greek).limit(limit);
    printer.write(term, &mut sink);
    sink.text
}

/// `expr` as the source has it, fit to be an argument; `…` if that is long.
pub(crate) fn quoted(session: &Session, expr: &Expr) -> String {
    let text = session.sources.text(expr.span);
    let is_short = text.chars().count() <= QUOTATION_LENGTH && !text.contains(['\n', '\r']);
    match expr.as_name() {
        Some(_) => text.to_owned(),
        None if is_short && matches!(expr.shape, Shape::Ascription(..)) => text.to_owned(),
        None if is_short => {
            format!("({text})")
        }
        None => "(…)".to_owned(),
    }
}

struct WithDigits<'graph> {
    graph: &'graph Graph,
    text: String,
}

impl WithDigits<'_> {
    fn is_named(&self, term: Term, name: &str) -> bool {
        match (self.graph.node(term), self.graph.as_form(term)) {
            (Node::Def(definition), _) => self.graph.definition_name(definition) == name,
            (_, Some((Operator::Constructor(constructor), _))) => constructor.name == name,
            _ => false,
        }
    }
}

impl Sink for WithDigits<'_> {
    fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn fold(&mut self, mut term: Term) -> Option<String> {
        let mut count = 0u64;
        while let Node::App(function, argument) = self.graph.node(term)
            && self.is_named(function, "S")
        {
            (count, term) = (count + 1, argument);
        }
        self.is_named(term, "0").then(|| count.to_string())
    }
}

/// `reduct` with the functions that `source` reaches back under their names.
pub(crate) fn with_names(session: &mut Session, source: Term, reduct: Term) -> Term {
    let (mut names, mut seen) = (FxHashMap::default(), FxHashSet::default());
    let mut pending = vec![source];
    while let Some(term) = pending.pop() {
        let graph = &session.graph;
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
                names.insert(session.inlined(term), term);
            }
        }
    }
    session
        .graph
        .rewrite(reduct, |_, node, _| names.get(&node).copied())
}
