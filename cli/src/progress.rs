//! Progress on a terminal, and Ctrl-C.

use std::io::IsTerminal;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use lamgraph_reducer::Monitor;
use lamgraph_reducer::print::{with_commas, with_units};

use crate::status::Status;

const QUIET: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
/// How long a job has to notice Ctrl-C before the process just ends.
const GRACE: Duration = Duration::from_millis(500);

/// What every job of this process reports to.
pub fn monitor() -> &'static Monitor {
    static MONITOR: LazyLock<Monitor> = LazyLock::new(Monitor::new);
    &MONITOR
}

/// Whether Ctrl-C has asked the whole process to end.
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn handle_interrupts(is_interactive: bool) {
    // With no handler Ctrl-C still ends the process, so a failure to set one can pass.
    let _ = ctrlc::set_handler(move || {
        IS_INTERRUPTED.store(!is_interactive, Ordering::SeqCst);
        monitor().cancel();
        if !is_interactive {
            std::thread::sleep(GRACE);
            end_if_interrupted();
        }
    });
}

/// Dies of the signal that was caught. A shell takes any exit, even with 130, to mean that the
/// command dealt with Ctrl-C, and goes on with its loop.
pub fn end_if_interrupted() {
    if !IS_INTERRUPTED.load(Ordering::SeqCst) {
        return;
    }
    #[cfg(unix)]
    #[allow(unsafe_code, reason = "std cannot raise a signal")]
    // SAFETY: both calls take plain numbers, and the default action runs no code of ours.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_DFL);
        libc::raise(libc::SIGINT);
    }
    std::process::exit(Status::Interrupted as i32);
}

/// Runs `work`, which must not print. If it takes over a second, a terminal shows `activity` and
/// the monitor's figures meanwhile.
pub fn show<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || draw(activity, &finished));
        let result = work();
        drop(running);
        result
    })
}

fn draw(activity: &str, finished: &mpsc::Receiver<()>) {
    let started = Instant::now();
    let is_running_after = |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !is_running_after(QUIET) {
        return;
    }
    let spinner = ProgressBar::new_spinner();
    loop {
        let figures = match (monitor().steps(), monitor().bytes()) {
            (0, _) => String::new(),
            (steps, bytes) => format!("{} steps, {}, ", with_commas(steps), with_units(bytes)),
        };
        let seconds = started.elapsed().as_secs();
        spinner.set_message(format!("{activity}: {figures}{seconds} s (Ctrl-C stops)"));
        spinner.tick();
        if !is_running_after(REDRAW) {
            return spinner.finish_and_clear();
        }
    }
}
