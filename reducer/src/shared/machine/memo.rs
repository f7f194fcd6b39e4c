//! A function remembers what it gave for bare variables, and so does a large thunk's code.
//!
//! In `λl n. n (a l n) (b l n)` with `a` and `b` the same, or in a Parigot numeral, one such call is
//! reached by two routes at every level, and call by need alone is exponential. So is a type that
//! is built in that way from a closed term, and a long job remembers those calls too.

use super::{Job, Machine};
use crate::Term;
use crate::shared::heap::{BlockId, Header, Note, Shape, Tag, Value};
use crate::shared::knobs::{HITS_TO_MEMOISE_ALL, MEMOS_PER_FUNCTION, MOST_WORDS_FOR_RENAMING};

// A memo's fields: the next older memo, the result, then the variables.
const OLDER: usize = 0;
const RESULT: usize = 1;
const KEY: usize = 2;

impl Job<'_> {
    /// The remembered result of `function` for the machine's key. A thunk's code counts as a closed
    /// function of its captures.
    pub(super) fn recall(&mut self, function: Value) -> Option<Value> {
        let machine = &mut *self.machine;
        let recalled = machine.find_memo(machine.code.holder(machine.keeper(function))?)?;
        // A loop on closed terms is left to run, since an attempt at congruence may yet settle its pair.
        if machine.memoises_closed
            && machine.heap.shape(machine.heap.follow(recalled)) == Some(Shape::Hole)
        {
            return None;
        }
        self.reused += 1;
        machine.memo_hits = machine.memo_hits.saturating_add(1);
        machine.memoises_all = machine.memo_hits >= HITS_TO_MEMOISE_ALL;
        Some(recalled)
    }

    /// The normal form of a function, and the depth that it holds at, if it is known.
    pub(crate) fn known_normal_form(&self, function: Value) -> Option<(Term, u32)> {
        let Machine { heap, code, .. } = &*self.machine;
        let term = code.source(self.machine.function_of(function)?).term;
        if !function.is_pointer() && self.graph.is_plainly_normal(term) {
            return Some((term, 0));
        }
        heap.normal_form(self.graph, code.holder(function)?)
    }

    /// Whether `function` has been read back, and only bare variables and updates wait for it.
    pub(super) fn is_known_call(&self, function: Value) -> bool {
        let function = self.machine.original(function);
        let Machine {
            heap, stack, code, ..
        } = &*self.machine;
        let was_called = heap.header_of(function).is_some_and(|header| {
            header.is_flagged() || code.block(header.block()).was_called_on_variables
        });
        if !was_called || stack.contents().len() > MOST_WORDS_FOR_RENAMING {
            return false;
        }
        let mut words = stack.contents().iter().rev();
        while let Some(&word) = words.next() {
            if word == Value::UPDATE {
                words.next();
            } else if !word.is_variable() {
                return false;
            }
        }
        self.known_normal_form(function).is_some()
    }
}

impl Machine {
    /// Makes the key of the values in these registers, by rising index. Returns whether the block
    /// `id` has any use for it.
    #[inline]
    pub(super) fn set_key(
        &mut self,
        id: BlockId,
        registers: impl Iterator<Item = usize> + Clone,
    ) -> bool {
        let values = registers.map(|register| self.registers[register]);
        if !self.code.block(id).is_memoised
            || !values
                .clone()
                .all(|it| it.key_bit(self.memoises_closed.into()) & 1 == 1)
        {
            return false;
        }
        self.key.clear();
        self.key.extend(values);
        if self.has_copies() {
            for key in &mut self.key {
                *key = self.code.original_of(*key).map_or(*key, |it| it.0);
            }
        }
        true
    }

    #[inline]
    fn keeper(&self, function: Value) -> Value {
        let function = self.original(function);
        match function.tag() {
            Tag::Function(block) => Value::function(self.code.source(block).shares_memos_with),
            _ => function,
        }
    }

    /// Returns whether it was marked already.
    pub(crate) fn mark_called_on_variables(&mut self, function: Value) -> bool {
        let function = self.original(function);
        if !function.is_pointer() {
            let block = &mut self.code.blocks[function.index()];
            return std::mem::replace(&mut block.was_called_on_variables, true);
        }
        let header = self.heap.header(function);
        self.heap.set_header(function, header.flagged());
        header.is_flagged()
    }

    fn find_memo(&mut self, holder: Value) -> Option<Value> {
        let (heap, key) = (&mut self.heap, &self.key[..]);
        let mut memo = heap.note(holder, Note::Memo)?;
        for _ in 1..MEMOS_PER_FUNCTION {
            let fields = heap.fields(memo);
            if fields[KEY..] == *key || fields[OLDER] == Value::NONE {
                break;
            }
            memo = fields[OLDER];
        }
        if heap.fields(memo)[KEY..] != *key {
            heap.set_field(memo, OLDER, Value::NONE);
            return None;
        }
        Some(heap.field(memo, RESULT))
    }

    /// Notes a call of `function` on the key. If it is not the first, arranges for the next value to
    /// be kept as its result.
    pub(super) fn remember(&mut self, function: Value) {
        let keeper = self.keeper(function);
        let is_repeated = self.mark_called_on_variables(keeper) || self.memoises_all;
        self.mark_called_on_variables(function);
        let Some(holder) = is_repeated
            .then(|| self.code.anchor(&mut self.heap, keeper))
            .flatten()
        else {
            return;
        };
        let Self {
            heap,
            stack,
            scratch,
            ..
        } = self;
        let result = stack.exposed_hole().unwrap_or_else(|| {
            let hole = heap.allocate_with(Header::HOLE, &[]);
            stack.push_update(hole);
            hole
        });
        scratch.clear();
        scratch.extend([heap.note(holder, Note::Memo).unwrap_or_default(), result]);
        scratch.extend_from_slice(&self.key);
        let memo = heap.allocate(Shape::Record, scratch);
        heap.set_note(holder, Note::Memo, memo);
    }
}
