//! Fires every recorded interaction again, and finds the first step that the rules do not allow.

use lamgraph_reducer::optimal::{Failure, Interaction, Stepper};
use lamgraph_reducer::{Budget, Term};
use rustc_hash::FxHashSet;

use super::{NetStep, NetTrace};

/// The first fault in a net trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NetWrong {
    /// The number of the step: 0 for the first net, and the last step's for a wrong ending.
    pub step: usize,
    /// What is wrong with it.
    pub mismatch: NetMismatch,
}

/// How a net trace breaks the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NetMismatch {
    /// The first net is not that of the start term.
    Start,
    /// This rule does not apply to these nodes, or another in the step has taken one of them.
    NotEnabled(Interaction),
    /// The interactions are allowed, but leave another net.
    Change,
    /// The trace claims a normal form, but a needed β step is left.
    NotNormal,
    /// The last net reads back as this term of the trace's graph, and not as the recorded one.
    NormalForm(Term),
}

impl NetTrace {
    /// Takes every step again from the start term. `Ok(None)` means that all are as recorded.
    pub fn verify(&mut self, budget: &mut Budget) -> Result<Option<NetWrong>, Failure> {
        let wrong = |step, mismatch| Ok(Some(NetWrong { step, mismatch }));
        let mut stepper = Stepper::new(&self.graph, self.start)?;
        if stepper.agents() != self.history.first() {
            return wrong(0, NetMismatch::Start);
        }
        for (number, step) in (1..).zip(&self.history.steps) {
            if let Some(interaction) = first_not_enabled(&stepper, step) {
                return wrong(number, NetMismatch::NotEnabled(interaction));
            }
            if stepper.fire(&self.graph, &step.fired, budget)? != step.change {
                return wrong(number, NetMismatch::Change);
            }
        }
        let Some(recorded) = self.normal_form else {
            return Ok(None);
        };
        match stepper.normal_form(&mut self.graph, budget)? {
            None => wrong(self.len(), NetMismatch::NotNormal),
            Some(term) if term != recorded => wrong(self.len(), NetMismatch::NormalForm(term)),
            Some(_) => Ok(None),
        }
    }
}

fn first_not_enabled(stepper: &Stepper, step: &NetStep) -> Option<Interaction> {
    let mut taken = FxHashSet::default();
    let mut fired = step.fired.iter().copied();
    fired.find(|&it| !stepper.is_enabled(it) || !it.nodes().all(|id| taken.insert(id)))
}
