//! Reading what is open again, after a file or a term has changed, with the view kept.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lamgraph_reducer::Monitor;
use lamgraph_traces::Source;

use super::{Notice, Session};
use crate::state::method::Plan;
use crate::state::{Home, Job, Library, Opened, Pane, Recipe, Request, Subject, Watch};

const RELOADING: &str = "Reloading";
/// An editor may save in several moves.
const SETTLING: Duration = Duration::from_millis(120);

#[derive(Debug, Default)]
pub(crate) struct Reloading {
    watch: Option<Watch>,
    due: Option<Instant>,
    job: Option<Job<Reloaded>>,
    /// The error of the last reload.
    failure: Option<String>,
    /// The files of the open profile and of the user's encoding, each with its own first.
    pub(super) profiled: Vec<PathBuf>,
    pub(super) encoded: Vec<PathBuf>,
}

impl Reloading {
    pub(super) fn is_busy(&self) -> bool {
        self.due.is_some() || self.job.is_some()
    }
}

/// What could be read again, and the first thing that could not.
#[derive(Debug, Default)]
struct Reloaded {
    /// All but the panes.
    rest: Opened,
    /// Each with the `id` of the pane that it replaces.
    panes: Vec<(u64, Pane)>,
    error: Option<String>,
    /// The pane whose title was edited, if that is what changed.
    retyped: Option<u64>,
}

/// The part of a reload that runs on a worker thread.
struct Reader<'a> {
    recipe: &'a Recipe,
    monitor: &'a Monitor,
    libraries: BTreeMap<Home, Result<Arc<Library>, String>>,
    done: Reloaded,
}

impl<'a> Reader<'a> {
    fn new(recipe: &'a Recipe, monitor: &'a Monitor) -> Self {
        Self {
            recipe,
            monitor,
            libraries: BTreeMap::new(),
            done: Reloaded::default(),
        }
    }

    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<(), String>) {
        if let Err(message) = work(self) {
            self.done.error.get_or_insert(message);
        }
    }

    fn library(&mut self, old: &Arc<Library>) -> Result<Arc<Library>, String> {
        let Some(home) = &old.home else {
            return Ok(old.clone());
        };
        let read = || Library::read(home, self.recipe, self.monitor).map(Arc::new);
        self.libraries
            .entry(home.clone())
            .or_insert_with(read)
            .clone()
    }

    fn pane(&mut self, id: u64, subject: Subject, plan: &Plan) -> Result<(), String> {
        let (recipe, monitor, opened) = (self.recipe, self.monitor, &mut self.done.rest);
        match subject {
            Subject::Fixed => return Ok(()),
            Subject::Document(path) => Request::File(path, None).run(recipe, monitor, opened)?,
            Subject::Term(library, typed) => {
                opened.record(library, typed, plan, recipe, monitor)?
            }
        }
        let pane = opened
            .panes
            .pop()
            .ok_or("the file no longer holds a term to reduce")?;
        self.done.panes.push((id, pane));
        Ok(())
    }
}

impl Session {
    /// From now on, a change to an open file or to what it imports reloads it, and calls `wake`.
    pub(crate) fn watch_files(&mut self, wake: impl Fn() + Send + 'static) {
        match Watch::new(wake) {
            Ok(watch) => self.reloading.watch = Some(watch),
            Err(why) => {
                self.notice = Some(Notice::Warning(format!(
                    "cannot watch files ({why}); F5 reads them again"
                )))
            }
        }
        self.follow_files();
    }

    pub(super) fn follow_files(&mut self) {
        let Reloading {
            profiled,
            encoded,
            failure,
            ..
        } = &self.reloading;
        let mut paths = [self.library.files(), profiled, encoded].concat();
        for pane in &self.desk.panes {
            match &pane.subject {
                Subject::Fixed => {}
                Subject::Document(path) => paths.push(path.clone()),
                Subject::Term(library, _) => paths.extend_from_slice(library.files()),
            }
        }
        let failed = self
            .failed()
            .iter()
            .flat_map(|it| &it.requests)
            .filter_map(Request::path)
            .map(PathBuf::from)
            .collect::<Vec<_>>();
        let has_failed = failure.is_some() || !failed.is_empty();
        if let Some(watch) = &mut self.reloading.watch {
            watch.follow(&[paths, failed].concat(), has_failed);
        }
    }

    pub(super) fn reload_in(&mut self, delay: Duration) {
        self.reloading.due = Some(Instant::now() + delay);
    }

    /// Reads every open file again, once nothing else is being opened.
    pub(crate) fn reload(&mut self) {
        self.reload_in(Duration::ZERO);
    }

    fn start_reload(&mut self) {
        self.gather_drafts();
        if let Some(failed) = self.failed().cloned() {
            self.open(failed.requests, failed.beside, failed.destination);
        }
        let (recipe, library) = (self.recipe.clone(), self.library.clone());
        let errand = |pane: &Pane| {
            let plan = recipe.plan_for(pane, pane.method, pane.legs());
            (pane.id, pane.subject.clone(), plan)
        };
        let panes: Vec<_> = self.desk.panes.iter().map(errand).collect();
        let others = [
            self.reloading
                .profiled
                .first()
                .cloned()
                .map(Request::Profile),
            self.reloading
                .encoded
                .first()
                .cloned()
                .map(Request::Encoding),
        ];
        self.reloading.job = Some(Job::spawn(RELOADING, move |monitor| {
            let mut reader = Reader::new(&recipe, monitor);
            reader.attempt(|reader| {
                let library = reader.library(&library)?;
                reader.done.rest.warning.clone_from(&library.warning);
                reader.done.rest.library = Some(library);
                Ok(())
            });
            for (id, mut subject, plan) in panes {
                reader.attempt(|reader| {
                    if let Subject::Term(library, _) = &mut subject {
                        *library = reader.library(library)?;
                    }
                    reader.pane(id, subject, &plan)
                });
            }
            for request in others.into_iter().flatten() {
                reader.attempt(|reader| request.run(&recipe, monitor, &mut reader.done.rest));
            }
            Ok(reader.done)
        }));
    }

    /// Reduces what has been typed over the title of a pane, there and in one beside it of that term.
    pub(crate) fn retype(&mut self, index: usize) {
        let (pane, recipe) = (&self.desk.panes[index], self.recipe.clone());
        let Some(text) = pane.retyping.as_ref().map(|it| it.text.clone()) else {
            return;
        };
        let (retyped, subject, source) = (
            pane.id,
            pane.subject.clone(),
            Source::clone(pane.recording.source()),
        );
        let twins = self
            .desk
            .panes
            .iter()
            .filter(|it| *it.recording.source() == source && it.title == pane.title);
        let plans: Vec<_> = twins
            .map(|it| (it.id, recipe.plan_for(it, it.method, Vec::new())))
            .collect();
        if self.reloading.job.is_some() {
            self.reload();
        }
        self.reloading.job = Some(Job::spawn("Recording", move |monitor| {
            let mut reader = Reader::new(&recipe, monitor);
            reader.done.retyped = Some(retyped);
            reader.attempt(|reader| {
                let library = match subject {
                    Subject::Term(library, _) => library,
                    _ => Arc::new(Library::of_source(&source, &recipe, monitor)?),
                };
                let subject = Subject::Term(library, Some(text));
                plans
                    .iter()
                    .try_for_each(|(id, plan)| reader.pane(*id, subject.clone(), plan))
            });
            Ok(reader.done)
        }));
    }

    pub(super) fn collect_reloading(&mut self, should_wait: bool) {
        if self
            .reloading
            .watch
            .as_ref()
            .is_some_and(Watch::has_changed)
        {
            self.reload_in(SETTLING);
        }
        let is_due = |due: &mut Instant| should_wait || *due <= Instant::now();
        let is_retyping = self
            .reloading
            .job
            .as_ref()
            .is_some_and(|job| job.title != RELOADING);
        let is_free = self.opening.is_none() && !is_retyping;
        if is_free && self.reloading.due.take_if(is_due).is_some() {
            self.start_reload();
        }
        if let Some(answer) = self
            .reloading
            .job
            .as_ref()
            .and_then(|job| job.answer(should_wait))
        {
            self.reloading.job = None;
            self.accept_reloaded(answer.unwrap_or_else(|error| Reloaded {
                error: Some(error),
                ..Reloaded::default()
            }));
            self.follow_files();
        }
    }

    /// Drops a reload that is under way, as it is of what is no longer open, and starts it afresh.
    pub(super) fn outdate_reload(&mut self) {
        if self.reloading.job.take().is_some() {
            self.reload();
        }
    }

    /// The title of a reload that is taking long enough to be told of.
    pub(crate) fn slow_reload(&self) -> Option<&String> {
        self.reloading
            .job
            .as_ref()
            .filter(|job| job.is_slow())
            .map(|job| &job.title)
    }

    pub(crate) fn cancel_jobs(&mut self) {
        (self.opening, self.reloading.job) = (None, None);
    }

    fn accept_reloaded(
        &mut self,
        Reloaded {
            rest,
            panes,
            error,
            retyped,
        }: Reloaded,
    ) {
        let warning = rest.warning.map(Notice::Warning);
        if let Some(retyped) = retyped {
            for pane in self.desk.panes.iter_mut().filter(|it| it.id == retyped) {
                pane.retyping = pane.retyping.take().filter(|_| error.is_some());
                pane.retyping
                    .iter_mut()
                    .for_each(|it| it.error.clone_from(&error));
            }
            self.notice = warning;
        } else if self.failed().is_none() {
            self.editor.error = error.clone().filter(|_| self.editor.is_open);
            let is_unseen = |_: &String| !self.editor.is_open;
            self.notice = error
                .clone()
                .filter(is_unseen)
                .map(Notice::Error)
                .or(warning);
            self.reloading.failure = error;
        }
        for (id, mut pane) in panes {
            if let Some(old) = self.desk.panes.iter_mut().find(|it| it.id == id) {
                pane.succeed(old, if retyped.is_some() { 0 } else { old.step() }, false);
                *old = pane;
                self.desk.difference = None;
            }
        }
        if let Some(library) = rest.library.filter(|it| it.home == self.library.home) {
            if self.library.terms.last() == Some(&self.typed) {
                self.typed = library.terms.last().cloned().unwrap_or_default();
            }
            self.library = library;
        }
        if let Some((mut profile, old)) = rest.profile.zip(self.profile.as_ref()) {
            profile.succeed(old);
            (self.profile, self.reloading.profiled) = (Some(profile), rest.profiled);
        }
        if let Some(system) = rest.encoding {
            self.numerals.add(system);
            self.reloading.encoded = rest.encoded;
        }
    }
}
