//! Undoes the spellings that keep an indicator from being a link, and that of Windows' DNS logs.
//!
//! ```text
//! hxxp[:]//evil[.]example      hxxp://evil.example
//! (4)evil(7)example(0)         evil.example, with a space on each side
//! ```

use std::borrow::Cow;
use std::ops::Range;

/// What may stand between brackets of any kind, in any case, and what that stands for.
const MARKS: [(&str, &str); 7] =
    [(".", "."), ("dot", "."), (":", ":"), ("://", "://"), ("/", "/"), ("@", "@"), ("at", "@")];
const LONGEST_MARK: usize = 5;
const LONGEST_LABEL: usize = 63;
const LONGEST_NAME: usize = 512;

/// The length of the mark that `text` starts with, and what it stands for.
#[inline]
pub fn mark_at(text: &[u8]) -> Option<(usize, &'static str)> {
    let closer = match text.first()? {
        b'[' => b']',
        b'(' => b')',
        b'{' => b'}',
        _ => return None,
    };
    let len = text.iter().take(LONGEST_MARK).position(|&byte| byte == closer)?;
    let is_it = |(inside, _): &&(&str, &str)| inside.as_bytes().eq_ignore_ascii_case(&text[1..len]);
    MARKS.iter().find(is_it).map(|&(_, plain)| (len + 1, plain))
}

/// Whether `text` ends with one.
#[inline]
pub fn mark_before(text: &[u8]) -> bool {
    let ends_here = |len: usize| mark_at(&text[text.len() - len..]).is_some_and(|it| it.0 == len);
    matches!(text.last(), Some(b']' | b')' | b'}'))
        && (3..=LONGEST_MARK.min(text.len())).any(ends_here)
}

/// A term with its marks undone.
pub fn refanged(term: &str) -> Cow<'_, str> {
    match Refanged::of(term.as_bytes()) {
        Some(refanged) => String::from_utf8_lossy(refanged.text.trim_ascii()).into_owned().into(),
        None => term.into(),
    }
}

/// A text with its marks undone, and the way back.
pub struct Refanged {
    /// It is never longer than what is written.
    pub text: Vec<u8>,
    /// Where each mark ends, in this text and as it is written.
    ends: Vec<[usize; 2]>,
}

impl Refanged {
    /// `None` if it has no mark.
    pub fn of(written: &[u8]) -> Option<Self> {
        let mut marks = Vec::new();
        for at in memchr::memchr3_iter(b'[', b'(', b'{', written) {
            match mark_at(&written[at..]) {
                Some((len, plain)) => marks.push((at..at + len, plain)),
                None if written[at..].starts_with(b"(0)") => marks.extend(lengths(written, at)),
                None => {}
            }
        }
        marks.first()?;
        let mut refanged = Self { text: Vec::with_capacity(written.len()), ends: Vec::new() };
        let mut copied = 0;
        for (range, plain) in marks {
            if range.start < copied {
                continue;
            }
            refanged.text.extend_from_slice(&written[copied..range.start]);
            refanged.text.extend_from_slice(plain.as_bytes());
            refanged.ends.push([refanged.text.len(), range.end]);
            copied = range.end;
        }
        refanged.text.extend_from_slice(&written[copied..]);
        Some(refanged)
    }

    /// Where a range of its text is written.
    pub fn written(&self, Range { start, end }: Range<usize>) -> Range<usize> {
        let [start, end] = [start, end].map(|at| {
            let passed = &self.ends[..self.ends.partition_point(|&[own, _]| own <= at)];
            passed.last().map_or(at, |[own, written]| written + at - own)
        });
        start..end
    }
}

/// The marks of a name whose labels each follow their length, given where its `(0)` is.
fn lengths(text: &[u8], end: usize) -> Vec<(Range<usize>, &'static str)> {
    let mut marks = vec![(end..end + 3, " ")];
    let mut at = end;
    while end - at < LONGEST_NAME {
        let is_in_label = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
        let len = text[..at].iter().rev().take(LONGEST_LABEL).take_while(is_in_label).count();
        let mark = format!("({len})");
        if len == 0 || !text[..at - len].ends_with(mark.as_bytes()) {
            break;
        }
        at -= len + mark.len();
        let end = at + mark.len();
        // A packet's dump shows where it points to the rest of a name, as in `[C00C]`.
        if matches!(text[..at], [.., b'[', b'C', _, _, _, b']']) {
            at -= 6;
        }
        marks.push((at..end, "."));
    }
    if marks.len() < 3 {
        return Vec::new();
    }
    marks.reverse();
    marks[0].1 = " ";
    marks
}
