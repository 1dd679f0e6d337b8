//! A short row that leaves no doubt, cut and split in one look.
//!
//! It lies on one line, and each quote opens a cell, closes one, or is doubled inside one. Then a byte is
//! inside quotes if an odd number of them come before it, which bitmaps tell without a branch for each cell.

use wide::i8x16;

use super::Delimiter;
use crate::position::bits;

const AT_ONCE: usize = 32;
/// In a longer row, looking for one kind of byte at a time is as fast.
const LONGEST: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct PlainRow {
    /// Without its line end.
    pub len: u16,
    pub cells: u16,
    /// The wanted cell with any quotes, if the row has so many.
    pub start: u16,
    pub end: u16,
}

impl PlainRow {
    /// The row that `text` starts with, and its cell at `place`. `None` if it is not plain, or near the end.
    #[inline(always)]
    pub fn at(text: &[u8], delimiter: Delimiter, place: usize) -> Option<Self> {
        let &[delimiter] = delimiter.bytes() else { return None };
        let (mut row, mut passed) = (Self { len: 0, cells: 1, start: 0, end: 0 }, 0);
        // Of the byte before: whether a quote may open after it, whether it closed one, and whether one is open.
        let (mut may_open, mut has_closed, mut is_open) = (1, 0, 0_u32);
        for chunk in text.as_chunks::<AT_ONCE>().0.iter().take(LONGEST / AT_ONCE) {
            let find = |a: u8, b: u8| {
                let is_one = |bytes: i8x16| {
                    bytes.simd_eq(i8x16::splat(a as i8)) | bytes.simd_eq(i8x16::splat(b as i8))
                };
                chunk.as_chunks().0.iter().rfold(0, |all, bytes| all << 16 | bits(bytes, is_one))
            };
            let line_ends = find(b'\n', b'\r');
            // The row's bytes in this chunk, with the first of its line end.
            let own = line_ends ^ line_ends.wrapping_sub(1);
            let quotes = find(b'"', b'"') & own;
            let inside =
                [1, 2, 4, 8, 16].iter().fold(quotes, |odd, shift| odd ^ odd << shift) ^ is_open;
            let cell_ends = (find(delimiter, delimiter) | line_ends) & own & !inside;
            let (opening, closing) = (quotes & inside, quotes & !inside);
            let faults = opening & !((cell_ends | closing) << 1 | may_open)
                | (closing << 1 | has_closed) & !(cell_ends | opening)
                | line_ends & own & inside;
            // A table with tabs has rules of its own for quotes.
            if faults != 0 || (delimiter == b'\t' && quotes != 0) {
                return None;
            }
            let (mut ends, count) = (cell_ends, passed + cell_ends.count_ones() as usize);
            for number in passed..count.min(place.saturating_add(1)) {
                let end = row.len + ends.trailing_zeros() as u16;
                (row.start, row.end) = (if number == 0 { 0 } else { row.end + 1 }, end);
                ends &= ends - 1;
            }
            if line_ends != 0 {
                return Some(Self {
                    len: row.len + line_ends.trailing_zeros() as u16,
                    cells: count as u16,
                    ..row
                });
            }
            (row.len, passed) = (row.len + AT_ONCE as u16, count);
            (may_open, has_closed) = ((cell_ends | closing) >> 31, closing >> 31);
            is_open = (inside >> 31).wrapping_neg();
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
