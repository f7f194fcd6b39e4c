//! The slow path for blocks: their first runs, wide ones, remembered ones, and those that need a
//! collection or a poll first.

use super::interpreter::window;
use super::{Job, Machine};
use crate::Stopped;
use crate::graph::Kind;
use crate::shared::compile::{
    CAPTURES, CHUNK, ENVIRONMENT, ITSELF, NEW_CELLS, PARAMETERS, RECURSION_PARAMETERS, Role,
    Status, Variables, Word,
};
use crate::shared::heap::{BlockId, FIELDS, Header, MatchId, Roots, Shape, Value};

impl Job<'_> {
    /// A thunk for `function` applied to `count` variables from the level `first` on. Going under
    /// binders in this way is no β step.
    pub(crate) fn open(
        &mut self,
        mut function: Value,
        first: u32,
        count: u32,
        roots: &mut dyn Roots,
    ) -> Result<Value, Stopped> {
        for level in (first..first + count).rev() {
            self.machine.stack.push(Value::level(level));
        }
        let outcome = match self.machine.function_of(function) {
            Some(_) => self.call(&mut function, false, roots),
            None => Ok(()),
        };
        let opened = self.machine.freeze(function);
        outcome.map(|()| opened)
    }

    /// Calls the function `current` with arguments from the stack.
    pub(super) fn call(
        &mut self,
        current: &mut Value,
        is_charged: bool,
        roots: &mut dyn Roots,
    ) -> Result<(), Stopped> {
        let Machine {
            heap, stack, code, ..
        } = &mut *self.machine;
        let mut id = heap.header_of(*current).expect("it is a function").block();
        let wanted = code.block(id).parameters as usize;
        let count = stack.arguments().take(wanted).count();
        if count < wanted && code.source(id).role == Role::Constructor {
            for _ in 0..count {
                *current = heap.allocate(Shape::Partial, &[*current, stack.pop()]);
            }
            return Ok(());
        } else if count < wanted {
            id = code.partial(self.graph, id, count);
        }
        self.prepare(id, current, roots)?;

        let machine = &mut *self.machine;
        let parameters = &mut machine.registers[PARAMETERS..][..count];
        parameters
            .iter_mut()
            .for_each(|register| *register = machine.stack.pop());
        machine.load_captures(*current);
        if machine.set_key(id, (PARAMETERS..PARAMETERS + count).rev()) {
            if let Some(result) = self.recall(*current) {
                *current = result;
                return Ok(());
            }
            self.machine.remember(*current);
        }
        if is_charged {
            self.charge_for(id)?;
        }
        *current = self.machine.run_block(id);
        Ok(())
    }

    /// Starts on the suspension `current`.
    pub(super) fn force(
        &mut self,
        current: &mut Value,
        roots: &mut dyn Roots,
    ) -> Result<(), Stopped> {
        let id = self.machine.heap.header(*current).block();
        let captures = CAPTURES..CAPTURES + self.machine.load_captures(*current);
        let has_key = self.machine.set_key(id, captures);
        if has_key && let Some(result) = self.recall(Value::function(id)) {
            self.machine.heap.redirect(*current, result);
            *current = result;
            return Ok(());
        }
        self.prepare(id, current, roots)?;
        let machine = &mut *self.machine;
        machine.load_captures(*current);
        match machine.stack.exposed_hole() {
            Some(hole) => machine.heap.redirect(*current, hole),
            None => {
                machine.heap.set_header(*current, Header::HOLE);
                machine.stack.push_update(*current);
            }
        }
        if has_key {
            machine.remember(Value::function(id));
        }
        *current = machine.run_block(id);
        Ok(())
    }

    /// Runs the branch `id` of the match on top of the stack, for the constructor `current`.
    pub(super) fn take_branch(
        &mut self,
        site: MatchId,
        id: BlockId,
        current: &mut Value,
        roots: &mut dyn Roots,
    ) -> Result<(), Stopped> {
        self.prepare(id, current, roots)?;
        self.charge_for(id)?;
        let machine = &mut *self.machine;
        let constructor = machine
            .heap
            .header_of(*current)
            .expect("it selected the branch")
            .constructor();
        machine.code.matches.record_selection(site, id, constructor);
        let (site, mut place) = (machine.code.matches.site(site), PARAMETERS);
        machine.stack.pop();
        let saved = machine.stack.pop_many(site.saved.into());
        if site.recursion.is_some() {
            let function = saved[0];
            machine.load_captures(function);
            machine.registers[place..][..RECURSION_PARAMETERS].fill(function);
            place += RECURSION_PARAMETERS;
        } else {
            machine.registers[CAPTURES..][..saved.len()].copy_from_slice(saved);
        }
        let fields = machine.heap.contents(*current, &machine.code.lengths);
        machine.registers[place..][..fields.len()].copy_from_slice(fields);
        *current = machine.run_block(id);
        Ok(())
    }

    /// The match `site` as a cell, with its branches as values. Its frame had `saved` these words.
    pub(crate) fn form_of(&mut self, site: MatchId, saved: &[Value], scrutinee: Value) -> Value {
        let id = self.machine.code.matches.site(site).stuck;
        self.compile(id);
        let machine = &mut *self.machine;
        if machine.code.matches.site(site).recursion.is_some() {
            machine.load_captures(saved[0]);
            machine.registers[PARAMETERS] = Value::ABORT;
        } else {
            machine.registers[CAPTURES..][..saved.len()].copy_from_slice(saved);
        }
        machine.registers[ITSELF] = scrutinee;
        match machine.code.block(id).status {
            Status::Wide => machine.fill_wide(id),
            _ => machine.fill(id),
        }
    }

    /// Turns a suspension that is a call into an application, with no step and no collection, so
    /// that its head and arguments show. Gives that.
    pub(crate) fn expand(&mut self, thunk: Value) -> Option<Value> {
        let id = self.machine.heap.header(thunk).block();
        if self.graph.kind(self.machine.code.source(id).term) != Kind::App {
            return None;
        }
        self.compile(id);
        let machine = &mut *self.machine;
        machine.load_captures(thunk);
        let block = machine.code.block(id);
        let head = usize::from(block.head_register);
        let is_stuck = head >= CAPTURES && machine.registers[head].is_variable();
        if block.status != Status::Packed || is_stuck {
            return None;
        }
        let head = machine.fill(id);
        let expanded = machine.freeze(head);
        machine.heap.redirect(thunk, expanded);
        Some(expanded)
    }

    #[inline(always)]
    fn compile(&mut self, id: BlockId) {
        if self.machine.code.block(id).status == Status::NotCompiled {
            self.compile_now(id);
        }
    }

    #[inline(never)]
    fn compile_now(&mut self, id: BlockId) {
        let runs = self.machine.runs_between_samples();
        let Machine {
            code,
            registers,
            settings,
            ..
        } = &mut *self.machine;
        match code.source(id).original {
            Some(original) => {
                let chains = &mut settings.attribution.ledger.chains;
                code.compile_copy(self.graph, chains, id, original);
            }
            None => code.compile(self.graph, id),
        }
        if code.block(id).status == Status::Packed {
            code.blocks[id.index()].runs_left = runs;
        }
        let needed = PARAMETERS + code.block(id).parameters as usize;
        registers.resize(registers.len().max(needed), Value::NONE);
    }

    #[inline(always)]
    fn prepare(
        &mut self,
        id: BlockId,
        current: &mut Value,
        roots: &mut dyn Roots,
    ) -> Result<(), Stopped> {
        self.compile(id);
        self.make_room(
            self.machine.code.block(id).heap_words as usize,
            current,
            roots,
        )
    }

    #[inline]
    fn charge_for(&mut self, id: BlockId) -> Result<(), Stopped> {
        self.charge(self.machine.code.block(id).cost)?;
        let attribution = &mut self.machine.settings.attribution;
        if attribution.is_on() {
            attribution.runs.add(id.index(), 1);
        }
        Ok(())
    }
}

impl Machine {
    /// Gives how many there are.
    #[inline(always)]
    fn load_captures(&mut self, closure: Value) -> usize {
        let captures = self.heap.contents(closure, &self.code.lengths);
        match (captures, &mut self.registers[CAPTURES..]) {
            ([], _) => {}
            (&[only], [register, ..]) => *register = only,
            (_, registers) => registers[..captures.len()].copy_from_slice(captures),
        }
        self.registers[ITSELF] = closure;
        captures.len()
    }

    /// Runs a block whose captures and parameters are loaded, and gives its head.
    #[inline(always)]
    fn run_block(&mut self, id: BlockId) -> Value {
        if self.code.block(id).status == Status::Wide {
            return self.fill_wide(id);
        }
        let head = self.fill(id);
        match &mut self.code.blocks[id.index()].runs_left {
            0 => self.sample(id, head),
            runs_left => *runs_left -= 1,
        }
        head
    }

    #[inline(always)]
    fn fill(&mut self, id: BlockId) -> Value {
        let Self {
            heap,
            stack,
            code,
            registers,
            ..
        } = self;
        let block = code.block(id);
        heap.reserve(block.heap_words as usize);
        stack.reserve(block.stack_words as usize + FIELDS);
        registers[NEW_CELLS] = Value::cell(heap.top);
        let registers = registers.first_chunk().expect("there are never fewer");
        let mut chunk = block.start as usize;
        for place in (heap.top..heap.top + block.heap_words as usize).step_by(CHUNK) {
            code.chunks[chunk].fill(registers, window(&mut heap.words, place));
            chunk += 1;
        }
        block
            .first_pushes
            .fill(registers, window(&mut stack.words, stack.top));
        for place in (stack.top + CHUNK..stack.top + block.stack_words as usize).step_by(CHUNK) {
            code.chunks[chunk].fill(registers, window(&mut stack.words, place));
            chunk += 1;
        }
        heap.top += block.heap_words as usize;
        stack.top += block.stack_words as usize;
        block.head().value(registers)
    }

    #[inline(never)]
    fn fill_wide(&mut self, id: BlockId) -> Value {
        let (block, variables) = (*self.code.block(id), self.code.source(id).variables);
        let end = PARAMETERS + block.parameters as usize;
        if self.code.wide_bodies[&id].needs_environment {
            let captures = self.registers[CAPTURES..][..block.captures.into()].to_vec();
            let outer = self.link(variables, &captures);
            let parameters = self.registers[PARAMETERS..end].iter();
            self.registers[ENVIRONMENT] =
                parameters.fold(outer, |rest, &it| self.heap.extend(rest, it));
        }
        let Self {
            heap,
            stack,
            code,
            registers,
            ..
        } = self;
        let body = &code.wide_bodies[&id];
        registers.resize(registers.len().max(end + body.lookups.len()), Value::NONE);
        for (position, &index) in body.lookups.iter().enumerate() {
            registers[end + position] = heap.look_up(registers[CAPTURES], index);
        }
        heap.reserve(body.cells.len());
        registers[NEW_CELLS] = Value::cell(heap.top);
        let fill = |word: &Word| word.value(registers);
        for (place, word) in heap.words[heap.top..].iter_mut().zip(&body.cells) {
            *place = fill(word);
        }
        heap.top += body.cells.len();
        body.pushes.iter().for_each(|word| stack.push(fill(word)));
        fill(&body.head)
    }

    /// The value of the variable `index` among the `captures` of `variables`.
    fn captured(&self, variables: Variables, captures: &[Value], index: u32) -> Value {
        match variables {
            Variables::Linked => self.heap.look_up(captures[0], index),
            _ => (self.code.variables.position(variables, index))
                .map_or(Value::ABORT, |at| captures[at]),
        }
    }

    /// The `captures` of `variables`, as a linked environment.
    fn link(&mut self, variables: Variables, captures: &[Value]) -> Value {
        if variables == Variables::Linked {
            return captures[0];
        }
        let bound = self
            .code
            .variables
            .indices(variables)
            .last()
            .map_or(0, |last| last + 1);
        (0..bound).rev().fold(Value::NONE, |rest, index| {
            let value = self.captured(variables, captures, index);
            self.heap.extend(rest, value)
        })
    }
}
