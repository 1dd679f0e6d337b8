//! Decodes text that comes in any number of parts.

use super::escape::{Escape, Escapes};
use super::marks::{Mark, Offsets};

#[derive(Default)]
struct Layer {
    /// What may be the start of an escape, and then the text that has come since.
    waiting: Vec<u8>,
    text: Vec<u8>,
    /// How much it has read and written before those.
    read: u64,
    written: u64,
}

impl Layer {
    fn push(&mut self, escape: Escape, more: &[u8], is_last: bool, marks: &mut Vec<Mark>) -> &[u8] {
        self.written += self.text.drain(..).len() as u64;
        let joined = (!self.waiting.is_empty()).then(|| [&self.waiting, more].concat());
        let raw = joined.as_deref().unwrap_or(more);
        let mut at = 0;
        loop {
            let plain = memchr::memchr(escape.opener(), &raw[at..]).unwrap_or(raw.len() - at);
            self.text.extend_from_slice(&raw[at..at + plain]);
            at += plain;
            if at == raw.len() || (!is_last && escape.may_go_on(&raw[at..])) {
                break;
            }
            let Some((len, text)) = escape.read(&raw[at..]) else {
                self.text.push(raw[at]);
                at += 1;
                continue;
            };
            marks.push(Mark {
                text: self.written + self.text.len() as u64,
                raw: self.read + at as u64,
                text_len: text.len() as u8,
                raw_len: len as u8,
            });
            self.text.extend_from_slice(&text);
            at += len;
        }
        self.read += at as u64;
        self.waiting.clear();
        self.waiting.extend_from_slice(&raw[at..]);
        &self.text
    }
}

#[derive(Default)]
pub struct Layers([Layer; Escape::ALL.len()]);

impl Layers {
    /// Gives as much text as the next part of a stream settles.
    pub(super) fn push<'a>(
        &'a mut self,
        escapes: Escapes,
        mut text: &'a [u8],
        is_last: bool,
        offsets: &mut Offsets,
    ) -> &'a [u8] {
        for ((layer, marks), escape) in self.0.iter_mut().zip(&mut offsets.0).zip(Escape::ALL) {
            if escapes.contains(escape) {
                text = layer.push(escape, text, is_last, marks);
            }
        }
        text
    }

    /// Decodes a whole text, and leaves only its marks in `offsets`.
    pub fn decode<'a>(
        &'a mut self,
        escapes: Escapes,
        raw: &'a [u8],
        offsets: &mut Offsets,
    ) -> &'a [u8] {
        for (layer, marks) in self.0.iter_mut().zip(&mut offsets.0) {
            (layer.read, layer.written) = (0, 0);
            layer.text.clear();
            marks.clear();
        }
        self.push(escapes, raw, true, offsets)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_and_what_only_looks_like_it() {
        for (raw, text) in [
            (r"a\nb\u00e9\ud83d\ude80\\n\P\u12", "a\nbé🚀\\n\\P\\u12"),
            ("&nbsp;&#233;&#xE9&#146;&amp;lt;&fjlig;", "\u{A0}éé’&lt;fj"),
            (
                "&nbsp &notes &copy=2 &alpha live&die AT&T &#; &#0; &#99999999999;",
                "\u{A0} &notes &copy=2 &alpha live&die AT&T &#; &#0; &#99999999999;",
            ),
            ("%2F%C3%A9%f0%9f%9a%80 caf%E9 50%deal 5% %2541 %4", "/é🚀 café 50%deal 5% %41 %4"),
            (r"Jos\u0026eacute; &#37;2F", "José /"),
        ] {
            let mut layers = Layers::default();
            let mut offsets = Offsets::default();
            let decoded =
                layers.decode(Escapes::from_iter(Escape::ALL), raw.as_bytes(), &mut offsets);
            assert_eq!(str::from_utf8(decoded), Ok(text));
            assert_eq!(offsets.raw_range(0..text.len() as u64), 0..raw.len() as u64);
        }
    }
}
