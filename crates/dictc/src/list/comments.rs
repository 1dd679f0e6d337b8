//! Takes comments and skipped lines out of a list, before its bytes are checked: they may be in another encoding.

use dictio::Cell;
use dictio::position::line_end;
use dictio::white_space::{trailing_blank, trimmed};

use super::ListOptions;

/// Whether a comment starts at `at` in a line or a text. A marker's final space may be the line's end.
#[inline]
fn starts_at(text: &[u8], at: usize, markers: &[String]) -> bool {
    let is_there = |marker: &String| {
        let ends_line = |rest: &[u8]| matches!(rest, [] | [b'\n' | b'\r', ..]);
        let bare =
            marker.strip_suffix(' ').and_then(|bare| text[at..].strip_prefix(bare.as_bytes()));
        text[at..].starts_with(marker.as_bytes()) || bare.is_some_and(ends_line)
    };
    markers.iter().any(is_there) && (at == 0 || trailing_blank(&text[..at]).is_some())
}

/// How much of a line comes before any comment.
#[inline]
pub fn uncommented_len(line: &[u8], markers: &[String]) -> usize {
    let first = |marker: &String| {
        memchr::memchr_iter(*marker.as_bytes().first()?, line)
            .find(|&at| starts_at(line, at, markers))
    };
    markers.iter().filter_map(first).min().unwrap_or(line.len())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowOf {
    /// A line that knows no quoting.
    Text,
    Table,
    /// Some of a table's cells, without its first.
    LaterColumns,
}

/// Cuts a row as its line of text or CSV would be cut. Says whether it had a comment.
pub fn cut_row(cells: &mut [Cell<'_>], markers: &[String], row_of: RowOf) -> bool {
    for place in (0..cells.len()).filter(|_| !markers.is_empty()) {
        let Cell::One(text) = &cells[place] else { continue };
        let starts_line = place == 0 && row_of != RowOf::LaterColumns;
        let is_quoted = row_of != RowOf::Text && text.contains([',', '"', '\n']);
        if is_quoted && !(starts_line && starts_at(text.trim_start().as_bytes(), 0, markers)) {
            continue;
        }
        // A delimiter comes before a later cell, and is no white space.
        let from =
            if starts_line { 0 } else { text.find(char::is_whitespace).unwrap_or(text.len()) };
        let len = from + uncommented_len(&text.as_bytes()[from..], markers);
        if len < text.len() {
            cells[place] = Cell::One(text[..len].to_owned().into());
            cells[place + 1..].fill(Cell::EMPTY);
            return true;
        }
    }
    false
}

/// How a format marks the text in which no comment starts.
#[derive(Clone, Copy)]
pub enum Quoting<'a> {
    /// A quote opens a cell after one of these delimiters.
    Csv(&'a [&'a [u8]]),
    Json,
}

/// Line ends stay, so that lines keep their numbers.
pub fn without_comments(text: Vec<u8>, options: &ListOptions, quoting: Quoting<'_>) -> Vec<u8> {
    if options.comments.is_empty() && options.skipped_lines == 0 {
        return text;
    }
    let mut kept = Vec::with_capacity(text.len());
    let mut at = 0;
    let mut skipped = 0;
    let line_from = |at: usize| line_end(&text[at..]).unwrap_or((text.len() - at, text.len() - at));
    while skipped < options.skipped_lines && at < text.len() {
        kept.extend_from_slice(b"\r\n");
        (at, skipped) = (at + line_from(at).1, skipped + 1);
    }
    // Whether only white space has come since a line end or a delimiter.
    let mut opens_cell = true;
    while at < text.len() {
        if starts_at(&text, at, &options.comments) {
            // A space stays, or the CR before a comment and the LF after it would be one line end.
            kept.push(b' ');
            at += line_from(at).0;
            continue;
        }
        let rest = &text[at..];
        let len = match (rest[0], quoting) {
            (b'"', Quoting::Json) => json_string_len(rest),
            (b'"', Quoting::Csv(_)) if opens_cell => csv_cell_len(rest),
            _ => 1,
        };
        kept.extend_from_slice(&rest[..len]);
        at += len;
        if let Quoting::Csv(delimiters) = quoting {
            opens_cell = matches!(rest[0], b'\n' | b'\r')
                || delimiters.iter().any(|delimiter| kept.ends_with(delimiter))
                || (opens_cell && trimmed(&rest[..len]).is_empty());
        }
    }
    kept
}

fn json_string_len(text: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = text.get(at) {
        match byte {
            b'"' => return at + 1,
            b'\n' | b'\r' => return at,
            _ => at += 1 + usize::from(byte == b'\\'),
        }
    }
    text.len()
}

fn csv_cell_len(text: &[u8]) -> usize {
    let mut quotes = memchr::memchr_iter(b'"', text).skip(1);
    while let Some(quote) = quotes.next() {
        if text.get(quote + 1) != Some(&b'"') {
            return quote + 1;
        }
        quotes.next();
    }
    text.len()
}
