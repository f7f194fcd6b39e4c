//! From values back to terms: normalisation, which evaluates under binders and in arguments, and
//! quotation, which does not.
//!
//! A value remembers what it was read as. A closed function is opened at level 0 wherever it stands,
//! so that the same variables come round again and its remembered calls are of use.

mod quote;
mod reader;
mod rename;

use super::compile::Role;
use super::heap::{BlockId, Link, Note, Roots, Shape, Tag, Value};
use super::knobs::{
    FREE_CELLS_FOR_BOUND, LINKS_BETWEEN_NOTES, MOST_NODES_PER_READ, MOST_PARAMETERS,
    READS_BETWEEN_POLLS, STARTING_CELLS_FOR_BOUNDS, STEPS_PER_CELL_FOR_BOUNDS,
};
use super::machine::{Job, Progress, Quota};
use crate::graph::{Kind, Respellings};
use crate::{Operator, OperatorId, Stopped, Term};
use reader::{Continuation, Next, Reader};

enum Step {
    Read(Value, u32),
    Finished(Term),
}

impl Job<'_> {
    pub(super) fn normalize(&mut self, term: Term) -> Result<Term, Stopped> {
        let (mut step, reader) = (Step::Read(self.value_of(term), 0), &mut Reader::default());
        loop {
            for _ in 0..READS_BETWEEN_POLLS {
                step = match step {
                    Step::Read(value, depth) => self.descend(value, depth, reader)?,
                    Step::Finished(term) => {
                        let term = self.ascend(term, reader);
                        self.remember_term(term, reader);
                        let Some(continuation) = reader.continuations.pop() else {
                            return Ok(term);
                        };
                        self.resume(continuation.next(self.graph.respellings()), term, reader)
                    }
                };
            }
            self.reads += u64::from(READS_BETWEEN_POLLS);
            self.poll(reader.bytes())?;
        }
    }

    /// Goes down some links of a chain, the commonest case, or else reads one level of `value`.
    #[inline(always)]
    fn descend(
        &mut self,
        mut value: Value,
        depth: u32,
        reader: &mut Reader,
    ) -> Result<Step, Stopped> {
        let mut length = 0;
        let mut latest = (Value::NONE, Continuation::default());
        while length < LINKS_BETWEEN_NOTES {
            match self.machine.heap.as_link(value) {
                Link::Application { head, argument } => {
                    if head != latest.0 {
                        if length == 0 {
                            reader.begin(value, depth);
                        }
                        let function = self.leaf(head, depth).expect("a variable is a leaf");
                        latest = (head, Next::ApplyTo(function).into());
                    }
                    reader.continuations.push(latest.1);
                    (value, length) = (argument, length + 1);
                }
                Link::Unevaluated => match self.evaluate_to_read(value, depth, reader)? {
                    Step::Read(evaluated, _) => value = evaluated,
                    finished => return Ok(finished),
                },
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
        let lowest = awaited.max(continuations.len().saturating_sub(MOST_NODES_PER_READ));
        let mut outwards = continuations[lowest..].iter().rev();
        let next_function = |respellings: &Respellings| match outwards.next()?.next(respellings) {
            Next::ApplyTo(function) => Some(function),
            _ => None,
        };
        let (term, count) = self.graph.apply_each_to(next_function, term);
        continuations.truncate(continuations.len() - count);
        term
    }

    /// The weak head form of `thunk` to read, or its normal form if that turns out to be known.
    #[inline(always)]
    fn evaluate_to_read(
        &mut self,
        thunk: Value,
        depth: u32,
        reader: &mut Reader,
    ) -> Result<Step, Stopped> {
        let quota = Quota {
            stops_at_known_calls: true,
            ..Quota::UNLIMITED
        };
        let (progress, value) = self.evaluate(thunk, quota, reader)?;
        if progress == Progress::WeakHead {
            return Ok(Step::Read(value, depth));
        }
        match self.rename_known_call(value, depth, reader)? {
            Some(term) => Ok(Step::Finished(term)),
            None => Ok(Step::Read(self.weak_head(value, reader)?, depth)),
        }
    }

    #[inline]
    fn read(&mut self, mut value: Value, depth: u32, reader: &mut Reader) -> Result<Step, Stopped> {
        if value.is_constant() {
            let term = self.machine.code.constants.get(value).term;
            if let Some(normal) = self.begin_closed(value, term, reader)? {
                return Ok(Step::Finished(normal));
            }
        }
        if !self.machine.heap.settle(&mut value) {
            self.begin_part();
            match self.evaluate_to_read(value, depth, reader)? {
                Step::Read(evaluated, _) => value = evaluated,
                finished => return Ok(finished),
            }
        }
        if let Some(term) = self.leaf(value, depth) {
            return Ok(Step::Finished(term));
        }
        if let Tag::Function(block) = value.tag() {
            let term = self.machine.code.source(block).term;
            let Some(normal) = self.begin_closed(value, term, reader)? else {
                return self.read_function(value, block, 0, reader);
            };
            // As opening it would have, so that its calls on variables are noticed.
            self.machine.mark_called_on_variables(value);
            return Ok(Step::Finished(normal));
        }
        let nodes = self.graph.node_count();
        if let Some(term) = self.recall_term(value, depth, reader) {
            self.poll_if_grown(nodes, reader)?;
            return Ok(Step::Finished(term));
        }
        self.read_cell(value, depth, reader)
    }

    #[inline]
    fn read_cell(&mut self, cell: Value, depth: u32, reader: &mut Reader) -> Result<Step, Stopped> {
        let header = self.machine.heap.header(cell);
        if header.is(Shape::Closure) {
            let first = if self.is_seen_closed(cell, depth, reader) {
                0
            } else {
                depth
            };
            reader.begin(cell, first);
            return self.read_function(cell, header.block(), first, reader);
        }
        reader.begin(cell, depth);
        let fields = self.machine.contents(cell);
        let (first, later) = (fields[0], fields[1..].iter().rev().map(|&it| (it, depth)));
        match header.shape() {
            Shape::Neutral | Shape::Partial => {
                let argument = fields[1];
                if let Some(function) = self.leaf(first, depth) {
                    reader.then(Next::ApplyTo(function));
                    return Ok(Step::Read(argument, depth));
                }
                reader.waiting.push((argument, depth));
                reader.then(Next::ReadArgument);
                Ok(Step::Read(first, depth))
            }
            Shape::Constructed => {
                reader.waiting.extend(later);
                (1..fields.len()).for_each(|_| reader.then(Next::ReadArgument));
                let constructor = self.machine.code.matches.constructor(header.constructor());
                reader.then(Next::ApplyTo(constructor.term));
                Ok(Step::Read(first, depth))
            }
            _ => {
                reader.waiting.extend(later.take(fields.len() - 2));
                reader
                    .forms
                    .push((self.machine.operator_of(cell), reader.operands.len()));
                reader.then(Next::Operand);
                Ok(Step::Read(fields[1], depth))
            }
        }
    }

    /// Whether a walk that the job can afford shows that `closure` mentions no level. After one that
    /// gives up, the next long one waits until it can be twice as long. The first walk, the second,
    /// the fourth and so on may be of any length: bounds are kept, so one long walk can serve all.
    fn is_seen_closed(&mut self, closure: Value, depth: u32, reader: &mut Reader) -> bool {
        reader.walks += u64::from(depth > 0);
        if reader.walks.is_power_of_two() {
            return self
                .machine
                .level_bound(closure, depth, &mut { usize::MAX })
                == 0;
        }
        let earned = STARTING_CELLS_FOR_BOUNDS + (self.steps / STEPS_PER_CELL_FOR_BOUNDS) as usize;
        let saved = Some(earned - reader.cells_walked)
            .filter(|&it| it > 2 * reader.failed_walk)
            .unwrap_or(0);
        let mut left = saved + FREE_CELLS_FOR_BOUND;
        let bound = self.machine.level_bound(closure, depth, &mut left);
        reader.cells_walked += saved.saturating_sub(left);
        if left == 0 && saved > 0 {
            reader.failed_walk = saved;
        }
        bound == 0
    }

    /// Goes under the binders of `function`, with variables from the level `first` on.
    fn read_function(
        &mut self,
        function: Value,
        block: BlockId,
        first: u32,
        reader: &mut Reader,
    ) -> Result<Step, Stopped> {
        reader.then(Next::Abstract(block));
        let count = self.machine.code.block(block).parameters;
        if first + count >= crate::MAX_INDEX {
            return Err(Stopped::Depth);
        }
        let body = self.open(function, first, count, reader)?;
        Ok(Step::Read(body, first + count))
    }

    /// Gives the normal form of the closed `term`, which `value` stands for, if that is known.
    /// Otherwise notes that it is being read: by a depth with no normal form.
    fn begin_closed(
        &mut self,
        value: Value,
        term: Term,
        reader: &mut Reader,
    ) -> Result<Option<Term>, Stopped> {
        if self.graph.is_plainly_normal(term) {
            return Ok(Some(term));
        }
        let (code, heap) = (&mut self.machine.code, &mut self.machine.heap);
        let anchor = code
            .anchor(heap, value)
            .expect("a closed term can have one");
        if let Some((normal, _)) = heap.normal_form(self.graph, anchor) {
            self.reused += 1;
            return Ok(Some(normal));
        } else if heap.note(anchor, Note::Depth).is_some() {
            return Err(Stopped::Diverges);
        }
        heap.set_note(anchor, Note::Depth, Value::number(0));
        reader.begin(anchor, 0);
        Ok(None)
    }

    /// The term for a value that has no parts.
    #[inline]
    fn leaf(&mut self, value: Value, depth: u32) -> Option<Term> {
        if let Some(level) = value.as_level() {
            return Some(self.graph.var(depth - 1 - level));
        }
        let code = &self.machine.code;
        match value.tag() {
            Tag::Atom(term) => Some(term),
            Tag::Constructor(constructor) => Some(code.matches.constructor(constructor).term),
            Tag::Function(block) => Some(code.source(block))
                .filter(|it| it.role == Role::Constructor)
                .map(|it| it.term),
            Tag::Abort => {
                let operator = self.graph.intern_operator(Operator::Abort);
                Some(self.graph.form_unchecked(operator, &[]))
            }
            _ => None,
        }
    }

    /// The term that `cell` was read as before, moved to this depth.
    #[inline]
    fn recall_term(&mut self, cell: Value, depth: u32, reader: &mut Reader) -> Option<Term> {
        let (term, last_depth) = self.machine.heap.normal_form(self.graph, cell)?;
        self.reused += 1;
        let distance = depth as i32 - last_depth as i32;
        if distance == 0 || self.graph.is_closed(term) {
            return Some(term);
        }
        // Moving on from the latest place keeps the distances few, so shifts are shared.
        let moved = reader.shifter.shift(self.graph, term, distance);
        self.machine.heap.set_normal_form(cell, moved, depth);
        Some(moved)
    }

    /// Checks the limits if one step has added much to a graph of this many `nodes`.
    #[inline]
    fn poll_if_grown(&mut self, nodes: usize, reader: &Reader) -> Result<(), Stopped> {
        if self.graph.node_count() > nodes + READS_BETWEEN_POLLS as usize {
            self.poll(reader.bytes())?;
        }
        Ok(())
    }

    #[inline]
    fn remember_term(&mut self, term: Term, reader: &mut Reader) {
        let height = reader.continuations.len() as u32;
        while let Some(done) = reader.unfinished.pop_if(|last| last.height == height) {
            self.machine
                .heap
                .set_normal_form(done.value, term, done.depth);
        }
    }

    #[inline]
    fn resume(&mut self, next: Next, term: Term, reader: &mut Reader) -> Step {
        match next {
            Next::ApplyTo(function) => return Step::Finished(self.graph.app(function, term)),
            Next::Abstract(block) => return Step::Finished(self.abstract_like(block, term)),
            Next::ReadArgument => reader.then(Next::ApplyTo(term)),
            Next::Operand => {
                reader.operands.push(term);
                let count = reader.operands.len();
                let is_complete = |&mut (operator, first): &mut (OperatorId, usize)| {
                    count - first == self.graph.operator(operator).arity()
                };
                if let Some((operator, first)) = reader.forms.pop_if(is_complete) {
                    let form = self
                        .graph
                        .form_unchecked(operator, &reader.operands[first..]);
                    reader.operands.truncate(first);
                    return Step::Finished(form);
                }
                reader.then(Next::Operand);
            }
        }
        let (value, depth) = reader.waiting.pop().expect("pushed with its continuation");
        Step::Read(value, depth)
    }

    /// Puts the binders of a function over `body`, with the names that they have in its source.
    fn abstract_like(&mut self, block: BlockId, mut body: Term) -> Term {
        let (source, mut hints) = (self.machine.code.source(block), [None; MOST_PARAMETERS]);
        let is_definition = self.graph.kind(source.name) == Kind::Def;
        let mut binder = if is_definition {
            source.term
        } else {
            source.name
        };
        let kind = self.graph.kind(binder);
        for hint in &mut hints[..self.machine.code.block(block).parameters as usize] {
            *hint = self.graph.hint(binder);
            binder = self.graph.children(binder)[0];
        }
        for hint in hints.into_iter().flatten().rev() {
            body = self.graph.binder(kind, hint, body);
        }
        body
    }
}
