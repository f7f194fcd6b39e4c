//! The one or two open reductions, and the controls that step them.

use super::profile::Difference;
use super::{Pane, Transition};

/// Steps a second.
pub(crate) const SPEEDS: [f32; 9] = [0.5, 1.0, 2.0, 4.0, 10.0, 30.0, 100.0, 1_000.0, 10_000.0];
/// How long the motion of one step takes, when there is time for it.
const STEP_SECONDS: f32 = 0.55;
const JUMP_SECONDS: f32 = 0.3;

#[derive(Debug)]
pub(crate) struct Desk {
    pub panes: Vec<Pane>,
    /// The only pane that the controls move; `None` for all of them.
    pub solo: Option<usize>,
    pub speed: f32,
    /// Set when the panes are the sides of a failed conversion.
    pub difference: Option<Difference>,
    /// While playing: the part of a step that is due.
    playing: Option<f32>,
    /// Seconds since the last move. Moves in quick succession get shorter motions.
    rested: f32,
    /// The pane in which a redex was last chosen.
    branched: usize,
}

impl Default for Desk {
    fn default() -> Self {
        Self {
            panes: Vec::new(),
            solo: None,
            difference: None,
            speed: SPEEDS[1],
            playing: None,
            rested: f32::INFINITY,
            branched: 0,
        }
    }
}

impl Desk {
    pub(crate) fn replace(&mut self, panes: Vec<Pane>) {
        *self = Self {
            panes,
            speed: self.speed,
            ..Self::default()
        };
    }

    /// Puts `pane` in place of the one at `index`, or beside those that there are.
    pub(super) fn put(&mut self, index: usize, mut pane: Pane) {
        self.show_difference(false);
        let choices = self
            .panes
            .get(index)
            .or(self.panes.first())
            .and_then(|old| Some(old.view()?.choices));
        if let Some(choices) = choices {
            pane.set_choices(choices, Transition::CUT);
        }
        match self.panes.get_mut(index) {
            Some(old) => {
                // What differs was found for the old term.
                if old.recording.source() != pane.recording.source() {
                    self.difference = None;
                }
                *old = pane;
            }
            None => self.panes.push(pane),
        }
        (self.solo, self.playing) = (None, None);
        self.go_to(0);
    }

    /// Puts `pane` in place of the one at `index`, from which it parts at `fork`, and goes on to `step`.
    pub(super) fn branch(&mut self, index: usize, pane: Pane, fork: usize, step: usize) {
        self.playing = None;
        self.panes[index].branch(pane, fork);
        self.panes[index].go_to(step, STEP_SECONDS);
        self.branched = index;
    }

    /// Takes back the last choice.
    pub(crate) fn undo(&mut self) {
        self.playing = None;
        let order = [self.branched, 0, 1].into_iter();
        let mut able = order.filter(|&index| self.panes.get(index).is_some_and(Pane::can_undo));
        if let Some(index) = able.next() {
            self.panes[index].undo();
        }
    }

    pub(crate) fn close(&mut self, index: usize) {
        self.difference = None;
        self.panes.remove(index);
        self.solo = None;
    }

    /// Swaps the reductions of a failed conversion for its marked sides, or back.
    pub(crate) fn show_difference(&mut self, is_shown: bool) {
        if let Some(difference) = self
            .difference
            .as_mut()
            .filter(|it| it.is_shown != is_shown)
        {
            difference.is_shown = is_shown;
            std::mem::swap(&mut difference.spare, &mut self.panes);
            self.playing = None;
        }
    }

    fn driven(&self) -> std::ops::Range<usize> {
        self.solo
            .map_or(0..self.panes.len(), |index| index..index + 1)
    }

    /// The greatest `step` of the panes that the controls move.
    fn furthest(&self, step: impl Fn(&Pane) -> usize) -> usize {
        let steps = self.panes[self.driven()].iter().map(step);
        steps.max().unwrap_or(0)
    }

    pub(crate) fn step(&self) -> usize {
        self.furthest(Pane::step)
    }

    pub(crate) fn last_step(&self) -> usize {
        self.furthest(Pane::last_step)
    }

    pub(crate) fn can_go_on(&self) -> bool {
        self.panes[self.driven()]
            .iter()
            .any(|pane| pane.step() < pane.last_step())
    }

    pub(crate) fn go_to(&mut self, step: usize) {
        self.playing = None;
        self.move_each(JUMP_SECONDS, |_| step);
    }

    pub(crate) fn step_by(&mut self, count: isize) {
        self.playing = None;
        self.travel(count, STEP_SECONDS);
    }

    /// Going back, a pane that ended early waits until the other has come back to its step.
    fn travel(&mut self, count: isize, seconds: f32) {
        let leader = self.furthest(|pane| pane.step_after(count));
        self.move_each(seconds, |pane| match count < 0 {
            true => pane.step().min(leader),
            false => pane.step_after(count),
        });
    }

    fn move_each(&mut self, seconds: f32, target: impl Fn(&Pane) -> usize) {
        // A motion that would be over in a few frames only blurs the picture.
        let seconds = if self.rested < 0.08 {
            0.0
        } else {
            seconds.min(1.5 * self.rested)
        };
        self.rested = 0.0;
        for index in self.driven() {
            let pane = &mut self.panes[index];
            pane.go_to(target(pane), seconds);
        }
    }

    /// Goes `notches` up the [`SPEEDS`], or down if it is negative.
    pub(crate) fn speed_up(&mut self, notches: isize) {
        let notch = SPEEDS.partition_point(|&speed| speed < self.speed);
        self.speed = SPEEDS[notch.saturating_add_signed(notches).min(SPEEDS.len() - 1)];
    }

    pub(crate) fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    /// Playing from the end starts again.
    pub(crate) fn toggle_play(&mut self) {
        if self.playing.take().is_some() {
            return;
        }
        let is_at_end = !self.can_go_on();
        if is_at_end {
            self.go_to(0);
        }
        self.playing = Some(if is_at_end { 0.0 } else { 1.0 });
    }

    pub(crate) fn advance(&mut self, seconds: f32) {
        self.rested += seconds;

        if let Some(due) = self.playing.map(|due| due + seconds * self.speed) {
            if due >= 1.0 {
                self.travel(due as isize, (0.7 / self.speed).min(2.0 * STEP_SECONDS));
            }
            self.playing = self.can_go_on().then_some(due.fract());
        }
    }
}
