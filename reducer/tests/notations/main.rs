//! λ as other tools, pages and papers write it.

mod binary;
mod causes;
mod spellings;

use lamgraph_reducer::lam::{Parsed, Program};
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{Budget, Engine, Graph, Term};

/// The normal form of each term of `text`, and what was parsed.
#[track_caller]
fn evaluate(mut program: Program, graph: &mut Graph, text: &str) -> (Vec<Term>, Parsed) {
    let parsed = program.parse(graph, text);
    let parsed = parsed.unwrap_or_else(|error| panic!("{error:?} in {text}"));
    let mut normalize = |term| Engine::new().normalize(graph, term, &mut Budget::default());
    let normal = parsed.terms.iter().map(|it| normalize(it.term).unwrap());
    (normal.collect(), parsed)
}

/// Each text must have the terms of its plain twin, and give no warning.
#[track_caller]
fn assert_read_as(program: &Program, rows: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (text, plain) in rows {
        let graph = &mut Graph::new();
        if let Err(error) = program.clone().parse(graph, text) {
            wrong.push(format!("{text:?} is refused: {error:?}"));
            continue;
        }
        let (found, parsed) = evaluate(program.clone(), graph, text);
        if found != evaluate(Program::new(), graph, plain).0 || !parsed.warnings.is_empty() {
            let found: Vec<_> = found
                .iter()
                .map(|&it| Printer::new(graph).text(it))
                .collect();
            wrong.push(format!("{text:?} gives {found:?} {:?}", parsed.warnings));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
