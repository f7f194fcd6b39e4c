//! The definitions that a typed term can use, as the first page lists them.

mod errors;
mod previews;

use std::path::{Path, PathBuf};

use lamgraph_checker::load::{Message, Reading, Subject, Workspace};
use lamgraph_checker::{Checker, Options};
use lamgraph_reducer::{Graph, Monitor, Term};
use lamgraph_traces::Source;
use lamgraph_traces::numerals::{NumeralSystem, Operation};

use super::Recipe;
use super::input::Input;
pub(super) use errors::error_text;
use errors::warning_text;
use previews::previews;

/// What messages call the definitions that are added to the built-in ones.
const UNSAVED: &str = "untitled.lam";

/// Where definitions are kept.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Home {
    BuiltIn,
    File(PathBuf),
}

impl Home {
    /// A pipe cannot be read twice, and so is no home.
    pub(super) fn of(path: &Path) -> Option<Self> {
        (path != "-" && path.is_file()).then(|| Self::File(path.to_owned()))
    }

    pub(crate) fn path(&self) -> &Path {
        match self {
            Self::BuiltIn => UNSAVED.as_ref(),
            Self::File(path) => path,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Library {
    /// None, if it cannot be read again.
    pub home: Option<Home>,
    /// The file's name; empty for the built-in definitions.
    pub name: String,
    /// Each name, and the start of its body.
    pub definitions: Vec<(String, String)>,
    /// The terms that stand in the file, as written.
    pub terms: Vec<String>,
    /// Something wrong that did not stop it from being opened.
    pub warning: Option<String>,
    workspace: Workspace,
    /// The last term that stands in the file, or else its `main`.
    own_term: Option<Subject>,
}

/// A term ready to be reduced, in a graph of its own.
pub(crate) struct Prepared {
    pub graph: Graph,
    pub term: Term,
    pub source: Source,
    pub warning: Option<String>,
}

impl Prepared {
    fn new(mut workspace: Workspace, subject: &Subject) -> Self {
        Self {
            term: workspace.term(subject),
            source: workspace.source(subject),
            warning: warning_text(&workspace.take_warnings()),
            graph: workspace.graph,
        }
    }
}

impl Library {
    /// The prelude, with the arithmetic of the recipe's numerals.
    pub(crate) fn built_in(recipe: &Recipe) -> Self {
        let (mut reading, mut options) = (recipe.reading, Options::default());
        (reading.has_prelude, options.include) = (true, recipe.include.clone());
        Self::new(
            Some(Home::BuiltIn),
            Workspace::new(reading, options),
            Vec::new(),
        )
    }

    /// The definitions at `home`, as the editor has them or else as they are now.
    pub(super) fn read(home: &Home, recipe: &Recipe, monitor: &Monitor) -> Result<Self, String> {
        let text = match (recipe.drafts.get(home), home) {
            (Some(draft), _) => draft.clone(),
            (None, Home::BuiltIn) => return Ok(Self::built_in(recipe)),
            (None, Home::File(path)) => {
                Input::read(path, recipe.reading, monitor)?.into_source(path)?
            }
        };
        Ok(Self {
            home: Some(home.clone()),
            ..Self::of(home.path(), text, recipe, monitor)?
        })
    }

    /// The definitions that a saved trace was made with.
    pub(super) fn of_source(
        source: &Source,
        recipe: &Recipe,
        monitor: &Monitor,
    ) -> Result<Self, String> {
        let path = if source.name.is_empty() {
            UNSAVED
        } else {
            &source.name
        };
        match source.text.trim() {
            "" => Ok(Self::built_in(recipe)),
            text => Ok(Self {
                home: None,
                ..Self::of(path.as_ref(), text.to_owned(), recipe, monitor)?
            }),
        }
    }

    /// Parses a `.lam` file, or checks a proof file for its erased definitions.
    pub(crate) fn of(
        path: &Path,
        text: String,
        recipe: &Recipe,
        monitor: &Monitor,
    ) -> Result<Self, String> {
        let mut workspace = Workspace::new(recipe.reading, recipe.checker_options(monitor));
        let written = workspace.load_text(path, text).map_err(error_text)?;
        let library = Self::new(Home::of(path), workspace, written);
        if library.terms.is_empty() && library.definitions.is_empty() && !library.is_checked() {
            return Err(format!("{} holds no term and no definition", library.name));
        }
        Ok(library)
    }

    fn new(home: Option<Home>, mut workspace: Workspace, written: Vec<Subject>) -> Self {
        Self {
            home,
            name: workspace.file().map_or("", |it| it.name()).to_owned(),
            definitions: previews(&workspace),
            terms: written.iter().map(|it| it.text().to_owned()).collect(),
            warning: warning_text(&workspace.take_warnings()),
            own_term: workspace.or_main(written).pop(),
            workspace,
        }
    }

    /// Its file, and all that this imports.
    pub(super) fn files(&self) -> &[PathBuf] {
        self.workspace.files_read()
    }

    /// Whether it came from a proof.
    pub(crate) fn is_checked(&self) -> bool {
        Checker::knows(Path::new(&self.name))
    }

    /// Whether it has numbers of its own for literals to mean.
    pub(crate) fn has_own_numerals(&self) -> bool {
        let is_defined = |name: &&str| self.workspace.program().definition(name).is_some();
        self.is_checked() && ["0", "S"].iter().all(is_defined)
    }

    /// Whether its literals and its arithmetic are in the encoding that `reading` asks for.
    pub(crate) fn suits(&self, reading: Reading) -> bool {
        self.workspace.reading().numerals == reading.numerals
    }

    pub(super) fn own_term(&self) -> Option<Prepared> {
        Some(Prepared::new(
            self.workspace.clone(),
            self.own_term.as_ref()?,
        ))
    }

    /// The encoding of numbers that its `zero` and `succ` make.
    pub(super) fn into_encoding(mut self) -> Result<NumeralSystem, String> {
        let mut named = |name: &str| {
            let subject = self.workspace.named(name)?;
            Some(self.workspace.term(&subject))
        };
        let operations = Operation::ALL.map(|operation| named(operation.keyword()));
        let (Some(zero), Some(successor)) = (named("zero"), operations[0]) else {
            return Err(format!(
                "{} is no encoding: it must define zero and succ",
                self.name
            ));
        };
        let stem = Path::new(&self.name).file_stem().unwrap_or_default();
        let name: String = stem.to_string_lossy().chars().take(14).collect();
        Ok((self.workspace).into_numerals(&name, [zero, successor], operations))
    }

    /// Reads a typed term, which may have definitions of its own before it.
    pub(super) fn prepare(
        &self,
        typed: &str,
        recipe: &Recipe,
        monitor: &Monitor,
    ) -> Result<Prepared, String> {
        let mut workspace = self.workspace_for(recipe, monitor)?;
        workspace.set_letters(recipe.reading.reads_letters);
        // One of the file's own terms, chosen from the list, is in the file's syntax.
        let is_own = self.terms.iter().any(|term| term == typed);
        let subjects = match is_own {
            true => workspace.parse_as_in_file("", typed),
            false => workspace.parse("", typed),
        };
        match subjects.map_err(error_text)?.as_slice() {
            [only] => Ok(Prepared::new(workspace, only)),
            [] => Err(r"there is no term to reduce: type one, such as (\x. x x) y".to_owned()),
            [_, second, ..] => {
                let text = "a second term starts here; indent the line to go on with the first";
                let (origin, span) = second.place();
                Err(error_text(Message::new(text).at(origin, span).into()))
            }
        }
    }

    /// Other numerals change the file's literals and the prelude's arithmetic, so both are read again.
    fn workspace_for(&self, recipe: &Recipe, monitor: &Monitor) -> Result<Workspace, String> {
        let mut reading = self.workspace.reading();
        if self.suits(recipe.reading) && reading.allows_free == recipe.reading.allows_free {
            return Ok(self.workspace.clone());
        }
        (reading.numerals, reading.allows_free) =
            (recipe.reading.numerals, recipe.reading.allows_free);
        let mut workspace = Workspace::new(reading, recipe.checker_options(monitor));
        if let Some(file) = self.workspace.file()
            && let Some(path) = file.path()
        {
            workspace.load_text(path, file.text()).map_err(error_text)?;
            workspace.take_warnings();
        }
        Ok(workspace)
    }
}
