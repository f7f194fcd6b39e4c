//! Times contenders that may never finish.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub struct Contender {
    pub command: Command,
    /// The file that it reads on standard input.
    pub input: Option<PathBuf>,
    /// What its output must hold, where its exit status says nothing.
    pub expected: &'static str,
}

impl Contender {
    pub fn new(command: Command) -> Self {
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

/// The best time of each. One that fails is not run again.
pub fn best_in_turns(
    contenders: &mut [Option<Contender>],
    rounds: usize,
    limit: Duration,
) -> io::Result<Vec<Option<Duration>>> {
    let mut best = vec![Some(Duration::MAX); contenders.len()];
    for _ in 0..rounds.max(1) {
        for (best, contender) in best.iter_mut().zip(&mut *contenders) {
            *best = match contender {
                Some(contender) if best.is_some() => contender.time(limit)?.min(*best),
                _ => None,
            };
        }
    }
    Ok(best)
}
