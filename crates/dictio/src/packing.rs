//! Output that is compressed as its file's name says.

use std::io::{self, Write};
use std::path::Path;

use flate2::write::GzEncoder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    None,
    Gzip,
    Zstd,
}

impl Packing {
    pub fn by_name(path: &Path) -> Self {
        match path.extension().unwrap_or_default().to_ascii_lowercase().as_encoded_bytes() {
            b"gz" | b"gzip" => Self::Gzip,
            b"zst" | b"zstd" => Self::Zstd,
            _ => Self::None,
        }
    }

    /// At the level that the format's own command uses.
    pub fn writer<W: Write>(self, writer: W) -> io::Result<Packed<W>> {
        Ok(match self {
            Self::None => Packed::None(writer),
            Self::Gzip => {
                Packed::Gzip(Box::new(GzEncoder::new(writer, flate2::Compression::default())))
            }
            Self::Zstd => {
                let mut encoder = zstd::Encoder::new(writer, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                Packed::Zstd(encoder)
            }
        })
    }
}

pub enum Packed<W: Write> {
    None(W),
    Gzip(Box<GzEncoder<W>>),
    Zstd(zstd::Encoder<'static, W>),
}

impl<W: Write> Packed<W> {
    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::None(writer) => writer.write_all(bytes),
            Self::Gzip(encoder) => encoder.write_all(bytes),
            Self::Zstd(encoder) => encoder.write_all(bytes),
        }
    }

    /// Without this the data is cut short.
    pub fn finish(self) -> io::Result<W> {
        match self {
            Self::None(writer) => Ok(writer),
            Self::Gzip(encoder) => encoder.finish(),
            Self::Zstd(encoder) => encoder.finish(),
        }
    }
}
