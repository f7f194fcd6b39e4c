//! The system's allocator, with two changes on Linux.
//!
//! Large blocks ask for huge pages: the graph and the machine's heap are a few very large arrays,
//! and faulting them in 4 KiB at a time is a third of a big job. And when the system has less to
//! give than `--max-memory` allows, the command ends as it does at any limit, and does not abort.
#![allow(
    unsafe_code,
    reason = "a global allocator and madvise have no safe form"
)]

use std::alloc::{GlobalAlloc, Layout, System};

use crate::status::Status;

const PAGE: usize = 4 << 10;
/// Below this, one huge page would be mostly waste.
const LARGE: usize = 4 << 20;

pub struct HugePages;

fn advise(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        end_for_want_of_memory();
    }
    if size >= LARGE {
        // Whole pages, so that the mapping is not split and can still be grown in place.
        let before = block.addr() % PAGE;
        // SAFETY: the pages hold a live allocation, and this advice changes no byte of them. If
        // the kernel refuses it, nothing has happened.
        unsafe {
            libc::madvise(
                block.wrapping_sub(before).cast(),
                size + before,
                libc::MADV_HUGEPAGE,
            )
        };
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
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advise(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advise(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advise(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;
