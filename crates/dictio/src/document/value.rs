//! One searched value, and where and how it is spelled.

use std::ops::Range;

use super::locator::Locator;
use crate::csv::{Cell, Delimiter, Quoting, double_quotes, likeliest_cells, undouble_quotes};
use crate::json;
use crate::white_space::trimmed;

/// How a value is written. A format with escapes of its own gives plain values, and spells their
/// changes when it [writes](super::Layout::write) the record.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Spelling {
    /// As it is.
    #[default]
    Plain,
    /// A JSON string with its quotes, or a number.
    Json,
    /// A cell without quotes.
    Cell(Delimiter),
    /// What a cell's quotes hold.
    QuotedCell,
    /// All of a row whose cells may have moved.
    Row(Delimiter),
}

impl Spelling {
    /// Appends the value's text, unless that is `raw`, which is without a JSON string's quotes.
    #[inline(always)]
    pub(super) fn decode(self, raw: &[u8], out: &mut Vec<u8>) {
        match self {
            Self::Json if memchr::memchr(b'\\', raw).is_some() => {
                out.reserve(raw.len() + 16);
                json::decode_start(raw, out);
            }
            Self::QuotedCell | Self::Row(_) if memchr::memchr(b'"', raw).is_some() => {
                undouble_quotes(raw, out);
            }
            _ => {}
        }
    }

    /// Appends `text` as a part of such a value, and says whether the value then needs quotes.
    #[inline]
    pub(super) fn append(self, text: &[u8], out: &mut Vec<u8>) -> bool {
        match self {
            Self::Json => json::escape(text, out),
            Self::QuotedCell => double_quotes(text, out),
            _ => out.extend_from_slice(text),
        }
        matches!(self, Self::Cell(_)) && text.iter().any(|byte| b"\"\n\r".contains(byte))
    }
}

/// Where and how a value is spelled. Records are short enough for 32 bits.
#[derive(Clone, Copy)]
pub struct Spot {
    start: u32,
    end: u32,
    /// Whatever tells its layout which field it is.
    pub number: u32,
    /// How it is spelled.
    pub spelling: Spelling,
    /// In a passage, whether a hit may come over from the value before it.
    pub joins_last: bool,
    /// Whether it is no neighbour of the value before it, in its record or in the [list](super::Syntax::list) of its passage.
    pub starts_record: bool,
    /// Whether it is a key that is not spelled as JSON's are.
    pub is_map_key: bool,
}

impl Spot {
    /// For a range of a record's body, or of a passage.
    #[inline(always)]
    pub fn new(range: Range<usize>, number: usize, spelling: Spelling) -> Self {
        let start = range.start as u32;
        let end = range.end as u32;
        Self {
            start,
            end,
            number: number as u32,
            spelling,
            joins_last: false,
            starts_record: false,
            is_map_key: false,
        }
    }

    /// For a cell of the row that starts at `row`.
    #[inline]
    pub fn of_cell(cell: &Cell<'_>, row: usize, number: usize, delimiter: Delimiter) -> Self {
        let is_quoted = cell.quoting == Quoting::Whole;
        let spelling = if is_quoted { Spelling::QuotedCell } else { Spelling::Cell(delimiter) };
        Self::new(row + cell.range().start..row + cell.range().end, number, spelling)
    }

    /// Its text, which is in `decoded` if it has escapes.
    pub fn text<'a>(&self, body: &'a [u8], decoded: &'a mut Vec<u8>) -> &'a [u8] {
        let raw = &body[self.inside(body)];
        decoded.clear();
        self.spelling.decode(raw, decoded);
        if decoded.is_empty() { raw } else { decoded }
    }

    /// Whether it is written as it is, as prose is.
    pub fn is_plain(&self) -> bool {
        self.spelling == Spelling::Plain
    }

    /// Whether it names the value after it.
    #[inline]
    pub fn is_key(&self, body: &[u8]) -> bool {
        self.is_map_key || (self.spelling == Spelling::Json && json::is_key(body, self.range().end))
    }

    /// Its whole spelling.
    #[inline(always)]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The same without a JSON string's quotes. A number stays as written, so that `1.10` keeps its digits.
    #[inline(always)]
    pub fn inside(&self, body: &[u8]) -> Range<usize> {
        let Range { start, end } = self.range();
        let quote = usize::from(self.spelling == Spelling::Json && body[start] == b'"');
        start + quote..end - quote
    }
}

/// Gives the strings and numbers of a text of JSON, or all of a text that is not JSON.
pub fn json_values(text: &[u8], with_keys: bool, mut on_value: impl FnMut(Spot)) {
    if json::check(text).is_err() {
        return on_value(Spot::new(0..text.len(), 0, Spelling::Plain));
    }
    let scalars = json::scalars(text, trimmed(text), with_keys);
    scalars.for_each(|scalar| on_value(Spot::new(scalar, 0, Spelling::Json)));
}

/// A value of a record.
pub struct Value<'a> {
    /// What is searched. A hit's offsets count in this.
    pub text: &'a [u8],
    /// Where it is in `body`.
    pub spot: Spot,
    /// That of its record.
    pub body: &'a [u8],
}

impl<'a> Value<'a> {
    /// A value that is all of its record, as it is.
    pub fn plain(text: &'a [u8]) -> Self {
        Self { text, spot: Spot::new(0..text.len(), 0, Spelling::Plain), body: text }
    }

    /// Gives ranges of `text`, which must come in order, as ranges of the record's body.
    pub fn in_body(&self) -> impl FnMut(Range<usize>) -> Range<usize> + use<'a> {
        let offset = self.spot.inside(self.body).start;
        let mut passed = 0;
        let mut locator = self.locator();
        move |Range { start, end }| {
            let start = offset + locator.raw_offset(start.max(passed));
            passed = passed.max(end);
            start..offset + locator.raw_offset(passed)
        }
    }

    /// The parts of `text` that may each be a value by itself. Only a row has any.
    pub fn cells(&self) -> impl Iterator<Item = Range<usize>> {
        let delimiter = if let Spelling::Row(own) = self.spot.spelling { Some(own) } else { None };
        let cells = delimiter.into_iter().flat_map(|own| likeliest_cells(self.text, own));
        cells.map(|cell| cell.range())
    }

    #[inline]
    pub(super) fn locator(&self) -> Locator<'a> {
        let raw = &self.body[self.spot.inside(self.body)];
        let opener = if self.spot.spelling == Spelling::Json { b'\\' } else { b'"' };
        // Every escape is longer than its text.
        Locator::new(raw, (raw.len() > self.text.len()).then_some(opener))
    }
}
