//! Undoes gzip and zstd.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::formats::Format;
use super::peeked::HEAD;
use crate::Error;
use crate::allowance::Allowance;
use crate::encode::Packing;

/// Big corpora are packed with `zstd --long=31`.
const WIDEST_ZSTD_WINDOW_BITS: u32 = if usize::BITS < 64 { 30 } else { 31 };

const MOST_LAYERS: usize = 4;

/// Fails unless one more layer may follow these.
pub fn check_layers(layers: usize) -> io::Result<()> {
    if layers < MOST_LAYERS {
        return Ok(());
    }
    Err(io::Error::other(format!("compressed more than {MOST_LAYERS} times over; unpack it first")))
}

/// All of a file without its layers of compression. Each is measured before any of it is kept.
pub fn unpack_whole(mut file: Vec<u8>, allowance: Allowance) -> Result<Vec<u8>, Error> {
    let mut layers = 0;
    while let Some(packing) = Format::of(&file[..file.len().min(HEAD)]).and_then(Format::packing) {
        check_layers(layers)?;
        let len = { allowance }.measure(Unpacked::new(packing, &file[..])?)?;
        let mut inner = Vec::new();
        inner.try_reserve_exact(len as usize).map_err(io::Error::from)?;
        Unpacked::new(packing, &file[..])?.read_to_end(&mut inner)?;
        file = inner;
        layers += 1;
    }
    Ok(file)
}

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

/// The members of a gzip file, as `gzip -d` reads them. `MultiGzDecoder` would call a file damaged
/// if it is padded with zeros, as one that was written in blocks is. `None` after the last member.
pub struct Members<R>(Option<GzDecoder<BufReader<R>>>);

impl<R: Read> Members<R> {
    fn new(packed: R) -> Self {
        Self(Some(GzDecoder::new(BufReader::with_capacity(32 << 10, packed))))
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let has_more = skip_zeros(member.get_mut())?;
            let ended = self.0.take().filter(|_| has_more);
            self.0 = ended.map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Says whether anything follows them.
fn skip_zeros(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = packed.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => packed.consume(zeros),
        }
    }
}
