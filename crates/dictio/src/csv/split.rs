//! Rows and cells as slices of the input, so that a job can copy them unchanged.
//!
//! ```text
//! 7, "say ""hi""" ,"Hi," she said,"never closed
//! ^  ^^^^^^^^^^^^  ^^^^^^^^^^^^^^ ^^^^^^^^^^^^^
//! None   Whole          Stray         Open
//! ```
//!
//! The `csv` crate accepts any quoting, so a quote left open would swallow the rest of a file in
//! silence. Here each cell says how it was quoted, and the caller decides what is an error.

use std::borrow::Cow;
use std::ops::Range;

use super::Delimiter;
use crate::position::line_end;
use crate::white_space::{leading_blank, trailing_blank, trimmed};
use crate::{Error, ErrorKind};

/// Where the first record ends, before and after its line end.
#[inline]
pub fn record_end(text: &[u8], delimiter: Delimiter) -> Option<(usize, usize)> {
    record_end_within(text, delimiter, usize::MAX).ok()?
}

/// The record has more quoted cells than were allowed.
pub struct TooManyQuotes;

#[inline]
pub fn record_end_within(
    text: &[u8],
    delimiter: Delimiter,
    mut quoted_cells: usize,
) -> Result<Option<(usize, usize)>, TooManyQuotes> {
    let mut at = 0;
    loop {
        let Some(plain) = memchr::memchr3(b'"', b'\n', b'\r', &text[at..]) else { return Ok(None) };
        at += plain;
        if text[at] != b'"' {
            return Ok(Some((at, at + 1 + usize::from(text[at..].starts_with(b"\r\n")))));
        }
        let opens_cell = is_at_cell_start(&text[..at], delimiter);
        at += 1;
        if opens_cell {
            quoted_cells = quoted_cells.checked_sub(1).ok_or(TooManyQuotes)?;
            let Some(inside) = closing_quote(&text[at..]) else { return Ok(None) };
            at += inside + 1;
        }
    }
}

fn is_at_cell_start(mut before: &[u8], delimiter: Delimiter) -> bool {
    while !before.is_empty() && !before.ends_with(delimiter.bytes()) {
        let Some(len) = trailing_blank(before) else { return false };
        before = &before[..before.len() - len];
    }
    true
}

/// The length of the white space that `text` starts with, up to any delimiter.
#[inline]
fn padding(text: &[u8], delimiter: Delimiter) -> usize {
    let mut at = 0;
    while let Some(len) = leading_blank(&text[at..]) {
        if text[at..].starts_with(delimiter.bytes()) {
            break;
        }
        at += len;
    }
    at
}

fn closing_quote(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr(b'"', &text[at..])?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// How a cell is quoted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    /// It does not start with a quote.
    None,
    /// Quotes hold all of it.
    Whole,
    /// Text follows the closing quote, so the quotes are taken as text too.
    Stray,
    /// The quote is not closed, or only on a later line and with text after it.
    Open,
}

/// A cell as a slice of its row.
#[derive(Clone)]
pub struct Cell<'a> {
    /// Inside its quotes, if they are whole.
    pub bytes: &'a [u8],
    /// Where `bytes` starts in the record.
    pub start: usize,
    /// How it was quoted.
    pub quoting: Quoting,
}

impl<'a> Cell<'a> {
    /// The cell at `start`, and where its delimiter is.
    #[inline]
    fn at(record: &'a [u8], start: usize, delimiter: Delimiter) -> (Self, Option<usize>) {
        let next_delimiter = |from: usize| Some(from + delimiter.find_in(&record[from..])?);
        let cell = |range: Range<usize>, quoting| Self {
            start: range.start,
            bytes: &record[range],
            quoting,
        };
        let quote = start + padding(&record[start..], delimiter);
        if record.get(quote) != Some(&b'"') {
            let end = next_delimiter(quote);
            return (cell(start..end.unwrap_or(record.len()), Quoting::None), end);
        }
        let Some(len) = closing_quote(&record[quote + 1..]) else {
            return (cell(start..record.len(), Quoting::Open), None);
        };
        let inside = quote + 1..quote + 1 + len;
        let end = next_delimiter(inside.end + 1);
        let whole = start..end.unwrap_or(record.len());
        if trimmed(&record[inside.end + 1..whole.end]).is_empty() {
            return (cell(inside, Quoting::Whole), end);
        }
        let spans_lines = line_end(&record[inside]).is_some();
        (cell(whole, if spans_lines { Quoting::Open } else { Quoting::Stray }), end)
    }

    /// Where `bytes` is in the record.
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.bytes.len()
    }

    #[inline]
    fn decoded(&self) -> Cow<'a, [u8]> {
        if self.quoting != Quoting::Whole || memchr::memchr(b'"', self.bytes).is_none() {
            return self.bytes.into();
        }
        let mut decoded = Vec::with_capacity(self.bytes.len());
        undouble_quotes(self.bytes, &mut decoded);
        decoded.into()
    }

    /// With its doubled quotes undone.
    #[inline]
    pub fn text(&self) -> Cow<'a, str> {
        match self.decoded() {
            // Checking first is much faster for the usual, valid cell.
            Cow::Borrowed(bytes) => {
                str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from)
            }
            Cow::Owned(bytes) => String::from_utf8_lossy(&bytes).into_owned().into(),
        }
    }

    /// Whether it has only white space.
    #[inline]
    pub fn is_blank(&self) -> bool {
        trimmed(self.bytes).is_empty()
    }

    /// Whether its quotes break the rules.
    pub fn is_malformed(&self) -> bool {
        matches!(self.quoting, Quoting::Stray | Quoting::Open)
    }

    /// What is wrong with its quotes, by the strict rules.
    #[inline]
    pub fn fault(&self) -> Option<Error> {
        let cause = match self.quoting {
            Quoting::None | Quoting::Whole => return None,
            Quoting::Stray => "text follows the closing quote of a cell",
            Quoting::Open => "a quote is never closed",
        };
        Some(bad_quotes(cause))
    }
}

pub(super) fn bad_quotes(cause: &str) -> Error {
    let advice = "in CSV, put such a cell in quotes and double each quote inside it";
    Error::new(ErrorKind::BadQuotes, format!("{cause}; {advice}"))
}

/// Appends `inside` with one quote for each pair.
pub(crate) fn undouble_quotes(mut inside: &[u8], out: &mut Vec<u8>) {
    while let Some(quote) = memchr::memchr(b'"', inside) {
        out.extend_from_slice(&inside[..=quote]);
        inside = &inside[quote + 1..];
        inside = inside.strip_prefix(b"\"").unwrap_or(inside);
    }
    out.extend_from_slice(inside);
}

/// Appends `text` as it must stand inside quotes.
pub(crate) fn double_quotes(text: &[u8], out: &mut Vec<u8>) {
    for part in text.split_inclusive(|&byte| byte == b'"') {
        out.extend_from_slice(part);
        out.extend(part.last().filter(|&&byte| byte == b'"'));
    }
}

/// Appends `text` as a cell in quotes.
pub(crate) fn quote_cell(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    double_quotes(text, out);
    out.push(b'"');
}

/// The cells of one record, which has no line end.
#[inline]
pub fn cells(record: &[u8], delimiter: Delimiter) -> Cells<'_> {
    Cells { record, delimiter, next: Some(0), quotes_join: true }
}

#[derive(Clone)]
pub struct Cells<'a> {
    record: &'a [u8],
    delimiter: Delimiter,
    next: Option<usize>,
    quotes_join: bool,
}

impl Cells<'_> {
    /// Splits between quotes too. A cell that is still wholly quoted loses its quotes as usual.
    #[must_use]
    pub fn at_every_delimiter(self) -> Self {
        Self { quotes_join: false, ..self }
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = Cell<'a>;

    #[inline]
    fn next(&mut self) -> Option<Cell<'a>> {
        let start = self.next?;
        let delimiter = self.delimiter;
        let (cell, end) = if self.quotes_join {
            Cell::at(self.record, start, delimiter)
        } else {
            let end = delimiter.find_in(&self.record[start..]).map(|len| start + len);
            (Cell::at(&self.record[..end.unwrap_or(self.record.len())], start, delimiter).0, end)
        };
        self.next = end.map(|end| end + delimiter.bytes().len());
        Some(cell)
    }
}
