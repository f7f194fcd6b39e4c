//! The two sides of a conversion, being stepped through by calls.

use std::sync::{Arc, Mutex};

use lamgraph_reducer::{Monitor, Stopped};
use lamgraph_traces::profile::{CallStepper, Listing, Move, Profile};

use crate::state::Job;
use crate::wording::counted;

/// How many of the latest moves are listed.
const MOVES_LISTED: usize = 200;

#[derive(Debug)]
pub(crate) struct Stepping {
    /// The index of the conversion.
    pub conversion: usize,
    /// Two if it compares, and otherwise one.
    pub sides: Vec<Side>,
    /// The side that the keys move.
    pub active: usize,
}

#[derive(Debug)]
pub(crate) struct Side {
    pub view: View,
    /// The part of the listing whose value was asked for.
    pub asked: Option<usize>,
    /// That value, or why the last job gave nothing.
    pub answer: Option<Result<String, String>>,
    pub job: Option<Job<Reply>>,
    stepper: Arc<Mutex<CallStepper>>,
}

/// What a stepper shows, so that a frame need not wait for it.
#[derive(Debug, Default)]
pub(crate) struct View {
    pub listing: Listing,
    pub open_calls: Vec<String>,
    /// What each of the latest moves did and what it left, the last first.
    pub history: Vec<(String, String)>,
    pub can_go_on: bool,
    pub can_go_back: bool,
}

#[derive(Debug)]
pub(crate) enum Reply {
    Moved(View),
    Value(String),
}

impl View {
    fn of(stepper: &CallStepper) -> Self {
        let history = stepper.history().rev().take(MOVES_LISTED);
        Self {
            listing: stepper.listing(),
            open_calls: stepper.open_calls(),
            history: history
                .map(|(event, term)| (event.to_owned(), term.to_owned()))
                .collect(),
            can_go_on: stepper.can(Move::Into),
            can_go_back: stepper.can(Move::Back),
        }
    }
}

impl Stepping {
    pub(super) fn of(profile: &Profile, index: usize) -> Self {
        let conversion = &profile.conversions()[index];
        let side = |side| {
            let stepper = profile.stepper(conversion, side);
            Side {
                view: View::of(&stepper),
                asked: None,
                answer: None,
                job: None,
                stepper: Arc::new(Mutex::new(stepper)),
            }
        };
        let sides: Vec<_> = (0..=usize::from(conversion.work.compares()))
            .map(side)
            .collect();
        Self {
            conversion: index,
            active: sides.iter().position(|it| it.view.can_go_on).unwrap_or(0),
            sides,
        }
    }
}

impl Side {
    pub(crate) fn can(&self, next: Move) -> bool {
        self.job.is_none()
            && if next == Move::Back {
                self.view.can_go_back
            } else {
                self.view.can_go_on
            }
    }

    pub(crate) fn make(&mut self, next: Move) {
        if self.can(next) {
            self.start(None, move |stepper, monitor| {
                (stepper.make(next, monitor)).map(|()| Reply::Moved(View::of(stepper)))
            });
        }
    }

    /// Asks for the value of the part of the listing with this index.
    pub(crate) fn ask(&mut self, part: usize) {
        let path = self.view.listing.parts[part].path.clone();
        if self.job.is_none() {
            self.start(Some(part), move |stepper, monitor| {
                let (value, steps) = stepper.value_of(&path, monitor)?;
                Ok(Reply::Value(format!(
                    "{value}    ({})",
                    counted(steps, "step")
                )))
            });
        }
    }

    fn start(
        &mut self,
        asked: Option<usize>,
        work: impl FnOnce(&mut CallStepper, &Monitor) -> Result<Reply, Stopped> + Send + 'static,
    ) {
        let stepper = self.stepper.clone();
        (self.asked, self.answer) = (asked, None);
        self.job = Some(Job::spawn("Evaluating", move |monitor| {
            let mut stepper = stepper
                .lock()
                .map_err(|_| "an earlier move failed on a fault in lamgraph")?;
            work(&mut stepper, monitor)
                .map_err(|stopped| format!("the search for its value {stopped}"))
        }));
    }

    pub(super) fn collect(&mut self, should_wait: bool) {
        let Some(reply) = self.job.as_ref().and_then(|job| job.answer(should_wait)) else {
            return;
        };
        self.job = None;
        match reply {
            Ok(Reply::Moved(view)) => self.view = view,
            Ok(Reply::Value(value)) => self.answer = Some(Ok(value)),
            Err(message) => self.answer = Some(Err(message)),
        }
    }
}
