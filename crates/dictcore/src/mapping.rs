//! The bytes behind an index: mapped from a file, or handed in.

#![allow(unsafe_code)]

use std::fs::File;
use std::io;

use memmap2::MmapOptions;

pub struct Bytes(Box<dyn AsRef<[u8]> + Send + Sync>);

impl Bytes {
    pub fn map(file: &File) -> io::Result<Self> {
        // Populating costs one call; the checksum would otherwise fault the pages in one by one.
        // SAFETY: the map is only read, and every offset taken from it is clamped or checked at
        // the point of use, so bytes that change underneath give wrong hits at worst. `dictc`
        // replaces files by rename and never writes to one that may be mapped.
        let map = unsafe { MmapOptions::new().populate().map(file) }?;
        Ok(Self(Box::new(map)))
    }

    pub fn own(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        Self(Box::new(bytes))
    }

    #[inline]
    pub fn get(&self) -> &[u8] {
        (*self.0).as_ref()
    }
}
