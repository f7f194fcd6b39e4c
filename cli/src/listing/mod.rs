//! What `trace` and `replay` print of a recorded reduction, whether of terms or of nets.

mod nets;
mod terms;

use std::io::{self, Write};
use std::sync::Arc;

use lamgraph_reducer::print::Printer;
use lamgraph_reducer::strategy::Ending;
use lamgraph_reducer::{Budget, Graph, Term};
use lamgraph_text::counted;
use lamgraph_traces::net::Schedule;
use lamgraph_traces::{Method, Recording};
use serde_json::{Value, json};

use crate::status::Failure;

/// A term that stands alone is written as a tree up to this size.
const NODES_ALONE: usize = 10_000;
const CHARACTERS_IN_AN_ERROR: usize = 300;

/// `7 steps of cbv (5 β, 2 unfoldings), ending in a value`.
pub fn summary(recording: &Recording) -> String {
    let (noun, method) = match recording.method() {
        Method::Steps(strategy, _) => ("step", strategy.name()),
        Method::Optimal(Schedule::Rounds) => ("round", "optimal"),
        Method::Optimal(_) => ("step", "optimal"),
    };
    let ending = match recording.cycle() {
        Some(cycle) => format!("ending in a loop: {cycle}"),
        None => ending_phrase(recording.ending()),
    };
    let steps = counted(recording.last_step() as u64, noun);
    let by = match recording.earlier_steps() {
        0 => format!(" of {method}"),
        earlier => format!(", chosen up to step {earlier} and then of {method}"),
    };
    format!("{steps}{by} ({}), {ending}", recording.totals())
}

/// The object of `--json`, with the term after `step` steps.
pub fn json(recording: &mut Recording, step: usize) -> Value {
    match recording {
        Recording::Terms(trace) => terms::json(Arc::make_mut(trace), step),
        Recording::Net(trace) => nets::json(Arc::make_mut(trace), step),
    }
}

/// A line for each step, and the summary.
pub fn print_steps(recording: &mut Recording) -> io::Result<()> {
    let read_back = match recording {
        Recording::Terms(_) => Vec::new(),
        Recording::Net(trace) => nets::terms_to_list(Arc::make_mut(trace)),
    };
    match &*recording {
        Recording::Terms(trace) => terms::print_steps(recording, trace),
        Recording::Net(_) => nets::print_steps(recording, &read_back),
    }
}

pub fn print_step(recording: &mut Recording, step: usize) -> io::Result<()> {
    let (rule, term) = match recording {
        Recording::Terms(trace) => terms::line_alone(trace, step),
        Recording::Net(trace) => {
            let term = nets::text_alone(Arc::make_mut(trace), step);
            (next_rule(recording, step), term)
        }
    };
    writeln!(anstream::stdout(), "{step}  {rule}  {term}")
}

pub fn first_fault(
    recording: &mut Recording,
    budget: &mut Budget,
) -> Result<Option<Fault>, Failure> {
    match recording {
        Recording::Terms(trace) => terms::first_fault(Arc::make_mut(trace), budget),
        Recording::Net(trace) => nets::first_fault(Arc::make_mut(trace), budget),
    }
}

/// What comes after `step` steps: a rule, or the ending.
fn next_rule(recording: &Recording, step: usize) -> String {
    (recording.rule(step + 1)).unwrap_or_else(|| recording.ending().to_string())
}

/// Why a recording does not verify.
pub struct Fault {
    pub step: usize,
    pub message: String,
    pub notes: Vec<String>,
}

fn ending_phrase(ending: Ending) -> String {
    match ending {
        Ending::Stuck => "ending stuck".to_owned(),
        Ending::Aborted => "ending in abort".to_owned(),
        Ending::Interrupted => ending.to_string(),
        _ if ending.is_finished() => format!("ending in a {ending}"),
        _ => format!("cut off by the {ending}"),
    }
}

/// All of `term`: as a tree while that is small, and by `shared` above that.
fn whole_text<'a>(graph: &'a Graph, term: Term, shared: fn(Printer<'a>) -> Printer<'a>) -> String {
    match graph.size(term).tree.is_at_most(NODES_ALONE as u64) {
        true => Printer::new(graph).text(term),
        false => shared(Printer::new(graph)).text(term),
    }
}

fn short_text(graph: &Graph, term: Term) -> String {
    Printer::new(graph).limit(CHARACTERS_IN_AN_ERROR).text(term)
}

/// The keys of `--json` that every recording has. The term's are null if it cannot be read out.
fn json_of_step(steps: usize, step: usize, graph: &Graph, term: Option<Term>) -> Value {
    let size = term.map(|term| graph.size(term));
    json!({
        "steps": steps,
        "term": term.map(|term| whole_text(graph, term, Printer::shared)),
        "step": step,
        "nodes": size.map(|size| size.nodes),
        "tree_size": size.and_then(|size| size.tree.exact()),
    })
}
