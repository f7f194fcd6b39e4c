//! Terms and types as text, with numerals in digits.

use lamgraph_reducer::print::{Lambdas, Printer, Sink};
use lamgraph_reducer::{Graph, Node, Operator, Term};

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

/// `terms` for one message, in which no two variables or definitions share a name.
pub(crate) fn show_together<const N: usize>(graph: &Graph, terms: [Term; N]) -> [String; N] {
    terms.map(|term| {
        write(
            graph,
            Printer::new(graph).limit(NOTE_LENGTH).among(&terms),
            term,
        )
    })
}

/// `term`, cut short only after `limit` characters.
pub(crate) fn show_up_to(graph: &Graph, term: Term, limit: usize) -> String {
    write(graph, Printer::new(graph).limit(limit), term)
}

fn write(graph: &Graph, printer: Printer<'_>, term: Term) -> String {
    let mut sink = WithDigits {
        graph,
        text: String::new(),
    };
    printer.lambdas(Lambdas::Greek).write(term, &mut sink);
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

/// `reducts` with what their `sources` reach back under its names.
pub(crate) fn with_names<const N: usize>(
    session: &mut Session,
    sources: [Term; N],
    reducts: [Term; N],
) -> [Term; N] {
    let mut glossary = session.glossary_of(&sources);
    reducts.map(|reduct| glossary.fold(&mut session.graph, reduct))
}
