//! `lamgraph eval`: reduces each term and prints the result.

use std::io::Write;

use lamgraph_reducer::strategy::LoopWatch;

use crate::engines::Method;
use crate::evaluation::{Evaluation, Job};
use crate::input::{InputOptions, describe};
use crate::options::LimitOptions;
use crate::progress;
use crate::result::{Answer, Format};
use crate::status::{Outcome, Status};

const EXAMPLES: &str = r"Examples:
  lamgraph eval -e '(\f x. f (f x)) 3'
  lamgraph eval examples/numerals.lam -e 'parigot c100'
  lamgraph eval -e '(\x. x x) ((\y. y) z)' --strategy cbv
  lamgraph eval --prelude -e 'pair (mul 3 3) (not true)' --print named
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

pub fn run(arguments: Arguments) -> Outcome {
    let Arguments {
        input,
        evaluation,
        json,
        limits,
    } = arguments;
    let (mut workspace, subjects) = input.load(limits)?;
    let method = Method::choose(evaluation.engine, evaluation.strategy, &workspace);
    let format = evaluation.print.unwrap_or(Format::Auto);
    let wants_a_name = json || format == Format::Auto;
    let mut glossary = workspace.program().glossary(&workspace.graph);
    if subjects.len() > 1 && (wants_a_name || format == Format::Named) {
        glossary.prepare(&mut workspace.graph);
    }
    // Nodes are never freed, and one term's must not count against the memory of the next. An
    // extract for each term, as the REPL makes, would copy a large library thousands of times.
    let loaded = (subjects.len() > 1).then(|| workspace.graph.clone());
    let watch = LoopWatch::new(&workspace.graph, progress::monitor());
    for subject in &subjects {
        if let Some(loaded) = &loaded
            && workspace.graph.node_count() > 2 * loaded.node_count()
        {
            workspace.graph = loaded.clone();
        }
        let (term, graph) = (workspace.term(subject), &mut workspace.graph);
        let job = Job {
            method,
            eta: evaluation.eta,
            format,
            limits,
            watch: &watch,
            subject: &describe(subject, subjects.len()),
        };
        let glossary = &mut glossary.clone().for_result_of(graph, term);
        let evaluated = job.run(graph, term, glossary, wants_a_name)?;
        let answer = Answer::new(graph, &evaluated, format, input.syntax);
        let costs = evaluated.costs;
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
