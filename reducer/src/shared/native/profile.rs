//! What sampling has shown of each block: how hot it is, and what its head tends to be.

use rustc_hash::FxHashMap;

use crate::shared::heap::{BlockId, Header};
use crate::shared::knobs::inlining::MOST_GUESSES;

#[derive(Default)]
pub(super) struct Samples {
    pub(super) count: usize,
    /// The first few headers seen, each with how often.
    pub(super) heads: Vec<(Header, usize)>,
    /// Whether it has had its turn at being compiled.
    pub(super) is_promoted: bool,
}

#[derive(Default)]
pub(super) struct Profile(FxHashMap<BlockId, Samples>);

impl Profile {
    pub(super) fn record(&mut self, block: BlockId, head: Option<Header>) -> &mut Samples {
        let samples = self.0.entry(block).or_default();
        samples.count += 1;
        if let Some(seen) = samples.heads.iter_mut().find(|it| Some(it.0) == head) {
            seen.1 += 1;
        } else if samples.heads.len() < 2 * MOST_GUESSES {
            samples.heads.extend(head.map(|header| (header, 1)));
        }
        samples
    }

    pub(super) fn count(&self, block: BlockId) -> usize {
        self.0.get(&block).map_or(0, |samples| samples.count)
    }

    pub(super) fn heads(&self, block: BlockId) -> &[(Header, usize)] {
        self.0.get(&block).map_or(&[], |samples| &samples.heads)
    }
}
