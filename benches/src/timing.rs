//! Wall-clock time and peak memory of whole processes.

use std::io;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

/// One run. The quicker of two is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Measured {
    /// From its start to its end.
    pub elapsed: Duration,
    /// The processor time that it took, in the kernel too.
    pub busy: Duration,
    peak_bytes: u64,
}

impl Measured {
    /// Runs `command`, which must succeed.
    pub fn run(command: &mut Command) -> io::Result<Self> {
        let started = Instant::now();
        let ended = command.stdout(Stdio::null()).spawn()?.wait4()?;
        let elapsed = started.elapsed();
        if !ended.status.success() {
            return Err(io::Error::other(format!("{command:?}: {}", ended.status)));
        }
        Ok(Self {
            elapsed,
            busy: ended.rusage.utime + ended.rusage.stime,
            peak_bytes: ended.rusage.maxrss,
        })
    }

    /// Its time, for a table.
    pub fn time(self) -> String {
        show_time(self.elapsed)
    }

    /// Its peak memory, for a table.
    pub fn memory(self) -> String {
        format!("{} MB", self.peak_bytes / 1_000_000)
    }
}

/// A time to two or three digits.
pub fn show_time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds if seconds < 0.01 => format!("{:.1} ms", seconds * 1e3),
        seconds if seconds < 1.0 => format!("{:.0} ms", seconds * 1e3),
        seconds if seconds < 10.0 => format!("{seconds:.2} s"),
        seconds => format!("{seconds:.1} s"),
    }
}
