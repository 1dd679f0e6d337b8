//! The kinds of compression that are read and written.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    Gzip,
    Zstd,
}

impl Packing {
    pub fn by_name(path: &Path) -> Option<Self> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().as_encoded_bytes() {
            b"gz" | b"gzip" => Some(Self::Gzip),
            b"zst" | b"zstd" => Some(Self::Zstd),
            _ => None,
        }
    }
}
