//! CSV records as slices of the input, so that `filter` can copy them unchanged.
//!
//! The `csv` crate accepts any quoting. Here a quote left open is an error, since the records that
//! it swallows would otherwise pass unsearched.

use std::borrow::Cow;

use super::line_end;

const CANDIDATES: [u8; 3] = [b'\t', b';', b','];

/// Where the first record ends, before and after its line end.
pub fn record_end(text: &[u8], delimiter: u8) -> Option<(usize, usize)> {
    let mut at = 0;
    loop {
        at += memchr::memchr3(b'"', b'\n', b'\r', &text[at..])?;
        if text[at] != b'"' {
            return line_end(&text[at..]).map(|(end, next)| (at + end, at + next));
        }
        let opens_cell = text[..at]
            .iter()
            .rfind(|&&byte| !is_padding(byte, delimiter))
            .is_none_or(|&byte| byte == delimiter);
        at += 1;
        if opens_cell {
            at += closing_quote(&text[at..])? + 1;
        }
    }
}

fn is_padding(byte: u8, delimiter: u8) -> bool {
    byte == b' ' && delimiter != b' '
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

pub struct Cell<'a> {
    bytes: &'a [u8],
    was_quoted: bool,
}

impl<'a> Cell<'a> {
    pub fn decoded(&self) -> Cow<'a, [u8]> {
        if !self.was_quoted || !self.bytes.contains(&b'"') {
            return self.bytes.into();
        }
        let mut drop_quote = true;
        let kept = self.bytes.iter().copied().filter(|&byte| {
            drop_quote ^= byte == b'"';
            byte != b'"' || !drop_quote
        });
        kept.collect::<Vec<_>>().into()
    }

    pub fn is_blank(&self) -> bool {
        self.bytes.trim_ascii().is_empty()
    }

    /// Whether it follows a comma or a semicolon as a sentence does.
    pub fn starts_with_space(&self) -> bool {
        self.bytes.starts_with(b" ")
    }

    /// As a heading.
    pub fn name(&self) -> String {
        String::from_utf8_lossy(&self.decoded()).trim().to_owned()
    }
}

/// The cells of one record. Nothing follows an error.
pub fn cells(body: &[u8], delimiter: u8) -> impl Iterator<Item = Result<Cell<'_>, &'static str>> {
    const UNCLOSED: &str = "a quote is never closed; in CSV, put such a cell in quotes and double each quote inside it";
    let mut rest = Some(body);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let padding = text.iter().take_while(|&&byte| is_padding(byte, delimiter)).count();
        let mut quoted = None;
        if let Some(inside) = text[padding..].strip_prefix(b"\"") {
            let Some(len) = closing_quote(inside) else { return Some(Err(UNCLOSED)) };
            quoted = Some(&inside[..len]);
        }
        let after_quotes = quoted.map_or(0, |inside| padding + inside.len() + 2);
        let end = memchr::memchr(delimiter, &text[after_quotes..]).map(|len| after_quotes + len);
        let whole = &text[..end.unwrap_or(text.len())];
        let cell = match quoted {
            Some(bytes) if whole[after_quotes..].trim_ascii().is_empty() => {
                Cell { bytes, was_quoted: true }
            }
            Some(inside) if line_end(inside).is_some() => return Some(Err(UNCLOSED)),
            // `"Hello," she said` is ordinary in TSV, which has no quoting.
            _ => Cell { bytes: whole, was_quoted: false },
        };
        rest = end.map(|end| &text[end + 1..]);
        Some(Ok(cell))
    })
}

/// Whether a record spans lines that are each a whole row of `width` cells, quotes aside.
pub fn is_several_tsv_rows(body: &[u8], width: usize) -> bool {
    let is_row = |line: &[u8]| memchr::memchr_iter(b'\t', line).count() + 1 == width;
    width > 1 && line_end(body).is_some() && body.split(|&byte| byte == b'\n').all(is_row)
}

/// The delimiter that Excel's `sep=;` line names.
pub fn declared_delimiter(first_line: &[u8]) -> Option<u8> {
    match first_line {
        [b's', b'e', b'p', b'=', delimiter] | [b'"', b's', b'e', b'p', b'=', delimiter, b'"'] => {
            Some(*delimiter)
        }
        _ => None,
    }
}

/// The delimiters to try, likeliest first.
pub fn candidates(path: &std::path::Path) -> &'static [u8] {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_tsv = name.split('.').skip(1).any(|extension| matches!(extension, "tsv" | "tab"));
    if is_tsv { b"\t" } else { &CANDIDATES }
}
