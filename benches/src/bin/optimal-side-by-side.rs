//! Times the optimal engine beside the shared one, their race and other optimal reducers, as whole
//! processes, in turns, and prints a Markdown table.

use std::error::Error;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use clap::Parser;
use lamgraph_benches::process::{build_lamgraph, show_time};
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::print::with_commas;
use lamgraph_reducer::{Budget, Graph, Node, Term, optimal::OptimalEngine};

const DEFINITIONS: &str = r"
    I = \x. x;  true = \t f. t;  not = \b t f. b f t;  pz = \s z. z;  ps = \n s z. s n (n s z);";

/// Each term, and whether its weak head form is the whole job. BOHM goes no further than that.
const ROWS: [(&str, bool); 9] = [
    ("2 2 2 2 2 I I", true),
    ("100 100 I I", true),
    ("1000 2 I I", true),
    ("20 2 2 I I", true),
    ("24 2 I I", true),
    ("20 2 not true", false),
    ("8 ps pz", false),
    ("200 ps pz", false),
    ("6 10", false),
];

const ENGINES: [&str; 3] = ["shared", "optimal", "race"];

/// `@alexo/lambda` has others, but these are the two that are right on every term.
const ALEXO_ALGORITHMS: [&str; 2] = ["optimal", "standard"];

/// Times lamgraph's engines, and the peers that are given, on towers and numerals.
#[derive(Parser)]
struct Arguments {
    /// A built `bohm` executable, from asperti/BOHM1.1
    #[arg(long, value_name = "PATH")]
    bohm: Option<PathBuf>,
    /// The `lambda` command of the npm package @alexo/lambda
    #[arg(long, value_name = "PATH")]
    alexo: Option<PathBuf>,
    /// How often each contender runs; its best time counts
    #[arg(long, default_value_t = 7)]
    rounds: usize,
    /// When to give up on a contender
    #[arg(long, default_value_t = 10)]
    seconds: u64,
}

struct Contender {
    command: Command,
    /// The file that it reads on standard input.
    input: Option<PathBuf>,
    /// What its output must hold, where its exit status says nothing.
    expected: &'static str,
}

impl Contender {
    fn new(command: Command) -> Self {
        Self {
            command,
            input: None,
            expected: "",
        }
    }

    /// `None` if it fails or is still running after `limit`.
    fn time(&mut self, limit: Duration) -> io::Result<Option<Duration>> {
        let input = self.input.as_ref().map(File::open).transpose()?;
        self.command.stdin(input.map_or(Stdio::null(), Stdio::from));
        self.command.stdout(Stdio::piped()).stderr(Stdio::null());
        let started = Instant::now();
        let mut child = self.command.spawn()?;
        let mut stdout = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
        // The pipe closes when the process ends, so waiting on it needs no polling.
        let (sender, receiver) = std::sync::mpsc::channel();
        std::thread::spawn(move || {
            let mut output = String::new();
            let _ = sender.send(stdout.read_to_string(&mut output).map(|_| output));
        });
        let output = receiver.recv_timeout(limit);
        if output.is_err() {
            child.kill()?;
        }
        let has_succeeded = child.wait()?.success();
        let elapsed = started.elapsed();
        let has_answered = matches!(output, Ok(Ok(text)) if text.contains(self.expected));
        Ok((has_succeeded && has_answered).then_some(elapsed))
    }
}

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
fn contenders(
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

/// The best time of each. One that fails is not run again.
fn best_in_turns(
    contenders: &mut [Option<Contender>],
    arguments: &Arguments,
) -> io::Result<Vec<Option<Duration>>> {
    let limit = Duration::from_secs(arguments.seconds);
    let mut best = vec![Some(Duration::MAX); contenders.len()];
    for _ in 0..arguments.rounds.max(1) {
        for (best, contender) in best.iter_mut().zip(&mut *contenders) {
            *best = match contender {
                Some(contender) if best.is_some() => contender.time(limit)?.min(*best),
                _ => None,
            };
        }
    }
    Ok(best)
}

fn show(time: Option<Duration>) -> String {
    time.map_or("no answer".to_owned(), show_time)
}

fn ratio(time: Option<Duration>, base: Option<Duration>) -> String {
    let ratio = |(time, base): (Duration, Duration)| format!("{:.2}", time.div_duration_f64(base));
    time.zip(base).map(ratio).unwrap_or_default()
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    for peer in arguments.bohm.iter().chain(&arguments.alexo) {
        if !peer.is_file() {
            return Err(format!("there is no file {}", peer.display()).into());
        }
    }
    let (lamgraph, scratch) = (build_lamgraph()?, tempfile::tempdir()?);
    let mut titles = vec!["term", "β", "bookkeeping", "shared", "optimal", "race"];
    if arguments.bohm.is_some() {
        titles.push("BOHM");
    }
    if arguments.alexo.is_some() {
        titles.extend(["`@alexo/lambda` optimal", "`@alexo/lambda` standard"]);
    }
    titles.push("race ÷ better");
    titles.extend(arguments.bohm.as_ref().map(|_| "BOHM ÷ optimal"));
    let alignments = "|--:".repeat(titles.len() - 1);
    println!("| {} |\n|---{alignments}|", titles.join(" | "));

    for row @ (text, _) in ROWS {
        let (mut graph, mut program) = (Graph::new(), Program::new());
        program.parse(&mut graph, DEFINITIONS)?;
        let term = program.parse_term(&mut graph, text)?;
        let mut engine = OptimalEngine::new();
        engine.normalize(&mut graph, term, &mut Budget::default())?;
        let counts = [engine.counts().beta, engine.counts().bookkeeping];

        let mut all = contenders(&arguments, &lamgraph, scratch.path(), row, (&graph, term))?;
        let best = best_in_turns(&mut all, &arguments)?;
        let mut cells = vec![format!("`{text}`")];
        cells.extend(counts.map(with_commas));
        cells.extend(
            all.iter()
                .zip(&best)
                .map(|(contender, &time)| match contender {
                    Some(_) => show(time),
                    None => String::new(),
                }),
        );
        cells.push(ratio(best[2], best[..2].iter().flatten().min().copied()));
        cells.extend(arguments.bohm.as_ref().map(|_| ratio(best[3], best[1])));
        println!("| {} |", cells.join(" | "));
    }
    Ok(())
}
