//! The arguments that give a command its definitions and terms, and what is said of them.

use std::path::{Path, PathBuf};

use lamgraph_checker::Options;
use lamgraph_checker::load::{LoadError, Subject, Workspace, name_of};
use lamgraph_reducer::text;

use crate::options::{LimitOptions, SyntaxOptions};
use crate::status::{Failure, Status};
use crate::{progress, proofs, report};

#[derive(clap::Args)]
pub struct InputOptions {
    /// A .lam, .blc or .blc8 file, - for standard input, or a .ced, .self, .tvec or .trellys file
    /// for its erased definitions
    pub file: Option<PathBuf>,
    /// A term; FILE then only supplies definitions
    #[arg(short = 'e', long = "term", value_name = "TERM")]
    pub terms: Vec<String>,
    /// Another folder in which to look for imports
    #[arg(short = 'I', long, value_name = "DIR")]
    pub include: Vec<PathBuf>,
    #[command(flatten)]
    pub syntax: SyntaxOptions,
}

impl InputOptions {
    /// Reads the file and the terms. With no term at all, a definition called `main` is the term.
    pub fn load(&self, limits: LimitOptions) -> Result<(Workspace, Vec<Subject>), Failure> {
        let (file, has_terms) = (self.file.as_deref(), !self.terms.is_empty());
        let mut workspace = workspace(self.syntax, file, has_terms, &self.include, limits);
        let written = match file {
            Some(path) => load(&mut workspace, path)?,
            None => Vec::new(),
        };
        let mut subjects = match has_terms {
            true => Vec::new(),
            false => workspace.or_main(written),
        };
        for (number, term) in (1..).zip(&self.terms) {
            let name = match self.terms.len() {
                1 => "<term>".to_owned(),
                _ => format!("<term {number}>"),
            };
            subjects.append(&mut parse(
                &mut workspace,
                &name,
                &text::decode(term.as_bytes()),
            )?);
        }
        report::warnings(&workspace.take_warnings());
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

/// An empty workspace, for the `file` and any typed terms that are to come.
pub fn workspace(
    syntax: SyntaxOptions,
    file: Option<&Path>,
    has_terms: bool,
    include: &[PathBuf],
    limits: LimitOptions,
) -> Workspace {
    // The fuel that was asked for is for the terms; checking a file is a job of its own.
    let fuel = limits.limits().fuel.max(Options::default().limits.fuel);
    let options = proofs::checker_options(limits.limits().with_fuel(fuel), include);
    Workspace::new(syntax.reading(file, has_terms), options)
}

/// Adds the definitions of a file, and gives its terms.
pub fn load(workspace: &mut Workspace, path: &Path) -> Result<Vec<Subject>, Failure> {
    // No progress is drawn over what is being typed.
    let text = lamgraph_checker::load::open(path)
        .and_then(|input| workspace.reading().read(path, input))
        .map_err(|error| unreadable(path, &error))?;
    let loaded = progress::show("loading", || workspace.load_text(path, text));
    loaded.map_err(|error| match refuse(&error) {
        Status::No => Failure::unusable(format!("{} does not check", name_of(path))),
        status => Failure::reported(status),
    })
}

/// Adds the definitions of typed text, and gives its terms.
pub fn parse(workspace: &mut Workspace, name: &str, text: &str) -> Result<Vec<Subject>, Failure> {
    let parsed = progress::show("reading", || workspace.parse(name, text));
    parsed.map_err(|error| Failure::reported(refuse(&error)))
}

/// How messages refer to `subject`, which is one of so many.
pub fn describe(subject: &Subject, count: usize) -> String {
    let (origin, span) = subject.place();
    match origin.name().strip_prefix("<term ") {
        _ if count == 1 => "the term".to_owned(),
        Some(number) => format!("term {}", number.trim_end_matches('>')),
        None => {
            let (line, _) = origin.line_and_column(span.start);
            format!("the term at {}:{line}", origin.name())
        }
    }
}

fn refuse(error: &LoadError) -> Status {
    error.messages.iter().for_each(report::load_error);
    error.status.into()
}

fn unreadable(path: &Path, error: &LoadError) -> Failure {
    let failure = Failure::unusable(error.to_string());
    match path.to_string_lossy().contains(['\\', 'λ', '(', ' ']) {
        true => failure.with_help("to give a term and not a file, put -e before it"),
        false => failure,
    }
}
