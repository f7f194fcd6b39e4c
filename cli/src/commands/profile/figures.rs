//! How the text of a profile writes its figures and places.

use std::time::Duration;

use lamgraph_reducer::print::counted;
use lamgraph_traces::Profile;
use lamgraph_traces::profile::{Cost, Span};

pub fn cells<const N: usize>(texts: [&str; N]) -> Vec<String> {
    texts.map(String::from).to_vec()
}

pub fn line_of(profile: &Profile, span: Span) -> String {
    let place = profile.place(span);
    format!("{}:{}", place.path, place.line)
}

/// The line of the definition with this index, if there is one.
pub fn line_of_definition(profile: &Profile, index: Option<usize>) -> String {
    index.map_or(String::new(), |it| {
        line_of(profile, profile.definitions()[it].span)
    })
}

pub fn counts(cost: Cost) -> String {
    format!(
        "{}, {}, {} made, {} reused",
        counted(cost.beta, "step"),
        counted(cost.unfoldings, "unfolding"),
        counted(cost.nodes, "node"),
        counted(cost.reused, "result"),
    )
}

/// Only all of it is 100%.
pub fn percent(part: u64, whole: u64) -> String {
    let percent = 100.0 * part as f64 / whole.max(1) as f64;
    format!(
        "{:.0}%",
        if part < whole {
            percent.min(99.0)
        } else {
            percent
        }
    )
}

pub fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds @ 0.001.. => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{:.0} µs", seconds * 1e6),
    }
}
