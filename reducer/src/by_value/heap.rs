//! Cells that never change, and a two-space copying collector.
//!
//! ```text
//! a value:      the index of a cell
//! a cell:       header | field | field | …     the header's descriptor says how many
//! a moved cell: MOVED + its new index | …
//! ```

use super::instruction::{Header, INLINE, LOADED_FIELDS};
use super::program::Descriptor;

pub(super) type Value = u32;

/// The words that are kept free past the last cell, as instructions read and write a fixed number.
pub(super) const SLACK: usize = 1 + INLINE + LOADED_FIELDS;
const MOVED: u32 = 1 << 31;
/// The first space is small, so that a short job clears little memory. It grows to a size that
/// still fits the processor's cache, and beyond that only with what is live.
const FIRST_WORDS: usize = 1 << 10;
const CACHED_WORDS: usize = 1 << 17;
/// A space has this many words for each that the last collection visited.
const GROWTH: usize = 3;

pub(super) struct Heap {
    pub(super) words: Vec<u32>,
    /// The first free word.
    pub(super) top: usize,
    pub(super) constants: Vec<Value>,
    /// The words that the last collection kept.
    pub(super) survivors: usize,
    spare: Vec<u32>,
}

impl Heap {
    pub(super) fn new() -> Self {
        Self {
            words: vec![0; FIRST_WORDS],
            top: 0,
            constants: Vec::new(),
            survivors: 0,
            spare: Vec::new(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        (self.words.len() + self.spare.len() + self.constants.len()) * size_of::<u32>()
    }

    pub(super) fn header(&self, value: Value) -> Header {
        self.words[value as usize]
    }

    pub(super) fn fields(&self, value: Value, count: u32) -> &[Value] {
        &self.words[value as usize + 1..][..count as usize]
    }

    /// A new constant, by its number. This never collects.
    pub(super) fn add_constant(&mut self, header: Header, fields: &[Value]) -> u32 {
        let (start, end) = (self.top, self.top + 1 + fields.len());
        if self.words.len() < end + SLACK {
            self.words.resize(2 * (end + SLACK), 0);
        }
        self.words[start] = header;
        self.words[start + 1..end].copy_from_slice(fields);
        self.top = end;
        self.constants.push(start as Value);
        self.constants.len() as u32 - 1
    }

    /// Frees what neither `roots` nor a constant leads to, and makes room for `needed` words.
    /// `None` if the two spaces cannot do with `most_bytes`.
    pub(super) fn collect(
        &mut self,
        descriptors: &[Descriptor],
        roots: &mut [Value],
        needed: usize,
        most_bytes: usize,
    ) -> Option<()> {
        let (old, mut new) = (&mut self.words, std::mem::take(&mut self.spare));
        new.clear();
        let size = |header: Header| 1 + descriptors[header as usize].fields as usize;
        let mut evacuate = |value: Value, new: &mut Vec<u32>| {
            let (at, copy) = (value as usize, new.len() as Value);
            if old[at] >= MOVED {
                return old[at] - MOVED;
            }
            new.extend(old[at..at + size(old[at])].iter().copied());
            old[at] = MOVED + copy;
            copy
        };
        for root in roots.iter_mut().chain(&mut self.constants) {
            *root = evacuate(*root, &mut new);
        }
        let mut scanned = 0;
        while let Some(&header) = new.get(scanned) {
            for field in scanned + 1..scanned + size(header) {
                new[field] = evacuate(new[field], &mut new);
            }
            scanned += size(header);
        }
        (self.top, self.survivors) = (scanned, scanned);

        let least = scanned + scanned / 8 + needed + SLACK;
        let most = (most_bytes / size_of::<u32>()).saturating_sub(self.constants.len()) / 2;
        let most = most.min(MOVED as usize / 2);
        let visited = scanned + roots.len() + self.constants.len();
        let wanted = (GROWTH * visited).max(CACHED_WORDS.min(4 * self.words.len()));
        new.resize(wanted.min(most).max(least), 0);
        self.spare = std::mem::replace(&mut self.words, new);
        self.spare.truncate(most);
        (least <= most).then_some(())
    }
}
