//! The system's allocator, except that a refusal ends the command as any limit does. The system may
//! have less to give than `--max-memory` allows, and Rust would abort.
#![allow(unsafe_code, reason = "a global allocator has no safe form")]

use std::alloc::{GlobalAlloc, Layout, System};

use crate::status::Status;

struct EndsCleanly;

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        end_for_want_of_memory();
    }
    block
}

#[cold]
fn end_for_want_of_memory() -> ! {
    const MESSAGE: &str = "error: the system has no more memory for this process\n\
        help: raise its limit (ulimit -v), or lower --max-memory to stop sooner\n";
    // SAFETY: the buffer is a constant of that length. Neither call allocates or takes a lock.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(Status::Limit as i32)
    }
}

// SAFETY: every call goes to `System` with its arguments unchanged, and its result is returned.
unsafe impl GlobalAlloc for EndsCleanly {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: EndsCleanly = EndsCleanly;
