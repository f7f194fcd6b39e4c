//! The machine's stack: arguments, and frames that wait for a value.
//!
//! A frame is two words: the base of the frame below, and a cell. That cell is a hole to update, or
//! a form whose scrutinee is being evaluated.

use super::template::REGISTERS;
use super::value::Value;

pub(super) const FRAME: usize = 2;

/// The stack starts above an empty frame, so that the innermost frame can always be read.
pub(super) const BOTTOM: usize = FRAME;

pub(super) struct Stack {
    pub(super) words: Vec<Value>,
    /// How many words are in use.
    pub(super) top: usize,
    /// Where the arguments above the innermost frame start; [`BOTTOM`] if there is no frame.
    pub(super) base: usize,
}

impl Default for Stack {
    fn default() -> Self {
        Self {
            words: vec![Value::NONE; REGISTERS + 64],
            top: BOTTOM,
            base: BOTTOM,
        }
    }
}

impl Stack {
    pub(super) fn has_frame(&self) -> bool {
        self.base > BOTTOM
    }

    pub(super) fn live_mut(&mut self) -> &mut [Value] {
        &mut self.words[..self.top]
    }

    /// The arguments that wait for the current function, the first of them last.
    pub(super) fn arguments(&self) -> &[Value] {
        &self.words[self.base..self.top]
    }

    #[inline]
    pub(super) fn reserve(&mut self, count: usize) {
        let needed = self.top + count + REGISTERS;
        if needed > self.words.len() {
            self.words.resize(needed + needed / 4 + 64, Value::NONE);
        }
    }

    #[inline]
    pub(super) fn push(&mut self, value: Value) {
        self.reserve(1);
        self.words[self.top] = value;
        self.top += 1;
    }

    pub(super) fn pop(&mut self) -> Value {
        self.top -= 1;
        self.words[self.top]
    }

    pub(super) fn push_frame(&mut self, cell: Value) {
        self.push(Value::level(self.base as u32));
        self.push(cell);
        self.base = self.top;
    }

    /// The cell of the innermost frame, if no argument is above it.
    pub(super) fn exposed_frame(&self) -> Option<Value> {
        (self.top == self.base && self.has_frame()).then(|| self.words[self.base - 1])
    }

    /// Removes the innermost frame, which must be exposed, and gives its cell.
    pub(super) fn pop_frame(&mut self) -> Value {
        let cell = self.pop();
        self.base = self.pop().offset();
        cell
    }
}
