//! Turning a request into something to show. All of this runs on a worker thread.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lamgraph_checker::load::{Message, Reading};
use lamgraph_checker::profile::Profiler;
use lamgraph_checker::{Checker, Options, Status};
use lamgraph_reducer::strategy::Strategy;
use lamgraph_reducer::{Budget, Eta, Monitor};
use lamgraph_traces::Document;
use lamgraph_traces::numerals::{NumeralSystem, Operation};
use lamgraph_traces::profile::Profile;
use lamgraph_traces::samples::Sample;

use super::input::{self, Input};
use super::library::{Library, Prepared, error_text};
use super::method::cut_short;
use super::profile::{Difference, ProfileView, open_sides};
use super::{Choices, Method, Origin, Pane};
use crate::wording::file_name;

/// How terms are recorded.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub method: Method,
    pub eta: Eta,
    pub reading: Reading,
    pub max_steps: usize,
    /// How the terms are first shown.
    pub choices: Choices,
    /// More folders in which files find their imports.
    pub include: Vec<PathBuf>,
    /// The definition to select in the first profile that is opened.
    pub definition: Option<String>,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            method: Method::default(),
            eta: Eta::Off,
            reading: Reading::default(),
            max_steps: 100_000,
            choices: Choices::default(),
            include: Vec::new(),
            definition: None,
        }
    }
}

impl Recipe {
    pub(super) fn checker_options(&self, monitor: &Monitor) -> Options {
        let mut options = Options::default();
        (options.include, options.monitor) = (self.include.clone(), Some(monitor.clone()));
        options
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Request {
    /// A file, and a term to read over its definitions.
    File(PathBuf, Option<String>),
    Sample(&'static Sample),
    Typed(Arc<Library>, String),
    /// The start of an open reduction, by another method.
    Again(Origin, Method),
    /// A proof to check and profile. Any other file is just opened.
    Profile(PathBuf),
    /// A file that defines `zero` and `succ`.
    Encoding(PathBuf),
    Operation(Arc<NumeralSystem>, Operation, usize),
    Conversion(Arc<Profile>, usize),
}

/// What came of some requests.
#[derive(Debug, Default)]
pub(crate) struct Opened {
    pub panes: Vec<Pane>,
    pub difference: Option<Difference>,
    pub library: Option<Library>,
    /// The term for the box that goes with the library.
    pub typed: Option<String>,
    pub profile: Option<ProfileView>,
    pub encoding: Option<NumeralSystem>,
    pub warning: Option<String>,
}

impl Request {
    pub(crate) fn title(&self) -> String {
        match self {
            Self::File(path, _) | Self::Profile(path) | Self::Encoding(path) => {
                format!("Opening {}", file_name(path))
            }
            Self::Sample(sample) => format!("Opening {}", sample.title),
            _ => "Recording".to_owned(),
        }
    }

    /// Whether it records steps, so that stopping it still leaves something to show.
    pub(crate) fn can_stop_early(&self, recipe: &Recipe) -> bool {
        match self {
            Self::File(path, None) if input::is_ron(path) || Checker::knows(path) => false,
            Self::File(..) | Self::Typed(..) => recipe.method != Method::NormalForm,
            Self::Again(_, method) => *method != Method::NormalForm,
            Self::Operation(..) | Self::Conversion(..) => true,
            _ => false,
        }
    }

    /// Adds what it asks for to `opened`.
    pub(crate) fn run(
        self,
        recipe: &Recipe,
        monitor: &Monitor,
        opened: &mut Opened,
    ) -> Result<(), String> {
        match self {
            Self::File(path, typed) => {
                let text = match Input::read(&path, recipe.reading, monitor)? {
                    Input::Source(text) => text,
                    Input::Document(_) if typed.is_some() => return Err(has_no_definitions(&path)),
                    Input::Document(document) => return opened.add(&file_name(&path), *document),
                };
                let library = Library::of(&path, text, recipe, monitor)?;
                let prepared = match &typed {
                    Some(typed) => Some(library.prepare(typed, recipe, monitor)?),
                    None => library.own_term(),
                };
                opened.warning = library.warning.clone();
                opened.typed = typed.or_else(|| library.terms.last().cloned());
                opened.library = Some(library);
                prepared.map_or(Ok(()), |prepared| opened.record(prepared, recipe, monitor))
            }
            Self::Sample(sample) => opened.add(sample.title, sample.document()),
            Self::Typed(library, typed) => {
                opened.record(library.prepare(&typed, recipe, monitor)?, recipe, monitor)
            }
            Self::Again(Origin { recording, term }, method) => {
                let prepared = Prepared {
                    graph: recording.graph().clone(),
                    term,
                    source: recording.source().clone(),
                    warning: None,
                };
                let max_steps = recipe.max_steps.max(recording.last_step());
                let eta = match recording.method() {
                    lamgraph_traces::Method::Steps(_, eta) => eta,
                    lamgraph_traces::Method::Optimal(_) => recipe.eta,
                };
                opened
                    .panes
                    .push(method.record(prepared, eta, max_steps, monitor)?);
                Ok(())
            }
            Self::Profile(path) if Checker::knows(&path) => {
                let (profile, error) = profile(&path, recipe.checker_options(monitor))?;
                opened.warning = error;
                opened.add(&file_name(&path), Document::Profile(profile))
            }
            Self::Profile(path) => Self::File(path, None).run(recipe, monitor, opened),
            Self::Encoding(path) => {
                let Input::Source(text) = Input::read(&path, recipe.reading, monitor)? else {
                    return Err(has_no_definitions(&path));
                };
                opened.encoding = Some(Library::of(&path, text, recipe, monitor)?.into_encoding()?);
                Ok(())
            }
            Self::Operation(system, operation, number) => {
                let budget = &mut Budget::default().watched_by(monitor);
                let (number, max_steps) = (number as u64, recipe.max_steps);
                let trace = system
                    .trace(operation, number, Strategy::Parallel, max_steps, budget)
                    .map_err(cut_short)?
                    .ok_or_else(|| format!("{} has no {operation}", system.name()))?;
                let mut pane = Pane::of_trace(trace);
                pane.title = format!("{}: {}", system.name(), pane.title);
                opened.panes.push(pane);
                Ok(())
            }
            Self::Conversion(profile, index) => {
                open_sides(&profile, index, recipe.max_steps, monitor, opened);
                Ok(())
            }
        }
    }
}

impl Opened {
    fn add(&mut self, name: &str, document: Document) -> Result<(), String> {
        match document {
            Document::Trace(trace) => self.panes.push(Pane::of_trace(trace)),
            Document::Profile(profile) => {
                self.profile = Some(ProfileView::new(name.to_owned(), profile))
            }
            Document::Net(trace) => self.panes.push(Pane::of_net(trace)),
            _ => return Err("the viewer cannot show this kind of file".to_owned()),
        }
        Ok(())
    }

    fn record(
        &mut self,
        mut prepared: Prepared,
        recipe: &Recipe,
        monitor: &Monitor,
    ) -> Result<(), String> {
        self.warning = prepared.warning.take().or(self.warning.take());
        let pane = recipe
            .method
            .record(prepared, recipe.eta, recipe.max_steps, monitor)?;
        self.panes.push(pane);
        Ok(())
    }
}

/// The profile of a check, and its first error. A file that fails is worth profiling too, unless
/// it could not even be read.
fn profile(path: &Path, options: Options) -> Result<(Profile, Option<String>), String> {
    let mut profiler = Profiler::new(options);
    let report = profiler.check_file(path);
    let first = Message::of_report(&report, profiler.sources())
        .into_iter()
        .next();
    match first {
        Some(error) if report.status() == Status::Unusable => Err(error_text(error.into())),
        _ => {
            let warning = first.map(|error| format!("the proof does not check: {error}"));
            Ok((profiler.finish(), warning))
        }
    }
}

fn has_no_definitions(path: &Path) -> String {
    format!(
        "{} is a trace or a profile, and has no definitions to use",
        path.display()
    )
}
