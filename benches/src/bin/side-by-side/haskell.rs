//! Writes a λ program as Haskell closures, and compiles it.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use lamgraph_benches::process::build;
use lamgraph_reducer::{Graph, Node, Term};

use crate::bench::{Bench, Contender, write};

const HEAP_SETTINGS: [&[&str]; 4] = [
    &[],
    &["+RTS", "-A16m"],
    &["+RTS", "-A256m"],
    &["+RTS", "-A1g"],
];

/// Builds `source`, and gives the executable.
pub fn compile(bench: &Bench, name: &str, source: &str) -> io::Result<PathBuf> {
    let folder = bench.scratch.join("haskell").join(name);
    std::fs::create_dir_all(&folder)?;
    write(&folder.join("Main.hs"), source)?;
    let arguments = ["-O2", "-rtsopts", "Main.hs", "-o", "main"];
    build(Command::new("ghc").args(arguments).current_dir(&folder))?;
    Ok(folder.join("main"))
}

pub fn at_each_setting<'a>(
    bench: &'a Bench,
    executable: &Path,
    arguments: &[&str],
) -> [Contender<'a>; 4] {
    HEAP_SETTINGS.map(|setting| {
        let mut command = Command::new(executable);
        command.args(arguments).args(setting);
        bench.whole_process(command)
    })
}

/// A program that normalises `terms`. Each definition is a top-level value, so GHC may inline it.
pub fn twin(graph: &Graph, terms: &[Term]) -> io::Result<String> {
    let mut writer = Writer {
        graph,
        text: include_str!("../../../peers/Twin.hs").to_owned(),
        named: Vec::new(),
    };
    writer.text += "\nterms :: [Value]\nterms = ";
    for &term in terms {
        writer.expression(term)?;
        writer.text += " : ";
    }
    writer.text += "[]\n";
    let mut is_written = vec![false; graph.node_count() + 1];
    while let Some((name, body)) = writer.named.pop() {
        if !std::mem::replace(&mut is_written[name], true) {
            writer.text += &format!("\nd{name} :: Value\nd{name} = ");
            writer.expression(body)?;
            writer.text += "\n";
        }
    }
    Ok(writer.text)
}

struct Writer<'graph> {
    graph: &'graph Graph,
    text: String,
    /// The definitions that the text mentions, with their bodies.
    named: Vec<(usize, Term)>,
}

enum Piece {
    Text(&'static str),
    /// A term under this many binders.
    Term(Term, u32),
}

impl Writer<'_> {
    fn expression(&mut self, term: Term) -> io::Result<()> {
        let mut pending = vec![Piece::Term(term, 0)];
        while let Some(piece) = pending.pop() {
            let (term, depth) = match piece {
                Piece::Term(term, depth) => (term, depth),
                Piece::Text(text) => {
                    self.text += text;
                    continue;
                }
            };
            self.text += &match self.graph.node(term) {
                Node::Var(index) => format!("x{}", depth - 1 - index),
                Node::Free(name) => {
                    let points: Vec<u32> = self.graph.text(name).chars().map(u32::from).collect();
                    format!("(Free (map toEnum {points:?}))")
                }
                Node::Def(name) if let Some(body) = self.graph.body(name) => {
                    self.named.push((term.index(), body));
                    format!("d{}", term.index())
                }
                Node::Lam(body) => {
                    pending.extend([Piece::Text("))"), Piece::Term(body, depth + 1)]);
                    format!("(Function (\\x{depth} -> ")
                }
                Node::App(function, argument)
                    if function == argument
                        && matches!(self.graph.node(function), Node::Var(_)) =>
                {
                    pending.extend([Piece::Text(")"), Piece::Term(argument, depth)]);
                    "(toItself ".to_owned()
                }
                Node::App(function, argument) => {
                    pending.extend([Piece::Text(")"), Piece::Term(argument, depth)]);
                    pending.extend([Piece::Text(" # "), Piece::Term(function, depth)]);
                    "(".to_owned()
                }
                _ => return Err(io::Error::other("only pure terms have a Haskell twin")),
            };
        }
        Ok(())
    }
}
