//! The native tier: compiles hot blocks to machine code, with Cranelift.
//!
//! Native code works on the interpreter's own heap and stack, and returns to it for any step that
//! it has no code for. So nothing is ever converted or undone.

mod assembler;
mod calls;
mod endings;
mod path;
mod profile;
mod routines;
mod runtime;
mod specialise;
mod thunks;

use std::sync::LazyLock;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, ir};
use rustc_hash::FxHashMap;

pub(super) use runtime::State;

use super::compile::{Code, Cost, Role};
use super::heap::{BlockId, Header, MatchId, Value};
use super::knobs::inlining::{MOST_NATIVE_STEPS, MOST_VERSIONS};
use crate::calls::Detail;
use profile::Profile;
use runtime::{Address, Memory, Routines, Runtime};
use specialise::Entry;

static TARGET: LazyLock<Option<OwnedTargetIsa>> = LazyLock::new(|| {
    let mut flags = settings::builder();
    // The specialiser has done what Cranelift's optimiser would. Tail calls need frame pointers.
    flags.set("opt_level", "none").ok()?;
    flags
        .set(
            "enable_verifier",
            if cfg!(debug_assertions) {
                "true"
            } else {
                "false"
            },
        )
        .ok()?;
    flags.set("unwind_info", "false").ok()?;
    flags.enable("enable_pinned_reg").ok()?;
    flags.enable("preserve_frame_pointers").ok()?;
    isa::lookup_by_name("x86_64")
        .ok()?
        .finish(settings::Flags::new(flags))
        .ok()
});

/// Native code checks the meter only between paths, so it runs with one path's cost held back.
const RESERVE: Cost = Cost(MOST_NATIVE_STEPS * (Cost::of_beta(1).0 + Cost::UNFOLDING.0));

#[derive(Default)]
pub(super) struct Tier {
    profile: Profile,
    runtime: Option<Runtime>,
    /// Whether the system refused executable memory. The interpreter then does everything.
    has_failed: bool,
    /// The blocks of the path that each of the runtime's counters is for.
    paths: Vec<Vec<BlockId>>,
    /// Whether native code has run since its counters were drained.
    has_run: bool,
    /// How often each function has been compiled.
    versions: FxHashMap<Entry, u32>,
    /// For a branch that is not hot, the functions to compile again if it becomes so.
    omitted_by: FxHashMap<BlockId, Vec<Entry>>,
}

impl Tier {
    pub(super) fn bytes(&self) -> usize {
        self.runtime.as_ref().map_or(0, Runtime::bytes)
    }

    /// How many functions it has compiled.
    pub(super) fn functions(&self) -> u64 {
        self.versions.len() as u64
    }

    /// Notes a run of `block`, with the headers of its head and of that one's head, and compiles it
    /// at its `hot`th sample. Returns whether it now has native code.
    pub(super) fn sample(
        &mut self,
        code: &Code,
        block: BlockId,
        headers: [Option<Header>; 2],
        hot: usize,
        detail: Detail,
    ) -> bool {
        if self.has_failed
            || !specialise::fits(code.block(block), 0, 0)
            || self.profile.record(block, headers) < hot
        {
            return false;
        }
        let own = match code.source(block).role {
            Role::Function | Role::Constructor => Entry::Function(block),
            Role::Partial(function) => Entry::Function(function),
            Role::Thunk => Entry::Thunk(block),
            Role::Branch(site) => Entry::Match(site),
            Role::Stuck => return false,
        };
        let mut outdated = self.omitted_by.remove(&block).unwrap_or_default();
        outdated.retain(|entry| *entry != own && self.versions[entry] < MOST_VERSIONS);
        let mut runtime = self.runtime.take().or_else(|| start(detail));
        for entry in std::iter::once(own).chain(outdated) {
            runtime = runtime.and_then(|runtime| self.compile(runtime, code, entry, detail));
        }
        (self.has_failed, self.runtime) = (runtime.is_none(), runtime);
        !self.has_failed
    }

    fn compile(
        &mut self,
        mut runtime: Runtime,
        code: &Code,
        entry: Entry,
        detail: Detail,
    ) -> Option<Runtime> {
        let (counting, enter) = ((detail, &mut self.paths), runtime.routines.enter);
        let mut omitted = Vec::new();
        let write = |function: &mut _| {
            omitted = specialise::write(function, entry, (code, &self.profile), counting, enter)
        };
        let address;
        (runtime.memory, address) = assemble(runtime.memory, write)?;
        runtime.counters.resize(self.paths.len(), 0);
        runtime.cover(code);
        match entry {
            Entry::Function(block) | Entry::Thunk(block) => {
                runtime.entries[block.index()] = address
            }
            Entry::Match(site) => runtime.returns[Value::match_frame(site).index()] = address,
        }
        *self.versions.entry(entry).or_default() += 1;
        for branch in omitted
            .into_iter()
            .filter(|&it| !code.block(it).has_native_code)
        {
            let entries = self.omitted_by.entry(branch).or_default();
            if !entries.contains(&entry) {
                entries.push(entry);
            }
        }
        Some(runtime)
    }

    #[inline]
    pub(super) fn is_active(&self) -> bool {
        self.runtime.is_some()
    }

    /// Evaluates `value` as far as native code can. Gives where it got to, and whether that is the
    /// end.
    #[inline]
    pub(super) fn run(&mut self, state: State<'_>, value: Value) -> (Value, bool) {
        let (Some(runtime), Some(mut meter)) = (&mut self.runtime, state.meter.after(RESERVE))
        else {
            return (value, false);
        };
        let reached = runtime.run(
            State {
                meter: &mut meter,
                ..state
            },
            value,
        );
        self.has_run |= state.meter.0 != meter.0 - RESERVE.0;
        state.meter.0 = meter.0 - RESERVE.0;
        reached
    }

    /// Passes on the runs of blocks and the uses of constants that native code has counted.
    pub(super) fn drain_counters(
        &mut self,
        mut ran: impl FnMut(BlockId, u64),
        mut used: impl FnMut(usize, u64),
    ) {
        let has_run = std::mem::take(&mut self.has_run);
        let Some(runtime) = self.runtime.as_mut().filter(|_| has_run) else {
            return;
        };
        let counts = runtime.counters.iter_mut().map(std::mem::take);
        for (blocks, count) in self.paths.iter().zip(counts).filter(|it| it.1 > 0) {
            blocks.iter().for_each(|&block| ran(block, count));
        }
        let counts = runtime.uses.iter_mut().map(std::mem::take).enumerate();
        counts
            .filter(|it| it.1 > 0)
            .for_each(|(constant, count)| used(constant, count));
    }
}

fn start(detail: Detail) -> Option<Runtime> {
    let (memory, enter) = assemble(Memory::default(), |it| routines::write_enter(it, detail))?;
    let (memory, start) = assemble(memory, |it| routines::write_start(it, enter))?;
    let (memory, leave) = assemble(memory, |it| routines::write_leave(it, false))?;
    let (memory, finish) = assemble(memory, |it| routines::write_leave(it, true))?;
    let mut returns = vec![leave; Value::match_frame(MatchId(0)).index()];
    returns[Value::BOTTOM.index()] = finish;
    Some(Runtime {
        memory,
        routines: Routines {
            start,
            enter,
            leave,
        },
        entries: Vec::new(),
        returns,
        counters: Vec::new(),
        uses: Vec::new(),
        counts_uses: detail == Detail::Calls,
    })
}

fn assemble(memory: Memory, write: impl FnOnce(&mut ir::Function)) -> Option<(Memory, Address)> {
    let mut context = Context::new();
    write(&mut context.func);
    let compiled = context.compile(&**TARGET.as_ref()?, &mut ControlPlane::default());
    debug_assert!(compiled.is_ok(), "{:?}", compiled.as_ref().err());
    let compiled = compiled.ok().filter(|it| it.buffer.relocs().is_empty())?;
    memory.install(compiled.code_buffer())
}
