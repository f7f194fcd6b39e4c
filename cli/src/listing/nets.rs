//! A reduction by the optimal engine.

use std::io::{self, Write};

use lamgraph_reducer::fold::{Digits, Glossary};
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::optimal::Interaction;
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{Budget, Graph, Term};
use lamgraph_traces::Recording;
use lamgraph_traces::net::{NetMismatch, NetTrace, NetWrong};
use serde_json::Value;

use super::{Fault, json_of_step, next_rule, short_text, summary, whole_text};
use crate::status::Failure;

/// How hard to try to read a net as a term: among the other steps, and when it stands alone.
const EFFORT_IN_A_LIST: usize = 3_000;
const EFFORT_ALONE: usize = 10_000_000;
/// Only the first β steps of a list get their terms.
const TERMS_IN_A_LIST: usize = 1_000;
const CHARACTERS_IN_A_LIST: usize = 300;
const WIDEST_RULE: usize = 40;

pub fn json(trace: &mut NetTrace, step: usize) -> Value {
    let term = trace.terms(&[step], EFFORT_ALONE)[0];
    let mut object = json_of_step(trace.len(), step, trace.graph(), term);
    object["strategy"] = "optimal".into();
    object["ending"] = trace.ending().to_string().into();
    object["beta"] = trace.counts().beta.into();
    object["bookkeeping"] = trace.counts().bookkeeping.into();
    object["agents"] = trace.net(step).len().into();
    object
}

/// A net's term is shown only where β has changed it.
pub fn terms_to_list(trace: &mut NetTrace) -> Vec<(usize, Option<Term>)> {
    let last = trace.len();
    let follows_beta = |&at: &usize| trace.step(at).is_none_or(|step| !step.is_bookkeeping());
    let shown = (0..last).filter(follows_beta).take(TERMS_IN_A_LIST);
    let shown: Vec<_> = shown.chain([last]).collect();
    let terms = trace.terms(&shown, EFFORT_IN_A_LIST);
    shown.into_iter().zip(terms).collect()
}

pub fn print_steps(recording: &Recording, terms: &[(usize, Option<Term>)]) -> io::Result<()> {
    let last = recording.last_step();
    let widths = (0..=last).map(|step| next_rule(recording, step).chars().count());
    let width = widths.max().unwrap_or(0).min(WIDEST_RULE);
    let digits = last.to_string().len();
    let (mut graph, mut glossary) = (
        recording.graph().clone(),
        glossary(recording.graph(), recording.start()),
    );
    let mut text = |term| {
        let folded = glossary.fold(&mut graph, term);
        Printer::new(&graph)
            .limit(CHARACTERS_IN_A_LIST)
            .text(folded)
    };
    let mut out = io::BufWriter::new(io::stdout());
    for step in 0..=last {
        let rule = next_rule(recording, step);
        let listed = terms.binary_search_by_key(&step, |it| it.0).ok();
        match listed.and_then(|at| terms[at].1).map(&mut text) {
            Some(term) => writeln!(out, "{step:digits$}  {rule:width$}  {term}")?,
            None => writeln!(out, "{step:digits$}  {rule}")?,
        }
    }
    writeln!(out, "{}", summary(recording))?;
    out.flush()
}

pub fn text_alone(trace: &mut NetTrace, step: usize) -> String {
    match trace.terms(&[step], EFFORT_ALONE)[0] {
        Some(term) => {
            let mut graph = trace.graph().clone();
            let folded = glossary(&graph, trace.start()).fold(&mut graph, term);
            whole_text(&graph, folded, Printer::shared_for_people)
        }
        None => "(its term cannot be read out)".to_owned(),
    }
}

/// Only what the file of a net keeps, so that it lists as it did when it was recorded.
fn glossary(graph: &Graph, start: Term) -> Glossary {
    let (reached, digits) = (
        graph.definitions_reached(&[start]),
        Digits::Of(Encoding::Church),
    );
    Glossary::new(graph, reached, digits).for_reducts_of(graph, start)
}

pub fn first_fault(trace: &mut NetTrace, budget: &mut Budget) -> Result<Option<Fault>, Failure> {
    let verified = trace.verify(budget);
    let wrong = verified.map_err(|failure| Failure::of_net("verifying", failure))?;
    Ok(wrong.map(|wrong| Fault {
        step: wrong.step,
        message: explain(trace, &wrong),
        notes: Vec::new(),
    }))
}

fn explain(trace: &NetTrace, wrong: &NetWrong) -> String {
    let step = wrong.step;
    match wrong.mismatch {
        NetMismatch::Start => "the first net is wrong: it is not that of the start term".to_owned(),
        NetMismatch::NotEnabled(interaction) => format!(
            "step {step} is wrong: the rule {} does not apply to {}",
            interaction.rule.name(),
            agents(interaction)
        ),
        NetMismatch::NotNormal => format!(
            "the ending is wrong: it is recorded as normal form, but after step {step} a β step is \
             still needed"
        ),
        NetMismatch::NormalForm(term) => format!(
            "the normal form is wrong: the net after step {step} reads back as {}",
            short_text(trace.graph(), term)
        ),
        _ => format!("step {step} is wrong: its interactions leave another net"),
    }
}

fn agents(interaction: Interaction) -> String {
    match interaction.lower {
        Some(lower) => format!("agents {} and {lower}", interaction.upper),
        None => format!("agent {}", interaction.upper),
    }
}
