//! A writer that compresses, in any number of layers.

use std::io::{self, Write};

use super::Packing;

pub enum Packed<W: Write> {
    None(W),
    #[cfg(feature = "compression")]
    Gzip(Box<flate2::write::GzEncoder<Self>>),
    #[cfg(feature = "compression")]
    Zstd(Box<zstd::Encoder<'static, Self>>),
    #[cfg(feature = "compression")]
    Xz(Box<lzma_rust2::XzWriter<Self>>),
    #[cfg(feature = "compression")]
    Bzip2(Box<bzip2::write::BzEncoder<Self>>),
    #[cfg(feature = "compression")]
    Lz4(Box<lz4_flex::frame::FrameEncoder<Self>>),
}

impl<W: Write> Packed<W> {
    /// At the level that the format's own command uses.
    #[cfg(feature = "compression")]
    pub fn wrapped(self, packing: Packing) -> io::Result<Self> {
        use bzip2::write::BzEncoder;
        use flate2::write::GzEncoder;
        use lz4_flex::frame::{FrameEncoder, FrameInfo};
        use lzma_rust2::{XzOptions, XzWriter};
        Ok(match packing {
            Packing::Gzip => {
                Self::Gzip(GzEncoder::new(self, flate2::Compression::default()).into())
            }
            Packing::Zstd => {
                let mut encoder = zstd::Encoder::new(self, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                Self::Zstd(encoder.into())
            }
            Packing::Xz => Self::Xz(XzWriter::new(self, XzOptions::with_preset(6))?.into()),
            Packing::Bzip2 => Self::Bzip2(BzEncoder::new(self, bzip2::Compression::best()).into()),
            Packing::Lz4 => {
                let frame = FrameInfo::new().content_checksum(true);
                Self::Lz4(FrameEncoder::with_frame_info(frame, self).into())
            }
        })
    }

    #[cfg(not(feature = "compression"))]
    pub fn wrapped(self, packing: Packing) -> io::Result<Self> {
        Err(io::Error::other(format!("{} needs the feature `compression`", packing.name())))
    }

    /// Without this the data is cut short.
    pub fn finish(self) -> io::Result<W> {
        match self {
            Self::None(writer) => Ok(writer),
            #[cfg(feature = "compression")]
            Self::Gzip(encoder) => encoder.finish()?.finish(),
            #[cfg(feature = "compression")]
            Self::Zstd(encoder) => encoder.finish()?.finish(),
            #[cfg(feature = "compression")]
            Self::Xz(encoder) => encoder.finish()?.finish(),
            #[cfg(feature = "compression")]
            Self::Bzip2(encoder) => encoder.finish()?.finish(),
            #[cfg(feature = "compression")]
            Self::Lz4(encoder) => encoder.finish()?.finish(),
        }
    }
}

impl<W: Write> Write for Packed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::None(writer) => writer.write(bytes),
            #[cfg(feature = "compression")]
            Self::Gzip(encoder) => encoder.write(bytes),
            #[cfg(feature = "compression")]
            Self::Zstd(encoder) => encoder.write(bytes),
            #[cfg(feature = "compression")]
            Self::Xz(encoder) => encoder.write(bytes),
            #[cfg(feature = "compression")]
            Self::Bzip2(encoder) => encoder.write(bytes),
            #[cfg(feature = "compression")]
            Self::Lz4(encoder) => encoder.write(bytes),
        }
    }

    /// Flushing would only make the compression worse.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
