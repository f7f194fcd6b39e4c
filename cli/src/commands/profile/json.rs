//! A profile as one JSON object for each definition.

use std::io::{self, Write};
use std::time::Duration;

use lamgraph_traces::Profile;
use lamgraph_traces::profile::{Conversion, Cost};
use serde_json::{Value, json};

use super::text::OUTSIDE_DEFINITIONS;

pub fn print(profile: &Profile, old: Option<&Profile>, out: &mut dyn Write) -> io::Result<()> {
    let mut dearest: Vec<Option<&Conversion>> = vec![None; profile.definitions().len()];
    for conversion in profile.conversions() {
        if let Some(known) = conversion.definition.map(|index| &mut dearest[index])
            && known.is_none_or(|it| it.cost.beta < conversion.cost.beta)
        {
            *known = Some(conversion);
        }
    }
    let mut changes = vec![None; dearest.len()];
    for change in old.map_or(Vec::new(), |old| profile.changes_since(old)) {
        if let Some(index) = change.definition {
            changes[index] = Some(change);
        }
    }

    let costs = profile.cost_by_definition();
    for (index, definition) in profile.definitions().iter().enumerate() {
        let place = profile.place(definition.span);
        let mut object = row(&definition.name, place.path, definition.time, costs[index]);
        object["line"] = place.line.into();
        object["dearest"] = dearest[index].map(|it| describe(profile, it)).into();
        if let Some(change) = &changes[index] {
            object["trend"] = change.trend().to_string().into();
            object["baseline"] = change.before.map(baseline).into();
        }
        writeln!(out, "{object}")?;
    }
    for (file, cost) in profile
        .files()
        .iter()
        .zip(profile.cost_outside_definitions())
    {
        if cost.conversions > 0 {
            writeln!(
                out,
                "{}",
                row(OUTSIDE_DEFINITIONS, file.path(), cost.time, cost)
            )?;
        }
    }
    Ok(())
}

fn row(name: &str, file: &str, time: Duration, cost: Cost) -> Value {
    json!({
        "name": name,
        "file": file,
        "seconds": time.as_secs_f64(),
        "conversion_seconds": cost.time.as_secs_f64(),
        "conversions": cost.conversions,
        "beta": cost.beta,
        "unfoldings": cost.unfoldings,
        "nodes": cost.nodes,
        "reused": cost.reused,
    })
}

fn baseline(cost: Cost) -> Value {
    json!({
        "seconds": cost.time.as_secs_f64(),
        "beta": cost.beta,
        "unfoldings": cost.unfoldings,
    })
}

fn describe(profile: &Profile, conversion: &Conversion) -> Value {
    let place = profile.place(conversion.span);
    json!({
        "line": place.line,
        "column": place.column,
        "verdict": conversion.verdict.to_string(),
        "beta": conversion.cost.beta,
    })
}
