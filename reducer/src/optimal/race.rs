//! Both engines on one job, each on its own thread. The first answer stops the other.

use std::fmt;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::{Failure, OptimalEngine};
use crate::{Budget, Engine, Eta, Graph, Monitor, Stopped, Term, Verdict};

/// How often the caller's limits and monitor are consulted.
const WATCH_INTERVAL: Duration = Duration::from_millis(2);

/// One of the two engines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Winner {
    /// [`Engine`].
    Shared,
    /// [`OptimalEngine`].
    Optimal,
}

impl fmt::Display for Winner {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Shared => "shared",
            Self::Optimal => "optimal",
        })
    }
}

const ENTRANTS: [Winner; 2] = [Winner::Shared, Winner::Optimal];

/// Runs an [`Engine`] and an [`OptimalEngine`] side by side.
///
/// Each has all the fuel, and they share the memory: when they outgrow it together, the larger
/// stands down, and runs again alone if the other fails. A term that the optimal engine refuses is
/// left to the shared one.
#[derive(Debug, Default)]
pub struct Race {
    shared: Engine,
    optimal: OptimalEngine,
    winner: Option<Winner>,
}

impl Race {
    /// Two new engines.
    pub fn new() -> Self {
        Self::default()
    }

    /// The engine that settled the last job, if one did.
    pub fn winner(&self) -> Option<Winner> {
        self.winner
    }

    /// The shared engine, for its counts.
    pub fn shared(&self) -> &Engine {
        &self.shared
    }

    /// The optimal engine, for its counts.
    pub fn optimal(&self) -> &OptimalEngine {
        &self.optimal
    }

    /// As [`Engine::normalize`].
    pub fn normalize(
        &mut self,
        graph: &mut Graph,
        term: Term,
        budget: &mut Budget,
    ) -> Result<Term, Stopped> {
        let mut copy = graph.clone();
        // A proof that there is no normal form settles the job as well as a normal form does.
        let (winner, outcome) = contest(
            budget,
            |budget| match self.shared.normalize(graph, term, budget) {
                Err(Stopped::Diverges) => Ok(None),
                outcome => Ok(Some(outcome?)),
            },
            |budget| match self.optimal.normalize(&mut copy, term, budget) {
                Err(Failure::Stopped(Stopped::Diverges)) => Ok(None),
                outcome => outcome.map(Some),
            },
        );
        self.winner = winner;
        let normal = outcome?.ok_or(Stopped::Diverges)?;
        if winner == Some(Winner::Optimal) {
            // The copy holds every term that the caller knows of, and the answer too.
            *graph = copy;
        }
        Ok(normal)
    }

    /// As [`Engine::convert`].
    pub fn convert(
        &mut self,
        graph: &mut Graph,
        left: Term,
        right: Term,
        eta: Eta,
        budget: &mut Budget,
    ) -> Verdict {
        let mut copy = graph.clone();
        let decided = |verdict| match verdict {
            Verdict::Undecided(stopped) => Err(stopped.into()),
            _ => Ok(verdict),
        };
        let (winner, outcome) = contest(
            budget,
            |budget| decided(self.shared.convert(graph, left, right, eta, budget)),
            |budget| decided(self.optimal.convert(&mut copy, left, right, eta, budget)?),
        );
        self.winner = winner;
        outcome.unwrap_or_else(Verdict::Undecided)
    }
}

type Entrant<'job, T> = &'job mut (dyn FnMut(&mut Budget) -> Result<T, Failure> + Send);

/// What became of one entrant.
struct Run<T> {
    outcome: Result<T, Failure>,
    fuel: u64,
}

/// The first answer and who gave it, or else why the shared engine gave none.
fn contest<T: Send>(
    budget: &mut Budget,
    mut shared: impl FnMut(&mut Budget) -> Result<T, Failure> + Send,
    mut optimal: impl FnMut(&mut Budget) -> Result<T, Failure> + Send,
) -> (Option<Winner>, Result<T, Stopped>) {
    let mut entrants: [Entrant<'_, T>; 2] = [&mut shared, &mut optimal];
    let mut referee = Referee {
        fuel: budget.remaining(),
        budget,
        paid: 0,
        evicted: None,
    };
    let mut why = Stopped::Cancelled;
    let mut runs = referee.heat(&mut entrants, [true; 2]);
    loop {
        let finished = match runs {
            Ok(finished) => finished,
            Err(stopped) => return (None, Err(stopped)),
        };
        for (place, run) in finished {
            match run.outcome {
                Ok(answer) => {
                    let _ = referee.pay(run.fuel, 0);
                    return (Some(ENTRANTS[place]), Ok(answer));
                }
                Err(Failure::Stopped(stopped)) if place == 0 => why = stopped,
                Err(_) => {}
            }
        }
        match referee.evicted.take() {
            Some(place) => runs = referee.heat(&mut entrants, [place == 0, place == 1]),
            None if matches!(why, Stopped::Fuel(_)) => {
                let _ = referee.pay(referee.fuel, 0);
                return (None, Err(Stopped::Fuel(referee.budget.limits().fuel)));
            }
            None => return (None, Err(why)),
        }
    }
}

/// Holds the entrants to the caller's budget.
struct Referee<'job> {
    budget: &'job mut Budget,
    /// What each entrant may use.
    fuel: u64,
    paid: u64,
    /// The entrant that was stopped to make room for the other.
    evicted: Option<usize>,
}

impl Referee<'_> {
    /// Brings the caller's budget up to `fuel` spent on this job.
    fn pay(&mut self, fuel: u64, bytes: usize) -> Result<(), Stopped> {
        let owed = fuel.saturating_sub(self.paid);
        self.paid += owed;
        self.budget.spend(owed, bytes)
    }

    /// Runs the entrants that are `running` until one answers or all fail, in order of finishing.
    fn heat<T: Send>(
        &mut self,
        entrants: &mut [Entrant<'_, T>; 2],
        mut running: [bool; 2],
    ) -> Result<Vec<(usize, Run<T>)>, Stopped> {
        let limits = self.budget.limits();
        let own_limits = limits.with_fuel(self.fuel).with_timeout(Duration::MAX);
        let monitors = [Monitor::new(), Monitor::new()];
        let (sender, receiver) = mpsc::channel();
        std::thread::scope(|scope| {
            for (place, entrant) in entrants.iter_mut().enumerate() {
                let mut budget = Budget::new(own_limits).watched_by(&monitors[place]);
                let sender = sender.clone();
                if running[place] {
                    scope.spawn(move || {
                        let outcome = entrant(&mut budget);
                        let fuel = budget.spent();
                        let _ = sender.send((place, Run { outcome, fuel }));
                    });
                }
            }
            drop(sender);

            let mut finished = Vec::new();
            let verdict = loop {
                match receiver.recv_timeout(WATCH_INTERVAL) {
                    Ok((place, run)) => {
                        running[place] = false;
                        let has_answer = run.outcome.is_ok();
                        finished.push((place, run));
                        if has_answer {
                            break Ok(finished);
                        }
                    }
                    Err(RecvTimeoutError::Disconnected) => break Ok(finished),
                    Err(RecvTimeoutError::Timeout) => {
                        if let Err(stopped) = self.watch(&monitors, running) {
                            break Err(stopped);
                        }
                    }
                }
            };
            monitors.iter().for_each(Monitor::cancel);
            verdict
        })
    }

    fn watch(&mut self, monitors: &[Monitor; 2], running: [bool; 2]) -> Result<(), Stopped> {
        let places = (0..2).filter(|&place| running[place] && self.evicted != Some(place));
        let bytes: usize = places.clone().map(|place| monitors[place].bytes()).sum();
        let steps = places.clone().map(|place| monitors[place].steps()).min();
        let memory = self.budget.limits().memory;
        if bytes > memory && places.count() == 2 {
            let larger = usize::from(monitors[1].bytes() > monitors[0].bytes());
            monitors[larger].cancel();
            self.evicted = Some(larger);
        }
        self.pay(steps.unwrap_or(0), bytes.min(memory))
    }
}
