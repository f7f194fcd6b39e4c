//! A reduction by one of the strategies.

use std::io::{self, Write};

use clap::builder::styling::AnsiColor;
use lamgraph_reducer::{Budget, Eta};
use lamgraph_traces::{Excerpt, Excerpts, Mismatch, Recording, Trace, Wrong};
use serde_json::Value;

use super::{Fault, NODES_ALONE, ending_phrase, json_of_step, short_text, summary};
use crate::status::Failure;

/// How much of a term is shown among the other steps.
const NODES_IN_A_LIST: usize = 150;
/// The column of rules is as wide as the first of them need, within reason.
const STEPS_THAT_SET_THE_WIDTH: usize = 1000;
const WIDEST_RULE: usize = 32;

pub fn json(trace: &mut Trace, step: usize) -> Value {
    let term = trace.term(step);
    let mut object = json_of_step(trace.len(), step, trace.graph(), Some(term));
    object["strategy"] = trace.strategy().name().into();
    object["ending"] = trace.ending().to_string().into();
    object["beta"] = trace.counts().beta.into();
    object["unfoldings"] = trace.counts().unfoldings.into();
    if trace.eta() == Eta::On {
        object["eta"] = trace.counts().eta.into();
    }
    if let Some(cycle) = trace.cycle() {
        object["repeats"] = cycle.start.into();
    }
    object
}

pub fn print_steps(recording: &Recording, trace: &Trace) -> io::Result<()> {
    let mut out = io::BufWriter::new(anstream::stdout());
    let mut excerpts = trace.excerpts(NODES_IN_A_LIST).folded();
    let digits = trace.len().to_string().len();
    let mut lines = (0..=trace.len()).map(|step| line(trace, &mut excerpts, step));
    let first: Vec<_> = lines.by_ref().take(STEPS_THAT_SET_THE_WIDTH).collect();
    let widths = first.iter().map(|(action, _)| action.chars().count());
    let width = widths.max().unwrap_or(0).min(WIDEST_RULE);
    for (step, (action, term)) in first.into_iter().chain(lines).enumerate() {
        writeln!(out, "{step:digits$}  {action:width$}  {term}")?;
    }
    writeln!(out, "{}", summary(recording))?;
    out.flush()
}

pub fn line_alone(trace: &Trace, step: usize) -> (String, String) {
    line(trace, &mut trace.excerpts(NODES_ALONE).folded(), step)
}

/// What comes after `step` steps, and the term then.
fn line(trace: &Trace, excerpts: &mut Excerpts<'_>, step: usize) -> (String, String) {
    let (term, action) = excerpts.term_and_action(step);
    (
        action.unwrap_or_else(|| trace.ending().to_string()),
        marked(&term),
    )
}

pub fn first_fault(trace: &mut Trace, budget: &mut Budget) -> Result<Option<Fault>, Failure> {
    let verified = trace.verify(budget);
    let wrong = verified.map_err(|stopped| Failure::stopped("verifying", stopped))?;
    Ok(wrong.map(|wrong| Fault {
        step: wrong.step,
        message: explain(trace, &wrong),
        notes: terms_to_compare(trace, &wrong),
    }))
}

fn marked(excerpt: &Excerpt) -> String {
    let style = AnsiColor::Yellow.on_default().bold();
    excerpt.marked(&format!("{style}«{style:#}"), &format!("{style}»{style:#}"))
}

fn explain(trace: &Trace, wrong: &Wrong) -> String {
    let (step, strategy) = (wrong.step, trace.strategy());
    let why = match &wrong.mismatch {
        Mismatch::Term(_) => format!("{strategy} gives another term"),
        Mismatch::Rules(expected) => {
            let rule = trace.step(step).map(|it| it.label()).unwrap_or_default();
            format!("it is recorded as {rule}, but {strategy} takes {expected}")
        }
        Mismatch::NoStep(ending) => {
            format!("{strategy} stops before it, {}", ending_phrase(*ending))
        }
        Mismatch::Ending(expected) => {
            let (recorded, stops) = (trace.ending(), |it| format!("stops, {}", ending_phrase(it)));
            let instead = expected.map_or("goes on".to_owned(), stops);
            return format!(
                "the ending is wrong: it is recorded as {recorded}, but after step {step} \
                 {strategy} {instead}"
            );
        }
        Mismatch::Cycle if let Some(cycle) = trace.cycle() => {
            return format!("the ending is wrong: it is not so that {cycle}");
        }
        _ => "its term is right, but not its redexes or their place".to_owned(),
    };
    format!("step {step} is wrong: {why}")
}

fn terms_to_compare(trace: &mut Trace, wrong: &Wrong) -> Vec<String> {
    let Mismatch::Term(expected) = wrong.mismatch else {
        return Vec::new();
    };
    let terms = [
        ("before", trace.term(wrong.step - 1)),
        ("expected", expected),
        ("recorded", trace.term(wrong.step)),
    ];
    let line = |(label, term)| format!("{label:8}  {}", short_text(trace.graph(), term));
    terms.map(line).into()
}
