//! Normalisation: evaluates under binders and in arguments, and interns the result in the graph.
//!
//! A value remembers what it was read as. A closed function is opened at level 0 wherever it stands,
//! so that the same variables come round again and its remembered applications are of use.

use super::collect::Roots;
use super::heap::{Heap, Link, Note, STRETCH};
use super::machine::Job;
use super::reader::{Continuation, Next, Reader};
use super::value::{Shape, Tag, Value};
use crate::{OperatorId, Stopped, Term};

/// The limits are checked once in this many steps.
const STEPS_BETWEEN_POLLS: u32 = 1 << 10;
/// The most nodes that one such step makes.
const LONGEST_RUN: usize = 256;

impl Heap {
    fn note_term(&mut self, cell: Value, term: Term, depth: u32) {
        self.set_note(cell, Note::Term, Value::level(term.raw()));
        self.set_note(cell, Note::Depth, Value::level(depth));
    }
}

enum Step {
    Read(Value, u32),
    Finished(Term),
}

impl Job<'_> {
    pub(super) fn normalize(&mut self, term: Term) -> Result<Term, Stopped> {
        let mut reader = Reader::default();
        let root = self.value_of(term);
        let outcome = self.read_all(root, &mut reader);
        for unfinished in reader.unfinished.iter().filter(|at| at.value.is_constant()) {
            self.machine
                .code
                .constants
                .get(unfinished.value)
                .is_being_read = false;
        }
        outcome
    }

    fn read_all(&mut self, root: Value, reader: &mut Reader) -> Result<Term, Stopped> {
        let mut step = Step::Read(root, 0);
        loop {
            for _ in 0..STEPS_BETWEEN_POLLS {
                step = match step {
                    Step::Read(value, depth) => self.descend(value, depth, reader)?,
                    Step::Finished(term) => {
                        let term = self.ascend(term, reader);
                        self.remember_term(term, reader);
                        match reader.continuations.pop() {
                            Some(continuation) => self.resume(continuation.next(), term, reader),
                            None => return Ok(term),
                        }
                    }
                };
            }
            self.poll(reader.bytes())?;
        }
    }

    /// Goes down a stretch of a chain, the commonest case, or else reads one level of `value`.
    #[inline(always)]
    fn descend(
        &mut self,
        mut value: Value,
        depth: u32,
        reader: &mut Reader,
    ) -> Result<Step, Stopped> {
        let mut length = 0;
        let mut latest = (Value::NONE, Continuation::default());
        while length < STRETCH {
            match self.machine.heap.as_link(value) {
                Link::Application { head, argument } => {
                    if head != latest.0 {
                        if length == 0 {
                            reader.begin(value, depth);
                        }
                        let function = self.leaf(head, depth).expect("a rigid head is a leaf");
                        latest = (head, Next::ApplyTo(function).into());
                    }
                    reader.continuations.push(latest.1);
                    (value, length) = (argument, length + 1);
                }
                Link::Unevaluated => value = self.weak_head(value, reader)?,
                Link::End => return self.read(value, depth, reader),
            }
        }
        Ok(Step::Read(value, depth))
    }

    /// Comes back up through applications that no value is waiting for.
    #[inline(never)]
    fn ascend(&mut self, term: Term, reader: &mut Reader) -> Term {
        let continuations = &mut reader.continuations;
        let awaited = reader
            .unfinished
            .last()
            .map_or(0, |last| last.height as usize);
        let lowest = awaited.max(continuations.len().saturating_sub(LONGEST_RUN));
        let functions = continuations[lowest..]
            .iter()
            .rev()
            .map_while(|at| match at.next() {
                Next::ApplyTo(function) => Some(function),
                _ => None,
            });
        let (term, count) = self.graph.apply_each_to(functions, term);
        continuations.truncate(continuations.len() - count);
        term
    }

    #[inline]
    fn read(&mut self, mut value: Value, depth: u32, reader: &mut Reader) -> Result<Step, Stopped> {
        if value.is_constant()
            && let Some(term) = self.begin_constant(value, reader)?
        {
            return Ok(Step::Finished(term));
        }
        let constant = value;
        if !self.machine.heap.settle(&mut value) {
            value = self.weak_head(value, reader)?;
        }
        if let Some(term) = self.leaf(value, depth) {
            return Ok(Step::Finished(term));
        }
        let nodes = self.graph.node_count();
        if let Some(term) = self.recall_term(value, depth, reader) {
            if self.graph.node_count() > nodes + STEPS_BETWEEN_POLLS as usize {
                self.poll(reader.bytes())?;
            }
            return Ok(Step::Finished(term));
        }
        let heap = &self.machine.heap;
        match heap.header(value).shape() {
            Shape::Neutral => {
                let (function, argument) = (heap.field(value, 0), heap.field(value, 1));
                reader.begin(value, depth);
                if let Some(function) = self.leaf(function, depth) {
                    reader.then(Next::ApplyTo(function));
                    return Ok(Step::Read(argument, depth));
                }
                reader.waiting.push((argument, depth));
                reader.then(Next::ReadArgument);
                Ok(Step::Read(function, depth))
            }
            Shape::Closure => self.read_closure(value, constant, depth, reader),
            _ => {
                let operands = &heap.fields(value)[1..];
                reader.begin(value, depth);
                reader
                    .waiting
                    .extend(operands[1..].iter().rev().map(|&at| (at, depth)));
                reader
                    .forms
                    .push((self.operator_of(value), reader.operands.len()));
                reader.then(Next::Operand);
                Ok(Step::Read(operands[0], depth))
            }
        }
    }

    /// `reached_as` is the value that evaluated to `closure`.
    fn read_closure(
        &mut self,
        closure: Value,
        reached_as: Value,
        depth: u32,
        reader: &mut Reader,
    ) -> Result<Step, Stopped> {
        let index = self.machine.heap.header(closure).payload();
        let template = self.machine.code.templates[index];
        if template.captures == 0 {
            let constant = self.value_of(self.machine.code.source(index).function);
            if constant != reached_as
                && let Some(term) = self.begin_constant(constant, reader)?
            {
                return Ok(Step::Finished(term));
            }
        }
        let is_closed = self.machine.level_bound(closure, depth) == 0;
        let first = if is_closed { 0 } else { depth };
        reader.begin(closure, first);
        reader.then(Next::Abstract(index));
        let count = u32::from(template.arguments);
        if first + count >= crate::MAX_INDEX {
            return Err(Stopped::Depth);
        }
        let body = self.open(closure, first, count, reader)?;
        Ok(Step::Read(body, first + count))
    }

    /// Gives the constant's normal form if that is known, and otherwise notes that it is wanted.
    fn begin_constant(
        &mut self,
        constant: Value,
        reader: &mut Reader,
    ) -> Result<Option<Term>, Stopped> {
        let entry = self.machine.code.constants.get(constant);
        if entry.normal_form.is_none() {
            if std::mem::replace(&mut entry.is_being_read, true) {
                return Err(Stopped::Diverges);
            }
            reader.begin(constant, 0);
        }
        self.counts.reused += u64::from(entry.normal_form.is_some_and(|at| at != entry.term));
        Ok(entry.normal_form)
    }

    #[inline]
    fn leaf(&mut self, value: Value, depth: u32) -> Option<Term> {
        if value.is_level() {
            return Some(self.graph.var(depth - 1 - value.number()));
        }
        match value.tag() {
            Tag::Atom(term) => Some(term),
            Tag::Operator(operator) => Some(self.graph.form(operator, &[])),
            _ => None,
        }
    }

    /// The term that `cell` was read as before, moved to this depth.
    #[inline]
    fn recall_term(&mut self, cell: Value, depth: u32, reader: &mut Reader) -> Option<Term> {
        let term = Term::from_raw(self.machine.heap.note(cell, Note::Term)?.number());
        let last_depth = self.machine.heap.note(cell, Note::Depth)?.number();
        self.counts.reused += 1;
        let distance = depth as i32 - last_depth as i32;
        if distance == 0 || self.graph.is_closed(term) {
            return Some(term);
        }
        // Moving on from the latest place keeps the distances few, so shifts are shared.
        let moved = reader.shifter.shift(self.graph, term, distance);
        self.machine.heap.note_term(cell, moved, depth);
        Some(moved)
    }

    #[inline]
    fn remember_term(&mut self, term: Term, reader: &mut Reader) {
        let height = reader.continuations.len() as u32;
        while let Some(done) = reader.unfinished.pop_if(|last| last.height == height) {
            if done.value.is_constant() {
                let entry = self.machine.code.constants.get(done.value);
                (entry.normal_form, entry.is_being_read) = (Some(term), false);
            } else {
                self.machine.heap.note_term(done.value, term, done.depth);
            }
        }
    }

    #[inline]
    fn resume(&mut self, next: Next, term: Term, reader: &mut Reader) -> Step {
        match next {
            Next::ApplyTo(function) => return Step::Finished(self.graph.app(function, term)),
            Next::Abstract(template) => return Step::Finished(self.abstract_like(template, term)),
            Next::ReadArgument => reader.then(Next::ApplyTo(term)),
            Next::Operand => {
                reader.operands.push(term);
                let count = reader.operands.len();
                let is_complete = |&mut (operator, first): &mut (OperatorId, usize)| {
                    count - first == self.graph.operator(operator).arity()
                };
                if let Some((operator, first)) = reader.forms.pop_if(is_complete) {
                    let form = self.graph.form(operator, &reader.operands[first..]);
                    reader.operands.truncate(first);
                    return Step::Finished(form);
                }
                reader.then(Next::Operand);
            }
        }
        let (value, depth) = reader.waiting.pop().expect("pushed with its continuation");
        Step::Read(value, depth)
    }

    /// Puts the binders of a template over `body`, with the names that they have in its source.
    fn abstract_like(&mut self, template: usize, mut body: Term) -> Term {
        let (code, mut hints) = (&self.machine.code, [None; super::template::MOST_ARGUMENTS]);
        let (arguments, function) = (
            code.templates[template].arguments,
            code.source(template).named_after,
        );
        let mut binder = function;
        for hint in &mut hints[..usize::from(arguments)] {
            *hint = self.graph.hint(binder);
            binder = self.graph.children(binder)[0];
        }
        let kind = self.graph.kind(function);
        for hint in hints.into_iter().flatten().rev() {
            body = self.graph.binder(kind, hint, body);
            self.graph.set_hint(body, hint);
        }
        body
    }
}
