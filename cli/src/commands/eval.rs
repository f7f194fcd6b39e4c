//! `lamgraph eval`: reduces each term and prints the result.

use std::io::Write;

use lamgraph_reducer::strategy::{Ending, Stepper, Strategy};
use lamgraph_reducer::{Budget, Graph, Stopped, Term};

use crate::engines::{self, Choice, Costs};
use crate::input::{InputOptions, Subject, Workspace};
use crate::options::{self, LimitOptions};
use crate::result::{Answer, Format};
use crate::status::{Failure, Outcome, Status};
use crate::{progress, report};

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
    /// The engine that finds the normal form
    #[arg(long, value_enum, default_value = "shared")]
    pub engine: Choice,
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
            numerals: input.syntax.numerals,
        };
        if json {
            let mut object = answer.to_json(evaluation.print)?;
            object.append(&mut costs);
            writeln!(std::io::stdout(), "{}", serde_json::Value::Object(object))?;
        } else {
            answer.print(evaluation.print)?;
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
        let graph = &mut workspace.graph;
        let reduced = match self.strategy {
            Some(strategy) => follow(strategy, graph, term, budget),
            None => self.engine.normalize(graph, term, budget),
        };
        reduced.map_err(|stopped| Failure::stopped(&subject.description, stopped))
    }
}

fn follow(
    strategy: Strategy,
    graph: &mut Graph,
    term: Term,
    budget: &mut Budget,
) -> Result<(Term, Costs), Stopped> {
    let mut stepper = Stepper::new(strategy, term);
    let ending = progress::show("reducing", || stepper.finish(graph, budget))?;
    if ending == Ending::Stuck {
        report::note(&format!(
            "note: the result is stuck: it is no value, and {strategy} has no step for it"
        ));
    }
    let counts = stepper.counts();
    let mut costs = engines::costs([
        ("beta", counts.beta),
        ("unfoldings", counts.unfoldings),
        ("steps", counts.steps),
    ]);
    costs.insert("ending".into(), ending.to_string().into());
    Ok((stepper.term(graph), costs))
}
