//! Decodes a list and cuts it into lines, holding no more than one of them.

use std::io::Read;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

use super::binary;
use crate::Error;
use crate::error::Cause;
use crate::limits::LONGEST_LINE;

const READ_SIZE: usize = 64 << 10;

pub struct Lines<'a> {
    reader: &'a mut dyn Read,
    decoder: Decoder,
}

impl<'a> Lines<'a> {
    pub fn new(reader: &'a mut dyn Read, label: Option<&str>) -> Result<Self, Error> {
        let encoding = label.map_or(Ok(UTF_8), |label| {
            Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| Cause::UnknownEncoding(label.to_owned()))
        })?;
        Ok(Self { reader, decoder: encoding.new_decoder() })
    }

    /// Gives each line with its number, without its LF, CRLF or CR.
    pub fn for_each(
        mut self,
        mut on_line: impl FnMut(u64, &str) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut raw, mut text) = (Vec::with_capacity(READ_SIZE), String::new());
        let (mut number, mut after_cr, mut is_first) = (1, false, true);
        loop {
            raw.clear();
            self.reader.take(READ_SIZE as u64).read_to_end(&mut raw).map_err(Cause::Read)?;
            if let Some(cause) = is_first.then(|| binary::recognise(&raw)).flatten() {
                return Err(cause.into());
            }
            is_first = false;
            let is_last = raw.len() < READ_SIZE;
            let is_sound = self.decode(&raw, &mut text, is_last);

            let mut start = 0;
            for end in memchr::memchr3_iter(b'\n', b'\r', 0, text.as_bytes()) {
                let (line, ending) = (&text[start..end], text.as_bytes()[end]);
                if ending == 0 {
                    return Err(Cause::Nul.on_line(number));
                }
                if !(after_cr && ending == b'\n' && line.is_empty()) {
                    on_line(number, checked(line, number)?)?;
                    number += 1;
                }
                (start, after_cr) = (end + 1, ending == b'\r');
            }
            text.drain(..start);
            checked(&text, number)?;
            if !is_sound {
                return Err(Cause::Malformed(self.decoder.encoding().name()).on_line(number));
            }
            if is_last {
                return on_line(number, &text);
            }
        }
    }

    /// Appends to `text` up to any malformed bytes, and says whether there were none.
    fn decode(&mut self, raw: &[u8], text: &mut String, is_last: bool) -> bool {
        let room = self.decoder.max_utf8_buffer_length_without_replacement(raw.len());
        text.reserve(room.expect("one read is far from overflowing"));
        let (result, _) = self.decoder.decode_to_string_without_replacement(raw, text, is_last);
        result == DecoderResult::InputEmpty
    }
}

fn checked(line: &str, number: u64) -> Result<&str, Error> {
    if line.len() > LONGEST_LINE { Err(Cause::LongLine.on_line(number)) } else { Ok(line) }
}
