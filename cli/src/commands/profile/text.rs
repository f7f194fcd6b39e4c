//! A profile as text, dearest first.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::mem::take;
use std::time::Duration;

use lamgraph_reducer::print::{counted, with_commas};
use lamgraph_traces::Profile;
use lamgraph_traces::profile::{Conversion, Cost, Measure, Span, Trend, Verdict};

use crate::table;

pub const OUTSIDE_DEFINITIONS: &str = "(outside definitions)";
const OUTSIDE_BODIES: &str = "(outside any body)";
const ATTRIBUTION: &str = "\
Work that conversions share is charged to the first that needs it; the later ones count it as
reused. A β step belongs to the body that holds the function called.";

const CHARACTERS_OF_A_SIDE: usize = 86;
const BODIES_OF_A_CONVERSION: usize = 4;

pub fn print(
    profile: &Profile,
    measure: Measure,
    top: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    print_totals(profile, out)?;
    writeln!(out, "\nDefinitions")?;
    print_definitions(profile, measure, top, out)?;
    if !profile.conversions().is_empty() {
        writeln!(out, "\nConversions")?;
        for (sum, index) in profile.dearest_spans(measure, top) {
            print_conversion(profile, &profile.conversions()[index], sum, out)?;
        }
    }
    if profile.total().beta > 0 {
        writeln!(out, "\nBodies in which the β steps were taken")?;
        print_bodies(profile, top, out)?;
    }
    writeln!(out, "\n{ATTRIBUTION}")
}

fn print_totals(profile: &Profile, out: &mut dyn Write) -> io::Result<()> {
    let total = profile.total();
    writeln!(
        out,
        "{} in {} took {}, {:.0}% of it in {}\n{}",
        counted(profile.definitions().len() as u64, "definition"),
        counted(profile.files().len() as u64, "file"),
        time(profile.time()),
        100.0 * profile.conversion_share(),
        counted(total.conversions, "conversion"),
        counts(total),
    )
}

fn print_definitions(
    profile: &Profile,
    measure: Measure,
    top: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let row = |whole, cost: Cost, name: &str, place| {
        let figures = [
            cost.conversions,
            cost.beta,
            cost.unfoldings,
            cost.nodes,
            cost.reused,
        ];
        let times = [whole, cost.time].map(time).into_iter();
        (times
            .chain(figures.map(with_commas))
            .chain([name.to_owned(), place]))
        .collect()
    };
    let mut rows = vec![cells([
        "time",
        "converting",
        "conversions",
        "β",
        "unfoldings",
        "nodes",
        "reused",
    ])];
    let definitions = profile.definitions();
    let mut costs = profile.cost_by_definition();
    let mut times: Vec<_> = definitions.iter().map(|it| it.time).collect();
    let shown = profile.dearest_definitions(measure, top);
    for &index in &shown {
        let (name, place) = (
            &definitions[index].name,
            line_of(profile, definitions[index].span),
        );
        // What is left in the two lists is then the others'.
        rows.push(row(
            take(&mut times[index]),
            take(&mut costs[index]),
            name,
            place,
        ));
    }
    if let others @ 1.. = definitions.len() - shown.len() {
        let time = times
            .into_iter()
            .fold(Duration::ZERO, Duration::saturating_add);
        let name = format!("({})", counted(others as u64, "other"));
        rows.push(row(time, costs.into_iter().sum(), &name, String::new()));
    }
    let outside: Cost = profile.cost_outside_definitions().into_iter().sum();
    if outside.conversions > 0 {
        rows.push(row(
            outside.time,
            outside,
            OUTSIDE_DEFINITIONS,
            String::new(),
        ));
    }
    table::print(&rows, 7, out)
}

fn print_conversion(
    profile: &Profile,
    conversion: &Conversion,
    at_its_span: Cost,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (place, cost) = (profile.place(conversion.span), conversion.cost);
    let owner = conversion
        .definition
        .map(|it| &profile.definitions()[it].name);
    let owner = owner.map_or(String::new(), |name| format!(" in {name}"));
    let (outcome, labels) = match (conversion.work.compares(), conversion.verdict) {
        (true, verdict) => (verdict.to_string(), &["left", "right"][..]),
        (false, Verdict::Equal) => (conversion.work.to_string(), &["term", "result"][..]),
        (false, verdict) => (format!("{}, {verdict}", conversion.work), &["term"][..]),
    };
    writeln!(out, "  {place}{owner}: {outcome}")?;
    writeln!(out, "    cost    {}, {}", time(cost.time), counts(cost))?;
    let sides = profile.side_texts(conversion, CHARACTERS_OF_A_SIDE);
    for (label, side) in labels.iter().zip(sides) {
        writeln!(out, "    {label:6}  {side}")?;
    }
    let mut bodies = conversion.beta_by_body.clone();
    bodies.retain(|&(_, beta)| beta >= cost.beta / 100);
    if !bodies.is_empty() {
        bodies.sort_by_key(|&(_, beta)| Reverse(beta));
        let describe = |&(body, beta): &(usize, u64)| {
            format!(
                "{} {}",
                profile.bodies()[body].name,
                percent(beta, cost.beta)
            )
        };
        let shares: Vec<_> = bodies
            .iter()
            .take(BODIES_OF_A_CONVERSION)
            .map(describe)
            .collect();
        writeln!(out, "    β in    {}", shares.join(", "))?;
    }
    if at_its_span.conversions > 1 {
        let (count, sum) = (with_commas(at_its_span.conversions), at_its_span);
        let (time, beta) = (time(sum.time), with_commas(sum.beta));
        writeln!(
            out,
            "    the dearest of {count} at this place, which take {time} and {beta} β"
        )?;
    }
    Ok(())
}

fn print_bodies(profile: &Profile, top: usize, out: &mut dyn Write) -> io::Result<()> {
    let total = profile.total().beta;
    let row =
        |beta, name: &str, place| vec![with_commas(beta), percent(beta, total), name.into(), place];
    let sum = |part: &[(u64, _)]| part.iter().map(|it| it.0).fold(0, u64::saturating_add);
    let mut bodies: Vec<_> = profile
        .beta_by_body()
        .into_iter()
        .zip(profile.bodies())
        .collect();
    bodies.sort_by_key(|&(beta, _)| Reverse(beta));

    let (shown, others) = bodies.split_at(top.min(bodies.len()));
    let mut rows = Vec::new();
    for &(beta, body) in shown {
        let place = body
            .definition
            .map(|it| line_of(profile, profile.definitions()[it].span));
        rows.push(row(beta, &body.name, place.unwrap_or_default()));
    }
    let others_name = format!("({})", counted(others.len() as u64, "other"));
    for (beta, name) in [
        (sum(others), &*others_name),
        (total.saturating_sub(sum(&bodies)), OUTSIDE_BODIES),
    ] {
        rows.extend((beta > 0).then(|| row(beta, name, String::new())));
    }
    table::print(&rows, 2, out)
}

/// The totals, then the definitions whose cost has changed since `old`.
pub fn print_changes(
    profile: &Profile,
    old: &Profile,
    top: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    print_totals(profile, out)?;
    let row = |costs: [Option<Cost>; 2], labels: [String; 3]| {
        let show = |figure: fn(Cost) -> String| costs.map(|it| it.map_or("-".to_owned(), figure));
        let figures = [
            show(|it| time(it.time)),
            show(|it| with_commas(it.beta)),
            show(|it| with_commas(it.unfoldings)),
        ];
        figures.into_iter().flatten().chain(labels).collect()
    };
    let whole = |profile: &Profile| {
        let mut cost = profile.total();
        cost.time = profile.time();
        Some(cost)
    };
    let mut rows = vec![
        cells(["time was", "now", "β was", "now", "unfoldings was", "now"]),
        row(
            [whole(old), whole(profile)],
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

fn cells<const N: usize>(texts: [&str; N]) -> Vec<String> {
    texts.map(String::from).to_vec()
}

fn line_of(profile: &Profile, span: Span) -> String {
    let place = profile.place(span);
    format!("{}:{}", place.path, place.line)
}

fn counts(cost: Cost) -> String {
    format!(
        "{} β, {}, {} made, {} reused",
        with_commas(cost.beta),
        counted(cost.unfoldings, "unfolding"),
        counted(cost.nodes, "node"),
        counted(cost.reused, "result"),
    )
}

fn percent(part: u64, whole: u64) -> String {
    format!("{:.0}%", 100.0 * part as f64 / whole.max(1) as f64)
}

fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds @ 0.001.. => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{:.0} µs", seconds * 1e6),
    }
}
