//! What read-back has still to do.

use super::rename::Renamer;
use crate::graph::{Respellings, Shifter};
use crate::shared::heap::{BlockId, Collector, Roots, Value};
use crate::{OperatorId, Term};

/// What to do with the next finished term. One word, since a long chain keeps one for each node.
#[derive(Clone, Copy, Default)]
pub(super) struct Continuation(u32);

pub(super) enum Next {
    /// It is the argument of this function.
    ApplyTo(Term),
    /// It is a function: read its argument, the next value that waits.
    ReadArgument,
    /// It is the body of the function with this block.
    Abstract(BlockId),
    /// It is an operand of the innermost open form.
    Operand,
}

impl From<Next> for Continuation {
    #[inline]
    fn from(next: Next) -> Self {
        Self(match next {
            Next::ApplyTo(function) => match function.respelling() {
                None => function.raw() << 2,
                Some(place) => place << 2 | 1,
            },
            Next::Abstract(block) => block.0 << 2 | 2,
            Next::Operand => 3,
            Next::ReadArgument => 7,
        })
    }
}

impl Continuation {
    #[inline]
    pub(super) fn next(self, respellings: &Respellings) -> Next {
        match self.0 & 3 {
            0 => Next::ApplyTo(Term::from_raw(self.0 >> 2)),
            1 => Next::ApplyTo(respellings.at(self.0 >> 2)),
            2 => Next::Abstract(BlockId(self.0 >> 2)),
            _ if self.0 == 3 => Next::Operand,
            _ => Next::ReadArgument,
        }
    }
}

/// A cell that is being read, and will be told its term when the continuations are back at
/// `height`. This does not keep it alive: if nothing else does, no one can ask for it again.
#[derive(Clone, Copy)]
pub(super) struct Unfinished {
    pub(super) value: Value,
    pub(super) depth: u32,
    pub(super) height: u32,
}

#[derive(Default)]
pub(super) struct Reader {
    pub(super) continuations: Vec<Continuation>,
    /// Values still to be read, with their depths.
    pub(super) waiting: Vec<(Value, u32)>,
    pub(super) unfinished: Vec<Unfinished>,
    /// The forms being read, each with where its operands start in `operands`.
    pub(super) forms: Vec<(OperatorId, usize)>,
    pub(super) operands: Vec<Term>,
    pub(super) shifter: Shifter,
    pub(super) renamer: Renamer,
    /// The cells that long walks for level bounds have visited, and the length of the last that gave up.
    pub(super) cells_walked: usize,
    pub(super) failed_walk: usize,
    /// How many walks have been begun.
    pub(super) walks: u64,
}

impl Roots for Reader {
    fn keep(&mut self, collector: &mut Collector<'_>) {
        for (value, _) in &mut self.waiting {
            collector.keep(value);
        }
    }

    fn sweep(&mut self, collector: &Collector<'_>) {
        self.unfinished
            .retain_mut(|unfinished| collector.update(&mut unfinished.value));
        collector.count_roots(self.unfinished.len());
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.continuations)
            + size_of_val(&*self.waiting)
            + size_of_val(&*self.unfinished)
            + size_of_val(&*self.forms)
            + size_of_val(&*self.operands)
            + self.shifter.bytes()
            + self.renamer.bytes()
    }
}

impl Reader {
    #[inline]
    pub(super) fn begin(&mut self, value: Value, depth: u32) {
        let height = self.continuations.len() as u32;
        self.unfinished.push(Unfinished {
            value,
            depth,
            height,
        });
    }

    #[inline]
    pub(super) fn then(&mut self, next: Next) {
        self.continuations.push(next.into());
    }
}
