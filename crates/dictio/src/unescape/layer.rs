//! Undoes one kind of escape in a text.

use std::ops::Range;

use super::backslashes::{
    self, LONGEST_STRING, closes, is_unfinished, opening_quote, starts_a_word,
};
use super::escape::{Backslashes, Escape, LONGEST, Read, may_go_on};
use super::marks::Marks;
use super::signs::{ESCAPE, next_sign};
use super::{ansi, entities, percent, tags};
use crate::json;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layer {
    #[default]
    Backslashes,
    /// Those of JSON in a JSON string. `"C:\\tom"` is none, so here no quotes vouch for them.
    InnerBackslashes,
    Entities,
    Percent,
    Colours,
    Tags,
}

impl Layer {
    /// The outermost first.
    pub const ALL: [Self; 6] = [
        Self::Backslashes,
        Self::InnerBackslashes,
        Self::Entities,
        Self::Percent,
        Self::Colours,
        Self::Tags,
    ];

    pub fn escape(self) -> Escape {
        match self {
            Self::Backslashes | Self::InnerBackslashes => Escape::Json,
            Self::Entities | Self::Tags => Escape::Html,
            Self::Percent => Escape::Percent,
            Self::Colours => Escape::Ansi,
        }
    }

    /// That of the layer which `opener` opens, or 0.
    pub fn bit(opener: u8) -> u8 {
        Self::ALL
            .into_iter()
            .fold(0, |bits, layer| bits | u8::from(layer.opener() == opener) << layer as u8)
    }

    pub fn opener(self) -> u8 {
        match self {
            Self::Backslashes | Self::InnerBackslashes => b'\\',
            Self::Entities => b'&',
            Self::Percent => b'%',
            Self::Colours => ESCAPE,
            Self::Tags => b'<',
        }
    }
}

/// A text with one more layer undone.
#[derive(Debug, Default)]
pub struct Reading {
    pub layer: Layer,
    pub text: Vec<u8>,
    pub marks: Marks,
    /// In the text that it was made from: the names of tags, or what JSON's quotes hold.
    pub spans: Vec<Range<usize>>,
    /// Whether every escape was in JSON's quotes.
    pub is_all_quoted: bool,
    /// A [bit](Layer::bit) for each layer that its text may have a sign of.
    pub signs: u8,
    /// How much of the raw text it has taken.
    copied: usize,
}

impl Reading {
    /// Says how much of `raw` no later text could change. Its text is whole only if it has found something.
    pub fn decode(
        &mut self,
        layer: Layer,
        raw: &[u8],
        backslashes: Backslashes,
        is_open: bool,
    ) -> usize {
        self.layer = layer;
        self.text.clear();
        self.marks.clear();
        self.spans.clear();
        self.is_all_quoted = layer == Layer::Backslashes;
        self.signs = 0;
        self.copied = 0;
        let character = |at: usize, read: fn(&[u8]) -> Option<Read>| match &raw[at..] {
            rest if is_open && may_go_on(rest) => Read::Undecided,
            rest => read(&rest[..rest.len().min(LONGEST)]).unwrap_or(Read::Plain),
        };
        let settled = match layer {
            Layer::Backslashes if backslashes == Backslashes::All => {
                self.undo(raw, |_, at| backslashes::read(&raw[at..], is_open))
            }
            Layer::Backslashes => self.undo_backslashes(raw, backslashes, is_open),
            Layer::InnerBackslashes => {
                self.undo(raw, |_, at| match backslashes::read(&raw[at..], is_open) {
                    Read::Escape { .. } if starts_a_word(&raw[at..]) => Read::Plain,
                    read => read,
                })
            }
            Layer::Entities => self.undo(raw, |_, at| character(at, entities::read)),
            Layer::Percent => self.undo(raw, |_, at| character(at, percent::read)),
            Layer::Colours => self.undo(raw, |_, at| ansi::read(&raw[at..], is_open)),
            Layer::Tags => self.undo(raw, |_, at| tags::read(&raw[at..], is_open)),
        };
        if self.has_found() {
            self.text.extend_from_slice(&raw[self.copied..settled]);
        }
        settled
    }

    pub fn has_found(&self) -> bool {
        !self.marks.all().is_empty() || !self.spans.is_empty()
    }

    pub fn has_decoded_a_backslash(&self) -> bool {
        self.marks.all().iter().any(|mark| self.text[mark.text()] == *b"\\")
    }

    /// Gives how much of `raw` is settled.
    #[inline(always)]
    fn undo(&mut self, raw: &[u8], mut read: impl FnMut(&mut Self, usize) -> Read) -> usize {
        let mut from = 0;
        while let Some(at) = next_sign(raw, from) {
            let is_own = raw[at] == self.layer.opener();
            self.signs |= Layer::bit(raw[at]);
            match if is_own { read(self, at) } else { Read::Plain } {
                Read::Plain => {}
                Read::Undecided => return at,
                Read::Name(name) => self.spans.push(at + name.start..at + name.end),
                Read::Escape { len, text, text_len } => {
                    self.text.extend_from_slice(&raw[self.copied..at]);
                    let start = self.text.len();
                    // A copy of a fixed length needs no call.
                    self.text.extend_from_slice(&text);
                    self.text.truncate(start + text_len);
                    self.marks.push(start..start + text_len, at..at + len);
                    self.signs |= Layer::bit(text[0]);
                    self.is_all_quoted = false;
                    if self.layer == Layer::Tags {
                        let name = tags::name_in(&raw[at..]);
                        self.spans.push(at + name.start..at + name.end);
                    }
                    self.copied = at + len;
                }
            }
            from = self.copied.max(at + 1);
        }
        raw.len()
    }

    fn undo_backslashes(&mut self, raw: &[u8], backslashes: Backslashes, is_open: bool) -> usize {
        // No quote before here is still to be judged.
        let mut judged = 0;
        let mut unfinished = None;
        let settled = self.undo(raw, |reading, at| {
            let read = backslashes::read(&raw[at..], is_open);
            let Read::Escape { len, .. } = read else { return read };
            if let Some(quote) = opening_quote(raw, judged, at) {
                if is_open && is_unfinished(raw, quote) {
                    unfinished = Some(quote);
                    return Read::Undecided;
                }
                if reading.take_string(raw, quote) {
                    judged = reading.copied;
                    return Read::Plain;
                }
            }
            judged = judged.max(at + len);
            if backslashes == Backslashes::Quoted || starts_a_word(&raw[at..]) {
                Read::Plain
            } else {
                read
            }
        });
        let last_quote =
            || opening_quote(raw, judged, settled).filter(|&quote| is_unfinished(raw, quote));
        if is_open { unfinished.or_else(last_quote).unwrap_or(settled) } else { settled }
    }

    /// Decodes what the quotes from `quote` on hold, if they are JSON's. That is checked on the way.
    fn take_string(&mut self, raw: &[u8], quote: usize) -> bool {
        let start = quote + 1;
        let marks = self.marks.all().len();
        self.text.extend_from_slice(&raw[self.copied..start]);
        let decoded = self.text.len();
        let inside = &raw[start..raw.len().min(quote + LONGEST_STRING - 1)];
        let end = start
            + json::decode_start_telling(inside, &mut self.text, |text, escape| {
                self.marks.push(text, start + escape.start..start + escape.end);
            });
        if !closes(raw, end) {
            // What was copied before it stays, so that no text is copied twice.
            self.text.truncate(decoded);
            self.marks.truncate(marks);
            self.copied = start;
            return false;
        }
        // The next layer's one scan of the whole text is quicker than a scan of each string here.
        self.signs = u8::MAX;
        self.spans.push(start..end);
        self.copied = end;
        true
    }
}
