//! Splits CSV into rows, strictly.
//!
//! The `csv` crate accepts any quoting, so a quote left open would silently swallow the rest of a
//! list. Here that is an error with its line.

use std::borrow::Cow;

use crate::Error;
use crate::error::Cause;
use crate::tidy::is_blank;

/// Gives each row with the line that it starts on. Every line of `text` ends in LF.
pub fn for_each_row(
    mut text: &str,
    delimiter: char,
    mut on_row: impl FnMut(u64, &[Cow<'_, str>]) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut line, mut cells) = (1, Vec::new());
    let ends_cell = |c| c == delimiter || c == '\n';
    let is_padding = |c| is_blank(c) && !ends_cell(c);
    while !text.is_empty() {
        let first_line = line;
        cells.clear();
        loop {
            let rest = if let Some(quoted) = text.trim_start_matches(is_padding).strip_prefix('"') {
                let (cell, rest) =
                    split_quoted(quoted).ok_or_else(|| Cause::UnclosedQuote.on_line(line))?;
                let rest = rest.trim_start_matches(is_padding);
                if !rest.starts_with(ends_cell) {
                    let cause = if cell.contains('\n') {
                        Cause::UnclosedQuote
                    } else {
                        Cause::TextAfterQuote
                    };
                    return Err(cause.on_line(line));
                }
                line += cell.matches('\n').count() as u64;
                cells.push(if cell.contains('"') {
                    cell.replace("\"\"", "\"").into()
                } else {
                    cell.into()
                });
                rest
            } else {
                let (cell, rest) = text.split_at(text.find(ends_cell).unwrap_or(text.len()));
                cells.push(cell.into());
                rest
            };
            let mut rest = rest.chars();
            let ending = rest.next();
            text = rest.as_str();
            if ending != Some(delimiter) {
                break;
            }
        }
        line += 1;
        on_row(first_line, &cells)?;
    }
    Ok(())
}

/// What comes before the closing quote, and what comes after.
fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some((&text[..at], &text[at + 1..]));
        }
        at += 2;
    }
}
