//! One layer of gzip or zstd.

use std::io::{self, BufReader, ErrorKind, Read};

use super::gzip::Members;
use crate::encode::Packing;

/// Big corpora are packed with `zstd --long=31`.
const WIDEST_ZSTD_WINDOW_BITS: u32 = if usize::BITS < 64 { 30 } else { 31 };

pub enum Unpacked<R> {
    Gzip(Box<Members<R>>),
    Zstd(zstd::Decoder<'static, BufReader<R>>),
}

impl<R: Read> Unpacked<R> {
    pub fn new(packing: Packing, packed: R) -> io::Result<Self> {
        if packing == Packing::Gzip {
            return Ok(Self::Gzip(Box::new(Members::new(packed))));
        }
        let mut decoder = zstd::Decoder::new(packed)?;
        decoder.window_log_max(WIDEST_ZSTD_WINDOW_BITS)?;
        Ok(Self::Zstd(decoder))
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (name, outcome) = match self {
            Self::Gzip(members) => ("gzip", members.read(buffer)),
            Self::Zstd(frames) => ("zstd", frames.read(buffer)),
        };
        outcome.map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            ErrorKind::Interrupted => error,
            ErrorKind::UnexpectedEof => io::Error::other(format!("the {name} data is cut short")),
            _ => io::Error::other(format!("the {name} data is damaged: {error}")),
        })
    }
}
