//! Ends the command with a message and its status for errors when memory runs out. Rust would abort.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::status::Status;

/// The Python package has this allocator too, and there the process is not ours to end.
static IS_COMMAND: AtomicBool = AtomicBool::new(false);

#[global_allocator]
static ALLOCATOR: Exiting = Exiting;

struct Exiting;

pub fn exit_when_it_runs_out() {
    IS_COMMAND.store(true, Relaxed);
}

#[inline(always)]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() && IS_COMMAND.load(Relaxed) {
        exit();
    }
    block
}

/// Nothing here allocates. The lock is kept, so that other threads do not say it again.
#[cold]
fn exit() -> ! {
    let mut stderr = io::stderr().lock();
    let _ = stderr.write_all(b"dictcli: out of memory; fewer threads (-j 1) need less, and so does a compiled index in the place of a list\n");
    std::process::exit(Status::Error as i32)
}

// SAFETY: each call goes to the system's allocator as it is, and gives what that gave.
unsafe impl GlobalAlloc for Exiting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        checked(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: likewise.
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: likewise.
        checked(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: likewise.
        unsafe { System.dealloc(block, layout) }
    }
}
