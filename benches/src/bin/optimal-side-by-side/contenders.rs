//! The command that each contender runs for a row, and the row in each peer's syntax.

use std::io;
use std::path::Path;
use std::process::Command;

use lamgraph_reducer::{Graph, Node, Term};

use crate::timing::Contender;
use crate::{Arguments, DEFINITIONS};

const ENGINES: [&str; 3] = ["shared", "optimal", "race"];

/// `@alexo/lambda` has others, but these are the two that are right on every term.
const ALEXO_ALGORITHMS: [&str; 2] = ["optimal", "standard"];

/// `term` with every definition spelt out and every application in brackets. `binder` writes a λ.
fn spell(graph: &Graph, term: Term, depth: u32, binder: fn(u32) -> String) -> String {
    let part = |term, depth| spell(graph, term, depth, binder);
    match graph.node(term) {
        Node::Var(index) => format!("x{}", depth - 1 - index),
        Node::Lam(body) => format!("({}{})", binder(depth), part(body, depth + 1)),
        Node::App(function, argument) => {
            format!("({} {})", part(function, depth), part(argument, depth))
        }
        Node::Def(definition) => part(graph.body(definition).expect("it is defined"), depth),
        other => unreachable!("no row holds {other:?}"),
    }
}

/// A contender for each column, unless it sits this row out.
pub fn contenders(
    arguments: &Arguments,
    lamgraph: &Path,
    folder: &Path,
    (text, is_weak): (&str, bool),
    (graph, term): (&Graph, Term),
) -> io::Result<Vec<Option<Contender>>> {
    let write = |name, text| std::fs::write(folder.join(name), text).map(|()| folder.join(name));
    let source = write("row.lam", format!("{DEFINITIONS}\n{text}\n"))?;
    let mut all = Vec::new();
    for engine in ENGINES {
        let mut command = Command::new(lamgraph);
        command.args(["eval", "--print", "none", "--engine", engine]);
        command.arg(&source);
        all.push(Some(Contender::new(command)));
    }
    if let Some(bohm) = &arguments.bohm {
        let spelt = spell(graph, term, 0, |depth| format!("\\x{depth}."));
        all.push(is_weak.then_some(Contender {
            command: Command::new(bohm),
            input: Some(write("row.bohm", format!("{spelt};;\n#quit;;\n"))?),
            expected: "#<function>",
        }));
    }
    if let Some(alexo) = &arguments.alexo {
        let source = write(
            "row.mlc",
            spell(graph, term, 0, |depth| format!("x{depth}: ")),
        )?;
        for algorithm in ALEXO_ALGORITHMS {
            let mut command = Command::new(alexo);
            command.args(["--algo", algorithm, "--file"]).arg(&source);
            all.push(Some(Contender::new(command)));
        }
    }
    Ok(all)
}
