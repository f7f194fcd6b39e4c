//! β steps by the definition that they were spent in.

use crate::Definition;

#[derive(Default)]
pub(super) struct Attribution {
    pub(super) is_on: bool,
    /// Entry 0 is for code that belongs to no definition.
    beta: Vec<u64>,
    /// The owners whose entries are not zero.
    touched: Vec<Option<Definition>>,
}

#[inline]
fn entry(owner: Option<Definition>) -> usize {
    owner.map_or(0, |definition| definition.0 as usize + 1)
}

impl Attribution {
    #[inline]
    pub(super) fn record(&mut self, owner: Option<Definition>, steps: u8) {
        if !self.is_on || steps == 0 {
            return;
        }
        match self.beta.get_mut(entry(owner)) {
            Some(beta) if *beta > 0 => *beta += u64::from(steps),
            _ => self.record_first(owner, steps),
        }
    }

    #[cold]
    fn record_first(&mut self, owner: Option<Definition>, steps: u8) {
        self.beta.resize(self.beta.len().max(entry(owner) + 1), 0);
        self.beta[entry(owner)] = steps.into();
        self.touched.push(owner);
    }

    pub(super) fn take(&mut self) -> Vec<(Option<Definition>, u64)> {
        self.touched.sort_unstable();
        let owners = self.touched.drain(..);
        owners
            .map(|owner| (owner, std::mem::take(&mut self.beta[entry(owner)])))
            .collect()
    }
}
