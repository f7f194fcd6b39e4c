//! The definitions that a typed term can use.

mod errors;
mod previews;
pub(super) mod proof;

use std::path::Path;

use lamgraph_checker::Checker;
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::{Graph, Monitor, Term};
use lamgraph_traces::Source;
use lamgraph_traces::numerals::{NumeralSystem, Operation};

use super::Recipe;
use errors::{place, quote, syntax_error};
use previews::previews;

/// How a typed term is read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reading {
    /// With none chosen, literals are a checked file's own `0` and `S`, or else Church's.
    pub numerals: Option<Encoding>,
    pub letters: bool,
}

impl Reading {
    fn applied_to(self, program: Program) -> Program {
        self.numerals
            .into_iter()
            .fold(program, Program::with_numerals)
            .with_letters(self.letters)
    }
}

#[derive(Debug)]
pub(crate) struct Library {
    /// The file's name; empty for the built-in definitions.
    pub name: String,
    /// Each name, and the start of its body.
    pub definitions: Vec<(String, String)>,
    /// The terms that stand in the file, as written.
    pub terms: Vec<String>,
    /// Something wrong that did not stop it from being opened.
    pub warning: Option<String>,
    text: String,
    graph: Graph,
    program: Program,
    last_term: Option<Term>,
}

/// A term ready to be reduced, in a graph of its own.
pub(crate) struct Prepared {
    pub graph: Graph,
    pub term: Term,
    pub source: Source,
    pub warning: Option<String>,
}

impl Library {
    pub(crate) fn built_in() -> Self {
        let text = include_str!("prelude.lam").to_owned();
        Self::parse("", text, Reading::default()).expect("a test reads the built-in definitions")
    }

    /// Parses a `.lam` file, or checks a proof file for its erased definitions.
    pub(crate) fn of(
        path: &Path,
        text: String,
        recipe: &Recipe,
        monitor: &Monitor,
    ) -> Result<Self, String> {
        let name = path.display().to_string();
        if !Checker::knows(path) {
            return Self::parse(&name, text, recipe.reading);
        }
        let (graph, program) = proof::definitions(path, &text, &recipe.include, monitor)?;
        Ok(Self::new(name, text, graph, program))
    }

    fn new(name: String, text: String, graph: Graph, program: Program) -> Self {
        let definitions = previews(graph.clone(), &program);
        Self {
            name,
            definitions,
            terms: Vec::new(),
            warning: None,
            text,
            graph,
            program,
            last_term: None,
        }
    }

    fn parse(name: &str, text: String, reading: Reading) -> Result<Self, String> {
        let mut graph = Graph::new();
        let mut program = reading.applied_to(Program::new());
        let parsed = program
            .parse(&mut graph, &text)
            .map_err(|error| syntax_error(name, &text, &error))?;
        if parsed.terms.is_empty() && parsed.definitions.is_empty() {
            return Err(format!("{name} holds no term and no definition"));
        }
        let last_term = parsed
            .terms
            .last()
            .map(|statement| program.prefer_names(&mut graph, statement));
        let terms = parsed
            .terms
            .iter()
            .map(|statement| text[statement.span.range()].to_owned())
            .collect();
        let warning = parsed.warnings.first().map(|it| {
            format!(
                "{}: {}; {}",
                place(name, &text, it.span.start),
                it.message,
                it.help
            )
        });
        Ok(Self {
            terms,
            last_term,
            warning,
            ..Self::new(name.to_owned(), text, graph, program)
        })
    }

    /// Whether it came from a proof.
    pub(crate) fn is_checked(&self) -> bool {
        Checker::knows(Path::new(&self.name))
    }

    /// Whether it has numbers of its own for literals to mean.
    pub(crate) fn has_own_numerals(&self) -> bool {
        self.is_checked()
            && ["0", "S"]
                .iter()
                .all(|name| self.program.definition(name).is_some())
    }

    /// The last term that stands in the file, or else its `main`.
    pub(super) fn own_term(&self) -> Option<Prepared> {
        if self.terms.is_empty() {
            self.program.definition("main")?;
            return self.prepare("main", Reading::default()).ok();
        }
        let source = Source::new(&self.name, &self.text, self.terms.last()?);
        Some(Prepared {
            graph: self.graph.clone(),
            term: self.last_term?,
            source,
            warning: self.warning.clone(),
        })
    }

    /// The encoding of numbers that its `zero` and `succ` make.
    pub(super) fn into_encoding(mut self) -> Result<NumeralSystem, String> {
        let mut named = |name: &str| {
            self.program.definition(name)?;
            self.program.parse_term(&mut self.graph, name).ok()
        };
        let operations =
            Operation::ALL.map(|operation| Some((operation, named(operation.keyword())?)));
        let (Some(zero), Some((_, successor))) = (named("zero"), operations[0]) else {
            return Err(format!(
                "{} is no encoding: it must define zero and succ",
                self.name
            ));
        };
        let name = Path::new(&self.name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let name: String = name.chars().take(14).collect();
        let system = NumeralSystem::new(
            &name,
            self.graph,
            Source::new(&self.name, self.text, ""),
            zero,
            successor,
        );
        Ok(operations
            .into_iter()
            .flatten()
            .fold(system, |system, (operation, term)| {
                system.with(operation, term)
            }))
    }

    /// Reads a typed term, which may have definitions of its own before it.
    pub(super) fn prepare(&self, typed: &str, reading: Reading) -> Result<Prepared, String> {
        let mut graph = self.graph.clone();
        let mut program = reading.applied_to(self.program.clone());
        let parsed = program
            .parse(&mut graph, typed)
            .map_err(|error| syntax_error("", typed, &error))?;
        let statement = match parsed.terms.as_slice() {
            [only] => only,
            [] => {
                return Err("there is no term to reduce: type one, such as (\\x. x x) y".to_owned());
            }
            [_, second, ..] => {
                return Err(quote(
                    "",
                    typed,
                    second.span.start,
                    "a second term starts here; indent the line to go on with the first",
                ));
            }
        };
        let term = program.prefer_names(&mut graph, statement);
        let text = match parsed.definitions.is_empty() {
            true => self.text.clone(),
            false => format!("{}\n{typed}", self.text),
        };
        let source = Source::new(&self.name, text, &typed[statement.span.range()]);
        let warning = parsed
            .warnings
            .first()
            .map(|it| format!("{}; {}", it.message, it.help));
        Ok(Prepared {
            graph,
            term,
            source,
            warning,
        })
    }
}
