//! The chains of definitions that have been met, as a tree.

use rustc_hash::FxHashMap;

use crate::Definition;

/// A longer chain starts again under [`Chain::UNKNOWN`].
const MOST_LINKS: u8 = 128;
/// A program can have exponentially many chains, each with its own copy of the code. Once one piece
/// of work has met this many, each further definition gets just one, under [`Chain::UNKNOWN`].
const MOST_CHAINS: usize = 20_000;

/// A chain of definitions, each mentioned by the one before. It is greater than its caller.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Chain(u32);

impl Chain {
    /// The term that was given.
    pub(crate) const ROOT: Self = Self(0);
    /// Stands for callers that were not followed.
    pub(crate) const UNKNOWN: Self = Self(1);
}

#[derive(Clone, Copy)]
struct Link {
    caller: Chain,
    definition: Definition,
    length: u8,
}

#[derive(Default)]
pub(crate) struct Chains {
    /// For the chains after the first two.
    links: Vec<Link>,
    callees: FxHashMap<(Chain, Definition), Chain>,
    /// How many links there were when the present piece of work began.
    inherited: usize,
}

impl Chains {
    fn link(&self, chain: Chain) -> Option<Link> {
        Some(self.links[chain.0.checked_sub(2)? as usize])
    }

    pub(crate) fn caller(&self, chain: Chain) -> Chain {
        self.link(chain).map_or(Chain::ROOT, |link| link.caller)
    }

    pub(crate) fn definition(&self, chain: Chain) -> Option<Definition> {
        self.link(chain).map(|link| link.definition)
    }

    /// `chain` and its callers that are definitions, innermost first.
    fn upwards(&self, chain: Chain) -> impl Iterator<Item = (Chain, Definition)> {
        let chains = std::iter::successors(Some(chain), |&it| Some(self.caller(it)));
        chains.map_while(|it| Some((it, self.definition(it)?)))
    }

    /// The chain of `definition`, where the code of `caller` mentions it.
    pub(crate) fn callee(&mut self, caller: Chain, definition: Definition) -> Chain {
        if let Some(&known) = self.callees.get(&(caller, definition)) {
            return known;
        }
        let length = self.link(caller).map_or(1, |link| link.length + 1);
        let is_full = length > MOST_LINKS || self.links.len() - self.inherited >= MOST_CHAINS;
        let recursive = self.upwards(caller).find(|it| it.1 == definition);
        let callee = match recursive {
            Some((earlier, _)) => earlier,
            None if is_full && caller != Chain::UNKNOWN => self.callee(Chain::UNKNOWN, definition),
            None => {
                self.links.push(Link {
                    caller,
                    definition,
                    length,
                });
                Chain(self.links.len() as u32 + 1)
            }
        };
        self.callees.insert((caller, definition), callee);
        callee
    }

    /// What `chain` would be had it gone through `to` and not `from`. It stays if it passes neither.
    pub(crate) fn moved(&mut self, chain: Chain, from: Chain, to: Chain) -> Chain {
        let below: Vec<_> = self.upwards(chain).take_while(|it| it.0 != from).collect();
        if below.last().map_or(chain, |top| self.caller(top.0)) != from {
            return chain;
        }
        (below.into_iter()).rfold(to, |caller, (_, definition)| {
            self.callee(caller, definition)
        })
    }

    pub(super) fn begin_work(&mut self) {
        self.inherited = self.links.len();
    }
}
