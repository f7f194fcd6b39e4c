//! Evaluation contexts and scopes whose values are known only by where they will be at run time.
//!
//! The compiler reads a context to see what comes next, and read-back to see what has not happened
//! yet. Both kinds are persistent lists, so an instruction keeps its own in a word.

use super::instruction::{Cost, Header, Slot};
use crate::calls::Chain;
use crate::{Definition, OperatorId, Term};

#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Slot(Slot),
    /// A field of the cell in this slot.
    Field(Slot, u32),
    Constant(u32),
}

/// A value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    pub(super) place: Place,
    /// Its header, if that is always the same.
    pub(super) header: Option<Header>,
}

impl From<Place> for Operand {
    fn from(place: Place) -> Self {
        Self {
            place,
            header: None,
        }
    }
}

/// How a function takes its arguments. Until it has them all, each takes a known number of steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub(super) arity: u32,
    /// A bit for each parameter that is `[]`.
    pub(super) erased: u32,
    /// 1 for a λ; 0 for a constructor, or the operands of a recursor.
    pub(super) steps_each: u32,
    /// What the first argument costs beyond that: unfolding names, and unrolling `rec`.
    pub(super) opening: Cost,
}

impl Signature {
    pub(super) fn free(arity: u32) -> Self {
        Self {
            arity,
            erased: 0,
            steps_each: 0,
            opening: Cost::FREE,
        }
    }

    pub(super) fn is_erased(self, position: u32) -> bool {
        self.erased.unbounded_shr(position) & 1 == 1
    }

    /// How many of the first `count` arguments are values that take a slot.
    pub(super) fn slots(self, count: u32) -> u32 {
        count - (self.erased & !u32::MAX.unbounded_shl(count)).count_ones()
    }

    /// The signature of the function applied to `count` arguments, at least one.
    pub(super) fn after(self, count: u32) -> Self {
        Self {
            arity: self.arity - count,
            erased: self.erased.unbounded_shr(count),
            steps_each: self.steps_each,
            opening: Cost::FREE,
        }
    }
}

/// A function and the arguments that it has so far, `None` for `[]`.
#[derive(Clone, Debug)]
pub(super) struct Spine {
    pub(super) head: Operand,
    pub(super) signature: Option<Signature>,
    pub(super) arguments: Vec<Option<Operand>>,
    /// The steps for this many have been counted, so in the term they are substituted already.
    pub(super) paid: usize,
}

impl Spine {
    pub(super) fn new(head: Operand, signature: Option<Signature>) -> Self {
        Self {
            head,
            signature,
            arguments: Vec::new(),
            paid: 0,
        }
    }

    pub(super) fn unpaid(&self) -> Cost {
        let count = (self.arguments.len() - self.paid) as u32;
        let Some(signature) = self.signature.filter(|_| count > 0) else {
            return Cost::FREE;
        };
        let mut cost = if self.paid == 0 {
            signature.opening
        } else {
            Cost::FREE
        };
        cost.steps += count * signature.steps_each;
        cost
    }
}

/// The values of a term's de Bruijn indices, and the definition that its steps count for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scope {
    /// `None` stands for a variable that the code does not use.
    pub(super) bindings: Link,
    pub(super) owner: Option<Definition>,
    /// The chain of calls that led to the code. It is the root unless calls are being followed.
    pub(super) chain: Chain,
}

impl Scope {
    /// That of closed code in `chain`.
    pub(super) fn of_chain(chain: Chain) -> Self {
        Self {
            chain,
            ..Self::default()
        }
    }
}

/// One layer of an evaluation context.
#[derive(Clone, Debug)]
pub(super) enum Frame {
    /// The hole is applied to a term.
    Apply(Term, Scope),
    /// The hole is applied to a value, or to `[]`.
    ApplyTo(Option<Operand>),
    /// The hole is the next argument.
    Argument(Box<Spine>),
    /// The hole is the argument of this λ, which is never made a closure.
    Let(Term, Scope),
    /// The hole is the scrutinee of this match. For μ, the operand is the match as a function.
    Match(Term, Scope, Option<Operand>),
    /// The hole is a spine that holds the operands of this recursor.
    Operands(OperatorId),
    /// No part of the term: branches leave their value in this slot, and meet at this label.
    Join(Slot, u32),
}

/// What stands in the hole when an instruction is about to run.
#[derive(Clone, Debug)]
pub(super) enum Focus {
    Value(Operand),
    Spine(Box<Spine>),
    /// With the chain in which it is computed.
    Closed(Term, Chain),
}

/// A list in one [`Lists`]; the empty one by default.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Link(u32);

pub(super) struct Lists<T>(Vec<(T, Link)>);

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Lists<T> {
    pub(super) fn push(&mut self, first: T, rest: Link) -> Link {
        self.0.push((first, rest));
        Link(self.0.len() as u32)
    }

    pub(super) fn split(&self, list: Link) -> Option<(&T, Link)> {
        let (first, rest) = &self.0[(list.0 as usize).checked_sub(1)?];
        Some((first, *rest))
    }

    pub(super) fn items(&self, list: Link) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(list), |&(_, rest)| self.split(rest)).map(|it| it.0)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}
