//! A short row that leaves no doubt, cut and split in one look.
//!
//! It lies on one line, and each quote opens a cell, closes one, or is doubled inside one. Then a byte is
//! inside quotes if an odd number of them come before it, which bitmaps tell without a branch for each cell.

use wide::i8x16;

use super::Delimiter;
use crate::position::bits;

pub const AT_ONCE: usize = 32;
/// In a longer row, looking for one kind of byte at a time is as fast.
const LONGEST: usize = 256;

#[derive(Clone, Copy, Debug, Default)]
pub struct PlainRow {
    /// Without its line end.
    pub len: u16,
    pub cells: u16,
    /// The wanted cell with any quotes, if the row has so many.
    pub start: u16,
    pub end: u16,
    pub has_doubled_quote: bool,
}

impl PlainRow {
    /// The row that `text` starts with, and its cell at `place`. `None` if it is not plain, or near the end.
    #[inline(always)]
    pub fn at(text: &[u8], delimiter: Delimiter, place: usize) -> Option<Self> {
        let &[delimiter] = delimiter.bytes() else { return None };
        let mut row = Self::default();
        let mut scanner = Scanner::new(delimiter, false);
        for chunk in text.as_chunks::<AT_ONCE>().0.iter().take(LONGEST / AT_ONCE) {
            let Marks { line_ends, cell_ends, doubled, faults, .. } = scanner.scan(chunk);
            // The row's bytes in this chunk, with the first of its line end.
            let own = line_ends ^ line_ends.wrapping_sub(1);
            if faults & own != 0 {
                return None;
            }
            row.has_doubled_quote |= doubled & own != 0;
            let mut ends = cell_ends & own;
            while ends != 0 && usize::from(row.cells) <= place {
                let end = row.len + ends.trailing_zeros() as u16;
                (row.start, row.end) = (if row.cells == 0 { 0 } else { row.end + 1 }, end);
                (row.cells, ends) = (row.cells + 1, ends & (ends - 1));
            }
            if ends != 0 {
                row.cells += ends.count_ones() as u16;
            }
            if line_ends != 0 {
                return Some(Self { len: row.len + line_ends.trailing_zeros() as u16, ..row });
            }
            row.len += AT_ONCE as u16;
        }
        None
    }

    /// Where it ends, before and after its line end.
    #[inline(always)]
    pub fn ends(self, text: &[u8]) -> (usize, usize) {
        let len = usize::from(self.len);
        (len, len + 1 + usize::from(text[len..].starts_with(b"\r\n")))
    }
}

/// A bit for each byte of a chunk. Those after the first fault mean nothing.
pub struct Marks {
    pub line_ends: u32,
    pub cell_ends: u32,
    pub quotes: u32,
    /// The second of two quotes that stand for one.
    pub doubled: u32,
    pub faults: u32,
}

/// Goes through chunks from the start of a row.
pub struct Scanner {
    delimiter: u8,
    /// Whether quotes may hold a line end. In TSV they never may.
    joins_lines: bool,
    /// Of the byte before: whether a quote may open after it, whether it closed one, and whether one is open.
    may_open: u32,
    has_closed: u32,
    is_open: u32,
}

impl Scanner {
    #[inline(always)]
    pub fn new(delimiter: u8, joins_lines: bool) -> Self {
        Self { delimiter, joins_lines, may_open: 1, has_closed: 0, is_open: 0 }
    }

    #[inline(always)]
    pub fn scan(&mut self, chunk: &[u8; AT_ONCE]) -> Marks {
        let find = |a: u8, b: u8| {
            let is_one = |bytes: i8x16| {
                bytes.simd_eq(i8x16::splat(a as i8)) | bytes.simd_eq(i8x16::splat(b as i8))
            };
            chunk.as_chunks().0.iter().rfold(0, |all, bytes| all << 16 | bits(bytes, is_one))
        };
        let line_ends = find(b'\n', b'\r');
        let quotes = find(b'"', b'"');
        let separators = find(self.delimiter, self.delimiter) | line_ends;
        let inside =
            [1, 2, 4, 8, 16].iter().fold(quotes, |odd, shift| odd ^ odd << shift) ^ self.is_open;
        let cell_ends = separators & !inside;
        let opening = quotes & inside;
        let closing = quotes & !inside;
        // Quotes need not hide a tab, as many writers of TSV know nothing of them.
        let unquotable = if self.delimiter == b'\t' {
            separators
        } else if self.joins_lines {
            0
        } else {
            line_ends
        };
        let after_closing = closing << 1 | self.has_closed;
        let doubled = after_closing & opening;
        let faults = opening & !((cell_ends | closing) << 1 | self.may_open)
            | after_closing & !(cell_ends | opening)
            | unquotable & inside;
        (self.may_open, self.has_closed) = ((cell_ends | closing) >> 31, closing >> 31);
        self.is_open = (inside >> 31).wrapping_neg();
        Marks { line_ends: line_ends & !inside, cell_ends, quotes, doubled, faults }
    }
}
