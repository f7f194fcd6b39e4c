//! `lamgraph replay`: prints or verifies a saved reduction.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::builder::styling::Style;
use lamgraph_reducer::print::{Printer, with_commas};
use lamgraph_reducer::strategy::Ending;
use lamgraph_traces::{Document, Excerpt, Mismatch, Trace, Wrong};
use serde_json::{Map, Value};

use super::trace::{counted, on_file};
use crate::options::{self, LimitOptions};
use crate::status::{Failure, Outcome, Status, after_writing};
use crate::{progress, report};

const EXAMPLES: &str = "Examples:
  lamgraph replay traces/samples/church-multiplication.ron
  lamgraph replay steps.ron --step 1000
  lamgraph replay steps.ron --verify";

/// How much of a term is shown among the other steps, and how much when it stands alone.
const NODES_IN_A_LIST: usize = 150;
const NODES_ALONE: usize = 10_000;
const CHARACTERS_IN_AN_ERROR: usize = 300;
/// The column of rules is as wide as the first of them need, within reason.
const STEPS_THAT_SET_THE_WIDTH: usize = 1000;
const WIDEST_RULE: usize = 24;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file that `lamgraph trace` saved, or - for standard input
    #[arg(value_name = "TRACE.ron")]
    trace: PathBuf,
    /// Recompute every step, and name the first wrong one
    #[arg(long)]
    pub(super) verify: bool,
    /// Print only the term after this many steps; 0 is the start
    #[arg(long, value_name = "N", value_parser = options::parse_count)]
    pub(super) step: Option<u64>,
    /// Print one JSON object: the number of steps, and the last term or that of --step
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) limits: LimitOptions,
}

pub fn run(arguments: Arguments) -> Outcome {
    let path = &arguments.trace;
    let document = on_file("loading", || match path == Path::new("-") {
        true => Document::read(io::stdin().lock()),
        false => Document::load(path),
    })?;
    match document {
        Document::Trace(trace) => replay(trace, &arguments),
        Document::Net(trace) => super::net::replay(trace, &arguments),
        _ => {
            let failure = Failure::unusable(format!("{} is not a trace", path.display()));
            Err(failure.with_help("a profile opens with `lamgraph profile` or in the viewer"))
        }
    }
}

/// The value of `--step`, if a trace of `steps` has such a step.
pub fn require_step(step: Option<u64>, steps: usize) -> Result<Option<usize>, Failure> {
    match step {
        Some(step) if step > steps as u64 => {
            let [step, last] = [step, steps as u64].map(with_commas);
            let message = format!("there is no step {step}: the trace runs from 0 to {last}");
            Err(Failure::unusable(message))
        }
        step => Ok(step.map(|step| step as usize)),
    }
}

fn replay(mut trace: Trace, arguments: &Arguments) -> Outcome {
    let step = require_step(arguments.step, trace.len())?;
    let mut wrong = None;
    if arguments.verify {
        let verified = progress::show("verifying", || trace.verify(&mut arguments.limits.budget()));
        wrong = verified.map_err(|stopped| Failure::stopped("verifying", stopped))?;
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
        print_step(&trace, step)
    } else if !arguments.verify {
        print_steps(&trace)
    } else if wrong.is_none() {
        writeln!(out, "verified: {}", summary(&trace))
    } else {
        Ok(())
    };
    if let Some(wrong) = &wrong {
        report_wrong(&mut trace, wrong);
    }
    after_writing(written, wrong.map_or(Status::Yes, |_| Status::No))
}

/// `7 steps of cbv (5 β, 2 unfoldings), ending in a value`.
pub fn summary(trace: &Trace) -> String {
    let counts = trace.counts();
    format!(
        "{} of {} ({} β, {}), {}",
        counted(counts.steps, "step"),
        trace.strategy(),
        with_commas(counts.beta),
        counted(counts.unfoldings, "unfolding"),
        ending_phrase(trace.ending()),
    )
}

pub fn ending_phrase(ending: Ending) -> String {
    match ending {
        Ending::Stuck => "ending stuck".to_owned(),
        Ending::Aborted => "ending in abort".to_owned(),
        Ending::Interrupted => ending.to_string(),
        _ if ending.is_finished() => format!("ending in a {ending}"),
        _ => format!("cut off by the {ending}"),
    }
}

/// A line for each term: its number, the rule that comes next, and its text with the redexes marked.
pub fn print_steps(trace: &Trace) -> io::Result<()> {
    let mut out = io::BufWriter::new(anstream::stdout());
    let mut excerpts = trace.excerpts(NODES_IN_A_LIST);
    let digits = trace.len().to_string().len();
    let first_rules =
        (0..=trace.len().min(STEPS_THAT_SET_THE_WIDTH)).map(|at| next_rule(trace, at));
    let width = first_rules.map(|rule| rule.chars().count()).max();
    let width = width.unwrap_or(0).min(WIDEST_RULE);
    for step in 0..=trace.len() {
        let (rule, term) = (next_rule(trace, step), marked(&excerpts.term(step)));
        writeln!(out, "{step:digits$}  {rule:width$}  {term}")?;
    }
    writeln!(out, "{}", summary(trace))?;
    out.flush()
}

fn print_step(trace: &Trace, step: usize) -> io::Result<()> {
    let term = marked(&trace.excerpts(NODES_ALONE).term(step));
    writeln!(
        anstream::stdout(),
        "{step}  {}  {term}",
        next_rule(trace, step)
    )
}

fn next_rule(trace: &Trace, step: usize) -> String {
    (trace.step(step + 1)).map_or_else(|| trace.ending().to_string(), |next| next.label())
}

fn marked(excerpt: &Excerpt) -> String {
    let style = Style::new()
        .bold()
        .fg_color(Some(clap::builder::styling::AnsiColor::Yellow.into()));
    excerpt.marked(&format!("{style}«{style:#}"), &format!("{style}»{style:#}"))
}

/// The keys of `--json`, with the term of `step` or else the last.
pub fn to_json(trace: &mut Trace, step: Option<usize>) -> Map<String, Value> {
    let step = step.unwrap_or(trace.len());
    let term = trace.term(step);
    let (size, counts) = (trace.graph().size(term), trace.counts());
    let printer = match size.tree.is_at_most(NODES_ALONE as u64) {
        true => Printer::new(trace.graph()),
        false => Printer::new(trace.graph()).shared(),
    };
    let keys: [(_, Value); _] = [
        ("steps", trace.len().into()),
        ("term", printer.text(term).into()),
        ("step", step.into()),
        ("nodes", size.nodes.into()),
        ("tree_size", size.tree.exact().into()),
        ("strategy", trace.strategy().name().into()),
        ("ending", trace.ending().to_string().into()),
        ("beta", counts.beta.into()),
        ("unfoldings", counts.unfoldings.into()),
    ];
    (keys.into_iter().map(|(key, value)| (key.into(), value))).collect()
}

fn report_wrong(trace: &mut Trace, wrong: &Wrong) {
    let (step, strategy) = (wrong.step, trace.strategy());
    let rule = trace.step(step).map(|it| it.label()).unwrap_or_default();
    let message = match &wrong.mismatch {
        Mismatch::Term(_) => format!("step {step} is wrong: {strategy} gives another term"),
        Mismatch::Rules(expected) => {
            format!(
                "step {step} is wrong: it is recorded as {rule}, but {strategy} takes {expected}"
            )
        }
        Mismatch::NoStep(ending) => {
            format!(
                "step {step} is wrong: {strategy} stops before it, {}",
                ending_phrase(*ending)
            )
        }
        Mismatch::Ending(expected) => format!(
            "the ending is wrong: it is recorded as {}, but after step {step} {strategy} {}",
            trace.ending(),
            expected.map_or("goes on".to_owned(), |it| format!(
                "stops, {}",
                ending_phrase(it)
            )),
        ),
        _ => format!("step {step} is wrong: its term is right, but not its redexes or their place"),
    };
    report::error(&message, None);
    if let Mismatch::Term(expected) = wrong.mismatch {
        let terms = [trace.term(step - 1), expected, trace.term(step)];
        for (label, term) in ["before", "expected", "recorded"].into_iter().zip(terms) {
            let printer = Printer::new(trace.graph()).limit(CHARACTERS_IN_AN_ERROR);
            report::note(&format!("  = {label:8}  {}", printer.text(term)));
        }
    }
}
