//! `lamgraph conv`: decides whether two terms convert.

use std::io::Write;

use lamgraph_checker::load::{Subject, Workspace};
use lamgraph_reducer::{Eta, Graph, Term, Verdict};

use crate::costs::Costs;
use crate::engines::{Choice, Method};
use crate::input::InputOptions;
use crate::options::LimitOptions;
use crate::status::{Failure, Outcome, Status, after_writing};

const EXAMPLES: &str = r#"Examples:
  lamgraph conv -e '\f x. f x' -e '\f. f'
  lamgraph conv examples/numerals.lam -e 'parigot c1M' -e "parigot c1M'"

Prints equal (status 0), different (status 1), or undecided when a limit ran out (status 3)."#;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: InputOptions,
    /// Compare by β alone, so that \x. f x differs from f
    #[arg(long)]
    no_eta: bool,
    /// The engine that compares them [default: shared; a call-by-value calculus compares by value]
    #[arg(long, value_enum)]
    engine: Option<Choice>,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

pub fn run(arguments: Arguments) -> Outcome {
    let (mut workspace, subjects) = arguments.input.load(arguments.limits)?;
    let comparison = Comparison {
        method: Method::choose(arguments.engine, None, &workspace),
        eta: if arguments.no_eta { Eta::Off } else { Eta::On },
        is_json: arguments.json,
        limits: arguments.limits,
    };
    let sides = sides(&mut workspace, &subjects)?;
    comparison.run(&mut workspace.graph, sides)
}

pub fn sides(workspace: &mut Workspace, subjects: &[Subject]) -> Result<[Term; 2], Failure> {
    let [left, right] = subjects else {
        let message = format!("two terms are needed to compare, not {}", subjects.len());
        return Err(Failure::unusable(message));
    };
    Ok([left, right].map(|subject| workspace.term(subject)))
}

pub struct Comparison {
    pub method: Method,
    pub eta: Eta,
    pub is_json: bool,
    pub limits: LimitOptions,
}

impl Comparison {
    pub fn run(&self, graph: &mut Graph, sides: [Term; 2]) -> Outcome {
        let budget = &mut self.limits.budget();
        let (verdict, costs) = self.method.convert(graph, sides, self.eta, budget)?;
        match verdict {
            Verdict::Equal => after_writing(self.write("equal", costs), Status::Yes),
            Verdict::Different => after_writing(self.write("different", costs), Status::No),
            Verdict::Undecided(stopped) => {
                after_writing(self.write("undecided", costs), Status::Limit)?;
                Err(Failure::stopped("the comparison", stopped))
            }
        }
    }

    fn write(&self, verdict: &str, costs: Costs) -> std::io::Result<()> {
        if !self.is_json {
            costs.tell();
            return writeln!(std::io::stdout(), "{verdict}");
        }
        let object = costs.after([("verdict".to_owned(), verdict.into())]);
        writeln!(std::io::stdout(), "{object}")
    }
}
