//! Times `lamgraph` beside compiled Haskell and Coq, as whole processes, in turns, and prints a
//! Markdown table.

mod contenders;

use std::error::Error;

use clap::Parser;
use lamgraph_benches::timing::{Measured, best_in_turns};
use lamgraph_benches::{ROWS, Row};

use contenders::{COQ_TACTICS, Contenders};

/// Times lamgraph beside the Haskell baseline (needs `ghc`) and, on request, Coq.
#[derive(Parser)]
struct Arguments {
    /// The rows to run; all by default
    rows: Vec<String>,
    /// How often each contender runs; its best time counts
    #[arg(long, default_value_t = 7)]
    rounds: usize,
    /// Also time Coq's lazy, cbv and vm_compute, once each (needs `coqc`)
    #[arg(long)]
    coq: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let is_known = |name: &&String| ROWS.iter().any(|row| row.name == *name);
    if let Some(unknown) = arguments.rows.iter().find(|name| !is_known(name)) {
        return Err(format!("there is no row {unknown}").into());
    }
    let contenders = Contenders::build()?;
    let tactics = if arguments.coq { &COQ_TACTICS[..] } else { &[] };
    let mut titles = [
        "row",
        "lamgraph",
        "memory",
        "Haskell",
        "memory",
        "Haskell ÷ lamgraph",
    ]
    .map(String::from)
    .to_vec();
    titles.extend(tactics.iter().map(|tactic| format!("Coq `{tactic}`")));
    println!(
        "| {} |\n|---{}|",
        titles.join(" | "),
        "|--:".repeat(titles.len() - 1)
    );
    let is_wanted = |row: &&Row| {
        arguments.rows.is_empty() || arguments.rows.iter().any(|name| name == row.name)
    };
    for row in ROWS.iter().filter(is_wanted) {
        let mut commands = vec![contenders.lamgraph(row)];
        commands.extend(contenders.haskell(row));
        let best = best_in_turns(&mut commands, arguments.rounds)?;
        let ours = best[0];
        let haskell = best[1..]
            .iter()
            .min()
            .ok_or("the baseline has no setting")?;
        let mut cells = vec![
            format!("`{}`", row.name),
            ours.time(),
            ours.memory(),
            haskell.time(),
            haskell.memory(),
        ];
        cells.push(format!(
            "{:.1}",
            haskell.elapsed.as_secs_f64() / ours.elapsed.as_secs_f64()
        ));
        for tactic in tactics {
            cells.push(match contenders.coq(row, tactic)? {
                Some(mut command) => {
                    Measured::run(&mut command).map_or("fails".to_owned(), Measured::time)
                }
                None => "no type".to_owned(),
            });
        }
        println!("| {} |", cells.join(" | "));
    }
    Ok(())
}
