//! The searched cell of each row of a document, and whether the row can be trusted.
//!
//! A row is trusted if its quotes follow the rules and it is as wide as the header. Any other may
//! have moved text out of the searched cell, so it is an error or it carries a [`Doubt`].

use std::ops::{Range, RangeInclusive};

use super::Delimiter;
use super::plain_row::PlainRow;
use super::sound_rows;
use super::split::{self, Cell, Cells, Quoting, bad_quotes, cells};
use super::tabs::{self, lines};
use crate::position::line_end;
use crate::white_space::trimmed;
use crate::{Error, ErrorKind};

/// Why a row that can be split may have moved text out of its searched cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// It has no such cell.
    Lacking,
    /// Its cells are not as many as the header's, or the first row's.
    Width,
    /// Its quotes can be read in two ways.
    Quotes,
}

/// How a text is cut into rows.
#[derive(Clone, Copy, Debug)]
pub struct Table {
    pub(crate) delimiter: Delimiter,
    /// The last searched cell's, from 0.
    pub(crate) place: usize,
    /// A bit for each searched cell before it. Those past the 64th are taken not to be searched.
    pub(crate) earlier: u64,
    pub(crate) width: Width,
}

/// How many cells a row should have.
#[derive(Clone, Copy, Debug)]
pub enum Width {
    /// Records are cut by their quotes alone, as a list's are.
    Any,
    /// Not known yet.
    Unknown,
    OfFirstRow(usize),
    /// `named` leaves out empty headings at the end. `trailing` is the empty cells that every row
    /// has beyond the header's.
    OfHeader {
        cells: usize,
        named: usize,
        trailing: usize,
    },
}

impl Width {
    fn usual(self) -> Option<RangeInclusive<usize>> {
        match self {
            Self::Any | Self::Unknown => None,
            Self::OfFirstRow(cells) => Some(cells..=cells),
            Self::OfHeader { cells, named, trailing: 0 } => Some(named..=cells),
            Self::OfHeader { cells, trailing, .. } => Some(cells + trailing..=cells + trailing),
        }
    }

    pub fn full(self) -> Option<usize> {
        self.usual().map(|usual| *usual.end())
    }
}

/// A row as one way of splitting it sees it.
pub struct Split<'a> {
    pub cells: usize,
    /// The cells up to the last that is not blank.
    pub filled: usize,
    pub searched: Option<Cell<'a>>,
    pub all: Cells<'a>,
}

impl<'a> Split<'a> {
    #[inline]
    pub fn new(cells: Cells<'a>, place: usize) -> Self {
        Self::inspecting(cells, place, |_, _| {})
    }

    #[inline]
    fn inspecting(
        cells: Cells<'a>,
        place: usize,
        mut inspect: impl FnMut(usize, &Cell<'a>),
    ) -> Self {
        let mut split = Self { cells: 0, filled: 0, searched: None, all: cells.clone() };
        for cell in cells {
            inspect(split.cells, &cell);
            split.cells += 1;
            split.filled = if cell.is_blank() { split.filled } else { split.cells };
            split.searched = split.searched.or((split.cells == place + 1).then_some(cell));
        }
        split
    }
}

/// What the quotes of a row are like.
#[derive(Default)]
struct Quotes {
    start_a_cell: bool,
    /// A cell has a quote, and is not wholly quoted.
    irregular: bool,
    malformed: bool,
    unclosed: Option<Error>,
    /// A cell up to the searched one ends at what may be an escaped quote, as in `"a \\"b\\", c"`.
    may_go_on: bool,
    /// A later cell then has the quote that would close it.
    goes_on: bool,
}

impl Quotes {
    #[inline]
    fn add(&mut self, cell: &Cell<'_>, is_past_searched: bool) {
        let is_whole = cell.quoting == Quoting::Whole;
        if !is_whole && memchr::memchr(b'"', cell.bytes).is_some() {
            self.irregular = true;
            self.malformed |= cell.is_malformed();
            self.goes_on |= self.may_go_on && cell.bytes[trimmed(cell.bytes)].ends_with(b"\"");
            self.unclosed = self
                .unclosed
                .take()
                .or_else(|| cell.fault().filter(|_| cell.quoting == Quoting::Open));
        }
        self.start_a_cell |= cell.quoting != Quoting::None;
        let ends_oddly =
            cell.quoting == Quoting::Stray || (is_whole && cell.bytes.ends_with(b"\\"));
        self.may_go_on |= ends_oddly && !is_past_searched;
    }
}

impl Table {
    /// For cutting records by their quotes alone.
    pub fn strict(delimiter: Delimiter) -> Self {
        Self::new(delimiter, Width::Any)
    }

    pub(crate) fn new(delimiter: Delimiter, width: Width) -> Self {
        Self { delimiter, place: 0, earlier: 0, width }
    }

    fn is_searched(self, place: usize) -> bool {
        place == self.place || (place < 64 && self.earlier >> place & 1 == 1)
    }

    #[inline]
    pub(crate) fn record_end(self, text: &[u8], is_whole: bool) -> Option<(usize, usize)> {
        if let Some(row) = self.plain_row(text) {
            return Some(row.ends(text));
        }
        self.doubtful_record_end(text, is_whole)
    }

    #[inline(always)]
    pub(crate) fn plain_row(self, text: &[u8]) -> Option<PlainRow> {
        PlainRow::at(text, self.delimiter, self.place)
    }

    /// What [`Self::split`] finds of a plain row that has the usual width: the searched cell's range, and
    /// whether it is in quotes.
    #[inline(always)]
    pub(crate) fn plain_cell(self, row: PlainRow, body: &[u8]) -> Option<(Range<usize>, bool)> {
        let cells = usize::from(row.cells);
        let start = usize::from(row.start);
        let end = usize::from(row.end);
        let is_usual = match self.width {
            Width::OfHeader { named, trailing, .. } => cells == named && trailing == 0,
            width => width.full().is_none_or(|usual| cells == usual),
        };
        let is_quoted = start < end && body[start] == b'"';
        let quote = usize::from(is_quoted);
        (is_usual && cells > self.place).then_some((start + quote..end - quote, is_quoted))
    }

    /// [`Self::record_end`] without the short cut for a plain row.
    #[inline]
    pub(crate) fn doubtful_record_end(self, text: &[u8], is_whole: bool) -> Option<(usize, usize)> {
        if self.delimiter == Delimiter::TAB && !matches!(self.width, Width::Any) {
            return tabs::row_end(text, self.width.full(), is_whole);
        }
        split::record_end(text, self.delimiter)
    }

    /// The length of the rows of `text` that have ended. `row_end` is asked about those that may not be sound.
    pub(crate) fn whole_rows(
        self,
        text: &[u8],
        row_end: impl Fn(&[u8]) -> Option<(usize, usize)>,
    ) -> usize {
        if memchr::memchr(b'"', text).is_none() {
            return memchr::memrchr2(b'\n', b'\r', text).map_or(0, |end| end + 1);
        }
        let mut len = 0;
        loop {
            len += sound_rows::skip(&text[len..], self.delimiter);
            let Some((_, next)) = row_end(&text[len..]) else { return len };
            len += next;
        }
    }

    /// Splits a row in the likeliest way.
    #[inline]
    pub(crate) fn split(self, row: &[u8]) -> Result<(Split<'_>, Option<Doubt>), Error> {
        let (split, has_doubtful_quotes) = match memchr::memchr(b'"', row) {
            None => (Split::new(cells(row, self.delimiter), self.place), false),
            Some(_) => self.split_with_quotes(row)?,
        };
        let doubt = match self.width {
            _ if split.filled == 0 => None,
            Width::OfHeader { cells, trailing, .. }
                if split.filled > cells || split.cells > cells + trailing =>
            {
                let message = format!(
                    "more cells than the header's {cells}, so the columns may have shifted; put a \
                     cell that holds {:?} in quotes",
                    self.delimiter
                );
                return Err(Error::new(ErrorKind::WideRow, message));
            }
            _ if split.searched.is_none() => Some(Doubt::Lacking),
            _ if has_doubtful_quotes => Some(Doubt::Quotes),
            Width::OfHeader { named, .. } if split.filled > named => Some(Doubt::Width),
            width => {
                width.usual().filter(|usual| !usual.contains(&split.cells)).map(|_| Doubt::Width)
            }
        };
        Ok((split, doubt))
    }

    fn is_whole_row(self, line: &[u8]) -> bool {
        self.width.full() == Some(self.delimiter.count_in(line) + 1)
    }

    /// Also says whether another reading of the quotes is plausible.
    fn split_with_quotes(self, row: &[u8]) -> Result<(Split<'_>, bool), Error> {
        let mut quotes = Quotes::default();
        let by_quotes = Split::inspecting(cells(row, self.delimiter), self.place, |place, cell| {
            quotes.add(cell, place > self.place);
        });
        let is_tsv = self.delimiter == Delimiter::TAB;
        let is_one_line = line_end(row).is_none();
        let at_every_delimiter =
            || Split::new(cells(row, self.delimiter).at_every_delimiter(), self.place);
        let hides_delimiter = || self.delimiter.count_in(row) >= by_quotes.cells;
        if is_tsv && is_one_line && self.is_whole_row(row) {
            let has_escapes = quotes.goes_on && memchr::memmem::find(row, b"\\\"").is_some();
            return Ok((
                at_every_delimiter(),
                has_escapes || (!quotes.malformed && hides_delimiter()),
            ));
        }
        if let Some(error) = quotes.unclosed {
            return Err(error);
        }
        if is_tsv && is_one_line {
            let is_doubtful = quotes.irregular && hides_delimiter();
            return Ok((
                if quotes.malformed { at_every_delimiter() } else { by_quotes },
                is_doubtful,
            ));
        }
        if quotes.goes_on && !is_tsv {
            return Err(bad_quotes(
                "the row is malformed: a quoted cell seems to go on past a quote inside it",
            ));
        }
        if is_one_line && quotes.malformed && self.is_whole_row(row) {
            return Ok((at_every_delimiter(), true));
        }
        let may_be_rows = !is_one_line && self.may_be_several_rows(row, by_quotes.cells)?;
        Ok((by_quotes, may_be_rows || (quotes.irregular && quotes.start_a_cell)))
    }

    /// Whether two stray quotes may have joined rows into this one. It is an error if that is likely.
    fn may_be_several_rows(self, row: &[u8], width: usize) -> Result<bool, Error> {
        let has_delimiter = |text: &[u8]| self.delimiter.find_in(text).is_some();
        let joins = |cell: Cell<'_>| line_end(cell.bytes).is_some() && has_delimiter(cell.bytes);
        let joining = cells(row, self.delimiter).position(joins);
        let is_row = |line: &[u8]| has_delimiter(line) && self.is_whole_row(line);
        if self.delimiter != Delimiter::TAB {
            // Sentences have commas too, but with a space after them.
            let is_prose =
                || memchr::memmem::find(row, &[self.delimiter.bytes(), b" "].concat()).is_some();
            return Ok(joining.is_some_and(|place| !self.is_searched(place))
                && lines(row).all(is_row)
                && !is_prose());
        }
        // Rows that were joined inside the searched cell are searched all the same.
        let mut others =
            cells(row, self.delimiter).enumerate().filter(|&(place, _)| !self.is_searched(place));
        let hides_text = self.width.full() != Some(width)
            || others.any(|(_, cell)| line_end(cell.bytes).is_some() || has_delimiter(cell.bytes));
        let ends_are_rows = lines(row).take(1).chain(lines(row).last()).all(is_row);
        if hides_text && ends_are_rows {
            return Err(bad_quotes("a stray quote joins this row to those below"));
        }
        Ok(joining.is_some() && lines(row).any(is_row))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_row_is_what_the_careful_splitter_finds() {
        let mut random = fastrand::Rng::with_seed(14);
        let cells = [
            "",
            "a",
            " b ",
            "é",
            "\"\"",
            "\"c\"",
            "\"d,;e\"",
            "\"f\"\"g\"",
            "\"h\\\"",
            "a long cell of thirty bytes...",
        ];
        let flaws = ["\"", " ", "\n", "\r", "\"x\ny\"", ",", "\t"];
        let mut plain = 0;
        for _ in 0..20_000 {
            let delimiter = random.choice([',', ';', '\t', ' ']).unwrap();
            let row =
                Vec::from_iter((0..random.usize(1..12)).map(|_| random.choice(cells).unwrap()));
            let mut text = row.join(&delimiter.to_string()).into_bytes();
            if random.bool() {
                let at = random.usize(..=text.len());
                text.splice(at..at, random.choice(flaws).unwrap().bytes());
            }
            text.extend(
                [random.choice(["\n", "\r\n", "\r"]).unwrap(), &"\"z\n".repeat(20)]
                    .concat()
                    .bytes(),
            );
            let delimiter = Delimiter::new(delimiter).unwrap();
            let place = random.usize(..6);
            let shown = text.escape_ascii();
            let skipped = sound_rows::skip(&text, delimiter);
            let careful = Table::new(delimiter, Width::OfFirstRow(random.usize(1..12)));
            let mut cut = 0;
            while cut < skipped {
                cut += careful.doubtful_record_end(&text[cut..], false).unwrap().1;
            }
            assert_eq!(cut, skipped, "{shown}");
            let Some(row) = PlainRow::at(&text, delimiter, place) else { continue };
            plain += 1;
            assert!(skipped > row.len.into(), "{shown}");
            assert_eq!(Some(row.ends(&text)), careful.doubtful_record_end(&text, false), "{shown}");
            let table =
                Table { place, ..Table::new(delimiter, Width::OfFirstRow(row.cells.into())) };
            let body = &text[..row.len.into()];
            let (split, doubt) = table.split(body).unwrap();
            assert_eq!(split.cells, usize::from(row.cells), "{shown}");
            let expected =
                split.searched.map(|cell| (cell.range(), cell.quoting == Quoting::Whole));
            assert_eq!(table.plain_cell(row, body), expected, "{shown}");
            assert!(doubt.is_none() || expected.is_none(), "{shown}");
        }
        assert!(plain > 8000, "{plain}");
    }
}
