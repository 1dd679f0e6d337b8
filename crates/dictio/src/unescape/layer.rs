//! Undoes one kind of escape in a text.

use std::ops::Range;

use super::backslashes::Quotes;
use super::escape::{Backslashes, Escape, LONGEST, Read, may_go_on};
use super::marks::Marks;
use super::signs::{ESCAPE, is_opener};
use super::{ansi, entities, percent, tags};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layer {
    #[default]
    Backslashes,
    Entities,
    Percent,
    Colours,
    Tags,
}

impl Layer {
    /// The outermost first.
    pub const ALL: [Self; 5] =
        [Self::Backslashes, Self::Entities, Self::Percent, Self::Colours, Self::Tags];

    pub fn escape(self) -> Escape {
        match self {
            Self::Backslashes => Escape::Json,
            Self::Entities | Self::Tags => Escape::Html,
            Self::Percent => Escape::Percent,
            Self::Colours => Escape::Ansi,
        }
    }

    pub fn opener(self) -> u8 {
        match self {
            Self::Backslashes => b'\\',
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
    /// Whether one of its escapes stands for an opener.
    pub has_new_opener: bool,
}

impl Reading {
    /// Looks for escapes at `signs`, and says how much of `raw` no later text could change. Unless it
    /// has found something, it leaves its text empty.
    pub fn decode(
        &mut self,
        layer: Layer,
        raw: &[u8],
        signs: &[u32],
        backslashes: Backslashes,
        is_open: bool,
    ) -> usize {
        self.layer = layer;
        self.text.clear();
        self.marks.clear();
        self.spans.clear();
        let character = |at: usize, read: fn(&[u8]) -> Option<Read>| match &raw[at..] {
            rest if is_open && may_go_on(rest) => Read::Undecided,
            rest => read(&rest[..rest.len().min(LONGEST)]).unwrap_or(Read::Plain),
        };
        let (copied, settled) = match layer {
            Layer::Backslashes => {
                let mut strings = std::mem::take(&mut self.spans);
                let mut quotes = Quotes::new(raw, is_open, &mut strings);
                let (copied, settled) = self.undo(raw, signs, |at| quotes.read(at, backslashes));
                if is_open && quotes.undecided.is_none() && backslashes != Backslashes::All {
                    quotes.judge_before(settled);
                }
                let settled = quotes.undecided.unwrap_or(settled);
                self.spans = strings;
                (copied, settled)
            }
            Layer::Entities => self.undo(raw, signs, |at| character(at, entities::read)),
            Layer::Percent => self.undo(raw, signs, |at| character(at, percent::read)),
            Layer::Colours => self.undo(raw, signs, |at| ansi::read(&raw[at..], is_open)),
            Layer::Tags => self.undo(raw, signs, |at| tags::read(&raw[at..], is_open)),
        };
        if self.has_found() {
            self.text.extend_from_slice(&raw[copied..settled]);
        }
        settled
    }

    pub fn has_found(&self) -> bool {
        !self.marks.all().is_empty() || (self.layer == Layer::Tags && !self.spans.is_empty())
    }

    /// Gives how much of `raw` it has copied, and how much is settled.
    #[inline(always)]
    fn undo(
        &mut self,
        raw: &[u8],
        signs: &[u32],
        mut read: impl FnMut(usize) -> Read,
    ) -> (usize, usize) {
        let opener = self.layer.opener();
        let mut copied = 0;
        self.has_new_opener = false;
        for at in signs.iter().map(|&at| at as usize) {
            if at < copied || raw.get(at) != Some(&opener) {
                continue;
            }
            match read(at) {
                Read::Plain => {}
                Read::Undecided => return (copied, at),
                Read::Name(name) => self.spans.push(at + name.start..at + name.end),
                Read::Escape { len, text, text_len } => {
                    self.text.extend_from_slice(&raw[copied..at]);
                    let start = self.text.len();
                    // A copy of a fixed length needs no call.
                    self.text.extend_from_slice(&text);
                    self.text.truncate(start + text_len);
                    self.marks.push(start..start + text_len, at..at + len);
                    self.has_new_opener |= is_opener(text[0]);
                    if self.layer == Layer::Tags {
                        let name = tags::name_in(&raw[at..]);
                        self.spans.push(at + name.start..at + name.end);
                    }
                    copied = at + len;
                }
            }
        }
        (copied, raw.len())
    }
}
