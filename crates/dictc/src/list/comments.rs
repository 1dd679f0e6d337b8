//! Takes comments and skipped lines out of a list, before its bytes are checked: they may be in another encoding.

use std::borrow::Cow;

#[cfg(any(feature = "parquet", feature = "workbooks"))]
use dictio::Cell;
use dictio::position::line_end;
use dictio::white_space::{trailing_blank, trimmed};

use super::options::{Comments, ListOptions};
use crate::indicators::is_sure;
use crate::limits::LONGEST_TERM;

pub fn starts_line(text: &[u8], at: usize) -> bool {
    let before = text[..at].iter().rev().take(80).find(|&&byte| !matches!(byte, b' ' | b'\t'));
    matches!(before, None | Some(b'\n' | b'\r')) || text[..at].ends_with(dictio::position::BOM)
}

/// Whether only a host, an address or the like and some white space come before a place in its line. Nothing but a comment follows those.
pub fn follows_indicator(text: &[u8], at: usize) -> bool {
    let near = &text[at.saturating_sub(LONGEST_TERM)..at];
    matches!(near, [.., b' ' | b'\t']) && {
        let line = &near[memchr::memrchr2(b'\n', b'\r', near).map_or(0, |end| end + 1)..];
        str::from_utf8(line.trim_ascii()).is_ok_and(is_sure)
    }
}

/// The line that `text` starts with, or enough of it.
fn start_of_line(text: &[u8]) -> &[u8] {
    let start = &text[..text.len().min(200)];
    &start[..line_end(start).map_or(start.len(), |(end, _)| end)]
}

/// Whether `text` starts with `# `, or with a line of `#` alone, which a spreadsheet may have padded.
pub fn is_hash_line(text: &[u8]) -> bool {
    start_of_line(text).strip_prefix(b"#").is_some_and(|rest| {
        rest.starts_with(b" ")
            || rest.starts_with("\u{A0}".as_bytes())
            || rest.iter().all(|byte| b" \t,;".contains(byte))
    })
}

/// Those, and `## Fruit`, `#-----` and a sentence, but not `#promo` or `#black lives matter`.
fn is_remark(text: &[u8]) -> bool {
    let line = start_of_line(text);
    let rest = &line[line.iter().take_while(|&&byte| byte == b'#').count()..];
    let is_rule = line.len() > 3 && rest.iter().all(|byte| b"-=*#_ \t,".contains(byte));
    let is_sentence = rest.split(|&byte| byte == b' ').count() > 5 && !rest.contains(&b'\t');
    is_hash_line(line) || rest.starts_with(b" ") || is_rule || is_sentence
}

/// Whether more cells follow on the line, as they do after `Flat # 4,a@example.org`.
fn has_more_cells(rest: &[u8], delimiters: &[u8]) -> bool {
    let line = start_of_line(rest);
    (0..line.len()).any(|at| match line[at] {
        b'\t' => delimiters.contains(&b'\t') && !line[at..].trim_ascii().is_empty(),
        byte => delimiters.contains(&byte) && line.get(at + 1) != Some(&b' '),
    })
}

/// Whether a comment starts at `at` in a line or a text. A marker's final space may be the line's end.
#[inline]
fn starts_at(text: &[u8], at: usize, comments: &Comments) -> bool {
    let is_there = |marker: &String| {
        // `Pound #` has none, unless the user has said so.
        let ends_line =
            |rest: &[u8]| matches!(rest, [] | [b'\n' | b'\r', ..]) && !comments.has_remarks;
        let bare =
            marker.strip_suffix(' ').and_then(|bare| text[at..].strip_prefix(bare.as_bytes()));
        text[at..].starts_with(marker.as_bytes()) || bare.is_some_and(ends_line)
    };
    let is_marked =
        comments.markers.iter().any(is_there) && (at == 0 || trailing_blank(&text[..at]).is_some());
    if !comments.has_remarks || text.get(at) != Some(&b'#') {
        return is_marked;
    }
    match starts_line(text, at) {
        true => is_marked || is_remark(&text[at..]),
        false => is_marked && !has_more_cells(&text[at..], comments.delimiters),
    }
}

/// How much of a line comes before any comment.
#[inline]
pub fn uncommented_len(line: &[u8], comments: &Comments) -> usize {
    let first = |marker: &String| {
        memchr::memchr_iter(*marker.as_bytes().first()?, line)
            .find(|&at| starts_at(line, at, comments))
    };
    comments.markers.iter().filter_map(first).min().unwrap_or(line.len())
}

/// Cuts a row of a table as its line of CSV would be cut. Says whether it had a comment.
#[cfg(any(feature = "parquet", feature = "workbooks"))]
pub fn cut_row(cells: &mut [Cell<'_>], comments: &Comments) -> bool {
    for place in (0..cells.len()).filter(|_| !comments.markers.is_empty()) {
        let Cell::One(text) = &cells[place] else { continue };
        let is_quoted = text.contains([',', '"', '\n']);
        if is_quoted && !(place == 0 && starts_at(text.trim_start().as_bytes(), 0, comments)) {
            continue;
        }
        // A delimiter comes before a later cell, and is no white space.
        let from =
            if place == 0 { 0 } else { text.find(char::is_whitespace).unwrap_or(text.len()) };
        let len = from + uncommented_len(&text.as_bytes()[from..], comments);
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
pub fn without_comments<'t>(
    text: &'t [u8],
    options: &ListOptions,
    quoting: Quoting<'_>,
) -> Cow<'t, [u8]> {
    if options.comments.markers.is_empty() && options.skipped_lines == 0 {
        return text.into();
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
        if starts_at(text, at, &options.comments) {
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
    kept.into()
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
