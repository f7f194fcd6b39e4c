//! `lamgraph eval`: reduces each term and prints the result.

use std::io::Write;

use lamgraph_reducer::strategy::{LoopWatch, Strategy};

use crate::engines::{Choice, Method};
use crate::input::{InputOptions, describe};
use crate::options::{self, LimitOptions};
use crate::progress;
use crate::result::{Answer, Format};
use crate::status::{Outcome, Status};

const EXAMPLES: &str = r"Examples:
  lamgraph eval -e '(\f x. f (f x)) 3'
  lamgraph eval examples/numerals.lam -e 'parigot c100'
  lamgraph eval -e '(\x. x x) ((\y. y) z)' --strategy cbv
  lamgraph eval --prelude --eta -e 'S (K f) I'
  lamgraph eval --from blc -e 0100100010 --print latex
  lamgraph eval --numerals parigot -e 3 --print dot | dot -Tsvg > three.svg";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    evaluation: Evaluation,
    /// Print one JSON object for each term
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

/// How to reduce a term and write it.
#[derive(clap::Args, Clone, Copy)]
pub struct Evaluation {
    /// The engine that finds the normal form [default: shared; a call-by-value calculus runs by cbv]
    #[arg(long, value_enum)]
    pub engine: Option<Choice>,
    /// Take the steps of this strategy until it stops, instead of using an engine
    #[arg(long, value_parser = options::strategies(), conflicts_with = "engine")]
    pub strategy: Option<Strategy>,
    /// Reduce by η too, so that \x. f x becomes f
    #[arg(long)]
    pub eta: bool,
    /// How to write the result
    #[arg(long, value_enum, value_name = "FORMAT", default_value = "auto")]
    pub print: Format,
}

pub fn run(arguments: Arguments) -> Outcome {
    let Arguments {
        input,
        evaluation,
        json,
        limits,
    } = arguments;
    let (mut workspace, subjects) = input.load(limits)?;
    let method = Method::choose(evaluation.engine, evaluation.strategy, &workspace);
    // Nodes are never freed, and one term's must not count against the memory of the next. An
    // extract for each term, as the REPL makes, would copy a large library thousands of times.
    let loaded = (subjects.len() > 1).then(|| workspace.graph.clone());
    let watch = LoopWatch::new(&workspace.graph, progress::monitor());
    let eta = options::eta(evaluation.eta);
    for subject in &subjects {
        if let Some(loaded) = &loaded
            && workspace.graph.node_count() > 2 * loaded.node_count()
        {
            workspace.graph = loaded.clone();
        }
        let (term, graph) = (workspace.term(subject), &mut workspace.graph);
        let (name, budget) = (describe(subject, subjects.len()), &mut limits.budget());
        let (term, costs) = method.reduce(graph, term, eta, &watch, budget, &name)?;
        let answer = Answer::new(graph, term, evaluation.print, input.syntax);
        if json {
            let object = costs.after(answer.to_json()?);
            writeln!(std::io::stdout(), "{object}")?;
        } else {
            answer.print()?;
            costs.tell();
        }
    }
    Ok(Status::Yes)
}
