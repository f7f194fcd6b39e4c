//! The sharing graph: cells with three ports each, in a slotmap.
//!
//! Every wire carries a term from a producer port up to a consumer port. Port 0 is principal.
//!
//! | kind    | port 0          | port 1            | port 2              |
//! |---------|-----------------|-------------------|---------------------|
//! | λ       | produces itself | consumes its body | produces a variable |
//! | @       | consumes f      | produces f x      | consumes x          |
//! | fan-in  | consumes        | produces          | produces            |
//! | fan-out | produces        | consumes          | consumes            |
//!
//! A fan of level `i` moves whatever passes through it from a level above `i` by the offset of the
//! port it leaves by. Lamping's croissant and bracket are fans with one port plugged, and offsets
//! −1 and +1.

use slotmap::{DefaultKey, Key, KeyData, SlotMap};

/// A slot of one [`Net`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct CellId(pub(super) u32);

impl CellId {
    #[inline]
    pub(super) const fn port(self, number: usize) -> Port {
        Port(self.0 << 2 | number as u32)
    }

    /// The net reuses slots itself, so each keeps its first version and a port needs only the index.
    #[inline]
    fn key(self) -> DefaultKey {
        KeyData::from_ffi(1 << 32 | u64::from(self.0)).into()
    }
}

/// One end of a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Port(u32);

impl Port {
    #[inline]
    pub(super) fn cell(self) -> CellId {
        CellId(self.0 >> 2)
    }

    #[inline]
    pub(super) fn number(self) -> usize {
        (self.0 & 3) as usize
    }
}

/// One cell stands for every eraser. What is written to its ports is never read.
const ERASER: CellId = CellId(1);

/// The far end of a wire that leads nowhere.
pub(super) const PLUG: Port = ERASER.port(0);

/// The first cell that [`Net::add`] makes.
pub(super) const FIRST_CELL: CellId = CellId(2);

/// A [`Port`] can name 2^30 cells. Half of that leaves room for what is added between two checks.
pub(super) const MAX_BYTES: u64 = (1 << 29) * SLOT_BYTES as u64;

const SLOT_BYTES: usize = size_of::<Cell>() + size_of::<u32>();

/// How many levels, from its own up, a fan-in takes from a branch with this offset.
#[inline]
pub(super) fn levels_packed(offset: i32) -> u32 {
    offset.max(-1).wrapping_add(1).cast_unsigned()
}

/// How many levels it leaves in their place. All but the first are empty.
#[inline]
pub(super) fn levels_made(offset: i32) -> u32 {
    offset.min(-1).unsigned_abs()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Vacant,
    /// Holds a term by port 0: one being reduced, or the spare copy of a definition.
    Root,
    Lam,
    App,
    FanIn,
    FanOut,
    /// A closed term that has not been translated yet.
    Closed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub(super) peers: [Port; 3],
    pub(super) level: i32,
    /// The offsets of a fan's ports 1 and 2. Other kinds keep their [`Cell::label`] here.
    pub(super) offsets: [i32; 2],
    pub(super) kind: Kind,
    /// This fan-in has no fan-out to cancel it, and so may swallow the fans above it.
    pub(super) is_safe: bool,
    /// This @ or fan-in leads down to a variable that nothing will replace.
    pub(super) is_stuck: bool,
    /// A reader has passed this @ or fan-in, and counts on it to stay as it is.
    pub(super) is_pinned: bool,
}

impl Cell {
    pub(super) fn new(kind: Kind, level: i32, label: u32) -> Self {
        Self {
            peers: [PLUG; 3],
            level,
            offsets: [label.cast_signed(), 0],
            kind,
            is_safe: false,
            is_stuck: false,
            is_pinned: false,
        }
    }

    pub(super) fn safe_fan(level: i32, offsets: [i32; 2]) -> Self {
        Self {
            offsets,
            is_safe: true,
            ..Self::new(Kind::FanIn, level, 0)
        }
    }

    /// The name of a λ's variable, or the library's number for a closed term.
    #[inline]
    pub(super) fn label(&self) -> u32 {
        self.offsets[0].cast_unsigned()
    }

    #[inline]
    pub(super) fn offset(&self, port: usize) -> i32 {
        self.offsets[(port - 1) & 1]
    }

    /// The one auxiliary port in use, if the other is plugged.
    #[inline]
    pub(super) fn only_branch(&self) -> Option<usize> {
        if self.peers[2] == PLUG {
            Some(1)
        } else if self.peers[1] == PLUG {
            Some(2)
        } else {
            None
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Net {
    cells: SlotMap<DefaultKey, Cell>,
    /// The head of a list of vacant cells, linked through port 0 and ended by the eraser.
    vacant: CellId,
    /// Off while recording, so that a new cell always comes after the others.
    reuses_slots: bool,
}

impl Net {
    pub(super) fn new() -> Self {
        let mut cells = SlotMap::new();
        cells.insert(Cell::new(Kind::Vacant, 0, 0));
        Self {
            cells,
            vacant: ERASER,
            reuses_slots: true,
        }
    }

    pub(super) fn without_reuse() -> Self {
        Self {
            reuses_slots: false,
            ..Self::new()
        }
    }

    /// The most cells that were ever in use at once.
    pub(super) fn slots(&self) -> usize {
        self.cells.len() - 1
    }

    pub(super) fn bytes(&self) -> usize {
        self.cells.len() * SLOT_BYTES
    }

    /// The cell `id`, if there is one.
    pub(super) fn get(&self, id: CellId) -> Option<&Cell> {
        self.cells
            .get(id.key())
            .filter(|cell| cell.kind != Kind::Vacant)
    }

    /// Every slot, vacant or not, oldest first.
    pub(super) fn ids(&self) -> impl Iterator<Item = CellId> + use<> {
        self.ids_after(0)
    }

    /// The slots that were added since there were `slots`.
    pub(super) fn ids_after(&self, slots: usize) -> impl Iterator<Item = CellId> + use<> {
        (FIRST_CELL.0 + slots as u32..=self.cells.len() as u32).map(CellId)
    }

    /// Drops the vacant slots. The cells keep their order.
    pub(super) fn compact(&mut self) -> Moves {
        let mut compact = Self {
            reuses_slots: self.reuses_slots,
            ..Self::new()
        };
        let mut moves = Moves(vec![ERASER; FIRST_CELL.0 as usize]);
        for id in self.ids() {
            let moved = self.get(id).map_or(ERASER, |&cell| compact.add(cell));
            moves.0.push(moved);
        }
        for id in compact.ids() {
            compact[id].peers = compact[id].peers.map(|peer| moves.port(peer));
        }
        *self = compact;
        moves
    }

    #[inline]
    pub(super) fn add(&mut self, cell: Cell) -> CellId {
        let id = self.vacant;
        if id == ERASER {
            return CellId(self.cells.insert(cell).data().as_ffi() as u32);
        }
        self.vacant = std::mem::replace(&mut self[id], cell).peers[0].cell();
        id
    }

    #[inline]
    pub(super) fn remove(&mut self, id: CellId) {
        let next = self.vacant.port(0);
        let cell = &mut self[id];
        cell.kind = Kind::Vacant;
        cell.peers[0] = next;
        if self.reuses_slots {
            self.vacant = id;
        }
    }

    #[inline]
    pub(super) fn peer(&self, port: Port) -> Port {
        self[port.cell()].peers[port.number()]
    }

    /// Sets one direction of a wire.
    #[inline]
    pub(super) fn point(&mut self, from: Port, to: Port) {
        self[from.cell()].peers[from.number()] = to;
    }

    #[inline]
    pub(super) fn link(&mut self, one: Port, other: Port) {
        self.point(one, other);
        self.point(other, one);
    }
}

/// Where [`Net::compact`] put each cell.
pub(super) struct Moves(Vec<CellId>);

impl Moves {
    pub(super) fn port(&self, old: Port) -> Port {
        self.0[old.cell().0 as usize].port(old.number())
    }
}

impl std::ops::Index<CellId> for Net {
    type Output = Cell;

    #[inline(always)]
    fn index(&self, id: CellId) -> &Cell {
        &self.cells[id.key()]
    }
}

impl std::ops::IndexMut<CellId> for Net {
    #[inline(always)]
    fn index_mut(&mut self, id: CellId) -> &mut Cell {
        &mut self.cells[id.key()]
    }
}
