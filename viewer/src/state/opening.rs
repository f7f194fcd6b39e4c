//! Turning a request into something to show. All of this runs on a worker thread.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lamgraph_reducer::Monitor;
use lamgraph_traces::Document;
use lamgraph_traces::samples::Sample;

use super::library::{Library, Prepared, Reading};
use super::{Choices, Method, Origin, Pane};

/// How terms are recorded.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    pub method: Method,
    pub reading: Reading,
    pub max_steps: usize,
    /// How the terms are first shown.
    pub choices: Choices,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            method: Method::default(),
            reading: Reading::default(),
            max_steps: 100_000,
            choices: Choices::default(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Request {
    /// A file, and a term to read over its definitions.
    File(PathBuf, Option<String>),
    Sample(&'static Sample),
    Typed(Arc<Library>, String),
    /// The start of an open reduction, by another method.
    Again(Origin, Method),
}

/// What came of some requests.
#[derive(Debug, Default)]
pub struct Opened {
    pub panes: Vec<Pane>,
    pub library: Option<Library>,
    pub warning: Option<String>,
}

impl Request {
    pub fn title(&self) -> String {
        match self {
            Self::File(path, _) => format!("Opening {}", file_name(path)),
            Self::Sample(sample) => format!("Opening {}", sample.title),
            Self::Typed(..) | Self::Again(..) => "Recording".to_owned(),
        }
    }

    /// Adds what it asks for to `opened`.
    pub fn run(self, recipe: Recipe, monitor: &Monitor, opened: &mut Opened) -> Result<(), String> {
        match self {
            Self::File(path, None) if is_ron(&path) => opened
                .add(Document::load_watched(&path, monitor).map_err(|error| error.to_string())?),
            Self::File(path, Some(_)) if is_ron(&path) => Err(format!(
                "{} is a recording, and has no definitions for a term to use",
                path.display()
            )),
            Self::File(path, typed) => {
                let library = Library::open(&path, recipe.reading, monitor)?;
                let prepared = match typed {
                    Some(typed) => Some(library.prepare(&typed, recipe.reading)?),
                    None => library.own_term(),
                };
                opened.warning = library.warning.clone();
                opened.library = Some(library);
                prepared.map_or(Ok(()), |prepared| opened.record(prepared, recipe, monitor))
            }
            Self::Sample(sample) => opened.add(sample.document()),
            Self::Typed(library, typed) => {
                opened.record(library.prepare(&typed, recipe.reading)?, recipe, monitor)
            }
            Self::Again(Origin { trace, term }, method) => {
                let prepared = Prepared {
                    graph: trace.graph().clone(),
                    term,
                    source: trace.source().clone(),
                    warning: None,
                };
                let max_steps = recipe.max_steps.max(trace.len());
                opened.record(
                    prepared,
                    Recipe {
                        method,
                        max_steps,
                        ..recipe
                    },
                    monitor,
                )
            }
        }
    }
}

impl Opened {
    fn add(&mut self, document: Document) -> Result<(), String> {
        match document {
            Document::Trace(trace) => self.panes.push(Pane::of_trace(trace)),
            _ => return Err("the viewer cannot show this kind of file".to_owned()),
        }
        Ok(())
    }

    fn record(
        &mut self,
        prepared: Prepared,
        recipe: Recipe,
        monitor: &Monitor,
    ) -> Result<(), String> {
        let Prepared {
            graph,
            term,
            source,
            warning,
        } = prepared;
        self.panes.push(
            recipe
                .method
                .record(graph, term, source, recipe.max_steps, monitor)?,
        );
        self.warning = warning.or(self.warning.take());
        Ok(())
    }
}

fn is_ron(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
}

pub fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}
