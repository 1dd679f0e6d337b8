//! Notices standard streams that were closed when the process began.
//!
//! Before `main`, Rust opens `/dev/null` in their place. Output would then vanish, and input would
//! look empty and so clean, both with a good status. Only code that runs earlier can tell.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static INPUT: AtomicBool = AtomicBool::new(false);
static OUTPUT: AtomicBool = AtomicBool::new(false);

#[cfg(unix)]
#[used]
#[allow(unsafe_code)]
// SAFETY: the loader calls each entry of this section as a C function, and this is one.
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static BEFORE_MAIN: extern "C" fn() = {
    extern "C" fn look() {
        use std::os::fd::{AsFd, BorrowedFd};
        const EBADF: i32 = 9;
        let is_closed = |stream: BorrowedFd<'_>| {
            stream.try_clone_to_owned().is_err_and(|error| error.raw_os_error() == Some(EBADF))
        };
        INPUT.store(is_closed(io::stdin().as_fd()), Relaxed);
        OUTPUT.store(is_closed(io::stdout().as_fd()), Relaxed);
    }
    look
};

pub fn check_input() -> io::Result<()> {
    if INPUT.load(Relaxed) { Err(io::Error::other("standard input is closed")) } else { Ok(()) }
}

pub fn check_output() -> io::Result<()> {
    if OUTPUT.load(Relaxed) { Err(io::Error::other("it is closed")) } else { Ok(()) }
}
