//! What stays of a hit in plain text, which may really be a table, a log or code.
//!
//! ```text
//! 1,Ann,Lee        becomes    1,X,
//! ('Ann','Lee')    becomes    ('X','')
//! ```

use std::ops::Range;

use dictc::indicators::mark_at;

/// A hit without these bytes has no separator. The last two end the line breaks beyond ASCII.
pub const SIGNS: &[u8] = b"\t\n\r()[]{}<>,;|\"\x85\xA8\xA9";

/// Indentation, and what makes a line a comment, an item or a quotation.
const LINE_STARTS: &[u8] = b" \t#/*-+>;%!";

#[inline(always)]
pub fn may_be_in(hit: &[u8]) -> bool {
    const IS_SIGN: [bool; 256] = {
        let mut table = [false; 256];
        let mut at = 0;
        while at < SIGNS.len() {
            table[SIGNS[at] as usize] = true;
            at += 1;
        }
        table
    };
    hit.iter().fold(false, |has, &byte| has | IS_SIGN[usize::from(byte)])
}

/// Which separators stay.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kept {
    All,
    /// Not the brackets that only spell a phone number or an indicator.
    AllButSpellings,
    /// The signs in a pattern's hit are its own.
    LineBreaks,
}

/// That of the brackets at the start of `rest`, if they only spell a number or a name, as in `(202) 555-0134` and `evil[.]example`.
fn spelling_len(rest: &[u8]) -> Option<usize> {
    let of_digits = || {
        let inside = rest.strip_prefix(b"(")?;
        let len = inside.iter().position(|byte| !byte.is_ascii_digit() && *byte != b'+')?;
        (len > 0 && inside[len] == b')').then_some(len + 2)
    };
    mark_at(rest).map(|(len, _)| len).or_else(of_digits)
}

/// Those in a range of `text`, in order. Punctuation between two stays with them, as the colon of `":"` does.
pub fn find(text: &[u8], Range { start, end }: Range<usize>, kept: Kept) -> Vec<Range<usize>> {
    let run = |bytes: &mut dyn Iterator<Item = &u8>, of: &[u8]| {
        bytes.take_while(|byte| of.contains(byte)).count()
    };
    let mut separators = Vec::<Range<usize>>::new();
    let mut at = start;
    while at < end {
        if kept == Kept::AllButSpellings
            && let Some(len) = spelling_len(&text[at..end])
        {
            at += len;
            continue;
        }
        let with_following = |len: usize, of| at + len + run(&mut text[at + len..end].iter(), of);
        let found = match text[at..end] {
            [b'\n' | b'\r', ..] => {
                at - run(&mut text[start..at].iter().rev(), b":")..with_following(1, LINE_STARTS)
            }
            [0xC2, 0x85, ..] => at..with_following(2, LINE_STARTS),
            [0xE2, 0x80, 0xA8 | 0xA9, ..] => at..with_following(3, LINE_STARTS),
            _ if kept == Kept::LineBreaks => {
                at += 1;
                continue;
            }
            [b'\t' | b'(' | b')' | b'[' | b']' | b'{' | b'}' | b'<' | b'>', ..] => at..at + 1,
            [b',' | b';' | b'|' | b'"', ..] if text.get(at + 1) != Some(&b' ') => {
                at - run(&mut text[start..at].iter().rev(), b"'")..with_following(1, b"'")
            }
            _ => {
                at += 1;
                continue;
            }
        };
        at = found.end;
        let is_gap = |from: usize| {
            text[from..found.start.max(from)]
                .iter()
                .all(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric())
        };
        match separators.last_mut().filter(|last| is_gap(last.end)) {
            Some(last) => last.end = found.end,
            None => separators.push(found),
        }
    }
    separators
}
