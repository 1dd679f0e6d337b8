//! Keeps a process alive whose mapped index is cut short.
//!
//! Reading a map past its file's end raises SIGBUS. The handler puts zeros in the place of that whole map, and the
//! read goes on. The header is then gone too, so the next check fails, and the result is thrown away.

use std::ffi::{c_int, c_void};
use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;

/// A handler can take no lock, so the list only grows, and a place in it is used again.
static MAPS: boxcar::Vec<Place> = boxcar::Vec::new();
static EARLIER_HANDLER: OnceLock<libc::sigaction> = OnceLock::new();

/// It is free while `start` is 0, and holds no address while `len` is.
struct Place {
    start: AtomicUsize,
    len: AtomicUsize,
}

/// Marks a map as an index's, until it is dropped.
pub struct Guard(&'static Place);

impl Guard {
    pub fn new(map: &[u8]) -> Self {
        let start = map.as_ptr() as usize;
        let mut places = MAPS.iter().map(|(_, place)| place);
        let free =
            places.find(|place| place.start.compare_exchange(0, start, SeqCst, SeqCst).is_ok());
        let place =
            free.unwrap_or_else(|| &MAPS[MAPS.push(Place { start: start.into(), len: 0.into() })]);
        place.len.store(map.len(), SeqCst);
        Self(place)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.0.len.store(0, SeqCst);
        self.0.start.store(0, SeqCst);
    }
}

pub fn install_handler() {
    EARLIER_HANDLER.get_or_init(|| {
        // SAFETY: zeros are a `sigaction`, and the handler has the signature that `SA_SIGINFO` calls for.
        unsafe {
            let [mut own, mut earlier]: [libc::sigaction; 2] = std::mem::zeroed();
            own.sa_sigaction = on_bus_error as *const () as usize;
            own.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            libc::sigaction(libc::SIGBUS, &own, &mut earlier);
            earlier
        }
    });
}

extern "C" fn on_bus_error(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the system passes a whole `siginfo_t`.
    let address = unsafe { (*info).si_addr() } as usize;
    let map = MAPS.iter().find_map(|(_, place)| {
        let start = place.start.load(SeqCst);
        let len = place.len.load(SeqCst);
        // Between the two loads, the place may have gone to another map.
        (address.wrapping_sub(start) < len && place.start.load(SeqCst) == start)
            .then_some((start, len))
    });
    let flags = libc::MAP_FIXED | libc::MAP_PRIVATE | libc::MAP_ANON;
    // SAFETY: the thread that faulted holds that map, and any bytes may appear in it. A fault that is
    // not ours goes to whoever had the signal before, as if there had never been this handler.
    unsafe {
        let replace = |(start, len)| libc::mmap(start as _, len, libc::PROT_READ, flags, -1, 0);
        if map.map(replace).is_none_or(|zeros| zeros == libc::MAP_FAILED)
            && let Some(earlier) = EARLIER_HANDLER.get()
        {
            libc::sigaction(signal, earlier, std::ptr::null_mut());
            libc::raise(signal);
        }
    }
}
