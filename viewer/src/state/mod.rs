//! Everything that the window shows, and every change to it. Nothing here paints.

mod camera;
mod desk;
mod job;
mod library;
mod method;
mod net;
mod numerals;
mod opening;
mod pane;
pub mod profile;
mod proof;
mod replay;
mod series;
mod stage;
mod view;

use std::path::PathBuf;
use std::sync::Arc;

pub use camera::{Camera, Framing};
pub use desk::{Desk, SPEEDS};
pub use job::Job;
pub use library::{Library, Reading};
pub use method::Method;
pub use net::NetReplay;
pub use numerals::{Column, MAX_NUMBER, Numerals};
pub use opening::{Opened, Recipe, Request};
pub use pane::{Content, Origin, Pane};
pub use replay::TermReplay;
pub use series::Sample;
pub use stage::{Stage, Transition};
pub use view::{Choices, DEFAULT_DETAIL, Description, MAX_TREE, TermView};

use crate::export;
use crate::scene::Scene;
use crate::theme::Palette;
use crate::wording::{commas, file_name};

/// A longer term than this, in bytes, would make the term box slow, and so is not put in it.
pub const MAX_TYPED: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Start,
    Trace,
    Numerals,
    Profile,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    Error(String),
    Warning(String),
    Done(String),
}

/// Where the reductions that a job opens will go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In place of all that is open, at this step.
    Desk(usize),
    Pane(usize),
}

#[derive(Debug)]
pub struct Session {
    pub page: Page,
    pub desk: Desk,
    pub numerals: Numerals,
    pub profile: Option<profile::ProfileView>,
    pub library: Arc<Library>,
    /// The text in the term box.
    pub typed: String,
    pub recipe: Recipe,
    pub notice: Option<Notice>,
    pub opening: Option<(Job<Opened>, Place)>,
    pub writing: Vec<Job<PathBuf>>,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            page: Page::Start,
            desk: Desk::default(),
            numerals: Numerals::default(),
            profile: None,
            library: Arc::new(Library::built_in()),
            typed: String::new(),
            recipe: Recipe::default(),
            notice: None,
            opening: None,
            writing: Vec::new(),
        }
    }
}

impl Session {
    /// Starts on `requests`, in place of any that are running. With `beside`, the first reduction
    /// is also recorded by that method.
    pub fn open(&mut self, requests: Vec<Request>, beside: Option<Method>, place: Place) {
        let Some(first) = requests.first() else {
            return;
        };
        let (title, recipe) = (first.title(), self.recipe.clone());
        let can_stop_early = match first {
            Request::Typed(..) => recipe.method != Method::NormalForm,
            Request::Again(_, method) => *method != Method::NormalForm,
            Request::Operation(..) | Request::Conversion(..) => true,
            _ => false,
        };
        let mut job = Job::spawn(title, move |monitor| {
            let mut opened = Opened::default();
            for request in requests {
                request.run(&recipe, monitor, &mut opened)?;
            }
            if let (Some(method), [only]) = (beside, opened.panes.as_slice()) {
                Request::Again(only.origin.clone(), method).run(&recipe, monitor, &mut opened)?;
            }
            Ok(opened)
        });
        job.can_stop_early = can_stop_early;
        self.notice = None;
        self.opening = Some((job, place));
    }

    pub fn request(&mut self, request: Request, place: Place) {
        self.open(vec![request], None, place);
    }

    /// Opens files that the user chose. On the profile page, a proof is profiled.
    pub fn open_files(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let request = |path| match self.page {
            Page::Profile => Request::Profile(path),
            _ => Request::File(path, None),
        };
        let requests = paths.into_iter().take(2).map(request).collect();
        self.open(requests, None, Place::Desk(0));
    }

    pub fn record_typed(&mut self) {
        self.request(
            Request::Typed(self.library.clone(), self.typed.clone()),
            Place::Desk(0),
        );
    }

    pub fn save(&mut self, pane: usize, path: PathBuf) {
        let Some(pane) = self.desk.panes.get(pane) else {
            return;
        };
        let title = format!("Saving {}", file_name(&path));
        self.writing.push(match &pane.content {
            Content::Net(replay) => {
                let trace = replay.trace.clone();
                Job::spawn(title, move |_| {
                    trace
                        .save(&path)
                        .map(|()| path)
                        .map_err(|error| error.to_string())
                })
            }
            Content::Terms(replay) => {
                let trace = replay.original.clone();
                Job::spawn(title, move |_| {
                    trace
                        .save(&path)
                        .map(|()| path)
                        .map_err(|error| error.to_string())
                })
            }
        });
    }

    /// The pictures on the page, if it has any.
    pub fn scene(&self, palette: &Palette) -> Option<Scene> {
        let panels: Vec<_> = match self.page {
            Page::Start | Page::Profile => Vec::new(),
            Page::Numerals => self
                .numerals
                .shown()
                .filter_map(|it| Some((&it.view.stage.picture, it.caption()?)))
                .collect(),
            Page::Trace => self
                .desk
                .panes
                .iter()
                .map(|pane| (&pane.stage().picture, pane.caption()))
                .collect(),
        };
        (!panels.is_empty()).then(|| Scene::sheet(&panels, palette))
    }

    pub fn export(&mut self, path: PathBuf, palette: &Palette) {
        let scene = self
            .scene(palette)
            .ok_or_else(|| "there is no picture to export: give a term to reduce".to_owned());
        let title = format!("Exporting {}", file_name(&path));
        self.writing.push(Job::spawn(title, move |_| {
            export::write_scene(&scene?, &path).map(|()| path)
        }));
    }

    pub fn has_picture(&self) -> bool {
        matches!(self.page, Page::Trace | Page::Numerals)
    }

    /// The pictures on the page, to move their cameras.
    pub fn stages(&mut self) -> Vec<&mut Stage> {
        match self.page {
            Page::Trace => self.desk.panes.iter_mut().map(Pane::stage_mut).collect(),
            Page::Numerals => self
                .numerals
                .columns
                .iter_mut()
                .map(|it| &mut it.view.stage)
                .collect(),
            Page::Start | Page::Profile => Vec::new(),
        }
    }

    /// Switches every picture on the page between graph and tree.
    pub fn toggle_trees(&mut self) {
        let views: Vec<_> = match self.page {
            Page::Trace => self
                .desk
                .panes
                .iter_mut()
                .filter_map(|pane| Some(pane.terms()?.parts()))
                .collect(),
            Page::Numerals => self
                .numerals
                .columns
                .iter_mut()
                .filter_map(|it| Some((&it.numeral.value()?.0, &mut it.view)))
                .collect(),
            Page::Start | Page::Profile => Vec::new(),
        };
        let wants_tree = !views.iter().any(|(_, view)| view.choices.wants_tree);
        for (graph, view) in views {
            view.choices.wants_tree = wants_tree;
            view.redraw(graph, Transition::GLIDE);
        }
    }

    /// Lets time pass on the page that is shown.
    pub fn advance(&mut self, seconds: f32) {
        self.stages()
            .into_iter()
            .for_each(|stage| stage.advance(seconds));
        if self.page == Page::Trace {
            self.desk.advance(seconds);
        }
    }

    pub fn is_moving(&mut self) -> bool {
        let is_playing = self.page == Page::Trace && self.desk.is_playing();
        is_playing || self.stages().iter().any(|stage| stage.is_moving())
    }

    pub fn is_busy(&self) -> bool {
        let is_measuring = self.page == Page::Numerals && self.numerals.is_busy();
        is_measuring || self.opening.is_some() || !self.writing.is_empty()
    }

    /// Takes in the jobs that have ended; if `should_wait`, all of them.
    pub fn collect(&mut self, should_wait: bool) {
        if let Some((job, place)) = &self.opening
            && let Some(result) = job.answer(should_wait)
        {
            let place = *place;
            self.opening = None;
            match result {
                Ok(opened) => self.accept(opened, place),
                Err(message) => self.notice = Some(Notice::Error(message)),
            }
        }
        if self.page == Page::Numerals {
            self.numerals.update(should_wait);
        }
        self.writing.retain(|job| {
            let Some(result) = job.answer(should_wait) else {
                return true;
            };
            self.notice = Some(result.map_or_else(Notice::Error, |path| {
                Notice::Done(format!("Wrote {}", path.display()))
            }));
            false
        });
    }

    fn accept(&mut self, opened: Opened, place: Place) {
        let Opened {
            mut panes,
            difference,
            library,
            profile,
            encoding,
            warning,
        } = opened;
        self.notice = warning.map(Notice::Warning);
        if let Some(library) = library {
            self.typed = library
                .terms
                .last()
                .filter(|term| term.len() <= MAX_TYPED)
                .cloned()
                .unwrap_or_default();
            self.library = Arc::new(library);
            self.page = Page::Start;
        }
        if profile.is_some() {
            (self.profile, self.page) = (profile, Page::Profile);
        }
        if let Some(system) = encoding {
            self.numerals.add(system);
            self.page = Page::Numerals;
        }
        if panes.is_empty() {
            return;
        }
        self.page = Page::Trace;
        match place {
            Place::Pane(index) => self.desk.put(index, panes.swap_remove(0)),
            Place::Desk(step) => {
                for pane in &mut panes {
                    pane.set_choices(self.recipe.choices);
                    pane.go_to(step, 0.0);
                }
                self.desk.replace(panes);
                self.desk.difference = difference;
                if step > self.desk.last_step() {
                    let [step, last] = [step, self.desk.last_step()].map(commas);
                    self.notice = Some(Notice::Error(format!(
                        "there is no step {step}: the last is {last}"
                    )));
                }
            }
        }
    }
}
