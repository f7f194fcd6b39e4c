//! Runs contenders in turns, and writes their cells.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use lamgraph_benches::timing::{Measured, show_time};

pub const WORKLOADS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/workloads");

/// What every table needs.
pub struct Bench {
    pub lamgraph: PathBuf,
    pub scratch: PathBuf,
    pub rounds: usize,
    pub counts_processor_time: bool,
}

/// The time of one run, and its memory if the run was a whole process.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Timed {
    pub time: Duration,
    pub memory: String,
}

/// Makes one run.
pub type Contender<'a> = Box<dyn FnMut() -> io::Result<Timed> + 'a>;

impl Bench {
    pub fn lamgraph(&self) -> Command {
        Command::new(&self.lamgraph)
    }

    pub fn time(&self, command: &mut Command) -> io::Result<Timed> {
        let run = Measured::run(command)?;
        Ok(Timed {
            time: self.pick(run.elapsed, run.busy),
            memory: run.memory(),
        })
    }

    /// Whichever of the two times counts.
    pub fn pick(&self, elapsed: Duration, busy: Duration) -> Duration {
        if self.counts_processor_time {
            busy
        } else {
            elapsed
        }
    }

    pub fn whole_process(&self, mut command: Command) -> Contender<'_> {
        Box::new(move || self.time(&mut command))
    }

    /// The best run of each. They take turns, so that a slow spell of the machine hits them all.
    /// One that fails is not run again.
    pub fn best_in_turns(&self, mut contenders: Vec<Contender>) -> Vec<Option<Timed>> {
        let mut best: Vec<_> = contenders.iter_mut().map(|run| reported(run())).collect();
        for _ in 1..self.rounds {
            for (best, run) in best.iter_mut().zip(&mut contenders) {
                *best = best.take().and_then(|old| Some(reported(run())?.min(old)));
            }
        }
        best
    }
}

/// A failure goes to standard error, and leaves its cell without an answer.
pub fn reported(run: io::Result<Timed>) -> Option<Timed> {
    run.inspect_err(|error| eprintln!("{error}")).ok()
}

/// The best of a peer's settings.
pub fn best_of(runs: &[Option<Timed>]) -> Option<Timed> {
    runs.iter().flatten().min().cloned()
}

pub fn time_cell(run: &Option<Timed>) -> String {
    (run.as_ref()).map_or("no answer".to_owned(), |run| show_time(run.time))
}

pub fn memory_cell(run: &Option<Timed>) -> String {
    (run.as_ref()).map_or(String::new(), |run| run.memory.clone())
}

pub fn ratio_cell(run: &Option<Timed>, base: &Option<Timed>) -> String {
    match (run, base) {
        (Some(run), Some(base)) => format!("{:.2}", run.time.div_duration_f64(base.time)),
        _ => String::new(),
    }
}

pub fn print_titles(titles: &[&str]) {
    let alignments = "|--:".repeat(titles.len());
    println!("\n| row | {} |\n|---{alignments}|", titles.join(" | "));
}

pub fn print_row(name: &str, cells: &[String]) {
    println!("| `{name}` | {} |", cells.join(" | "));
}

/// Leaves the file alone if it holds `text` already, so that GHC finds nothing to do.
pub fn write(path: &Path, text: &str) -> io::Result<()> {
    match std::fs::read_to_string(path) {
        Ok(old) if old == text => Ok(()),
        _ => std::fs::write(path, text),
    }
}
