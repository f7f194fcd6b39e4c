//! What the fuzz targets do with their bytes. Any panic is a fault.

mod documents;
mod mutants;
mod proofs;
mod terms;

use std::time::Duration;

use lamgraph_reducer::{Budget, Limits, text};

pub use documents::load;
pub use mutants::mutate;
pub use proofs::check;
pub use terms::evaluate;

fn small_limits() -> Limits {
    Limits::default()
        .with_fuel(2_000)
        .with_memory(64 << 20)
        .with_timeout(Duration::from_millis(500))
}

fn small_budget() -> Budget {
    Budget::new(small_limits())
}

/// The text, unless it may hold a numeral so large that building it would take most of the run.
fn source_text(bytes: &[u8]) -> Option<String> {
    let text = text::decode(bytes);
    let is_slow = |digits: &str| (4..=8).contains(&digits.trim_start_matches('0').len());
    let has_slow = text.split(|c: char| !c.is_ascii_digit()).any(is_slow);
    (!has_slow).then_some(text)
}
