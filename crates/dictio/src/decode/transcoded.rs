//! Text in any encoding, read as UTF-8.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult};

use crate::Encoding;
use crate::encode::Encoder;

const READ_SIZE: usize = 32 << 10;

pub struct Transcoded<R> {
    raw: R,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    /// What stands for each malformed sequence.
    mark: &'static [u8],
    input: Vec<u8>,
    output: io::Cursor<Vec<u8>>,
    round_trip: Option<RoundTrip>,
}

/// Encodes the text again, and compares that with the input.
struct RoundTrip {
    encoding: Encoding,
    encoder: Encoder,
    bom: usize,
    /// Input that no output has matched yet.
    unmatched: Vec<u8>,
}

impl RoundTrip {
    fn check(&mut self, input: &[u8], text: &[u8], is_last: bool) -> io::Result<()> {
        let skipped = self.bom.min(input.len());
        self.bom -= skipped;
        self.unmatched.extend_from_slice(&input[skipped..]);
        let mut again = Vec::new();
        let is_encoded = self.encoder.push(text, is_last, &mut again).is_ok();
        if is_encoded && self.unmatched.starts_with(&again) && (!is_last || self.unmatched == again)
        {
            self.unmatched.drain(..again.len());
            return Ok(());
        }
        let message =
            format!("some of its bytes would change if it were written as {} again", self.encoding);
        Err(io::Error::new(io::ErrorKind::InvalidData, message))
    }
}

impl<R: Read> Transcoded<R> {
    /// A BOM is dropped. From `exact_from` on, bytes that would not survive a round trip are an error.
    pub fn new(raw: R, encoding: Encoding, mark: &'static [u8], exact_from: Option<usize>) -> Self {
        let round_trip = exact_from.map(|bom| RoundTrip {
            encoding,
            encoder: Encoder::new(encoding),
            bom,
            unmatched: Vec::new(),
        });
        let decoder = Some(encoding.0.new_decoder_with_bom_removal());
        Self {
            raw,
            decoder,
            mark,
            input: vec![0; READ_SIZE],
            output: Default::default(),
            round_trip,
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        let Some(decoder) = &mut self.decoder else { return Ok(()) };
        let count = self.raw.read(&mut self.input)?;
        let (mut input, is_last) = (&self.input[..count], count == 0);
        self.output.set_position(0);
        let (output, mut len) = (self.output.get_mut(), 0);
        loop {
            // No byte grows to more than three, and the decoder holds back only a few.
            output.resize(output.len().max(len + 3 * input.len() + 32), 0);
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(input, &mut output[len..], is_last);
            (input, len) = (&input[read..], len + written);
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => {
                    output.resize(output.len().max(len + self.mark.len()), 0);
                    output[len..][..self.mark.len()].copy_from_slice(self.mark);
                    len += self.mark.len();
                }
            }
        }
        output.truncate(len);
        self.decoder.take_if(|_| is_last);
        self.round_trip
            .as_mut()
            .map_or(Ok(()), |trip| trip.check(&self.input[..count], output, is_last))
    }
}

impl<R: Read> Read for Transcoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.output.read(buffer)?;
            if count > 0 || buffer.is_empty() || self.decoder.is_none() {
                return Ok(count);
            }
            self.refill()?;
        }
    }
}
