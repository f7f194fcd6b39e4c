//! Times the optimal engine beside the shared one, their race and other optimal reducers, as whole
//! processes, in turns, and prints a Markdown table.

mod contenders;
mod timing;

use std::error::Error;
use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use lamgraph_benches::process::build_lamgraph;
use lamgraph_benches::timing::show_time;
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::print::with_commas;
use lamgraph_reducer::{Budget, Graph, optimal::OptimalEngine};

use contenders::contenders;
use timing::best_in_turns;

const DEFINITIONS: &str = r"
    I = \x. x;  true = \t f. t;  not = \b t f. b f t;  pz = \s z. z;  ps = \n s z. s n (n s z);";

/// Each term, and whether its weak head form is the whole job. BOHM goes no further than that.
const ROWS: [(&str, bool); 10] = [
    ("2 2 2 2 2 I I", true),
    ("100 100 I I", true),
    ("1000 2 I I", true),
    ("20 2 2 I I", true),
    ("24 2 I I", true),
    ("20 2 not true", false),
    ("18 2 not", false),
    ("8 ps pz", false),
    ("200 ps pz", false),
    ("6 10", false),
];

/// Times lamgraph's engines, and the peers that are given, on towers and numerals.
#[derive(Parser)]
struct Arguments {
    /// A built `bohm` executable, from asperti/BOHM1.1
    #[arg(long, value_name = "PATH")]
    bohm: Option<PathBuf>,
    /// The `lambda` command of the npm package @alexo/lambda
    #[arg(long, value_name = "PATH")]
    alexo: Option<PathBuf>,
    /// The command to time, in place of a release build of this checkout
    #[arg(long, value_name = "PATH")]
    lamgraph: Option<PathBuf>,
    /// How often each contender runs; its best time counts
    #[arg(long, default_value_t = 7)]
    rounds: usize,
    /// When to give up on a contender
    #[arg(long, default_value_t = 10)]
    seconds: u64,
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
    let paths = [&arguments.bohm, &arguments.alexo, &arguments.lamgraph];
    for peer in paths.into_iter().flatten() {
        if !peer.is_file() {
            return Err(format!("there is no file {}", peer.display()).into());
        }
    }
    let lamgraph = arguments.lamgraph.clone().map_or_else(build_lamgraph, Ok)?;
    let scratch = tempfile::tempdir()?;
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
        let best = best_in_turns(
            &mut all,
            arguments.rounds,
            Duration::from_secs(arguments.seconds),
        )?;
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
