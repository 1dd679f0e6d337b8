//! The bytes behind an index: mapped from a file, or handed in.

#![allow(unsafe_code)]

use std::fs::File;
use std::io;

use memmap2::MmapOptions;

/// Bytes that start at a multiple of four.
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

    /// Copies `bytes` only if they are misaligned.
    pub fn own(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        let boxed = Self(Box::new(bytes));
        let bytes = boxed.get();
        if bytes.as_ptr().cast::<u32>().is_aligned() {
            return boxed;
        }
        let words = bytemuck::pod_collect_to_vec(bytes);
        Self(Box::new(Aligned { words, len: bytes.len() }))
    }

    #[inline]
    pub fn get(&self) -> &[u8] {
        (*self.0).as_ref()
    }
}

struct Aligned {
    words: Vec<u32>,
    len: usize,
}

impl AsRef<[u8]> for Aligned {
    fn as_ref(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.len]
    }
}
