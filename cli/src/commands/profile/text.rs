//! A profile as text: the verdict, and then what cost most.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::mem::take;

use lamgraph_reducer::print::{counted, with_commas};
use lamgraph_traces::Profile;
use lamgraph_traces::profile::{Conversion, Cost, Measure, Span, Verdict};

use super::calls;
use super::figures::{cells, counts, line_of, line_of_definition, percent, time};
use crate::table;

pub const OUTSIDE_DEFINITIONS: &str = "(outside definitions)";

const CHARACTERS_OF_A_SIDE: usize = 86;
const CHARACTERS_OF_A_PLACE: usize = 48;
const BODIES_OF_A_CONVERSION: usize = 4;
/// A conversion's call tree is shown unless the first has this many times its steps.
const MOST_RATIO_FOR_A_TREE: u64 = 10;
/// A body or a place is listed unless the whole check has this many times its steps.
const MOST_RATIO_FOR_CODE: u64 = 200;

pub fn print(
    profile: &Profile,
    measure: Option<Measure>,
    top: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    print_heading(profile, top, out)?;
    if !profile.is_of_program() {
        writeln!(out, "\nDefinitions")?;
        print_definitions(profile, measure, top, out)?;
    }
    let (whole, conversions) = (profile.whole(), profile.conversions());
    let mut spans = profile.ranked_spans(measure, top);
    spans.retain(|(sum, _)| profile.is_of_program() || !sum.is_slight(&whole));
    if !spans.is_empty() {
        writeln!(
            out,
            "\n{}",
            if profile.is_of_program() {
                "Terms"
            } else {
                "Conversions"
            }
        )?;
    }
    for &(sum, index) in &spans {
        print_conversion(profile, &conversions[index], sum, out)?;
    }

    // Whoever asks for calls gets a tree, however little work there was.
    let mut traced: Vec<_> = spans.iter().map(|it| &conversions[it.1]).collect();
    let dearest = conversions.iter().min_by_key(|it| Reverse(it.cost.beta));
    traced.extend(dearest.filter(|_| spans.is_empty() && top > 0));
    let least = dearest
        .map_or(0, |it| it.cost.beta / MOST_RATIO_FOR_A_TREE)
        .max(1);
    for conversion in traced.into_iter().filter(|it| it.cost.beta >= least) {
        if let Some(tree) = &conversion.calls {
            let chain = calls::hottest_chain(tree).filter(|_| spans.is_empty());
            let chain = chain.map_or(String::new(), |it| format!(": {it}"));
            writeln!(out, "\nCalls at {}{chain}", title(profile, conversion))?;
            calls::print(profile, conversion, tree, top, out)?;
        }
    }
    if spans.is_empty() || whole.beta == 0 {
        return Ok(());
    }
    writeln!(out, "\nBodies in which the steps were taken")?;
    print_bodies(profile, top, out)?;
    print_places(profile, top, out)?;
    if conversions.iter().all(|it| it.calls.is_none()) {
        writeln!(out, "\nTo see which definitions lead there, add --calls.")?;
    }
    Ok(())
}

/// The verdict, the totals and the errors.
pub fn print_heading(profile: &Profile, top: usize, out: &mut dyn Write) -> io::Result<()> {
    let (whole, failures) = (profile.whole(), profile.failures());
    let (first, rest) = profile.outcome_text().split_at(1);
    write!(out, "{}{rest}. ", first.to_uppercase())?;
    match profile.is_of_program() {
        true => writeln!(
            out,
            "{} took {}",
            counted(whole.conversions, "term"),
            time(whole.time)
        ),
        false => writeln!(
            out,
            "{} in {} took {}, {:.0}% of it in {}",
            counted(profile.definitions().len() as u64, "definition"),
            counted(profile.files().len() as u64, "file"),
            time(whole.time),
            100.0 * profile.conversion_share(),
            counted(whole.conversions, "conversion"),
        ),
    }?;
    writeln!(out, "{}", counts(whole))?;
    if profile.is_mostly_not_conversion() {
        let rest = 100.0 * (1.0 - profile.conversion_share());
        writeln!(
            out,
            "Conversion is not where the time goes: {rest:.0}% is reading, parsing and typing rules."
        )?;
    }
    if failures.is_empty() || profile.is_of_program() {
        return Ok(());
    }
    writeln!(out, "\nErrors")?;
    for failure in failures.iter().take(top) {
        let place = place_in(profile, failure.span, failure.definition);
        writeln!(out, "  {place}: {}", failure.message)?;
        if let Some(conversion) = failure.conversion.map(|it| &profile.conversions()[it]) {
            writeln!(
                out,
                "    at      {}: {}",
                title(profile, conversion),
                ending(conversion)
            )?;
            print_sides(profile, conversion, out)?;
        }
    }
    if let others @ 1.. = failures.len().saturating_sub(top) {
        writeln!(out, "  ({})", counted(others as u64, "other"))?;
    }
    Ok(())
}

fn print_definitions(
    profile: &Profile,
    measure: Option<Measure>,
    top: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let row = |whole: Cost, converting: Cost, name: &str, place| {
        let figures = [whole.conversions, whole.beta, whole.unfoldings, whole.rules];
        let times = [whole.time, converting.time].map(time).into_iter();
        let cells = times.chain(figures.map(with_commas));
        cells.chain([name.to_owned(), place]).collect()
    };
    let mut rows = vec![cells([
        "time",
        "converting",
        "conversions",
        "steps",
        "unfoldings",
        "rules",
    ])];
    let (definitions, whole) = (profile.definitions(), profile.whole());
    let (mut wholes, mut parts) = (profile.whole_costs(), profile.cost_by_definition());
    let mut shown = profile.ranked_definitions(measure, top);
    shown.retain(|&index| !wholes[index].is_slight(&whole));
    for &index in &shown {
        let (name, place) = (
            &definitions[index].name,
            line_of(profile, definitions[index].span),
        );
        // What is left in the two lists is then the others'.
        rows.push(row(
            take(&mut wholes[index]),
            take(&mut parts[index]),
            name,
            place,
        ));
    }
    if let others @ 1.. = (definitions.len() - shown.len()) as u64 {
        let name = match shown.is_empty() {
            true => format!("({}, too quick to list)", counted(others, "definition")),
            false => format!("({})", counted(others, "other")),
        };
        let [whole, part] = [wholes, parts].map(|costs| costs.into_iter().sum());
        rows.push(row(whole, part, &name, String::new()));
    }
    let outside: Cost = profile.cost_outside_definitions().into_iter().sum();
    if outside.conversions > 0 {
        rows.push(row(outside, outside, OUTSIDE_DEFINITIONS, String::new()));
    }
    table::print(&rows, 6, out)
}

fn place_in(profile: &Profile, span: Span, definition: Option<usize>) -> String {
    let owner = definition.filter(|_| !profile.is_of_program());
    let owner = owner.map_or(String::new(), |it| {
        format!(" in {}", profile.definitions()[it].name)
    });
    format!("{}{owner}", profile.place(span))
}

fn title(profile: &Profile, conversion: &Conversion) -> String {
    place_in(profile, conversion.span, conversion.definition)
}

fn ending(conversion: &Conversion) -> String {
    let trial = if conversion.is_trial {
        " (a trial, not an error)"
    } else {
        ""
    };
    match (conversion.work.compares(), conversion.verdict) {
        (true, verdict) => format!("{verdict}{trial}"),
        (false, Verdict::Equal) => conversion.work.to_string(),
        (false, verdict) => format!("{}, {verdict}{trial}", conversion.work),
    }
}

fn print_sides(profile: &Profile, conversion: &Conversion, out: &mut dyn Write) -> io::Result<()> {
    let labels = match (conversion.work.compares(), conversion.verdict) {
        (true, _) => &["left", "right"][..],
        (false, Verdict::Equal) => &["term", "result"],
        (false, _) => &["term"],
    };
    let sides = profile.side_texts(conversion, CHARACTERS_OF_A_SIDE);
    (labels.iter().zip(sides)).try_for_each(|(label, side)| writeln!(out, "    {label:6}  {side}"))
}

fn print_conversion(
    profile: &Profile,
    conversion: &Conversion,
    at_its_span: Cost,
    out: &mut dyn Write,
) -> io::Result<()> {
    let cost = conversion.cost;
    writeln!(
        out,
        "  {}: {}",
        title(profile, conversion),
        ending(conversion)
    )?;
    writeln!(out, "    cost    {}, {}", time(cost.time), counts(cost))?;
    print_sides(profile, conversion, out)?;
    let mut bodies = conversion.beta_by_body.clone();
    bodies.retain(|&(_, steps)| steps >= cost.beta / 100);
    bodies.sort_by_key(|&(_, steps)| Reverse(steps));
    let describe = |&(body, steps): &(usize, u64)| {
        format!(
            "{} {}",
            profile.bodies()[body].name,
            percent(steps, cost.beta)
        )
    };
    let shares: Vec<_> = bodies
        .iter()
        .take(BODIES_OF_A_CONVERSION)
        .map(describe)
        .collect();
    if !shares.is_empty() {
        writeln!(out, "    bodies  {}", shares.join(", "))?;
    }
    if let Some(chain) = conversion.calls.as_ref().and_then(calls::hottest_chain) {
        writeln!(out, "    calls   {chain}")?;
    }
    if at_its_span.conversions > 1 {
        let (count, sum) = (with_commas(at_its_span.conversions), at_its_span);
        let (time, steps) = (time(sum.time), counted(sum.beta, "step"));
        writeln!(
            out,
            "    the dearest of {count} at this place, which take {time} and {steps}"
        )?;
    }
    Ok(())
}

/// The `top` of `items` that have enough of the `total`, the most steps first.
fn worth_listing<T>(mut items: Vec<(u64, T)>, total: u64, top: usize) -> Vec<(u64, T)> {
    items.retain(|&(steps, _)| steps >= total / MOST_RATIO_FOR_CODE);
    items.sort_by_key(|&(steps, _)| Reverse(steps));
    items.truncate(top);
    items
}

fn print_bodies(profile: &Profile, top: usize, out: &mut dyn Write) -> io::Result<()> {
    let (total, steps) = (profile.total().beta, profile.beta_by_body());
    let row = |steps, name: &str, place| {
        vec![
            with_commas(steps),
            percent(steps, total),
            name.into(),
            place,
        ]
    };
    let owned = steps.iter().copied().fold(0, u64::saturating_add);
    let shown = worth_listing(
        steps.into_iter().zip(profile.bodies()).collect(),
        total,
        top,
    );
    let (mut rows, mut rest) = (Vec::new(), owned);
    for &(steps, body) in &shown {
        rows.push(row(
            steps,
            &body.name,
            line_of_definition(profile, body.definition),
        ));
        rest = rest.saturating_sub(steps);
    }
    let others = counted((profile.bodies().len() - shown.len()) as u64, "other");
    let unowned = match profile.outcome() {
        Some(_) => OUTSIDE_DEFINITIONS,
        None => "(not recorded)",
    };
    for (steps, name) in [
        (rest, &*format!("({others})")),
        (total.saturating_sub(owned), unowned),
    ] {
        rows.extend((steps > 0).then(|| row(steps, name, String::new())));
    }
    table::print(&rows, 2, out)
}

fn print_places(profile: &Profile, top: usize, out: &mut dyn Write) -> io::Result<()> {
    let (total, places) = (profile.total().beta, profile.steps_by_place().into_iter());
    let row = |(steps, span): (u64, Span)| {
        let words = profile.text(span).split_whitespace();
        let mut text = words
            .flat_map(|word| " ".chars().chain(word.chars()))
            .skip(1);
        let mut start: String = text.by_ref().take(CHARACTERS_OF_A_PLACE).collect();
        start.extend(text.next().map(|_| '…'));
        let place = profile.place(span).to_string();
        vec![
            with_commas(steps),
            percent(steps, total),
            place,
            start.replace(char::is_control, " "),
        ]
    };
    let shown = worth_listing(
        places.map(|(span, steps)| (steps, span)).collect(),
        total,
        top,
    );
    if !shown.is_empty() {
        writeln!(out, "\nFunctions and branches that took them")?;
    }
    table::print(&Vec::from_iter(shown.into_iter().map(row)), 2, out)
}
