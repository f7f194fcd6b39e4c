//! What sampling has shown of each block: how hot it is, and what its head tends to be.

use rustc_hash::FxHashMap;

use crate::shared::heap::{BlockId, Header};
use crate::shared::knobs::inlining::MOST_GUESSES;

/// The first few headers that a value was seen to have, each with how often.
#[derive(Default)]
pub(super) struct Sightings {
    pub(super) headers: Vec<(Header, usize)>,
    pub(super) total: usize,
}

#[derive(Default)]
pub(super) struct Samples {
    pub(super) head: Sightings,
    /// The head's own head, when it was a thunk with one argument.
    pub(super) callee: Sightings,
}

#[derive(Default)]
pub(super) struct Profile {
    samples: FxHashMap<BlockId, Samples>,
    none: Samples,
}

impl Sightings {
    fn record(&mut self, header: Option<Header>) {
        self.total += 1;
        if let Some(seen) = self.headers.iter_mut().find(|it| Some(it.0) == header) {
            seen.1 += 1;
        } else if self.headers.len() < 2 * MOST_GUESSES {
            self.headers.extend(header.map(|header| (header, 1)));
        }
    }
}

impl Profile {
    /// Gives how many samples the block now has.
    pub(super) fn record(&mut self, block: BlockId, [head, callee]: [Option<Header>; 2]) -> usize {
        let samples = self.samples.entry(block).or_default();
        samples.head.record(head);
        if head == Some(Header::UNARY) {
            samples.callee.record(callee);
        }
        samples.head.total
    }

    pub(super) fn of(&self, block: Option<BlockId>) -> &Samples {
        block
            .and_then(|it| self.samples.get(&it))
            .unwrap_or(&self.none)
    }
}
