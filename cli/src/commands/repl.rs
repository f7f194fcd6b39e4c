//! `lamgraph repl`: definitions, terms and commands, a line at a time.

mod lines;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use lamgraph_reducer::Eta;
use lamgraph_reducer::print::Printer;

use super::conv::{self, Comparison};
use super::eval::Evaluation;
use crate::engines::Method;
use crate::input::{Subject, Workspace};
use crate::options::{LimitOptions, SyntaxOptions};
use crate::result::{Answer, Format};
use crate::status::{Failure, Outcome, Status};
use crate::{progress, report};

const HELP: &str = r"TERM             reduce a term, such as (\x. x x) y
NAME = TERM      define a name
TERM == TERM     decide whether two terms convert
:load FILE       read the definitions of a file, and reduce its terms
:defs [NAME]     list the defined names, or show one definition
:print FORMAT    write results as auto, tree, shared, debruijn, dot or none
:strategy NAME   reduce by a strategy, such as cbv; none for the engine again
:help            show this
:quit            leave, as Ctrl-D does. Ctrl-C stops a reduction";

const LONGEST_DEFINITION: usize = 2000;

#[derive(clap::Args)]
#[command(after_help = format!("Example:\n  lamgraph repl examples/numerals.lam\n\nAt the prompt:\n{HELP}"))]
pub struct Arguments {
    /// A .lam, .ced, .self, .tvec or .trellys file to load first
    file: Option<PathBuf>,
    /// Another folder in which to look for imports
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    #[command(flatten)]
    syntax: SyntaxOptions,
    #[command(flatten)]
    evaluation: Evaluation,
    #[command(flatten)]
    limits: LimitOptions,
}

/// Nodes are never freed, so each job runs in an extract of the graph, and leaves nothing behind.
struct Repl {
    workspace: Workspace,
    settings: Arguments,
}

pub fn run(settings: Arguments) -> Outcome {
    let workspace = Workspace::new(settings.syntax);
    let mut repl = Repl {
        workspace,
        settings,
    };
    if let Some(path) = repl.settings.file.take() {
        repl.workspace
            .load(&path, &repl.settings.include, repl.settings.limits)?;
    }
    lines::read_each(|line| repl.answer(line))
}

impl Repl {
    /// Acts on a line, and gives an outcome if it is the last.
    fn answer(&mut self, line: &str) -> Option<Outcome> {
        if matches!(line.trim(), ":quit" | ":q") {
            return Some(Ok(Status::Yes));
        }
        progress::monitor().reset();
        let failure = self.obey(line.trim()).err()?;
        if failure.is_of_output() {
            return Some(Err(failure));
        }
        failure.report();
        None
    }

    fn obey(&mut self, line: &str) -> Result<(), Failure> {
        let Some(command) = line.strip_prefix(':') else {
            return self.evaluate(line);
        };
        let (name, argument) = command
            .split_once(char::is_whitespace)
            .unwrap_or((command, ""));
        let evaluation = &mut self.settings.evaluation;
        match (name, argument.trim()) {
            ("help" | "h" | "?", _) => writeln!(std::io::stdout(), "{HELP}")?,
            ("load" | "l", "" | "-") => return Err(Failure::unusable(":load needs a file")),
            ("load" | "l", path) => self.load(Path::new(path.trim_matches(['"', '\''])))?,
            ("defs", name) => self.show_definitions(name)?,
            ("print", format) => {
                let unknown = "expected auto, tree, shared, debruijn, dot or none";
                evaluation.print =
                    Format::from_str(format, true).map_err(|_| Failure::unusable(unknown))?;
            }
            ("strategy", "none") => evaluation.strategy = None,
            ("strategy", name) => {
                let strategy = name
                    .parse()
                    .map_err(|error| Failure::unusable(format!("{error}")));
                evaluation.strategy = Some(strategy?);
            }
            _ => {
                let failure = Failure::unusable(format!("there is no command :{name}"));
                return Err(failure.with_help(":help lists them"));
            }
        }
        Ok(())
    }

    fn evaluate(&mut self, line: &str) -> Result<(), Failure> {
        let code = line.split("--").next().unwrap_or(line);
        let Some((left, right)) = code.split_once("==").filter(|_| !line.starts_with('#')) else {
            let subjects = self.workspace.parse("<input>", line)?;
            return self.reduce(&subjects);
        };
        let mut sides = self.workspace.parse("<left>", left)?;
        sides.append(&mut self.workspace.parse("<right>", right)?);
        let comparison = Comparison {
            method: Method::choose(self.settings.evaluation.engine, None, &self.workspace),
            eta: Eta::On,
            is_json: false,
            limits: self.settings.limits,
        };
        let sides = conv::sides(&mut self.workspace, &sides)?;
        let (mut graph, sides) = self.workspace.graph.extract(sides);
        comparison.run(&mut graph, sides).map(drop)
    }

    fn reduce(&mut self, subjects: &[Subject]) -> Result<(), Failure> {
        let Arguments {
            evaluation,
            limits,
            syntax,
            ..
        } = self.settings;
        let method = Method::choose(evaluation.engine, evaluation.strategy, &self.workspace);
        for subject in subjects {
            let term = self.workspace.term(subject);
            let (mut graph, [term]) = self.workspace.graph.extract([term]);
            let budget = &mut limits.budget();
            let (term, costs) = method.reduce(&mut graph, term, budget, &subject.description)?;
            costs.tell();
            Answer::new(&graph, term, syntax).print(evaluation.print)?;
        }
        Ok(())
    }

    fn load(&mut self, path: &Path) -> Result<(), Failure> {
        let subjects = self
            .workspace
            .load(path, &self.settings.include, self.settings.limits)?;
        let count = self.workspace.program.definitions().len();
        let names = if count == 1 { "name is" } else { "names are" };
        report::note(&format!(
            "loaded {}; {count} {names} defined",
            path.display()
        ));
        self.reduce(&subjects)
    }

    fn show_definitions(&self, name: &str) -> Result<(), Failure> {
        let Workspace { graph, program, .. } = &self.workspace;
        if name.is_empty() {
            let names: Vec<&str> = program
                .definitions()
                .into_iter()
                .map(|(name, _)| name)
                .collect();
            return Ok(writeln!(std::io::stdout(), "{}", names.join(" "))?);
        }
        let body = program
            .definition(name)
            .and_then(|definition| graph.body(definition));
        let body = body.ok_or_else(|| Failure::unusable(format!("`{name}` is not defined")))?;
        let text = Printer::new(graph).limit(LONGEST_DEFINITION).text(body);
        Ok(writeln!(std::io::stdout(), "{name} = {text}")?)
    }
}
