//! Every key, string and number of some JSON, however it is laid out and whatever is wrong with it.
//!
//! No string goes on past a line end, so each line is read by itself, a token at a time. From the first
//! token that is no JSON, the rest of the line is plain text:
//!
//! ```text
//! {"id": 4711, "by": "Ann"} // from Ann, at 12:00
//!   ^^   ^^^^   ^^    ^^^   ^^^^^^^^^^^^^^^^^^^^^
//! ```
//!
//! A token counts only if what follows could follow it, so `12:00 Ann` and `"Hi" said Ann` are text.

use std::ops::Range;

use crate::document::{Seam, Spelling, Spot, Syntax, Unread, Values};
use crate::json::{self, Scanner};
use crate::position::BOM;

/// A line that has not ended is cut only once it is this long.
const LONG_LINE: usize = 64 << 10;

/// Inside a record, a passage sees this much on each side of its own text.
const MARGIN: usize = 4 << 10;

pub struct JsonSyntax;

impl JsonSyntax {
    #[inline(always)]
    pub fn for_each_value(text: &[u8], mut on_value: impl FnMut(Spot)) {
        let mut at = 0;
        // Phrases cross the line ends in this.
        let mut prose = None::<Range<usize>>;
        let plain = |prose| Spot::new(prose, 0, Spelling::Plain);
        while at < text.len() {
            let line = read_line(text, at, |value| {
                prose.take().into_iter().for_each(|prose| on_value(plain(prose)));
                on_value(Spot::new(value, 0, Spelling::Json));
            });
            prose.take_if(|_| line.has_json).into_iter().for_each(|prose| on_value(plain(prose)));
            match (&mut prose, line.text) {
                (Some(prose), _) => prose.end = line.next,
                (None, start) => prose = start.map(|start| start..line.next),
            }
            at = line.next;
        }
        prose.into_iter().for_each(|prose| on_value(plain(prose)));
    }
}

impl Syntax for JsonSyntax {
    fn last_cut(&self, Unread { text, .. }: Unread<'_>) -> usize {
        let mut end = self.prose_len(text);
        if text.len() - end > LONG_LINE {
            // What follows the last value has not all come, so it may yet be text.
            let mut starts = [0; 2];
            read_line(text, end, |value| starts = [starts[1], value.start]);
            if starts[0] > 0 {
                return starts[0];
            }
        }
        while end > 0 {
            let start = self.prose_len(&text[..end - 1]);
            let line = read_line(text, start, |_| {});
            if line.has_json {
                return line.text.unwrap_or(end);
            }
            end = start;
        }
        0
    }

    fn seam_with_neighbours(&self, text: &[u8], cut: usize) -> Option<Seam> {
        let line_start = self.prose_len(&text[..cut]);
        if line_start == cut && matches!(text[..cut].trim_ascii_end().last(), Some(b'}' | b']')) {
            return Some(Seam::clean(cut));
        }
        let mut in_line = Vec::new();
        read_line(&text[..cut], line_start, |value| in_line.push(value.start));
        let cut_before = |at: usize| {
            let limit = at.saturating_sub(MARGIN);
            let earlier = || {
                self.last_cut(Unread {
                    text: &text[..limit],
                    is_last: false,
                    is_whole: false,
                    is_full: false,
                })
            };
            in_line.iter().copied().rfind(|&start| start <= limit).unwrap_or_else(earlier)
        };
        let at = cut_before(cut);
        Some(Seam { at, context: cut_before(at), end: cut })
    }

    fn has_keys(&self) -> bool {
        true
    }

    fn prose_len(&self, text: &[u8]) -> usize {
        memchr::memrchr2(b'\n', b'\r', text).map_or(0, |end| end + 1)
    }

    fn list(&self, text: &[u8], spots: &mut Vec<Spot>) {
        let mut passed = 0;
        Self::for_each_value(text, |spot| {
            let syntax =
                &text[std::mem::replace(&mut passed, spot.range().end)..spot.range().start];
            let mut spot = spot;
            spot.starts_record = spot.spelling == Spelling::Plain || parts_records(syntax);
            spots.push(spot);
        });
    }

    fn read(&self, text: &[u8], values: &mut Values) {
        Self::for_each_value(
            text,
            #[inline(always)]
            |spot| values.push(text, spot),
        );
    }

    fn takes_as_it_is(&self, old: &[u8], new: &[u8]) -> bool {
        let may_be_in_a_number =
            old.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'+' | b'.' | b'e' | b'E'));
        !may_be_in_a_number && json::is_plain(new, new.len())
    }
}

/// Whether the syntax between two tokens makes them no neighbours. One bracket may close, as in
/// `{"given": ["Ann"], "family": "Lee"}`, unless another opens next or the line ends with it.
#[inline]
fn parts_records(syntax: &[u8]) -> bool {
    let Some(closer) = syntax.iter().position(|byte| matches!(byte, b'}' | b']')) else {
        return !syntax.iter().any(|byte| matches!(byte, b',' | b':'));
    };
    let rest = &syntax[closer + 1..];
    next_on_line(rest, 0).0 != b',' || rest.iter().any(|byte| b"{}[]".contains(byte))
}

struct Line {
    has_json: bool,
    /// Where the part starts that is no JSON.
    text: Option<usize>,
    /// Just past its first line end.
    next: usize,
}

#[inline(always)]
fn read_line(text: &[u8], mut at: usize, mut on_value: impl FnMut(Range<usize>)) -> Line {
    let mut has_json = false;
    loop {
        let end = match text.get(at) {
            None => return Line { has_json, text: None, next: at },
            Some(b'\n' | b'\r') => return Line { has_json, text: None, next: at + 1 },
            Some(b' ' | b'\t') => {
                at += 1;
                continue;
            }
            Some(b'{' | b'}' | b'[' | b']' | b',' | b':') => Some(at + 1),
            Some(b'"') => string_end(text, at).inspect(|&end| on_value(at..end)),
            Some(0xEF) if text[at..].starts_with(BOM) => {
                at += BOM.len();
                continue;
            }
            Some(_) => bare_end(text, at).map(|(end, is_number)| {
                if is_number {
                    on_value(at..end);
                }
                end
            }),
        };
        let Some(end) = end else {
            let len = memchr::memchr2(b'\n', b'\r', &text[at..]);
            let next = len.map_or(text.len(), |len| at + len + 1);
            return Line { has_json, text: Some(at), next };
        };
        has_json = true;
        at = end;
    }
}

/// The next byte of the line that is not blank, and where it is. The text's end is a line end.
#[inline(always)]
fn next_on_line(text: &[u8], mut at: usize) -> (u8, usize) {
    while matches!(text.get(at), Some(b' ' | b'\t')) {
        at += 1;
    }
    match text[at..] {
        [b'/', b'/' | b'*', ..] | [b'\r', ..] | [] => (b'\n', at),
        [byte, ..] => (byte, at),
    }
}

#[inline(always)]
fn string_end(text: &[u8], at: usize) -> Option<usize> {
    let mut scanner = Scanner { text, at };
    scanner.string().ok()?;
    matches!(next_on_line(text, scanner.at).0, b',' | b':' | b']' | b'}' | b'\n')
        .then_some(scanner.at)
}

/// Where a number or a word such as `null` ends, and which it is.
#[inline(always)]
fn bare_end(text: &[u8], at: usize) -> Option<(usize, bool)> {
    let mut scanner = Scanner { text, at };
    let is_number = matches!(text[at..], [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]);
    if is_number { scanner.number() } else { scanner.word() }.ok()?;
    let is_json = match next_on_line(text, scanner.at) {
        (b']' | b'}' | b'\n', _) => true,
        // `1, Main Street` is text.
        (b',', comma) => b"\"{}[]-0123456789tfnNI\n".contains(&next_on_line(text, comma + 1).0),
        _ => false,
    };
    is_json.then_some((scanner.at, is_number))
}
