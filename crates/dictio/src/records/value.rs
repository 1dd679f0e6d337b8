//! One searched value, and how it is written back with changes.
//!
//! A change is a range of the decoded text. In JSON it is mapped back to the raw string, so the
//! escapes around it stay as they were. Replacing `José` by `"X"`:
//!
//! ```text
//! "\u00a1Hola,\nJos\u00e9!"    becomes    "\u00a1Hola,\n\"X\"!"
//! ```

use std::ops::Range;

use crate::csv::Delimiter;
use crate::json;
use crate::white_space::trimmed;

#[derive(Clone, Copy, Default)]
pub(super) enum Spelling {
    #[default]
    Line,
    Json,
    Cell(Delimiter),
    QuotedCell,
}

pub struct Value<'a> {
    pub text: &'a [u8],
    /// Where it is spelled in the record's body.
    pub range: Range<usize>,
    pub(super) body: &'a [u8],
    pub(super) spelling: Spelling,
}

impl Value<'_> {
    /// Gives `write` what is to stand in place of [`Self::range`]. `changes` are in order and apart.
    pub fn rewrite<T: AsRef<str>>(
        &self,
        changes: impl Iterator<Item = (Range<usize>, T)>,
        write: &mut dyn FnMut(&[u8]),
    ) {
        let delimiter = match self.spelling {
            Spelling::Json => return self.rewrite_json(changes, write),
            Spelling::Cell(delimiter) => Some(delimiter),
            Spelling::Line | Spelling::QuotedCell => None,
        };
        let is_whole_row = self.range.len() == self.body.len();
        let (mut text, mut copied, mut adds_syntax) = (Vec::new(), 0, false);
        for (range, new) in changes {
            text.extend_from_slice(&self.text[copied..range.start]);
            text.extend_from_slice(new.as_ref().as_bytes());
            // A table of one column shows no delimiter, but others will read it with commas.
            adds_syntax |= new.as_ref().contains(['"', '\n', '\r'])
                || (is_whole_row && new.as_ref().contains(','));
            copied = range.end;
        }
        text.extend_from_slice(&self.text[copied..]);
        let needs_quotes = delimiter.is_some_and(|delimiter| {
            // A row of one empty cell would be a blank line.
            let empties_row = text.is_empty() && is_whole_row;
            let opens_quote = text[trimmed(&text)].starts_with(b"\"");
            adds_syntax || empties_row || opens_quote || delimiter.find_in(&text).is_some()
        });
        if !needs_quotes && !matches!(self.spelling, Spelling::QuotedCell) {
            return write(&text);
        }
        let quote: &[u8] = if needs_quotes { b"\"" } else { b"" };
        write(quote);
        for part in text.split_inclusive(|&byte| byte == b'"') {
            write(part);
            write(if part.ends_with(b"\"") { b"\"" } else { b"" });
        }
        write(quote);
    }

    fn rewrite_json<T: AsRef<str>>(
        &self,
        changes: impl Iterator<Item = (Range<usize>, T)>,
        write: &mut dyn FnMut(&[u8]),
    ) {
        let mut raw = match &self.body[self.range.clone()] {
            [b'"', inside @ .., _] => inside,
            number => number,
        };
        let (mut passed, mut escaped) = (0, Vec::new());
        write(b"\"");
        for (range, new) in changes {
            let (unchanged, rest) = raw.split_at(json::raw_len(raw, range.start - passed));
            write(unchanged);
            escaped.clear();
            json::escape(new.as_ref().as_bytes(), &mut escaped);
            write(&escaped);
            (raw, passed) = (&rest[json::raw_len(rest, range.len())..], range.end);
        }
        write(raw);
        write(b"\"");
    }
}
