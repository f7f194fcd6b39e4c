//! The machine's instructions.
//!
//! A frame is a run of slots on the stack: the arguments, then the closure if it holds anything,
//! then one new slot for each value that the body makes. So the slots in use are always a prefix
//! of the stack, and a callee's frame starts at the first free slot of its caller's.

/// A place in the current frame.
pub(super) type Slot = u32;
/// A place in the code. From [`UNCOMPILED`] on, it is a label whose block has not been compiled.
pub(super) type Address = u32;
/// The first word of a cell: the index of its descriptor.
pub(super) type Header = u32;

pub(super) const UNCOMPILED: Address = 1 << 31;
/// Stands in a test that has no header or signature to look for yet.
pub(super) const VACANT: u32 = u32::MAX;
/// This many arguments or fields stand in the instruction itself. All are copied, used or not,
/// which is quicker than counting them.
pub(super) const INLINE: usize = 4;
/// This many fields are loaded by the match that finds them.
pub(super) const LOADED_FIELDS: usize = 2;

/// Steps of the `cbv` strategy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Cost {
    /// Unfoldings included.
    pub(super) steps: u32,
    pub(super) unfoldings: u32,
}

impl Cost {
    pub(super) const FREE: Self = Self::new(0, 0);

    pub(super) const fn new(contractions: u32, unfoldings: u32) -> Self {
        Self {
            steps: contractions + unfoldings,
            unfoldings,
        }
    }
}

/// A run of `Program::lists`.
#[derive(Clone, Copy, Debug)]
pub(super) struct List {
    pub(super) start: u32,
    pub(super) count: u32,
}

impl List {
    pub(super) fn of(self, lists: &[Slot]) -> &[Slot] {
        &lists[self.start as usize..][..self.count as usize]
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Constant {
        to: Slot,
        index: u32,
    },
    Field {
        to: Slot,
        cell: Slot,
        index: u32,
    },
    Allocate {
        to: Slot,
        header: Header,
        count: u32,
        fields: [Slot; INLINE],
    },
    AllocateMany {
        to: Slot,
        header: Header,
        fields: List,
    },
    /// Counts steps that move no data: a `let`, or the first arguments of a call.
    Pay(Cost),
    /// Goes to the target for the scrutinee's header, with its first fields from `fields` on.
    Match {
        cost: Cost,
        scrutinee: Slot,
        fields: Slot,
        headers: [Header; 2],
        targets: [Address; 2],
        otherwise: Address,
    },
    /// Goes to `target` if `callee` has this signature.
    Dispatch {
        callee: Slot,
        signature: u32,
        target: Address,
        otherwise: Address,
    },
    /// The callee's frame starts at `to`, and leaves the result there.
    Call {
        cost: Cost,
        target: Address,
        to: Slot,
        arguments: [Slot; INLINE],
    },
    TailCall {
        cost: Cost,
        target: Address,
        arguments: [Slot; INLINE],
    },
    /// Any other call. With no `target`, the last argument is a closure that names it.
    CallMany {
        cost: Cost,
        target: Option<Address>,
        to: Slot,
        arguments: List,
        is_tail: bool,
    },
    Return(Slot),
    /// Leaves a branch, with its value where the code after the match expects it.
    Jump {
        from: Slot,
        to: Slot,
        target: Address,
    },
    /// Leaves the term to the stepper.
    Stop,
}

impl Instruction {
    /// The address in it that may be a label.
    pub(super) fn label_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Call { target, .. }
            | Self::TailCall { target, .. }
            | Self::Jump { target, .. } => Some(target),
            Self::CallMany { target, .. } => target.as_mut(),
            Self::Match { otherwise, .. } | Self::Dispatch { otherwise, .. } => Some(otherwise),
            _ => None,
        }
    }
}
