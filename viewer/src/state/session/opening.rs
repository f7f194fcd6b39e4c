//! Starting a job that opens something, and taking in what it brings.

use std::path::PathBuf;

use super::{Notice, Page, Session};
use crate::state::{Job, Method, Opened, Request, Transition};
use crate::wording::commas;

/// A longer term than this, in bytes, would make the term box slow, and so is not put in it.
const MAX_TYPED: usize = 20_000;

/// Where the reductions that a job opens will go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    /// In place of all that is open, at this step.
    Desk(usize),
    Pane(usize),
    /// In place of the pane with this `id`, from which it parts at `fork`, and on to `step`.
    Branch {
        id: u64,
        fork: usize,
        step: usize,
    },
}

/// What was last asked for, to ask again if it fails and its file then changes.
#[derive(Clone, Debug)]
pub(crate) struct Attempt {
    pub(super) requests: Vec<Request>,
    pub(super) beside: Option<Method>,
    pub(super) destination: Destination,
    has_failed: bool,
}

impl Session {
    /// Starts on `requests`, in place of any that are running. With `beside`, the first reduction
    /// is also recorded by that method.
    pub(crate) fn open(
        &mut self,
        requests: Vec<Request>,
        beside: Option<Method>,
        destination: Destination,
    ) {
        let Some(first) = requests.first() else {
            return;
        };
        self.gather_drafts();
        self.attempt = first.path().map(|_| Attempt {
            requests: requests.clone(),
            beside,
            destination,
            has_failed: false,
        });
        let (title, recipe) = (first.title(), self.recipe.clone());
        let can_stop_early = first.can_stop_early(&recipe);
        let mut job = Job::spawn(title, move |monitor| {
            let mut opened = Opened::default();
            for request in requests {
                request.run(&recipe, monitor, &mut opened)?;
            }
            match (beside, opened.panes.as_slice()) {
                (None, _) => {}
                (Some(method), [only]) => {
                    let plan = recipe.plan_for(only, method, Vec::new());
                    Request::Again(only.origin(), plan).run(&recipe, monitor, &mut opened)?
                }
                _ => {
                    opened.warning =
                        Some("--compare needs just one reduction, and is left out".to_owned())
                }
            }
            Ok(opened)
        });
        job.can_stop_early = can_stop_early;
        self.notice = None;
        self.opening = Some((job, destination));
    }

    /// The files that did not open, for as long as their error shows or no reduction does.
    pub(super) fn failed(&self) -> Option<&Attempt> {
        let is_current =
            self.desk.panes.is_empty() || matches!(self.notice, Some(Notice::Error(_)));
        self.attempt
            .as_ref()
            .filter(|it| it.has_failed && is_current)
    }

    pub(crate) fn request(&mut self, request: Request, destination: Destination) {
        self.open(vec![request], None, destination);
    }

    /// Opens files that the user chose. On the profile page, a proof is profiled.
    pub(crate) fn open_files(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let request = |path| match self.page {
            Page::Profile => Request::Profile(path),
            _ => Request::File(path, None),
        };
        let requests = paths.into_iter().take(2).map(request).collect();
        self.open(requests, None, Destination::Desk(0));
    }

    pub(crate) fn record_typed(&mut self) {
        self.request(
            Request::Typed(self.library.clone(), self.typed.clone()),
            Destination::Desk(0),
        );
    }

    /// Puts `term` in the box, or reduces it at once if it is too long for that.
    pub(crate) fn choose_term(&mut self, term: &str) {
        if term.len() <= MAX_TYPED {
            return term.clone_into(&mut self.typed);
        }
        let request = Request::Typed(self.library.clone(), term.to_owned());
        self.request(request, Destination::Desk(0));
    }

    /// Adds `name` to the end of the term in the box.
    pub(crate) fn type_name(&mut self, name: &str) {
        self.typed = match self.typed.trim() {
            "" => name.to_owned(),
            typed => format!("{typed} {name}"),
        };
    }

    pub(super) fn collect_opening(&mut self, should_wait: bool) {
        if let Some((job, destination)) = &self.opening
            && let Some(result) = job.answer(should_wait)
        {
            let destination = *destination;
            self.opening = None;
            match result {
                Ok(opened) => self.accept(opened, destination),
                Err(message) => {
                    self.attempt.iter_mut().for_each(|it| it.has_failed = true);
                    match self.editor.is_open && self.failed().is_some() {
                        true => self.editor.error = Some(message),
                        false => self.notice = Some(Notice::Error(message)),
                    }
                }
            }
            self.follow_files();
        }
    }

    fn accept(&mut self, opened: Opened, destination: Destination) {
        let Opened {
            mut panes,
            difference,
            library,
            typed,
            profile,
            profiled,
            encoding,
            encoded,
            warning,
        } = opened;
        (self.notice, self.editor.error) = (warning.map(Notice::Warning), None);
        self.outdate_reload();
        if let Some(library) = library {
            self.typed = typed
                .filter(|term| term.len() <= MAX_TYPED)
                .unwrap_or_default();
            self.library = library;
            self.page = Page::Start;
        }
        if let Some(mut profile) = profile {
            if let Some(name) = self.recipe.definition.take() {
                profile.select_definition(&name);
            }
            (self.profile, self.page) = (Some(profile), Page::Profile);
            self.reloading.profiled = profiled;
        }
        if let Some(system) = encoding {
            self.numerals.add(system);
            (self.page, self.reloading.encoded) = (Page::Numerals, encoded);
        }
        if panes.is_empty() {
            return;
        }
        self.page = Page::Trace;
        match destination {
            Destination::Pane(index) => self.desk.put(index, panes.swap_remove(0)),
            Destination::Branch { id, fork, step } => {
                if let Some(index) = self.desk.panes.iter().position(|it| it.id == id) {
                    self.desk.branch(index, panes.swap_remove(0), fork, step);
                }
            }
            Destination::Desk(step) => {
                for pane in &mut panes {
                    pane.set_choices(self.recipe.choices, Transition::CUT);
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
