//! The steps that run a block: a branch, a suspension or a function.

use std::hint::cold_path;

use super::{Exit, Interpreter, Step, copy, window};
use crate::shared::compile::{
    Block, CAPTURES, CHUNK, ITSELF, Meter, NEW_CELLS, PARAMETERS, RECURSION_PARAMETERS,
};
use crate::shared::heap::{BlockId, FIELDS, Header, SLACK, Value};
use crate::shared::knobs::MOST_PARAMETERS;

impl<const IS_PROFILING: bool> Interpreter<'_, IS_PROFILING> {
    #[inline(always)]
    pub(super) fn deliver_constructor(&mut self, value: Value, header: Header) -> Step {
        let Some(site) = self.peek().as_match().map(|site| self.matches.site(site)) else {
            return self.deliver_stuck(value);
        };
        let refused = (Exit::Match, value);
        let id = self
            .matches
            .branch(site, header.constructor())
            .ok_or(refused)?;
        let meter = self.admit(id).ok_or(refused)?;
        let block = &self.blocks[id.index()];
        let (mut count, mut place) = (block.parameters as usize, PARAMETERS);
        self.top -= u32::from(site.saved) + 1;
        if site.recursion.is_some() {
            let function = self.stack[self.top as usize];
            *window(self.registers, PARAMETERS) = [function; RECURSION_PARAMETERS];
            (count, place) = (count - RECURSION_PARAMETERS, place + RECURSION_PARAMETERS);
            if block.captures > 0 {
                copy(
                    self.heap,
                    function.offset() + FIELDS,
                    self.registers,
                    CAPTURES,
                    block.captures.into(),
                );
            }
        } else {
            copy(
                self.stack,
                self.top as usize,
                self.registers,
                CAPTURES,
                site.saved.into(),
            );
        }
        if count > 0 {
            copy(
                self.heap,
                value.offset() + FIELDS,
                self.registers,
                place,
                count,
            );
        }
        Ok(self.run_block(id, meter))
    }

    #[inline(always)]
    pub(super) fn force(&mut self, thunk: Value, id: BlockId) -> Step {
        let refused = (Exit::Thunk, thunk);
        let meter = self.admit(id).ok_or(refused)?;
        let Block {
            captures,
            is_memoised,
            ..
        } = self.blocks[id.index()];
        copy(
            self.heap,
            thunk.offset() + FIELDS,
            self.registers,
            CAPTURES,
            captures.into(),
        );
        if is_memoised
            && (self.registers[CAPTURES..][..captures.into()].iter()).all(|it| it.is_variable())
        {
            return Err(refused);
        }
        self.await_value(thunk);
        Ok(self.run_block(id, meter))
    }

    #[inline(always)]
    pub(super) fn call(&mut self, function: Value, header: Header) -> Step {
        let waiting: &[Value; MOST_PARAMETERS] = window(
            self.stack,
            self.top.wrapping_sub(MOST_PARAMETERS as u32) as usize,
        );
        let first = waiting[MOST_PARAMETERS - 1];
        if first.is_frame() {
            return self.deliver(function);
        }
        let (refused, mut id) = ((Exit::Call, function), header.block());
        let entry = &self.blocks[id.index()];
        let (mut count, mut common_bits, mut is_full) =
            (1, first.key_bit(self.memoises_closed), true);
        self.registers[PARAMETERS] = first;
        while count < MOST_PARAMETERS && count < entry.parameters as usize {
            let argument = waiting[MOST_PARAMETERS - 1 - count];
            if argument.is_frame() {
                (id, is_full) = (entry.partial(count).ok_or(refused)?, false);
                break;
            }
            self.registers[PARAMETERS + count] = argument;
            (count, common_bits) = (
                count + 1,
                common_bits & argument.key_bit(self.memoises_closed),
            );
        }
        let (captures, may_recall) = (entry.captures, common_bits & 1 == 1 && entry.is_memoised);
        let meter = self.admit(id).ok_or(refused)?;
        if may_recall {
            let is_closed = !function.is_pointer();
            let is_repeated =
                header.is_flagged() || self.blocks[header.payload()].was_called_on_variables;
            if is_repeated || is_full && (is_closed || self.memoises_all) {
                return Err(refused);
            }
            if is_full {
                self.heap[function.offset()] = header.flagged().word();
            }
        }
        if captures > 0 {
            self.registers[ITSELF] = function;
            copy(
                self.heap,
                function.offset() + FIELDS,
                self.registers,
                CAPTURES,
                captures.into(),
            );
        }
        self.top -= count as u32;
        Ok(self.run_block(id, meter))
    }

    /// The meter after a run of this block, if it may run here and now.
    #[inline(always)]
    fn admit(&mut self, id: BlockId) -> Option<Meter> {
        let block = &self.blocks[id.index()];
        if block.runs_left == 0
            || self.free as usize + block.heap_words as usize > self.limit
            || self.top as usize + block.stack_words as usize + SLACK > self.stack.len()
        {
            cold_path();
            *self.handover = (block.runs_left == 0 && block.has_native_code).then_some(id);
            return None;
        }
        self.meter.after(block.cost)
    }

    /// Copies out a block whose registers are loaded, and gives its head.
    #[inline(always)]
    fn run_block(&mut self, id: BlockId, meter: Meter) -> Value {
        let block = &mut self.blocks[id.index()];
        (self.meter, block.runs_left) = (meter, block.runs_left - 1);
        if IS_PROFILING {
            self.attribution.runs.add(id.index(), 1);
        }
        let (mut chunk, mut free) = (block.start as usize, self.free as usize);
        self.registers[NEW_CELLS] = Value::cell(free);
        self.free += block.heap_words;
        while free < self.free as usize {
            self.chunks[chunk].fill(self.registers, window(self.heap, free));
            (chunk, free) = (chunk + 1, free + CHUNK);
        }
        if block.stack_words > 0 {
            let mut top = self.top as usize;
            self.top += block.stack_words;
            block
                .first_pushes
                .fill(self.registers, window(self.stack, top));
            while top + CHUNK < self.top as usize {
                top += CHUNK;
                self.chunks[chunk].fill(self.registers, window(self.stack, top));
                chunk += 1;
            }
        }
        block.head().value(self.registers)
    }
}
