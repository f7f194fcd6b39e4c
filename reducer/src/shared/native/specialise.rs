//! Compiles a block by running the machine at compile time, on a [`Path`].
//!
//! It goes on into the next block as long as it knows which that is. Where it does not, it tests
//! for what the profile suggests, and the path forks. Each path ends in the general case, so a
//! wrong guess costs only time. The steps are the interpreter's, and so are their counts.

use std::mem::offset_of;

use cranelift_codegen::ir;
use cranelift_codegen::ir::types::{I32, I64};

use super::assembler::{Assembler, Operand, WORD};
use super::path::{NewCell, Path, Symbol};
use super::profile::Profile;
use super::runtime::{Address, Context, MOST_NATIVE_WORDS};
use crate::calls::Detail;
use crate::shared::compile::{
    Block, Body, CAPTURES, Code, Cost, ITSELF, NEW_CELLS, PARAMETERS, RECURSION_PARAMETERS, Role,
    Status, Word, ZERO,
};
use crate::shared::heap::{BlockId, FIELDS, Header, MatchId, Shape, Value};
use crate::shared::knobs::MOST_PARAMETERS;
use crate::shared::knobs::inlining::{INLINING_BUDGET, MOST_NATIVE_STEPS};

/// What a native function is the code for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    /// Its value is a closure of this block, or the block's closed function.
    Function(BlockId),
    /// Its value is a suspension of this block.
    Thunk(BlockId),
    /// Its value is in weak head form, and this match's frame is on top.
    Match(MatchId),
}

pub(super) struct Specialiser<'a> {
    pub(super) out: Assembler<'a>,
    pub(super) code: &'a Code,
    pub(super) profile: &'a Profile,
    pub(super) entry: Entry,
    /// The branches that were not worth a test.
    pub(super) omitted: Vec<BlockId>,
    pub(super) detail: Detail,
    /// While profiling, the blocks of each path that has a counter.
    pub(super) paths: &'a mut Vec<Vec<BlockId>>,
}

/// Gives the branches that it left to the general case.
pub(super) fn write(
    function: &mut ir::Function,
    entry: Entry,
    (code, profile): (&Code, &Profile),
    (detail, paths): (Detail, &mut Vec<Vec<BlockId>>),
    enter: Address,
) -> Vec<BlockId> {
    let (out, registers, value) = Assembler::new(function);
    let mut specialiser = Specialiser {
        out,
        code,
        profile,
        entry,
        omitted: Vec::new(),
        detail,
        paths,
    };
    let path = Path::new(registers, INLINING_BUDGET);
    match entry {
        Entry::Function(block) => specialiser.start_function(path, value, block),
        Entry::Thunk(block) => specialiser.force(path, value, block),
        Entry::Match(site) => specialiser.start_match(path, value, site),
    }
    specialiser.out.finish(Some(enter));
    specialiser.omitted
}

/// Whether `block` can run on a path that has this many words of cells, and of stack.
pub(super) fn fits(block: &Block, cell_words: usize, stack_words: usize) -> bool {
    // An update frame and the arguments of a call may come on top.
    let pushed = stack_words + block.stack_words as usize + 2 + MOST_PARAMETERS;
    block.status == Status::Packed
        && pushed.max(cell_words + block.heap_words as usize) <= MOST_NATIVE_WORDS
}

impl Specialiser<'_> {
    pub(super) fn frames_of(&self, id: BlockId) -> impl Iterator<Item = Value> {
        self.code
            .body_of(id)
            .pushes
            .into_iter()
            .map(|word| Value(word.plus))
            .filter(|word| word.is_frame())
    }

    fn start_match(&mut self, mut path: Path, value: Operand, id: MatchId) {
        let site = self.code.matches.site(id);
        path.pull(Symbol::Known(Value::match_frame(id)));
        for _ in 0..site.saved {
            let word = path.load_real(&mut self.out, 0);
            path.pull(Symbol::Dynamic(word));
        }
        if let (Some((_, block)), Symbol::Dynamic(function)) = (site.recursion, path.stack[0]) {
            path.stack[0] = self.assume(
                &mut path,
                function,
                Header::new(Shape::Closure, block.index()),
            );
        }
        self.guess(path, value, self.profile.of(None), false);
    }

    /// Notes that `value` has this header, and gives its symbol.
    pub(super) fn assume(&self, path: &mut Path, value: Operand, header: Header) -> Symbol {
        if self.code.lengths.fields(header) == 0 {
            return Symbol::Known(header.word());
        }
        path.headers.push((value, header));
        Symbol::Dynamic(value)
    }

    /// Goes on with `value`, which is the head of the block `from` if there is one.
    pub(super) fn enter(&mut self, mut path: Path, value: Symbol, from: Option<BlockId>) {
        let value = path.resolve(value);
        match (value, path.header(value).map(|it| (it, it.shape()))) {
            (_, Some((header, Shape::Closure))) if path.frame().is_none() => {
                self.call(path, value, header.block())
            }
            (_, Some((header, Shape::Closure | Shape::Constructed))) => {
                self.deliver(path, value, header)
            }
            (Symbol::New(index), Some((_, Shape::Application | Shape::Suspension))) => {
                self.force_new(path, index)
            }
            (Symbol::Known(constant), _) if constant.is_constant() => {
                self.enter_constant(path, constant, from)
            }
            (Symbol::Dynamic(_) | Symbol::Field(..), _) => {
                let operand = path.operand(&mut self.out, value);
                self.guess(path, operand, self.profile.of(from), false);
            }
            _ => self.end(path, value),
        }
    }

    fn enter_constant(&mut self, mut path: Path, constant: Value, from: Option<BlockId>) {
        let constants = self.out.context(I64, offset_of!(Context, constants));
        let value = self
            .out
            .load(I32, constants, WORD * constant.index() as i32);
        let is_missing = self.out.is(value, Value::NONE.0);
        let missing = self.out.fork(is_missing);
        self.end_at(missing, &path, Symbol::Known(constant));
        if constant.is_definition() {
            path.cost = path.cost + Cost::UNFOLDING;
            if self.detail == Detail::Calls {
                let uses = self.out.context(I64, offset_of!(Context, uses));
                self.out.increment(uses, constant.index());
            }
        }
        self.guess(path, value, self.profile.of(from), false);
    }

    fn deliver(&mut self, mut path: Path, value: Symbol, header: Header) {
        match path.frame().map(Value::as_match) {
            Some(None) => {
                let frame = path.stack.split_off(path.stack.len() - 2);
                self.update(&mut path, frame[0], value);
                self.enter(path, value, None);
            }
            Some(Some(site)) if header.is(Shape::Constructed) => {
                self.take_branch(path, site, value, header)
            }
            _ => self.end(path, value),
        }
    }

    fn take_branch(&mut self, mut path: Path, site: MatchId, value: Symbol, header: Header) {
        let site = self.code.matches.site(site);
        let branch = self.code.matches.branch(site, header.constructor());
        let Some(branch) = branch.filter(|&it| self.may_inline(&path, it)) else {
            return self.end(path, value);
        };
        path.stack.pop();
        let mut captures = path
            .stack
            .split_off(path.stack.len() - usize::from(site.saved));
        let mut parameters = path.fields(value, self.code.lengths.fields(header));
        if site.recursion.is_some() {
            let function = captures[0];

            captures = path.fields(
                path.resolve(function),
                self.code.block(branch).captures.into(),
            );
            parameters.splice(0..0, [function; RECURSION_PARAMETERS]);
        }
        self.run(path, branch, value, &captures, &parameters);
    }

    /// Whether all of `values` are variables, unless it is known that they are not.
    pub(super) fn are_variables(&mut self, path: &mut Path, values: &[Symbol]) -> Option<Operand> {
        let may_be_variable = |&value: &Symbol| match path.resolve(value) {
            Symbol::Known(known) => known.is_variable(),
            other => path.header(other).is_none(),
        };
        if !values.iter().all(may_be_variable) {
            return None;
        }
        let operands = path.operands(&mut self.out, values).into_iter();
        let common_bits = operands.reduce(|all, next| self.out.and(all, next))?;
        Some(self.out.bits(common_bits, 1))
    }

    /// Whether `id` only rearranges what it is given, as the cases of a datatype's encoding do.
    fn is_trivial(&self, id: BlockId) -> bool {
        let block = self.code.block(id);
        let selects = block.heap_words == 0 && block.head_register as usize >= PARAMETERS;
        let is_function = self.code.source(id).role == Role::Function;
        selects
            && is_function
            && self.frames_of(id).next().is_none()
            && block.stack_words < block.parameters + u32::from(block.captures)
            || block.stack_words == 0 && block.heap_words as usize <= FIELDS + MOST_PARAMETERS
    }

    pub(super) fn may_inline(&self, path: &Path, id: BlockId) -> bool {
        let (block, cost) = (self.code.block(id), path.cost + self.code.block(id).cost);
        // A loop through a match is tightest in the code of the function that pushes its frame.
        let closes_the_loop = |site| {
            self.frames_of(id)
                .any(|frame| frame == Value::match_frame(site))
        };
        fits(block, path.cell_words, path.stack.len())
            && !matches!(self.entry, Entry::Match(site) if closes_the_loop(site))
            && cost
                .steps()
                .max(cost.unfoldings() + 1)
                .max(path.blocks.len() as u64)
                <= MOST_NATIVE_STEPS
            && (self.is_trivial(id) || path.budget > 0 && !path.blocks.contains(&id))
    }

    /// Runs the block `id`, and goes on with its head.
    pub(super) fn run(
        &mut self,
        mut path: Path,
        id: BlockId,
        itself: Symbol,
        captures: &[Symbol],
        parameters: &[Symbol],
    ) {
        let (block, Body { cells, pushes, .. }) = (self.code.block(id), self.code.body_of(id));
        path.blocks.push(id);
        path.budget -= usize::from(!self.is_trivial(id));
        (path.cost, path.cell_words) = (path.cost + block.cost, path.cell_words + cells.len());

        let (mut starts, first) = (Vec::new(), path.cells.len());
        let symbol = |word: &Word, starts: &[usize]| match word.register as usize {
            ZERO => Symbol::Known(Value(word.plus)),
            NEW_CELLS => {
                Symbol::New(first + starts.partition_point(|&it| it < Value(word.plus).offset()))
            }
            ITSELF => itself,
            register @ PARAMETERS.. => parameters[register - PARAMETERS],
            register => captures[register - CAPTURES],
        };
        let mut start = 0;
        while let Some(header) = cells.get(start).map(|word| Header(word.plus)) {
            let end = start + FIELDS + self.code.lengths.fields(header);
            let fields = cells[start + FIELDS..end]
                .iter()
                .map(|word| symbol(word, &starts))
                .collect();
            path.cells.push(NewCell {
                header,
                fields,
                place: None,
                value: None,
            });
            starts.push(std::mem::replace(&mut start, end));
        }
        path.stack
            .extend(pushes.iter().map(|word| symbol(word, &starts)));
        self.enter(path, symbol(&block.head(), &starts), Some(id));
    }
}
