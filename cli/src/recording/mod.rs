//! What `trace` and `replay` print of a recorded reduction, whether of terms or of nets.

mod nets;
mod terms;

use std::io;
use std::path::Path;

use lamgraph_reducer::print::Printer;
use lamgraph_reducer::strategy::Ending;
use lamgraph_reducer::{Budget, Graph, Term};
use lamgraph_traces::FileError;
use serde_json::{Value, json};

use crate::status::Failure;

/// A term that stands alone is written as a tree up to this size.
const NODES_ALONE: usize = 10_000;
const CHARACTERS_IN_AN_ERROR: usize = 300;

pub trait Recording {
    fn steps(&self) -> usize;

    fn ending(&self) -> Ending;

    fn save(&self, path: &Path) -> Result<(), FileError>;

    fn to_ron(&self) -> String;

    /// `7 steps of cbv (5 β, 2 unfoldings), ending in a value`.
    fn summary(&self) -> String;

    /// The rules of the step with this number, if there is one.
    fn label(&self, number: usize) -> Option<String>;

    /// The object of `--json`, with the term after `step` steps.
    fn json(&mut self, step: usize) -> Value;

    /// A line for each step, and the summary.
    fn print_steps(&mut self) -> io::Result<()>;

    fn print_step(&mut self, step: usize) -> io::Result<()>;

    fn first_fault(&mut self, budget: &mut Budget) -> Result<Option<Fault>, Failure>;

    /// What comes after `step` steps: a rule, or the ending.
    fn next_rule(&self, step: usize) -> String {
        (self.label(step + 1)).unwrap_or_else(|| self.ending().to_string())
    }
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

/// All of `term`: as a tree while that is small, and with `let` above that.
fn whole_text(graph: &Graph, term: Term) -> String {
    match graph.size(term).tree.is_at_most(NODES_ALONE as u64) {
        true => Printer::new(graph).text(term),
        false => Printer::new(graph).shared().text(term),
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
        "term": term.map(|term| whole_text(graph, term)),
        "step": step,
        "nodes": size.map(|size| size.nodes),
        "tree_size": size.and_then(|size| size.tree.exact()),
    })
}
