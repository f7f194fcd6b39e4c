//! Loads the definitions and terms of a file of any kind, for every front end.
//!
//! A `.lam` file is parsed with its imports. A proof is checked, and gives its erased definitions.
//!
//! ```
//! use lamgraph_checker::Options;
//! use lamgraph_checker::load::{Reading, Workspace};
//! use lamgraph_reducer::{Budget, Engine, numeral::Encoding};
//!
//! let mut workspace = Workspace::new(Reading::default(), Options::default());
//! let written = workspace.load_text("six.lam".as_ref(), "import prelude\nmain = mul 2 3")?;
//! let main = workspace.or_main(written).remove(0);
//!
//! let term = workspace.term(&main);
//! let normal = Engine::new().normalize(&mut workspace.graph, term, &mut Budget::default())?;
//! assert_eq!(Encoding::Church.recognise(&workspace.graph, normal), Some(6));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod imports;
mod message;
mod reading;
mod survey;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lamgraph_reducer::lam::{Program, Statement, Syntax, prelude};
use lamgraph_reducer::text::Span;
use lamgraph_reducer::{Definition, Graph, Term};
use lamgraph_traces::Source;
use lamgraph_traces::numerals::{NumeralSystem, Operation};

use crate::{Checker, Options, Status};
pub use message::{LoadError, Message, Text};
pub use reading::Reading;
pub(crate) use survey::Survey;

/// A graph, and the names that terms may use.
#[derive(Clone, Debug)]
pub struct Workspace {
    /// Holds every definition and term that has been read.
    pub graph: Graph,
    program: Program,
    reading: Reading,
    /// For the check of a proof. Its folders are also searched for the imports of `.lam` files.
    options: Options,
    /// The built-in definitions, if every file is to see them.
    prelude: Option<Program>,
    /// The file that was loaded last.
    file: Option<Arc<Text>>,
    files_read: Vec<PathBuf>,
    /// The definitions of each `.lam` text that has been read.
    written: Vec<(Arc<Text>, Vec<Definition>)>,
    has_own_main: bool,
    is_call_by_value: bool,
    warnings: Vec<Message>,
    /// While an editor is being served.
    survey: Option<Survey>,
}

/// A term to work on.
#[derive(Clone, Debug)]
pub struct Subject {
    statement: Statement,
    origin: Arc<Text>,
    /// Whether it was typed with definitions, which a trace must then show beside those of the file.
    has_own_definitions: bool,
}

impl Subject {
    /// As it was written.
    pub fn text(&self) -> &str {
        &self.origin.text()[self.statement.span.range()]
    }

    /// The text that it stands in, and where.
    pub fn place(&self) -> (&Arc<Text>, Span) {
        (&self.origin, self.statement.span)
    }
}

/// What messages call the file at `path`, where `-` is standard input.
pub fn name_of(path: &Path) -> String {
    match path.to_str() {
        Some("-") => "<stdin>".to_owned(),
        _ => path.display().to_string(),
    }
}

/// The file at `path`, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read>, LoadError> {
    match path.to_str() {
        Some("-") => Ok(Box::new(std::io::stdin())),
        _ => match std::fs::File::open(path) {
            Ok(file) => Ok(Box::new(file)),
            Err(error) => Err(LoadError::unreadable(path, &error)),
        },
    }
}

impl Workspace {
    /// A workspace with no definitions but the prelude's, if `reading` asks for those.
    pub fn new(reading: Reading, options: Options) -> Self {
        let (mut graph, mut program) = (Graph::new(), reading.program());
        let prelude = reading.has_prelude.then(|| program.prelude(&mut graph));
        prelude.iter().for_each(|it| program.fall_back_on(it));
        Self {
            graph,
            program,
            reading,
            options,
            prelude,
            file: None,
            files_read: Vec::new(),
            written: Vec::new(),
            has_own_main: false,
            is_call_by_value: false,
            warnings: Vec::new(),
            survey: None,
        }
    }

    /// Adds the definitions of a file, or of standard input for `-`, and gives its terms.
    pub fn load(&mut self, path: &Path) -> Result<Vec<Subject>, LoadError> {
        let text = self.reading.read(path, open(path)?)?;
        self.load_text(path, text)
    }

    /// As [`Workspace::load`], as if the file at `path` held `text`.
    pub fn load_text(
        &mut self,
        path: &Path,
        text: impl Into<Arc<str>>,
    ) -> Result<Vec<Subject>, LoadError> {
        let file = Text::of_file(path, text.into());
        self.files_read.push(match path.to_str() {
            Some("-") => "/dev/stdin".into(),
            _ => path.to_owned(),
        });
        let subjects = match Checker::knows(path) {
            true => self.load_proof(path, &file).map(|()| Vec::new()),
            false => self.read_lam(&file, self.reading.syntax_of(path)),
        }?;
        self.file = Some(file);
        Ok(subjects)
    }

    /// Adds the definitions of typed text, which messages call `name`, and gives its terms.
    pub fn parse(&mut self, name: &str, text: &str) -> Result<Vec<Subject>, LoadError> {
        self.read_lam(&Text::typed(name, text), self.reading.term_syntax)
    }

    /// As [`Workspace::parse`], in the syntax of the file that was loaded last.
    pub fn parse_as_in_file(&mut self, name: &str, text: &str) -> Result<Vec<Subject>, LoadError> {
        let path = self.file.as_ref().and_then(|file| file.path());
        let syntax = path.map_or(self.reading.term_syntax, |it| self.reading.syntax_of(it));
        self.read_lam(&Text::typed(name, text), syntax)
    }

    /// The terms of a file: those `written` in it, or if there are none, its definition `main`.
    /// What takes only one term takes the last.
    pub fn or_main(&mut self, written: Vec<Subject>) -> Vec<Subject> {
        match written.is_empty() && self.has_own_main {
            true => self.named("main").into_iter().collect(),
            false => written,
        }
    }

    /// The definition of `name`, as a term.
    pub fn named(&mut self, name: &str) -> Option<Subject> {
        self.program.definition(name)?;
        let read = self.read_lam(&Text::typed("<term>", name), Syntax::Lam);
        read.ok()?.pop()
    }

    /// The term of `subject`, with its binders named as it wrote them.
    pub fn term(&mut self, subject: &Subject) -> Term {
        subject.statement.term
    }

    /// Where `subject` came from, for a trace of it.
    pub fn source(&self, subject: &Subject) -> Source {
        let mut source = self.source_of_definitions();
        if subject.has_own_definitions {
            source.text += if source.text.is_empty() { "" } else { "\n" };
            source.text += subject.origin.text();
        }
        subject.text().clone_into(&mut source.term);
        source.numerals = self.reading.numerals;
        source
    }

    /// The encoding of numbers that these terms make, with those of [`Operation::ALL`] that it has.
    pub fn into_numerals(
        self,
        name: &str,
        [zero, successor]: [Term; 2],
        operations: [Option<Term>; 4],
    ) -> NumeralSystem {
        let source = self.source_of_definitions();
        let system = NumeralSystem::new(name, self.graph, source, zero, successor);
        let given = Operation::ALL.into_iter().zip(operations);
        given.fold(system, |system, (operation, term)| match term {
            Some(term) => system.with(operation, term),
            None => system,
        })
    }

    /// The names in scope.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// How it reads.
    pub fn reading(&self) -> Reading {
        self.reading
    }

    /// Whether later text has a variable for each letter.
    pub fn set_letters(&mut self, reads_letters: bool) {
        self.reading.reads_letters = reads_letters;
        self.program = std::mem::take(&mut self.program).with_letters(reads_letters);
    }

    /// The file that was loaded last.
    pub fn file(&self) -> Option<&Arc<Text>> {
        self.file.as_ref()
    }

    /// Every file that has been read, imports too.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files_read
    }

    pub(crate) fn written_definitions(&self) -> &[(Arc<Text>, Vec<Definition>)] {
        &self.written
    }

    /// Whether the definitions are from a calculus that runs by value.
    pub fn is_call_by_value(&self) -> bool {
        self.is_call_by_value
    }

    /// The warnings since the last call. One that several texts gave is there once.
    pub fn take_warnings(&mut self) -> Vec<Message> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut warnings = std::mem::take(&mut self.warnings);
        warnings.retain(|it| it.text.starts_with("`#") || seen.insert(it.text.clone()));
        warnings
    }

    fn source_of_definitions(&self) -> Source {
        match (&self.file, &self.prelude) {
            (Some(file), _) => Source::new(file.name(), file.text(), ""),
            (None, Some(_)) => {
                Source::new("", prelude::source(self.program.literal_encoding()), "")
            }
            (None, None) => Source::default(),
        }
    }

    fn read_lam(&mut self, origin: &Arc<Text>, syntax: Syntax) -> Result<Vec<Subject>, LoadError> {
        self.program.set_syntax(syntax);
        let parsed = self.parse_with_imports(origin)?;
        let is_main = |&definition: &_| self.graph.definition_name(definition) == "main";
        self.has_own_main |= parsed.definitions.iter().any(is_main);
        let has_own_definitions = origin.path().is_none() && !parsed.definitions.is_empty();
        let subject = |statement| Subject {
            statement,
            origin: origin.clone(),
            has_own_definitions,
        };
        Ok(parsed.terms.into_iter().map(subject).collect())
    }

    fn load_proof(&mut self, path: &Path, file: &Text) -> Result<(), LoadError> {
        let mut checker = Checker::in_graph(self.options.clone(), std::mem::take(&mut self.graph));
        let report = checker.check_text(path, file.text());
        let messages = Message::of_report(&report, checker.sources());
        let definitions = checker.definitions(&report);
        (self.files_read).extend(checker.session.imported_paths().cloned());
        self.graph = checker.into_graph();
        if report.status() != Status::Accepted {
            let status = report.status();
            return Err(LoadError { status, messages });
        }
        let encoding = self.program.literal_encoding();
        self.program.insert_erased(&mut self.graph, &definitions);
        if self.prelude.is_some() && self.program.literal_encoding() != encoding {
            let text = "literals are built from the file's `0` and `S`, which the prelude's \
                arithmetic does not take";
            let help = "pass --numerals church to use that arithmetic";
            self.warnings.push(Message::new(text).with_help(help));
        }
        self.has_own_main |= definitions.iter().any(|(name, _)| name == "main");
        self.is_call_by_value = report.is_call_by_value;
        Ok(())
    }
}
