//! The table of ordinary programs, beside their Haskell twins and `nf`.

use std::error::Error;
use std::fs::{File, read_to_string};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use lamgraph_benches::process::output_of;
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::{Graph, Term};

use crate::bench::{
    Bench, WORKLOADS, best_of, memory_cell, print_row, print_titles, ratio_cell, time_cell, write,
};
use crate::{binary_lambda, generated, haskell};

const NAMES: [&str; 6] = [
    "ackermann",
    "queens",
    "takeuchi",
    "mergesort",
    "interpreter",
    "church",
];

pub struct Row {
    pub name: String,
    source: Source,
}

/// `nf` has no definitions, so it takes only the programs that are written here, which stay small
/// with theirs spelt out.
enum Source {
    File(PathBuf),
    /// The first 2^n items of the stream in this file.
    Prefix(PathBuf, u32),
    Generated,
}

impl Row {
    pub fn new(name: &str, path: PathBuf) -> Self {
        Self {
            name: name.to_owned(),
            source: Source::File(path),
        }
    }

    /// Its file, written now if need be.
    fn file(&self, scratch: &Path) -> io::Result<PathBuf> {
        let text = match &self.source {
            Source::File(path) => return Ok(path.clone()),
            Source::Prefix(stream, power) => prefix(&read_to_string(stream)?, *power),
            Source::Generated => generated::program(),
        };
        let path = scratch.join(format!("{}.lam", self.name));
        write(&path, &text).map(|()| path)
    }

    fn has_twin(&self, bytes: usize, largest_twin: u64) -> bool {
        /// The twin of a longer prefix takes minutes at four heap settings.
        const LONGEST_PREFIX: u32 = 12;
        let is_long = matches!(self.source, Source::Prefix(_, power) if power > LONGEST_PREFIX);
        bytes as u64 <= largest_twin && !is_long
    }
}

/// The normaliser of tromp/AIT.
pub struct Nf(pub PathBuf);

impl Nf {
    fn command(&self, bits: &Path) -> io::Result<Command> {
        /// Its parser cannot grow the heap, and the default one holds a program of about this size.
        const SMALL: u64 = 20_000;
        let (mut command, input) = (Command::new(&self.0), File::open(bits)?);
        command.args((input.metadata()?.len() > SMALL).then_some("-x"));
        command.arg("-b").stdin(input).stderr(Stdio::null());
        Ok(command)
    }
}

pub fn rows(primes: Option<&Path>) -> Vec<Row> {
    let path = |name: &str| Path::new(WORKLOADS).join(format!("programs/{name}.lam"));
    let mut rows = Vec::from(NAMES.map(|name| Row::new(&format!("{name}.lam"), path(name))));
    rows.extend(primes.iter().flat_map(|&primes| {
        [12, 14].map(|power| Row {
            name: format!("primes-{}", 1 << power),
            source: Source::Prefix(primes.to_owned(), power),
        })
    }));
    // Last, as Linux counts the memory that this process has held in the peak of those it starts.
    rows.push(Row {
        name: "generated".to_owned(),
        source: Source::Generated,
    });
    rows
}

/// A program for the first 2^`power` items of `stream`, which takes an input and gives nested pairs.
fn prefix(stream: &str, power: u32) -> String {
    let stream = stream.replace('\n', "\n  ");
    format!(
        r"stream = ({stream});
keep = \rest head tail pair. pair head (tail rest);
main = \input. stream input ({power} 2 keep (\head tail a b. b));
"
    )
}

pub fn print_table(
    bench: &Bench,
    rows: &[Row],
    nf: Option<&Nf>,
    largest_twin: u64,
) -> Result<(), Box<dyn Error>> {
    if rows.is_empty() {
        return Ok(());
    }
    let mut titles = vec![
        "lamgraph",
        "memory",
        "Haskell",
        "memory",
        "lamgraph ÷ Haskell",
    ];
    titles.extend(nf.iter().flat_map(|_| ["`nf`", "lamgraph ÷ `nf`"]));
    print_titles(&titles);
    for row in rows {
        print_row(&row.name, &cells(bench, row, nf, largest_twin)?);
    }
    Ok(())
}

fn cells(
    bench: &Bench,
    row: &Row,
    nf: Option<&Nf>,
    largest_twin: u64,
) -> Result<Vec<String>, Box<dyn Error>> {
    let path = row.file(&bench.scratch)?;
    let (text, mut graph) = (read_to_string(&path)?, Graph::new());
    let terms = terms_of(&mut graph, &text)?;
    let ours = |print: &str| {
        let mut command = bench.lamgraph();
        command.args(["eval", "--print", print]).arg(&path);
        command
    };
    let answer = outline(&output_of(&mut ours("debruijn"))?);
    let check = |mut peer: Command| match outline(&output_of(&mut peer)?) == answer {
        true => Ok(()),
        false => Err(io::Error::other(format!("{peer:?} gives another result"))),
    };

    let mut contenders = vec![bench.whole_process(ours("none"))];
    if row.has_twin(text.len(), largest_twin) {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let twin = haskell::compile(bench, &name, &haskell::twin(&graph, &terms)?)?;
        let mut printing = Command::new(&twin);
        printing.arg("print");
        check(printing)?;
        contenders.extend(haskell::at_each_setting(bench, &twin, &[]));
    }
    let twins = 1..contenders.len();
    if let Some(nf) = nf.filter(|_| !matches!(row.source, Source::File(_))) {
        let bits = path.with_extension("blc");
        write(&bits, &binary_lambda::encode(&graph, terms[0])?)?;
        check(nf.command(&bits)?)?;
        contenders.push(Box::new(move || bench.time(&mut nf.command(&bits)?)));
    }

    let best = bench.best_in_turns(contenders);
    let ours = &best[0];
    let mut cells = vec![time_cell(ours), memory_cell(ours)];
    if !twins.is_empty() {
        let haskell = &best_of(&best[twins.clone()]);
        cells.extend([
            time_cell(haskell),
            memory_cell(haskell),
            ratio_cell(ours, haskell),
        ]);
    }
    cells.resize(5, String::new());
    if let Some(nf) = best.get(twins.end) {
        cells.extend([time_cell(nf), ratio_cell(ours, nf)]);
    }
    cells.resize(if nf.is_some() { 7 } else { 5 }, String::new());
    Ok(cells)
}

/// What `eval` takes from a file: its terms, or else `main`.
pub fn terms_of(graph: &mut Graph, text: &str) -> Result<Vec<Term>, Box<dyn Error>> {
    let mut program = Program::new();
    let parsed = program.parse(graph, text)?;
    if parsed.terms.is_empty() {
        let main = program.definition("main").ok_or("no term and no `main`")?;
        return Ok(vec![graph.reference(main)]);
    }
    Ok(parsed.terms.iter().map(|it| it.term).collect())
}

/// The binders and variables of printed terms, in order: what the three notations have in common.
fn outline(printed: &str) -> String {
    let lines = printed.lines().filter(|line| !line.starts_with("--"));
    let letters = lines.flat_map(str::chars);
    (letters.filter(|&letter| letter == '\\' || letter.is_ascii_digit())).collect()
}
