//! A stream with its escapes decoded.

use std::io::{self, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::escape::Escapes;
use super::layer::Layers;
use super::original::Original;

const READ_SIZE: usize = 64 << 10;

/// Without escapes to decode, it is just its reader.
pub struct Unescaped<R> {
    reader: R,
    decoder: Option<Box<Decoder>>,
}

struct Decoder {
    escapes: Escapes,
    layers: Layers,
    originals: Originals,
    raw: Vec<u8>,
    text: io::Cursor<Vec<u8>>,
    has_ended: bool,
}

/// The raw text that an [`Unescaped`] has read, for whoever cuts its output into pieces.
#[derive(Clone, Default)]
pub struct Originals(Arc<Mutex<Original>>);

impl Originals {
    /// What lies behind the next piece, which ends at `end` of the decoded stream.
    pub fn take_until(&self, end: u64) -> Original {
        let mut rest = self.lock();
        let taken = rest.clone();
        rest.forget_before(end);
        taken
    }

    fn lock(&self) -> MutexGuard<'_, Original> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<R> Unescaped<R> {
    pub fn new(reader: R, escapes: Escapes) -> (Self, Option<Originals>) {
        let originals = (!escapes.is_empty()).then(Originals::default);
        let decoder = originals.clone().map(|originals| {
            let layers = Layers::default();
            let raw = vec![0; READ_SIZE];
            let text = Default::default();
            Box::new(Decoder { escapes, layers, originals, raw, text, has_ended: false })
        });
        (Self { reader, decoder }, originals)
    }
}

impl<R: Read> Read for Unescaped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(decoder) = &mut self.decoder else { return self.reader.read(buffer) };
        loop {
            let count = decoder.text.read(buffer)?;
            if count > 0 || buffer.is_empty() || decoder.has_ended {
                return Ok(count);
            }
            let count = self.reader.read(&mut decoder.raw)?;
            decoder.decode(count);
        }
    }
}

impl Decoder {
    fn decode(&mut self, count: usize) {
        let raw = &self.raw[..count];
        let mut original = self.originals.lock();
        self.has_ended = count == 0;
        original.raw.extend_from_slice(raw);
        let text = self.layers.push(self.escapes, raw, self.has_ended, &mut original.offsets);
        self.text.set_position(0);
        text.clone_into(self.text.get_mut());
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Escape, Offsets};
    use super::*;

    struct Reads<'a>(&'a [u8], usize);

    impl Read for Reads<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..self.1])
        }
    }

    #[test]
    fn a_stream_in_any_pieces_is_decoded_and_mapped_as_a_whole_text_is() {
        let parts = [
            "a",
            " ",
            "é",
            r"\",
            "n",
            r"\u0026",
            r"\ud83d",
            r"\ude80",
            "&",
            "amp",
            ";",
            "=",
            "#",
            "37",
            "%",
            "C3",
            "%A9",
            "&fjlig;",
            "0000000000000000000",
        ];
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..3000 {
            let raw: String = (0..14).map(|_| random.choice(parts).unwrap()).collect();
            let escapes = Escape::ALL.into_iter().filter(|_| random.u8(..4) > 0).collect();
            let mut layers = Layers::default();
            let mut offsets = Offsets::default();
            let whole = layers.decode(escapes, raw.as_bytes(), &mut offsets);

            let (mut reader, originals) =
                Unescaped::new(Reads(raw.as_bytes(), random.usize(1..9)), escapes);
            let Some(originals) = originals else { continue };
            let mut at = 0;
            let mut joined = Vec::new();
            let mut held = Original::default();
            for expected in whole.chunks(random.usize(1..7)) {
                let mut piece = vec![0; expected.len()];
                reader.read_exact(&mut piece).unwrap();
                assert_eq!(piece, expected, "{raw}");
                let end = at + piece.len() as u64;
                let original = originals.take_until(end);
                joined.extend_from_slice(&original.raw()[..original.cut(end)]);
                held.extend(&original);
                for original in [&original, &held] {
                    let found = original.range(at..end);
                    let expected = offsets.raw_range(at..end);
                    assert_eq!(original.start() + found.start as u64, expected.start);
                    assert_eq!(found.len() as u64, expected.end - expected.start);
                }
                held.forget_before(at);
                at = end;
            }
            assert_eq!((&joined[..], reader.read(&mut [0]).unwrap()), (raw.as_bytes(), 0));
        }
    }
}
