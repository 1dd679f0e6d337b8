//! Decompresses and transcodes a document, going by its first bytes.

use std::io::{self, Cursor, ErrorKind, Read};

use anyhow::{Result, bail};
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::gzip::Members;
use super::wide_text::{guess_utf16, is_utf32};

type Reader = Box<dyn Read + Send>;

/// How much of a document is judged.
const HEAD: usize = 8 << 10;
const MOST_COMPRESSION_LAYERS: usize = 4;
/// Big corpora are packed with `zstd --long=31`.
const WIDEST_ZSTD_WINDOW_BITS: u32 = if usize::BITS < 64 { 30 } else { 31 };

pub struct Decoded {
    /// UTF-8, or at least bytes that stand for themselves.
    pub reader: Reader,
    pub is_binary: bool,
    pub was_compressed: bool,
    /// A format that packs its text in a way that is not undone here.
    pub still_packed: Option<&'static str>,
    pub transcoded_from: Option<&'static Encoding>,
}

/// A reader, and what has been read from it for a look.
struct Peeked {
    head: Vec<u8>,
    rest: Reader,
}

impl Peeked {
    /// From a pipe, takes no more than a line, so that a slow one is not held up.
    fn new(mut rest: Reader, is_file: bool) -> Self {
        let (mut head, mut filled) = (vec![0; HEAD], 0);
        let is_enough = |head: &[u8]| {
            head.len() == HEAD
                || (!is_file && head.len() > 1 && (head.contains(&b'\n') || head.contains(&b'\r')))
        };
        while !is_enough(&head[..filled]) {
            match rest.read(&mut head[filled..]) {
                Ok(0) => rest = Box::new(Ending(None)),
                Ok(count) => {
                    filled += count;
                    continue;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => rest = Box::new(Ending(Some(error))),
            }
            break;
        }
        head.truncate(filled);
        Self { head, rest }
    }

    fn into_reader(self) -> Reader {
        Box::new(Cursor::new(self.head).chain(self.rest))
    }
}

/// Replays the end, or the error, that peeking met.
struct Ending(Option<io::Error>);

impl Read for Ending {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

/// Says which format a decompressor's errors are about.
struct Unpacked<R>(&'static str, R);

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            ErrorKind::UnexpectedEof => {
                io::Error::other(format!("the {} data is cut short", self.0))
            }
            _ => io::Error::other(format!("the {} data is damaged: {error}", self.0)),
        })
    }
}

pub fn decode(reader: Reader, named: Option<&'static Encoding>, is_file: bool) -> Result<Decoded> {
    let mut peeked = Peeked::new(reader, is_file);
    let mut layers = 0;
    loop {
        let unpacked: Reader = match peeked.head[..] {
            [0x1F, 0x8B, ..] => Box::new(Unpacked("gzip", Members::new(peeked.into_reader()))),
            // The second is a skippable frame, with which pzstd starts.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
                let mut decoder = zstd::Decoder::new(peeked.into_reader())?;
                decoder.window_log_max(WIDEST_ZSTD_WINDOW_BITS)?;
                Box::new(Unpacked("zstd", decoder))
            }
            _ => break,
        };
        layers += 1;
        if layers > MOST_COMPRESSION_LAYERS {
            bail!("compressed more than {MOST_COMPRESSION_LAYERS} times over; unpack it first");
        }
        peeked = Peeked::new(unpacked, is_file);
    }

    let encoding = Encoding::for_bom(&peeked.head).map(|(encoding, _)| encoding).or(named);
    if is_utf32(&peeked.head) {
        bail!("this looks like UTF-32, which is not supported; convert it to UTF-8");
    }
    if let Some(label) = encoding.is_none().then(|| guess_utf16(&peeked.head)).flatten() {
        bail!(
            "this looks like UTF-16 without a BOM; give --text-encoding {label}, or utf-8 if it is not"
        );
    }
    let transcoded_from = encoding.filter(|&encoding| encoding != UTF_8);
    if transcoded_from.is_some() {
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(encoding)
            .strip_bom(true)
            .build(peeked.into_reader());
        peeked = Peeked::new(Box::new(decoder), is_file);
    }
    let is_binary = memchr::memchr(0, &peeked.head).is_some();
    Ok(Decoded {
        still_packed: packing(&peeked.head),
        reader: peeked.into_reader(),
        is_binary,
        was_compressed: layers > 0,
        transcoded_from,
    })
}

fn packing(head: &[u8]) -> Option<&'static str> {
    Some(match head {
        [0xFD, b'7', b'z', b'X', b'Z', ..] => "an xz file",
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', ..] => "a bzip2 file",
        [0x04, 0x22, 0x4D, 0x18, ..] => "an LZ4 file",
        [b'7', b'z', 0xBC, 0xAF, ..] => "a 7z archive",
        [b'P', b'K', 3, 4, ..] => "a zip archive or an office document",
        [b'P', b'A', b'R', b'1', 0x15, ..] => "a Parquet file",
        [b'%', b'P', b'D', b'F', b'-', ..] => "a PDF file",
        _ => return None,
    })
}
