//! Turning a request into something to show. All of this runs on a worker thread.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lamgraph_checker::load::{Message, Reading};
use lamgraph_checker::profile::Profiler;
use lamgraph_checker::{Checker, Options, Status};
use lamgraph_reducer::strategy::Strategy;
use lamgraph_reducer::{Budget, Eta, Monitor};
use lamgraph_traces::numerals::{NumeralSystem, Operation};
use lamgraph_traces::profile::Profile;
use lamgraph_traces::samples::Sample;
use lamgraph_traces::{Document, Leg};

use super::input::{self, Input};
use super::library::{Home, Library, Prepared, error_text};
use super::method::{Plan, cut_short};
use super::profile::{Difference, ProfileView, open_sides};
use super::{Choices, Method, Origin, Pane, Subject};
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
    /// The editor's unsaved texts, which are read in place of their files.
    pub drafts: BTreeMap<Home, String>,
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
            drafts: BTreeMap::new(),
        }
    }
}

impl Recipe {
    fn plan(&self) -> Plan {
        Plan {
            method: self.method,
            eta: self.eta,
            max_steps: self.max_steps,
            legs: Vec::new(),
        }
    }

    /// How to record the term of `pane` again, by `method` after `legs`.
    pub(super) fn plan_for(&self, pane: &Pane, method: Method, legs: Vec<Leg>) -> Plan {
        Plan {
            method,
            eta: pane.eta().unwrap_or(self.eta),
            max_steps: self.max_steps.max(pane.last_step()),
            legs,
        }
    }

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
    /// The start of an open reduction, another way.
    Again(Origin, Plan),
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
    pub library: Option<Arc<Library>>,
    /// The term for the box that goes with the library.
    pub typed: Option<String>,
    pub profile: Option<ProfileView>,
    /// The files that the profile was made from, its own first.
    pub profiled: Vec<PathBuf>,
    pub encoding: Option<NumeralSystem>,
    /// The same for the encoding.
    pub encoded: Vec<PathBuf>,
    pub warning: Option<String>,
}

impl Request {
    pub(super) fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path, _) | Self::Profile(path) | Self::Encoding(path) => Some(path),
            _ => None,
        }
    }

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
            Self::Again(_, plan) => plan.method != Method::NormalForm,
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
                let input = match recipe.drafts.get(&Home::File(path.clone())) {
                    Some(draft) => Input::Source(draft.clone()),
                    None => Input::read(&path, recipe.reading, monitor)?,
                };
                let text = match input {
                    Input::Document(document) if typed.is_none() => {
                        return opened.add_file(&path, *document);
                    }
                    input => input.into_source(&path)?,
                };
                let library = Arc::new(Library::of(&path, text, recipe, monitor)?);
                opened.warning = library.warning.clone();
                opened.typed = typed.clone().or_else(|| library.terms.last().cloned());
                opened.library = Some(library.clone());
                opened.record(library, typed, &recipe.plan(), recipe, monitor)
            }
            Self::Sample(sample) => opened.add(sample.title, sample.document()),
            Self::Typed(library, typed) => {
                opened.record(library, Some(typed), &recipe.plan(), recipe, monitor)
            }
            Self::Again(origin, plan) => {
                let prepared = Prepared {
                    graph: origin.recording.graph().clone(),
                    term: origin.term,
                    source: origin.recording.source().clone(),
                    warning: None,
                };
                let mut pane = plan.record(prepared, monitor)?;
                // It is no longer what a saved trace holds.
                if matches!(origin.subject, Subject::Term(..)) {
                    pane.subject = origin.subject;
                }
                opened.panes.push(pane);
                Ok(())
            }
            Self::Profile(path) if Checker::knows(&path) => {
                let (profile, error) = profile(&path, recipe.checker_options(monitor))?;
                let imports = profile
                    .files()
                    .iter()
                    .map(|file| PathBuf::from(file.path()));
                let imports: Vec<_> = imports.collect();
                opened.warning = error;
                opened.add_file(&path, Document::Profile(profile))?;
                opened.profiled.extend(imports);
                Ok(())
            }
            Self::Profile(path) => Self::File(path, None).run(recipe, monitor, opened),
            Self::Encoding(path) => {
                let library = Library::read(&Home::File(path), recipe, monitor)?;
                opened.encoded = library.files().to_vec();
                opened.encoding = Some(library.into_encoding()?);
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

    fn add_file(&mut self, path: &Path, document: Document) -> Result<(), String> {
        let (count, is_lasting) = (self.panes.len(), Home::of(path).is_some());
        self.add(&file_name(path), document)?;
        match self.panes.get_mut(count) {
            Some(pane) if is_lasting => pane.subject = Subject::Document(path.to_owned()),
            None if is_lasting => self.profiled = vec![path.to_owned()],
            _ => {}
        }
        Ok(())
    }

    /// Reduces a `typed` term, or else the library's own if it has one.
    pub(super) fn record(
        &mut self,
        library: Arc<Library>,
        typed: Option<String>,
        plan: &Plan,
        recipe: &Recipe,
        monitor: &Monitor,
    ) -> Result<(), String> {
        let prepared = match &typed {
            Some(typed) => Some(library.prepare(typed, recipe, monitor)?),
            None => library.own_term(),
        };
        if let Some(mut prepared) = prepared {
            self.warning = prepared.warning.take().or(self.warning.take());
            let mut pane = plan.record(prepared, monitor)?;
            pane.subject = Subject::Term(library, typed);
            self.panes.push(pane);
        }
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
