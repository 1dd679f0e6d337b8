//! Rows of any length whose quotes all follow the rules, read by the bitmaps of [`Scanner`].
//!
//! Each function gives up at a fault or near the end of its text, and leaves that row to the careful splitter.

use std::ops::Range;

use super::Delimiter;
use super::plain_row::{AT_ONCE, Marks, Scanner};

/// For each set of eight bits, eight bytes that are 0 where a bit is set, and otherwise 255.
static UNSET: [u64; 256] = {
    let mut table = [u64::MAX; 256];
    let mut at = 0;
    while at < 256 * 8 {
        table[at / 8] &= !(((at / 8) >> (at % 8) & 1) as u64 * (0xFF << (8 * (at % 8))));
        at += 1;
    }
    table
};

/// The length of some of the rows that `text` starts with.
pub fn skip(text: &[u8], delimiter: Delimiter) -> usize {
    let &[delimiter] = delimiter.bytes() else { return 0 };
    let mut scanner = Scanner::new(delimiter, true);
    let mut len = 0;
    for (number, chunk) in text.as_chunks::<AT_ONCE>().0.iter().enumerate() {
        let Marks { line_ends, faults, .. } = scanner.scan(chunk);
        let sound = line_ends & !faults & faults.wrapping_sub(1);
        let past_last = (number + 1) * AT_ONCE - sound.leading_zeros() as usize;
        len = std::hint::select_unpredictable(sound == 0, len, past_last);
        if faults != 0 {
            break;
        }
    }
    len + usize::from(text[..len].ends_with(b"\r") && text[len..].starts_with(b"\n"))
}

/// Gives each chunk of the first row with its offset and its marks, and then the row's length.
#[inline(always)]
fn scan_row(
    text: &[u8],
    delimiter: Delimiter,
    mut on_chunk: impl FnMut(usize, &[u8; AT_ONCE], Marks),
) -> Option<usize> {
    let &[delimiter] = delimiter.bytes() else { return None };
    let mut scanner = Scanner::new(delimiter, true);
    for (number, chunk) in text.as_chunks::<AT_ONCE>().0.iter().enumerate() {
        let marks = scanner.scan(chunk);
        let line_ends = marks.line_ends;
        // The row's bytes in this chunk, with the first of its line end.
        let own = line_ends ^ line_ends.wrapping_sub(1);
        if marks.faults & own != 0 {
            return None;
        }
        on_chunk(
            number * AT_ONCE,
            chunk,
            Marks { cell_ends: marks.cell_ends & own, doubled: marks.doubled & own, ..marks },
        );
        if line_ends != 0 {
            return Some(number * AT_ONCE + line_ends.trailing_zeros() as usize);
        }
    }
    None
}

/// Gives each cell of the first row, inside any quotes, and whether it has those. Then gives its length.
#[inline(always)]
pub fn split(
    text: &[u8],
    delimiter: Delimiter,
    mut on_cell: impl FnMut(Range<usize>, bool),
) -> Option<usize> {
    let mut start = 0;
    scan_row(text, delimiter, |offset, _, Marks { mut cell_ends, .. }| {
        while cell_ends != 0 {
            let end = offset + cell_ends.trailing_zeros() as usize;
            let quote = usize::from(text[start] == b'"');
            on_cell(start + quote..end - quote, quote == 1);
            start = end + 1;
            cell_ends &= cell_ends - 1;
        }
    })
}

/// Appends the first row with a NUL for each byte of syntax, and gives its length and its cells. Each
/// doubled quote becomes one, and `on_pair` is told where it is in `out` and where the pair ends in `text`.
/// After `None`, what was appended is of no use.
#[inline(always)]
pub fn blank_out(
    text: &[u8],
    delimiter: Delimiter,
    out: &mut Vec<u8>,
    mut on_pair: impl FnMut(usize, usize),
) -> Option<(usize, usize)> {
    let start = out.len();
    let mut pairs = 0;
    let mut cells = 0;
    let len = scan_row(
        text,
        delimiter,
        #[inline(always)]
        |offset, chunk, marks| {
            let syntax = (marks.cell_ends | marks.quotes).to_le_bytes();
            let mut blanked = [0; AT_ONCE];
            for ((new, old), bits) in
                blanked.as_chunks_mut().0.iter_mut().zip(chunk.as_chunks().0).zip(syntax)
            {
                *new = (u64::from_le_bytes(*old) & UNSET[usize::from(bits)]).to_le_bytes();
            }
            out.extend_from_slice(&blanked);
            cells += marks.cell_ends.count_ones() as usize;
            let mut doubled = marks.doubled;
            while doubled != 0 {
                let second = offset + doubled.trailing_zeros() as usize;
                let first = start + second - pairs - 1;
                out.remove(first);
                out[first] = b'"';
                on_pair(first, second + 1);
                pairs += 1;
                doubled &= doubled - 1;
            }
        },
    )?;
    out.truncate(start + len - pairs);
    Some((len, cells))
}
