//! `lamgraph repl`: definitions, terms and commands, a line at a time.

mod lines;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use lamgraph_checker::load::{Subject, Workspace};
use lamgraph_reducer::fold::Glossary;
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::strategy::LoopWatch;
use lamgraph_reducer::{Eta, Graph, Term};

use super::conv::{self, Comparison};
use crate::engines::Method;
use crate::evaluation::{Evaluation, Job};
use crate::options::{LimitOptions, SyntaxOptions};
use crate::result::{Answer, Format};
use crate::status::{Failure, Outcome, Status};
use crate::{input, progress, report};

const HELP: &str = r"TERM             reduce a term, such as (\x. x x) y
NAME = TERM      define a name
TERM == TERM     decide whether two terms convert
:load FILE       read the definitions of a file, and reduce its terms
import NAME      read the definitions of NAME.lam, or of the prelude
:defs [NAME]     list the defined names, or show one definition
:print FORMAT    write results as named, auto, tree, shared, debruijn, blc, latex, dot or none
:strategy NAME   reduce by a strategy, such as cbv; none for the engine again
:help            show this
:quit            leave, as Ctrl-D does. Ctrl-C stops a reduction";

const LONGEST_DEFINITION: usize = 2000;
/// Of a larger graph, a job gets only what its term reaches.
const MOST_NODES_COPIED: usize = 100_000;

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

/// Nodes are never freed, so each job runs in a copy of the graph, and leaves nothing behind.
struct Repl {
    workspace: Workspace,
    settings: Arguments,
}

pub fn run(settings: Arguments) -> Outcome {
    let (file, include) = (settings.file.as_deref(), &settings.include);
    let workspace = input::workspace(settings.syntax, file, true, include, settings.limits);
    let mut repl = Repl {
        workspace,
        settings,
    };
    if let Some(path) = repl.settings.file.take() {
        input::load(&mut repl.workspace, &path)?;
        report::warnings(&repl.workspace.take_warnings());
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
                let unknown =
                    "expected named, auto, tree, shared, debruijn, blc, latex, dot or none";
                let format = Format::from_str(format, true);
                evaluation.print = Some(format.map_err(|_| Failure::unusable(unknown))?);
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
        let Some((left, right)) = equation(line) else {
            let subjects = input::parse(&mut self.workspace, "<input>", line)?;
            return self.reduce(&subjects);
        };
        let mut sides = input::parse(&mut self.workspace, "<left>", left)?;
        sides.append(&mut input::parse(&mut self.workspace, "<right>", right)?);
        report::warnings(&self.workspace.take_warnings());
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
        report::warnings(&self.workspace.take_warnings());
        for subject in subjects {
            let term = self.workspace.term(subject);
            let (mut graph, term, mut glossary) = self.scratch(term);
            let job = Job {
                method,
                eta: evaluation.eta,
                format: evaluation.print.unwrap_or(Format::Named),
                limits,
                watch: &LoopWatch::new(&graph, progress::monitor()),
                subject: &input::describe(subject, subjects.len()),
            };
            let evaluated = job.run(&mut graph, term, &mut glossary, job.format == Format::Auto)?;
            let answer = Answer::new(&mut graph, &evaluated, job.format, syntax);
            evaluated.costs.tell();
            answer.at_a_prompt().print()?;
        }
        Ok(())
    }

    /// A graph to reduce `term` in, the term there, and the names that its result may have.
    fn scratch(&self, term: Term) -> (Graph, Term, Glossary) {
        let (graph, program) = (&self.workspace.graph, self.workspace.program());
        let (copy, term, glossary) = if graph.node_count() <= MOST_NODES_COPIED {
            (graph.clone(), term, program.glossary(graph))
        } else {
            let (copy, [term]) = graph.extract([term]);
            let is_in_scope = |&it: &_| program.definition(copy.definition_name(it)).is_some();
            let glossary = Glossary::new(
                &copy,
                copy.definitions().filter(is_in_scope),
                program.digits(),
            );
            (copy, term, glossary)
        };
        let glossary = glossary.for_reducts_of(&copy, term);
        (copy, term, glossary)
    }

    fn load(&mut self, path: &Path) -> Result<(), Failure> {
        let subjects = input::load(&mut self.workspace, path)?;
        let count = self.workspace.program().definitions().len();
        let names = if count == 1 { "name is" } else { "names are" };
        report::note(&format!(
            "loaded {}; {count} {names} defined",
            path.display()
        ));
        self.reduce(&subjects)
    }

    fn show_definitions(&self, name: &str) -> Result<(), Failure> {
        let (graph, program) = (&self.workspace.graph, self.workspace.program());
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

/// The sides of `a == b`. Where no term comes before it, `==` is a name.
fn equation(line: &str) -> Option<(&str, &str)> {
    let comment = ["--", "#", "//"]
        .iter()
        .filter_map(|it| line.find(it))
        .min();
    let (left, right) = line[..comment.unwrap_or(line.len())].split_once("==")?;
    let follows_a_term = !left.trim_end().ends_with(['(', '.', '=']) && !left.trim().is_empty();
    follows_a_term.then_some((left, right))
}
