//! Wall-clock time and peak memory of whole processes.

use std::io;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use lamgraph_benches::process::show_time;
use wait4::Wait4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Measured {
    pub elapsed: Duration,
    peak_bytes: u64,
}

impl Measured {
    pub fn run(command: &mut Command) -> io::Result<Self> {
        let started = Instant::now();
        let ended = command.stdout(Stdio::null()).spawn()?.wait4()?;
        let elapsed = started.elapsed();
        if !ended.status.success() {
            return Err(io::Error::other(format!("{command:?}: {}", ended.status)));
        }
        Ok(Self {
            elapsed,
            peak_bytes: ended.rusage.maxrss,
        })
    }

    pub fn time(self) -> String {
        show_time(self.elapsed)
    }

    pub fn memory(self) -> String {
        format!("{} MB", self.peak_bytes / 1_000_000)
    }
}

/// The best run of each command. They take turns, so that a slow spell of the machine hits them all.
pub fn best_in_turns(commands: &mut [Command], rounds: usize) -> io::Result<Vec<Measured>> {
    let mut best: Vec<Measured> = commands
        .iter_mut()
        .map(Measured::run)
        .collect::<Result<_, _>>()?;
    for _ in 1..rounds {
        for (best, command) in best.iter_mut().zip(&mut *commands) {
            *best = Measured::run(command)?.min(*best);
        }
    }
    Ok(best)
}
