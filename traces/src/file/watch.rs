//! Progress and cancellation while a file is read or written.

use std::cell::RefCell;
use std::time::Duration;

use lamgraph_reducer::{Budget, Limits, Monitor};

use super::Cause;

const ENTRIES_BETWEEN_REPORTS: usize = 4096;

thread_local! {
    /// Derived serde code takes no argument, so this is how a table learns who is watching.
    static WATCH: RefCell<Option<Budget>> = const { RefCell::new(None) };
}

/// Runs `work`. Any trace or profile that it loads or saves reports its entries to `monitor` as
/// steps, and fails when that is cancelled.
pub fn watched_by<T>(monitor: &Monitor, work: impl FnOnce() -> T) -> T {
    let unlimited = Limits::default()
        .with_fuel(u64::MAX)
        .with_timeout(Duration::MAX);
    with_watch(Some(Budget::new(unlimited).watched_by(monitor)), work)
}

/// Runs `work`, which has no way to fail, out of the reach of any monitor.
pub(super) fn unwatched<T>(work: impl FnOnce() -> T) -> T {
    with_watch(None, work)
}

fn with_watch<T>(watch: Option<Budget>, work: impl FnOnce() -> T) -> T {
    let outer = WATCH.replace(watch);
    let result = work();
    WATCH.set(outer);
    result
}

pub(super) fn is_cancelled() -> bool {
    !report(0)
}

/// Called after each entry of a table, with how many it has had.
pub(super) fn report_at(count: usize) -> Result<(), Cause> {
    let goes_on = !count.is_multiple_of(ENTRIES_BETWEEN_REPORTS) || report(ENTRIES_BETWEEN_REPORTS);
    goes_on.then_some(()).ok_or(Cause::Cancelled)
}

/// Whether to go on.
fn report(entries: usize) -> bool {
    WATCH.with_borrow_mut(|watch| {
        (watch.as_mut()).is_none_or(|budget| budget.spend(entries as u64, 0).is_ok())
    })
}
