//! The runs of white space that a space in a term matches, and those that may count as nothing.

use super::rules::Rules;
use super::table::{Properties, is_dash};
use super::{sequence, utf8};

/// A space in a term matches at most this many bytes of white space.
pub const LONGEST_SPACE_RUN: usize = 256;

/// How many LF, CRLF or CR a space in a term may cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LineBreaks {
    None = 0,
    One = 1,
}

/// How many line breaks a character is to a phrase. A paragraph separator is a blank line.
#[inline]
pub fn line_breaks_in(c: char) -> usize {
    match c {
        '\n' | '\r' | '\u{85}' | '\u{2028}' => 1,
        '\u{2029}' => 2,
        _ => 0,
    }
}

pub fn has_line_break(text: &[u8]) -> bool {
    utf8::chars(text).any(|c| line_breaks_in(c) > 0)
}

pub struct SpaceRun {
    pub end: usize,
    line_breaks: usize,
    /// Whether it is a dash or follows a soft hyphen, and is otherwise true white space.
    is_after_dash: bool,
}

impl SpaceRun {
    /// Whether it is a dash at the end of a line, and so may count as nothing between two letters.
    pub fn is_hyphenation(&self) -> bool {
        self.is_after_dash && self.line_breaks == 1
    }

    /// Whether it is one, or may be once more of `text` has come.
    pub fn may_be_hyphenation(&self, text: &[u8]) -> bool {
        self.is_hyphenation() || (self.is_after_dash && self.end == text.len())
    }
}

/// The white space that starts at `start`, if a space in a term matches it.
pub fn space_run(
    rules: &Rules,
    text: &[u8],
    start: usize,
    allowed: LineBreaks,
) -> Option<SpaceRun> {
    let mut run = SpaceRun { end: start, line_breaks: 0, is_after_dash: false };
    let mut previous = ' ';
    while let Some(c) = utf8::char_at(text, run.end).filter(|&c| rules.is_blank(c)) {
        run.line_breaks += if (previous, c) == ('\r', '\n') { 0 } else { line_breaks_in(c) };
        run.is_after_dash = match run.end == start {
            true => {
                is_dash(c)
                    || (Properties::of(c).is_space()
                        && rules.folding().ends_with_soft_hyphen(&text[..start]))
            }
            false => run.is_after_dash && Properties::of(c).is_space(),
        };
        let may_be_joined = !text.get(run.end + c.len_utf8()).is_none_or(u8::is_ascii);
        run.end = if may_be_joined {
            sequence::at(rules, text, run.end).end
        } else {
            run.end + c.len_utf8()
        };
        let leaves_line = allowed == LineBreaks::None && matches!(c, '\n' | '\r');
        if leaves_line || run.line_breaks > 1 || run.end - start > LONGEST_SPACE_RUN {
            return None;
        }
        previous = c;
    }
    Some(run)
}
