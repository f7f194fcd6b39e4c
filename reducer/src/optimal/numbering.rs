//! The ids that a stepper gives its nodes. They outlast the compaction that moves their cells.

use super::interaction::Interaction;
use super::net::{CellId, FIRST_CELL};

/// Ids rise with the cells, so both ways are cheap. It also covers cells that are yet to be made.
#[derive(Clone, Debug, Default)]
pub(super) struct Numbering {
    /// The ids of the first cells: those that the last compaction kept.
    kept: Vec<u32>,
    /// How many slots all compactions have dropped. Each later cell's id is higher by this.
    dropped: u32,
}

impl Numbering {
    pub(super) fn id(&self, cell: CellId) -> u32 {
        let kept = self.kept.get((cell.0 - FIRST_CELL.0) as usize);
        kept.copied().unwrap_or(cell.0 + self.dropped)
    }

    /// The slot of `id`, unless that has been dropped. It may be vacant, or not exist yet.
    pub(super) fn cell(&self, id: u32) -> Option<CellId> {
        let first_later = FIRST_CELL.0 + self.kept.len() as u32;
        if id >= first_later + self.dropped {
            return Some(CellId(id - self.dropped));
        }
        let position = self.kept.binary_search(&id).ok()?;
        Some(CellId(FIRST_CELL.0 + position as u32))
    }

    /// Notes that a net of `old_slots` was compacted to the nodes with these rising `ids`.
    pub(super) fn keep(&mut self, ids: impl Iterator<Item = u32>, old_slots: usize) {
        self.kept = ids.collect();
        self.dropped += (old_slots - self.kept.len()) as u32;
    }

    pub(super) fn on_ids(&self, on_cells: Interaction) -> Interaction {
        let id = |cell| self.id(CellId(cell));
        Interaction::new(on_cells.rule, id(on_cells.upper), on_cells.lower.map(id))
    }

    pub(super) fn on_cells(&self, on_ids: Interaction) -> Option<Interaction> {
        let upper = self.cell(on_ids.upper)?;
        Some(match on_ids.lower {
            Some(lower) => Interaction::of_pair(on_ids.rule, upper, self.cell(lower)?),
            None => Interaction::of_one(on_ids.rule, upper),
        })
    }
}
