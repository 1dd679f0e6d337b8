//! The values in a passage of JSON or of a table, searched as one text and spelled again with changes.
//!
//! Searching each short value by itself would be slow. So a passage is copied with a NUL in place of
//! each byte of syntax, which no hit crosses, and with its escapes decoded:
//!
//! ```text
//! {"id": 4711, "to": "Jos\u00e9"}
//! ··id···4711···to····José··
//! ```
//!
//! A change to that text is then put into the value that it falls in, as that value needs it.

use std::ops::Range;

use super::{Spelling, Spot, Unread};
use crate::csv::{Delimiter, quote_cell};
use crate::json;
use crate::unescape::Marks;
use crate::white_space::trimmed;

/// How values lie in a text format. Every text that it is given starts at one of its own cuts.
pub trait Syntax: Send + Sync {
    /// The last place that is between two values whatever follows, or 0.
    fn last_cut(&self, unread: Unread<'_>) -> usize;

    /// Where there is no cut, the length of the whole lines at the start that are plain text.
    fn prose_len(&self, _text: &[u8]) -> usize {
        0
    }

    /// Adds the values of `text` in order. What does not parse is a plain value.
    fn list(&self, text: &[u8], spots: &mut Vec<Spot>);

    /// The byte that starts an escape in its values.
    fn opener(&self) -> u8;
}

/// The values of the last passage that was read. One serves many, to keep its buffers.
#[derive(Default)]
pub struct Values {
    spots: Vec<Spot>,
    /// What is searched.
    pub text: Vec<u8>,
    /// The way from there to the passage.
    pub marks: Marks,
}

impl Values {
    /// Takes those of `raw`.
    pub fn read(&mut self, syntax: &dyn Syntax, raw: &[u8]) {
        self.spots.clear();
        syntax.list(raw, &mut self.spots);
        self.text.clear();
        self.text.extend_from_slice(raw);
        let mut gap = 0;
        for spot in &self.spots {
            let inside = spot.inside(raw);
            if !spot.joins_last {
                blank_out(&mut self.text[gap..inside.start]);
            }
            gap = inside.end;
        }
        blank_out(&mut self.text[gap..]);
        self.decode(syntax.opener());
    }

    /// In place, since every escape is longer than its text.
    fn decode(&mut self, opener: u8) {
        let Self { spots, text, marks } = self;
        let mut spots = spots.iter().peekable();
        let mut from = 0;
        let mut moved = 0;
        let mut len = 0;
        marks.clear();
        while let Some(at) = memchr::memchr(opener, &text[from..]).map(|at| from + at) {
            while spots.next_if(|spot| spot.range().end <= at).is_some() {}
            let spot = spots.peek().filter(|spot| spot.range().start <= at);
            let (raw_len, bytes, count) = match spot.map(|spot| spot.spelling) {
                Some(Spelling::Json) => json::unescape(&text[at..]),
                Some(Spelling::QuotedCell) => (2, [b'"'; 4], 1),
                _ => {
                    from = at + 1;
                    continue;
                }
            };
            text.copy_within(moved..at, len);
            len += at - moved;
            text[len..len + count].copy_from_slice(&bytes[..count]);
            marks.push(len..len + count, at..at + raw_len);
            len += count;
            moved = at + raw_len;
            from = moved;
        }
        text.drain(len..moved);
    }

    /// For writing `raw`, which was the last to be read, from `start` on.
    pub fn respeller<'a>(&'a self, raw: &'a [u8], start: usize) -> Respeller<'a> {
        Respeller::new(raw, &self.spots, start)
    }
}

#[inline(always)]
fn blank_out(syntax: &mut [u8]) {
    // A call would cost more than these few bytes.
    match syntax.len() {
        len @ 1..=3 => [0, len / 2, len - 1].into_iter().for_each(|at| syntax[at] = 0),
        len @ 4..=8 => [0, len - 4].into_iter().for_each(|at| syntax[at..at + 4].fill(0)),
        _ => syntax.fill(0),
    }
}

/// Writes a text with changes to its values. The syntax between those always stays.
pub struct Respeller<'a> {
    raw: &'a [u8],
    /// Those that have not been passed.
    spots: &'a [Spot],
    copied: usize,
    /// Where the first of them starts in the output, if it has changes and may yet need quotes.
    open: Option<usize>,
    adds_syntax: bool,
}

impl<'a> Respeller<'a> {
    pub(super) fn new(raw: &'a [u8], spots: &'a [Spot], start: usize) -> Self {
        Self { raw, spots, copied: start, open: None, adds_syntax: false }
    }

    /// Puts `new` for a range of the raw text. Changes must come in order, with the same `out`. One
    /// that covers several values goes into the first, and the rest of it is only taken out.
    #[inline]
    pub fn change(&mut self, range: Range<usize>, mut new: &[u8], out: &mut Vec<u8>) {
        let mut start = range.start.max(self.copied);
        loop {
            while self.spots.first().is_some_and(|spot| spot.inside(self.raw).end < start) {
                self.pass_spot(out);
            }
            let Some(&spot) = self.spots.first() else { return };
            let inside = spot.inside(self.raw);
            let needs_look = spot.spelling != Spelling::Plain && inside == spot.range();
            if needs_look && self.open.is_none() {
                self.copy_to(inside.start, out);
                self.open = Some(out.len());
            }
            self.copy_to(start.clamp(inside.start, inside.end), out);
            self.adds_syntax |= spot.spelling.append(new, out);
            self.copied = self.copied.max(range.end.min(inside.end));
            if range.end <= inside.end {
                return;
            }
            self.pass_spot(out);
            match self.spots.first() {
                Some(next) if next.range().start < range.end => start = next.range().start,
                _ => return,
            }
            new = &[];
        }
    }

    /// Writes the rest, up to `end`.
    pub fn finish(mut self, end: usize, out: &mut Vec<u8>) {
        if self.open.is_some() {
            self.pass_spot(out);
        }
        self.copy_to(end, out);
    }

    #[inline]
    fn copy_to(&mut self, end: usize, out: &mut Vec<u8>) {
        if end > self.copied {
            out.extend_from_slice(&self.raw[self.copied..end]);
            self.copied = end;
        }
    }

    #[inline]
    fn pass_spot(&mut self, out: &mut Vec<u8>) {
        let spot = self.spots[0];
        self.spots = &self.spots[1..];
        let adds_syntax = std::mem::take(&mut self.adds_syntax);
        let Some(start) = self.open.take() else { return };
        self.copy_to(spot.range().end, out);
        match spot.spelling {
            Spelling::Json => {
                out.insert(start, b'"');
                out.push(b'"');
            }
            Spelling::Cell(delimiter) => {
                let Range { start: cell_start, end } = spot.range();
                let is_edge = |byte: Option<&u8>| byte.is_none_or(|byte| b"\n\r".contains(byte));
                let is_alone = is_edge(self.raw[..cell_start].last()) && is_edge(self.raw.get(end));
                let old = &self.raw[spot.range()];
                if adds_syntax || needs_quotes(old, &out[start..], delimiter, is_alone) {
                    quote_cell(&out.split_off(start), out);
                }
            }
            _ => {}
        }
    }
}

/// Whether a cell that had no quotes needs them now. With `is_alone`, it is all of its row.
pub(super) fn needs_quotes(old: &[u8], new: &[u8], delimiter: Delimiter, is_alone: bool) -> bool {
    // A quote that the cell opened with was taken as text, and stays so.
    let opens = |text: &[u8]| text[trimmed(text)].starts_with(b"\"");
    // A row of one empty cell would be a blank line. And a table of one column shows no delimiter, but
    // others will read it with commas.
    let adds_comma = || Delimiter::COMMA.count_in(new) > Delimiter::COMMA.count_in(old);
    (is_alone && (new.is_empty() || adds_comma()))
        || (opens(new) && !opens(old))
        || delimiter.find_in(new).is_some()
}
