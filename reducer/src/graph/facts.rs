//! What a node caches about the term below it, packed in one word.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Var,
    Free,
    Def,
    Lam,
    Bind,
    App,
    Form,
}

impl Kind {
    #[inline]
    pub(crate) fn binds(self) -> bool {
        matches!(self, Self::Lam | Self::Bind)
    }
}

/// The de Bruijn indices that escape a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loose {
    /// Bit `i` is set if index `i` may escape. The highest bit is exact. So are the others, unless
    /// a subterm is `Wide`.
    Narrow(u32),
    /// Too large for a mask: any index below this bound may escape, and the last one does.
    Wide(u32),
}

impl Loose {
    #[inline]
    pub(crate) fn bound(self) -> u32 {
        match self {
            Self::Narrow(mask) => u32::BITS - mask.leading_zeros(),
            Self::Wide(bound) => bound,
        }
    }

    pub(crate) fn may_contain(self, index: u32) -> bool {
        match self {
            Self::Narrow(mask) => index < MASK_BITS && mask >> index & 1 == 1,
            Self::Wide(bound) => index < bound,
        }
    }
}

const MASK_BITS: u32 = 26;
const PAYLOAD: u32 = (1 << MASK_BITS) - 1;
const WIDE: u32 = 1 << 26;
const HAS_FREE: u32 = 1 << 27;
const MAY_REDUCE: u32 = 1 << 28;
const INHERITED: u32 = HAS_FREE | MAY_REDUCE;
const KIND_SHIFT: u32 = 29;

pub(super) const MAX_BOUND: u32 = PAYLOAD;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Facts(u32);

impl Facts {
    #[inline]
    fn new(kind: Kind, bits: u32) -> Self {
        Self((kind as u32) << KIND_SHIFT | bits)
    }

    pub(super) fn variable(index: u32) -> Self {
        assert!(index < MAX_BOUND, "de Bruijn index {index} is too large");
        let loose = if index < MASK_BITS {
            1 << index
        } else {
            WIDE | (index + 1)
        };
        Self::new(Kind::Var, loose)
    }

    pub(super) fn free() -> Self {
        Self::new(Kind::Free, HAS_FREE)
    }

    pub(super) fn definition() -> Self {
        Self::new(Kind::Def, MAY_REDUCE)
    }

    #[inline]
    pub(super) fn binder(kind: Kind, body: Self) -> Self {
        let loose = match body.loose() {
            Loose::Narrow(mask) => mask >> 1,
            Loose::Wide(bound) if bound - 1 == MASK_BITS => PAYLOAD,
            Loose::Wide(bound) => WIDE | (bound - 1),
        };
        Self::new(kind, body.0 & INHERITED | loose)
    }

    #[inline]
    pub(super) fn application(function: Self, argument: Self) -> Self {
        let is_redex = function.kind() == Kind::Lam;
        let own = if is_redex { MAY_REDUCE } else { 0 };
        Self::new(Kind::App, union(function.0, argument.0) | own)
    }

    pub(super) fn form(is_inert: bool, operands: impl Iterator<Item = Self>) -> Self {
        let own = if is_inert { 0 } else { MAY_REDUCE };
        let bits = operands.fold(own, |bits, operand| union(bits, operand.0));
        Self::new(Kind::Form, bits)
    }

    #[inline]
    pub(super) fn kind(self) -> Kind {
        match self.0 >> KIND_SHIFT {
            0 => Kind::Var,
            1 => Kind::Free,
            2 => Kind::Def,
            3 => Kind::Lam,
            4 => Kind::Bind,
            5 => Kind::App,
            _ => Kind::Form,
        }
    }

    #[inline]
    pub(super) fn loose(self) -> Loose {
        if self.0 & WIDE == 0 {
            Loose::Narrow(self.0 & PAYLOAD)
        } else {
            Loose::Wide(self.0 & PAYLOAD)
        }
    }

    #[inline]
    pub(super) fn is_closed(self) -> bool {
        self.0 & PAYLOAD == 0
    }

    pub(super) fn has_free(self) -> bool {
        self.0 & HAS_FREE != 0
    }

    #[inline]
    pub(super) fn is_normal(self) -> bool {
        self.0 & MAY_REDUCE == 0
    }
}

#[inline]
fn union(left: u32, right: u32) -> u32 {
    let either = left | right;
    let loose = if either & WIDE == 0 {
        either & PAYLOAD
    } else {
        // The flag sits above the payload, so a wide side beats any mask.
        (left & (WIDE | PAYLOAD)).max(right & (WIDE | PAYLOAD))
    };
    either & INHERITED | loose
}
