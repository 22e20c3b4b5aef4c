//! Ends with a message and status 1 where Rust would abort for want of memory.
//!
//! The solver checks before it allocates. This is for the rest, such as a large file under a cap.

#![allow(unsafe_code, reason = "an allocator has no safe interface")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{Write, stderr};

struct Checked;

#[global_allocator]
static HEAP: Checked = Checked;

fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        _ = stderr().write_all(b"error: not enough memory: allow more, or use a smaller input\n");
        std::process::exit(1);
    }
    block
}

// SAFETY: each call goes to `System` unchanged, and nothing here allocates or unwinds.
unsafe impl GlobalAlloc for Checked {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
