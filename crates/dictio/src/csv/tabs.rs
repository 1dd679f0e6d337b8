//! Rows with tabs between their cells, where a quote may or may not mean anything.
//!
//! pandas and spreadsheets quote TSV as they do CSV. Most other programs write quotes as they come.
//! So a line with a row's number of tabs is a row, unless its open quote is closed by the rules:
//!
//! ```text
//! 1⇥"two⏎lines"      one row: the quote is closed at the end of a cell
//! 2⇥"Big⏎3⇥a "b" c   two rows: text follows what would close it
//! ```

use super::Delimiter;
use super::split::{Cells, cells, record_end, record_end_within};
use crate::position::line_end;

/// How far a closing quote is looked for among what seem to be rows.
const LOOK_AHEAD: usize = 1 << 20;
/// A bound on a row's cells before their number is known, which keeps looking ahead linear.
const MOST_CELLS: usize = 256;

/// Where the first row ends, before and after its line end. Until `width` is known, any line with a
/// tab may be a row. With `is_whole`, nothing follows `text`.
pub fn row_end(text: &[u8], width: Option<usize>, is_whole: bool) -> Option<(usize, usize)> {
    let line = line_end(text)?;
    let is_row = |line: &[u8]| {
        let cells = Delimiter::TAB.count_in(line) + 1;
        width.map_or(cells > 1, |width| cells == width)
    };
    if memchr::memchr(b'"', &text[..line.0]).is_none() {
        return Some(line);
    }
    if !is_row(&text[..line.0]) {
        return record_end(text, Delimiter::TAB);
    }
    let Ok(end) = record_end_within(text, Delimiter::TAB, width.unwrap_or(MOST_CELLS)) else {
        return Some(line);
    };
    let joined = &text[..end.map_or(text.len(), |(end, _)| end)];
    let runs_over_rows =
        joined.get(line.1..).and_then(|rest| rest.get(..LOOK_AHEAD)).is_some_and(|ahead| {
            4 * lines(ahead).filter(|line| is_row(line)).count() > 3 * lines(ahead).count()
        });
    let is_known = end.is_some() || is_whole;
    let is_malformed = || cells(joined, Delimiter::TAB).any(|cell| cell.is_malformed());
    if runs_over_rows || (is_known && is_malformed()) { Some(line) } else { end }
}

/// The cells of a row whose right width is not known. In TSV, malformed quotes are ordinary text.
pub fn likeliest_cells(row: &[u8], delimiter: Delimiter) -> Cells<'_> {
    let quoted = cells(row, delimiter);
    let are_text = delimiter == Delimiter::TAB
        && memchr::memchr(b'"', row).is_some()
        && line_end(row).is_none()
        && quoted.clone().any(|cell| cell.is_malformed());
    if are_text { quoted.at_every_delimiter() } else { quoted }
}

/// Those that are not empty.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_empty())
}
