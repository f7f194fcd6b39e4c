//! Looks for a loop beside an engine, which has no terms to compare and so would spin on.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::cycle::{CycleSearch, Progress};
use super::{Cycle, Stepper, Strategy};
use crate::{Budget, Graph, Limits, Monitor, Term};

/// A job that ends within this is never looked at.
const PAUSE: Duration = Duration::from_millis(250);
/// How long the search runs after each pause.
const TURN: Duration = Duration::from_millis(8);
const MOST_TURNS: usize = 40;
/// What the search may add to its graph.
const MOST_BYTES: usize = 32 << 20;
/// A larger graph is not copied for the search, which then has one turn before the job.
const LARGEST_COPIED: usize = 250_000;

/// Stops a normalisation whose term recurs in normal order, and so has no normal form.
///
/// The search runs in short turns on a thread of its own, once the job has run for a while.
///
/// ```
/// use lamgraph_reducer::strategy::LoopWatch;
/// use lamgraph_reducer::{Budget, Engine, Graph, Monitor, lam::Program};
///
/// let (mut graph, monitor) = (Graph::new(), Monitor::new());
/// let omega = Program::new().parse_term(&mut graph, r"(\x. x x) (\x. x x)")?;
/// let budget = &mut Budget::default().watched_by(&monitor);
///
/// let watch = LoopWatch::new(&graph, &monitor);
/// let outcome = watch.run(&mut graph, omega, |graph| Engine::new().normalize(graph, omega, budget));
/// assert_eq!(outcome.unwrap_err().to_string(), "step 1 repeats step 0");
/// # Ok::<(), lamgraph_reducer::lam::SyntaxError>(())
/// ```
#[derive(Debug)]
pub struct LoopWatch {
    monitor: Monitor,
    job: Arc<Mutex<Job>>,
    /// The thread ends when this is dropped. `None` if there is no thread.
    keep_alive: Option<Sender<()>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Job {
    number: u64,
    running: Option<Term>,
    found: Option<Cycle>,
}

impl LoopWatch {
    /// A watch for the terms that `graph` holds now, whose jobs will obey `monitor`.
    pub fn new(graph: &Graph, monitor: &Monitor) -> Self {
        let job = Arc::<Mutex<Job>>::default();
        let start = || {
            let (keep_alive, alive) = mpsc::channel();
            let (graph, job, monitor) = (graph.clone(), job.clone(), monitor.clone());
            let thread = std::thread::Builder::new();
            let started = thread.spawn(move || watch(&graph, &job, &monitor, &alive));
            started.ok().map(|_| keep_alive)
        };
        let keep_alive = (graph.node_count() <= LARGEST_COPIED).then(start).flatten();
        Self {
            monitor: monitor.clone(),
            job,
            keep_alive,
        }
    }

    /// Runs `normalize`, which works on `term`. If that loops, the job is cancelled through the
    /// monitor, which is then reset.
    pub fn run<T>(
        &self,
        graph: &mut Graph,
        term: Term,
        normalize: impl FnOnce(&mut Graph) -> T,
    ) -> Result<T, Cycle> {
        if self.keep_alive.is_none() {
            let (mut search, bytes) = (search_from(term), graph.bytes());
            return match take_turn(&mut search, graph, bytes, TURN / 8) {
                Progress::Looped(cycle) => Err(cycle),
                _ => Ok(normalize(graph)),
            };
        }
        with_job(&self.job, |job| {
            (job.number, job.running) = (job.number + 1, Some(term));
        });
        let outcome = normalize(graph);
        let found = with_job(&self.job, |job| {
            job.running = None;
            job.found.take()
        });
        found.map_or(Ok(outcome), |cycle| {
            self.monitor.reset();
            Err(cycle)
        })
    }
}

fn with_job<T>(job: &Mutex<Job>, work: impl FnOnce(&mut Job) -> T) -> T {
    work(&mut job.lock().unwrap_or_else(PoisonError::into_inner))
}

fn search_from(term: Term) -> CycleSearch {
    CycleSearch::new(Stepper::new(Strategy::Normal, term))
}

fn watch(loaded: &Graph, job: &Mutex<Job>, monitor: &Monitor, alive: &Receiver<()>) {
    let pause = || alive.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout);
    let mut searched = 0;
    while pause() {
        let Job {
            number, running, ..
        } = with_job(job, |job| *job);
        let Some(term) = running.filter(|_| number != searched) else {
            continue;
        };
        searched = number;
        let is_running = |job: &mut Job| job.number == number && job.running.is_some();
        let (mut graph, mut search) = (loaded.clone(), search_from(term));
        for _ in 0..MOST_TURNS {
            match take_turn(&mut search, &mut graph, loaded.bytes(), TURN) {
                Progress::Stepped if pause() && with_job(job, is_running) => continue,
                Progress::Looped(cycle) => with_job(job, |job| {
                    if is_running(job) && !monitor.is_cancelled() {
                        job.found = Some(cycle);
                        monitor.cancel();
                    }
                }),
                _ => {}
            }
            break;
        }
    }
}

/// A busy machine may give the thread little of its turn, so a turn also has a least number of steps.
fn take_turn(
    search: &mut CycleSearch,
    graph: &mut Graph,
    bytes: usize,
    turn: Duration,
) -> Progress {
    const FEWEST_STEPS: usize = 64;
    let budget = &mut Budget::new(Limits::default().with_memory(bytes + MOST_BYTES));
    let started = Instant::now();
    for _ in (0..).take_while(|&taken| taken < FEWEST_STEPS || started.elapsed() < turn) {
        match search.step(graph, budget) {
            Ok(Progress::Stepped) => {}
            Ok(end) => return end,
            Err(_) => return Progress::Ended,
        }
    }
    Progress::Stepped
}
