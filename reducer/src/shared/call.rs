//! The calls that the inner loop does not make: first calls, wide calls, and remembered ones.
//!
//! A closure remembers what it gave for bare variables. That is what keeps Parigot's numerals
//! linear: `n s z` is wanted once inside `n + 1` and again when `n` itself is read.

use super::collect::Roots;
use super::heap::Note;
use super::machine::{Job, Machine};
use super::template::{
    CHUNK, MOST_ARGUMENTS, NEW_CELLS, Size, Template, Word, ZERO, as_cells, capture, window,
};
use super::value::{Header, Shape, Value};
use crate::Stopped;
use crate::graph::Loose;

/// A closure starts remembering at its second such call, as most get only one, and a memo would
/// keep all that it computed alive. After this many hits the job has shown that it repeats itself,
/// and every closure remembers from its first.
const HITS_TO_REMEMBER_EVERYTHING: u32 = 64;

/// How many applications one closure remembers.
const MEMOS: usize = 4;

/// A memo's fields: the next older memo, the result, then the arguments, the last first.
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
        if machine.code.templates[index].size == Size::NotCompiled {
            machine.code.compile(self.graph, index);
        }
        let template = machine.code.templates[index];
        self.make_room(template.heap_words as usize, current, roots)?;

        let mut arguments = [Value::NONE; MOST_ARGUMENTS];
        let arguments = &mut arguments[..usize::from(template.arguments)];
        let waiting = self.machine.stack.arguments();
        arguments.copy_from_slice(&waiting[waiting.len() - arguments.len()..]);
        let is_memorable = is_full_call && arguments.iter().all(|argument| argument.is_leaf());
        let recalled = is_memorable
            .then(|| self.recall(*current, arguments))
            .flatten();
        if is_beta && recalled.is_none() && template.beta > 0 {
            self.charge(template.beta.into())?;
            let owner = self.machine.code.source(index).owner;
            self.machine.attribution.record(owner, template.beta);
        }
        self.machine.stack.top -= arguments.len();
        if is_memorable && recalled.is_none() {
            self.remember(*current, arguments);
        }
        *current = match recalled {
            Some(result) => result,
            None if template.size == Size::Wide => self.fill_wide(index, *current, arguments),
            None => self.fill(&template, *current, arguments),
        };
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
    fn fill(&mut self, template: &Template, closure: Value, arguments: &[Value]) -> Value {
        let Machine {
            heap, stack, code, ..
        } = &mut *self.machine;
        heap.reserve(template.heap_words as usize);
        stack.reserve(template.stack_reach());
        let registers = &mut stack.words[stack.top..];
        let captures = heap.first_fields(closure, template.captures.into());
        load(registers, arguments, heap.top, captures.iter().copied());
        let (cells, pushed) = (as_cells(&mut heap.words[heap.top..]), as_cells(registers));
        let registers = window(pushed, 0);
        template.fill_first_cells(registers, window(cells, 0));
        template.fill_other_cells(&code.chunks, registers, cells);
        heap.top += template.heap_words as usize;
        stack.top += template.stack_words as usize;
        match template.stack_words as usize {
            ..CHUNK => template.fill_tail(registers),
            _ => template.fill_long_tail(&code.chunks, registers, pushed),
        }
    }

    fn fill_wide(&mut self, index: usize, closure: Value, arguments: &[Value]) -> Value {
        let Machine {
            heap,
            stack,
            code,
            scratch: registers,
            ..
        } = &mut *self.machine;
        let (template, body) = (&code.templates[index], &code.wide[&index]);
        let outer = match self.graph.loose(code.source(index).function) {
            Loose::Wide(_) => heap.field(closure, 0),
            // A narrow function with a wide body has captured every variable in its reach.
            Loose::Narrow(_) => (0..template.captures.into())
                .rev()
                .fold(Value::NONE, |rest, at| {
                    heap.extend(rest, heap.field(closure, at))
                }),
        };
        let environment = (arguments.iter()).rfold(outer, |rest, &at| heap.extend(rest, at));
        registers.resize(capture(1 + body.lookups.len()), Value::NONE);
        let looked_up = (body.lookups.iter()).map(|&index| heap.look_up(environment, index));
        let captures = std::iter::once(environment).chain(looked_up);
        load(registers, arguments, heap.top, captures);
        let fill = |word: &Word| Value(registers[word.register].0 + word.plus);
        heap.reserve(body.heap.len());
        for (place, word) in heap.words[heap.top..].iter_mut().zip(&body.heap) {
            *place = fill(word);
        }
        heap.top += body.heap.len();
        body.tail[1..]
            .iter()
            .for_each(|word| stack.push(fill(word)));
        fill(&body.tail[0])
    }
}

fn load(
    registers: &mut [Value],
    arguments: &[Value],
    new_cells: usize,
    captures: impl Iterator<Item = Value>,
) {
    registers[..arguments.len()].copy_from_slice(arguments);
    (registers[ZERO], registers[NEW_CELLS]) = (Value::NONE, Value::cell(new_cells));
    for (position, value) in captures.enumerate() {
        registers[capture(position)] = value;
    }
}
