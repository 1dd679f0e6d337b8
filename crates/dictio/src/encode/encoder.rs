//! UTF-8 that comes in any parts, in another encoding.

use std::io::{self, Read};

use encoding_rs::{EncoderResult, UTF_16BE, UTF_16LE};

use crate::Encoding;
use crate::decode::Decoding;
use crate::position::BOM;

pub struct Encoder {
    encoding: Encoding,
    /// It has no part in UTF-16, which `encoding_rs` only reads.
    legacy: encoding_rs::Encoder,
    /// The start of a character that the last part cut.
    waiting: Vec<u8>,
}

impl Encoder {
    pub fn new(encoding: Encoding) -> Self {
        Self { encoding, legacy: encoding.0.new_encoder(), waiting: Vec::new() }
    }

    /// A character that the encoding lacks is an error. U+FFFD becomes `?`, as it only marks bytes
    /// that were invalid when they were read.
    pub fn push(&mut self, text: &[u8], is_last: bool, out: &mut Vec<u8>) -> io::Result<()> {
        let mut all = std::mem::take(&mut self.waiting);
        all.extend_from_slice(text);
        let whole = match str::from_utf8(&all) {
            Err(error) if error.error_len().is_none() && !is_last => error.valid_up_to(),
            _ => all.len(),
        };
        self.waiting = all.split_off(whole);
        let text = String::from_utf8_lossy(&all);
        match self.encoding.0 {
            wide if wide == UTF_16LE => out.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            wide if wide == UTF_16BE => out.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            _ => return self.push_legacy(&text, is_last, out),
        }
        Ok(())
    }

    fn push_legacy(&mut self, mut text: &str, is_last: bool, out: &mut Vec<u8>) -> io::Result<()> {
        loop {
            out.reserve(text.len() + 16);
            let (result, read) =
                self.legacy.encode_from_utf8_to_vec_without_replacement(text, out, is_last);
            text = &text[read..];
            match result {
                EncoderResult::InputEmpty => return Ok(()),
                EncoderResult::OutputFull => {}
                EncoderResult::Unmappable(char::REPLACEMENT_CHARACTER) => out.push(b'?'),
                EncoderResult::Unmappable(c) => {
                    let message = format!(
                        "{c:?} cannot be written in {}, the encoding of its input",
                        self.encoding
                    );
                    return Err(io::Error::new(io::ErrorKind::InvalidData, message));
                }
            }
        }
    }
}

/// Whether the text of the file that `open` reads gives the same bytes when it is encoded again.
/// Some encodings have two spellings of a character, or characters that are only ever read.
pub fn is_reversible<R: Read>(
    decoding: Decoding,
    open: impl Fn() -> io::Result<R>,
) -> io::Result<bool> {
    let mut text = decoding.decode(open()?)?;
    let mut bytes = decoding.unpacked(open()?)?;
    let mut encoder = Encoder::new(text.encoding());
    let mut part = Vec::from(if text.has_bom { BOM } else { &[] });
    loop {
        let is_last = text.by_ref().take(64 << 10).read_to_end(&mut part)? == 0;
        let mut encoded = Vec::new();
        let is_encoded = encoder.push(&part, is_last, &mut encoded).is_ok();
        part.clear();
        let len = encoded.len() as u64 + u64::from(is_last);
        bytes.by_ref().take(len).read_to_end(&mut part)?;
        let is_same = is_encoded && part == encoded;
        if is_last || !is_same {
            return Ok(is_same);
        }
        part.clear();
    }
}
