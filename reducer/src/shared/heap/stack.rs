//! The machine's stack. It grows upwards, and a frame's top word tells it from an argument.
//!
//! ```text
//! bottom frame   BOTTOM …                          as many as a call has parameters
//! update frame   hole, UPDATE
//! match frame    saved variables …, the match      for μ, only the match as a function
//! arguments      the last …, the first
//! ```

use super::{SLACK, Value};
use crate::shared::knobs::MOST_PARAMETERS;

pub(crate) struct Stack {
    pub(crate) words: Vec<Value>,
    /// How many words are in use.
    pub(crate) top: usize,
}

impl Default for Stack {
    fn default() -> Self {
        Self {
            words: vec![Value::BOTTOM; 2 * SLACK],
            top: Self::EMPTY,
        }
    }
}

impl Stack {
    /// The height of the bottom frame.
    pub(crate) const EMPTY: usize = MOST_PARAMETERS;

    /// All that is above the bottom frame.
    pub(crate) fn contents(&self) -> &[Value] {
        &self.words[Self::EMPTY..self.top]
    }

    pub(crate) fn contents_mut(&mut self) -> &mut [Value] {
        &mut self.words[Self::EMPTY..self.top]
    }

    /// The arguments that wait for the current function, in order.
    pub(crate) fn arguments(&self) -> impl Iterator<Item = Value> {
        let from_the_top = self.words[..self.top].iter().rev().copied();
        from_the_top.take_while(|word| !word.is_frame())
    }

    #[inline]
    pub(crate) fn peek(&self) -> Value {
        self.words[self.top - 1]
    }

    /// Makes room for `count` more words, and the slack.
    #[inline]
    pub(crate) fn reserve(&mut self, count: usize) {
        let needed = self.top + count + SLACK;
        if needed > self.words.len() {
            self.words.resize(needed + needed / 4, Value::NONE);
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, value: Value) {
        self.reserve(1);
        self.words[self.top] = value;
        self.top += 1;
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Value {
        debug_assert!(self.top > Self::EMPTY);
        self.top -= 1;
        self.words[self.top]
    }

    /// Removes the top `count` words and gives them, the lowest first.
    #[inline]
    pub(crate) fn pop_many(&mut self, count: usize) -> &[Value] {
        debug_assert!(self.top >= Self::EMPTY + count);
        self.top -= count;
        &self.words[self.top..][..count]
    }

    pub(crate) fn push_update(&mut self, hole: Value) {
        self.push(hole);
        self.push(Value::UPDATE);
    }

    /// The hole that the next value is for, if an update frame is on top.
    pub(crate) fn exposed_hole(&self) -> Option<Value> {
        (self.peek() == Value::UPDATE).then(|| self.words[self.top - 2])
    }
}
