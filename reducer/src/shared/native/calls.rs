//! Specialising calls, and guessing what a value is.

use std::cmp::Reverse;
use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};

use super::assembler::{Operand, Tail};
use super::path::{Path, Symbol};
use super::profile::Samples;
use super::runtime::{Context, MOST_NATIVE_WORDS};
use super::specialise::Specialiser;
use crate::shared::heap::{BlockId, ConstructorId, FLAG, Header, MatchId, SPARE, Shape, Value};
use crate::shared::knobs::MOST_PARAMETERS;
use crate::shared::knobs::inlining::{MOST_GUESSES, RAREST_GUESS};

impl Specialiser<'_> {
    /// The start of a function, which may have any number of arguments.
    pub(super) fn start_function(&mut self, mut path: Path, value: Operand, id: BlockId) {
        let function = self.assume(&mut path, value, Header::new(Shape::Closure, id.index()));
        let first = path.load_real(&mut self.out, 0);
        let has_no_argument = self.out.is_frame(first);
        self.out
            .go_if(has_no_argument, Tail::Deliver, path.registers, value);
        path.pull(Symbol::Dynamic(first));
        let mut partials = Vec::new();
        for _ in 1..self.code.block(id).parameters {
            let word = path.load_real(&mut self.out, 0);
            let is_frame = self.out.is_frame(word);
            partials.push((self.out.fork(is_frame), path.clone()));
            path.pull(Symbol::Dynamic(word));
        }
        self.call_with(path, function, id);
        for (label, mut path) in partials {
            self.out.begin(label);
            (path.budget, path.rests_on_frame) = (1, true);
            self.call_with(path, function, id);
        }
    }

    /// Calls `function`, for which the path knows of no frame on top of the stack.
    pub(super) fn call(&mut self, mut path: Path, function: Symbol, id: BlockId) {
        let (wanted, known) = (self.code.block(id).parameters as usize, path.arguments());
        let samples = |block: Option<BlockId>| self.profile.of(block).head.total;
        if known == 0 && path.rests_on_frame {
            return self.end(path, function);
        } else if known < wanted && known == path.stack.len() && !path.rests_on_frame {
            if known > 0 && samples(self.code.block(id).partial(known)) > samples(Some(id)) / 2 {
                let word = path.load_real(&mut self.out, 0);
                let is_argument = self.out.compare(IntCC::SignedGreaterThanOrEqual, word, 0);
                let (more, mut partial) = (self.out.fork(is_argument), path.clone());
                (partial.budget, partial.rests_on_frame) = (partial.budget.min(1), true);
                self.call_with(partial, function, id);
                self.out.begin(more);
            }
            // With no argument in sight it is as likely to be returned as called.
            if !self.may_inline(&path, id) || path.budget <= 1 && known == 0 {
                return self.end(path, function);
            }
            // The bottom frame is deep enough for these loads.
            let words: Vec<Operand> = (0..wanted - known)
                .map(|depth| path.load_real(&mut self.out, depth))
                .collect();
            let any_bits = words[1..]
                .iter()
                .fold(words[0], |all, &word| self.out.or(all, word));
            let has_frame = self.out.is_frame(any_bits);
            let too_few = self.out.fork(has_frame);
            self.end_at(too_few, &path, function);
            words
                .into_iter()
                .for_each(|word| path.pull(Symbol::Dynamic(word)));
        }
        self.call_with(path, function, id);
    }

    /// Calls `function` with the arguments that the path knows of. If they are too few, there are
    /// no more.
    fn call_with(&mut self, mut path: Path, function: Symbol, id: BlockId) {
        let entry = self.code.block(id);
        let count = path.arguments().min(entry.parameters as usize);
        let is_full = count == entry.parameters as usize;
        let block = if is_full {
            Some(id)
        } else {
            entry.partial(count)
        };
        let Some(block) =
            block.filter(|&it| count <= MOST_PARAMETERS && self.may_inline(&path, it))
        else {
            return self.end(path, function);
        };
        let arguments: Vec<Symbol> = path.stack.iter().rev().take(count).copied().collect();
        if entry.is_memoised
            && let Some(are_variables) = self.are_variables(&mut path, &arguments)
        {
            match function {
                Symbol::Dynamic(closure) if is_full => {
                    self.mark_first_call(&path, closure, are_variables)
                }
                _ => {
                    let memoised = self.out.fork(are_variables);
                    self.end_at(memoised, &path, function);
                }
            }
        }
        path.stack.truncate(path.stack.len() - count);
        let captures = path.fields(function, entry.captures.into());
        self.run(path, block, function, &captures, &arguments);
    }

    /// A closure's first call on variables only sets its flag. Later ones are for the slow path.
    fn mark_first_call(&mut self, path: &Path, closure: Operand, are_variables: Operand) {
        let (on_variables, rest) = (self.out.fork(are_variables), self.out.label());
        self.out.jump(rest, &[]);
        self.out.begin_cold(on_variables);
        let (header, assumed) = (
            self.out.load_word(closure, 0),
            self.out.context(I32, offset_of!(Context, assumed_flag)),
        );
        let flags = self.out.or(header, assumed);
        let is_repeated = self.out.bits(flags, FLAG);
        let repeated = self.out.fork(is_repeated);
        let marked = self.out.add(header, FLAG.into());
        self.out.store_word(marked, closure, 0);
        self.out.jump(rest, &[]);
        self.out.begin_cold(repeated);
        self.end(path.clone(), Symbol::Dynamic(closure));
        self.out.begin(rest);
    }

    /// Goes on with a value of which only `samples` tell: a block's head, or else its callee.
    pub(super) fn guess(
        &mut self,
        path: Path,
        unknown: Operand,
        samples: &Samples,
        is_callee: bool,
    ) {
        let guesses = self.guesses(&path, samples, is_callee);
        if guesses.is_empty() {
            return self.end(path, Symbol::Dynamic(unknown));
        }
        let (again, value) = self.out.label_with(I64);
        self.out.jump(again, &[unknown]);
        self.out.begin(again);
        let labels: Vec<_> = guesses.iter().map(|_| self.out.label()).collect();
        let test_each = |this: &mut Self, word: Operand, are_cells: bool| {
            for (&(header, _), &label) in guesses.iter().zip(&labels) {
                if are_cells == (this.code.lengths.fields(header) > 0) {
                    let is_right = this.out.is(word, header.0);
                    this.out.jump_if(is_right, label);
                }
            }
        };
        test_each(self, value, false);
        let tag = self.out.bits(value, 3);
        let (wrong, header) = (self.out.fork(tag), self.out.load_word(value, 0));
        test_each(self, header, true);
        let is_other = self
            .out
            .compare(IntCC::NotEqual, header, Header::INDIRECTION.0);
        self.out.jump_if(is_other, wrong);
        let target = self.out.load_word(value, SPARE);
        self.out.jump(again, &[target]);

        let total: usize = guesses.iter().map(|it| it.1).sum();
        for ((header, weight), label) in guesses.into_iter().zip(labels) {
            self.out.begin(label);
            let mut path = path.clone();
            path.budget = ((path.budget - 1) * weight / total).max(1);
            if header.is(Shape::Suspension) {
                self.force(path, value, header.block());
            } else if header == Header::UNARY {
                self.force_unary(path, value, samples);
            } else {
                let known = self.assume(&mut path, value, header);
                self.enter(path, known, None);
            }
        }
        self.out.begin(wrong);
        self.end(path, Symbol::Dynamic(value));
    }

    /// The headers to test for, the likeliest first, each with a weight.
    fn guesses(&mut self, path: &Path, samples: &Samples, is_callee: bool) -> Vec<(Header, usize)> {
        let site = path.frame().and_then(Value::as_match);
        let seen = if is_callee {
            &samples.callee
        } else {
            &samples.head
        };
        let is_of_use = |&(header, _): &(Header, usize)| match header.shape() {
            Shape::Suspension => {
                self.code.lengths.fields(header) > 0 && self.may_inline(path, header.block())
            }
            Shape::Application => {
                header == Header::UNARY
                    && !is_callee
                    && !samples.callee.headers.is_empty()
                    && path.stack.len() + 3 + MOST_PARAMETERS <= MOST_NATIVE_WORDS
            }
            Shape::Closure => site.is_none() && !header.is_flagged(),
            Shape::Constructed => path.frame().is_some() && site.is_none(),
            _ => false,
        };
        let mut guesses: Vec<_> = seen.headers.iter().copied().filter(is_of_use).collect();
        if let Some(site) = site {
            self.guess_constructors(path, site, &mut guesses);
        }
        guesses.sort_by_key(|&(_, weight)| Reverse(weight));
        // A match's own code has no better general case than the interpreter.
        if !path.blocks.is_empty() {
            let most = guesses.first().map_or(0, |it| it.1).max(seen.total);
            guesses.retain(|&(header, weight)| {
                weight * RAREST_GUESS >= most || self.is_cheap_branch(site, header)
            });
            guesses.truncate(if path.budget > 1 { MOST_GUESSES } else { 0 });
            for arm in site.map_or(&[][..], |it| {
                self.code.matches.arms(self.code.matches.site(it))
            }) {
                let selects_it = |&(header, _): &(Header, usize)| {
                    header.is(Shape::Constructed)
                        && arm.selected_by.contains(&Some(header.constructor()))
                };
                if path.budget > 1 && !guesses.iter().any(selects_it) {
                    self.omitted.push(arm.block);
                }
            }
        }
        guesses
    }

    /// The end of a loop is rare, but leaving it out would save no code.
    fn is_cheap_branch(&self, site: Option<MatchId>, header: Header) -> bool {
        let site = site
            .filter(|_| header.is(Shape::Constructed))
            .map(|it| self.code.matches.site(it));
        let branch = site.and_then(|site| self.code.matches.branch(site, header.constructor()));
        branch.is_some_and(|it| {
            self.code.block(it).heap_words == 0 && self.code.block(it).stack_words == 0
        })
    }

    /// For each branch, the constructors that have been seen to select it.
    fn guess_constructors(&self, path: &Path, site: MatchId, guesses: &mut Vec<(Header, usize)>) {
        for arm in self.code.matches.arms(self.code.matches.site(site)) {
            if self.may_inline(path, arm.block) {
                let header = |id: ConstructorId| Header::new(Shape::Constructed, id.0 as usize);
                let weight = self.profile.of(Some(arm.block)).head.total + 1;
                guesses.extend(
                    arm.selected_by
                        .iter()
                        .flatten()
                        .map(|&id| (header(id), weight)),
                );
            }
        }
    }
}
