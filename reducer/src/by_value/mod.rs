//! A compiled machine that takes many steps of call by value at once, and counts them as the
//! stepper would.
//!
//! It decides nothing. Wherever it stops, it writes its state back as the very term that the
//! stepper would have reached, and the stepper says whether that is a value, stuck or aborting.
//!
//! - [`compile`] turns terms into [`instruction`]s, each block when it is first reached.
//! - [`run`] executes them over a stack of slots and the [`heap`].
//! - [`context`] describes what waits around an instruction, which [`read_back`] makes a term of.
//! - [`account`] runs it for a call tree.

mod account;
mod compile;
mod context;
mod heap;
mod instruction;
mod program;
mod read_back;
mod run;
mod values;

use crate::{Budget, Definition, Graph, Stopped, Term};
pub use account::account_by_value;
use compile::Compiler;
use instruction::Cost;
use read_back::Reader;
use run::{Exit, Machine};
pub(crate) use values::Values;

/// Steps between two checks of the limits.
const SLICE: u64 = 1 << 16;
/// Unfoldings cost no fuel, unless this many come with no other step, as they do for `a = a`.
const FREE_UNFOLDINGS: u64 = 10_000;
/// Reading a word of state back and compiling it again takes about as long as 30 steps. A rest
/// waits until that is a small part of the work.
const STEPS_FOR_EACH_WORD: u64 = 256;

/// Where a leap ends, if the term can still be reduced.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    /// It takes no more steps than this, though it may stop a few short.
    pub(crate) most: u64,
    /// After this many it stops as soon as its state is small enough to write out cheaply.
    pub(crate) rest_after: u64,
}

/// Where a leap has led.
pub(crate) struct Leap {
    pub(crate) term: Term,
    /// Unfoldings included.
    pub(crate) steps: u64,
    pub(crate) unfoldings: u64,
}

/// Counts steps by the definition that they are taken in.
pub(crate) trait Profile {
    /// The definition that a function or a match belongs to.
    fn owner(&self, graph: &Graph, code: Term) -> Option<Definition>;
    /// The nodes past `old_node_count` are copies of the code of `owner`.
    fn claim_copies(&mut self, graph: &Graph, old_node_count: usize, owner: Definition);
    fn add_steps(&mut self, owner: Option<Definition>, steps: u64);
}

/// Takes steps of `term`, perhaps none.
pub(crate) fn leap(
    graph: &mut Graph,
    values: &mut Values,
    mut profile: Option<&mut (dyn Profile + 'static)>,
    (term, reach): (Term, Reach),
    budget: &mut Budget,
) -> Result<Leap, Stopped> {
    let mut leap = Leap {
        term,
        steps: 0,
        unfoldings: 0,
    };
    if !graph.is_closed(term) {
        return Ok(leap);
    }
    let (mut machine, mut idle) = (Machine::new(term), 0);
    loop {
        let (exit, taken) = machine.run(profile.as_deref_mut());
        leap.steps += u64::from(taken.steps);
        leap.unfoldings += u64::from(taken.unfoldings);
        let outside = graph.bytes() + values.bytes();
        budget.spend(fuel_for(taken, &mut idle), outside + machine.bytes())?;
        let memory = budget.limits().memory;
        let (room, no_room) = (memory - outside, Stopped::Memory(memory));
        match exit {
            Exit::Uncompiled(label) => {
                let found = machine.inspected_header(label);
                let Machine { program, heap, .. } = &mut machine;
                let compiler = Compiler::new(graph, values, profile.as_deref(), program, heap);
                match compiler.compile(label, found) {
                    Ok(address) => machine.counter = address,
                    Err(stuck) => {
                        machine.counter = stuck;
                        break;
                    }
                }
                machine.fit_stack(room).ok_or(no_room)?;
            }
            Exit::StackFull => machine.fit_stack(room).ok_or(no_room)?,
            Exit::HeapFull(words) => machine.collect(words, room).ok_or(no_room)?,
            Exit::OutOfSteps(needed) => {
                let allowed = reach.most - leap.steps;
                let is_cheap = leap.steps / STEPS_FOR_EACH_WORD >= machine.live_words() as u64;
                if u64::from(needed) > allowed || leap.steps >= reach.rest_after && is_cheap {
                    break;
                }
                let until_rest = reach.rest_after.checked_sub(leap.steps).unwrap_or(SLICE);
                let slice = SLICE.min(allowed).min(until_rest).min(budget.remaining());
                machine.steps_left = needed.max(slice as u32);
            }
            Exit::Stopped => break,
        }
    }
    leap.term = Reader::new(graph, &machine, profile, budget).state()?;
    Ok(leap)
}

/// `idle` counts the unfoldings since the last run that had another step.
fn fuel_for(taken: Cost, idle: &mut u64) -> u64 {
    let (steps, unfoldings) = (u64::from(taken.steps), u64::from(taken.unfoldings));
    *idle = if steps > unfoldings { 0 } else { *idle + steps };
    steps - unfoldings + steps.min(idle.saturating_sub(FREE_UNFOLDINGS))
}
