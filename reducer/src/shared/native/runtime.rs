//! Executable memory, and the jump into it. This is the library's only `unsafe` code.
//!
//! Native code reads and writes the heap and the stack with no bounds checks. It is sound because:
//!
//! 1. Every pointer among the machine's values is the start of a whole cell below the heap's top,
//!    and every frame is whole. The interpreter relies on the same, and the validator checks it.
//! 2. Each native function first checks that the heap and the stack are within their limits, and
//!    then adds at most [`MOST_NATIVE_WORDS`] to either, which the slack past each limit holds.
//! 3. It takes a word from the stack only after seeing that no frame is above that word, so it
//!    never passes the bottom frame.
//! 4. The jump tables have an entry for every block and match, and each entry is the start of a
//!    function in this runtime's memory, which is executable and not writable while it runs.
//!    Code that counts the uses of constants has a counter for every one.
//! 5. It calls nothing, so no array moves and no collection happens until it has returned.
#![allow(unsafe_code, reason = "calling generated code has no safe form")]

use memmap2::{Mmap, MmapMut};

use crate::shared::compile::{Code, Meter};
use crate::shared::heap::{FLAG, Heap, MatchId, SLACK, Stack, Value};

/// The most that one path through a native function may add to the heap, or to the stack.
pub(super) const MOST_NATIVE_WORDS: usize = SLACK / 2;

/// Set in the result if the stack is empty and the value is in weak head form.
pub(super) const DONE: u64 = 1 << 32;

const MAPPING_BYTES: usize = 1 << 18;
const ALIGNMENT: usize = 32;

/// What native code knows of the machine. A register points to it throughout.
#[repr(C)]
pub(super) struct Context {
    pub(super) heap: *mut Value,
    /// Just past the top word of the stack.
    pub(super) top: *mut Value,
    pub(super) stack_limit: *const Value,
    pub(super) meter: u64,
    /// Code to enter a closure or a suspension, by block.
    pub(super) entries: *const Address,
    /// Code to give a value to a frame, by the kind of frame.
    pub(super) returns: *const Address,
    pub(super) constants: *const Value,
    pub(super) counters: *mut u64,
    pub(super) uses: *mut u64,
    /// The next cell, as a value.
    pub(super) free: u32,
    pub(super) heap_limit: u32,
    /// [`FLAG`] if every closure counts as having that flag.
    pub(super) assumed_flag: u32,
}

/// The start of a native function. Only [`Memory::install`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(super) struct Address(usize);

impl Address {
    pub(super) fn get(self) -> i64 {
        self.0 as i64
    }
}

/// The parts of a machine that native code runs on.
pub(crate) struct State<'a> {
    pub(crate) heap: &'a mut Heap,
    pub(crate) stack: &'a mut Stack,
    pub(crate) code: &'a Code,
    pub(crate) meter: &'a mut Meter,
    pub(crate) memoises_all: bool,
}

#[derive(Default)]
pub(super) struct Memory {
    mappings: Vec<Mmap>,
    /// How much of the last is in use.
    used: usize,
}

impl Memory {
    /// After a failure some code may be gone, so this gives nothing back.
    pub(super) fn install(mut self, code: &[u8]) -> Option<(Self, Address)> {
        let (used, length) = (self.used, code.len());
        let mut mapping = match self.mappings.pop_if(|last| used + length <= last.len()) {
            Some(last) => last.make_mut().ok()?,
            None => {
                self.used = 0;
                MmapMut::map_anon(MAPPING_BYTES.max(length)).ok()?
            }
        };
        mapping[self.used..][..length].copy_from_slice(code);
        let mapping = mapping.make_exec().ok()?;
        let address = Address(mapping[self.used..].as_ptr().expose_provenance());
        self.mappings.push(mapping);
        self.used += length.next_multiple_of(ALIGNMENT);
        Some((self, address))
    }
}

/// The functions that belong to no block.
#[derive(Clone, Copy)]
pub(super) struct Routines {
    /// Called from Rust: loads the registers, and goes on with any value.
    pub(super) start: Address,
    /// Goes on with any value.
    pub(super) enter: Address,
    /// Returns to the interpreter.
    pub(super) leave: Address,
}

pub(super) struct Runtime {
    pub(super) memory: Memory,
    pub(super) routines: Routines,
    pub(super) entries: Vec<Address>,
    pub(super) returns: Vec<Address>,
    /// How often each path has run, while profiling. Code is given only indices that exist.
    pub(super) counters: Vec<u64>,
    /// How often each constant has been used, if the code counts that.
    pub(super) uses: Vec<u64>,
    pub(super) counts_uses: bool,
}

impl Runtime {
    pub(super) fn bytes(&self) -> usize {
        self.memory.mappings.len() * MAPPING_BYTES
            + size_of_val(&*self.entries)
            + size_of_val(&*self.returns)
    }

    /// Gives each new block and match an entry that returns to the interpreter.
    #[inline]
    pub(super) fn cover(&mut self, code: &Code) {
        let frames = Value::match_frame(MatchId(code.matches.sites.len() as u32)).index();
        if self.entries.len() < code.blocks.len() || self.returns.len() < frames {
            self.entries.resize(code.blocks.len(), self.routines.leave);
            self.returns.resize(frames, self.routines.leave);
        }
        if self.counts_uses {
            self.uses.resize(code.constants.values.len(), 0);
        }
    }

    /// Evaluates `value` as far as native code can. Gives where it got to, and whether that is the
    /// end.
    #[inline]
    pub(super) fn run(&mut self, state: State<'_>, value: Value) -> (Value, bool) {
        let State {
            heap,
            stack,
            code,
            meter,
            memoises_all,
        } = state;
        self.cover(code);
        assert!(heap.limit + SLACK <= heap.words.len());
        assert!(stack.top <= stack.words.len() && SLACK <= stack.words.len());
        let bottom = stack.words.as_mut_ptr();
        let mut context = Context {
            heap: heap.words.as_mut_ptr(),
            top: bottom.wrapping_add(stack.top),
            stack_limit: bottom.wrapping_add(stack.words.len() - SLACK),
            meter: meter.0,
            entries: self.entries.as_ptr(),
            returns: self.returns.as_ptr(),
            constants: code.constants.values.as_ptr(),
            counters: self.counters.as_mut_ptr(),
            uses: self.uses.as_mut_ptr(),
            free: Value::cell(heap.top).0,
            heap_limit: Value::cell(heap.limit).0,
            assumed_flag: if memoises_all { FLAG } else { 0 },
        };
        let start = std::ptr::with_exposed_provenance::<u8>(self.routines.start.0);
        // SAFETY: `start` was compiled with this signature, and the module's invariants hold.
        let result = unsafe {
            let start: unsafe extern "sysv64" fn(*mut Context, u32) -> u64 =
                std::mem::transmute(start);
            start(&raw mut context, value.0)
        };
        (heap.top, meter.0) = (Value(context.free).offset(), context.meter);
        stack.top = (context.top.addr() - bottom.addr()) / size_of::<Value>();
        debug_assert!(
            heap.top <= heap.words.len() && (Stack::EMPTY..=stack.words.len()).contains(&stack.top)
        );
        (Value(result as u32), result & DONE != 0)
    }
}
