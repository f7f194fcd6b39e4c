//! A profile beside its baseline.

use std::io::{self, Write};

use lamgraph_reducer::print::{counted, with_commas};
use lamgraph_traces::Profile;
use lamgraph_traces::profile::{Change, Cost, Trend};

use super::figures::{cells, line_of_definition, time};
use super::text::print_heading;
use crate::{report, table};

/// Less growth than this fails no check: rewording a definition moves its count by some tens.
const LEAST_GROWTH: u64 = 100;

/// The totals, then the definitions whose cost has changed since `old`.
pub fn print(profile: &Profile, old: &Profile, top: usize, out: &mut dyn Write) -> io::Result<()> {
    print_heading(profile, top, out)?;
    let row = |costs: [Option<Cost>; 2], labels: [String; 3]| {
        let show = |figure: fn(Cost) -> String| costs.map(|it| it.map_or("-".to_owned(), figure));
        let figures = [
            show(|it| time(it.time)),
            show(|it| with_commas(it.beta)),
            show(|it| with_commas(it.unfoldings)),
        ];
        figures.into_iter().flatten().chain(labels).collect()
    };
    let mut rows = vec![
        cells([
            "time was",
            "now",
            "steps were",
            "now",
            "unfoldings were",
            "now",
        ]),
        row(
            [old, profile].map(|it| Some(it.whole())),
            ["", "(the whole check)", ""].map(String::from),
        ),
    ];
    let changes = profile.changes_since(old);
    for change in changes
        .iter()
        .filter(|it| it.trend() != Trend::Same)
        .take(top)
    {
        let labels = [
            change.trend().to_string(),
            change.name.clone(),
            change.file.clone(),
        ];
        rows.push(row([change.before, change.after], labels));
    }
    writeln!(out, "\nSince the baseline")?;
    table::print(&rows, 6, out)?;
    let tally = [
        Trend::Better,
        Trend::Worse,
        Trend::Added,
        Trend::Removed,
        Trend::Same,
    ]
    .map(|trend| {
        let count = changes.iter().filter(|it| it.trend() == trend).count();
        format!("{} {trend}", with_commas(count as u64))
    });
    writeln!(out, "{}", tally.join(", "))
}

/// Reports each definition whose counted work has grown by more than `percent`. Returns whether
/// there was one.
pub fn report_growth(profile: &Profile, old: &Profile, percent: f64) -> bool {
    let mut changes = profile.changes_since(old);
    changes.retain(|it| it.growth().is_some_and(|growth| growth > percent));
    let work =
        |change: &Change| [change.before, change.after].map(|it| it.unwrap_or_default().work());
    let grown = changes.len();
    changes.retain(|it| work(it)[1] - work(it)[0] >= LEAST_GROWTH);
    if let slight @ 1.. = (grown - changes.len()) as u64 {
        let slight = counted(slight, "definition");
        report::note(&format!(
            "{slight} grew by more than {percent}%, but by under {LEAST_GROWTH} steps, which is allowed"
        ));
    }
    for (rank, change) in changes.iter().enumerate() {
        let [before, after] = work(change).map(with_commas);
        let growth = change.growth().filter(|it| it.is_finite());
        let message = format!(
            "the work of {} at {} has grown{}, from {before} to {after} steps and unfoldings",
            change.name,
            line_of_definition(profile, change.definition),
            growth.map_or(String::new(), |it| format!(" by {it:.1}%")),
        );
        let help = format!(
            "--fail-above allows {percent}%; {}",
            match old.outcome() {
                Some(_) => "if this is intended, save a new baseline with -o",
                None =>
                    "the baseline is from a release that counted a little differently, so save a new one with -o",
            }
        );
        report::error(&message, (rank + 1 == changes.len()).then_some(&help));
    }
    !changes.is_empty()
}
