//! `lamgraph repl`: definitions, terms and commands, a line at a time.

use std::fmt::Display;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{Eta, text};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::conv::Comparison;
use super::eval::Evaluation;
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
    if std::io::stdin().is_terminal() {
        return converse(&mut repl);
    }
    let mut input = std::io::stdin().lock();
    while let Some(lines) = next_lines(&mut input).map_err(unreadable)? {
        if let Some(outcome) = lines.lines().find_map(|line| repl.answer(line)) {
            return outcome;
        }
    }
    Ok(Status::Yes)
}

fn unreadable(error: impl Display) -> Failure {
    Failure::unusable(format!("cannot read the input: {error}"))
}

/// The next line of a pipe, so that a program can wait for each answer. Text with zero bytes is
/// UTF-16 or UTF-32, which cannot be cut at a byte, and is read to its end.
fn next_lines(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    let most = text::MAX_SOURCE_BYTES as u64 + 1;
    let mut limited = input.by_ref().take(most);
    if limited.read_until(b'\n', &mut line)? == 0 {
        return Ok(None);
    } else if line == b"\n" {
        // This may be half of a UTF-16 line ending, and a blank line has no answer to wait for.
        limited.read_until(b'\n', &mut line)?;
    }
    let is_wide =
        line.contains(&0) || line.starts_with(b"\xFF\xFE") || line.starts_with(b"\xFE\xFF");
    let rest = input.take(if is_wide { u64::MAX } else { 0 });
    text::read(line.as_slice().chain(rest)).map(Some)
}

fn converse(repl: &mut Repl) -> Outcome {
    let mut editor = DefaultEditor::new().map_err(unreadable)?;
    let history = history_file();
    report::note("lamgraph: type a term, or :help");
    // History is a convenience: with no place to keep it, the prompt works all the same.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    loop {
        let line = match editor.readline("λ> ") {
            Ok(line) => text::decode(line.as_bytes()),
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Status::Yes),
            Err(error) => return Err(unreadable(error)),
        };
        if let Some(path) = history.as_ref().filter(|_| !line.trim().is_empty()) {
            let _ = editor.add_history_entry(&line);
            let _ = editor.append_history(path);
        }
        if let Some(outcome) = repl.answer(&line) {
            return outcome;
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty());
    let state = state
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    let folder = state.join("lamgraph");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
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
            engine: self.settings.evaluation.engine,
            eta: Eta::On,
            is_json: false,
            limits: self.settings.limits,
        };
        comparison.run(&mut self.workspace, &sides).map(drop)
    }

    fn reduce(&mut self, subjects: &[Subject]) -> Result<(), Failure> {
        let Arguments {
            evaluation,
            limits,
            syntax,
            ..
        } = self.settings;
        for subject in subjects {
            // Nodes are never freed, so each term gets a copy: a runaway one leaves nothing behind.
            let clean = self.workspace.graph.clone();
            let printed = evaluation
                .reduce(&mut self.workspace, subject, limits)
                .and_then(|(term, costs)| {
                    costs.tell();
                    let (graph, numerals) =
                        (&self.workspace.graph, syntax.numerals.unwrap_or_default());
                    Answer {
                        graph,
                        term,
                        numerals,
                    }
                    .print(evaluation.print)
                });
            self.workspace.graph = clean;
            printed?;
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
