//! Steps as they are counted, until they become an [`Account`].

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Account, Chain, Chains, Charge, Code, Frame};
use crate::Definition;

/// Whom a step is charged to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Payer {
    pub(crate) chain: Chain,
    pub(crate) owner: Option<Definition>,
    pub(crate) code: Option<Code>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub(crate) steps: u64,
    /// Those of the steps that were not β, where the machine tells them apart.
    pub(crate) matches: u64,
    /// Uses of the name.
    pub(crate) calls: u64,
    /// Times that the body was entered with its last argument. They are more than the calls where a
    /// partial application is shared.
    pub(crate) entries: u64,
}

impl Tally {
    pub(crate) const CALL: Self = Self {
        calls: 1,
        ..Self::of_steps(0)
    };

    pub(crate) const fn of_steps(steps: u64) -> Self {
        Self {
            steps,
            matches: 0,
            calls: 0,
            entries: 0,
        }
    }

    pub(crate) fn add(&mut self, other: Self, times: u64) {
        self.steps += other.steps * times;
        self.matches += other.matches * times;
        self.calls += other.calls * times;
        self.entries += other.entries * times;
    }
}

#[derive(Default)]
pub(crate) struct Ledger {
    pub(crate) chains: Chains,
    tallies: FxHashMap<Payer, Tally>,
}

impl Ledger {
    /// The payer for `code` in the last definition of `chain`.
    pub(crate) fn payer(&self, chain: Chain, code: Option<Code>) -> Payer {
        let owner = self.chains.definition(chain);
        Payer { chain, owner, code }
    }

    pub(crate) fn charge(&mut self, payer: Payer, tally: Tally, times: u64) {
        if times > 0 && tally != Tally::default() {
            self.tallies.entry(payer).or_default().add(tally, times);
        }
    }

    /// Empties it, and gives the β steps of each owner that took any, oldest first.
    pub(crate) fn take_beta_by_owner(&mut self) -> Vec<(Option<Definition>, u64)> {
        let mut owners = BTreeMap::new();
        for (payer, tally) in std::mem::take(&mut self.tallies) {
            *owners.entry(payer.owner).or_default() += tally.steps - tally.matches;
        }
        owners.into_iter().filter(|it| it.1 > 0).collect()
    }

    /// Empties it.
    pub(crate) fn take_account(&mut self, has_frames: bool) -> Account {
        self.chains.begin_work();
        let (mut by_code, mut by_chain) = (BTreeMap::new(), BTreeMap::<_, Tally>::new());
        for (payer, tally) in std::mem::take(&mut self.tallies) {
            *by_code.entry((payer.owner, payer.code)).or_default() += tally.steps;
            if has_frames {
                by_chain.entry(payer.chain).or_default().add(tally, 1);
            }
        }
        let charges = by_code.into_iter().filter(|it| it.1 > 0);
        let charges = charges.map(|((owner, code), steps)| Charge { owner, code, steps });
        Account {
            charges: charges.collect(),
            frames: match has_frames {
                true => self.frames(by_chain),
                false => Vec::new(),
            },
        }
    }

    fn frames(&self, mut tallies: BTreeMap<Chain, Tally>) -> Vec<Frame> {
        tallies.entry(Chain::ROOT).or_default();
        let mut listed = Vec::new();
        while let Some((chain, tally)) = tallies.pop_last() {
            if chain != Chain::ROOT {
                tallies.entry(self.chains.caller(chain)).or_default();
            }
            listed.push((chain, tally));
        }
        listed.reverse();
        let frame = |&(chain, tally): &(Chain, Tally)| Frame {
            caller: listed.partition_point(|it| it.0 < self.chains.caller(chain)),
            definition: self.chains.definition(chain),
            calls: tally.calls.max(tally.entries),
            steps: tally.steps,
        };
        listed.iter().map(frame).collect()
    }
}
