//! The bytes behind an index: mapped from a file, or handed in.
//!
//! A map shows whatever is written to its file later. `cp` first cuts the file to nothing, and then writes from
//! its start, so the header changes before anything else does. A result is therefore right if the header is
//! still the same after it has been worked out.

#![allow(unsafe_code)]

#[cfg(unix)]
mod truncation;

use std::fs::File;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering, fence};

use memmap2::MmapOptions;

use crate::format::container::HEADER_AT;

/// Lets the process live on when a mapped index is cut short, as `cp` does first. The dictionary then fails
/// [`check_unchanged`](crate::Dictionary::check_unchanged), where reading it would have raised SIGBUS.
///
/// It installs a handler for that signal, once, and passes any other cause of it to the handler before. Windows
/// lets nobody cut a mapped file short, so there it does nothing.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let name = folder.path().join("drinks.ptn");
/// dictcore::survive_truncation();
/// dictc::save(&dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?, &name)?;
/// let drinks = dictcore::Dictionary::open(&name)?;
/// std::fs::write(&name, "")?;
/// let _ = drinks.find_iter("tea for two").count();
/// assert!(drinks.check_unchanged().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn survive_truncation() {
    #[cfg(unix)]
    truncation::install_handler();
}

pub struct Bytes {
    /// It must be dropped before the map is.
    #[cfg(unix)]
    _guard: Option<truncation::Guard>,
    bytes: Box<dyn AsRef<[u8]> + Send + Sync>,
    mark: Option<Mark>,
}

/// The start of the content id, in a map and as it was.
struct Mark {
    at: *const u64,
    was: u64,
    /// It stays set if the old bytes come back, since tables may have been made from the others.
    has_changed: AtomicBool,
}

// SAFETY: the pointer is into a map that lives as long, and it is only read.
unsafe impl Send for Mark {}
// SAFETY: likewise.
unsafe impl Sync for Mark {}

impl Bytes {
    pub fn map(file: &File) -> io::Result<Self> {
        // Populating costs one call; the checksum would otherwise fault the pages in one by one.
        // SAFETY: the map is only read, and every offset taken from it is clamped or checked at
        // the point of use, so bytes that change underneath give wrong hits at worst. `dictc`
        // replaces files by rename and never writes to one that may be mapped.
        let map = unsafe { MmapOptions::new().populate().map(file) }?;
        #[cfg(unix)]
        let _guard = Some(truncation::Guard::new(&map));
        let mark = map.get(HEADER_AT..HEADER_AT + size_of::<u64>()).map(|id| {
            let at: &u64 = bytemuck::from_bytes(id);
            Mark { at, was: *at, has_changed: AtomicBool::new(false) }
        });
        Ok(Self {
            #[cfg(unix)]
            _guard,
            bytes: Box::new(map),
            mark,
        })
    }

    pub fn own(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        Self {
            #[cfg(unix)]
            _guard: None,
            bytes: Box::new(bytes),
            mark: None,
        }
    }

    #[inline]
    pub fn get(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    /// Whether all that has been read of them so far is what was mapped.
    #[inline(always)]
    pub fn is_unchanged(&self) -> bool {
        let Some(Mark { at, was, has_changed }) = &self.mark else { return true };
        fence(Ordering::Acquire);
        // SAFETY: it is aligned, and inside the map that `self` holds.
        if unsafe { at.read_volatile() } != *was {
            has_changed.store(true, Ordering::Relaxed);
        }
        !has_changed.load(Ordering::Relaxed)
    }
}
