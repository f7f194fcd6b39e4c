//! Work that runs off the window's thread.

use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

use lamgraph_reducer::Monitor;

/// The checkers recurse over source text.
const STACK_BYTES: usize = 256 << 20;

/// A running job. Dropping it cancels it.
#[derive(Debug)]
pub(crate) struct Job<T> {
    pub title: String,
    pub monitor: Monitor,
    /// It records steps, so stopping it still leaves something to show.
    pub can_stop_early: bool,
    started: Instant,
    receiver: Receiver<Result<T, String>>,
}

impl<T: Send + 'static> Job<T> {
    pub(crate) fn spawn(
        title: impl Into<String>,
        work: impl FnOnce(&Monitor) -> Result<T, String> + Send + 'static,
    ) -> Self {
        let (sender, receiver) = channel();
        let monitor = Monitor::new();
        let (watched, on_failure) = (monitor.clone(), sender.clone());
        // A send fails only when the job was cancelled, and then no one wants the answer.
        let started = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || drop(sender.send(work(&watched))));
        if let Err(error) = started {
            drop(on_failure.send(Err(format!("cannot start a thread: {error}"))));
        }
        Self {
            title: title.into(),
            monitor,
            can_stop_early: false,
            started: Instant::now(),
            receiver,
        }
    }

    /// Whether it has run for long enough that the user wonders.
    pub(crate) fn is_slow(&self) -> bool {
        self.started.elapsed() > Duration::from_millis(300)
    }

    /// The answer, if there is one yet or `should_wait`.
    pub(crate) fn answer(&self, should_wait: bool) -> Option<Result<T, String>> {
        if should_wait {
            return Some(self.wait());
        }
        match self.receiver.try_recv() {
            Err(TryRecvError::Empty) => None,
            received => Some(received.unwrap_or_else(|_| Err(self.failure()))),
        }
    }

    pub(crate) fn wait(&self) -> Result<T, String> {
        self.receiver.recv().unwrap_or_else(|_| Err(self.failure()))
    }

    fn failure(&self) -> String {
        format!("{} failed on a fault in lamgraph", self.title)
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}
