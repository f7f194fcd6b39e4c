//! Steps by the definition that they were taken in.

use crate::Definition;
use crate::shared::compile::Cost;

#[derive(Default)]
pub(crate) struct Attribution {
    pub(crate) is_on: bool,
    pub(crate) beta: Tally,
    pub(crate) matches: Tally,
}

#[derive(Default)]
pub(crate) struct Tally {
    /// Entry 0 is for code that belongs to no definition.
    steps: Vec<u64>,
    /// The owners whose entries are not zero.
    touched: Vec<Option<Definition>>,
}

#[inline]
fn entry(owner: Option<Definition>) -> usize {
    owner.map_or(0, |definition| definition.0 as usize + 1)
}

impl Attribution {
    #[inline]
    pub(super) fn record(&mut self, owner: Option<Definition>, cost: Cost) {
        if self.is_on {
            self.beta.add(owner, cost.beta());
            self.matches.add(owner, cost.matches());
        }
    }
}

impl Tally {
    #[inline]
    pub(super) fn add(&mut self, owner: Option<Definition>, steps: u64) {
        match self.steps.get_mut(entry(owner)) {
            _ if steps == 0 => {}
            Some(total) if *total > 0 => *total += steps,
            _ => self.add_first(owner, steps),
        }
    }

    #[cold]
    fn add_first(&mut self, owner: Option<Definition>, steps: u64) {
        self.steps.resize(self.steps.len().max(entry(owner) + 1), 0);
        self.steps[entry(owner)] = steps;
        self.touched.push(owner);
    }

    pub(crate) fn take(&mut self) -> Vec<(Option<Definition>, u64)> {
        self.touched.sort_unstable();
        let owners = self.touched.drain(..);
        owners
            .map(|owner| (owner, std::mem::take(&mut self.steps[entry(owner)])))
            .collect()
    }
}
