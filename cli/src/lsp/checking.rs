//! The thread that checks one document, and publishes what it finds.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use lamgraph_checker::editor::{Analysis, Document, Problem, Unsaved};
use lamgraph_reducer::Monitor;
use serde_json::{Value, json};

use super::capabilities::Client;
use super::positions::Lines;
use super::{transport, uri};

/// How long a heavy proof may hold back the errors that are known around it.
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Job {
    pub text: Arc<str>,
    pub version: Option<i64>,
    pub unsaved: Unsaved,
}

pub struct Checking {
    uri: String,
    client: Arc<Client>,
    progress: Mutex<Progress>,
    changed: Condvar,
}

#[derive(Default)]
struct Progress {
    /// A later job takes the place of one that has not begun.
    waiting: Option<Job>,
    running: Option<Monitor>,
    /// How many jobs have begun.
    begun: u64,
    latest: Option<Arc<Analysis>>,
    shows_problems: bool,
    is_stopped: bool,
}

impl Checking {
    pub fn start(
        uri: &str,
        path: &Path,
        mut document: Document,
        client: Arc<Client>,
    ) -> io::Result<Arc<Self>> {
        let checking = Arc::new(Self {
            uri: uri.to_owned(),
            client,
            progress: Mutex::default(),
            changed: Condvar::new(),
        });
        let (own, path) = (checking.clone(), path.to_owned());
        std::thread::Builder::new().spawn(move || {
            while let Some((job, monitor)) = own.next_job() {
                if catch_unwind(AssertUnwindSafe(|| own.run(&mut document, &job, monitor))).is_err()
                {
                    transport::log_error(&format!(
                        "a fault in lamgraph stopped the check of {}",
                        own.uri
                    ));
                    document = Document::new(&path).unwrap_or(document);
                }
                own.progress().running = None;
                own.changed.notify_all();
            }
        })?;
        Ok(checking)
    }

    /// Has `job` run next, and at once if it `cancels` the running one.
    pub fn submit(&self, job: Job, cancels: bool) {
        let mut progress = self.progress();
        progress
            .running
            .iter()
            .filter(|_| cancels)
            .for_each(Monitor::cancel);
        progress.waiting = Some(job);
        self.changed.notify_all();
    }

    /// Nothing is published after this.
    pub fn stop(&self) {
        let mut progress = self.progress();
        progress.running.iter().for_each(Monitor::cancel);
        (progress.is_stopped, progress.waiting) = (true, None);
        self.changed.notify_all();
    }

    pub fn withdraw_problems(&self) {
        let params = json!({"uri": self.uri, "diagnostics": []});
        transport::notify("textDocument/publishDiagnostics", params);
    }

    pub fn is_idle(&self) -> bool {
        self.progress().is_idle()
    }

    pub fn latest(&self) -> Option<Arc<Analysis>> {
        self.progress().latest.clone()
    }

    /// The result for `text` if there is one within `patience`, and else the latest.
    pub fn result_for(&self, text: &Arc<str>, patience: Duration) -> Option<Arc<Analysis>> {
        let is_behind = |progress: &mut Progress| {
            let is_current = progress.latest.as_ref().is_some_and(|it| it.text == *text);
            !is_current && !progress.is_idle()
        };
        let waited = self
            .changed
            .wait_timeout_while(self.progress(), patience, is_behind);
        waited
            .unwrap_or_else(PoisonError::into_inner)
            .0
            .latest
            .clone()
    }

    /// The latest result, once the checks that have been asked for by now are over.
    pub fn final_result(&self) -> Option<Arc<Analysis>> {
        let progress = self.progress();
        let last = progress.begun + u64::from(progress.waiting.is_some());
        let waited = self
            .changed
            .wait_while(progress, |it| it.begun <= last && !it.is_idle());
        waited
            .unwrap_or_else(PoisonError::into_inner)
            .latest
            .clone()
    }

    fn next_job(&self) -> Option<(Job, Monitor)> {
        let waited = self
            .changed
            .wait_while(self.progress(), |it| it.waiting.is_none() && !it.is_stopped);
        let mut progress = waited.unwrap_or_else(PoisonError::into_inner);
        let job = progress.waiting.take()?;
        progress.begun += 1;
        self.changed.notify_all();
        Some((job, progress.running.insert(Monitor::new()).clone()))
    }

    fn run(&self, document: &mut Document, job: &Job, monitor: Monitor) {
        let mut options = self.client.options.clone();
        options.monitor = Some(monitor);
        let (running, finished) = std::sync::mpsc::channel::<()>();
        let mut finished = Some(finished);
        let analysis = std::thread::scope(|scope| {
            let early = |analysis| {
                let (analysis, finished) = (self.adopt(analysis), finished.take());
                let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                    let is_late = finished.is_some_and(|it| {
                        it.recv_timeout(PATIENCE) == Err(std::sync::mpsc::RecvTimeoutError::Timeout)
                    });
                    // To publish no problem is to say that the file checks, so that must be news.
                    if is_late && (!analysis.problems.is_empty() || self.progress().shows_problems)
                    {
                        self.publish(&analysis, job);
                    }
                });
            };
            let analysis = document.check(job.text.clone(), &options, &job.unsaved, early);
            drop(running);
            analysis
        });
        if let Some(analysis) = analysis {
            self.publish(&self.adopt(analysis), job);
        }
    }

    fn adopt(&self, analysis: Analysis) -> Arc<Analysis> {
        let analysis = Arc::new(analysis);
        let earlier = self.progress().latest.replace(analysis.clone());
        self.changed.notify_all();
        drop(earlier);
        analysis
    }

    fn publish(&self, analysis: &Analysis, job: &Job) {
        let lines = Lines::new(&analysis.text);
        let diagnostics = analysis
            .problems
            .iter()
            .map(|it| self.diagnostic(&lines, it));
        let mut params = json!({"uri": self.uri, "diagnostics": Vec::from_iter(diagnostics)});
        if let Some(version) = job.version {
            params["version"] = version.into();
        }
        let mut progress = self.progress();
        if !progress.is_stopped {
            progress.shows_problems = !analysis.problems.is_empty();
            transport::notify("textDocument/publishDiagnostics", params);
        }
    }

    fn diagnostic(&self, lines: &Lines<'_>, problem: &Problem) -> Value {
        let mut diagnostic = json!({
            "range": lines.range(&problem.range),
            "severity": if problem.is_warning { 2 } else { 1 },
            "source": "lamgraph",
            "message": problem.message,
        });
        if self.client.shows_related_places && !problem.causes.is_empty() {
            let related = problem.causes.iter().map(|(place, message)| {
                let range = Lines::new(&place.text).range(&place.range);
                json!({"location": {"uri": uri::of_path(&place.path), "range": range}, "message": message})
            });
            diagnostic["relatedInformation"] = related.collect();
        }
        diagnostic
    }

    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Progress {
    fn is_idle(&self) -> bool {
        self.is_stopped || self.waiting.is_none() && self.running.is_none()
    }
}
