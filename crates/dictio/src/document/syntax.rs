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

use super::{Seam, Spelling, Spot, Unread};
use crate::csv::{Delimiter, quote_cell};
use crate::json;
use crate::unescape::Marks;
use crate::white_space::trimmed;

/// How values lie in a text format. Every text that it is given starts at one of its own cuts.
pub trait Syntax: Send + Sync {
    /// The last place that is between two values whatever follows, or 0.
    fn last_cut(&self, unread: Unread<'_>) -> usize;

    /// For a job that reads neighbouring values together: a seam at `cut` or before it, with those on both sides in
    /// view. `None` asks for more text.
    fn seam_with_neighbours(&self, _text: &[u8], cut: usize) -> Option<Seam> {
        Some(Seam::clean(cut))
    }

    /// Whether it has objects, whose keys must [stay distinct](json::OpenObjects).
    fn has_keys(&self) -> bool {
        false
    }

    /// Where there is no cut, the length of the whole lines at the start that are plain text.
    fn prose_len(&self, _text: &[u8]) -> usize {
        0
    }

    /// Adds the values of `text` in order. What does not parse is a plain value.
    fn list(&self, text: &[u8], spots: &mut Vec<Spot>);

    /// Gives `values` all of `text`. A format may have a faster way than to list it.
    fn read(&self, text: &[u8], values: &mut Values) {
        let mut spots = Vec::new();
        self.list(text, &mut spots);
        spots.into_iter().for_each(|spot| values.push(text, spot));
    }

    /// Whether `new` can stand for `old` in any value as it is, so that nobody need know which that is.
    fn takes_as_it_is(&self, old: &[u8], new: &[u8]) -> bool;
}

/// The values of the last passage that was read. One serves many, to keep its buffers.
#[derive(Default)]
pub struct Values {
    /// What is searched.
    pub text: Vec<u8>,
    /// The way from there to the passage.
    pub marks: Marks,
    /// How much of the passage that stands for.
    taken: usize,
    /// Whether a hit may cross from one value to the next.
    pub has_joins: bool,
}

impl Values {
    /// Takes those of `raw`.
    pub fn read(&mut self, syntax: &dyn Syntax, raw: &[u8]) {
        self.text.clear();
        self.marks.clear();
        self.taken = 0;
        self.has_joins = false;
        syntax.read(raw, self);
        self.skip_to(raw.len());
    }

    /// Takes the passage up to `end` for syntax.
    #[inline(always)]
    pub fn skip_to(&mut self, end: usize) {
        let len = self.text.len() + end - self.taken;
        if end - self.taken <= 8 {
            // A fill of a fixed length needs no call.
            self.text.extend_from_slice(&[0; 8]);
            self.text.truncate(len);
        } else {
            self.text.resize(len, 0);
        }
        self.taken = end;
    }

    /// Says that the passage up to `end` has been added to `text`, with nothing to decode.
    #[inline(always)]
    pub fn added_to(&mut self, end: usize) {
        self.taken = end;
    }

    /// Takes the next value of the passage `raw`.
    #[inline(always)]
    pub fn push(&mut self, raw: &[u8], spot: Spot) {
        let Range { mut start, end } = spot.inside(raw);
        if spot.joins_last {
            self.text.extend_from_slice(&raw[self.taken..start]);
            self.has_joins = true;
        } else {
            self.skip_to(start);
        }
        self.taken = end;
        if spot.spelling == Spelling::Json && start > spot.range().start {
            json::decode_start_telling(&raw[start..], &mut self.text, |text, escape| {
                self.marks.push(text, start + escape.start..start + escape.end);
            });
            return;
        }
        while spot.spelling == Spelling::QuotedCell
            && let Some(quote) = memchr::memchr(b'"', &raw[start..end]).map(|len| start + len)
        {
            self.text.extend_from_slice(&raw[start..=quote]);
            self.marks.push(self.text.len() - 1..self.text.len(), quote..quote + 2);
            start = quote + 2;
        }
        self.text.extend_from_slice(&raw[start..end]);
    }
}

/// Appends the first `len` bytes of `onward`. Most are few, and a copy of a fixed length needs no call.
#[inline(always)]
pub fn append_first(onward: &[u8], len: usize, out: &mut Vec<u8>) {
    match onward.first_chunk::<32>() {
        Some(chunk) if len <= chunk.len() => {
            out.extend_from_slice(chunk);
            out.truncate(out.len() - chunk.len() + len);
        }
        _ => out.extend_from_slice(&onward[..len]),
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
    /// For `raw`, whose values are at `spots`, from `start` on.
    pub fn new(raw: &'a [u8], spots: &'a [Spot], start: usize) -> Self {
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

    /// Whether all that is in the output is final.
    pub fn is_settled(&self) -> bool {
        self.open.is_none()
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
