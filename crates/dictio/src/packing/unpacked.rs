//! A reader that undoes one layer of compression.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::GzDecoder;
use lz4_flex::frame::FrameDecoder;
use lzma_rust2::XzReader;

use super::Packing;
use crate::Error;
use crate::allowance::Allowance;

/// Big corpora are packed with `zstd --long=31`.
const WIDEST_ZSTD_WINDOW_BITS: u32 = if usize::BITS < 64 { 30 } else { 31 };

/// `xz -9` needs 65 MiB.
const MOST_XZ_MEMORY_KIB: u32 = 1 << 20;

const MOST_LAYERS: usize = 4;

/// Fails unless one more layer may follow these.
pub fn check_layers(layers: usize) -> io::Result<()> {
    if layers < MOST_LAYERS {
        return Ok(());
    }
    Err(io::Error::other(format!("compressed more than {MOST_LAYERS} times over; unpack it first")))
}

/// Those of gzip, each on a line.
pub fn names_in_header(head: &[u8]) -> String {
    const HAS_NAMES: u8 = 0b1_1000;
    let [0x1F, 0x8B, _, flags, ..] = *head else { return String::new() };
    let decoder = (flags & HAS_NAMES != 0).then(|| GzDecoder::new(head));
    let names =
        decoder.iter().flat_map(GzDecoder::header).flat_map(|it| [it.filename(), it.comment()]);
    names.flatten().map(|name| String::from_utf8_lossy(name) + "\n").collect()
}

/// All of a file without its layers of compression. Each is measured before any of it is kept.
pub fn unpack_whole(mut file: Vec<u8>, allowance: Allowance) -> Result<Vec<u8>, Error> {
    let mut layers = 0;
    while let Some(packing) = Packing::of(&file) {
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

pub struct Unpacked<R: Read> {
    packing: Packing,
    decoder: Decoder<BufReader<R>>,
    /// Not every decoder gives its end twice.
    has_ended: bool,
}

enum Decoder<R: BufRead> {
    Gzip(Box<Members<R>>),
    Zstd(zstd::Decoder<'static, R>),
    Xz(Box<XzReader<R>>),
    Bzip2(Box<MultiBzDecoder<R>>),
    Lz4(Box<FrameDecoder<Unending<R>>>),
}

impl<R: Read> Unpacked<R> {
    pub fn new(packing: Packing, packed: R) -> io::Result<Self> {
        let packed = BufReader::with_capacity(64 << 10, packed);
        let decoder = match packing {
            Packing::Gzip => Decoder::Gzip(Members(Some(GzDecoder::new(packed))).into()),
            Packing::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(packed)?;
                decoder.window_log_max(WIDEST_ZSTD_WINDOW_BITS)?;
                Decoder::Zstd(decoder)
            }
            Packing::Xz => {
                Decoder::Xz(XzReader::new_mem_limit(packed, true, MOST_XZ_MEMORY_KIB).into())
            }
            Packing::Bzip2 => Decoder::Bzip2(MultiBzDecoder::new(packed).into()),
            Packing::Lz4 => Decoder::Lz4(FrameDecoder::new(Unending(packed)).into()),
        };
        Ok(Self { packing, decoder, has_ended: false })
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended || buffer.is_empty() {
            return Ok(0);
        }
        let outcome = match &mut self.decoder {
            Decoder::Gzip(members) => members.read(buffer),
            Decoder::Zstd(frames) => frames.read(buffer),
            Decoder::Xz(streams) => streams.read(buffer),
            Decoder::Bzip2(streams) => streams.read(buffer),
            Decoder::Lz4(frames) => read_frames(frames, buffer),
        };
        self.has_ended = matches!(outcome, Ok(0));
        let name = self.packing.name();
        outcome.map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            ErrorKind::Interrupted => error,
            ErrorKind::UnexpectedEof | ENDED => {
                io::Error::other(format!("the {name} data is cut short"))
            }
            _ => io::Error::other(format!("the {name} data is damaged: {error}")),
        })
    }
}

/// A reader whose end is an error. `lz4_flex` would take a file that is cut between blocks for whole.
struct Unending<R>(R);

/// The kind of that error. The decoder hides `UnexpectedEof`.
const ENDED: ErrorKind = ErrorKind::BrokenPipe;

impl<R: Read> Read for Unending<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            0 if !buffer.is_empty() => Err(ENDED.into()),
            count => Ok(count),
        }
    }
}

/// The decoder stops at the end of each frame.
fn read_frames<R: BufRead>(
    frames: &mut FrameDecoder<Unending<R>>,
    buffer: &mut [u8],
) -> io::Result<usize> {
    loop {
        let count = frames.read(buffer)?;
        if count > 0 || frames.get_mut().0.fill_buf()?.is_empty() {
            return Ok(count);
        }
    }
}

/// The members of a gzip file, as `gzip -d` reads them. `MultiGzDecoder` would call a file damaged
/// if it is padded with zeros, as one that was written in blocks is. `None` after the last member.
struct Members<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 {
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
