//! `lamgraph eval`: reduces each term and prints the result.

use std::io::Write;

use lamgraph_reducer::Term;
use lamgraph_reducer::strategy::Strategy;

use crate::engines::{Choice, Costs, Method};
use crate::input::{InputOptions, Subject, Workspace};
use crate::options::{self, LimitOptions};
use crate::result::{Answer, Format};
use crate::status::{Failure, Outcome, Status};

const EXAMPLES: &str = r"Examples:
  lamgraph eval -e '(\f x. f (f x)) 3'
  lamgraph eval examples/numerals.lam -e 'parigot c100'
  lamgraph eval -e '(\x. x x) ((\y. y) z)' --strategy cbv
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
    for subject in &subjects {
        let (term, mut costs) = evaluation.reduce(&mut workspace, subject, limits)?;
        let answer = Answer {
            graph: &workspace.graph,
            term,
            numerals: input.syntax.numerals.unwrap_or_default(),
        };
        if json {
            let mut object = answer.to_json(evaluation.print)?;
            object.append(&mut costs.keys);
            writeln!(std::io::stdout(), "{}", serde_json::Value::Object(object))?;
        } else {
            answer.print(evaluation.print)?;
            costs.tell();
        }
    }
    Ok(Status::Yes)
}

impl Evaluation {
    pub fn reduce(
        self,
        workspace: &mut Workspace,
        subject: &Subject,
        limits: LimitOptions,
    ) -> Result<(Term, Costs), Failure> {
        let (term, budget) = (workspace.term(subject), &mut limits.budget());
        let method = Method::choose(self.engine, self.strategy, workspace);
        method.reduce(&mut workspace.graph, term, budget, &subject.description)
    }
}
