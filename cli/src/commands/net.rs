//! `trace --strategy optimal`, and `replay` of what it saves.

use std::io::{self, Write};
use std::path::Path;

use lamgraph_reducer::optimal::{self, Interaction};
use lamgraph_reducer::print::{Printer, with_commas};
use lamgraph_reducer::strategy::Ending;
use lamgraph_reducer::{Graph, Stopped, Term};
use lamgraph_traces::Source;
use lamgraph_traces::net::{NetMismatch, NetTrace, NetWrong, Schedule};
use serde_json::{Map, Value};

use super::trace::{counted, on_file, require_finished};
use super::{replay, trace};
use crate::status::{Failure, Outcome, Status, after_writing};
use crate::{progress, report};

/// How hard to try to read a net as a term: among the other steps, and when it stands alone.
const EFFORT_IN_A_LIST: usize = 3_000;
const EFFORT_ALONE: usize = 10_000_000;
/// Only the first β steps of a list get their terms.
const TERMS_IN_A_LIST: usize = 1_000;
const CHARACTERS_IN_A_LIST: usize = 300;
const NODES_AS_A_TREE: u64 = 10_000;
const WIDEST_RULE: usize = 40;

fn refusal(subject: &str, failure: optimal::Failure) -> Failure {
    match failure {
        optimal::Failure::Stopped(stopped) => Failure::stopped(subject, stopped),
        optimal::Failure::NotPure => Failure::unusable(format!("{subject} {failure}")),
        _ => Failure::new(Status::Limit, format!("{subject} {failure}")),
    }
}

pub fn trace(
    graph: Graph,
    term: Term,
    source: Source,
    subject: &str,
    arguments: &trace::Arguments,
) -> Outcome {
    let schedule = match arguments.rounds {
        true => Schedule::Rounds,
        false => Schedule::Single,
    };
    let max_steps = arguments.max_steps.try_into().unwrap_or(usize::MAX);
    let budget = &mut arguments.limits.budget();
    let recorded = progress::show("tracing", || {
        NetTrace::record(graph, term, schedule, source, max_steps, budget)
    });
    let mut trace = recorded.map_err(|failure| refusal(subject, failure))?;
    if trace.ending() == Ending::Interrupted {
        return Err(Failure::stopped(subject, Stopped::Cancelled));
    }

    let mut out = io::stdout();
    let saved = (arguments.output.as_deref()).filter(|&path| path != Path::new("-"));
    if let Some(path) = saved {
        on_file("saving", || trace.save(path))?;
    }
    let written = match saved {
        _ if arguments.json => writeln!(out, "{}", Value::Object(to_json(&mut trace, None))),
        Some(path) => writeln!(out, "{}: {}", path.display(), summary(&trace)),
        None if arguments.output.is_some() => out.write_all(trace.to_ron().as_bytes()),
        None => print_steps(&mut trace),
    };
    after_writing(written, Status::Yes)?;
    require_finished(trace.ending(), trace.len(), subject, arguments.limits)
}

pub fn replay(mut trace: NetTrace, arguments: &replay::Arguments) -> Outcome {
    let step = replay::require_step(arguments.step, trace.len())?;
    let mut wrong = None;
    if arguments.verify {
        let verified = progress::show("verifying", || trace.verify(&mut arguments.limits.budget()));
        wrong = verified.map_err(|failure| refusal("verifying", failure))?;
    }

    let mut out = io::stdout();
    let written = if arguments.json {
        let mut object = to_json(&mut trace, step);
        if arguments.verify {
            object.insert("verified".into(), wrong.is_none().into());
            object.insert("wrong_step".into(), wrong.as_ref().map(|it| it.step).into());
        }
        writeln!(out, "{}", Value::Object(object))
    } else if let Some(step) = step {
        let term = trace.terms(&[step], EFFORT_ALONE)[0];
        let text = term.map(|term| text(trace.graph(), term));
        let text = text.unwrap_or_else(|| "(its term cannot be read out)".to_owned());
        writeln!(out, "{step}  {}  {text}", next_rule(&trace, step))
    } else if !arguments.verify {
        print_steps(&mut trace)
    } else if wrong.is_none() {
        writeln!(out, "verified: {}", summary(&trace))
    } else {
        Ok(())
    };
    if let Some(wrong) = &wrong {
        report::error(&explain(&trace, wrong), None);
    }
    after_writing(written, wrong.map_or(Status::Yes, |_| Status::No))
}

/// `39 steps of optimal (11 β, 28 bookkeeping), ending in a normal form`.
fn summary(trace: &NetTrace) -> String {
    let noun = match trace.schedule() {
        Schedule::Rounds => "round",
        _ => "step",
    };
    format!(
        "{} of optimal ({} β, {} bookkeeping), {}",
        counted(trace.len() as u64, noun),
        with_commas(trace.counts().beta),
        with_commas(trace.counts().bookkeeping),
        replay::ending_phrase(trace.ending()),
    )
}

fn next_rule(trace: &NetTrace, step: usize) -> String {
    (trace.step(step + 1)).map_or_else(|| trace.ending().to_string(), |next| next.label())
}

/// A line for each net: its number, the rules that come next, and its term where β has changed it.
fn print_steps(trace: &mut NetTrace) -> io::Result<()> {
    let last = trace.len();
    let follows_beta = |&at: &usize| trace.step(at).is_none_or(|step| !step.is_bookkeeping());
    let shown = (0..last).filter(follows_beta).take(TERMS_IN_A_LIST);
    let shown: Vec<_> = shown.chain([last]).collect();
    let terms = trace.terms(&shown, EFFORT_IN_A_LIST);

    let rules = (0..=last).map(|at| next_rule(trace, at).chars().count());
    let width = rules.max().unwrap_or(0).min(WIDEST_RULE);
    let digits = last.to_string().len();
    let printer = Printer::new(trace.graph()).limit(CHARACTERS_IN_A_LIST);
    let mut out = io::BufWriter::new(io::stdout());
    for step in 0..=last {
        let rule = next_rule(trace, step);
        match shown.binary_search(&step).ok().and_then(|at| terms[at]) {
            Some(term) => writeln!(out, "{step:digits$}  {rule:width$}  {}", printer.text(term))?,
            None => writeln!(out, "{step:digits$}  {rule}")?,
        }
    }
    writeln!(out, "{}", summary(trace))?;
    out.flush()
}

fn text(graph: &Graph, term: Term) -> String {
    match graph.size(term).tree.is_at_most(NODES_AS_A_TREE) {
        true => Printer::new(graph).text(term),
        false => Printer::new(graph).shared().text(term),
    }
}

/// The keys of `--json`, with the term of `step` or else the last; null if it cannot be read out.
fn to_json(trace: &mut NetTrace, step: Option<usize>) -> Map<String, Value> {
    let step = step.unwrap_or(trace.len());
    let term = trace.terms(&[step], EFFORT_ALONE)[0];
    let size = term.map(|term| trace.graph().size(term));
    let keys: [(_, Value); _] = [
        ("steps", trace.len().into()),
        ("term", term.map(|term| text(trace.graph(), term)).into()),
        ("step", step.into()),
        ("nodes", size.map(|size| size.nodes).into()),
        ("tree_size", size.and_then(|size| size.tree.exact()).into()),
        ("strategy", "optimal".into()),
        ("ending", trace.ending().to_string().into()),
        ("beta", trace.counts().beta.into()),
        ("bookkeeping", trace.counts().bookkeeping.into()),
        ("agents", trace.net(step).len().into()),
    ];
    (keys.into_iter().map(|(key, value)| (key.into(), value))).collect()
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
            (Printer::new(trace.graph()).limit(CHARACTERS_IN_A_LIST)).text(term)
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
