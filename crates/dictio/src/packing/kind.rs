//! Which compression a file has, by its first bytes or by its name.

use std::path::{Path, PathBuf};

/// A kind of compression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Packing {
    /// `.gz`.
    Gzip,
    /// `.zst`.
    Zstd,
    /// `.xz`.
    Xz,
    /// `.bz2`.
    Bzip2,
    /// `.lz4`.
    Lz4,
}

impl Packing {
    /// That of the file which starts with `head`.
    pub fn of(head: &[u8]) -> Option<Self> {
        Some(match head {
            [0x1F, 0x8B, ..] => Self::Gzip,
            // The second is a skippable frame, with which pzstd starts.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::Zstd,
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Self::Xz,
            // A text could start with `BZh9`, so the mark of the first block, or of the end, counts too.
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
                if [b"1AY&SY", b"\x17rE8P\x90"]
                    .iter()
                    .any(|mark| rest.iter().zip(*mark).all(|(own, wanted)| own == wanted)) =>
            {
                Self::Bzip2
            }
            [0x04, 0x22, 0x4D, 0x18, ..] => Self::Lz4,
            _ => return None,
        })
    }

    /// The one that a name's last suffix stands for, in any case.
    pub fn by_name(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_ascii_lowercase().as_encoded_bytes() {
            b"gz" | b"gzip" | b"bgz" => Self::Gzip,
            b"zst" | b"zstd" => Self::Zstd,
            b"xz" => Self::Xz,
            b"bz2" | b"bzip2" => Self::Bzip2,
            b"lz4" => Self::Lz4,
            _ => return None,
        })
    }

    /// As its command is called.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
            Self::Lz4 => "lz4",
        }
    }
}

/// `path` without the suffixes of compression: `a.csv` for `a.csv.gz`.
pub fn unpacked_name(path: &Path) -> PathBuf {
    let mut name = path.to_owned();
    while Packing::by_name(&name).is_some() {
        name.set_extension("");
    }
    name
}

/// The suffix before those of compression, in lower case. It is empty if there is none.
pub fn unpacked_extension(path: &Path) -> String {
    let name = unpacked_name(path.file_name().unwrap_or_default().as_ref());
    name.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
