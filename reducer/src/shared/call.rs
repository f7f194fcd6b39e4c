//! The calls that the inner loop does not make: first calls, wide calls, and remembered ones.
//!
//! A closure remembers what it gave for bare variables. That is what keeps Parigot's numerals
//! linear: `n s z` is wanted once inside `n + 1` and again when `n` itself is read.

use super::code::{ARGUMENTS, CAPTURES, NEW_CELLS, State, Template, Word};
use super::collect::Roots;
use super::heap::Note;
use super::machine::Job;
use super::value::{Header, Shape, Value};
use crate::Stopped;
use crate::graph::Loose;

/// A closure starts remembering at its second such call, as most get only one, and a memo would
/// keep all that it computed alive. After this many hits the job has shown that it repeats itself,
/// and every closure remembers from its first.
const HITS_TO_REMEMBER_EVERYTHING: u32 = 64;

/// How many applications one closure remembers.
const MEMOS: usize = 4;

/// A memo's fields: the next older memo, the result, then the arguments.
const OLDER: usize = 0;
const RESULT: usize = 1;
const KEY: usize = 2;

impl Job<'_> {
    /// A thunk for `function` applied to `count` variables from the level `first` on. Opening a
    /// closure in this way is no β step.
    pub(super) fn open(
        &mut self,
        mut function: Value,
        first: u32,
        count: u32,
        roots: &mut dyn Roots,
    ) -> Result<Value, Stopped> {
        for level in (first..first + count).rev() {
            self.machine.stack.push(Value::level(level));
        }
        let outcome = match self.machine.heap.shape(function) {
            Some(Shape::Closure) => self.call(&mut function, false, roots),
            _ => Ok(()),
        };
        let opened = self.freeze(function);
        outcome.map(|()| opened)
    }

    /// Calls the closure `current` with arguments from the stack.
    pub(super) fn call(
        &mut self,
        current: &mut Value,
        is_beta: bool,
        roots: &mut dyn Roots,
    ) -> Result<(), Stopped> {
        let machine = &mut *self.machine;
        let first = machine.heap.header(*current).payload();
        let available = machine.stack.arguments().len();
        let is_full_call = available >= usize::from(machine.code.templates[first].arguments);
        let index = if is_full_call {
            first
        } else {
            first + available
        };
        if machine.code.templates[index].state == State::NotCompiled {
            machine.code.compile(self.graph, index);
        }
        let template = machine.code.templates[index];
        self.make_room(template.heap_words as usize, current, roots)?;

        let mut arguments = [Value::NONE; super::code::MOST_ARGUMENTS];
        let arguments = &mut arguments[..usize::from(template.arguments)];
        for (argument, &waiting) in arguments
            .iter_mut()
            .zip(self.machine.stack.arguments().iter().rev())
        {
            *argument = waiting;
        }
        let is_memorable = is_full_call && arguments.iter().all(|argument| argument.is_leaf());
        let recalled = is_memorable
            .then(|| self.recall(*current, arguments))
            .flatten();
        if is_beta && recalled.is_none() && template.cost > 0 {
            self.charge(template.cost.into())?;
            (self.machine.attribution).record(template.owner, template.cost);
        }
        self.machine.stack.top -= arguments.len();
        if is_memorable && recalled.is_none() {
            self.remember(*current, arguments);
        }
        *current = recalled.unwrap_or_else(|| self.fill(index, template, *current, arguments));
        Ok(())
    }

    fn recall(&mut self, closure: Value, arguments: &[Value]) -> Option<Value> {
        let machine = &mut *self.machine;
        let mut memo = machine.heap.note(closure, Note::Memo)?;
        for _ in 1..MEMOS {
            let fields = machine.heap.fields(memo);
            if fields[KEY..] == *arguments || fields[OLDER] == Value::NONE {
                break;
            }
            memo = fields[OLDER];
        }
        if machine.heap.fields(memo)[KEY..] != *arguments {
            machine.heap.set_field(memo, OLDER, Value::NONE);
            return None;
        }
        self.counts.reused += 1;
        machine.memo_hits = machine.memo_hits.saturating_add(1);
        machine.remembers_everything = machine.memo_hits >= HITS_TO_REMEMBER_EVERYTHING;
        Some(machine.heap.field(memo, RESULT))
    }

    /// Arranges for the value of the call that is about to be made to be kept.
    fn remember(&mut self, closure: Value, arguments: &[Value]) {
        let machine = &mut *self.machine;
        let (heap, stack) = (&mut machine.heap, &mut machine.stack);
        let header = heap.header(closure);
        heap.words[closure.offset()] = header.opened().0;
        if !header.was_opened() && !machine.remembers_everything {
            return;
        }
        let update = stack
            .exposed_frame()
            .filter(|&cell| heap.header(cell) == Header::HOLE);
        let result = update.unwrap_or_else(|| {
            let hole = heap.allocate_with(Header::HOLE, &[]);
            stack.push_frame(hole);
            hole
        });
        let fields = &mut machine.scratch;
        fields.clear();
        fields.extend([heap.note(closure, Note::Memo).unwrap_or_default(), result]);
        fields.extend_from_slice(arguments);
        let memo = heap.allocate(Shape::Record, fields);
        heap.set_note(closure, Note::Memo, memo);
    }

    /// Copies the template out, and gives its head.
    fn fill(
        &mut self,
        index: usize,
        template: Template,
        closure: Value,
        arguments: &[Value],
    ) -> Value {
        let machine = &mut *self.machine;
        let (heap, registers) = (&mut machine.heap, &mut machine.scratch);
        registers.clear();
        registers.resize(CAPTURES as usize, Value::NONE);
        registers[ARGUMENTS as usize..][..arguments.len()].copy_from_slice(arguments);
        registers.extend_from_slice(heap.first_fields(closure, template.captures.into()));
        if template.state == State::Wide {
            // A narrow function with a wide body has captured every variable in its reach.
            let mut captures = registers[CAPTURES as usize..].iter().copied().rev();
            let outer = match self.graph.loose(template.function) {
                Loose::Wide(_) => captures.next().unwrap_or_default(),
                Loose::Narrow(_) => captures.fold(Value::NONE, |rest, at| heap.extend(rest, at)),
            };
            let environment = arguments
                .iter()
                .fold(outer, |rest, &at| heap.extend(rest, at));
            registers.truncate(CAPTURES as usize);
            registers.push(environment);
            let lookups = machine.code.lookups[&index].iter();
            registers.extend(lookups.map(|&index| heap.look_up(environment, index)));
        }
        registers[NEW_CELLS as usize] = Value::cell(heap.top);
        let fill = |word: &Word| Value(registers[word.register as usize].0 + word.plus);
        let words = &machine.code.words[template.start as usize..];
        let (for_heap, rest) = words.split_at(template.heap_words as usize);
        heap.reserve(for_heap.len());
        for (place, word) in heap.words[heap.top..].iter_mut().zip(for_heap) {
            *place = fill(word);
        }
        heap.top += for_heap.len();
        for word in &rest[..template.stack_words as usize] {
            machine.stack.push(fill(word));
        }
        fill(&template.head)
    }
}
