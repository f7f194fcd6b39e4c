//! Everything that the window shows, and every change to it. Nothing here paints.

mod camera;
mod desk;
mod job;
mod library;
mod method;
mod opening;
mod pane;
mod replay;
mod series;
mod stage;
mod view;

use std::path::PathBuf;
use std::sync::Arc;

use lamgraph_reducer::print::with_commas;

pub use camera::{Camera, Framing};
pub use desk::{Desk, SPEEDS};
pub use job::Job;
pub use library::{Library, Reading};
pub use method::Method;
pub use opening::{Opened, Recipe, Request, file_name};
pub use pane::{Content, Origin, Pane, one_line};
pub use replay::TermReplay;
pub use stage::{Stage, Transition};
pub use view::{Choices, DEFAULT_DETAIL, Description, MAX_TREE, Measure, TermView};

use crate::export;
use crate::scene::Scene;
use crate::theme::Palette;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Start,
    Trace,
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
        let (title, recipe) = (first.title(), self.recipe);
        let can_stop_early = match first {
            Request::Typed(..) => matches!(recipe.method, Method::Steps(_)),
            Request::Again(_, method) => matches!(method, Method::Steps(_)),
            _ => false,
        };
        let mut job = Job::spawn(title, move |monitor| {
            let mut opened = Opened::default();
            for request in requests {
                request.run(recipe, monitor, &mut opened)?;
            }
            if let (Some(method), [only]) = (beside, opened.panes.as_slice()) {
                Request::Again(only.origin.clone(), method).run(recipe, monitor, &mut opened)?;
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
            Page::Start => Vec::new(),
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
        self.page == Page::Trace
    }

    /// Lets time pass on the page that is shown.
    pub fn advance(&mut self, seconds: f32) {
        if self.page == Page::Trace {
            self.desk.advance(seconds);
        }
    }

    pub fn is_moving(&self) -> bool {
        self.page == Page::Trace && self.desk.is_moving()
    }

    pub fn is_busy(&self) -> bool {
        self.opening.is_some() || !self.writing.is_empty()
    }

    /// Takes in the jobs that have ended; if `should_wait`, all of them.
    pub fn collect(&mut self, should_wait: bool) {
        fn answer<T: Send + 'static>(job: &Job<T>, should_wait: bool) -> Option<Result<T, String>> {
            if should_wait {
                Some(job.wait())
            } else {
                job.poll()
            }
        }
        if let Some((job, place)) = &self.opening
            && let Some(result) = answer(job, should_wait)
        {
            let place = *place;
            self.opening = None;
            match result {
                Ok(opened) => self.accept(opened, place),
                Err(message) => self.notice = Some(Notice::Error(message)),
            }
        }
        self.writing.retain(|job| {
            let Some(result) = answer(job, should_wait) else {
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
            library,
            warning,
        } = opened;
        self.notice = warning.map(Notice::Warning);
        if let Some(library) = library {
            self.typed = library.terms.last().cloned().unwrap_or_default();
            self.library = Arc::new(library);
            self.page = Page::Start;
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
                if step > self.desk.last_step() {
                    let [step, last] =
                        [step, self.desk.last_step()].map(|step| with_commas(step as u64));
                    self.notice = Some(Notice::Error(format!(
                        "there is no step {step}: the last is {last}"
                    )));
                }
            }
        }
    }
}
