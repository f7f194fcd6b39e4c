//! A profile as one JSON object for each definition.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::time::Duration;

use lamgraph_traces::Profile;
use lamgraph_traces::profile::{CallTree, Conversion, Cost, Outcome};
use serde_json::{Value, json};

use super::text::OUTSIDE_DEFINITIONS;

pub fn print(profile: &Profile, old: Option<&Profile>, out: &mut dyn Write) -> io::Result<()> {
    let mut conversions = vec![Vec::new(); profile.definitions().len()];
    for conversion in profile.conversions() {
        if let Some(index) = conversion.definition {
            conversions[index].push(conversion);
        }
    }
    let mut errors = vec![None; conversions.len()];
    for failure in profile.failures().iter().rev() {
        if let Some(index) = failure.definition {
            errors[index] = Some(&*failure.message);
        }
    }
    let has_calls = profile.conversions().iter().any(|it| it.calls.is_some());
    let mut changes = vec![None; conversions.len()];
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
        object["rules"] = definition.rules.into();
        object["outcome"] = profile.outcome().map(outcome).into();
        object["error"] = errors[index].into();
        let dearest = conversions[index]
            .iter()
            .min_by_key(|it| Reverse(it.cost.beta));
        object["dearest"] = dearest.map(|it| describe(profile, it)).into();
        if has_calls {
            let tree = CallTree::merged(conversions[index].iter().flat_map(|it| &it.calls));
            (object["chain"], object["calls"]) = (tree.chain(tree.hottest()).into(), calls(&tree));
        }
        if let Some(change) = &changes[index] {
            object["trend"] = change.trend().to_string().into();
            object["baseline"] = change.before.map(baseline).into();
            object["growth"] = change.growth().into();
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
        "trial": conversion.is_trial,
        "beta": conversion.cost.beta,
    })
}

fn outcome(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Accepted => "accepted",
        Outcome::Undecided => "undecided",
        Outcome::Refused => "refused",
        _ => "unusable",
    }
}

fn calls(tree: &CallTree) -> Value {
    let describe = |(index, _): (usize, usize)| {
        let frame = &tree.frames()[index];
        json!({
            "chain": tree.chain(index),
            "calls": frame.calls,
            "self": frame.own,
            "total": frame.total,
        })
    };
    tree.in_order().into_iter().map(describe).collect()
}
