//! Steps by the code that took them. A job counts the runs of each block, and turns them into steps
//! when it ends.

use super::{Job, Machine};
use crate::calls::{self, Chain, Detail, Ledger, Payer, Tally};
use crate::graph::Kind;
use crate::shared::compile::{Cost, Role};
use crate::shared::heap::{BlockId, MatchId};
use crate::{Definition, Graph, Term};

#[derive(Default)]
pub(crate) struct Attribution {
    pub(crate) detail: Detail,
    pub(crate) ledger: Ledger,
    /// By block.
    pub(super) runs: Counters,
    /// By constant. Only those of copies are of interest.
    pub(super) uses: Counters,
}

#[derive(Default)]
pub(super) struct Counters {
    counts: Vec<u64>,
    /// The indices of those that are not zero.
    touched: Vec<usize>,
}

/// What took a step that is no whole run of a block.
#[derive(Clone, Copy)]
pub(crate) enum Taker {
    Block(BlockId),
    Site(MatchId),
    /// `rec` and an applied `abort`, which have no code.
    Nobody,
}

impl Attribution {
    #[inline]
    pub(super) fn is_on(&self) -> bool {
        self.detail != Detail::Totals
    }

    #[inline(never)]
    pub(super) fn add_unowned(&mut self, cost: Cost) {
        self.ledger.charge(Payer::default(), tally(cost), 1);
    }
}

impl Counters {
    #[inline]
    pub(super) fn add(&mut self, index: usize, amount: u64) {
        match self.counts.get_mut(index) {
            Some(count) if *count > 0 => *count += amount,
            _ => self.add_first(index, amount),
        }
    }

    #[cold]
    fn add_first(&mut self, index: usize, amount: u64) {
        self.counts.resize(self.counts.len().max(index + 1), 0);
        self.counts[index] = amount;
        self.touched.push(index);
    }

    fn pop(&mut self) -> Option<(usize, u64)> {
        let index = self.touched.pop()?;
        Some((index, std::mem::take(&mut self.counts[index])))
    }
}

fn tally(cost: Cost) -> Tally {
    Tally {
        steps: cost.steps(),
        matches: cost.matches(),
        calls: cost.unfoldings(),
        entries: 0,
    }
}

impl Job<'_> {
    /// Notes who has taken a step of the slow path.
    #[inline]
    pub(crate) fn attribute(&mut self, taker: Taker, cost: Cost) {
        if self.machine.settings.attribution.is_on() {
            self.machine.attribute(self.graph, taker, cost, 1);
        }
    }
}

impl Machine {
    #[inline(never)]
    fn attribute(&mut self, graph: &Graph, taker: Taker, cost: Cost, times: u64) {
        let (chain, owner, code) = match taker {
            Taker::Block(block) => {
                let source = *self.code.source(block);
                let chain = source.original.map(|it| it.1);
                (
                    chain,
                    source.owner,
                    Some(self.code.as_written(graph, block)),
                )
            }
            Taker::Site(site) => {
                let site = self.code.matches.site(site);
                (
                    site.chain,
                    site.owner,
                    Some(calls::Code::new(site.written, None)),
                )
            }
            Taker::Nobody => (None, None, None),
        };
        let payer = self.payer(chain, owner, code);
        let mut tally = tally(cost);
        if let (Taker::Block(block), Some(_)) = (taker, chain) {
            tally.entries = self.enters_body(graph, block, payer).into();
        }
        (self.settings.attribution.ledger).charge(payer, tally, times);
    }

    /// Whether `block` takes the last of the λs that its owner's body starts with.
    fn enters_body(&self, graph: &Graph, block: BlockId, payer: Payer) -> bool {
        let (source, body) = (
            self.code.source(block),
            payer.owner.and_then(|it| graph.body(it)),
        );
        let inner = |&at: &Term| (graph.kind(at) == Kind::Lam).then(|| graph.children(at)[0]);
        let mut later = std::iter::successors(body, inner).skip(1);
        source.role == Role::Function
            && (graph.kind(source.name) == Kind::Def
                || later.any(|it| {
                    graph.kind(it) == Kind::Lam && payer.code.is_some_and(|code| code.term == it)
                }))
    }

    /// A copy knows whose it is. An original has only the first definition that met it.
    fn payer(
        &self,
        chain: Option<Chain>,
        owner: Option<Definition>,
        code: Option<calls::Code>,
    ) -> Payer {
        match chain {
            Some(chain) => self.settings.attribution.ledger.payer(chain, code),
            None => Payer {
                chain: Chain::ROOT,
                owner,
                code,
            },
        }
    }

    /// Moves the counts of a job to the ledger, while the code that they are for is there.
    pub(super) fn settle_counts(&mut self, graph: &Graph) {
        let Attribution { runs, uses, .. } = &mut self.settings.attribution;
        self.tier.drain_counters(
            |block, count| runs.add(block.index(), count),
            |constant, count| uses.add(constant, count),
        );
        while let Some((index, count)) = self.settings.attribution.runs.pop() {
            let (block, cost) = (BlockId(index as u32), self.code.blocks[index].cost);
            if cost != Cost::FREE {
                self.attribute(graph, Taker::Block(block), cost, count);
            }
        }
        while let Some((index, count)) = self.settings.attribution.uses.pop() {
            if let Some((original, chain)) = self.code.constants.entries[index].original
                && original.is_definition()
            {
                let ledger = &mut self.settings.attribution.ledger;
                ledger.charge(ledger.payer(chain, None), Tally::CALL, count);
            }
        }
    }
}
