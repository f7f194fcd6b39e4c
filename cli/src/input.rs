//! Reads the definitions and terms that a command works on.

use std::path::{Path, PathBuf};

use lamgraph_checker::{Checker, Options};
use lamgraph_reducer::lam::{Parsed, Program, Statement};
use lamgraph_reducer::{Graph, Term, text};

use crate::options::{LimitOptions, SyntaxOptions};
use crate::status::{Failure, Status};
use crate::{progress, proofs, report};

#[derive(clap::Args)]
pub struct InputOptions {
    /// A .lam file, - for standard input, or a .ced, .self, .tvec or .trellys file for its erased
    /// definitions
    pub file: Option<PathBuf>,
    /// A term; FILE then only supplies definitions
    #[arg(short = 'e', long = "term", value_name = "TERM")]
    pub terms: Vec<String>,
    /// Another folder in which to look for the imports of FILE
    #[arg(short = 'I', long, value_name = "DIR")]
    pub include: Vec<PathBuf>,
    #[command(flatten)]
    pub syntax: SyntaxOptions,
}

/// A graph, and the names that terms may use.
pub struct Workspace {
    pub graph: Graph,
    pub program: Program,
    /// The text of the file that was loaded last.
    pub file_text: String,
    /// Whether the definitions are from a calculus that runs by value.
    pub is_call_by_value: bool,
}

/// A term to work on.
pub struct Subject {
    statement: Statement,
    /// How messages refer to it.
    pub description: String,
    /// As it was written.
    pub text: String,
}

impl InputOptions {
    /// Reads the file and the terms. With no term at all, a definition called `main` is the term.
    pub fn load(&self, limits: LimitOptions) -> Result<(Workspace, Vec<Subject>), Failure> {
        let mut workspace = Workspace::new(self.syntax);
        let mut subjects = match &self.file {
            Some(path) => workspace.load(path, &self.include, limits)?,
            None => Vec::new(),
        };
        if !self.terms.is_empty() {
            subjects.clear();
        }
        for (number, term) in (1..).zip(&self.terms) {
            let name = match self.terms.len() {
                1 => "<term>".to_owned(),
                _ => format!("<term {number}>"),
            };
            let mut found = workspace.parse(&name, &text::decode(term.as_bytes()))?;
            if self.terms.len() > 1 {
                found
                    .iter_mut()
                    .for_each(|subject| subject.description = format!("term {number}"));
            }
            subjects.append(&mut found);
        }
        if subjects.is_empty()
            && self.terms.is_empty()
            && workspace.program.definition("main").is_some()
        {
            subjects = workspace.parse("<term>", "main")?;
        }
        if subjects.is_empty() {
            return Err(self.nothing_to_do());
        }
        Ok((workspace, subjects))
    }

    fn nothing_to_do(&self) -> Failure {
        let message = match &self.file {
            Some(path) if self.terms.is_empty() => {
                format!("{} holds no term to work on", name_of(path))
            }
            _ => "there is no term to work on".to_owned(),
        };
        Failure::unusable(message).with_help(r"give one with -e, such as -e '(\x. x x) y'")
    }
}

impl Workspace {
    pub fn new(syntax: SyntaxOptions) -> Self {
        Self {
            graph: Graph::new(),
            program: syntax.program(),
            file_text: String::new(),
            is_call_by_value: false,
        }
    }

    /// The term of `subject`, with its binders named as it wrote them.
    pub fn term(&mut self, subject: &Subject) -> Term {
        self.program
            .prefer_names(&mut self.graph, &subject.statement)
    }

    /// Adds the definitions of a file, and gives its terms.
    pub fn load(
        &mut self,
        path: &Path,
        include: &[PathBuf],
        limits: LimitOptions,
    ) -> Result<Vec<Subject>, Failure> {
        let name = name_of(path);
        let text = match path.to_str() {
            Some("-") => text::read(std::io::stdin().lock()),
            _ => std::fs::File::open(path).and_then(text::read),
        };
        self.file_text = text.map_err(|error| unreadable(path, &error))?;
        if Checker::knows(path) {
            return self
                .load_checked(path, include, limits)
                .map(|()| Vec::new());
        }
        let text = std::mem::take(&mut self.file_text);
        let subjects = self.parse(&name, &text);
        self.file_text = text;
        subjects
    }

    fn load_checked(
        &mut self,
        path: &Path,
        include: &[PathBuf],
        limits: LimitOptions,
    ) -> Result<(), Failure> {
        // The fuel that was asked for is for the terms; checking the file is a job of its own.
        let fuel = limits.limits().fuel.max(Options::default().limits.fuel);
        let options = proofs::checker_options(limits.limits().with_fuel(fuel), include);
        let mut checker = Checker::in_graph(options, std::mem::take(&mut self.graph));
        let checked = progress::show("checking", || match path.is_file() {
            true => checker.check_file(path),
            // A pipe cannot be read twice.
            false => checker.check_text(path, &self.file_text),
        });
        for error in &checked.errors {
            report::diagnostic(checker.sources(), error);
        }
        let definitions = checker.definitions(&checked);
        self.graph = checker.into_graph();
        match checked.status().into() {
            Status::Yes => {}
            Status::No => {
                return Err(Failure::unusable(format!(
                    "{} does not check",
                    name_of(path)
                )));
            }
            status => return Err(Failure::reported(status)),
        }
        self.program.insert_erased(&mut self.graph, &definitions);
        self.is_call_by_value = checked.is_call_by_value;
        Ok(())
    }

    /// Adds the definitions of some `.lam` text, and gives its terms.
    pub fn parse(&mut self, name: &str, text: &str) -> Result<Vec<Subject>, Failure> {
        let parsed = progress::show("reading", || self.program.parse(&mut self.graph, text));
        let Parsed {
            terms, warnings, ..
        } = parsed.map_err(|error| {
            report::syntax_error(name, text, &error);
            Failure::reported(Status::Unusable)
        })?;
        for warning in &warnings {
            report::warning(name, text, warning);
        }
        let (is_only, mut line, mut counted) = (terms.len() == 1, 1, 0);
        let describe = |statement: Statement| {
            line += text[counted..statement.span.start].matches('\n').count();
            counted = statement.span.start;
            Subject {
                description: match is_only {
                    true => "the term".to_owned(),
                    false => format!("the term at {name}:{line}"),
                },
                text: text[statement.span.range()].to_owned(),
                statement,
            }
        };
        Ok(terms.into_iter().map(describe).collect())
    }
}

fn name_of(path: &Path) -> String {
    match path.to_str() {
        Some("-") => "<stdin>".to_owned(),
        _ => path.display().to_string(),
    }
}

fn unreadable(path: &Path, error: &std::io::Error) -> Failure {
    let failure = Failure::unusable(format!("cannot read {}: {error}", name_of(path)));
    match path.to_string_lossy().contains(['\\', 'λ', '(', ' ']) {
        true => failure.with_help("to give a term and not a file, put -e before it"),
        false => failure,
    }
}
